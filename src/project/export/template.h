/* The text of one item of a certificate, in which the names that depend on the theory are open. */
#pragma once
#include "derived/theory.h"
#include "project/export/table.h"

typedef enum nb_piece_kind {
    NB_PIECE_WORD,      /* `text` */
    NB_PIECE_NUMBER,    /* `number` */
    NB_PIECE_BINDER,    /* `name`, of a bound variable */
    NB_PIECE_LABELLING, /* Gives what follows the label `number`. */
    NB_PIECE_LABEL,     /* `number` */
    /* The open ones: */
    NB_PIECE_KIND,     /* `name` */
    NB_PIECE_ABSTRACT, /* `name`, of a module's parameter */
    NB_PIECE_CONSTANT, /* `name` */
    NB_PIECE_RULE,     /* The number of `rule`. */
    NB_PIECE_LEMMA,    /* `lemma` */
} nb_piece_kind;

/* A rule of the program. Two theories may have the rules of one constant in different orders. */
typedef struct nb_rule_name {
    const nb_symbol *head;
    bool is_context;  /* It is the case that comes after all the rules, */
    nb_digest digest; /* or else the rule with this template. */
} nb_rule_name;

typedef struct nb_piece {
    nb_piece_kind kind;
    uint32_t depth; /* Of the binder of a bound variable. */
    union {
        const char *text;
        size_t number;
        const nb_symbol *name;
        const nb_rule_name *rule;
        const struct nb_recorded *lemma;
    };
} nb_piece;

typedef NB_VECTOR(nb_piece) nb_pieces;

/* It lasts as long as the context. */
typedef struct nb_template {
    nb_pieces pieces;
    nb_pieces open; /* The kinds, abstract types, constants and lemmas, each once. */
} nb_template;

/* Set the first four fields, and leave the rest zero. */
typedef struct nb_writer {
    nb_ctx *cx;
    const nb_theory *theory;
    nb_symbols parameters; /* The type parameters of the item. */
    bool unlabelled;       /* The text is to go inside another item, which has its own labels. */
    nb_pieces pieces;
    nb_symbols binders;      /* In scope, outermost first. */
    nb_digest_table digests; /* Of terms and types, by their addresses. */
    nb_digest_table labels;  /* By those digests. */
    NB_VECTOR(bool) is_used; /* For each label. */
    size_t variables;
} nb_writer;

/* `word` must last as long as the context. */
void nb_write_word(nb_writer *w, const char *word);
void nb_write_number(nb_writer *w, size_t number);
void nb_write_piece(nb_writer *w, nb_piece piece);
/* The list of the item's type parameters. */
void nb_write_parameters(nb_writer *w);
void nb_write_type(nb_writer *w, const nb_type *type);
void nb_write_term(nb_writer *w, const nb_term *term);
/* Writes `(keyword x type`, and brings x into scope until the matching nb_write_binder_end. */
void nb_write_binder(nb_writer *w, const char *keyword, nb_binder binder);
void nb_write_binder_end(nb_writer *w);
nb_template nb_finish_template(nb_writer *w);
/* It does not depend on the names of bound variables. */
nb_digest nb_template_digest(const nb_template *template);

/* The same for terms that are equal up to α and β. */
nb_digest nb_term_digest(nb_writer *w, const nb_term *term);

/* `name` if the format allows it, and else a spelling of it that starts with `$`. */
const nb_symbol *nb_legal_name(nb_ctx *cx, const nb_symbol *name, bool may_be_capitalised);

/* declarations.c: each gives an item, without its parentheses. */
nb_template nb_rule_template(nb_ctx *cx, const nb_theory *theory, const nb_rule *rule);
/* That of its block, if it is defined. */
nb_template nb_constant_template(nb_ctx *cx, const nb_theory *theory,
                                 const nb_declaration *constant);
nb_template nb_closure_template(nb_ctx *cx, const nb_theory *theory, nb_types closed);
