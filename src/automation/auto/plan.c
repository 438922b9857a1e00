#include "automation/auto/plan.h"

#include "automation/auto/cases.h"
#include "automation/auto/library.h"
#include "automation/auto/prove.h"
#include "automation/auto/replay.h"
#include "derived/rules.h"
#include "kernel/definition.h"

enum {
    MOST_INDUCTIONS = 8,
    NESTED_LAG = 2,
    MOST_STATED_PREMISES = 5,
    FIRST_UNEQUAL_LEVEL = 3,
    WHOLE = 1 << 16
};

/* Each level is another mixture, and not just wider than the one before: forward or backward, few
 * lemmas or many. The columns are the fields of nba_limits. */
static const nba_limits table[] = {
    {4000, 24, 1, 24, 1, 9, 2, 0, 2, 1, 300, 0, 0, 3, 1, 1, 8, 4},
    {15000, 32, 2, 30, 1, 2, 2, 0, 7, 4, 1000, 2, 2, 3, 1, 0, 5, 4},
    {30000, 48, 1, 30, 9, 9, 2, 1, 7, 4, 8000, 3, 2, 0, 1, 1, 5, 2},
    {60000, 48, 2, 40, 0, 1, 2, 1, 7, 4, 3000, 3, 3, 2, 2, 0, 5, 4},
    {60000, 10, 7, 60, 0, 1, 2, 1, 7, 4, 1500, 2, 2, 3, 2, 1, 5, 2},
    {200000, 64, 3, 30, 2, 9, 3, 1, 7, 4, 1500, 5, 3, 1, 1, 1, 5, 4},
    {600000, 96, 3, 70, 0, 1, 3, 2, 7, 6, 20000, 4, 3, 4, 4, 1, 5, 4},
};

static nba_limits limits_at(size_t level)
{
    if (level < NB_COUNT_OF(table))
        return table[level];
    /* Beyond the table, its last two rows grow in turn. */
    nba_limits limits = limits_at(level - 2);
    limits.steps *= 6;
    limits.library *= 2;
    limits.rounds++;
    limits.facts += limits.facts / 2;
    limits.backward_steps *= 3;
    limits.splits++;
    limits.width++;
    return limits;
}

static nba_plan *new_plan(nba_search *s, nba_plan_kind kind, const nba_path *start,
                          const nba_branch *b)
{
    nba_plan *plan = NB_NEW(s->cx, nba_plan);
    *plan = (nba_plan){kind, start, .branch = *b};
    return plan;
}

static void add_part(nba_search *s, nba_plan *plan, nba_plan *part)
{
    if (part)
        NB_PUSH(s->cx, plan->parts, part);
}

static bool take(nba_search *s, nba_branch *b, nba_action action)
{
    return nba_advance(s, b, action, (nb_symbols){0}, 0) && !b->end;
}

/* Inductions */

static const nb_definition *block_of(const nba_search *s, const nb_formula *formula)
{
    return formula->kind == NB_ATOM ? nb_definition_of(s->theory, formula->args[0]) : NULL;
}

/* Induction on a predicate that is not stratified would make the theorem rest on an assumption. */
static bool is_safe_and_recursive(nba_search *s, const nb_definition *block, const nb_term *atom)
{
    nb_symbols used = {0};
    for (size_t i = 0; i < block->clauses.count; i++)
        nba_add_constants(s->cx, block->clauses.at[i].body, &used);
    bool recursive = false;
    for (size_t i = 0; i < block->predicates.count; i++)
        recursive |= nb_symbols_have(&used, block->predicates.at[i].name);
    return recursive && block->classes[nb_predicate_position(block, atom)] == NB_STRATIFIED;
}

static bool allows_induction(nba_search *s, const nb_formula *premise)
{
    const nb_definition *block = block_of(s, premise);
    if (!block)
        return premise->kind == NB_JUDGMENT && premise->sign == NB_PLAIN;
    return !block->coinductive && premise->sign == NB_PLAIN &&
           is_safe_and_recursive(s, block, premise->args[0]);
}

