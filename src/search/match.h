/* Matching: solving for logic variables so that one formula gives another. Bindings go on the
 * trail, and a failed match may leave some there. */
#pragma once
#include "derived/theory.h"

bool nb_match_terms(nb_ctx *cx, const nb_term *left, const nb_term *right, const nb_scope *scope);

/* Makes `given` entail `wanted`: the same shape, marks that fit at every depth, and contexts equal
 * as sets. `wanted_leads` puts `wanted` on the left of each unification, which decides the names
 * of λ-binders in the solution. */
bool nb_match_formulas(nb_ctx *cx, const nb_formula *given, const nb_formula *wanted,
                       bool wanted_leads);
/* A quick test, false only if no renaming of nominals lets the two match. */
bool nb_may_match(nb_ctx *cx, const nb_formula *given, const nb_formula *wanted);

/* Matches each item of `smaller` with the first of `larger` that it can, never going back. */
bool nb_match_inclusion(nb_ctx *cx, const nb_term *smaller, const nb_term *larger,
                        const nb_scope *scope);

/* What is left of a context. The tail, if any, counts as its first item. */
typedef struct nb_leftover {
    const nb_term *tail;
    nb_terms entries;
} nb_leftover;

static inline size_t nb_leftover_size(nb_leftover leftover)
{
    return leftover.entries.count + (leftover.tail != NULL);
}

/* Strikes out the items of a lemma's context `pattern` that unify with items of `actual`. A logic
 * variable in the tail stays one item, even if its value is a longer list. */
void nb_cancel_contexts(nb_ctx *cx, const nb_term *pattern, const nb_term *actual,
                        nb_leftover *pattern_left, nb_leftover *actual_left);
/* Makes the one item of `pattern_left` stand for all of `actual_left`. */
bool nb_absorb_leftover(nb_ctx *cx, nb_leftover pattern_left, nb_leftover actual_left);
