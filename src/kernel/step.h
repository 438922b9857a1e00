/* What the rules share: the inside of proofs. Only the kernel includes this. */
#pragma once
#include "kernel/judgment.h"
#include "kernel/rules.h"
#include "kernel/theory_private.h"

typedef struct nb_open_sequent {
    const nb_sequent *sequent;
    const struct nb_open_sequent *next;
} nb_open_sequent;

/* The open sequents are in two lists, which start on either side of the last step: the next step is
 * mostly near it. */
struct nb_proof {
    const nb_claim *claim;
    const nb_open_sequent *open[2];
};

/* One application of a rule. It takes effect only if the rule's function returns true. */
typedef struct nb_step {
    nb_ctx *cx;
    const nb_inference *given;
    const nb_sequent *sequent;
    size_t which;
    const nb_formula *formula; /* The one that the rule works on. */
    nb_checker checker;        /* Its variables become those of the premises. */
    const nb_claim *claim;
    nb_types nominal_types; /* Those of the claim, and those that the checker adds. */
    nb_sequents premises;
} nb_step;

/* Adds a premise, which may still be changed, with `added` new hypotheses in place of the `removed`
 * ones from `position` on. */
nb_sequent *nb_add_premise(nb_step *step, size_t position, size_t removed, size_t added,
                           const nb_formula *const *formulas);
/* Each adds a premise: with `formula` in place of one at `which`, or as a last hypothesis. */
nb_sequent *nb_premise_with(nb_step *step, size_t which, const nb_formula *formula);
nb_sequent *nb_premise_assuming(nb_step *step, const nb_formula *formula);
/* Replaces the variables that have values. */
void nb_resolve_premise(nb_ctx *cx, nb_sequent *premise);

/* No variable of the sequent may have a value. */
NB_MUST_USE bool nb_check_unsolved(nb_ctx *cx, const nb_sequent *sequent);
/* The hypothesis at `position`, which must be of that kind; otherwise NULL and an error. */
const nb_formula *nb_step_hypothesis(const nb_step *step, size_t position, nb_kind kind);
/* One term for each binder, of its type. */
NB_MUST_USE bool nb_step_check_terms(nb_step *step, nb_binders binders, nb_terms terms);
/* Adds them to `seen`, which must lack each. */
NB_MUST_USE bool nb_step_add_nominals(nb_step *step, nb_terms nominals, nb_term_set *seen);
/* Adds a new, well-typed eigenvariable to those of the step's checker. */
NB_MUST_USE bool nb_step_add_variable(nb_step *step, const nb_term *variable);
/* Gives the step a copy of its claim, to add to. */
nb_claim *nb_edit_claim(nb_step *step);
void nb_step_assume(nb_step *step, nb_assumption_kind kind, const nb_symbol *name);
/* Records what opening `atom`, or (co)induction on it, assumes of its definition. */
void nb_step_use_definition(nb_step *step, const nb_term *atom, bool by_induction);

/* A quick test of the head of a clause: it has a constant where `atom` has another rigid head. */
bool nb_surely_clash(nb_ctx *cx, const nb_term *head, const nb_term *atom);
/* Starts a case, with new variables for `binders`, raised over `nominals`, as its values. */
nb_attempt nb_attempt_begin(nb_step *step, size_t clause, nb_binders binders, nb_terms nominals);
/* Unifies the attempt's two sides. Unless the outcome is NB_UNIFIED the attempt is
 * over, and its memory released; unless it is NB_CLASH, that is an error. */
NB_MUST_USE nb_outcome nb_attempt_unify(nb_step *step, nb_attempt *attempt);
/* Adds the premise in which `results` replace the step's hypothesis, and undoes the trail. */
NB_MUST_USE bool nb_attempt_end(nb_step *step, const nb_attempt *attempt, nb_terms results);

typedef bool nb_rule_function(nb_step *step);
nb_rule_function nb_identity_rule, nb_cut_rule, nb_arrange_rule, nb_restate_rule, nb_variable_rule,
    nb_theorem_rule, nb_skip_rule, nb_open_rule, nb_equality_rule, nb_flexible_rule,
    nb_definition_rule, nb_induction_rule, nb_judgment_rule, nb_focus_rule, nb_inst_rule,
    nb_seq_cut_rule, nb_monotone_rule;
