/* One function for each rule of kernel/rules.h, and the record of a proof's steps.
 *
 * Each replaces one open sequent of `prover->proof` by its premises. Where that sequent is passed by
 * address, it is overwritten with the main premise. Hypotheses are given by position. A rule that
 * fails changes nothing.
 */
#pragma once
#include "derived/theory.h"
#include "kernel/rules.h"

typedef struct nb_prover {
    nb_ctx *cx;
    const nb_proof *proof;
} nb_prover;

/* The renaming from[i] ↦ to[i] of nominals, which fixes all others. */
typedef struct nb_permutation {
    nb_terms from, to;
} nb_permutation;

typedef struct nb_binding {
    const nb_term *variable, *value;
} nb_binding;

typedef NB_VECTOR(nb_binding) nb_bindings;

/* One premise of a rule that unifies, with what a tactic needs to name its parts. */
typedef struct nb_case {
    const nb_sequent *sequent;
    size_t equations; /* The hypothesis gave way to this many unsolved equations, */
    size_t results;   /* and then to this many other formulas. */
    size_t clause;    /* The clause or rule that gave it; SIZE_MAX for the context of a judgment. */
    nb_terms nominals;    /* For the nablas of the clause. */
    nb_terms raised;      /* New variables that stand for their origins, over new nominals. */
    nb_terms values;      /* What the clause's variables, or other new ones, were opened with. */
    nb_terms made;        /* The unifier's new variables, in order. */
    nb_bindings bindings; /* For the old and the raised variables that have a value now. */
    const nb_term *left, *right; /* The two sides, after unification. */
    nb_types types;              /* For the type parameters of a program clause. */
    nb_terms solved;             /* `values` after unification; only if proofs are recorded. */
} nb_case;

typedef NB_VECTOR(nb_case) nb_cases;

/* One step of a proof. Steps are recorded only while `cx->store->observer` is set, and then the
 * label of a proof's claim is its last step. */
typedef struct nb_recorded_inference {
    nb_inference given;
    nb_sequents premises;
    nb_cases cases; /* Shared with the caller, who may sort them; each names its premise. */
    const struct nb_recorded_inference *previous; /* In time. The first concludes the statement. */
} nb_recorded_inference;

static inline nb_terms nb_sequent_variables(const nb_sequent *sequent)
{
    return NB_BORROWED(nb_terms, sequent->variables.at, sequent->variables.count);
}

static inline size_t nb_sequent_size(const nb_sequent *sequent)
{
    return sequent->size;
}

static inline const nb_hypothesis *nb_sequent_hypotheses(const nb_sequent *sequent)
{
    return sequent->hypotheses;
}

static inline const nb_formula *nb_sequent_goal(const nb_sequent *sequent)
{
    return sequent->goal;
}

static inline const nb_theory *nb_proof_theory(const nb_proof *proof)
{
    return nb_claim_of(proof)->theory;
}

static inline nb_symbols nb_proof_parameters(const nb_proof *proof)
{
    return nb_claim_of(proof)->theorem.parameters;
}

/* Structural rules */

/* Closes Γ, A ⊢ C if A, renamed injectively, entails C (see nb_entails). */
NB_MUST_USE bool nb_identity(nb_prover *prover, const nb_sequent *goal, size_t hypothesis,
                             nb_permutation permutation);
/* Γ ⊢ A (`lemma`) and Γ, A ⊢ C. */
NB_MUST_USE bool nb_cut(nb_prover *prover, const nb_sequent **goal, const nb_formula *formula,
                        const nb_sequent **lemma);
/* Weakening, contraction and exchange: the premise has just the hypotheses picked. */
NB_MUST_USE bool nb_arrange(nb_prover *prover, const nb_sequent **goal, size_t count,
                            const nb_pick *picks);
/* Puts `formula` for one that has the same reduct, up to nb_variants. */
NB_MUST_USE bool nb_restate(nb_prover *prover, const nb_sequent **goal, size_t which,
                            const nb_formula *formula);
/* Every type is inhabited, so Σ may take a new eigenvariable. It replaces `old`, unless NULL. */
NB_MUST_USE bool nb_add_variable(nb_prover *prover, const nb_sequent **goal,
                                 const nb_term *variable, const nb_term *old);
/* Adds the theorem `name` at `types`, and takes on its assumptions. */
NB_MUST_USE bool nb_use_theorem(nb_prover *prover, const nb_sequent **goal, const nb_symbol *name,
                                nb_types types);
/* Closes any sequent, as a recorded assumption. */
NB_MUST_USE bool nb_skip(nb_prover *prover, const nb_sequent *goal);

/* Connectives and quantifiers */

NB_MUST_USE bool nb_true_right(nb_prover *prover, const nb_sequent *goal);
NB_MUST_USE bool nb_true_left(nb_prover *prover, const nb_sequent **goal, size_t hypothesis);
NB_MUST_USE bool nb_false_left(nb_prover *prover, const nb_sequent *goal, size_t hypothesis);
NB_MUST_USE bool nb_and_left(nb_prover *prover, const nb_sequent **goal, size_t hypothesis);
/* The same, down to the parts that are no conjunctions. */
NB_MUST_USE bool nb_and_left_all(nb_prover *prover, const nb_sequent **goal, size_t hypothesis);
NB_MUST_USE bool nb_and_right(nb_prover *prover, const nb_sequent **goal,
                              const nb_sequent **second);
