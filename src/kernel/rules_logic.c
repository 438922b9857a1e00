/* The connectives and the quantifiers. */
#include "kernel/step.h"

/* A new eigenvariable, applied to distinct nominals: at least those of `support` that may occur. */
static bool add_raised(nb_step *step, const nb_term *raised, const nb_type *type, nb_terms support)
{
    nb_term_set args = {0};
    NB_TRY(nb_step_add_variable(step, nb_head(raised)));
    NB_TRY(nb_step_add_nominals(step, nb_args_of(raised), &args));
    for (size_t i = 0; i < support.count; i++)
        if (!nb_term_set_has(step->cx, &args, support.at[i]) &&
            nb_may_occur(step->cx, step->checker.theory, support.at[i]->type, type))
            return nb_refuse(step->cx, "A variable is not raised over a nominal of its formula");
    return true;
}

/* Opens one quantifier for each of the terms. */
static bool open_quantifiers(nb_step *step)
{
    nb_ctx *cx = step->cx;
    const nb_terms terms = step->given->terms;
    const nb_formula *body = step->formula;
    const nb_kind kind = body->kind;
    const bool generic = kind == (step->which == NB_GOAL ? NB_FORALL : NB_EXISTS);
    nb_term_set support = {.terms =
                               generic || kind == NB_NABLA ? nb_support(cx, body) : (nb_terms){0}};
    NB_TRY(kind != NB_NABLA || nb_step_add_nominals(step, terms, &support));
    for (size_t i = 0; i < terms.count; i++, body = body->args[0]) {
        if (body->kind != kind)
            return nb_refuse(cx, "The formula does not have such a quantifier");
        NB_TRY(!generic || add_raised(step, terms.at[i], body->type, support.terms));
        NB_TRY(nb_check_term(&step->checker, terms.at[i], body->type));
    }
    return nb_premise_with(step, step->which, nb_instantiate(cx, body, terms.count, terms.at));
}

static bool open_goal(nb_step *step, const nb_formula *goal, size_t number)
{
    nb_terms antecedents = {0};
    switch (goal->kind) {
    case NB_AND:
        return nb_premise_with(step, NB_GOAL, goal->args[0]) &&
               nb_premise_with(step, NB_GOAL, goal->args[1]);
    case NB_OR:
        return nb_premise_with(step, NB_GOAL, goal->args[number > 0]);
    case NB_IMPLIES:
        for (; goal->kind == NB_IMPLIES && antecedents.count <= number; goal = goal->args[1])
            NB_PUSH(step->cx, antecedents, goal->args[0]);
        nb_add_premise(step, step->sequent->size, 0, antecedents.count, antecedents.at)->goal =
            goal;
        return true;
    default:
        return goal->kind == NB_TRUE || nb_refuse(step->cx, "No rule proves false");
    }
}

static bool open_hypothesis(nb_step *step, const nb_formula *formula, size_t number)
{
    const size_t which = step->which;
    nb_terms parts = number == 0 ? nb_args_of(formula) : (nb_terms){0};
    switch (formula->kind) {
    case NB_TRUE:
        return nb_add_premise(step, which, 1, 0, NULL);
    case NB_AND:
        if (number > 0)
            nb_flatten(step->cx, formula, NB_AND, &parts);
        return nb_add_premise(step, which, 1, parts.count, parts.at);
    case NB_OR:
        return nb_premise_with(step, which, formula->args[0]) &&
               nb_premise_with(step, which, formula->args[1]);
    case NB_IMPLIES:
        nb_add_premise(step, which, 1, 0, NULL)->goal = formula->args[0];
        return nb_premise_with(step, which, formula->args[1]);
    default:
        return formula->kind == NB_FALSE;
    }
}

bool nb_open_rule(nb_step *step)
{
    const nb_kind kind = step->formula->kind;
    return kind == NB_EQUAL              ? nb_equality_rule(step)
           : kind == NB_ATOM             ? nb_definition_rule(step)
           : kind == NB_JUDGMENT         ? nb_judgment_rule(step)
           : nb_kind_is_quantifier(kind) ? open_quantifiers(step)
           : step->which == NB_GOAL      ? open_goal(step, step->formula, step->given->number)
                                    : open_hypothesis(step, step->formula, step->given->number);
}
