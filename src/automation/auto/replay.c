#include "automation/auto/replay.h"

#include "kernel/substitute.h"

/* A search that takes more steps than the first is written with its depth. */
enum { CHEAP_SEARCH_STEPS = 200, MOST_SEARCH_STEPS = 100000 };

/* The name that a hypothesis had in the search, and the one it has now. */
typedef struct renaming {
    const nb_symbol *from, *to;
    const struct renaming *next;
} renaming;

typedef struct stated {
    const nba_script *proof;
    const nb_symbol *name;
} stated;

typedef struct replay {
    nba_search *s;
    nb_proof_state state;
    nba_tactics *tactics;
    NB_VECTOR(stated) lemmas; /* The made-up ones, which are asserted once, at the start. */
} replay;

static const nb_symbol *new_name(const renaming *names, const nb_symbol *name)
{
    while (names && names->from != name)
        names = names->next;
    return names ? names->to : name;
}

static const renaming *with_name(nb_ctx *cx, const renaming *names, const nb_symbol *from,
                                 const nb_symbol *to)
{
    return nb_copy(cx, &(renaming){from, to, names}, sizeof *names);
}

/* The two formulas differ only in the names of their variables and nominals. Pairs those. */
static void pair_leaves(nb_ctx *cx, const nb_formula *old, const nb_formula *now, nb_terms *from,
                        nb_terms *to)
{
    static const nb_kind kinds[] = {NB_EIGEN, NB_NOMINAL};
    for (size_t k = 0; now && k < NB_COUNT_OF(kinds); k++) {
        nb_terms olds = {0};
        nb_terms news = {0};
        nb_collect(cx, old, kinds[k], &olds);
        nb_collect(cx, now, kinds[k], &news);
        for (size_t i = 0; olds.count == news.count && i < olds.count; i++) {
            if (!nb_has_leaf(*from, olds.at[i]) && olds.at[i]->type == news.at[i]->type) {
                NB_PUSH(cx, *from, olds.at[i]);
                NB_PUSH(cx, *to, news.at[i]);
            }
        }
    }
}

static nb_terms renamed_terms(const replay *r, const nba_step *step, const renaming *names)
{
    nb_ctx *cx = r->s->cx;
    const nb_subgoal *goal = r->state.subgoals;
    nb_terms from = {0};
    nb_terms to = {0};
    for (size_t i = 0; i < step->uses.count; i++)
        pair_leaves(cx, nb_hypothesis_named(step->before, step->uses.at[i]),
                    nb_hypothesis_named(goal, new_name(names, step->uses.at[i])), &from, &to);
    if (step->uses_goal)
        pair_leaves(cx, nb_goal_of(step->before), nb_goal_of(goal), &from, &to);
    nb_terms terms = {0};
    for (size_t i = 0; i < step->action.terms.count; i++) {
        const nb_term *term = step->action.terms.at[i];
        NB_PUSH(cx, terms, term ? nb_replace(cx, term, from.count, from.at, to.at) : NULL);
    }
    return terms;
}

static bool is_used_after(nb_ctx *cx, const nba_script *script, const nb_symbol *name)
{
    nb_guard(cx);
    for (size_t i = 0; i < script->step->count; i++)
        if (nb_symbols_have(&script->next[i]->step->uses, name) ||
            is_used_after(cx, script->next[i], name))
            return true;
    return false;
}

static nba_action renamed_action(const replay *r, const nba_script *script, const renaming *names)
{
    nb_ctx *cx = r->s->cx;
    const nba_action *old = &script->step->action;
    nba_action action = *old;
    action.names = (nb_symbols){0};
    for (size_t i = 0; i < old->names.count; i++)
        NB_PUSH(cx, action.names, new_name(names, old->names.at[i]));
    if (old->terms.count > 0)
        action.terms = renamed_terms(r, script->step, names);
    action.keep = old->keep && is_used_after(cx, script, old->names.at[0]);
    return action;
}

/* Succeeds only if the action leaves `count` subgoals. */
static bool run(replay *r, const nba_action *action, size_t count, size_t search_steps)
{
    nb_ctx *cx = r->s->cx;
    nb_proof_state state = r->state;
    const nb_ast_tactic *tactic;
    r->s->search_steps = (nb_search_steps){.limit = search_steps};
    NB_TRY(nba_run_action(cx, &r->s->settings, action, &state, &tactic));
    NB_TRY(nb_count_subgoals(state.subgoals) == count);
    r->state = state;
    NB_PUSH(cx, r->tactics->at, tactic);
    return true;
}

/* A depth is written only where the default one would fail or be slow. */
static bool run_plainly(replay *r, const nba_action *action, size_t count)
{
    nba_action plain = *action;
    plain.has_number = false;
    return (action->has_number && action->kind != NB_TACTIC_UNFOLD &&
            run(r, &plain, count, CHEAP_SEARCH_STEPS)) ||
           run(r, action, count, MOST_SEARCH_STEPS);
}

static size_t count_new(const nb_subgoal *before, const nb_subgoal *after)
{
    const size_t size = nb_hypothesis_count(after);
    size_t count = 0;
    while (count < size &&
           !nb_hypothesis_named(before, nb_hypothesis_at(after, size - 1 - count).name))
        count++;
    return count;
}

static const nb_symbol *last_name(const nb_subgoal *goal)
{
    return nb_hypothesis_at(goal, nb_hypothesis_count(goal) - 1).name;
}

