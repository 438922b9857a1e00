/* The names that the user chose for new variables and hypotheses: `!X H : case K`. */
#include "kernel/substitute.h"
#include "kernel/support.h"
#include "tactics/names.h"
#include "tactics/run.h"
#include "tactics/table.h"

#include <stdlib.h>

nb_ast_naming nb_naming_for(const nb_ast_tactic *tactic, size_t index)
{
    const size_t count = tactic->namings.count;
    if (count > 0)
        return tactic->namings.at[index < count ? index : count - 1];
    return (nb_ast_naming){
        .hypotheses = NB_BORROWED(nb_names, (nb_name *)&tactic->hint, tactic->hint.symbol != NULL)};
}

nb_terms nb_nominals_of(nb_ctx *cx, const nb_subgoal *goal)
{
    nb_terms nominals = {0};
    for (size_t i = 0; i < nb_size(goal); i++)
        nb_collect(cx, nb_formula_at(goal, i), NB_NOMINAL, &nominals);
    nb_collect(cx, nb_goal_of(goal), NB_NOMINAL, &nominals);
    return nominals;
}

static void replace_in_table(nb_ctx *cx, nb_table *table, const nb_term *from, const nb_term *to)
{
    nb_table_detach(cx, table);
    for (size_t i = 0; i < table->count; i++)
        table->at[i].term = nb_replace(cx, table->at[i].term, 1, &from, &to);
}

bool nb_rename_variable(nb_run *run, nb_subgoal *goal, size_t position, const nb_symbol *name)
{
    nb_ctx *cx = run->cx;
    const nb_table_entry old = goal->table.at[position];
    const nb_term *variable = nb_variable(cx, NB_EIGEN, name, nb_type_of(cx, old.term, NULL), 0);
    NB_TRY(nb_add_variable(&run->prover, &goal->sequent, variable, old.retired ? NULL : old.term));
    const nb_locals substitution = NB_BORROWED(nb_locals, (&(nb_local){old.name, variable}), 1);
    for (size_t i = 0; i <= nb_size(goal); i++) {
        const size_t which = i < nb_size(goal) ? i : NB_GOAL;
        const nb_formula *formula = nb_formula_at(goal, which);
        NB_TRY(nb_replace_formula(run, goal, which,
                                  nb_avoid_values(cx, formula, formula, substitution)));
    }
    if (old.retired)
        nb_table_detach(cx, &goal->table);
    else
        replace_in_table(cx, &goal->table, old.term, variable);
    const size_t namesake = nb_table_find(&goal->table, name);
    goal->table.at[position] = (nb_table_entry){name, variable, .chosen = true};
    if (namesake < goal->table.count && goal->table.at[namesake].retired)
        nb_table_remove(&goal->table, namesake);
    return true;
}

static bool has_index(nb_terms nominals, size_t index)
{
    for (size_t i = 0; i < nominals.count; i++)
        if (nominals.at[i]->index == index)
            return true;
    return false;
}

bool nb_choose_nominal(nb_run *run, const nb_subgoal *goal, nb_names hints, size_t index,
                       nb_terms taken, const nb_term **nominal)
{
    nb_ctx *cx = run->cx;
    const nb_name hint = index < hints.count ? hints.at[index] : (nb_name){0};
    if (!hint.symbol) {
        if (has_index(taken, (*nominal)->index)) {
            NB_COPY_ON_PUSH(taken);
            nb_collect(cx, nb_goal_of(goal), NB_NOMINAL, &taken);
            *nominal = nb_fresh_nominal(cx, &taken, (*nominal)->type);
        }
        return true;
    }
    size_t number;
    if (!nb_read_numbered(hint.symbol, 'n', &number) || hint.symbol->text[1] == '0')
        return nb_fail_at(cx, NB_ERROR_GENERAL, hint.span,
                          "%s cannot name a nominal constant: use n1, n2, ...", hint.symbol->text);
    if (has_index(taken, number) || has_index(nb_nominals_of(cx, goal), number))
        return nb_fail_at(cx, NB_ERROR_GENERAL, hint.span,
                          "The nominal constant %s is already in the subgoal", hint.symbol->text);
    run->chose_nominal |= number != (*nominal)->index;
    *nominal = nb_nominal(cx, (uint32_t)number, (*nominal)->type);
    return true;
}

/* The last hint serves all later eigenvariables, unless it was meant for a nominal. */
static nb_name hint_for_variable(nb_names hints, size_t index)
{
    if (index < hints.count)
        return hints.at[index];
    const nb_name last = hints.at[hints.count - 1];
    return last.symbol && nb_is_nominal_name(last.symbol) ? (nb_name){0} : last;
}

