/* The judgments of the specification logic. The size of a derivation counts the steps on a clause;
 * reducing a goal is free, so nb_reduce keeps marks. */
#include "kernel/step.h"

/* Those of `clause`, or if that is NULL, those of the program for the goal of the step's judgment. */
static nb_rules rules_for(const nb_step *step, const nb_term *clause)
{
    const nb_term *head = nb_head(step->formula->args[1]);
    if (clause)
        return nb_rules_of(step->cx, clause);
    return head->kind == NB_CONSTANT ? nb_find_constant(step->checker.theory, head->name)->rules
                                     : (nb_rules){0};
}

/* The step's judgment with another focus and goal, and one step smaller if it has a size. */
static const nb_formula *smaller(const nb_step *step, const nb_term *focus, const nb_term *goal)
{
    const nb_formula *old = step->formula;
    const nb_mark mark = {old->sign == NB_PLAIN ? NB_PLAIN : NB_SMALLER, old->index};
    return nb_judgment(step->cx, old->args[0], focus, goal, mark);
}

static bool backchain(nb_step *step, const nb_term *clause, nb_types types, nb_terms values)
{
    nb_ctx *cx = step->cx;
    const nb_term *focus = nb_focus_of(step->formula);
    if (step->formula->sign != NB_PLAIN)
        return nb_refuse(cx, "A marked judgment can only be proved from a hypothesis");
    NB_TRY(!clause || nb_check_term(&step->checker, clause, cx->store->o));
    if (focus
            ? !clause || !nb_equal(cx, clause, focus)
            : clause && !nb_context_includes(cx, step->formula->args[0],
                                             nb_context_cons(cx, clause, cx->store->empty_context)))
        return nb_refuse(cx, "The judgment does not offer that clause");
    const nb_rules rules = rules_for(step, clause);
    const size_t index = step->given->number;
    if (index >= rules.count || rules.at[index].parameters.count != types.count)
        return nb_refuse(cx, "There is no such rule");
    for (size_t i = 0; i < types.count; i++)
        NB_TRY(nb_check_type(&step->checker, types.at[i]));
    const nb_type_instance instance = {types.count, rules.at[index].parameters.at, types.at, NULL};
    const nb_rule rule = nb_rule_instance(cx, &rules.at[index], &instance);
    NB_TRY(nb_step_check_terms(step, rule.variables, values));
    if (!nb_equal(cx, nb_instantiate(cx, rule.head, values.count, values.at),
                  step->formula->args[1]))
        return nb_refuse(cx, "The goal is not that instance of the rule's head");
    for (size_t i = 0; i < rule.premises.count; i++) {
        const nb_term *premise = nb_instantiate(cx, rule.premises.at[i], values.count, values.at);
        nb_premise_with(step, NB_GOAL, smaller(step, NULL, premise));
    }
    return true;
}

static bool resolve_with(nb_step *step, const nb_rule *generic, size_t index, nb_terms support)
{
    nb_ctx *cx = step->cx;
    const nb_term *atom = step->formula->args[1];
    const nb_type_instance types = nb_type_variables(cx, NB_TYPE_UNKNOWN, generic->parameters);
    const nb_rule rule = nb_rule_instance(cx, generic, &types);
    nb_attempt attempt = nb_attempt_begin(step, index, rule.variables, support);
    attempt.types = NB_BORROWED(nb_types, (const nb_type **)types.types, types.count);
    const nb_terms values = attempt.values;
    const nb_term *head = nb_instantiate(cx, rule.head, values.count, values.at);
    nb_terms results = {0};
    if (nb_head(head)->kind == NB_EIGEN) {
        /* The variable may stand for more of the clause, so the focus moves on to it. */
        NB_PUSH(cx, results, smaller(step, head, atom));
    } else {
        attempt.left = head;
        attempt.right = atom;
        const nb_outcome outcome = nb_attempt_unify(step, &attempt);
        if (outcome != NB_UNIFIED)
            return outcome == NB_CLASH;
    }
    for (size_t i = 0; i < rule.premises.count; i++)
        NB_PUSH(
            cx, results,
            smaller(step, NULL, nb_instantiate(cx, rule.premises.at[i], values.count, values.at)));
    return nb_attempt_end(step, &attempt, results);
}