static const nb_formula *read_spine(nb_ctx *cx, const nb_formula *goal, nb_terms *premises)
{
    for (; nba_is_rule(goal) || goal->kind == NB_NABLA; goal = goal->args[goal->argc - 1])
        if (goal->kind == NB_IMPLIES)
            NB_PUSH(cx, *premises, goal->args[0]);
    return goal;
}

/* The numbers of the premises that allow induction. */
static size_t list_subjects(nba_search *s, const nb_formula *goal, size_t *numbers)
{
    nb_terms premises = {0};
    read_spine(s->cx, goal, &premises);
    size_t count = 0;
    for (size_t i = 0; i < premises.count && count < MOST_INDUCTIONS; i++)
        if (allows_induction(s, premises.at[i]))
            numbers[count++] = i + 1;
    return count;
}

/* The conjuncts of a mutual induction mostly take corresponding premises, counted from the first or
 * from the last. Other combinations follow, as an odometer gives them. */
static size_t subject_for(size_t attempt, size_t count, size_t most, size_t *digits)
{
    if (attempt < most)
        return attempt < count ? attempt : count - 1;
    if (attempt < 2 * most)
        return attempt - most < count ? count - 1 - (attempt - most) : 0;
    const size_t digit = *digits % count;
    *digits /= count;
    return digit;
}

size_t nba_list_inductions(nba_search *s, const nb_formula *goal, nba_action **actions)
{
    nb_ctx *cx = s->cx;
    nb_terms conjuncts = {0};
    nb_flatten(cx, goal, NB_AND, &conjuncts);
    size_t *numbers = NB_ARRAY(cx, size_t, MOST_INDUCTIONS * conjuncts.count);
    size_t *counts = NB_ARRAY(cx, size_t, conjuncts.count);
    size_t most = 0;
    for (size_t i = 0; i < conjuncts.count; i++) {
        counts[i] = list_subjects(s, conjuncts.at[i], numbers + i * MOST_INDUCTIONS);
        if (counts[i] == 0)
            return 0;
        most = counts[i] > most ? counts[i] : most;
    }
    *actions = NB_ARRAY(cx, nba_action, MOST_INDUCTIONS);
    size_t found = 0;
    for (size_t attempt = 0; attempt < 2 * most + MOST_INDUCTIONS && found < MOST_INDUCTIONS;
         attempt++) {
        nba_action action = {.kind = NB_TACTIC_INDUCTION};
        for (size_t i = 0, digits = attempt - 2 * most; i < conjuncts.count; i++) {
            const size_t subject = subject_for(attempt, counts[i], most, &digits);
            NB_PUSH(cx, action.premises, numbers[i * MOST_INDUCTIONS + subject]);
        }
        size_t same = 0;
        while (same < found && memcmp((*actions)[same].premises.at, action.premises.at,
                                      conjuncts.count * sizeof(size_t)) != 0)
            same++;
        if (same == found)
            (*actions)[found++] = action;
    }
    return found;
}

/* `intros`, and `case` on the premise that the innermost induction has marked. */
static nba_plan *plan_cases(nba_search *s, const nba_branch *start)
{
    nba_branch b = *start;
    const size_t first = b.facts.count;
    if (!take(s, &b, (nba_action){.kind = NB_TACTIC_INTROS}))
        return NULL;
    size_t subject = SIZE_MAX;
    uint32_t level = 0;
    for (size_t i = first; i < b.facts.count; i++) {
        const nb_mark mark = nb_mark_of(b.facts.at[i].formula);
        if (mark.sign == NB_AT_MOST && mark.level > level) {
            subject = i;
            level = mark.level;
        }
    }
    nba_fork fork;
    if (subject == SIZE_MAX || !nba_analyse(s, &b, subject, 0, &fork))
        return new_plan(s, NBA_PLAN_SUBGOAL, start->path, &b);
    nba_plan *plan = new_plan(s, NBA_PLAN_ALL, start->path, &b);
    plan->step = fork.step;
    for (size_t i = 0; i < fork.step->count; i++)
        add_part(s, plan, new_plan(s, NBA_PLAN_SUBGOAL, fork.branches[i].path, &fork.branches[i]));
    return plan;
}

