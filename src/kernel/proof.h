/* Proofs in progress. Sequents and proofs are immutable, and only the rules in rules.h make them.
 *
 * A sequent Σ; Γ ⊢ C has eigenvariables Σ, hypotheses Γ and a goal C. A proof is the set of its
 * open sequents, with a record of what it has assumed. It yields a theorem once none is open.
 */
#pragma once
#include "kernel/theory.h"

typedef struct nb_sequent nb_sequent;
typedef struct nb_proof nb_proof;

typedef struct nb_hypothesis {
    const nb_formula *formula;
    const void *label; /* The caller's, never read here; NULL on what a rule has just added. */
} nb_hypothesis;

typedef NB_VECTOR(nb_hypothesis) nb_hypotheses;

nb_terms nb_sequent_variables(const nb_sequent *sequent);
size_t nb_sequent_size(const nb_sequent *sequent);
const nb_hypothesis *nb_sequent_hypotheses(const nb_sequent *sequent);
const nb_formula *nb_sequent_goal(const nb_sequent *sequent);

const nb_theory *nb_proof_theory(const nb_proof *proof);
nb_symbols nb_proof_parameters(const nb_proof *proof);

/* Opens ⊢ statement, which must be closed and well typed, and have no marks. */
NB_MUST_USE bool nb_proof_begin(nb_ctx *cx, const nb_theory *theory, const nb_symbol *name,
                                nb_symbols parameters, const nb_formula *statement,
                                const nb_proof **proof, const nb_sequent **goal);
/* The proof's own theory with the theorem added. Fails while a sequent is open. */
NB_MUST_USE bool nb_proof_finish(nb_ctx *cx, const nb_proof *proof, const nb_theory **theory);
