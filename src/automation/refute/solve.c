/* Formulas run as a logic program.
 *
 * A goal whose input is known is solved first, and costs nothing: so each premise checks a value
 * while another is still building it. Only when no goal is ready does the leftmost one guess, and
 * that is what the size of a derivation counts. `forall` and `->` are tested last.
 */
#include "automation/refute/goal.h"
#include "derived/unify.h"
#include "kernel/compare.h"
#include "kernel/support.h"

enum { FREE_LEAVES = 2 };

static bool solve(nb_walk *walk, nb_open_goals all, nb_walk_progress progress);

bool nb_solve_rest(nb_walk *walk, nb_open_goals made, nb_open_goals all, size_t position,
                   nb_walk_progress progress)
{
    for (size_t i = position + 1; i < all.count; i++)
        NB_PUSH(walk->f->cx, made, all.at[i]);
    return solve(walk, made, progress);
}

/* Whether a guess at `variable`, which may be NULL, would be one at a frozen variable. */
static bool needs_frozen(nb_walk *walk, const nb_term *variable)
{
    nb_ctx *cx = walk->f->cx;
    const nb_term *needed = nb_first_narrowed(cx, walk->frozen);
    for (size_t i = 0; !needed && i < walk->frozen.count; i++)
        if (nb_inner_head(cx, walk->frozen.at[i]) == variable)
            needed = walk->frozen.at[i];
    walk->needed = walk->needed ? walk->needed : needed;
    return needed;
}

bool nb_try_heads(nb_walk *walk, const nb_term *variable, nb_walk_progress progress,
                  bool (*next)(nb_walk *walk, nb_walk_progress progress, const void *data),
                  const void *data)
{
    nb_finder *f = walk->f;
    if (needs_frozen(walk, variable))
        return nb_give_up(walk);
    if (progress.size == 0) {
        walk->too_small = true;
        NB_TRY(progress.leaves++ < FREE_LEAVES && !walk->random_size);
    }
    if (walk->random_size) {
        nb_fill_randomly(f, variable, nb_random_below(f, walk->random_size));
        return nb_check_freshness(f) && next(walk, progress, data);
    }
    const bool only_leaves = progress.size == 0;
    progress.size -= !only_leaves;
    const nb_terms heads = nb_possible_heads(f, variable);
    const nb_finder_mark mark = nb_finder_here(f);
    for (size_t i = 0; i < heads.count; i++, nb_finder_return(f, mark)) {
        if (!nb_has_steps(f))
            return nb_give_up(walk);
        if (only_leaves && !nb_is_leaf_head(heads.at[i]))
            continue;
        f->steps++;
        nb_give_head(f, variable, heads.at[i]);
        if (nb_check_freshness(f) && next(walk, progress, data))
            return true;
    }
    return false;
}

static bool solve_again(nb_walk *walk, nb_walk_progress progress, const void *all)
{
    return solve(walk, *(const nb_open_goals *)all, progress);
}

/* Whether a goal that had to wait for the value of a variable can now go on. */
static bool can_resume(nb_finder *f, const nb_open_goal *g)
{
    nb_ctx *cx = f->cx;
    if (g->context)
        return nb_inner_head(cx, g->term)->kind != NB_LOGIC;
    if (g->term->kind == NB_ATOM)
        return nb_predicate_of(f, nb_expose(cx, g->term->args[0]));
    NB_TRY(g->term->kind == NB_EQUAL);
    if (nb_equal(cx, g->term->args[0], g->term->args[1]))
        return true;
    const nb_checkpoint start = nb_checkpoint_here(cx);
    nb_unifier unifier = {.cx = cx, .solve_logic = nb_solve_logic, .sets_aside = true};
    const bool stuck = nb_unify(&unifier, g->term->args[0], g->term->args[1], NULL) == NB_UNIFIED &&
                       unifier.set_aside.count > 0 && nb_trail_here(cx) == start.trail;
    f->steps += 1 + unifier.visited / NB_NODES_PER_STEP;
    nb_backtrack(cx, start);
    return !stuck;
}

