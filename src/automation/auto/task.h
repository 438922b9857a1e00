/* The inside of the strategy for one subgoal. */
#pragma once
#include "automation/auto/cases.h"
#include "automation/auto/close.h"

enum { NBA_STEPS_OF_A_GLANCE = 60 };

typedef struct nba_task {
    nba_search *s;
    const nba_limits *limits;
    size_t splits;      /* What further case splits may cost. */
    size_t free_splits; /* As in nba_limits. */
    size_t unfolds;     /* How often the goal may still be unfolded, or a part of it deferred. */
    /* If not 0, this only probes whether a context case is absurd, from the hypotheses born since. */
    size_t since;
    bool is_premise; /* Of a lemma that is being applied forward. */
} nba_task;

static inline bool nba_is_exhausted(const nba_task *t)
{
    return t->s->steps > t->s->limit;
}

/* prove.c */

/* The script for a step whose subgoals are still to be proved, but for the last if it has `last`. */
const nba_script *nba_prove_all(nba_task t, nba_fork fork, const nba_script *last);
/* A short attempt, for a subgoal that is only a means to an end. */
const nba_script *nba_probe(nba_task t, const nba_branch *b, size_t rounds);
/* An nba_side_prover for a lemma's premise, whose data is the task. It works from the premise's own
 * hypotheses. */
const nba_script *nba_prove_premise(void *data, nba_branch *side);
/* Keeps some of the budget for the alternatives after this one; as nba_narrow. */
size_t nba_narrow_to_share(const nba_task *t);

/* simplify.c */

/* Whether `case` on that hypothesis is still to come. It then has its findings. */
bool nba_may_analyse(const nba_task *t, nba_branch *b, size_t position);
/* `intros`; false if the goal is not of that form. */
bool nba_introduce(const nba_task *t, nba_branch *b);
/* Inverts, and applies the hypotheses and the theorems that give equations, as far as `round` goes. */
void nba_simplify(const nba_task *t, nba_branch *b, size_t round);
/* Applies the other theorems, each kind with its lag. */
void nba_widen(const nba_task *t, nba_branch *b, size_t round);

/* splits.c */

/* If some split is sure to be needed, takes it and gives true. `*script` is then the outcome. */
bool nba_split_for_good(const nba_task *t, nba_branch *b, size_t round, const nba_script **script);
/* Tries the best of the other splits in turn. */
const nba_script *nba_prove_by_splitting(const nba_task *t, nba_branch *b);
