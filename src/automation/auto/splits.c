/* The steps that leave several subgoals: those that are never taken back, and those that may be. */
#include "automation/auto/task.h"
#include "derived/unify.h"

enum { MOST_CANDIDATES = 12 };

/* The variable at the head of a focus: an entry of a context that is still unknown. */
static bool is_about_unknown_entry(nb_ctx *cx, const nba_branch *b, const nb_formula *formula)
{
    for (size_t i = 0; i < b->facts.count; i++) {
        const nb_formula *other = b->facts.at[i].formula;
        const nb_term *focus = other->kind == NB_JUDGMENT ? nb_focus_of(other) : NULL;
        if (!focus || nb_head(focus)->kind != NB_EIGEN)
            continue;
        nb_terms variables = {0};
        nb_collect(cx, formula, NB_EIGEN, &variables);
        if (nb_has_leaf(variables, nb_head(focus)))
            return true;
    }
    return false;
}

static bool is_due(const nba_task *t, const nba_branch *b, const nba_fact *fact)
{
    nb_ctx *cx = t->s->cx;
    const nb_formula *formula = fact->formula;
    if (formula->kind == NB_OR)
        return (fact->distance <= NBA_ROUND && t->free_splits > 0) ||
               is_about_unknown_entry(cx, b, formula);
    return formula->kind == NB_ATOM && nb_is_call(formula->args[0], cx->store->member, 2) &&
           nb_is_call(formula->args[0]->args[1], cx->store->cons, 2) &&
           is_about_unknown_entry(cx, b, formula);
}

/* A judgment that fits one rule is as good as inverted if it cannot come from the context. */
static bool invert_in_context(const nba_task *t, nba_branch *b, size_t position, nba_fork *fork,
                              const nba_script **context_case)
{
    nba_fact *fact = &b->facts.at[position];
    NB_TRY(!t->since && fact->found.has_context_case && fact->found.cases == 1 &&
           !fact->found.context_case_stays);
    fact->found.context_case_stays = true;
    const nb_checkpoint start = nb_checkpoint_here(t->s->cx);
    NB_TRY(nba_analyse(t->s, b, position, 1, fork));
    const nba_branch *last = &fork->branches[fork->step->count - 1];
    if (fork->step->count > 2) {
        nb_backtrack(t->s->cx, start);
        return false;
    }
    *context_case = nba_probe((nba_task){t->s, t->limits, .since = last->length}, last,
                              fact->distance / NBA_ROUND + 2);
    if (!*context_case)
        nb_backtrack(t->s->cx, start);
    return *context_case != NULL;
}

/* Whether the goal has one clause, under which backward search would not get. */
static bool must_unfold(const nba_task *t, const nb_formula *goal)
{
    NB_TRY(t->unfolds > 0 && goal->kind == NB_ATOM && !nb_is_inductive_mark(nb_mark_of(goal)));
    NB_TRY(t->limits->unfolds_at_once || goal->sign == NB_UNGUARDED);
    const nb_definition *block = nb_definition_of(t->s->theory, goal->args[0]);
    NB_TRY(block && goal->sign != NB_GUARDED && nba_count_clauses(t->s, goal, true) == 1);
    for (size_t i = 0; i < block->clauses.count; i++)
        if (nb_may_unify(t->s->cx, NB_LOGIC, block->clauses.at[i].head, goal->args[0]))
            return nba_has_rule(t->s->cx, block->clauses.at[i].body);
    return false;
}

bool nba_split_for_good(const nba_task *t, nba_branch *b, size_t round, const nba_script **script)
{
    nba_fork fork;
    const nba_script *last = NULL;
    bool found = false;
    nba_task rest = *t;
    for (size_t i = 0; !found && i < b->facts.count; i++) {
        found = nba_may_analyse(t, b, i) && is_due(t, b, &b->facts.at[i]) &&
                nba_analyse(t->s, b, i, 0, &fork);
        rest.free_splits -= found && rest.free_splits > 0 &&
                            !is_about_unknown_entry(t->s->cx, b, b->facts.at[i].formula);
    }
    for (size_t i = 0; !found && i < b->facts.count; i++)
        found = b->facts.at[i].distance < (round + 2) * NBA_ROUND && nba_may_analyse(t, b, i) &&
                invert_in_context(t, b, i, &fork, &last);
    if (!found && nba_goal(b)->kind == NB_AND && !t->since)
        found =
            nba_fork_by(t->s, b, (nba_action){.kind = NB_TACTIC_SPLIT}, (nb_symbols){0}, 0, &fork);
    if (!found && must_unfold(t, nba_goal(b))) {
        found =
            nba_fork_by(t->s, b, (nba_action){.kind = NB_TACTIC_UNFOLD}, (nb_symbols){0}, 0, &fork);
        rest.unfolds--;
    }
    *script = found ? nba_prove_all(rest, fork, last) : NULL;
    return found;
}

