/* The course of a search: what it does at every goal, whatever its form. */
#include "kernel/judgment.h"
#include "kernel/substitute.h"
#include "search/searcher.h"
#include "search/unfold.h"

#include <stdio.h>

/* Smaller searches, and shallower goals, cost less to repeat than to remember. */
enum { GOALS_BEFORE_REMEMBERING = 100, LEAST_REMEMBERED_DEPTH = 2 };

/* A failure holds within its surroundings, unless a logic variable of a hypothesis may change.
 * Witnesses count the hypotheses of failed branches too, so with those no branch is skipped. */
static bool key_of_task(const nb_searcher *s, const nb_task *task, nb_goal_key *key)
{
    return nb_kind_is_atomic(task->goal->kind) && task->depth >= LEAST_REMEMBERED_DEPTH &&
           s->goals_tried > GOALS_BEFORE_REMEMBERING && !s->problem->name_binders &&
           !task->surroundings->has_unknowns &&
           nb_key_of_goal(task->goal, task->surroundings->number << 8 | task->kind, key);
}

/* A goal that had no proof at all has none when it comes up again, at the same depth or less. */
static bool solve_unless_hopeless(nb_searcher *s, const nb_task *task)
{
    nb_goal_key key;
    if (!key_of_task(s, task, &key))
        return nb_solve_by_form(s, task);
    NB_TRY(!nb_has_failed(s->cx, key, task->depth));
    bool solved = false;
    const nb_task notice = {NB_TASK_SOLVED, .solved = &solved, .next = task->next};
    nb_task watched = *task;
    watched.next = &notice;
    if (nb_solve_by_form(s, &watched))
        return true;
    if (!solved)
        nb_remember_failure(s->cx, key, task->depth);
    return false;
}

/* The goal reached by the most moves has failed outright, or a later one would have more. */
static void note_progress(nb_searcher *s, const nb_formula *goal)
{
    s->goals_tried++;
    if (nb_moves_made(s) <= s->furthest)
        return;
    s->furthest = nb_moves_made(s);
    if (s->diagnosis && s->furthest >= s->diagnosis->furthest)
        (void)snprintf(s->diagnosis->subgoal, sizeof s->diagnosis->subgoal, "%s",
                       nb_show_formula(s->cx, s->style, nb_resolve(s->cx, goal)));
}

static bool solve_goal(nb_searcher *s, const nb_task *task)
{
    nb_ctx *cx = s->cx;
    nb_search_steps *steps = s->problem->steps;
    NB_TRY(!steps || ++steps->taken <= steps->limit);
    nb_task current = *task;
    const bool atomic_premise = task->kind == NB_TASK_PREMISE && task->goal->kind == NB_JUDGMENT &&
                                !nb_is_compound_goal(cx, nb_expose(cx, task->goal->args[1]));
    if (nb_kind_is_atomic(task->goal->kind))
        current.goal = nb_resolve(cx, task->goal);
    const nb_formula *reduced = atomic_premise ? current.goal : nb_reduce(cx, current.goal);
    if (reduced != current.goal)
        nb_propose(s, NB_MOVE_RESTATE)->term = current.goal = reduced;
    if (s->problem->name_binders && (current.goal->flags & NB_HAS_QUANTIFIER))
        current.goal = s->problem->name_binders(cx, current.goal);
    note_progress(s, current.goal);
    NB_TRY(!s->diagnosis || !s->diagnosis->subgoal[0]);

    /* A second proof of a goal without logic variables cannot help the tasks after it. */
    const bool determinate = !(current.goal->flags & (NB_HAS_LOGIC | NB_HAS_UNKNOWN_TYPE)) &&
                             !task->surroundings->has_unknowns && !s->problem->each;
    if (!determinate)
        return solve_unless_hopeless(s, &current);
    current.next = &(nb_task){NB_TASK_CONFIRM, .depth = nb_moves_made(s)};
    return solve_unless_hopeless(s, &current) && nb_solve(s, task->next);
}

bool nb_solve(nb_searcher *s, const nb_task *task)
{
    if (!task)
        return true;
    nb_guard(s->cx);
    switch (task->kind) {
    case NB_TASK_RETRY:
        return nb_retry(s->cx, task->terms) && nb_solve(s, task->next);
    case NB_TASK_FORGET:
        for (size_t i = 0; i < task->terms.count; i++)
            nb_assign(s->cx, task->terms.at[i], NULL);
        return nb_solve(s, task->next);
    case NB_TASK_CONFIRM:
        return nb_confirm_clashes(s, task->depth) && nb_solve(s, task->next);
    case NB_TASK_SOLVED:
        *task->solved = true;
        return nb_solve(s, task->next);
    case NB_TASK_REPORT:
        s->problem->each(s->problem->listener);
        return false;
    default:
        return solve_goal(s, task);
    }
}

static nb_searcher searcher_for(nb_ctx *cx, const nb_problem *problem)
{
    return (nb_searcher){cx, problem, .theory = problem->environment.theory};
}

static const nb_plan *search(nb_searcher *s, const nb_formula *goal)
{
    const nb_problem *problem = s->problem;
    assert(!problem->each || !problem->defers_clashes);
    const nb_choice_point start = nb_choice_here(s);
    for (size_t i = 0; i < problem->facts.count; i++)
        nb_collect(s->cx, problem->facts.at[i].formula, NB_NOMINAL, &s->fact_support);
    const nb_ast_witness *witness = problem->witness;
    const nb_task report = {.kind = NB_TASK_REPORT};
    const nb_task confirm = {NB_TASK_CONFIRM, .next = problem->each ? &report : NULL};
    const nb_task task = {NB_TASK_GOAL,
                          problem->depth,
                          goal,
                          &(nb_search_scope){.number = nb_new_surroundings_number(s->cx)},
                          witness && witness->kind != NB_WITNESS_ANY ? witness : NULL,
                          .next = problem->defers_clashes ? NULL : &confirm};
    if (!nb_solve(s, &task))
        nb_return_to(s, start);
    return s->plan;
}

const nb_plan *nb_search(nb_ctx *cx, const nb_problem *problem, const nb_formula *goal)
{
    nb_searcher s = searcher_for(cx, problem);
    s.cut_short = true; /* Nobody asks, so no clause need be tried at the depth limit. */
    return search(&s, goal);
}

const nb_plan *nb_search_or_explain(nb_ctx *cx, const nb_problem *problem, const nb_formula *goal,
                                    nb_style style, nb_diagnosis *diagnosis)
{
    nb_searcher first = searcher_for(cx, problem);
    const nb_plan *plan = search(&first, goal);
    diagnosis->cut_short = first.cut_short;
    diagnosis->furthest = first.furthest;
    diagnosis->subgoal[0] = '\0';
    if (plan || first.furthest == 0 || nb_out_of_steps(problem->steps))
        return plan;
    nb_searcher again = searcher_for(cx, problem);
    again.diagnosis = diagnosis;
    again.style = style;
    return search(&again, goal);
}