static bool resume(nb_walk *walk, nb_open_goals all, size_t position, nb_walk_progress progress)
{
    const nb_open_goal *g = all.at[position];
    nb_open_goals made = nb_goals_before(walk->f->cx, all, position);
    if (g->context)
        nb_add_judgment(walk->f, &made, *g, g->term);
    else
        NB_TRY(nb_add_formula(walk->f, &made, *g, g->term));
    return nb_solve_rest(walk, made, all, position, progress);
}

/* The variable that a waiting goal waits for, or NULL. */
static const nb_term *awaited(nb_walk *walk, const nb_open_goal *g)
{
    nb_ctx *cx = walk->f->cx;
    if (!g->context && g->term->kind == NB_EQUAL) {
        nb_unifier unifier = {.cx = cx, .solve_logic = nb_solve_logic, .sets_aside = true};
        nb_unify(&unifier, g->term->args[0], g->term->args[1], NULL);
        assert(unifier.set_aside.count > 0);
        const nb_term *left = nb_inner_head(cx, unifier.set_aside.at[0]->args[0]);
        const nb_term *right = nb_inner_head(cx, unifier.set_aside.at[0]->args[1]);
        /* Against a rigid side, the heads are all the cases. */
        walk->unsure |= left->kind == right->kind;
        if (left->kind == NB_LOGIC || right->kind == NB_LOGIC)
            return left->kind == NB_LOGIC ? left : right;
    }
    walk->unsure = true;
    const nb_term *head = nb_inner_head(cx, g->term->kind == NB_ATOM ? g->term->args[0] : g->term);
    return head->kind == NB_LOGIC ? head : NULL;
}

/* No goal has clauses to try. */
static bool solve_waiting(nb_walk *walk, nb_open_goals all, nb_walk_progress progress)
{
    nb_finder *f = walk->f;
    NB_TRY(nb_check_freshness(f));
    if (all.count == 0)
        return walk->arrive(walk, progress);
    const nb_open_goal *g = all.at[0];
    nb_test_result verdict = {.value = NB_UNSETTLED};
    if (g->term->kind == NB_FORALL || g->term->kind == NB_IMPLIES) {
        const nb_open_goal *above = f->above;
        f->above = g;
        verdict = nb_test_universal(f, g->term, g->level);
        f->above = above;
        if (verdict.value == NB_FAILS && walk->dead_end)
            walk->dead_end(walk, g->term, progress);
        walk->unsure |= verdict.value == NB_UNSETTLED;
    } else {
        verdict.variable = awaited(walk, g);
    }
    NB_TRY(verdict.value != NB_FAILS);
    if (verdict.value == NB_UNSETTLED && verdict.variable)
        return nb_try_heads(walk, verdict.variable, progress, solve_again, &all);
    progress.doubtful |= verdict.value == NB_UNSETTLED;
    return solve(walk, NB_BORROWED(nb_open_goals, all.at + 1, all.count - 1), progress);
}

/* Guessing the input `R V` would only leave equations that cannot be solved yet. */
static bool has_blocked_input(nb_ctx *cx, const nb_open_goal *g)
{
    NB_TRY(g->predicate->input < g->term->argc);
    const nb_term *input = nb_expose(cx, g->term->args[g->predicate->input]);
    for (size_t i = 0; input->kind == NB_APP && i < input->argc; i++)
        if (nb_expose(cx, input->args[i])->kind != NB_EIGEN)
            return true;
    return false;
}

static bool is_ready(nb_ctx *cx, const nb_open_goal *g)
{
    if (g->focus || nb_has_known_input(cx, g))
        return true;
    NB_TRY(nb_branching(cx, g->predicate, g->term, NB_LOGIC) < 2);
    return !g->context || nb_options_for(cx, g, g->term).count < 2;
}