bool nb_judgment_rule(nb_step *step)
{
    if (step->which == NB_GOAL)
        return backchain(step, step->given->term, step->given->types, step->given->terms);
    nb_ctx *cx = step->cx;
    const nb_store *store = cx->store;
    const nb_term *context = step->formula->args[0];
    const nb_term *atom = step->formula->args[1];
    const nb_term *focus = nb_focus_of(step->formula);
    if (nb_is_call(atom, store->implies, 2) || nb_is_call(atom, store->conjoin, 2) ||
        nb_is_call(atom, store->pi, 1) || nb_is_coinductive_mark(nb_mark_of(step->formula)))
        return nb_refuse(cx, "Only a judgment with an atomic goal can be analysed");
    if (nb_head(atom)->kind == NB_EIGEN || (focus && nb_head(focus)->kind == NB_EIGEN))
        return nb_fail(cx,
                       "Cannot analyse a judgment whose %s starts with a variable, which could "
                       "stand for any formula",
                       nb_head(atom)->kind == NB_EIGEN ? "goal" : "focus");
    const nb_terms support = nb_support(cx, step->formula);
    const nb_rules rules = rules_for(step, focus);
    for (size_t i = 0; i < rules.count; i++)
        NB_TRY(nb_surely_clash(cx, rules.at[i].head, atom) ||
               resolve_with(step, &rules.at[i], i, support));
    if (focus || nb_is_call(context, store->nil, 0))
        return true;
    const nb_binders entry = {&(nb_binder){nb_intern(cx, "F"), store->o}, 1, 0};
    const nb_attempt attempt = nb_attempt_begin(step, SIZE_MAX, entry, support);
    const nb_formula *results[] = {smaller(step, attempt.values.at[0], atom),
                                   nb_membership(cx, attempt.values.at[0], context)};
    return nb_attempt_end(step, &attempt, NB_BORROWED(nb_terms, results, 2));
}

bool nb_focus_rule(nb_step *step)
{
    nb_ctx *cx = step->cx;
    const nb_formula *goal = step->formula;
    const nb_formula *membership = nb_step_hypothesis(step, step->given->number, NB_ATOM);
    NB_TRY(membership);
    if (step->which != NB_GOAL || goal->kind != NB_JUDGMENT || goal->sign != NB_PLAIN ||
        nb_focus_of(goal))
        return nb_refuse(cx, "Only a goal that is a judgment without mark or focus can be focused");
    const nb_term *atom = membership->args[0];
    if (nb_is_coinductive_mark(nb_mark_of(membership)) ||
        !nb_same_leaf(nb_head(atom), cx->store->context_member) ||
        !nb_context_includes(cx, goal->args[0], atom->args[1]))
        return nb_refuse(cx, "The hypothesis does not name a member of the context");
    return nb_premise_with(step, NB_GOAL, smaller(step, atom->args[0], goal->args[1]));
}

bool nb_inst_rule(nb_step *step)
{
    nb_ctx *cx = step->cx;
    const nb_term *nominal = step->given->other;
    NB_TRY(nb_step_hypothesis(step, step->which, NB_JUDGMENT));
    if (!nb_has_leaf(nb_support(cx, step->formula), nominal) ||
        (nominal->flags & NB_HAS_UNKNOWN_TYPE))
        return nb_refuse(cx, "Only a nominal of the judgment can be instantiated");
    NB_TRY(nb_check_term(&step->checker, step->given->term, nominal->type));
    const nb_formula *result = nb_replace(cx, step->formula, 1, &nominal, &step->given->term);
    /* An atom that turns into a compound formula needs a larger derivation. */
    const nb_type *target = nb_type_result(nominal->type);
    if (nb_is_inductive_mark(nb_mark_of(result)) &&
        (target == cx->store->o || nb_is_type_variable(target)))
        result = nb_with_mark(cx, result, (nb_mark){0});
    return nb_premise_with(step, step->which, result);
}

bool nb_seq_cut_rule(nb_step *step)
{
    nb_ctx *cx = step->cx;
    const nb_term *context = step->given->term;
    const nb_formula *major = nb_step_hypothesis(step, step->which, NB_JUDGMENT);
    const nb_formula *minor = nb_step_hypothesis(step, step->given->number, NB_JUDGMENT);
    NB_TRY(major && minor && nb_check_term(&step->checker, context, cx->store->olist));
    if (nb_focus_of(major) || nb_focus_of(minor) || nb_is_coinductive_mark(nb_mark_of(major)) ||
        nb_is_coinductive_mark(nb_mark_of(minor)) ||
        !nb_context_includes(cx, context, minor->args[0]) ||
        !nb_context_includes(cx, nb_context_cons(cx, minor->args[1], context), major->args[0]))
        return nb_refuse(cx, "The two judgments do not give that one by cut");
    return nb_premise_assuming(step, nb_judgment(cx, context, NULL, major->args[1], (nb_mark){0}));
}

bool nb_monotone_rule(nb_step *step)
{
    nb_ctx *cx = step->cx;
    const nb_term *context = step->given->term;
    const nb_formula *old = nb_step_hypothesis(step, step->which, NB_JUDGMENT);
    NB_TRY(old && nb_check_term(&step->checker, context, cx->store->olist));
    const nb_formula *inclusion =
        nb_connective(cx, NB_IMPLIES, nb_membership(cx, nb_bound(cx, 0), old->args[0]),
                      nb_membership(cx, nb_bound(cx, 0), context));
    const nb_binder entry = {nb_intern(cx, "X"), cx->store->o};
    nb_premise_with(step, NB_GOAL, nb_quantifier(cx, NB_FORALL, entry, false, inclusion));
    return nb_premise_assuming(
        step, nb_judgment(cx, context, nb_focus_of(old), old->args[1], nb_mark_of(old)));
}
