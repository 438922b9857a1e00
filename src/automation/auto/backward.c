/* The course of backward search: what it does at a goal of each form. */
#include "automation/auto/abstraction.h"
#include "automation/auto/solver.h"
#include "derived/unify.h"
#include "kernel/compare.h"
#include "search/memo.h"

enum { LARGEST_GOAL = 2000, FAILURE_SLOTS = 1024 };

/* Goals without logic variables that have no derivation. None is displaced, so what is remembered
 * does not depend on addresses. */
typedef struct nba_failures {
    size_t count;
    struct {
        nb_goal_key key;
        size_t depth; /* One more than that of the failure; 0 in an empty slot. */
    } slots[FAILURE_SLOTS];
} failures;

static const nba_agenda *with_goals(nb_ctx *cx, size_t count, nba_derivation *nodes,
                                    const nba_derivation *except, const nba_agenda *rest)
{
    nba_agenda *cells = NB_ARRAY(cx, nba_agenda, count);
    for (size_t i = count; i-- > 0;) {
        cells[i] = (nba_agenda){&nodes[i], rest};
        rest = &nodes[i] == except ? rest : &cells[i];
    }
    return rest;
}

bool nba_solve_parts(nba_backward *d, nba_derivation *node, const nba_agenda *rest)
{
    return nba_solve_all(d, with_goals(d->s->cx, node->count, node->parts, NULL, rest));
}

static bool solve_instead(nba_backward *d, nba_derivation *node, const nb_formula *goal,
                          const nba_agenda *rest)
{
    nba_explain(d->s->cx, node, NBA_BY_LOGIC, 1);
    nba_add_part(node, goal, node->depth);
    return nba_solve_parts(d, node, rest);
}

size_t nba_count_open_arguments(nb_ctx *cx, const nb_term *atom)
{
    size_t count = 0;
    for (size_t i = 0; i < atom->argc; i++)
        count += nba_is_open(cx, atom->args[i]);
    return count;
}

static bool has_open_lists_only(nb_ctx *cx, const nb_term *atom)
{
    for (size_t i = 0; i < atom->argc; i++)
        NB_TRY(!nba_is_open(cx, atom->args[i]) ||
               nb_type_result(nb_head(nb_expose(cx, atom->args[i]))->type) == cx->store->olist);
    return true;
}

/* A context that nothing constrains may be the empty one, which takes one clause. */
static size_t depth_for(const nba_backward *d, const nba_derivation *node, const nb_term *atom)
{
    nb_ctx *cx = d->s->cx;
    if (node->depth == 0 || nba_is_open(cx, atom))
        return 0;
    const size_t open = d->guessing == NBA_GUESSES_ALL ? 0 : nba_count_open_arguments(cx, atom);
    if (open == 0 || nba_has_constructor(cx, atom) ||
        (d->guessing == NBA_GUESSES_SOME && open < atom->argc))
        return node->depth;
    return open == atom->argc && has_open_lists_only(cx, atom);
}

static bool solve_by_clauses(nba_backward *d, nba_derivation *node, const nb_formula *goal,
                             const nba_agenda *rest)
{
    NB_TRY(!nb_is_inductive_mark(nb_mark_of(goal)));
    const nb_term *atom = nba_atom_of(goal);
    const bool is_blind =
        nba_count_open_arguments(d->s->cx, atom) > 0 &&
        !(d->guessing != NBA_GUESSES_ALL && has_open_lists_only(d->s->cx, atom)) &&
        nba_count_matching_clauses(d, goal, atom) >
            1U + (goal->kind == NB_JUDGMENT && !nb_is_call(goal->args[0], d->s->cx->store->nil, 0));
    NB_TRY(!is_blind || d->blind_steps > 0);
    d->blind_steps -= is_blind;
    return (goal->kind == NB_JUDGMENT ? nba_solve_by_specification
                                      : nba_solve_by_definition)(d, node, goal, rest);
}

