/* Induction and coinduction: both are well-founded induction on a size that is new to the sequent. */
#include "kernel/step.h"

void nb_flatten(nb_ctx *cx, const nb_formula *formula, nb_kind kind, nb_terms *parts)
{
    nb_guard(cx);
    for (; formula->kind == kind; formula = formula->args[1])
        nb_flatten(cx, formula->args[0], kind, parts);
    NB_PUSH(cx, *parts, formula);
}

/* The marks of `formula` must have other levels, and in the goal be of the kind of `mark`. */
static bool check_marks(nb_ctx *cx, const nb_formula *formula, nb_mark mark, bool in_goal)
{
    nb_guard(cx);
    const nb_mark old = nb_mark_of(formula);
    if (old.sign != NB_PLAIN && in_goal && nb_is_inductive_mark(old) != nb_is_inductive_mark(mark))
        return nb_fail(cx, "Induction and coinduction cannot be nested on one goal");
    if (old.sign != NB_PLAIN && old.level == mark.level)
        return nb_refuse(cx, "The level is not new to the sequent");
    for (size_t i = 0; (formula->flags & NB_HAS_MARK) && i < formula->argc; i++)
        NB_TRY(check_marks(cx, formula->args[i], mark, in_goal));
    return true;
}

static const nb_formula *mark_subject(nb_step *step, const nb_formula *subject, nb_mark mark)
{
    const bool coinductive = nb_is_coinductive_mark(mark);
    const nb_definition *block =
        subject->kind == NB_ATOM ? nb_definition_of(step->checker.theory, subject->args[0]) : NULL;
    if (block ? block->coinductive != coinductive : coinductive || subject->kind != NB_JUDGMENT) {
        nb_fail(
            step->cx, "%s",
            coinductive
                ? "Coinduction needs a goal that ends in a predicate made by CoDefine"
                : "Induction needs a premise that is a judgment, or a predicate made by Define");
        return NULL;
    }
    if (block)
        nb_step_use_definition(step, subject->args[0], true);
    return nb_with_mark(step->cx, subject, mark);
}

/* Marks the given premise, or for a coinductive mark the conclusion, along the spine of forall,
 * nabla and ->. NULL on an error. */
static const nb_formula *mark_spine(nb_step *step, const nb_formula *formula, size_t premise,
                                    nb_mark mark)
{
    nb_guard(step->cx);
    const bool implication = formula->kind == NB_IMPLIES;
    if (!implication && formula->kind != NB_FORALL && formula->kind != NB_NABLA) {
        if (nb_is_coinductive_mark(mark))
            return mark_subject(step, formula, mark);
        nb_fail(step->cx, "The goal has no premise with that number");
        return NULL;
    }
    const nb_term *args[2] = {formula->args[0], formula->args[implication]};
    const bool here = implication && premise == 1 && nb_is_inductive_mark(mark);
    const size_t part = implication && !here;
    args[part] = here ? mark_subject(step, args[0], mark)
                      : mark_spine(step, args[part], premise - implication, mark);
    return args[part] ? nb_rebuild(step->cx, formula, formula->type, args) : NULL;
}

bool nb_induction_rule(nb_step *step)
{
    nb_ctx *cx = step->cx;
    const nb_inference *given = step->given;
    const bool inductive = given->rule == NB_RULE_INDUCTION;
    const nb_mark claimed = {inductive ? NB_AT_MOST : NB_UNGUARDED, (uint32_t)given->number};
    const nb_mark assumed = {inductive ? NB_SMALLER : NB_GUARDED, claimed.level};
    const nb_sequent *sequent = step->sequent;
    NB_TRY(check_marks(cx, sequent->goal, claimed, true));
    for (size_t i = 0; i < sequent->size; i++)
        NB_TRY(check_marks(cx, sequent->hypotheses[i].formula, claimed, false));
    nb_terms parts = {0};
    if (inductive)
        nb_flatten(cx, sequent->goal, NB_AND, &parts);
    else
        NB_PUSH(cx, parts, sequent->goal);
    if (inductive && parts.count != given->positions.count)
        return nb_fail(
            cx, "Induction needs one premise number for each conjunct of the goal: %zu, not %zu",
            parts.count, given->positions.count);
    const nb_formula *goal = NULL;
    for (size_t i = 0; i < parts.count; i++) {
        const size_t premise = inductive ? given->positions.at[i] : 0;
        const nb_formula *part = mark_spine(step, parts.at[i], premise, claimed);
        NB_TRY(part);
        goal = goal ? nb_connective(cx, NB_AND, goal, part) : part;
        parts.at[i] = mark_spine(step, parts.at[i], premise, assumed);
    }
    nb_add_premise(step, sequent->size, 0, parts.count, parts.at)->goal = goal;
    return true;
}
