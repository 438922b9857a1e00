/* Parsed types, terms, formulas and tactics. All of it lives in the work arena. */
#pragma once
#include "derived/terms.h"
#include "syntax/counts.h"

typedef struct nb_name {
    const nb_symbol *symbol; /* NULL where the grammar has `_`, or nothing. */
    nb_span span;
} nb_name;

typedef NB_VECTOR(nb_name) nb_names;

typedef struct nb_ast_type nb_ast_type;
typedef struct nb_ast_term nb_ast_term;
typedef struct nb_ast_formula nb_ast_formula;
typedef NB_VECTOR(const nb_ast_type *) nb_ast_types;
typedef NB_VECTOR(const nb_ast_term *) nb_ast_terms;

/* How deep the text of one command may nest; also the most arguments of one application. */
enum { NB_MAX_NESTING = 50000 };

typedef enum nb_ast_type_kind {
    NB_AST_CONSTRUCTOR, /* name args */
    NB_AST_TYPE_VARIABLE,
    NB_AST_ARROW, /* args[0] -> args[1] */
} nb_ast_type_kind;

struct nb_ast_type {
    nb_ast_type_kind kind;
    nb_span span;
    const nb_symbol *name;
    nb_ast_types args;
};

typedef enum nb_ast_term_kind {
    NB_AST_NAME,    /* name (NULL for `_`), annotation */
    NB_AST_LAMBDA,  /* name, annotation, inner */
    NB_AST_APPLY,   /* inner, args; `a :: b` applies the name `::`, and `a <= b` is `b => a` */
    NB_AST_ITERATE, /* inner^count args[0] */
} nb_ast_term_kind;

struct nb_ast_term {
    nb_ast_term_kind kind;
    nb_span span;
    const nb_symbol *name;
    const nb_ast_type *annotation; /* May be NULL. */
    const nb_ast_term *inner;
    nb_ast_terms args;
    nb_count count;
    const struct nb_notation_word
        *word; /* What the specification's notation says of the name, or NULL. */
};

typedef struct nb_ast_binder {
    nb_name name;
    const nb_ast_type *type; /* May be NULL. */
} nb_ast_binder;

typedef NB_VECTOR(nb_ast_binder) nb_ast_binders;

struct nb_ast_formula {
    nb_kind kind; /* From NB_TRUE on. */
    nb_span span;
    nb_mark mark;
    nb_ast_binders binders;             /* Of a quantifier, whose body is `right`. */
    const nb_ast_formula *left, *right; /* Of a connective. */
    const nb_ast_term *term;            /* An atom, a judgment's goal, or the left of `=`. */
    const nb_ast_term *other;           /* A judgment's focus if any, or the right of `=`. */
    nb_ast_terms context;
};

/* `name = value`; the name is absent in a bare witness of `exists`. */
typedef struct nb_ast_binding {
    nb_name name;
    const nb_ast_term *value;
} nb_ast_binding;

typedef NB_VECTOR(nb_ast_binding) nb_ast_bindings;

/* A hypothesis or a theorem: `H`, `*H`, `t[i, _]`, or `_`. */
typedef struct nb_ast_reference {
    nb_name name;
    bool starred;
    nb_ast_types types; /* An item is NULL for `_`. */
} nb_ast_reference;

typedef enum nb_witness_kind {
    NB_WITNESS_ANY, /* `*` */
    NB_WITNESS_TRUE,
    NB_WITNESS_EQUAL,
    NB_WITNESS_APPLY,
    NB_WITNESS_LEFT,
    NB_WITNESS_RIGHT,
    NB_WITNESS_SPLIT,
    NB_WITNESS_UNFOLD,
    NB_WITNESS_INTROS,
    NB_WITNESS_FORALL,
    NB_WITNESS_EXISTS,
} nb_witness_kind;

typedef struct nb_ast_witness {
    nb_witness_kind kind;
    nb_span span;
    nb_names names; /* One for apply and unfold; the list of intros and forall. */
    size_t clause;
    nb_ast_bindings bindings;
    NB_VECTOR(const struct nb_ast_witness *) parts;
} nb_ast_witness;

typedef enum nb_tactic_kind {
#define TACTIC(kind, ...) kind,
#include "syntax/tactics.def"
    /* The tacticals, whose operands are `parts`: */
    NB_TACTIC_THEN,    /* a ; b ; ... */
    NB_TACTIC_OR_ELSE, /* a || b || ... */
    NB_TACTIC_TRY,
    NB_TACTIC_REPEAT, /* number */
    NB_TACTIC_BULLET, /* text. It is a whole command, and has no period. */
} nb_tactic_kind;

/* The traits of a tactic. */
enum {
    NB_TAKES_NAMES = 1 << 0, /* `names :` may stand before it. */
    NB_NOT_IN_2_0 = 1 << 1,  /* Abella 2.0.8 has nothing like it. */
    NB_RUNS_OTHERS = 1 << 2, /* It works only by running other tactics. */
};

/* Names for what is new in one subgoal: `!X !_ H K`. */
typedef struct nb_ast_naming {
    nb_names variables, hypotheses;
} nb_ast_naming;

/* `abort` and `undo` are commands of the session, not tactics. */
typedef struct nb_ast_tactic {
    nb_tactic_kind kind;
    nb_span span;
    nb_name hint; /* `hint : tactic`, with just one name; any other form is in `namings`. */
    bool has_number, keep, all, starred_all, extrude, spelt_witness;
    size_t number; /* Clamped to INT_MAX, like `numbers`. */
    NB_VECTOR(size_t) numbers;
    NB_VECTOR(nb_ast_reference) references;
    nb_names names;
    nb_ast_bindings bindings;
    const nb_ast_term *term;
    const nb_ast_formula *formula;
    const nb_ast_witness *witness;
    const char *text;
    bool has_using;      /* The list after `using` may be empty. */
    nb_names exceptions; /* The cases after `except`, each as it is spelt: `app`, `2`, `::`. */
    NB_VECTOR(nb_ast_naming) namings; /* For each subgoal; the last also serves all later ones. */
    nb_names variables;
    NB_VECTOR(const struct nb_ast_tactic *) parts;
} nb_ast_tactic;

bool nb_tactic_has(const nb_ast_tactic *tactic, unsigned trait);

/* What `term` applies, or itself. */
const nb_ast_term *nb_ast_head(const nb_ast_term *term);

/* `M.x`. False for NULL. */
bool nb_is_dotted(const nb_symbol *name);
/* False for NULL, and for a dotted name. */
bool nb_is_capitalised(const nb_symbol *name);
/* `n` and one or more digits. */
bool nb_is_nominal_name(const nb_symbol *name);
