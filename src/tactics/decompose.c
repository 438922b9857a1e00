/* Taking a formula apart as far as that needs no choice. */
#include "kernel/support.h"
#include "search/block.h"
#include "tactics/names.h"
#include "tactics/run.h"
#include "tactics/table.h"

nb_terms nb_values_for_block(nb_run *run, const nb_formula *formula, nb_terms support)
{
    nb_ctx *cx = run->cx;
    nb_binders binders = {0};
    nb_read_block(cx, formula, &binders);
    NB_COPY_ON_PUSH(support);
    nb_collect(cx, formula, NB_NOMINAL, &support);
    if (formula->kind == NB_NABLA)
        return nb_fresh_nominals(cx, support, binders);
    const nb_terms values =
        NB_BORROWED(nb_terms, NB_ARRAY(cx, const nb_term *, binders.count), binders.count);
    for (size_t i = 0; i < binders.count; i++)
        values.at[i] = nb_raised_variable(cx, run->theory, NB_EIGEN, binders.at[i], 0, support);
    return values;
}

bool nb_open_block(nb_run *run, nb_subgoal *goal, size_t which, nb_terms values)
{
    nb_ctx *cx = run->cx;
    const nb_formula *formula = nb_formula_at(goal, which);
    nb_binders binders = {0};
    nb_read_block(cx, formula, &binders);
    assert(binders.count == values.count);
    if (formula->kind == NB_NABLA) {
        NB_TRY(nb_open_with_nominals(&run->prover, &goal->sequent, which, values));
    } else {
        nb_name_set taken = nb_table_names(cx, &goal->table);
        NB_COPY_ON_PUSH(goal->table);
        for (size_t i = 0; i < binders.count; i++) {
            nb_name_afresh(cx, values.at[i], &taken);
            const nb_term *variable = nb_head(values.at[i]);
            NB_PUSH(cx, goal->table, (nb_table_entry){.name = variable->name, .term = variable});
        }
        NB_TRY(nb_open_with_variables(&run->prover, &goal->sequent, which, values));
    }
    return nb_replace_formula(run, goal, which,
                              nb_avoid_values(cx, nb_formula_at(goal, which), formula,
                                              nb_substitution(cx, binders, values.at)));
}

void nb_enter_case(nb_run *run, nb_subgoal *goal, const nb_case *outcome, nb_name_set *taken)
{
    for (size_t i = 0; i < outcome->made.count; i++)
        nb_name_afresh(run->cx, outcome->made.at[i], taken);
    nb_table_follow(run->cx, &goal->table, outcome);
    goal->sequent = outcome->sequent;
}

bool nb_solve_equation(nb_run *run, nb_subgoal *goal, size_t *position)
{
    nb_ctx *cx = run->cx;
    nb_cases cases;
    NB_TRY(nb_equal_left(&run->prover, goal->sequent, *position, &cases));
    assert(cases.count <= 1);
    if (cases.count == 0) {
        goal->sequent = NULL;
        return true;
    }
    nb_name_set taken =
        cases.at->made.count > 0 ? nb_table_names(cx, &goal->table) : (nb_name_set){0};
    nb_enter_case(run, goal, cases.at, &taken);
    nb_table_enter(cx, &goal->table, cases.at->right, false);
    nb_table_enter(cx, &goal->table, cases.at->left, false);
    *position += cases.at->equations;
    return true;
}

bool nb_decompose_last(nb_run *run, nb_subgoal *goal)
{
    nb_prover *prover = &run->prover;
    for (size_t position = nb_size(goal) - 1; goal->sequent && position < nb_size(goal);) {
        NB_TRY(nb_normalise(run, goal, position));
        const nb_formula *formula = nb_formula_at(goal, position);
        switch (formula->kind) {
        case NB_TRUE:
            NB_TRY(nb_true_left(prover, &goal->sequent, position));
            break;
        case NB_FALSE:
            NB_TRY(nb_false_left(prover, goal->sequent, position));
            goal->sequent = NULL;
            break;
        case NB_AND:
            NB_TRY(nb_and_left_all(prover, &goal->sequent, position));
            break;
        case NB_EXISTS:
        case NB_NABLA:
            NB_TRY(nb_open_block(run, goal, position,
                                 nb_values_for_block(run, formula, (nb_terms){0})));
            break;
        case NB_EQUAL:
            NB_TRY(nb_solve_equation(run, goal, &position));
            break;
        default:
            position++;
        }
    }
    return true;
}
