/* The inside of backward search. Each function tries its alternatives for one goal and goes on to the
 * `rest`. It returns true once a solution is accepted; after false, the caller backtracks. */
#pragma once
#include "automation/auto/backward.h"
#include "kernel/judgment.h"
#include "kernel/substitute.h"

/* The goals that are still to be solved. */
typedef struct nba_agenda {
    nba_derivation *node;
    const struct nba_agenda *next;
} nba_agenda;

/* A conjunct of the conclusion of a lemma that the derivation uses. */
typedef struct nba_conjunct {
    const nb_formula *formula;
    const struct nba_conjunct *next;
} nba_conjunct;

typedef struct nba_choice_point {
    nb_checkpoint checkpoint;
    size_t lemmas, deferrals, blind_steps;
    const nba_conjunct *conjuncts;
} nba_choice_point;

static inline nba_choice_point nba_choice_here(const nba_backward *d)
{
    return (nba_choice_point){nb_checkpoint_here(d->s->cx), d->lemmas, d->deferrals, d->blind_steps,
                              d->conjuncts};
}

static inline void nba_return_to(nba_backward *d, const nba_choice_point *point)
{
    nb_backtrack(d->s->cx, point->checkpoint);
    d->lemmas = point->lemmas;
    d->deferrals = point->deferrals;
    d->blind_steps = point->blind_steps;
    d->conjuncts = point->conjuncts;
}

static inline bool nba_may_go_on(nba_backward *d, size_t steps)
{
    /* Every variable is raised over the nominals, so each of them makes all work dearer. */
    return nba_spend(d->s, steps + steps * d->branch->nominals.count / 3) &&
           d->s->steps <= d->limit;
}

static inline bool nba_is_open(nb_ctx *cx, const nb_term *term)
{
    return term && nb_head(nb_expose(cx, term))->kind == NB_LOGIC;
}

/* Gives `node` a reason, and room for `count` parts. */
static inline void nba_explain(nb_ctx *cx, nba_derivation *node, nba_reason reason, size_t count)
{
    node->reason = reason;
    node->fact = NULL;
    node->count = 0;
    node->parts = NB_ARRAY(cx, nba_derivation, count);
}

static inline nba_derivation *nba_add_part(nba_derivation *node, const nb_formula *goal,
                                           size_t depth)
{
    node->parts[node->count] = (nba_derivation){goal, node, .depth = depth};
    return &node->parts[node->count++];
}

static inline void nba_add_equations(nba_derivation *node, nb_terms equations)
{
    for (size_t i = 0; i < equations.count; i++)
        nba_add_part(node, equations.at[i], 0)->postponed = true;
}

static inline bool nba_may_use_fact(nb_ctx *cx, const nba_fact *fact, const nb_formula *goal,
                                    nb_fingerprint fingerprint)
{
    return nb_fingerprints_fit(fact->fingerprint, fingerprint) && !fact->duplicate &&
           nba_may_give(cx, fact->formula, goal);
}

/* backward.c */

bool nba_solve_parts(nba_backward *d, nba_derivation *node, const nba_agenda *rest);
size_t nba_count_open_arguments(nb_ctx *cx, const nb_term *atom);
bool nba_solve_all(nba_backward *d, const nba_agenda *goals);

/* backward_facts.c */

/* A context that ends in a logic variable takes in what it lacks. */
bool nba_match_context(nb_ctx *cx, const nb_term *given, const nb_term *wanted);
bool nba_solve_by_facts(nba_backward *d, nba_derivation *node, const nb_formula *goal,
                        const nba_agenda *rest);
bool nba_solve_by_cuts(nba_backward *d, nba_derivation *node, const nb_formula *goal,
                       const nba_agenda *rest);

/* backward_clauses.c */

bool nba_solve_by_definition(nba_backward *d, nba_derivation *node, const nb_formula *goal,
                             const nba_agenda *rest);
bool nba_solve_by_specification(nba_backward *d, nba_derivation *node, const nb_formula *goal,
                                const nba_agenda *rest);

/* backward_lemmas.c */

bool nba_may_use_lemma(const nba_backward *d, const nba_lemma *lemma, const nb_formula *goal);
/* The hypotheses that are lemmas, and then the theorems. NULL stands for any other hypothesis. */
const nba_lemma *nba_lemma_at(const nba_backward *d, size_t index);
size_t nba_lemma_count(const nba_backward *d);
/* Those of `goal`, and then the others of the branch. */
nb_terms nba_nominals_around(const nba_backward *d, const nb_formula *goal);
/* Opens a block with fresh nominals, or with variables of that kind raised over `nominals`. */
const nb_formula *nba_open_block(nba_backward *d, const nb_formula *formula, nb_kind kind,
                                 nb_terms nominals, nb_terms *values);
bool nba_solve_by_lemmas(nba_backward *d, nba_derivation *node, const nb_formula *goal,
                         const nba_agenda *rest);

/* backward_order.c */

size_t nba_count_matching_clauses(const nba_backward *d, const nb_formula *goal,
                                  const nb_term *atom);
/* Takes the narrowest goal out of `*goals`. */
nba_derivation *nba_choose_goal(nba_backward *d, const nba_agenda **goals);