NB_MUST_USE bool nb_or_left(nb_prover *prover, const nb_sequent **goal, size_t hypothesis,
                            const nb_sequent **second);
NB_MUST_USE bool nb_or_right(nb_prover *prover, const nb_sequent **goal, bool second);
/* From Γ, A -> B ⊢ C to Γ ⊢ A (`antecedent`) and Γ, B ⊢ C. */
NB_MUST_USE bool nb_implies_left(nb_prover *prover, const nb_sequent **goal, size_t hypothesis,
                                 const nb_sequent **antecedent);
NB_MUST_USE bool nb_implies_right(nb_prover *prover, const nb_sequent **goal);
/* The same, for a whole chain A1 -> ... -> An -> B. */
NB_MUST_USE bool nb_implies_right_all(nb_prover *prover, const nb_sequent **goal);

/* Each opens one quantifier for each of the terms. */

/* `forall` on the left or `exists` on the right, with any terms of the right types. */
NB_MUST_USE bool nb_open_with_terms(nb_prover *prover, const nb_sequent **goal, size_t which,
                                    nb_terms terms);
/* `exists` on the left or `forall` on the right. Each term is a new eigenvariable applied to
 * distinct nominals, among them all those of the formula that may occur in its type. */
NB_MUST_USE bool nb_open_with_variables(nb_prover *prover, const nb_sequent **goal, size_t which,
                                        nb_terms raised);
/* `nabla` on either side, with distinct nominals that are not in the formula. */
NB_MUST_USE bool nb_open_with_nominals(nb_prover *prover, const nb_sequent **goal, size_t which,
                                       nb_terms nominals);

/* Equality */

NB_MUST_USE bool nb_equal_right(nb_prover *prover, const nb_sequent *goal);
/* No case if the sides clash, and otherwise one, under their most general unifier. */
NB_MUST_USE bool nb_equal_left(nb_prover *prover, const nb_sequent *goal, size_t hypothesis,
                               nb_cases *cases);
/* For `F s1 ... sn = t` with a rigid t, or the converse: imitation, then each projection. */
NB_MUST_USE bool nb_flexible_left(nb_prover *prover, const nb_sequent *goal, size_t hypothesis,
                                  nb_cases *cases);
/* Whether nb_flexible_left applies. */
bool nb_is_flexible_rigid(const nb_formula *equation);

/* Definitions */

/* The goal is the head of that clause, with `values` for its variables and for its nablas distinct
 * `nominals` that the values lack. The premise is the body. */
NB_MUST_USE bool nb_definition_right(nb_prover *prover, const nb_sequent **goal, size_t clause,
                                     nb_terms values, nb_terms nominals);
/* A case for each clause, and each choice of old or new nominals for its nablas, that unifies. */
NB_MUST_USE bool nb_definition_left(nb_prover *prover, const nb_sequent *goal, size_t hypothesis,
                                    nb_cases *cases);

/* Induction on premise premises[i], from 1, of the i-th conjunct; `level` is new to the sequent. */
NB_MUST_USE bool nb_induction(nb_prover *prover, const nb_sequent **goal, uint32_t level,
                              size_t count, const size_t *premises);
NB_MUST_USE bool nb_coinduction(nb_prover *prover, const nb_sequent **goal, uint32_t level);

/* The specification logic */

/* Rule `index` of `clause`, the focus or an entry of the context; or if `clause` is NULL, of the
 * program's rules for the goal's predicate, at `types`. */
typedef struct nb_rule_use {
    const nb_term *clause;
    size_t index;
    nb_types types;
    nb_terms values;
} nb_rule_use;

/* Backchaining: the goal is the rule's head, and there is a premise for each of the rule's. */
NB_MUST_USE bool nb_seq_right(nb_prover *prover, const nb_sequent *goal, const nb_rule_use *use,
                              nb_sequents *premises);
/* From {Γ |- G} to {Γ, [F] |- G}, given the hypothesis `member F Δ` with Δ included in Γ. */
NB_MUST_USE bool nb_seq_focus(nb_prover *prover, const nb_sequent **goal, size_t hypothesis);
/* For an atomic goal: a case for each rule that unifies, and one for the context. */
NB_MUST_USE bool nb_seq_left(nb_prover *prover, const nb_sequent *goal, size_t hypothesis,
                             nb_cases *cases);
/* Puts `term` for `nominal` in a judgment. */
NB_MUST_USE bool nb_seq_inst(nb_prover *prover, const nb_sequent **goal, size_t hypothesis,
                             const nb_term *nominal, const nb_term *term);
/* From {Γ |- G} and {Δ |- A}, adds {context |- G} if `context` includes Δ, and with A also Γ. */
NB_MUST_USE bool nb_seq_cut(nb_prover *prover, const nb_sequent **goal, size_t hypothesis,
                            size_t lemma, const nb_term *context);
/* Adds the judgment with another context; `obligation` is that it has all the old members. */
NB_MUST_USE bool nb_seq_monotone(nb_prover *prover, const nb_sequent **goal, size_t hypothesis,
                                 const nb_term *context, const nb_sequent **obligation);
