/* From kernel terms to templates.
 *
 * A constant gets all the arguments of its declared type, by η-expansion if it lacks some. Types
 * are erased, unless some instance of a polymorphic constant could decide a match. Then each
 * constant carries, as further arguments, the type parameters that its result does not show.
 */
#pragma once
#include "machine/program.h"

/* A variable of a clause, of a `pi` goal, or for a type. */
typedef struct nbm_variable {
    nbm_cell home;    /* The operand that gives its value; 0 if it has none yet. */
    uint32_t owner;   /* How many clauses lie around the one for which `home` holds. */
    uint32_t uses;    /* Its occurrences so far. */
    nbm_mode *source; /* The argument of the head from which it has its value, if any. */
    bool scoped;      /* Of a `pi` goal. */
    bool erasable;    /* A reduction might lose it, or a part of its value. */
} nbm_variable;

typedef struct nbm_atom_template {
    nbm_symbol *predicate;
    const nbm_cell *arguments;
} nbm_atom_template;

typedef NB_VECTOR(uint32_t) nbm_numbers;

typedef struct nbm_translator {
    nbm_machine *m;
    nb_ctx *cx;
    nbm_program *program;
    const nb_linked_program *linked;
    bool typed, needs_types;
    bool reads_terms; /* The program can, so any constant may turn up while it runs. */
    bool running;     /* Nothing may be added to the program any more. */
    NB_VECTOR(struct nbm_meaning) meanings; /* By the id of a name. */

    /* Of the program clause in hand: */
    nb_span span;
    NB_VECTOR(nbm_variable) variables;
    nb_symbols parameters;
    nbm_numbers parameter_variables;
    NB_VECTOR(int32_t) scope; /* For each kernel index, a variable or else -1 - a λ's position. */

    /* Of the term in hand: */
    int32_t lambdas;
    int32_t reach; /* The position of the outermost λ mentioned; -1 for a variable. */
    nbm_numbers captured;
    bool erasable;
} nbm_translator;

nbm_translator nbm_new_translator(nbm_machine *m, bool typed);
nbm_symbol *nbm_new_symbol(const nbm_translator *t, const nb_symbol *name, size_t arity);
/* Adds a variable, and makes it the innermost kernel index. */
uint32_t nbm_bind_variable(nbm_translator *t, nbm_variable variable);
/* A predicate that no text names. Each of its arguments is an input. */
nbm_symbol *nbm_new_predicate(const nbm_translator *t, size_t arity);
/* For a constant with `written` arguments. A built-in has no clauses yet. */
nbm_symbol *nbm_predicate_of(nbm_translator *t, const nb_term *constant, size_t written);
/* Makes a constructor of every constant, and a symbol of every type, that a term can be read with. */
void nbm_prepare_reading(nbm_translator *t);
nbm_cell nbm_translate_term(nbm_translator *t, const nb_term *term);
/* The argument of `term`, which is no λ, with a chain taken as one application. */
const nb_term *nbm_argument_of(nb_ctx *cx, const nb_term *term, size_t index);
/* The head of `atom` is a constant. */
nbm_atom_template nbm_translate_atom(nbm_translator *t, const nb_term *atom);
/* Notes that types are needed if this head is for only some instances of its predicate. */
void nbm_check_generic(nbm_translator *t, const nb_term *head, bool hypothetical);