/* Each unknown input that the same formula has led to will take a guess. */
static size_t guesses_needed(nb_ctx *cx, nb_open_goals all, uint32_t source)
{
    nb_terms inputs = {0};
    for (size_t i = 0; i < all.count; i++) {
        const nb_open_goal *g = all.at[i];
        const nb_term *head =
            g->predicate && g->source == source ? nb_input_head(cx, g->predicate, g->term) : NULL;
        if (head && head->kind == NB_LOGIC && !nb_has_leaf(inputs, head))
            NB_PUSH(cx, inputs, head);
    }
    return inputs.count;
}

static bool solve(nb_walk *walk, nb_open_goals all, nb_walk_progress progress)
{
    nb_finder *f = walk->f;
    nb_ctx *cx = f->cx;
    nb_guard(cx);
    f->steps += all.count / 8;
    walk->too_small |= ++progress.length > walk->longest;
    if (!nb_has_steps(f) || progress.length > walk->longest)
        return nb_give_up(walk);
    size_t guess = all.count;
    size_t blocked = all.count;
    for (size_t i = 0; i < all.count; i++) {
        const nb_open_goal *g = all.at[i];
        if (!g->predicate) {
            if (g->term->kind == NB_OR)
                return nb_take_step(walk, all, i, progress);
            const nb_term *waiting = g->term;
            NB_TRY(waiting->kind != NB_EQUAL || nb_look_at(walk, &waiting, NB_NODES_PER_STEP / 8));
            if (can_resume(f, g))
                return resume(walk, all, i, progress);
        } else if (is_ready(cx, g)) {
            return nb_take_step(walk, all, i, progress);
        } else if (guess == all.count && has_blocked_input(cx, g)) {
            blocked = blocked < i ? blocked : i;
        } else if (guess == all.count) {
            guess = i;
            if (walk->random_size)
                break;
        }
    }
    guess = guess < all.count ? guess : blocked;
    if (guess == all.count)
        return solve_waiting(walk, all, progress);
    if (needs_frozen(walk, nb_input_head(cx, all.at[guess]->predicate, all.at[guess]->term)))
        return nb_give_up(walk);
    if (progress.size < all.count &&
        !nb_is_iteration(all.at[guess], nb_resolve(cx, all.at[guess]->term)) &&
        guesses_needed(cx, all, all.at[guess]->source) > progress.size) {
        walk->too_small = true;
        return false;
    }
    return nb_take_step(walk, all, guess, progress);
}

bool nb_derive(nb_walk *walk, nb_terms formulas, uint32_t level, size_t size)
{
    nb_finder *f = walk->f;
    const nb_finder_mark mark = nb_finder_here(f);
    walk->too_small = walk->unsure = false;
    f->steps++;
    nb_open_goals all = {0};
    const nb_open_goal *above = walk->above;
    bool possible = true;
    for (uint32_t i = 0; possible && i < formulas.count; i++)
        possible = nb_add_formula(f, &all,
                                  (nb_open_goal){.parent = above,
                                                 .level = level,
                                                 .depth = above ? above->depth : 0,
                                                 .source = i,
                                                 .fuel = walk->random_size},
                                  formulas.at[i]);
    walk->first = all.count == 1 ? all.at[0] : NULL;
    if (possible && solve(walk, all, (nb_walk_progress){.size = size}))
        return true;
    walk->unsure |= !nb_has_steps(f);
    nb_finder_return(f, mark);
    return false;
}

bool nb_derive_deepening(nb_walk *walk, nb_terms formulas, uint32_t level)
{
    for (size_t size = 2; !nb_derive(walk, formulas, level, size); size *= size < 8 ? 2 : 4)
        NB_TRY(walk->too_small && !walk->needed && nb_has_steps(walk->f) && size < walk->longest);
    return true;
}
