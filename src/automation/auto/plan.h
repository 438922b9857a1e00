/* A plan is the top of a proof: the choice of induction, and the cases that it gives. All plans for
 * a goal are kept, with the cases that are closed so far, while the limits widen. */
#pragma once
#include "automation/auto/branch.h"

typedef enum nba_plan_kind {
    NBA_PLAN_SUBGOAL, /* For nba_prove. */
    NBA_PLAN_ALL,     /* `step` gives the branches of the parts. */
    NBA_PLAN_ANY,     /* The parts are alternatives for the branch. */
} nba_plan_kind;

typedef struct nba_plan {
    nba_plan_kind kind;
    const nba_path *start; /* Where its script starts; steps may lead from there to `branch`. */
    nba_branch branch;
    const nba_step *step;
    NB_VECTOR(struct nba_plan *) parts;
    size_t lag;        /* By how many levels it stays behind its alternatives. */
    size_t next_level; /* Of a subgoal: the first at which it has not been tried. */
    const nba_script *script;
    size_t worth; /* Of that script, as a sign that the plan above is the right one. */
} nba_plan;

typedef NB_VECTOR(nba_plan *) nba_plans;

/* First no induction, and then every induction or coinduction that the goal allows. */
nba_plan *nba_plan_for(nba_search *s, const nba_branch *b);
/* Induction on those premises, one for each conjunct, and their analysis. NULL if it does not apply. */
nba_plan *nba_plan_induction(nba_search *s, const nba_branch *b, const nba_action *induction);
/* The actions of induction that the goal allows. */
size_t nba_list_inductions(nba_search *s, const nb_formula *goal, nba_action **actions);

/* Works on the plan up to `levels` levels, or until the budget is used up. */
const nba_script *nba_follow_plan(nba_search *s, nba_plan *plan, size_t levels);
/* The alternative that came nearest to a proof. */
const nba_plan *nba_best_alternative(const nba_plan *plan);
/* Adds the subgoals of the best alternatives, in order; with `open_only`, those not closed. */
void nba_list_subgoals(nb_ctx *cx, const nba_plan *plan, bool open_only, nba_plans *subgoals);
