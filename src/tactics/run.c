/* Running a simple tactic, and numbering the subgoals that it leaves. */
#include "tactics/run.h"

#include "kernel/support.h"
#include "tactics/names.h"
#include "tactics/table.h"

size_t nb_hypothesis_count(const nb_subgoal *subgoal)
{
    return nb_size(subgoal);
}

nb_named_hypothesis nb_hypothesis_at(const nb_subgoal *subgoal, size_t index)
{
    const nb_label *label = nb_label_at(subgoal, index);
    assert(label && label->name && !label->hidden);
    return (nb_named_hypothesis){label->name, label->abbreviation, nb_formula_at(subgoal, index)};
}

const nb_formula *nb_goal_of(const nb_subgoal *subgoal)
{
    return nb_formula_at(subgoal, NB_GOAL);
}

nb_style nb_message_style(const nb_run *run)
{
    nb_style style = run->settings->style;
    style.types = style.parses_back = false;
    style.names_unknowns = true;
    return style;
}

const char *nb_shown(const nb_run *run, const nb_formula *formula)
{
    return run->settings->terse ? "" : nb_show_formula(run->cx, nb_message_style(run), formula);
}

const char *nb_shown_term(const nb_run *run, const nb_term *term)
{
    return run->settings->terse ? "" : nb_show_term(run->cx, nb_message_style(run), term, NULL);
}

nb_environment nb_environment_of(const nb_run *run, const nb_formula *formula)
{
    return (nb_environment){run->theory, nb_proof_parameters(run->prover.proof),
                            nb_table_locals(run->cx, &run->goal.table),
                            formula ? nb_support(run->cx, formula) : (nb_terms){0}};
}

nb_subgoal nb_with_sequent(const nb_subgoal *model, const nb_sequent *sequent)
{
    nb_subgoal goal = *model;
    goal.sequent = sequent;
    return goal;
}

bool nb_replace_formula(nb_run *run, nb_subgoal *goal, size_t which, const nb_formula *formula)
{
    return formula == nb_formula_at(goal, which) ||
           nb_restate(&run->prover, &goal->sequent, which, formula);
}

bool nb_normalise(nb_run *run, nb_subgoal *goal, size_t which)
{
    const nb_formula *formula = nb_formula_at(goal, which);
    return !(formula->flags & (NB_HAS_JUDGMENT | NB_HAS_QUANTIFIER | NB_HAS_NOMINAL)) ||
           nb_replace_formula(run, goal, which, nb_normal_form(run->cx, formula));
}

bool nb_normalise_all(nb_run *run, nb_subgoal *goal)
{
    /* Most formulas are as they were last time, and hypotheses keep their order. */
    const nb_hypothesis *old = goal->normal ? nb_sequent_hypotheses(goal->normal) : NULL;
    const size_t old_size = goal->normal ? nb_sequent_size(goal->normal) : 0;
    const nb_hypothesis *now = nb_sequent_hypotheses(goal->sequent);
    for (size_t i = 0, j = 0, size = nb_size(goal); i < size; i++, j++) {
        while (j < old_size && old[j].label != now[i].label)
            j++;
        NB_TRY((j < old_size && old[j].formula == now[i].formula) || nb_normalise(run, goal, i));
    }
    NB_TRY((goal->normal && nb_sequent_goal(goal->normal) == nb_goal_of(goal)) ||
           nb_normalise(run, goal, NB_GOAL));
    goal->normal = goal->sequent;
    goal->is_raw = false;
    return true;
}

static bool hand_in(nb_run *run, nb_subgoal goal)
{
    assert(goal.sequent);
    NB_TRY(run->has_named || nb_name_result(run, run->start, run->results.count, &goal));
    goal.is_raw = run->normalises;
    NB_PUSH(run->cx, run->results, goal);
    return true;
}

static bool hand_in_children(nb_run *run, nb_subgoals children)
{
    for (size_t i = 0; i < children.count; i++) {
        nb_text label = {.cx = run->cx};
        nb_text_add(&label, run->goal.label);
        nb_text_add(&label, *run->goal.label ? "." : "");
        nb_text_number(&label, run->goal.next_child++);
        children.at[i].label = nb_text_finish(&label);
        children.at[i].next_child = 1;
        children.at[i].case_name = NULL;
        NB_TRY(hand_in(run, children.at[i]));
    }
    return true;
}