static bool solve_by_any(nba_backward *d, nba_derivation *node, const nb_formula *goal,
                         const nba_agenda *rest)
{
    if (nba_solve_by_facts(d, node, goal, rest))
        return true;
    const size_t depth = node->depth;
    const bool judgment = goal->kind == NB_JUDGMENT;
    node->depth = depth_for(d, node, nba_atom_of(goal));
    /* Lemmas go first: the stages without them have been tried. */
    const bool solved =
        node->depth > 0 && ((d->lemmas > 0 && node->depth == depth &&
                             ((judgment && nba_solve_by_cuts(d, node, goal, rest)) ||
                              nba_solve_by_lemmas(d, node, goal, rest))) ||
                            solve_by_clauses(d, node, goal, rest));
    node->depth = depth;
    return solved;
}

static bool repeats_ancestor(nb_ctx *cx, const nba_derivation *node, const nb_formula *goal)
{
    for (const nba_derivation *above = node->parent; above; above = above->parent)
        if (above->reason != NBA_BY_LOGIC && above->goal && above->goal->kind == goal->kind &&
            nb_identical(cx, above->goal, goal))
            return true;
    return false;
}

static size_t *failure_depth(failures *known, nb_goal_key key)
{
    size_t slot = key.low % FAILURE_SLOTS;
    while (known->slots[slot].depth > 0 &&
           (known->slots[slot].key.low != key.low || known->slots[slot].key.high != key.high))
        slot = (slot + 1) % FAILURE_SLOTS;
    known->slots[slot].key = key;
    return &known->slots[slot].depth;
}

/* One derivation of a goal without logic variables is as good as any other. */
static bool solve_once(nba_backward *d, nba_derivation *node, const nb_formula *goal)
{
    nb_goal_key key;
    const bool remembers =
        d->failures && node->depth > 1 && !d->conjuncts && nb_key_of_goal(goal, d->lemmas, &key);
    NB_TRY(!remembers || *failure_depth(d->failures, key) <= node->depth);
    bool (*const accept)(void *) = d->accept;
    d->accept = NULL;
    const bool solved = solve_by_any(d, node, goal, NULL);
    d->accept = accept;
    if (!solved && remembers && d->failures->count < FAILURE_SLOTS / 2) {
        *failure_depth(d->failures, key) = node->depth + 1;
        d->failures->count++;
    }
    return solved;
}

static bool solve_atomic(nba_backward *d, nba_derivation *node, const nba_agenda *rest)
{
    nb_ctx *cx = d->s->cx;
    const nb_formula *goal = nb_resolve(cx, node->goal);
    NB_TRY(nb_size_of(goal) <= LARGEST_GOAL && nba_may_go_on(d, 1 + nb_size_of(goal) / 8));
    if (goal->kind == NB_JUDGMENT && nb_is_compound_goal(cx, goal->args[1]))
        return solve_instead(d, node, nb_reduce(cx, goal), rest);
    NB_TRY(!repeats_ancestor(cx, node, goal));
    if ((goal->flags & (NB_HAS_LOGIC | NB_HAS_UNKNOWN_TYPE)) || d->deferrals > 0)
        return solve_by_any(d, node, goal, rest);
    return solve_once(d, node, goal) && nba_solve_all(d, rest);
}

static bool solve_equation(nba_backward *d, nba_derivation *node, const nba_agenda *rest)
{
    nb_ctx *cx = d->s->cx;
    const nba_choice_point point = nba_choice_here(d);
    nb_unifier unifier = {.cx = cx, .solve_logic = nb_solve_logic, .sets_aside = !node->postponed};
    if (nb_unify(&unifier, node->goal->args[0], node->goal->args[1], NULL) == NB_UNIFIED) {
        nba_explain(cx, node, NBA_BY_LOGIC, unifier.set_aside.count);
        nba_add_equations(node, unifier.set_aside);
        return nba_solve_parts(d, node, rest);
    }
    nba_return_to(d, &point);
    for (size_t way = 0; node->postponed && way < NBA_ABSTRACTIONS;
         way++, nba_return_to(d, &point)) {
        nba_explain(cx, node, NBA_BY_LOGIC, 0);
        if (nba_solve_by_abstraction(cx, node->goal, way) && nba_solve_all(d, rest))
            return true;
    }
    return nba_solve_by_facts(d, node, node->goal, rest);
}

