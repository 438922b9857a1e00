/* Closing a goal by a hypothesis, under a renaming of its nominals. */
#include "kernel/compare.h"
#include "kernel/substitute.h"
#include "kernel/support.h"
#include "search/match.h"
#include "search/searcher.h"

bool nb_is_usable(const nb_formula *hypothesis)
{
    const nb_formula *spine = hypothesis;
    while (spine->kind == NB_FORALL || spine->kind == NB_NABLA || spine->kind == NB_IMPLIES) {
        NB_TRY(spine->kind != NB_IMPLIES || nb_mark_of(spine->args[0]).sign != NB_SMALLER);
        spine = spine->args[spine->argc - 1];
    }
    return spine == hypothesis || !nb_is_coinductive_mark(nb_mark_of(spine));
}

const nb_fact *nb_fact_at(const nb_searcher *s, const nb_task *task, size_t index)
{
    const size_t locals = task->kind == NB_TASK_GOAL ? task->surroundings->locals.count : 0;
    if (index < locals)
        return &task->surroundings->locals.at[index];
    return index - locals < s->problem->facts.count ? &s->problem->facts.at[index - locals] : NULL;
}

/* The renamings of `from` into `pool`, of which `forced` has the images that are already known. */
typedef struct renamings {
    nb_terms from, pool;
    const nb_term **forced;
    size_t unforced;
} renamings;

/* Where both sides are rigid, a nominal has only one possible image. False if there is none. */
static bool force_images(nb_ctx *cx, renamings *r, const nb_term *given, const nb_term *wanted)
{
    if (!(given->flags & NB_HAS_NOMINAL))
        return true;
    nb_guard(cx);
    given = nb_expose(cx, given);
    wanted = nb_expose(cx, wanted);
    const nb_term *head = nb_head(given);
    const nb_term *other = nb_head(wanted);
    if (head->kind == NB_LOGIC || given->kind != wanted->kind || head->kind != other->kind ||
        given->argc != wanted->argc ||
        (given->kind == NB_APP && given->count.bits != wanted->count.bits))
        return true;
    if (head->kind == NB_NOMINAL) {
        const nb_term **image = &r->forced[nb_leaf_position(r->from, head)];
        NB_TRY(!*image || nb_same_leaf(*image, other));
        r->unforced -= !*image;
        *image = other;
    }
    for (size_t i = given->kind == NB_JUDGMENT; i < given->argc; i++)
        NB_TRY(force_images(cx, r, given->args[i], wanted->args[i]));
    return true;
}

/* NULL unless the renaming is injective and preserves types. */
static const nb_formula *renamed(nb_ctx *cx, const nb_formula *formula, nb_permutation renaming)
{
    for (size_t i = 0; i < renaming.from.count; i++)
        if (nb_leaf_position(renaming.to, renaming.to.at[i]) != i ||
            !nb_type_unify(cx, renaming.from.at[i]->type, renaming.to.at[i]->type))
            return NULL;
    return nb_replace(cx, formula, renaming.from.count, renaming.from.at, renaming.to.at);
}

static bool match_goals(nb_ctx *cx, const nb_formula *given, const nb_formula *wanted)
{
    return nb_match_terms(cx, wanted->args[1], given->args[1], NULL) &&
           (given->argc == 2 || nb_match_terms(cx, wanted->args[2], given->args[2], NULL));
}

/* As in Abella, what a judgment has bound when only its context fails stays bound for the fact's
 * later renamings; any other failure is undone. */
static bool match_renamed(nb_searcher *s, const nb_task *task, const nb_fact *fact, bool weakening,
                          nb_permutation renaming)
{
    nb_ctx *cx = s->cx;
    const nb_checkpoint start = nb_checkpoint_here(cx);
    const nb_formula *given = renamed(cx, fact->formula, renaming);
    if (!given || !(weakening ? match_goals(cx, given, task->goal)
                              : nb_match_formulas(cx, given, task->goal, true))) {
        nb_backtrack(cx, start);
        return false;
    }
    if (weakening && !nb_match_inclusion(cx, given->args[0], task->goal->args[0], NULL)) {
        if (nb_trail_here(cx) == start.trail)
            nb_backtrack(cx, start);
        return false;
    }
    nb_move *move = nb_propose(s, NB_MOVE_IDENTITY);
    move->place = fact->place;
    move->name = fact->name;
    move->terms = renaming.from;
    move->others = renaming.to;
    return true;
}