/* The action, and a plan for each subgoal that it leaves. */
static nba_plan *plan_after(nba_search *s, const nba_branch *b, nba_action action,
                            nba_plan *(*plan_part)(nba_search *s, const nba_branch *b))
{
    nba_fork fork;
    if (!nba_fork_by(s, b, action, (nb_symbols){0}, 0, &fork))
        return NULL;
    nba_plan *plan = new_plan(s, NBA_PLAN_ALL, b->path, b);
    plan->step = fork.step;
    for (size_t i = 0; i < fork.step->count; i++)
        add_part(s, plan, plan_part(s, &fork.branches[i]));
    return plan->parts.count == fork.step->count ? plan : NULL;
}

static nba_plan *plan_conjuncts(nba_search *s, const nba_branch *b)
{
    return nba_goal(b)->kind == NB_AND
               ? plan_after(s, b, (nba_action){.kind = NB_TACTIC_SPLIT}, plan_cases)
               : plan_cases(s, b);
}

nba_plan *nba_plan_induction(nba_search *s, const nba_branch *b, const nba_action *induction)
{
    return plan_after(s, b, *induction, plan_conjuncts);
}

static nba_plan *plan_subgoal(nba_search *s, const nba_branch *b)
{
    return new_plan(s, NBA_PLAN_SUBGOAL, b->path, b);
}

static void add_nested_inductions(nba_search *s, nba_plan *plan, const nba_action *outer)
{
    nba_branch b = plan->branch;
    nba_action *inner;
    const size_t count = take(s, &b, *outer) ? nba_list_inductions(s, nba_goal(&b), &inner) : 0;
    for (size_t i = 0; i < count; i++) {
        nba_plan *nested = nba_plan_induction(s, &b, &inner[i]);
        if (nested) {
            nested->start = plan->start;
            nested->lag = NESTED_LAG;
        }
        add_part(s, plan, nested);
    }
}

static bool allows_coinduction(nba_search *s, const nb_formula *goal)
{
    const nb_formula *conclusion = read_spine(s->cx, goal, &(nb_terms){0});
    const nb_definition *block = block_of(s, conclusion);
    return block && block->coinductive && conclusion->sign == NB_PLAIN &&
           is_safe_and_recursive(s, block, conclusion->args[0]);
}

/* Whether the goal only abbreviates statements, which may need an induction each. */
static bool is_abbreviation(nba_search *s, const nb_formula *goal)
{
    const nb_definition *block = block_of(s, goal);
    return block && block->clauses.count == 1 && goal->sign == NB_PLAIN &&
           nba_has_rule(s->cx, block->clauses.at[0].body) && !allows_coinduction(s, goal) &&
           nb_worst_class(block) == NB_STRATIFIED;
}

static void add_inductions(nba_search *s, nba_plan *plan)
{
    enum { MOST_NESTED = 4 };
    const nba_branch *b = &plan->branch;
    const nb_formula *goal = nba_goal(b);
    if (allows_coinduction(s, goal))
        add_part(s, plan,
                 plan_after(s, b, (nba_action){.kind = NB_TACTIC_COINDUCTION}, plan_subgoal));
    nba_action *inductions;
    const size_t count = nba_list_inductions(s, goal, &inductions);
    for (size_t i = 0; i < count; i++)
        add_part(s, plan, nba_plan_induction(s, b, &inductions[i]));
    for (size_t i = 0; count <= MOST_NESTED && goal->kind != NB_AND && i < count; i++)
        add_nested_inductions(s, plan, &inductions[i]);
}