bool nb_carry_on(nb_run *run)
{
    return hand_in(run, run->goal);
}

bool nb_branch(nb_run *run, nb_subgoals branches)
{
    run->normalises = true;
    return branches.count == 1 ? hand_in(run, branches.at[0]) : hand_in_children(run, branches);
}

bool nb_carry_on_after(nb_run *run, nb_subgoals sides)
{
    run->normalises = true;
    return hand_in_children(run, sides) && nb_carry_on(run);
}

bool nb_tactic_skip(nb_run *run)
{
    run->skipped = true;
    return nb_skip(&run->prover, run->goal.sequent) && nb_branch(run, (nb_subgoals){0});
}

bool nb_tactic_outside(nb_run *run)
{
    nb_settings settings = *run->settings;
    settings.names = NB_NAMES_ANY;
    const nb_ast_tactic *tactic = run->tactic;
    nb_outside_tactic *outside =
        tactic->kind == NB_TACTIC_REFUTE ? settings.refute : settings.automate;
    if (!outside)
        return nb_fail(run->cx, "This tactic is not available here");
    run->goal.next = NULL;
    nb_proof_state alone = {run->name, run->prover.proof,
                            nb_copy(run->cx, &run->goal, sizeof run->goal),
                            .skipped = run->skipped};
    if (!outside(run->cx, &settings, tactic, &alone)) {
        /* A place in a tactic that it made up means nothing to the user. */
        if (run->cx->error.span.source != tactic->span.source)
            run->cx->error.span = tactic->span;
        return false;
    }
    for (const nb_subgoal *goal = alone.subgoals; goal; goal = goal->next)
        NB_PUSH(run->cx, run->results, *goal);
    run->prover.proof = alone.proof;
    run->skipped = alone.skipped;
    run->idle = alone.subgoals && alone.subgoals->sequent == run->goal.sequent;
    return true;
}

bool nb_run_simple(nb_run *run)
{
    static bool (*const functions[])(nb_run * run) = {
#define TACTIC(kind, word, parse, function, ...) [kind] = (function),
#include "syntax/tactics.def"
    };
    nb_ctx *cx = run->cx;
    const nb_ast_tactic *tactic = run->tactic;
    assert(tactic->kind < NB_COUNT_OF(functions) && !run->goal.is_raw);
    const size_t mark = nb_trail_here(cx);
    const bool succeeded =
        nb_check_mentions(run) && functions[tactic->kind](run) &&
        (!nb_out_of_steps(run->settings->steps) || nb_fail(cx, "Search ran out of steps"));
    nb_trail_undo(cx, mark);
    if (succeeded && run->settings->record && !nb_tactic_has(tactic, NB_RUNS_OTHERS))
        nb_record_steps(run);
    if (!succeeded && cx->error.kind == NB_ERROR_REFUSED && !nb_tactic_has(tactic, NB_RUNS_OTHERS))
        nb_fail_at(
            cx, NB_ERROR_REFUSED, tactic->span,
            "The kernel refused a step that this tactic proposed, which is a bug in Nabella: %s",
            cx->error.message);
    return succeeded || nb_locate(cx, tactic->span);
}

bool nb_start_proof(nb_ctx *cx, const nb_theory *theory, const nb_symbol *name,
                    nb_symbols parameters, const nb_formula *statement, nb_proof_state *state)
{
    nb_subgoal *goal = NB_NEW(cx, nb_subgoal);
    *goal = (nb_subgoal){.label = "", .next_child = 1};
    const nb_proof *proof;
    NB_TRY(nb_proof_begin(cx, theory, name, parameters, statement, &proof, &goal->sequent));
    *state = (nb_proof_state){name, proof, .subgoals = goal};
    return true;
}

bool nb_finish_proof(nb_ctx *cx, const nb_proof_state *state, const nb_theory **theory)
{
    return nb_proof_finish(cx, state->proof, theory);
}
