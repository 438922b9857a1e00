/* Using the clauses of a definition. */
#pragma once
#include "kernel/theory.h"

/* The position in its block of the predicate at the head of `atom`, or the size of the block. */
size_t nb_predicate_position(const nb_definition *block, const nb_term *atom);
/* The type instance at which `atom`, whose predicate is of the block, uses it. */
nb_type_instance nb_definition_instance(nb_ctx *cx, const nb_definition *block,
                                        const nb_term *atom);
nb_clause nb_clause_instance(nb_ctx *cx, const nb_clause *clause, const nb_type_instance *instance);
/* The head with `values` for the clause's variables and `nominals` for its nablas. */
const nb_term *nb_clause_head(nb_ctx *cx, const nb_clause *clause, const nb_term *const *values,
                              const nb_term *const *nominals);
/* The body with `values`, and `mark` on its recursive atoms, except left of an implication. */
const nb_formula *nb_clause_body(nb_ctx *cx, const nb_definition *block, const nb_clause *clause,
                                 const nb_term *const *values, nb_mark mark);

/* An occurrence `callee` of predicate `to` of a block, in a clause for `from` with the head `caller`. */
typedef struct nb_call {
    size_t from, to;
    const nb_term *caller, *callee; /* NULL if it is hidden in an argument or in a variable. */
    bool negative;
} nb_call;

typedef NB_VECTOR(nb_call) nb_calls;
typedef enum nb_change { NB_LOWERED, NB_KEPT, NB_RAISED /* or not known */ } nb_change;

/* The clauses must be well typed. */
nb_calls nb_calls_of(nb_ctx *cx, const nb_definition *block);
/* What a call that is not hidden does to one component of a measure, under every substitution. */
nb_change nb_call_change(nb_ctx *cx, const nb_call *call, const nb_weight *component);
