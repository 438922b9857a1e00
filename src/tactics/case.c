/* Case analysis. */
#include "kernel/compare.h"
#include "kernel/judgment.h"
#include "tactics/case_order.h"
#include "tactics/names.h"
#include "tactics/run.h"
#include "tactics/table.h"

static bool add_decomposed(nb_run *run, nb_subgoal goal, nb_subgoals *cases)
{
    NB_TRY(nb_decompose_last(run, &goal));
    nb_table_settle(run->cx, &goal.table);
    if (goal.sequent)
        NB_PUSH(run->cx, *cases, goal);
    return true;
}

static bool analyse_disjunction(nb_run *run, nb_subgoal goal, nb_subgoals *cases)
{
    nb_guard(run->cx);
    const size_t last = nb_size(&goal) - 1;
    while (nb_formula_at(&goal, last)->kind == NB_OR) {
        nb_subgoal first = goal;
        NB_TRY(nb_or_left(&run->prover, &first.sequent, last, &goal.sequent));
        NB_TRY(analyse_disjunction(run, first, cases));
    }
    return add_decomposed(run, goal, cases);
}

static bool analyse_flexible(nb_run *run, nb_subgoal goal, nb_subgoals *cases)
{
    nb_ctx *cx = run->cx;
    nb_cases found;
    NB_TRY(nb_flexible_left(&run->prover, goal.sequent, nb_size(&goal) - 1, &found));
    for (size_t i = 0; i < found.count; i++) {
        nb_subgoal branch = goal;
        nb_name_set taken = nb_table_names(cx, &goal.table);
        for (size_t j = 0; j < found.at[i].values.count; j++)
            nb_name_afresh(cx, found.at[i].values.at[j], &taken);
        nb_enter_case(run, &branch, &found.at[i], &taken);
        nb_table_enter(cx, &branch.table, found.at[i].right, false);
        nb_table_enter(cx, &branch.table, found.at[i].left, false);
        NB_PUSH(cx, *cases, branch);
    }
    return true;
}

static bool analyse_equation(nb_run *run, nb_subgoal goal, nb_subgoals *cases)
{
    const size_t last = nb_size(&goal) - 1;
    const nb_formula *equation = nb_formula_at(&goal, last);
    NB_TRY(nb_decompose_last(run, &goal));
    if (!goal.sequent)
        return true;
    if (nb_size(&goal) == last + 1 && nb_is_flexible_rigid(equation) &&
        nb_identical(run->cx, equation, nb_formula_at(&goal, last)))
        return analyse_flexible(run, goal, cases);
    NB_PUSH(run->cx, *cases, goal);
    return true;
}

static bool analyse_atom(nb_run *run, nb_subgoal goal, nb_subgoals *cases)
{
    nb_ctx *cx = run->cx;
    const nb_formula *atom = nb_formula_at(&goal, nb_size(&goal) - 1);
    const nb_definition *block = nb_definition_of(run->theory, atom->args[0]);
    if (!block)
        return nb_fail(cx, "Cannot analyse %s: its predicate has no definition",
                       nb_shown(run, atom));
    if (atom->sign == NB_GUARDED)
        return nb_fail(cx,
                       "Cannot analyse %s: a hypothesis marked + can only close a goal marked +",
                       nb_shown(run, atom));
    nb_cases found;
    NB_TRY(nb_definition_left(&run->prover, goal.sequent, nb_size(&goal) - 1, &found));
    nb_order_cases(cx, atom, found);
    for (size_t i = 0; i < found.count; i++) {
        const nb_case *outcome = &found.at[i];
        const nb_clause *clause = &block->clauses.at[outcome->clause];
        nb_subgoal branch = goal;
        branch.origin = (nb_origin){NB_ORIGIN_CLAUSE, nb_head(clause->head)->name,
                                    outcome->clause,  NULL,
                                    clause->head,     .clause = clause};
        nb_name_set taken = nb_table_names(cx, &goal.table);
        for (size_t j = 0; j < outcome->values.count; j++)
            nb_name_afresh(cx, outcome->values.at[j], &taken);
        nb_enter_case(run, &branch, outcome, &taken);
        const size_t last = nb_size(&branch) - 1;
        const nb_formula *body =
            nb_avoid_values(cx, nb_formula_at(&branch, last), clause->body,
                            nb_substitution(cx, clause->variables, outcome->values.at));
        NB_TRY(nb_replace_formula(run, &branch, last, body));
        nb_table_enter(cx, &branch.table, outcome->right, true);
        nb_table_enter(cx, &branch.table, outcome->left, true);
        nb_table_enter(cx, &branch.table, body, true);
        NB_TRY(add_decomposed(run, branch, cases));
    }
    return true;
}