/* After `intros`, an induction needs the hypotheses and variables back in the goal. */
static nba_plan *plan_generalised(nba_search *s, const nba_branch *start)
{
    nb_ctx *cx = s->cx;
    nba_action generalise = {NB_TACTIC_CLEAR, .extrude = true};
    nb_terms variables = {0};
    for (size_t i = 0; i < start->facts.count; i++)
        if (start->facts.at[i].formula->flags & NB_HAS_MARK)
            nb_collect(cx, start->facts.at[i].formula, NB_EIGEN, &variables);
    const size_t fixed = variables.count;
    nb_collect(cx, nba_goal(start), NB_EIGEN, &variables);
    for (size_t i = start->facts.count; i-- > 0;) {
        if (start->facts.at[i].formula->flags & NB_HAS_MARK)
            continue;
        NB_PUSH(cx, generalise.names, start->facts.at[i].name);
        nb_collect(cx, start->facts.at[i].formula, NB_EIGEN, &variables);
    }
    for (size_t i = fixed; i < variables.count; i++)
        NB_PUSH(cx, generalise.names, variables.at[i]->name);
    nba_branch b = *start;
    if (generalise.names.count == 0 || !take(s, &b, generalise))
        return NULL;
    nba_plan *plan = new_plan(s, NBA_PLAN_ANY, start->path, &b);
    /* In the midst of a proof, another induction is seldom what is missing. */
    plan->lag = b.facts.count > 0 || start->facts.count > MOST_STATED_PREMISES ? NESTED_LAG : 0;
    add_inductions(s, plan);
    return plan->parts.count > 0 ? plan : NULL;
}

nba_plan *nba_plan_for(nba_search *s, const nba_branch *b)
{
    const nb_formula *goal = nba_goal(b);
    nba_plan *plan = new_plan(s, NBA_PLAN_ANY, b->path, b);
    add_part(s, plan, plan_subgoal(s, b));
    add_inductions(s, plan);
    /* A generalised variable would be raised over the nominals once more. */
    if (b->length == 0 && b->facts.count > 0 && b->nominals.count == 0)
        add_part(s, plan, plan_generalised(s, b));
    if (goal->kind == NB_AND && nba_has_rule(s->cx, goal))
        add_part(s, plan, plan_after(s, b, (nba_action){.kind = NB_TACTIC_SPLIT}, nba_plan_for));
    if (is_abbreviation(s, goal))
        add_part(s, plan, plan_after(s, b, (nba_action){.kind = NB_TACTIC_UNFOLD}, nba_plan_for));
    return plan;
}

/* Following plans */

/* About the share of its cases that are closed, out of WHOLE. Two of four count for more than one
 * of two, which any induction on a list achieves. */
static size_t progress_of(const nba_plan *plan)
{
    if (plan->script || plan->kind == NBA_PLAN_SUBGOAL)
        return plan->script ? plan->worth : 0;
    if (plan->kind == NBA_PLAN_ANY)
        return progress_of(nba_best_alternative(plan));
    size_t sum = 0;
    for (size_t i = 0; i < plan->parts.count; i++)
        sum += progress_of(plan->parts.at[i]);
    return plan->parts.count > 1 ? sum / (plan->parts.count + 1) : sum;
}

const nba_plan *nba_best_alternative(const nba_plan *plan)
{
    if (plan->kind != NBA_PLAN_ANY)
        return plan;
    assert(plan->parts.count > 0);
    const nba_plan *best = plan->parts.at[0];
    for (size_t i = 1; i < plan->parts.count; i++)
        if (plan->parts.at[i]->lag == 0 && (progress_of(plan->parts.at[i]) > progress_of(best) ||
                                            (best->kind == NBA_PLAN_SUBGOAL && !best->script)))
            best = plan->parts.at[i];
    return best;
}

void nba_list_subgoals(nb_ctx *cx, const nba_plan *plan, bool open_only, nba_plans *subgoals)
{
    plan = nba_best_alternative(plan);
    if (open_only && plan->script)
        return;
    if (plan->kind == NBA_PLAN_SUBGOAL)
        NB_PUSH(cx, *subgoals, (nba_plan *)plan);
    for (size_t i = 0; i < plan->parts.count; i++)
        nba_list_subgoals(cx, plan->parts.at[i], open_only, subgoals);
}

