/* Steps that leave one subgoal lose nothing, since `case` keeps its hypothesis, so they are never
 * taken back. They go in rounds, nearest hypotheses first, and after each round backward search
 * tries to close the branch. Only then are case splits tried, one after another. */
#include "automation/auto/prove.h"

#include "automation/auto/forward.h"
#include "automation/auto/task.h"
#include "derived/unify.h"

enum { STEPS_OF_A_PROBE = 3000, LEAST_PROBED = 64, MOST_WITNESSES = 4, MOST_UNFOLDS = 3 };

static const nba_script *prove(nba_task t, const nba_branch *start);

const nba_script *nba_prove_all(nba_task t, nba_fork fork, const nba_script *last)
{
    const size_t count = fork.step->count;
    const nba_script **scripts = NB_ARRAY(t.s->cx, const nba_script *, count);
    for (size_t i = 0; i < count; i++) {
        scripts[i] = last && i + 1 == count ? last : prove(t, &fork.branches[i]);
        if (!scripts[i] || !nba_needs_step(scripts[i], fork.step))
            return scripts[i];
    }
    return nba_join(t.s, fork.step, scripts);
}

static const nba_script *prove_side(void *data, nba_branch *side)
{
    return prove(*(const nba_task *)data, side);
}

const nba_script *nba_probe(nba_task t, const nba_branch *b, size_t rounds)
{
    nba_limits limits = *t.limits;
    limits.rounds = rounds;
    limits.library = limits.library < LEAST_PROBED ? LEAST_PROBED : limits.library;
    limits.facts = b->facts.count + 12;
    t.limits = &limits;
    const size_t limit = nba_narrow(t.s, STEPS_OF_A_PROBE);
    const nba_script *script = prove(t, b);
    t.s->limit = limit;
    return script;
}

const nba_script *nba_prove_premise(void *data, nba_branch *side)
{
    const nba_task *t = data;
    for (size_t i = 0; i < side->facts.count; i++) {
        side->facts.at[i].found.split_failed = true;
        side->facts.at[i].found.applied = UINT8_MAX;
    }
    return nba_probe((nba_task){t->s, t->limits, .splits = 2, .free_splits = 1, .is_premise = true},
                     side, 1);
}

size_t nba_narrow_to_share(const nba_task *t)
{
    return nba_narrow(t->s,
                      nba_is_exhausted(t) ? 0 : (t->s->limit - t->s->steps) * t->limits->share / 8);
}

/* Whether unfolding the goal is of use where backward search is not: it has one clause, which has
 * a subgoal with forall or ->. */
static bool should_unfold(const nba_task *t, const nb_formula *goal, nba_closing closing)
{
    return t->unfolds > 0 && goal->kind == NB_ATOM && !nb_is_inductive_mark(nb_mark_of(goal)) &&
           closing == NBA_MET_RULE;
}

static const nba_script *prove_by_unfolding(nba_task t, const nba_branch *b)
{
    const nb_term *atom = nba_goal(b)->args[0];
    const nb_definition *block = nb_definition_of(t.s->theory, atom);
    t.unfolds--;
    const nb_checkpoint start = nb_checkpoint_here(t.s->cx);
    for (size_t i = 0; block && i < block->clauses.count; i++, nb_backtrack(t.s->cx, start)) {
        const nb_clause *clause = &block->clauses.at[i];
        const nba_action unfold = {NB_TACTIC_UNFOLD, .has_number = block->clauses.count > 1,
                                   .number = i + 1};
        nba_fork fork;
        if (!nba_has_rule(t.s->cx, clause->body) ||
            !nb_may_unify(t.s->cx, NB_LOGIC, clause->head, atom) ||
            !nba_fork_by(t.s, b, unfold, (nb_symbols){0}, 0, &fork))
            continue;
        const nba_script *script = nba_prove_all(t, fork, NULL);
        if (script)
            return script;
    }
    return NULL;
}

static const nba_script *prove_by_deferring(nba_task t, nba_branch *b)
{
    t.unfolds--;
    t.splits -= t.splits > 0;
    return nba_close_deferring(t.s, b, t.limits, (nba_side_prover){prove_side, &t}) == NBA_CLOSED
               ? b->end
               : NULL;
}

/* The script from where `*b` has got to. */
static const nba_script *work_on(const nba_task *t, nba_branch *b)
{
    const nba_limits *limits = t->limits;
    nba_introduce(t, b);
    nba_closing closing =
        t->since ? NBA_NOT_CLOSED : nba_close(t->s, b, limits, NBA_STEPS_OF_A_GLANCE);
    size_t tried_at = SIZE_MAX;
    size_t witnesses = 0;
    const nba_script *script;
    for (size_t round = 0; !b->end && !nba_is_exhausted(t); round++) {
        const bool last = round > limits->rounds;
        nba_simplify(t, b, last ? limits->rounds : round);
        if (!b->end && !t->since && (last || b->length != tried_at))
            closing = nba_close(t->s, b, limits, limits->backward_steps / (last ? 1 : 6));
        tried_at = closing == NBA_GAVE_WITNESS ? SIZE_MAX : b->length;
        if (closing == NBA_GAVE_WITNESS && witnesses++ < MOST_WITNESSES) {
            round--;
            continue;
        }
        if (!b->end && nba_split_for_good(t, b, round, &script))
            return script;
        if (last)
            break;
        if (!t->since)
            nba_widen(t, b, round);
    }
    if (b->end || t->since || nba_is_exhausted(t))
        return b->end;
    const size_t limit = nba_narrow_to_share(t);
    script = should_unfold(t, nba_goal(b), closing) ? prove_by_unfolding(*t, b) : NULL;
    if (!script && closing == NBA_MET_RULE && t->unfolds > 0 && limits->splits > 0)
        script = prove_by_deferring(*t, b);
    t->s->limit = limit;
    return script ? script : nba_prove_by_splitting(t, b);
}

static const nba_script *prove(nba_task t, const nba_branch *start)
{
    const nb_checkpoint memory = nb_checkpoint_here(t.s->cx);
    nba_branch b = nba_copy_branch(t.s, start);
    const nba_script *script = work_on(&t, &b);
    if (!script)
        nb_backtrack(t.s->cx, memory);
    return nba_with_steps(t.s, start->path, b.path, script);
}

const nba_script *nba_prove(nba_search *s, const nba_branch *b, const nba_limits *limits)
{
    const size_t limit = nba_narrow(s, limits->steps);
    const nb_checkpoint memory = nb_checkpoint_here(s->cx);
    const nba_task t = {s, limits, limits->splits, limits->free_splits, .unfolds = MOST_UNFOLDS};
    nba_branch unpacked = *b;
    nba_unpack_theorems(s, &unpacked, limits);
    const nba_script *script = unpacked.end ? unpacked.end : prove(t, &unpacked);
    s->limit = limit;
    if (!script)
        nb_backtrack(s->cx, memory);
    return nba_with_steps(s, b->path, unpacked.path, script);
}
