/* Proofs, and what each step does whatever its rule. */
#include "kernel/step.h"

static const nb_open_sequent *push_open(nb_ctx *cx, const nb_sequent *sequent,
                                        const nb_open_sequent *next)
{
    nb_open_sequent *open = nb_alloc(cx, sizeof *open);
    *open = (nb_open_sequent){sequent, next};
    return open;
}

bool nb_proof_begin(nb_ctx *cx, const nb_theory *theory, const nb_symbol *name,
                    nb_symbols parameters, const nb_formula *statement, const nb_proof **proof,
                    const nb_sequent **goal)
{
    NB_KEEP_VECTOR(cx, parameters);
    nb_claim *claim = NB_NEW(cx, nb_claim);
    *claim = (nb_claim){theory, .theorem = {name, parameters, .statement = statement}};
    NB_TRY(nb_check_claim(cx, claim));
    *goal = nb_copy(cx, &(nb_sequent){.goal = statement}, sizeof **goal);
    *proof = nb_copy(cx, &(nb_proof){claim, .open = {push_open(cx, *goal, NULL)}}, sizeof **proof);
    return true;
}

bool nb_proof_finish(nb_ctx *cx, const nb_proof *proof, const nb_theory **theory)
{
    if (proof->open[0] || proof->open[1])
        return nb_refuse(cx, "The proof has an open sequent");
    *theory = nb_add_claim(cx, proof->claim);
    return true;
}

const nb_claim *nb_claim_of(const nb_proof *proof)
{
    return proof->claim;
}

/* Takes `sequent` out of the list that has it, and moves those before it to the other. */
static bool take_open(nb_ctx *cx, nb_proof *proof, const nb_sequent *sequent)
{
    const nb_open_sequent *open[] = {proof->open[0], proof->open[1]};
    bool list = false;
    for (; !open[list] || open[list]->sequent != sequent; list = !list) {
        if (!open[0] && !open[1])
            return nb_refuse(cx, "The sequent is not open in this proof");
        open[list] = open[list] ? open[list]->next : NULL;
    }
    for (const nb_open_sequent *old = proof->open[list]; old != open[list]; old = old->next)
        proof->open[!list] = push_open(cx, old->sequent, proof->open[!list]);
    proof->open[list] = open[list]->next;
    return true;
}

bool nb_check_unsolved(nb_ctx *cx, const nb_sequent *sequent)
{
    for (size_t i = 0; cx->store->assigned && i < sequent->variables.count; i++)
        if (nb_value_of(sequent->variables.at[i]))
            return nb_refuse(cx, "An eigenvariable was left with a value");
    return true;
}

bool nb_apply_inference(nb_ctx *cx, const nb_proof **proof, const nb_inference *inference,
                        nb_sequents *premises)
{
    static nb_rule_function *const rules[] = {
        [NB_RULE_IDENTITY] = nb_identity_rule,
        [NB_RULE_CUT] = nb_cut_rule,
        [NB_RULE_ARRANGE] = nb_arrange_rule,
        [NB_RULE_RESTATE] = nb_restate_rule,
        [NB_RULE_ADD_VARIABLE] = nb_variable_rule,
        [NB_RULE_USE_THEOREM] = nb_theorem_rule,
        [NB_RULE_SKIP] = nb_skip_rule,
        [NB_RULE_OPEN] = nb_open_rule,
        [NB_RULE_FLEXIBLE_LEFT] = nb_flexible_rule,
        [NB_RULE_INDUCTION] = nb_induction_rule,
        [NB_RULE_COINDUCTION] = nb_induction_rule,
        [NB_RULE_SEQ_FOCUS] = nb_focus_rule,
        [NB_RULE_SEQ_INST] = nb_inst_rule,
        [NB_RULE_SEQ_CUT] = nb_seq_cut_rule,
        [NB_RULE_SEQ_MONOTONE] = nb_monotone_rule,
    };
    nb_guard(cx);
    const nb_sequent *sequent = inference->conclusion;
    const size_t which = inference->which;
    nb_proof *next = nb_alloc(cx, sizeof *next);
    *next = **proof;
    NB_TRY(take_open(cx, next, sequent) && nb_check_unsolved(cx, sequent));
    if (inference->rule >= NB_COUNT_OF(rules) || (which != NB_GOAL && which >= sequent->size))
        return nb_refuse(cx, "There is no such rule or hypothesis");
    const nb_claim *claim = next->claim;
    nb_step step = {cx, inference, sequent, which, .claim = claim, claim->theorem.nominal_types};
    step.formula = which == NB_GOAL ? sequent->goal : sequent->hypotheses[which].formula;
    step.checker = (nb_checker){cx, claim->theory, claim->theorem.parameters,
                                .nominal_types = &step.nominal_types, .in_proof = true};
    step.checker.variables.terms =
        NB_BORROWED(nb_terms, sequent->variables.at, sequent->variables.count);
    NB_TRY(rules[inference->rule](&step));
    if (step.nominal_types.count > claim->theorem.nominal_types.count)
        nb_edit_claim(&step)->theorem.nominal_types = step.nominal_types;
    if (inference->label != claim->label)
        nb_edit_claim(&step)->label = inference->label;
    next->claim = step.claim;
    for (size_t i = step.premises.count; i-- > 0;)
        next->open[0] = push_open(cx, step.premises.at[i], next->open[0]);
    *proof = next;
    *premises = step.premises;
    return true;
}

