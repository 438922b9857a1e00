/* A fingerprint sums up an atom by the heads of its predicate and first arguments, a byte for each, so
 * that one comparison rules out most clauses and hypotheses that cannot match a goal. */
#pragma once
#include "derived/theory.h"

typedef struct nb_fingerprint {
    uint64_t heads;
    uint64_t rigid; /* The bytes of `heads` that are known. With none, it fits every fingerprint. */
} nb_fingerprint;

/* False only if matching cannot make the two equal, under any renaming of nominals. */
static inline bool nb_fingerprints_fit(nb_fingerprint left, nb_fingerprint right)
{
    return ((left.heads ^ right.heads) & left.rigid & right.rigid) == 0;
}

/* Valid while the variables of `atom` that have no value now get none, other than by matching. */
nb_fingerprint nb_atom_fingerprint(const nb_term *atom);
/* Of an atom or of the goal of a judgment; for any other formula, it tells only the kind. */
nb_fingerprint nb_formula_fingerprint(const nb_formula *formula);

/* A predicate, with a fingerprint for the head of each clause of its block or each of its rules. */
typedef struct nb_indexed {
    const nb_declaration *declaration;
    const nb_fingerprint *fingerprints;
} nb_indexed;

/* `name` must be a constant of `theory`. Each predicate gets its fingerprints once. */
nb_indexed nb_index_predicate(nb_ctx *cx, const nb_theory *theory, const nb_symbol *name);
