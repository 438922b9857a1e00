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

nb_stratification nb_stratify(nb_ctx *cx, const nb_definition *block);
/* Whether some clause has a variable that stands for a predicate. */
bool nb_is_higher_order(const nb_ctx *cx, const nb_definition *block);