nb_sequent *nb_add_premise(nb_step *step, size_t position, size_t removed, size_t added,
                           const nb_formula *const *formulas)
{
    const nb_sequent *old = step->sequent;
    assert(position + removed <= old->size);
    nb_sequent *premise = nb_alloc(step->cx, sizeof *premise);
    *premise = (nb_sequent){step->checker.variables.terms, old->hypotheses,
                            old->size - removed + added, old->goal};
    NB_PUSH(step->cx, step->premises, premise);
    if (added == 0 && position == premise->size)
        return premise;
    nb_hypothesis *hypotheses = NB_ARRAY(step->cx, nb_hypothesis, premise->size);
    for (size_t i = 0; i < position; i++)
        hypotheses[i] = old->hypotheses[i];
    for (size_t i = 0; i < added; i++)
        hypotheses[position + i] = (nb_hypothesis){formulas[i], NULL};
    for (size_t i = position + added; i < premise->size; i++)
        hypotheses[i] = old->hypotheses[i - added + removed];
    premise->hypotheses = hypotheses;
    return premise;
}

nb_sequent *nb_premise_with(nb_step *step, size_t which, const nb_formula *formula)
{
    if (which != NB_GOAL)
        return nb_add_premise(step, which, 1, 1, &formula);
    nb_sequent *premise = nb_add_premise(step, step->sequent->size, 0, 0, NULL);
    premise->goal = formula;
    return premise;
}

nb_sequent *nb_premise_assuming(nb_step *step, const nb_formula *formula)
{
    return nb_add_premise(step, step->sequent->size, 0, 1, &formula);
}

void nb_resolve_premise(nb_ctx *cx, nb_sequent *premise)
{
    nb_hypothesis *copy = nb_copy(cx, premise->hypotheses, premise->size * sizeof *copy);
    for (size_t i = 0; i < premise->size; i++)
        copy[i].formula = nb_resolve(cx, copy[i].formula);
    premise->hypotheses = copy;
    premise->goal = nb_resolve(cx, premise->goal);
}

const nb_formula *nb_step_hypothesis(const nb_step *step, size_t position, nb_kind kind)
{
    const nb_sequent *sequent = step->sequent;
    if (position < sequent->size && sequent->hypotheses[position].formula->kind == kind)
        return sequent->hypotheses[position].formula;
    nb_refuse(step->cx, "The hypothesis has the wrong form for this rule");
    return NULL;
}

/* Whether `part` lies in the top `levels` levels of `whole`. */
static bool is_near_top(const nb_term *whole, const nb_term *part, size_t levels)
{
    for (size_t i = 0; levels > 0 && i < whole->argc; i++)
        if (whole->args[i] == part || is_near_top(whole->args[i], part, levels - 1))
            return true;
    return false;
}

bool nb_step_check_terms(nb_step *step, nb_binders binders, nb_terms terms)
{
    if (binders.count != terms.count)
        return nb_refuse(step->cx, "The number of terms is wrong");
    for (size_t i = 0; i < terms.count; i++) {
        /* A closed application inside the sequent has been checked. Checking it again at each step
         * would make a derivation quadratic in the depth of its goal. */
        const nb_term *term = terms.at[i];
        NB_TRY((term->kind == NB_APP && !term->loose && is_near_top(step->formula, term, 3) &&
                nb_type_of(step->cx, term, NULL) == binders.at[i].type) ||
               nb_check_term(&step->checker, term, binders.at[i].type));
    }
    return true;
}

bool nb_step_add_nominals(nb_step *step, nb_terms nominals, nb_term_set *seen)
{
    for (size_t i = 0; i < nominals.count; i++)
        if (nominals.at[i]->kind != NB_NOMINAL || !nb_term_set_add(step->cx, seen, nominals.at[i]))
            return nb_refuse(step->cx, "Distinct, fresh nominals were expected");
    return true;
}

bool nb_step_add_variable(nb_step *step, const nb_term *variable)
{
    if (variable->kind != NB_EIGEN || nb_value_of(variable) ||
        !nb_term_set_add(step->cx, &step->checker.variables, variable))
        return nb_refuse(step->cx, "A new eigenvariable was expected");
    return nb_check_type(&step->checker, variable->type);
}

nb_claim *nb_edit_claim(nb_step *step)
{
    nb_claim *claim = nb_copy(step->cx, step->claim, sizeof *claim);
    NB_COPY_ON_PUSH(claim->theorem.lemmas);
    NB_COPY_ON_PUSH(claim->theorem.own_assumptions);
    step->claim = claim;
    return claim;
}

void nb_step_assume(nb_step *step, nb_assumption_kind kind, const nb_symbol *name)
{
    const nb_assumptions own = step->claim->theorem.own_assumptions;
    for (size_t i = 0; i < own.count; i++)
        if (own.at[i].kind == kind && own.at[i].name == name)
            return;
    nb_claim *claim = nb_edit_claim(step);
    NB_PUSH(step->cx, claim->theorem.own_assumptions,
            (nb_assumption){kind, name, claim->theory->contents.origin});
}
