#include "kernel/step.h"

bool nb_identity_rule(nb_step *step)
{
    nb_ctx *cx = step->cx;
    const nb_terms from = step->given->terms;
    const nb_terms to = step->given->nominals;
    if (step->which == NB_GOAL || from.count != to.count)
        return nb_refuse(cx, "Identity needs a hypothesis, and one image for each nominal");
    const nb_arena_mark scratch = nb_arena_here(&cx->work);
    nb_term_set renamed = {0};
    nb_term_set images = {0};
    NB_TRY(nb_step_add_nominals(step, from, &renamed) && nb_step_add_nominals(step, to, &images));
    for (size_t i = 0; i < from.count; i++)
        if (from.at[i]->type != to.at[i]->type || (to.at[i]->flags & NB_HAS_UNKNOWN_TYPE))
            return nb_refuse(cx, "A permutation must preserve types");
    const nb_terms support = from.count > 0 ? nb_support(cx, step->formula) : from;
    for (size_t i = 0; i < support.count; i++)
        if (!nb_has_leaf(from, support.at[i]) && nb_has_leaf(to, support.at[i]))
            return nb_refuse(cx, "A permutation may not merge two nominals");
    if (!nb_entails(cx, nb_replace(cx, step->formula, from.count, from.at, to.at),
                    step->sequent->goal))
        return nb_refuse(cx, "The hypothesis does not give the goal");
    nb_arena_release(&cx->work, scratch);
    return true;
}

bool nb_cut_rule(nb_step *step)
{
    const nb_formula *lemma = step->given->term;
    NB_TRY(nb_check_formula(&step->checker, lemma));
    return nb_premise_with(step, NB_GOAL, lemma) && nb_premise_assuming(step, lemma);
}

bool nb_arrange_rule(nb_step *step)
{
    const nb_pick *picks = step->given->picks.at;
    const nb_sequent *old = step->sequent;
    nb_sequent *premise = nb_premise_with(step, NB_GOAL, old->goal);
    premise->size = step->given->picks.count;
    nb_hypothesis *picked = NB_ARRAY(step->cx, nb_hypothesis, premise->size);
    premise->hypotheses = picked;
    for (size_t i = 0; i < premise->size; i++) {
        if (picks[i].hypothesis >= old->size)
            return nb_refuse(step->cx, "There is no such hypothesis");
        picked[i] = (nb_hypothesis){old->hypotheses[picks[i].hypothesis].formula, picks[i].label};
    }
    return true;
}

bool nb_restate_rule(nb_step *step)
{
    nb_ctx *cx = step->cx;
    const nb_formula *formula = step->given->term;
    NB_TRY(nb_check_formula(&step->checker, formula));
    if (!nb_variants(cx, step->formula, formula) &&
        !nb_variants(cx, nb_reduce(cx, step->formula), nb_reduce(cx, formula)))
        return nb_refuse(cx, "The new formula is not a variant of the old one");
    nb_hypothesis *made = (nb_hypothesis *)nb_premise_with(step, step->which, formula)->hypotheses;
    if (step->which != NB_GOAL)
        made[step->which].label = step->sequent->hypotheses[step->which].label;
    return true;
}

bool nb_variable_rule(nb_step *step)
{
    nb_ctx *cx = step->cx;
    const nb_term *variable = step->given->term;
    const nb_term *old = step->given->other;
    NB_TRY(nb_step_add_variable(step, variable));
    nb_sequent *premise = nb_premise_with(step, NB_GOAL, step->sequent->goal);
    if (!old || old == variable)
        return true;
    if (old->kind != NB_EIGEN || old->type != variable->type)
        return nb_refuse(cx, "Only an eigenvariable of the same type can be replaced");
    nb_assign(cx, old, variable);
    nb_resolve_premise(cx, premise);
    nb_trail_undo(cx, cx->store->trail.count - 1);
    return true;
}

bool nb_theorem_rule(nb_step *step)
{
    nb_ctx *cx = step->cx;
    const nb_symbol *name = step->given->name;
    const nb_types types = step->given->types;
    const nb_theorem *theorem = nb_find_theorem(step->checker.theory, name);
    if (!theorem || theorem->parameters.count != types.count)
        return nb_refuse(cx, "There is no theorem %s with %zu type parameters", name->text,
                         types.count);
    for (size_t i = 0; i < types.count; i++) {
        NB_TRY(nb_check_type(&step->checker, types.at[i]));
        if (nb_type_mentions(types.at[i], cx->store->prop))
            return nb_fail(cx, "A type parameter of %s cannot stand for a type with prop",
                           name->text);
    }
    const nb_type_instance instance = {types.count, theorem->parameters.at, types.at, NULL};
    for (size_t i = 0; i < theorem->nominal_types.count; i++)
        if (!nb_admit_nominal_type(&step->checker,
                                   nb_type_substitute(cx, theorem->nominal_types.at[i], &instance)))
            return nb_fail(cx,
                           "The proof of %s uses a nominal constant that Close has ruled out. %s",
                           name->text, cx->error.message);
    const nb_formula *statement = nb_instantiate_types(cx, theorem->statement, &instance);
    if (nb_support(cx, statement).count != nb_support(cx, theorem->statement).count)
        return nb_fail(cx, "At these types, two nominal constants of %s would be one", name->text);
    if (!nb_symbols_have(&step->claim->theorem.lemmas, name)) {
        nb_claim *claim = nb_edit_claim(step);
        NB_PUSH(cx, claim->theorem.lemmas, name);
    }
    return nb_premise_assuming(step, statement);
}

bool nb_skip_rule(nb_step *step)
{
    nb_step_assume(step, NB_ASSUMES_SKIP, step->claim->theorem.name);
    return true;
}
