/* The tactics that tidy a subgoal: clear, rename, abbrev and permute. */
#include "kernel/substitute.h"
#include "kernel/support.h"
#include "tactics/names.h"
#include "tactics/run.h"
#include "tactics/table.h"

static const char *text_of(nb_name name)
{
    return name.symbol ? name.symbol->text : "_";
}

static bool fail_unknown(const nb_run *run, nb_name name)
{
    nb_symbols known = nb_hypothesis_names(run->cx, &run->goal);
    for (size_t i = run->goal.table.count; i-- > 0;)
        NB_PUSH(run->cx, known, run->goal.table.at[i].name);
    nb_fail_at(run->cx, NB_ERROR_GENERAL, name.span, "There is no hypothesis or variable named %s",
               text_of(name));
    return nb_explain_unknown(run, name.symbol, known);
}

/* The new goal is a lemma; `*rest` has it as its last hypothesis, and the old goal. */
static bool strengthen_goal(nb_run *run, const nb_formula *stronger, const nb_sequent **rest)
{
    *rest = run->goal.sequent;
    return nb_cut(&run->prover, rest, stronger, &run->goal.sequent);
}

static bool extrude_hypothesis(nb_run *run, size_t position)
{
    nb_prover *prover = &run->prover;
    const size_t last = nb_size(&run->goal);
    const nb_formula *stronger = nb_connective(
        run->cx, NB_IMPLIES, nb_formula_at(&run->goal, position), nb_goal_of(&run->goal));
    const nb_sequent *rest;
    const nb_sequent *antecedent;
    return strengthen_goal(run, stronger, &rest) &&
           nb_implies_left(prover, &rest, last, &antecedent) &&
           nb_identity(prover, antecedent, position, (nb_permutation){0}) &&
           nb_identity(prover, rest, last, (nb_permutation){0});
}

static bool extrude_variable(nb_run *run, const nb_term *variable)
{
    nb_ctx *cx = run->cx;
    const size_t last = nb_size(&run->goal);
    const nb_formula *body =
        nb_replace(cx, nb_goal_of(&run->goal), 1, &variable, &cx->store->bound[0]);
    if (body->kind == NB_FORALL)
        body = nb_quantifier(cx, NB_FORALL, nb_binder_of(body), true, body->args[0]);
    const nb_sequent *rest;
    return strengthen_goal(run, nb_quantifier(cx, NB_FORALL, nb_binder_of(variable), false, body),
                           &rest) &&
           nb_open_with_terms(&run->prover, &rest, last, NB_BORROWED(nb_terms, &variable, 1)) &&
           nb_identity(&run->prover, rest, last, (nb_permutation){0});
}

static bool clear_variable(nb_run *run, nb_name name)
{
    nb_subgoal *goal = &run->goal;
    const size_t position = nb_table_find(&goal->table, name.symbol);
    if (position == goal->table.count)
        return fail_unknown(run, name);
    const nb_table_entry entry = goal->table.at[position];
    for (size_t i = 0; !entry.retired && i < nb_size(goal); i++) {
        nb_terms variables = {0};
        nb_collect(run->cx, nb_formula_at(goal, i), NB_EIGEN, &variables);
        if (!nb_label_at(goal, i)->hidden && nb_has_leaf(variables, entry.term))
            return nb_fail_at(run->cx, NB_ERROR_GENERAL, name.span,
                              "Cannot clear %s, which occurs in %s", text_of(name),
                              nb_label_at(goal, i)->name->text);
    }
    nb_table_remove(&goal->table, position);
    return entry.retired || !run->tactic->extrude || extrude_variable(run, entry.term);
}

static bool clear_repeats(nb_run *run)
{
    NB_TRY(nb_drop_repeated_atoms(run, &run->goal));
    run->idle = nb_size(&run->goal) == nb_size(run->start);
    return nb_carry_on(run);
}

bool nb_tactic_clear(nb_run *run)
{
    if (run->tactic->names.count == 0)
        return clear_repeats(run);
    nb_subgoal *goal = &run->goal;
    const nb_names names = run->tactic->names;
    nb_table_detach(run->cx, &goal->table);
    for (size_t i = 0; i < names.count;) {
        /* Hypotheses in a row go in one step. */
        nb_name_set present = {.names = nb_hypothesis_names(run->cx, goal)};
        nb_name_set row = {0};
        for (; i < names.count && nb_name_set_has(run->cx, &present, names.at[i].symbol) &&
               !nb_name_set_has(run->cx, &row, names.at[i].symbol);
             i++) {
            NB_PUSH(run->cx, row.names, names.at[i].symbol);
            NB_TRY(!run->tactic->extrude ||
                   extrude_hypothesis(run, nb_find_hypothesis(goal, names.at[i].symbol)));
        }
        NB_TRY(row.names.count > 0 ? nb_hide_named(run, goal, row.names)
                                   : clear_variable(run, names.at[i++]));
    }
    return nb_carry_on(run);
}

