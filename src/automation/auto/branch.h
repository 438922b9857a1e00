/* A branch of a proof in the making, and the scripts that close branches.
 *
 * The search takes many steps that lead nowhere. So each hypothesis knows the steps that it needs:
 * those that made it, and those that instantiated its variables. A script keeps only the steps that
 * its end needs. If one case of a step does not need that step, the other cases need no proof.
 */
#pragma once
#include "automation/auto/action.h"
#include "automation/auto/lemma.h"

/* One call of `auto`. */
typedef struct nba_search {
    nb_ctx *cx;
    const nb_theory *theory;
    nb_settings settings; /* For trials: silent, and cheap to fail. */
    nb_search_steps search_steps;
    nba_lemmas library; /* The best first, */
    size_t made_up;     /* after this many that are no theorems. */
    size_t steps, limit;
    size_t memory_limit; /* For the work arena. */
} nba_search;

/* Takes `steps` from the budget; false once it is used up. */
static inline bool nba_spend(nba_search *s, size_t steps)
{
    nb_guard(s->cx);
    s->steps += steps;
    return s->steps <= s->limit;
}

/* Leaves at most `steps` for what follows. Returns the limit that the caller must put back. */
static inline size_t nba_narrow(nba_search *s, size_t steps)
{
    const size_t limit = s->limit;
    s->limit = s->steps + steps < limit ? s->steps + steps : limit;
    return limit;
}

/* How many of the library's lemmas are in use, if so many theorems are. */
static inline size_t nba_library_size(const nba_search *s, size_t theorems)
{
    return theorems < s->library.count - s->made_up ? s->made_up + theorems : s->library.count;
}

/* Steps of one branch, by their positions. */
enum { NBA_MAX_STEPS = 512 };

typedef struct nba_step_set {
    uint64_t words[NBA_MAX_STEPS / 64];
} nba_step_set;

typedef struct nba_step {
    nba_action action;
    nb_symbols
        uses; /* Hypotheses. With the goal, if it is used, they hold the action's variables. */
    bool uses_goal;
    size_t position;
    nba_step_set needs; /* Itself too. */
    const nb_subgoal *before;
    const nb_subgoal *after; /* A list, */
    size_t count;            /* of this length. */
} nba_step;

typedef struct nba_script {
    const nba_step *step;
    const struct nba_script **next; /* For each subgoal that the step leaves. */
    nba_step_set needs;             /* Of the steps before it. */
} nba_script;

/* The way to a branch, latest step first. */
typedef struct nba_path {
    nba_step *step;
    const nba_script *side; /* Closes the first of the two subgoals of an `assert`. */
    const struct nba_path *previous;
} nba_path;

/* What is known of a hypothesis until an instantiation changes it. */
typedef struct nba_findings {
    bool counted;
    uint16_t cases; /* That its analysis gives, but for that of the context. */
    bool has_context_case, context_case_stays;
    bool split_failed;
    uint8_t applied; /* A bit for each nba_yield whose lemmas have been tried on it. */
} nba_findings;

/* What a lemma adds to the distance of a hypothesis. An analysis adds 1. */
enum { NBA_ROUND = 4 };

typedef struct nba_fact {
    const nb_symbol *name;
    const nb_formula *formula;
    nb_fingerprint fingerprint;
    const nba_step_set *needs;
    const nba_lemma *lemma; /* If it starts with forall or ->. */
    uint16_t distance;      /* From the goal as it was stated: it grows with each inference. */
    uint16_t born;          /* The length of the branch when it came, or last changed. */
    bool analysed;
    bool duplicate; /* An earlier hypothesis says as much. */
    nba_findings found;
} nba_fact;

typedef struct nba_branch {
    nb_proof_state state; /* With the branch's subgoal alone. */
    NB_VECTOR(nba_fact) facts;
    nb_terms nominals;
    size_t size; /* Of its hypotheses, in nodes. */
    const nba_step_set *goal_needs;
    const nba_path *path;
    size_t length;
    const nba_script *end; /* Set once a step has closed it. */
} nba_branch;

/* The outcome of a step. */
typedef struct nba_fork {
    nba_step *step;
    nba_branch *branches;
} nba_fork;

static inline const nb_formula *nba_goal(const nba_branch *b)
{
    return nb_goal_of(b->state.subgoals);
}

nba_branch nba_first_branch(nba_search *s, const nb_proof_state *state);
/* A copy whose findings can be changed by themselves. */
nba_branch nba_copy_branch(nba_search *s, const nba_branch *b);

/* Runs an action. `uses` are the hypotheses that it needs besides those it names, and the new ones
 * get that `distance`. On failure the memory is as it was. */
NB_MUST_USE bool nba_fork_by(nba_search *s, const nba_branch *b, nba_action action, nb_symbols uses,
                             size_t distance, nba_fork *fork);
/* Likewise, for an action that must leave at most one subgoal; `*b` moves on to it, or is closed. */
NB_MUST_USE bool nba_advance(nba_search *s, nba_branch *b, nba_action action, nb_symbols uses,
                             size_t distance);
/* The branch after an `assert`, given the script for its first subgoal. */
nba_branch nba_after_side(nba_search *s, nba_fork fork, const nba_script *side);

bool nba_needs_step(const nba_script *script, const nba_step *step);
/* The step, and then `scripts`, all of which need it. */
const nba_script *nba_join(nba_search *s, const nba_step *step, const nba_script *const *scripts);
/* The steps of `path` since `start` that `script` needs, and then `script`. NULL for NULL. */
const nba_script *nba_with_steps(nba_search *s, const nba_path *start, const nba_path *path,
                                 const nba_script *script);

/* An action of that kind on one hypothesis or theorem. */
nba_action nba_action_on(nb_ctx *cx, nb_tactic_kind kind, const nb_symbol *name);
