#include "kernel/step.h"

static bool solve(nb_step *step, nb_attempt *attempt, const nb_term *left, const nb_term *right)
{
    attempt->left = left;
    attempt->right = right;
    const nb_outcome outcome = nb_attempt_unify(step, attempt);
    return outcome == NB_UNIFIED ? nb_attempt_end(step, attempt, (nb_terms){0})
                                 : outcome == NB_CLASH;
}

bool nb_equality_rule(nb_step *step)
{
    const nb_term *const *sides = step->formula->args;
    if (step->which == NB_GOAL)
        return nb_equal(step->cx, sides[0], sides[1]) ||
               nb_refuse(step->cx, "The two sides of the equation differ");
    nb_attempt attempt = nb_attempt_begin(step, 0, (nb_binders){0}, (nb_terms){0});
    return solve(step, &attempt, sides[0], sides[1]);
}

static const nb_term *head_under_lambdas(const nb_term *term)
{
    while (term->kind == NB_LAMBDA)
        term = term->args[0];
    return nb_head(term);
}

/* An equation between `variable ...` and a rigid term. */
typedef struct flexible_equation {
    nb_step *step;
    const nb_term *flexible, *rigid, *variable;
    nb_terms names; /* Nominals that stand for all the arguments that the variable can take, */
    nb_terms bound; /* and the indices that they become in its value. */
    const nb_theory *closed; /* Whose closed types those arguments respect; or NULL. */
} flexible_equation;

/* The case in which the variable is `z1\ ... zn\ head (F1 z...) ... (Fm z...)`. */
static bool try_head(const flexible_equation *e, const nb_term *head)
{
    nb_ctx *cx = e->step->cx;
    nb_attempt attempt = nb_attempt_begin(e->step, 0, (nb_binders){0}, (nb_terms){0});
    for (const nb_type *type = head->type; type->kind == NB_TYPE_ARROW; type = type->args[1]) {
        const nb_binder binder = {e->variable->name, type->args[0]};
        NB_PUSH(cx, attempt.values,
                nb_raised_variable(cx, e->closed, NB_EIGEN, binder, 0, e->names));
    }
    const nb_term *body = nb_apply(cx, head, attempt.values.count, attempt.values.at);
    body = nb_replace(cx, body, e->names.count, e->names.at, e->bound.at);
    nb_assign(cx, e->variable, nb_abstraction(cx, e->variable->type, e->names.count, body));
    return solve(e->step, &attempt, e->flexible, e->rigid);
}

bool nb_flexible_rule(nb_step *step)
{
    nb_ctx *cx = step->cx;
    NB_TRY(nb_step_hypothesis(step, step->which, NB_EQUAL));
    const nb_term *const *sides = step->formula->args;
    const bool on_right = head_under_lambdas(sides[1])->kind == NB_EIGEN;
    flexible_equation e = {step, sides[on_right], sides[!on_right],
                           head_under_lambdas(sides[on_right]), .closed = step->checker.theory};
    const nb_term *head = head_under_lambdas(e.rigid);
    if (e.variable->kind != NB_EIGEN || head->kind == NB_EIGEN)
        return nb_refuse(cx, "Exactly one side of the equation must start with a variable");
    const nb_type *result = nb_type_result(e.variable->type);
    bool decided = !nb_is_type_variable(result);
    for (const nb_type *type = e.variable->type; type != result; type = type->args[1]) {
        const nb_type *argument = type->args[0];
        NB_PUSH(cx, e.names, nb_nominal(cx, (uint32_t)e.names.count + 1, argument));
        decided &= nb_type_result(argument) == result ||
                   !nb_types_may_meet(nb_type_result(argument), result);
        if (argument->flags ||
            !nb_check_subordination(cx, step->checker.theory, argument, NB_AS_CONSTANT))
            e.closed = NULL;
    }
    if (!decided)
        return nb_fail(cx, "The cases depend on what a type parameter stands for");
    for (size_t i = e.names.count; i-- > 0;)
        NB_PUSH(cx, e.bound, nb_bound(cx, i));
    NB_TRY(head->kind != NB_CONSTANT || try_head(&e, head));
    for (size_t i = 0; i < e.names.count; i++)
        NB_TRY(nb_type_result(e.names.at[i]->type) != result || try_head(&e, e.names.at[i]));
    return true;
}