/* `s = t -> ...`, where the two cannot be equal. */
static bool is_vacuous(nb_ctx *cx, const nb_formula *goal)
{
    NB_TRY(goal->kind == NB_IMPLIES && goal->args[0]->kind == NB_EQUAL);
    const nb_formula *equation = nb_resolve(cx, goal->args[0]);
    return !(equation->flags & NB_HAS_LOGIC) &&
           !nb_may_unify(cx, NB_EIGEN, equation->args[0], equation->args[1]);
}

static bool solve_rule(nba_backward *d, nba_derivation *node, const nba_agenda *rest)
{
    if (is_vacuous(d->s->cx, node->goal)) {
        nba_explain(d->s->cx, node, NBA_BY_LOGIC, 0);
        return nba_solve_all(d, rest);
    }
    if (nba_solve_by_facts(d, node, node->goal, rest))
        return true;
    d->met_rule = true;
    NB_TRY(d->deferrals > 0);
    d->deferrals--;
    nba_explain(d->s->cx, node, NBA_BY_DEFERRING, 0);
    return nba_solve_all(d, rest);
}

static bool solve_disjunction(nba_backward *d, nba_derivation *node, const nba_agenda *rest)
{
    const nba_choice_point point = nba_choice_here(d);
    for (size_t side = 0; side < 2; side++, nba_return_to(d, &point))
        if (solve_instead(d, node, node->goal->args[side], rest))
            return true;
    return nba_solve_by_facts(d, node, node->goal, rest);
}

static bool solve_existential(nba_backward *d, nba_derivation *node, const nba_agenda *rest)
{
    const nb_terms nominals = nba_nominals_around(d, node->goal);
    return solve_instead(d, node, nba_open_block(d, node->goal, NB_LOGIC, nominals, &node->values),
                         rest);
}

bool nba_solve_all(nba_backward *d, const nba_agenda *goals)
{
    if (!goals)
        return !d->accept || d->accept(d->data);
    NB_TRY(nba_may_go_on(d, 1));
    nba_derivation *node = nba_choose_goal(d, &goals);
    const nb_formula *goal = node->goal;
    switch (goal->kind) {
    case NB_TRUE:
    case NB_AND:
        nba_explain(d->s->cx, node, NBA_BY_LOGIC, goal->argc);
        for (size_t i = 0; i < goal->argc; i++)
            nba_add_part(node, goal->args[i], node->depth);
        return nba_solve_parts(d, node, goals);
    case NB_FALSE:
        return false;
    case NB_EQUAL:
        return solve_equation(d, node, goals);
    case NB_OR:
        return solve_disjunction(d, node, goals);
    case NB_EXISTS:
        return solve_existential(d, node, goals);
    case NB_NABLA:
        return solve_instead(
            d, node, nba_open_block(d, goal, NB_NOMINAL, (nb_terms){0}, &node->values), goals);
    case NB_FORALL:
    case NB_IMPLIES:
        return solve_rule(d, node, goals);
    default:
        return solve_atomic(d, node, goals);
    }
}

bool nba_solve(nba_backward *d, size_t count, nba_derivation *goals, const nba_derivation *solved)
{
    enum { LEAST_REMEMBERED_DEPTH = 4 };
    if (count > 0 && goals[0].depth >= LEAST_REMEMBERED_DEPTH)
        d->failures = NB_NEW(d->s->cx, failures);
    return nba_solve_all(d, with_goals(d->s->cx, count, goals, solved, NULL));
}
