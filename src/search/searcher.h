/* The inside of a search. Each function tries its alternatives for one task and goes on to the tasks
 * after it. It returns true once a whole proof is found; after false, the caller backtracks. */
#pragma once
#include "search/memo.h"
#include "search/search.h"

typedef struct nb_searcher {
    nb_ctx *cx;
    const nb_problem *problem;
    const nb_theory *theory;
    const nb_plan *plan;
    nb_terms fact_support; /* Of all the problem's facts, in order. */
    size_t locals_named;
    size_t goals_tried;
    bool expects_clashes; /* Some attempt has taken an equation with logic variables to be false. */
    bool cut_short;
    size_t furthest;
    nb_diagnosis *diagnosis; /* Set only while a failed search is being repeated, */
    nb_style style;          /* with the way to show a goal. */
} nb_searcher;

/* What holds where a goal stands: the antecedents and quantifiers that search has passed. */
typedef struct nb_search_scope {
    uint64_t number;   /* No other surroundings have it, in any search. */
    nb_facts locals;   /* Innermost first. */
    size_t added;      /* Hypotheses added to the sequent so far. */
    uint32_t level;    /* Of the newest eigenvariable. */
    bool has_unknowns; /* A local hypothesis may hold logic variables. */
    nb_locals names;   /* Of the variables and nominals that a witness has named. */
} nb_search_scope;

typedef enum nb_task_kind {
    NB_TASK_GOAL,
    NB_TASK_PREMISE, /* Of a rule: it sees no local hypotheses, and goes straight to the rules for judgments. */
    NB_TASK_RETRY,   /* `terms` are equations that were set aside. */
    NB_TASK_FORGET,  /* `terms` are eigenvariables that an antecedent gave values. */
    NB_TASK_CONFIRM, /* The clashes that the plan expects after its first `depth` moves. */
    NB_TASK_SOLVED,  /* Sets `*solved`: the goal before it has a proof. */
    NB_TASK_REPORT,
} nb_task_kind;

typedef struct nb_task {
    nb_task_kind kind;
    size_t depth;
    const nb_formula *goal;
    const nb_search_scope *surroundings;
    const nb_ast_witness *witness; /* NULL for a free search. */
    nb_terms terms;
    bool *solved;
    const struct nb_task *next; /* NULL after the last. */
} nb_task;

typedef struct nb_choice_point {
    nb_checkpoint checkpoint;
    const nb_plan *plan;
} nb_choice_point;

static inline nb_choice_point nb_choice_here(const nb_searcher *s)
{
    return (nb_choice_point){nb_checkpoint_here(s->cx), s->plan};
}

static inline void nb_return_to(nb_searcher *s, nb_choice_point point)
{
    nb_backtrack(s->cx, point.checkpoint);
    s->plan = point.plan;
}

static inline size_t nb_moves_made(const nb_searcher *s)
{
    return s->plan ? s->plan->length : 0;
}

/* Whether to try clauses. At the depth limit that is done only to learn if the limit matters. */
static inline bool nb_may_unfold(const nb_searcher *s, const nb_task *task)
{
    return task->depth > 0 || !s->cut_short;
}

/* Called once a clause has matched; false at the depth limit. */
static inline bool nb_may_descend(nb_searcher *s, const nb_task *task)
{
    s->cut_short |= task->depth == 0;
    return task->depth > 0;
}

/* Adds a move on the goal to the plan, for the caller to fill in. */
static inline nb_move *nb_propose(nb_searcher *s, nb_move_kind kind)
{
    nb_move *move = nb_alloc(s->cx, sizeof *move);
    *move = (nb_move){.kind = kind,
                      .place = {NB_GOAL, false},
                      .length = nb_moves_made(s) + 1,
                      .previous = s->plan};
    s->plan = move;
    return move;
}

bool nb_solve(nb_searcher *s, const nb_task *task);
/* For a task whose goal is reduced: the hypotheses, and then the rule for its connective. */
bool nb_solve_by_form(nb_searcher *s, const nb_task *task);
/* Solves `goal` in the place of the task's, following part `part` of its witness. */
bool nb_solve_instead(nb_searcher *s, const nb_task *task, const nb_formula *goal, size_t part);
const nb_ast_witness *nb_witness_part(const nb_task *task, size_t part);
/* Whether the task's witness, if it has one, is of that kind. */
bool nb_witness_allows(const nb_task *task, nb_witness_kind kind);

/* With `weakening`, only judgments count, and their contexts need only be included in the goal's. */
bool nb_solve_by_facts(nb_searcher *s, const nb_task *task, bool weakening);
/* The facts that the task sees: its local ones, then the problem's. NULL after the last. */
const nb_fact *nb_fact_at(const nb_searcher *s, const nb_task *task, size_t index);
bool nb_solve_judgment(nb_searcher *s, const nb_task *task);
bool nb_solve_implication(nb_searcher *s, const nb_task *task);
bool nb_confirm_clashes(nb_searcher *s, size_t since);

/* Opens the outermost block with new eigenvariables of the given level, or with fresh nominals. */
const nb_formula *nb_open_fresh(nb_searcher *s, const nb_formula *formula, nb_place place,
                                uint32_t level);