/* Abella's order: the variables of the premises, the goal and the rule's head, from right to left. */
static void enter_rule_variables(nb_ctx *cx, nb_subgoal *branch, const nb_case *outcome)
{
    const size_t end = nb_size(branch);
    const nb_formula *first =
        outcome->results > 0 ? nb_formula_at(branch, end - outcome->results) : NULL;
    for (size_t i = end; i-- > end - outcome->results;)
        if (nb_formula_at(branch, i)->kind == NB_JUDGMENT)
            nb_table_enter(cx, &branch->table, nb_formula_at(branch, i)->args[1], false);
    if (outcome->left) {
        nb_table_enter(cx, &branch->table, outcome->right, false);
        nb_table_enter(cx, &branch->table, outcome->left, false);
    } else if (first) {
        nb_table_enter(cx, &branch->table, nb_focus_of(first), false);
    }
}

static nb_origin origin_of_rule(const nb_run *run, const nb_formula *judgment,
                                const nb_case *outcome)
{
    const nb_symbol *predicate = nb_head(judgment->args[1])->name;
    if (nb_focus_of(judgment) || outcome->clause == SIZE_MAX)
        return (nb_origin){NB_ORIGIN_CONTEXT, .predicate = predicate};
    const nb_rule *rule = &nb_find_constant(run->theory, predicate)->rules.at[outcome->clause];
    return (nb_origin){NB_ORIGIN_RULE, predicate,  outcome->clause,
                       rule->label,    rule->head, .rule = rule};
}

static bool analyse_judgment(nb_run *run, nb_subgoal goal, nb_subgoals *cases)
{
    nb_ctx *cx = run->cx;
    const size_t last = nb_size(&goal) - 1;
    NB_TRY(nb_normalise(run, &goal, last));
    if (nb_formula_at(&goal, last)->kind == NB_AND)
        return add_decomposed(run, goal, cases);
    nb_cases found;
    NB_TRY(nb_seq_left(&run->prover, goal.sequent, last, &found));
    for (size_t i = 0; i < found.count; i++) {
        nb_subgoal branch = goal;
        branch.origin = origin_of_rule(run, nb_formula_at(&goal, last), &found.at[i]);
        nb_name_set taken = nb_table_names(cx, &goal.table);
        for (size_t j = found.at[i].values.count; j-- > 0;)
            nb_name_afresh(cx, found.at[i].values.at[j], &taken);
        nb_enter_case(run, &branch, &found.at[i], &taken);
        enter_rule_variables(cx, &branch, &found.at[i]);
        NB_PUSH(cx, *cases, branch);
    }
    return true;
}

bool nb_analyse_last(nb_run *run, nb_subgoal goal, nb_subgoals *cases)
{
    const nb_formula *formula = nb_formula_at(&goal, nb_size(&goal) - 1);
    switch (formula->kind) {
    case NB_FORALL:
    case NB_IMPLIES:
        return nb_fail(run->cx, "Cannot analyse %s: use apply or backchain on such a formula",
                       nb_shown(run, formula));
    case NB_EQUAL:
        return analyse_equation(run, goal, cases);
    case NB_ATOM:
        return analyse_atom(run, goal, cases);
    case NB_JUDGMENT:
        return analyse_judgment(run, goal, cases);
    default:
        return analyse_disjunction(run, goal, cases);
    }
}

bool nb_tactic_case(nb_run *run)
{
    nb_ast_reference reference = run->tactic->references.at[0];
    reference.starred = !run->tactic->keep;
    nb_statement statement;
    NB_TRY(nb_look_up(run, &reference, &statement) && nb_require_known_types(run, &statement));
    NB_TRY(nb_bring_in(run, &run->goal, &statement));
    run->goal.origin = (nb_origin){0};
    nb_subgoals cases = {0};
    return nb_analyse_last(run, run->goal, &cases) && nb_branch(run, cases);
}

static const nb_scope *inside(nb_ctx *cx, const nb_scope *scope, nb_binders binders)
{
    for (size_t i = 0; i < binders.count; i++)
        scope = nb_copy(cx, &(nb_scope){binders.at[i], scope}, sizeof *scope);
    return scope;
}

const char *nb_show_origin(nb_ctx *cx, nb_style style, const nb_subgoal *subgoal)
{
    const nb_origin *origin = &subgoal->origin;
    if (origin->label)
        return origin->label->text;
    if (origin->rule)
        return nb_show_term(cx, style, origin->head, inside(cx, NULL, origin->rule->variables));
    if (origin->clause)
        return nb_show_term(
            cx, style, origin->head,
            inside(cx, inside(cx, NULL, origin->clause->variables), origin->clause->nablas));
    return origin->kind == NB_ORIGIN_CONTEXT ? "context" : NULL;
}