bool nb_tactic_abbrev(nb_run *run)
{
    nb_ctx *cx = run->cx;
    nb_subgoal *goal = &run->goal;
    const char *text = run->tactic->kind == NB_TACTIC_ABBREV ? run->tactic->text : NULL;
    nb_name_set present = {.names = nb_hypothesis_names(cx, goal)};
    nb_name_set wanted = {0};
    for (size_t i = 0; i < run->tactic->names.count; i++) {
        const nb_name name = run->tactic->names.at[i];
        if (nb_should_warn(run) && !nb_name_set_has(cx, &present, name.symbol))
            nb_warn(cx, name.span, "There is no hypothesis named %s, so nothing is done to it",
                    text_of(name));
        NB_PUSH(cx, wanted.names, name.symbol);
    }
    nb_pick *picks = nb_all_picks(cx, goal);
    run->idle = true;
    for (size_t i = 0; i < nb_size(goal); i++) {
        const nb_label *label = picks[i].label;
        const char *old = label->abbreviation;
        if (old == text || (old && text && strcmp(old, text) == 0) ||
            !nb_name_set_has(cx, &wanted, label->name))
            continue;
        run->idle = false;
        picks[i].label =
            nb_copy(cx, &(nb_label){label->name, text, .chosen = label->chosen}, sizeof *label);
    }
    return (run->idle || nb_arrange(&run->prover, &goal->sequent, nb_size(goal), picks)) &&
           nb_carry_on(run);
}

bool nb_tactic_rename(nb_run *run)
{
    const nb_subgoal *goal = &run->goal;
    const nb_name from = run->tactic->names.at[0];
    const nb_name to = run->tactic->names.at[1];
    const size_t namesake = nb_table_find(&goal->table, to.symbol);
    if (nb_find_theorem(run->theory, to.symbol) ||
        nb_find_hypothesis(goal, to.symbol) < nb_size(goal) ||
        (namesake < goal->table.count && !goal->table.at[namesake].retired))
        return nb_fail_at(run->cx, NB_ERROR_GENERAL, to.span,
                          "%s already names a theorem, a hypothesis or a variable", text_of(to));
    size_t position = nb_find_hypothesis(goal, from.symbol);
    if (position < nb_size(goal)) {
        nb_label *label = NB_NEW(run->cx, nb_label);
        *label = (nb_label){to.symbol, nb_label_at(goal, position)->abbreviation, .chosen = true};
        return nb_set_label(run, &run->goal, position, label) && nb_carry_on(run);
    }
    position = nb_table_find(&goal->table, from.symbol);
    if (position == goal->table.count)
        return fail_unknown(run, from);
    return nb_rename_variable(run, &run->goal, position, to.symbol) && nb_carry_on(run);
}

static bool read_cycle(const nb_run *run, size_t *cycle)
{
    const nb_names names = run->tactic->names;
    for (size_t i = 0; i < names.count; i++) {
        if (!nb_read_numbered(names.at[i].symbol, 'n', &cycle[i]))
            return nb_fail_at(run->cx, NB_ERROR_GENERAL, names.at[i].span,
                              "Only nominal constants can be permuted, and %s is none",
                              text_of(names.at[i]));
        for (size_t j = 0; j < i; j++)
            if (cycle[j] == cycle[i])
                return nb_fail_at(run->cx, NB_ERROR_GENERAL, names.at[i].span,
                                  "%s stands twice in the cycle", text_of(names.at[i]));
    }
    return true;
}

bool nb_tactic_permute(nb_run *run)
{
    nb_ctx *cx = run->cx;
    const size_t length = run->tactic->names.count;
    size_t *cycle = NB_ARRAY(cx, size_t, length);
    NB_TRY(read_cycle(run, cycle));
    size_t which = NB_GOAL;
    if (run->tactic->references.count > 0) {
        const nb_name name = run->tactic->references.at[0].name;
        which = nb_find_hypothesis(&run->goal, name.symbol);
        if (which == nb_size(&run->goal))
            return nb_fail_at(cx, NB_ERROR_GENERAL, name.span, "There is no hypothesis named %s",
                              text_of(name)) ||
                   nb_explain_unknown(run, name.symbol, nb_hypothesis_names(cx, &run->goal));
    }
    const nb_formula *formula = nb_formula_at(&run->goal, which);
    const nb_terms from = nb_support(cx, formula);
    const nb_term **to = nb_copy(cx, from.at, from.count * sizeof(void *));
    for (size_t i = 0; i < from.count; i++)
        for (size_t j = 0; j < length; j++)
            if (from.at[i]->index == cycle[j])
                to[i] = nb_nominal(cx, (uint32_t)cycle[(j + 1) % length], from.at[i]->type);
    return nb_replace_formula(run, &run->goal, which,
                              nb_replace(cx, formula, from.count, from.at, to)) &&
           nb_carry_on(run);
}