static bool respects_forced(const renamings *r, const size_t *slots)
{
    for (size_t i = 0; i < r->from.count; i++)
        NB_TRY(!r->forced[i] || nb_same_leaf(r->forced[i], r->pool.at[slots[i]]));
    return true;
}

/* Empty if it moves nothing, as it mostly does not. */
static nb_permutation forced_renaming(const renamings *r)
{
    for (size_t i = 0; i < r->from.count; i++)
        if (!nb_same_leaf(r->from.at[i], r->forced[i]))
            return (nb_permutation){r->from, NB_BORROWED(nb_terms, r->forced, r->from.count)};
    return (nb_permutation){0};
}

static bool solve_by_fact(nb_searcher *s, const nb_task *task, const nb_fact *fact, bool weakening)
{
    nb_ctx *cx = s->cx;
    renamings r = {.from = nb_support(cx, fact->formula)};
    const size_t count = r.unforced = r.from.count;
    r.forced = nb_alloc_zeroed(cx, count * sizeof(void *));
    NB_TRY(count == 0 || force_images(cx, &r, fact->formula, task->goal));
    if (r.unforced == 0)
        return match_renamed(s, task, fact, weakening, forced_renaming(&r)) &&
               nb_solve(s, task->next);

    r.pool = nb_support(cx, task->goal);
    const nb_terms to = NB_BORROWED(nb_terms, NB_ARRAY(cx, const nb_term *, count), count);
    nb_arrangement arrangement = nb_arrangements(cx, count, r.pool.count);
    const nb_choice_point point = nb_choice_here(s);
    while (nb_next_arrangement(&arrangement)) {
        nb_guard(cx);
        if (!respects_forced(&r, arrangement.slots))
            continue;
        for (size_t i = 0; i < count; i++)
            to.at[i] = r.pool.at[arrangement.slots[i]];
        if (!match_renamed(s, task, fact, weakening, (nb_permutation){r.from, to}))
            continue;
        if (nb_solve(s, task->next))
            return true;
        NB_TRY(!weakening); /* There, only the first renaming that works is used. */
        nb_return_to(s, point);
    }
    return false;
}

bool nb_solve_by_facts(nb_searcher *s, const nb_task *task, bool weakening)
{
    NB_TRY(weakening || nb_witness_allows(task, NB_WITNESS_APPLY));
    const nb_symbol *name = task->witness && !weakening ? task->witness->names.at[0].symbol : NULL;
    const nb_formula *goal = task->goal;
    /* The facts were fingerprinted before an antecedent gave values to eigenvariables. */
    const nb_fingerprint fingerprint =
        s->cx->store->assigned ? (nb_fingerprint){0} : nb_formula_fingerprint(goal);
    const nb_choice_point point = nb_choice_here(s);
    const nb_facts lists[] = {
        task->kind == NB_TASK_GOAL ? task->surroundings->locals : (nb_facts){0}, s->problem->facts};
    for (size_t k = 0; k < NB_COUNT_OF(lists); k++) {
        for (size_t i = 0, count = lists[k].count; i < count; i++) {
            const nb_fact *fact = &lists[k].at[i];
            if (!nb_fingerprints_fit(fact->fingerprint, fingerprint) ||
                fact->formula->kind != goal->kind || (name && name != fact->name) ||
                !nb_may_match(s->cx, fact->formula, goal) ||
                !nb_mark_entails(nb_mark_of(fact->formula), nb_mark_of(goal)))
                continue;
            if (solve_by_fact(s, task, fact, weakening))
                return true;
            nb_return_to(s, point);
        }
    }
    return false;
}
