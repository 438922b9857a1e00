#include "automation/auto/branch.h"

#include "kernel/compare.h"

#include <assert.h>

/* A tactic costs about as much as this many steps of backward search, and more in a large sequent. */
enum { STEPS_OF_A_TACTIC = 24, MOST_SEARCH_STEPS = 3000 };
/* In nodes. It keeps terms that double at each step far from the limit on their size. */
enum { LARGEST_BRANCH = 100000 };

static const nba_step_set no_steps;

static void add_steps(nba_step_set *set, const nba_step_set *more)
{
    for (size_t i = 0; i < NB_COUNT_OF(set->words); i++)
        set->words[i] |= more->words[i];
}

static uint64_t bit_of(size_t position)
{
    return (uint64_t)1 << (position % 64);
}

static const nba_step_set *with_step(nb_ctx *cx, const nba_step_set *set, const nba_step *step)
{
    nba_step_set *both = nb_copy(cx, set, sizeof *set);
    add_steps(both, &step->needs);
    return both;
}

nba_action nba_action_on(nb_ctx *cx, nb_tactic_kind kind, const nb_symbol *name)
{
    nba_action action = {.kind = kind};
    NB_PUSH(cx, action.names, name);
    return action;
}

/* Makes the last fact, which is new or has changed, that of `formula`. */
static void read_fact(nb_ctx *cx, nba_branch *b, const nb_formula *formula)
{
    nba_fact *fact = &b->facts.at[b->facts.count - 1];
    fact->formula = formula;
    fact->fingerprint = nb_formula_fingerprint(formula);
    fact->born = (uint16_t)b->length;
    fact->found = (nba_findings){0};
    for (const nba_fact *old = b->facts.at; old < fact && !fact->duplicate; old++)
        fact->duplicate = nb_fingerprints_fit(old->fingerprint, fact->fingerprint) &&
                          !old->duplicate && nb_entails(cx, old->formula, formula);
    if (!nba_is_rule(formula))
        return;
    nba_lemma *lemma = nba_read_lemma(cx, fact->name, formula);
    lemma->is_hypothesis = true;
    fact->lemma = lemma;
    /* Any other lemma is tried on the older hypotheses in its own turn. */
    for (nba_fact *old = b->facts.at; old < fact && (formula->flags & NB_HAS_MARK); old++)
        old->found.applied &= ~(1U << NBA_YIELDS_EQUATIONS);
}

static bool has_changed(nb_ctx *cx, const nb_formula *old, const nb_formula *now)
{
    return old != now && !nb_identical(cx, old, now);
}

/* The branch for the first subgoal of `state`, which `step` has made of `parent`. Tactics keep the
 * order of hypotheses, and put new ones last. */
static nba_branch branch_after(nb_ctx *cx, const nba_branch *parent, nba_step *step,
                               nb_proof_state state, size_t distance)
{
    nba_focus_on(cx, state.subgoals, &state);
    const size_t count = nb_hypothesis_count(state.subgoals);
    assert(!step || step->position == parent->length);
    nba_branch b = {state, {NB_ARRAY(cx, nba_fact, count), 0, count}, .goal_needs = &no_steps};
    if (step) {
        b.length = parent->length + 1;
        b.path = nb_copy(cx, &(nba_path){step, .previous = parent->path}, sizeof(nba_path));
        b.goal_needs = has_changed(cx, nba_goal(parent), nba_goal(&b))
                           ? with_step(cx, parent->goal_needs, step)
                           : parent->goal_needs;
    }
    nb_collect(cx, nba_goal(&b), NB_NOMINAL, &b.nominals);
    for (size_t i = 0, j = 0; i < count; i++, j++) {
        const nb_named_hypothesis now = nb_hypothesis_at(state.subgoals, i);
        while (j < parent->facts.count && parent->facts.at[j].name != now.name)
            j++;
        nba_fact *fact = &b.facts.at[b.facts.count++];
        if (j >= parent->facts.count) {
            *fact = (nba_fact){now.name, .needs = step ? &step->needs : &no_steps,
                               .distance = (uint16_t)distance};
            read_fact(cx, &b, now.formula);
        } else {
            *fact = parent->facts.at[j];
            if (has_changed(cx, fact->formula, now.formula)) {
                fact->needs = with_step(cx, fact->needs, step);
                read_fact(cx, &b, now.formula);
            }
        }
        b.size += nb_size_of(now.formula);
        if (now.formula->flags & NB_HAS_NOMINAL)
            nb_collect(cx, now.formula, NB_NOMINAL, &b.nominals);
    }
    return b;
}

