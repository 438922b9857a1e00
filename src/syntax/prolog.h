/* Reads .sig and .mod files, a sentence at a time, in either of two syntaxes.
 *
 * Abella's has the tokens of scripts, only `kind` and `type` declarations, and clauses `H :- G, G`.
 * Teyjus's is nearly a superset, with tokens of its own (prolog_lexer.c). The terms of both, and of
 * scripts, are read by parse_term.c.
 */
#pragma once
#include "syntax/notation.h"
#include "syntax/parser.h"
#include "syntax/reader.h"

typedef struct nb_module_warning {
    nb_span span;
    const char *text;
} nb_module_warning;

typedef NB_VECTOR(nb_module_warning) nb_module_warnings;

/* For Teyjus's syntax, set `cx`, `source` and `position`. For Abella's, see nb_abella_reading. */
typedef struct nb_module_reading {
    nb_ctx *cx;
    const nb_source *source;
    nb_lexer *lexer; /* NULL for Teyjus's syntax. */
    size_t position;
    nb_module_warnings warnings; /* Where the two syntaxes differ in silence. */
    bool saw_brackets;
    /* Of the sentence in hand; see prolog_ambiguity.c. */
    size_t commas;
    nb_symbol_table binders;
    /* If set, it is asked at each `(` in Abella's syntax, with the tokens of the sentence before that.
 * It gives `open`, or one token for a stretch from there that it has read with nb_token_after. */
    nb_token (*condense)(struct nb_module_reading *reading, nb_tokens before, nb_token open);
    void *condenser;
} nb_module_reading;

nb_module_reading nb_abella_reading(nb_ctx *cx, nb_source *source, nb_dialect dialect);
/* Only for `condense`. */
nb_token nb_token_after(const nb_module_reading *reading, nb_token token);
/* The start of the last sentence that was read in Abella's syntax. */
nb_span nb_sentence_reached(const nb_module_reading *reading);

static inline bool nb_is_teyjus_reading(const nb_module_reading *reading)
{
    return !reading->lexer;
}

static inline bool nb_reads_teyjus(const nb_parser *p)
{
    return p->module && nb_is_teyjus_reading(p->module);
}

/* The next sentence, whose names mean what `notation` says. */
nb_parser nb_next_sentence(nb_module_reading *reading, const nb_notation *notation);
/* The same, for Teyjus's syntax alone. The tokens are in the work arena. */
nb_parser nb_next_teyjus_sentence(nb_module_reading *reading);

typedef enum nb_declaration_kind {
    NB_DECLARE_KIND,         /* names, arity */
    NB_DECLARE_ABBREVIATION, /* names: the abbreviation and its parameters; type */
    NB_DECLARE_TYPE,         /* names, type; also `closed`. In these four the type may be NULL. */
    NB_DECLARE_LOCAL,
    NB_DECLARE_EXPORTDEF,
    NB_DECLARE_USEONLY,
    NB_DECLARE_FIXITY,     /* names, fixity */
    NB_DECLARE_SIGNATURES, /* names: `accum_sig` and `use_sig` */
    NB_DECLARE_ACCUMULATE, /* names */
    NB_DECLARE_IMPORT,     /* names */
    NB_DECLARE_NOTHING,    /* `localkind` without a kind */
} nb_declaration_kind;

typedef struct nb_ast_declaration {
    nb_declaration_kind kind;
    nb_fixity fixity;
    nb_span span;
    nb_names names;
    const nb_ast_type *type;
    size_t arity;
} nb_ast_declaration;

static inline bool nb_declares_files(const nb_ast_declaration *declaration)
{
    return declaration->kind == NB_DECLARE_SIGNATURES ||
           declaration->kind == NB_DECLARE_ACCUMULATE || declaration->kind == NB_DECLARE_IMPORT;
}

typedef NB_VECTOR(const nb_ast_declaration *) nb_ast_declarations;

/* All of a file but its clauses. */
typedef struct nb_ast_outline {
    nb_name name;
    nb_ast_declarations declarations;
} nb_ast_outline;

/* Reads a .sig file, or else a .mod file. Afterwards `reading` is at the first clause. */
NB_MUST_USE bool nb_parse_outline(nb_module_reading *reading, bool signature,
                                  nb_ast_outline *outline);
/* Reads the next clause, passing over declarations. At the end of the file, its head is NULL. In
 * Teyjus's syntax the head may be any clause, and there is at most one goal. */
NB_MUST_USE bool nb_parse_clause(nb_module_reading *reading, const nb_notation *notation,
                                 nb_ast_clause *clause);
/* Reads the body of a clause, up to a period or the end. With `whole`, nothing may follow. */
NB_MUST_USE bool nb_parse_query(nb_module_reading *reading, const nb_notation *notation, bool whole,
                                nb_ast_terms *goals);