static size_t position_in_table(const nb_table *table, const nb_term *variable)
{
    size_t position = 0;
    while (position < table->count &&
           (table->at[position].retired || table->at[position].term != variable))
        position++;
    assert(position < table->count);
    return position;
}

bool nb_name_variables(nb_run *run, const nb_subgoal *before, nb_terms variables, nb_names hints,
                       nb_subgoal *goal)
{
    if (hints.count == 0)
        return true;
    nb_ctx *cx = run->cx;
    nb_table_detach(cx, &goal->table);
    nb_name_set taken = {.names = nb_hypothesis_names(cx, goal)};
    for (size_t i = 0; i < before->table.count; i++)
        NB_PUSH(cx, taken.names, before->table.at[i].name);
    for (size_t i = 0; i < variables.count; i++) {
        const nb_term *variable = variables.at[i];
        const nb_name hint = hint_for_variable(hints, i);
        if (variable->kind == NB_NOMINAL)
            continue;
        if (hint.symbol && nb_is_nominal_name(hint.symbol))
            return nb_fail_at(
                cx, NB_ERROR_GENERAL, hint.span,
                "%s is reserved for nominal constants, and cannot name the variable %s",
                hint.symbol->text, variable->name->text);
        /* One without a hint gives way to an earlier hint that took its name. */
        const nb_symbol *name =
            nb_take_name(cx, &taken, hint.symbol ? hint.symbol : variable->name);
        const size_t position = position_in_table(&goal->table, variable);
        if (name != variable->name) {
            NB_PUSH(cx, run->renamings, (nb_renaming){run->results.count, variable->name, name});
            NB_TRY(nb_rename_variable(run, goal, position, name));
        }
        goal->table.at[nb_table_find(&goal->table, name)].chosen = hint.symbol != NULL;
    }
    return true;
}

static bool rename_nominal(nb_run *run, nb_subgoal *goal, const nb_term *from, const nb_term *to)
{
    for (size_t i = 0; i <= nb_size(goal); i++) {
        const size_t which = i < nb_size(goal) ? i : NB_GOAL;
        NB_TRY(nb_replace_formula(run, goal, which,
                                  nb_replace(run->cx, nb_formula_at(goal, which), 1, &from, &to)));
    }
    replace_in_table(run->cx, &goal->table, from, to);
    return true;
}

static int compare_nominals(const void *left, const void *right)
{
    const uint32_t first = (*(const nb_term *const *)left)->index;
    const uint32_t second = (*(const nb_term *const *)right)->index;
    return (first > second) - (first < second);
}

/* The hints from the `first` on are for the nominals new to the subgoal, lowest first. These first move
 * out of the way, so that they can take each other's names. */
static bool name_nominals(nb_run *run, const nb_subgoal *before, nb_names hints, size_t first,
                          nb_subgoal *goal)
{
    nb_ctx *cx = run->cx;
    const nb_terms old = nb_nominals_of(cx, before);
    const nb_terms now = nb_nominals_of(cx, goal);
    if (now.count > 1)
        qsort(now.at, now.count, sizeof(void *), compare_nominals);
    nb_terms moved = {0};
    for (size_t i = 0; i < now.count && first + moved.count < hints.count; i++) {
        if (has_index(old, now.at[i]->index))
            continue;
        const bool hinted = hints.at[first + moved.count].symbol;
        const nb_term *aside =
            hinted ? nb_nominal(cx, UINT32_MAX - 1 - (uint32_t)i, now.at[i]->type) : now.at[i];
        NB_TRY(rename_nominal(run, goal, now.at[i], aside));
        NB_PUSH(cx, moved, aside);
    }
    for (size_t i = 0; i < moved.count; i++) {
        const nb_term *chosen = moved.at[i];
        NB_TRY(nb_choose_nominal(run, goal, hints, first + i, (nb_terms){0}, &chosen) &&
               rename_nominal(run, goal, moved.at[i], chosen));
    }
    return true;
}

bool nb_name_result(nb_run *run, const nb_subgoal *before, size_t index, nb_subgoal *goal)
{
    const nb_ast_naming naming = nb_naming_for(run->tactic, index);
    if (naming.variables.count > 0) {
        nb_terms variables = {0};
        for (size_t i = 0; i < goal->table.count; i++) {
            const nb_table_entry *entry = &goal->table.at[i];
            if (!entry->retired &&
                nb_table_find(&before->table, entry->name) == before->table.count)
                NB_PUSH(run->cx, variables, entry->term);
        }
        NB_TRY(nb_name_variables(run, before, variables, naming.variables, goal) &&
               name_nominals(run, before, naming.variables, variables.count, goal));
    }
    return nb_name_hypotheses(run, goal, naming.hypotheses);
}