nba_branch nba_first_branch(nba_search *s, const nb_proof_state *state)
{
    nba_branch b = branch_after(s->cx, &(nba_branch){.length = 0}, NULL, *state, 0);
    /* One marked @ beside one marked * has been analysed, and kept. */
    for (size_t i = 0; i < b.facts.count; i++) {
        const nb_mark mark = nb_mark_of(b.facts.at[i].formula);
        for (size_t j = i + 1; mark.sign == NB_AT_MOST && j < b.facts.count; j++) {
            const nb_mark later = nb_mark_of(b.facts.at[j].formula);
            b.facts.at[i].analysed |= later.sign == NB_SMALLER && later.level == mark.level;
        }
    }
    return b;
}

nba_branch nba_copy_branch(nba_search *s, const nba_branch *b)
{
    nba_branch copy = *b;
    copy.facts.at = nb_copy(s->cx, b->facts.at, b->facts.count * sizeof *b->facts.at);
    return copy;
}

static void use_fact(nb_ctx *cx, nba_step *step, const nba_fact *fact)
{
    if (!nb_symbols_have(&step->uses, fact->name))
        NB_PUSH(cx, step->uses, fact->name);
    add_steps(&step->needs, fact->needs);
}

static bool adds_wanted(nb_ctx *cx, const nb_formula *formula, nb_terms wanted, nb_terms *held)
{
    const size_t before = held->count;
    nb_collect(cx, formula, NB_EIGEN, held);
    for (size_t i = before; i < held->count; i++)
        if (nb_has_leaf(wanted, held->at[i]))
            return true;
    held->count = before;
    return false;
}

/* A variable is found again, after other steps are dropped, by its place in a formula. So the step
 * needs a formula for each variable that it mentions. */
static void use_holders_of_variables(nb_ctx *cx, const nba_branch *b, nba_step *step)
{
    nb_terms wanted = {0};
    for (size_t i = 0; i < step->action.terms.count; i++)
        if (step->action.terms.at[i])
            nb_collect(cx, step->action.terms.at[i], NB_EIGEN, &wanted);
    nb_terms held = {0};
    for (size_t i = 0; wanted.count > 0 && i < b->facts.count; i++)
        if (nb_symbols_have(&step->uses, b->facts.at[i].name))
            nb_collect(cx, b->facts.at[i].formula, NB_EIGEN, &held);
    step->uses_goal |= wanted.count > 0 && adds_wanted(cx, nba_goal(b), wanted, &held);
    for (size_t i = 0; wanted.count > 0 && i < b->facts.count; i++)
        if (adds_wanted(cx, b->facts.at[i].formula, wanted, &held))
            use_fact(cx, step, &b->facts.at[i]);
}

static bool works_on_goal(const nba_action *action)
{
    return action->kind == NB_TACTIC_CLEAR ||
           (action->names.count == 0 && action->kind != NB_TACTIC_ASSERT);
}

static nba_step *new_step(nb_ctx *cx, const nba_branch *b, nba_action action, nb_symbols uses)
{
    nba_step *step = NB_NEW(cx, nba_step);
    *step = (nba_step){action, .position = b->length, .before = b->state.subgoals,
                       .uses_goal = works_on_goal(&action)};
    step->needs.words[step->position / 64] = bit_of(step->position);
    for (size_t i = 0; i < b->facts.count; i++)
        if (nb_symbols_have(&uses, b->facts.at[i].name) ||
            nb_symbols_have(&action.names, b->facts.at[i].name))
            use_fact(cx, step, &b->facts.at[i]);
    use_holders_of_variables(cx, b, step);
    if (step->uses_goal)
        add_steps(&step->needs, b->goal_needs);
    return step;
}