/* Whether it applies a hypothesis that has a mark, as that of an induction does. */
static bool uses_smaller(nb_ctx *cx, const nba_script *script)
{
    nb_guard(cx);
    const nba_step *step = script->step;
    const nb_formula *used = step->action.kind == NB_TACTIC_APPLY
                                 ? nb_hypothesis_named(step->before, step->action.names.at[0])
                                 : NULL;
    bool uses = used && (used->flags & NB_HAS_MARK);
    for (size_t i = 0; !uses && i < step->count; i++)
        uses = uses_smaller(cx, script->next[i]);
    return uses;
}

static bool follow(nba_search *s, nba_plan *plan, size_t level);

static const nba_script *follow_subgoal(nba_search *s, nba_plan *plan, size_t level)
{
    const nba_script *script = NULL;
    while (!script && plan->next_level <= level && s->steps <= s->limit) {
        const nba_limits limits = limits_at(plan->next_level++);
        script = nba_prove(s, &plan->branch, &limits);
        if (script && !nba_can_replay(s, &plan->branch.state, script))
            script = NULL;
    }
    return script;
}

/* At the first level every case is tried, which shows how promising the plan is. */
static const nba_script *follow_all(nba_search *s, nba_plan *plan, size_t level)
{
    const nba_script **scripts = NB_ARRAY(s->cx, const nba_script *, plan->parts.count);
    bool complete = true;
    for (size_t i = 0; i < plan->parts.count && (complete || level == 0); i++) {
        complete &= follow(s, plan->parts.at[i], level);
        scripts[i] = plan->parts.at[i]->script;
        if (scripts[i] && !nba_needs_step(scripts[i], plan->step))
            return scripts[i];
    }
    return complete ? nba_join(s, plan->step, scripts) : NULL;
}

/* The first alternative, which is the simplest, goes first; then the most promising. */
static const nba_script *follow_any(nba_search *s, nba_plan *plan, size_t level)
{
    nba_plan **parts = plan->parts.at;
    for (size_t i = 2; i < plan->parts.count; i++) {
        nba_plan *part = parts[i];
        size_t place = i;
        for (; place > 1 && parts[place - 1]->lag >= part->lag &&
               progress_of(parts[place - 1]) < progress_of(part);
             place--)
            parts[place] = parts[place - 1];
        parts[place] = part;
    }
    for (size_t i = 0; i < plan->parts.count; i++) {
        /* From some level on, those that have closed less than the best stay one behind. */
        const bool behind = level >= FIRST_UNEQUAL_LEVEL && plan->parts.count > 1 &&
                            2 * progress_of(parts[i]) < progress_of(parts[1]) &&
                            progress_of(parts[1]) > WHOLE / 2;
        const size_t lag = parts[i]->lag + behind;
        if (level >= lag && follow(s, parts[i], level - lag))
            return parts[i]->script;
    }
    return NULL;
}

static bool follow(nba_search *s, nba_plan *plan, size_t level)
{
    static const nba_script *(*const by_kind[])(nba_search *, nba_plan *, size_t) = {
        [NBA_PLAN_SUBGOAL] = follow_subgoal,
        [NBA_PLAN_ALL] = follow_all,
        [NBA_PLAN_ANY] = follow_any,
    };
    if (plan->script)
        return true;
    plan->script =
        nba_with_steps(s, plan->start, plan->branch.path, by_kind[plan->kind](s, plan, level));
    NB_TRY(plan->script);
    plan->worth = uses_smaller(s->cx, plan->script) ? 3 * WHOLE : WHOLE;
    return true;
}

const nba_script *nba_follow_plan(nba_search *s, nba_plan *plan, size_t levels)
{
    for (size_t level = 0; level < levels && s->steps <= s->limit; level++)
        if (follow(s, plan, level))
            break;
    return plan->script;
}