static const nb_symbol *name_of_stated(const replay *r, const nba_script *proof)
{
    for (size_t i = 0; i < r->lemmas.count; i++)
        if (r->lemmas.at[i].proof == proof)
            return r->lemmas.at[i].name;
    return NULL;
}

static bool replay_script(replay *r, const nba_script *script, const renaming *names)
{
    nb_ctx *cx = r->s->cx;
    nb_guard(cx);
    const nba_step *step = script->step;
    if (step->action.states_lemma)
        return replay_script(
            r, script->next[1],
            with_name(cx, names, last_name(step->after->next), name_of_stated(r, script->next[0])));
    nba_focus_on(cx, r->state.subgoals, &r->state);
    const nb_subgoal *before = r->state.subgoals;
    const nba_action action = renamed_action(r, script, names);
    NB_TRY(run_plainly(r, &action, step->count));
    if (action.kind == NB_TACTIC_APPLY && !nb_hypothesis_named(before, action.names.at[0]) &&
        !nb_symbols_have(&r->tactics->lemmas, action.names.at[0]))
        NB_PUSH(cx, r->tactics->lemmas, action.names.at[0]);
    const nb_subgoal *old = step->after;
    const nb_subgoal *now = r->state.subgoals;
    for (size_t i = 0; i < step->count; i++, old = old->next, now = now->next) {
        const size_t count = count_new(step->before, old);
        NB_TRY(count == count_new(before, now));
        const renaming *more = names;
        for (size_t j = 1; j <= count; j++)
            more = with_name(cx, more, nb_hypothesis_at(old, nb_hypothesis_count(old) - j).name,
                             nb_hypothesis_at(now, nb_hypothesis_count(now) - j).name);
        r->state.subgoals = now;
        NB_TRY(replay_script(r, script->next[i], more));
    }
    return true;
}

/* The lemma was proved without hypotheses. Their nominals would change the choice of fresh ones. */
static bool clear_nominals(replay *r)
{
    nba_action clear = {.kind = NB_TACTIC_CLEAR};
    for (size_t i = 0; i < nb_hypothesis_count(r->state.subgoals); i++) {
        const nb_named_hypothesis hypothesis = nb_hypothesis_at(r->state.subgoals, i);
        if (hypothesis.formula->flags & NB_HAS_NOMINAL)
            NB_PUSH(r->s->cx, clear.names, hypothesis.name);
    }
    return clear.names.count == 0 || run(r, &clear, 1, 0);
}

static bool state_lemmas(replay *r, const nba_script *script)
{
    nb_ctx *cx = r->s->cx;
    nb_guard(cx);
    const nba_action *action = &script->step->action;
    for (size_t i = action->states_lemma && name_of_stated(r, script->next[0]);
         i < script->step->count; i++)
        NB_TRY(state_lemmas(r, script->next[i]));
    if (!action->states_lemma || name_of_stated(r, script->next[0]))
        return true;
    NB_TRY(run_plainly(r, action, 2));
    const nb_subgoal *rest = r->state.subgoals->next;
    nba_focus_on(cx, r->state.subgoals, &r->state);
    NB_TRY(clear_nominals(r) && replay_script(r, script->next[0], NULL));
    NB_PUSH(cx, r->lemmas, (stated){script->next[0], last_name(rest)});
    nba_focus_on(cx, rest, &r->state);
    return true;
}

bool nba_replay(nba_search *s, nb_proof_state state, const nba_script *script, nba_tactics *tactics)
{
    replay r = {s, state, .tactics = tactics};
    nba_focus_on(s->cx, state.subgoals, &r.state);
    return state_lemmas(&r, script) && replay_script(&r, script, NULL);
}

bool nba_can_replay(nba_search *s, const nb_proof_state *state, const nba_script *script)
{
    const nb_checkpoint start = nb_checkpoint_here(s->cx);
    const bool can = nba_replay(s, *state, script, &(nba_tactics){.lemmas = {0}});
    nb_backtrack(s->cx, start);
    return can;
}

typedef struct shortening {
    nba_search *s;
    const nb_proof_state *state;
    const nba_script *whole;
    size_t trials; /* That are left. */
} shortening;

static bool only_instantiates(nb_ctx *cx, const nba_script *script)
{
    const nba_step *step = script->step;
    NB_TRY(step->count == 1 && !step->uses_goal);
    const size_t size = nb_hypothesis_count(step->after);
    for (size_t i = count_new(step->before, step->after); i > 0; i--)
        NB_TRY(!is_used_after(cx, script, nb_hypothesis_at(step->after, size - i).name));
    return true;
}

static void shorten(shortening *t, const nba_script **place)
{
    const nba_script *script = *place;
    nb_guard(t->s->cx);
    for (size_t i = 0; i < script->step->count; i++)
        if (i > 0 || !script->step->action.states_lemma)
            shorten(t, &script->next[i]);
    if (t->trials == 0 || !only_instantiates(t->s->cx, script))
        return;
    t->trials--;
    *place = script->next[0];
    if (!nba_can_replay(t->s, t->state, t->whole))
        *place = script;
}

const nba_script *nba_shorten(nba_search *s, const nb_proof_state *state, const nba_script *script)
{
    enum { MOST_TRIALS = 200 };
    shortening t = {s, state, script, MOST_TRIALS};
    shorten(&t, &t.whole);
    return t.whole;
}