bool nba_fork_by(nba_search *s, const nba_branch *b, nba_action action, nb_symbols uses,
                 size_t distance, nba_fork *fork)
{
    nb_ctx *cx = s->cx;
    assert(!b->end);
    const size_t price = STEPS_OF_A_TACTIC + b->facts.count + b->size / 8 + 4 * action.terms.count;
    NB_TRY(nba_spend(s, price) && b->length < NBA_MAX_STEPS && b->size < LARGEST_BRANCH &&
           cx->work.reserved < s->memory_limit);
    const nb_checkpoint start = nb_checkpoint_here(cx);
    nb_proof_state state = b->state;
    const nb_ast_tactic *tactic;
    s->search_steps = (nb_search_steps){.limit = MOST_SEARCH_STEPS};
    if (!nba_run_action(cx, &s->settings, &action, &state, &tactic)) {
        s->steps += nb_out_of_steps(&s->search_steps) ? MOST_SEARCH_STEPS : 0;
        nb_backtrack(cx, start);
        return false;
    }
    nba_step *step = new_step(cx, b, action, uses);
    step->after = state.subgoals;
    step->count = nb_count_subgoals(step->after);
    s->steps += price * step->count / 2;
    *fork = (nba_fork){step, NB_ARRAY(cx, nba_branch, step->count)};
    for (size_t i = 0; i < step->count; i++, state.subgoals = state.subgoals->next)
        fork->branches[i] = branch_after(cx, b, step, state, distance);
    return true;
}

bool nba_advance(nba_search *s, nba_branch *b, nba_action action, nb_symbols uses, size_t distance)
{
    const nb_checkpoint start = nb_checkpoint_here(s->cx);
    nba_fork fork;
    NB_TRY(nba_fork_by(s, b, action, uses, distance, &fork));
    /* An `apply` whose conclusion is absurd may still leave a premise. */
    const bool fits =
        fork.step->count == 0 ||
        (fork.step->count == 1 && strcmp(fork.step->after->label, fork.step->before->label) == 0);
    if (!fits)
        nb_backtrack(s->cx, start);
    else if (fork.step->count == 0)
        b->end = nba_join(s, fork.step, NULL);
    else
        *b = fork.branches[0];
    return fits;
}

nba_branch nba_after_side(nba_search *s, nba_fork fork, const nba_script *side)
{
    assert(fork.step->action.kind == NB_TACTIC_ASSERT && fork.step->count == 2);
    add_steps(&fork.step->needs, &side->needs);
    nba_branch b = fork.branches[1];
    b.path = nb_copy(s->cx, &(nba_path){fork.step, side, b.path->previous}, sizeof(nba_path));
    return b;
}

bool nba_needs_step(const nba_script *script, const nba_step *step)
{
    return script->needs.words[step->position / 64] & bit_of(step->position);
}

const nba_script *nba_join(nba_search *s, const nba_step *step, const nba_script *const *scripts)
{
    nba_script *script = NB_NEW(s->cx, nba_script);
    *script = (nba_script){step, NULL, step->needs};
    if (step->count > 0)
        script->next = nb_copy(s->cx, scripts, step->count * sizeof *scripts);
    for (size_t i = 0; i < step->count; i++)
        add_steps(&script->needs, &scripts[i]->needs);
    script->needs.words[step->position / 64] &= ~bit_of(step->position);
    return script;
}

const nba_script *nba_with_steps(nba_search *s, const nba_path *start, const nba_path *path,
                                 const nba_script *script)
{
    for (; script && path != start; path = path->previous) {
        assert(path->step->count == (path->side ? 2 : 1));
        const nba_script *const scripts[] = {path->side, script};
        if (nba_needs_step(script, path->step))
            script = nba_join(s, path->step, path->side ? scripts : scripts + 1);
    }
    return script;
}