typedef struct candidate {
    size_t position, price, rank;
} candidate;

/* One with a case that closes at a glance is likely to bear on the goal. */
static candidate weigh_disjunction(const nba_task *t, const nba_branch *b, size_t position)
{
    const nb_checkpoint start = nb_checkpoint_here(t->s->cx);
    bool bears = false;
    nba_fork fork;
    const bool applies = nba_analyse(t->s, b, position, 0, &fork);
    for (size_t i = 0; applies && !bears && i < fork.step->count; i++)
        bears =
            nba_close(t->s, &fork.branches[i], t->limits, 3 * NBA_STEPS_OF_A_GLANCE) == NBA_CLOSED;
    nb_backtrack(t->s->cx, start);
    return (candidate){position, 1, b->facts.at[position].distance / (bears ? 4 : 1)};
}

static candidate weigh_split(const nba_task *t, const nba_branch *b, size_t position)
{
    const nba_fact *fact = &b->facts.at[position];
    const nb_formula *formula = fact->formula;
    if (!nba_atom_of(formula))
        return weigh_disjunction(t, b, position);
    size_t survivors = SIZE_MAX;
    const nb_checkpoint start = nb_checkpoint_here(t->s->cx);
    nba_fork fork;
    bool recurs = false;
    if (nba_analyse(t->s, b, position, 1, &fork)) {
        survivors = nba_count_survivors(t->s, fork);
        recurs = nba_recurs(fork, formula);
    }
    nb_backtrack(t->s->cx, start);
    if (survivors == SIZE_MAX)
        return (candidate){position, SIZE_MAX, SIZE_MAX};
    const bool narrowed = survivors < nba_count_clauses(t->s, formula, false) ||
                          nba_has_constructor(t->s->cx, nba_atom_of(formula)) || !recurs;
    if (formula->sign == NB_AT_MOST || survivors == 0)
        return (candidate){position, 0, 0};
    if (narrowed)
        return (candidate){position, 1, fact->distance + (survivors < 4 ? survivors : 4)};
    return (candidate){position, 2, fact->distance + 6 + (formula->sign == NB_SMALLER)};
}

/* The best first. */
static size_t list_splits(const nba_task *t, nba_branch *b, candidate *best)
{
    size_t count = 0;
    size_t weighed = 0;
    for (size_t distance = 0; distance < (t->limits->rounds + 2) * NBA_ROUND; distance++) {
        for (size_t i = 0; i < b->facts.count && weighed < MOST_CANDIDATES; i++) {
            const nba_fact *fact = &b->facts.at[i];
            if (fact->distance != distance || fact->found.split_failed ||
                !nba_may_analyse(t, b, i) || fact->found.cases == UINT16_MAX ||
                (t->splits == 0 && fact->formula->sign != NB_AT_MOST))
                continue;
            weighed++;
            const candidate c = weigh_split(t, b, i);
            if (c.price > t->splits)
                continue;
            size_t place = count++;
            for (; place > 0 && best[place - 1].rank > c.rank; place--)
                best[place] = best[place - 1];
            best[place] = c;
        }
    }
    return count;
}

const nba_script *nba_prove_by_splitting(const nba_task *t, nba_branch *b)
{
    candidate candidates[MOST_CANDIDATES];
    const size_t count = list_splits(t, b, candidates);
    const nb_checkpoint start = nb_checkpoint_here(t->s->cx);
    for (size_t i = 0; i < count && i < t->limits->width; i++, nb_backtrack(t->s->cx, start)) {
        nba_task rest = *t;
        rest.splits -= candidates[i].price;
        nba_fork fork;
        if (!nba_analyse(t->s, b, candidates[i].position, 1, &fork))
            continue;
        const bool is_last = i + 1 == count || i + 1 == t->limits->width;
        const size_t limit = is_last ? t->s->limit : nba_narrow_to_share(t);
        const nba_script *script = nba_prove_all(rest, fork, NULL);
        /* Splits commute, so this one need not be tried again below the others. */
        b->facts.at[candidates[i].position].found.split_failed = !nba_is_exhausted(t);
        t->s->limit = limit;
        if (script)
            return script;
    }
    return NULL;
}
