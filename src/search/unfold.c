#include "search/unfold.h"

#include "derived/unify.h"
#include "kernel/definition.h"
#include "kernel/substitute.h"
#include "search/match.h"

static const nb_term **slot_of(const nb_head_match *match, size_t index)
{
    return &match->values.at[match->values.count - 1 - index];
}

static void open_variable(nb_ctx *cx, const nb_head_match *match, size_t position)
{
    if (!match->values.at[position])
        match->values.at[position] =
            nb_raised_variable(cx, match->theory, NB_LOGIC, match->variables.at[position],
                               match->level, match->nominals);
}

static void open_variables_of(nb_ctx *cx, const nb_head_match *match, const nb_term *pattern,
                              size_t depth)
{
    if (pattern->loose <= depth)
        return;
    nb_guard(cx);
    const nb_term *head = nb_head(pattern);
    if (head->kind == NB_BOUND && head->index >= depth)
        open_variable(cx, match, match->values.count - 1 - (head->index - depth));
    for (size_t i = 0; i < pattern->argc; i++)
        open_variables_of(cx, match, pattern->args[i], depth + nb_binds(pattern));
}

/* Whether solving a raised variable for `term` would just give `term` back. */
static bool can_take_directly(const nb_head_match *match, const nb_term *term)
{
    if (match->excludes_nominals && (term->flags & NB_HAS_NOMINAL))
        return false;
    return match->nominals.count == 0 || (term->kind != NB_LAMBDA && !(term->flags & NB_HAS_LOGIC));
}

/* Most heads are first-order, and match without making a variable or a copy. */
static bool match_part(nb_unifier *unifier, const nb_head_match *match, const nb_term *pattern,
                       const nb_term *term)
{
    nb_ctx *cx = unifier->cx;
    term = nb_expose(cx, term);
    if (pattern->kind == NB_BOUND && !*slot_of(match, pattern->index) &&
        can_take_directly(match, term)) {
        *slot_of(match, pattern->index) = term;
        return true;
    }
    if (pattern->loose && pattern->kind == NB_APP && term->kind == NB_APP &&
        pattern->head->kind == NB_CONSTANT &&
        nb_is_call(term, pattern->head->name, pattern->argc) &&
        pattern->count.bits == term->count.bits) {
        nb_guard(cx);
        NB_TRY(pattern->head->type == term->head->type ||
               nb_type_unify(cx, pattern->head->type, term->head->type));
        for (size_t i = 0; i < pattern->argc; i++)
            NB_TRY(match_part(unifier, match, pattern->args[i], term->args[i]));
        return true;
    }
    open_variables_of(cx, match, pattern, 0);
    pattern = nb_instantiate(cx, pattern, match->values.count, match->values.at);
    return nb_unify(unifier, pattern, term, NULL) == NB_UNIFIED;
}

bool nb_match_head(nb_ctx *cx, nb_head_match *match, const nb_term *head, const nb_term *goal)
{
    const size_t count = match->variables.count;
    match->values = NB_BORROWED(nb_terms, nb_alloc_zeroed(cx, count * sizeof(void *)), count);
    nb_unifier unifier = {.cx = cx, .solve_logic = nb_solve_logic, .sets_aside = true};
    NB_TRY(match_part(&unifier, match, head, goal));
    for (size_t i = 0; i < count; i++)
        open_variable(cx, match, i);
    match->set_aside = unifier.set_aside;
    return true;
}

bool nb_retry(nb_ctx *cx, nb_terms set_aside)
{
    for (size_t i = set_aside.count; i-- > 0;)
        NB_TRY(nb_match_terms(cx, set_aside.at[i]->args[0], set_aside.at[i]->args[1], NULL));
    return true;
}

nb_unfolder nb_unfolder_for(nb_ctx *cx, const nb_theory *theory, const nb_definition *block,
                            const nb_formula *goal, uint32_t level)
{
    return (nb_unfolder){
        .cx = cx,
        .block = block,
        .goal = goal,
        .types = nb_definition_instance(cx, block, goal->args[0]),
        .support = nb_support(cx, goal),
        .fingerprint = nb_formula_fingerprint(goal),
        .fingerprints = nb_index_predicate(cx, theory, nb_head(goal->args[0])->name).fingerprints,
        .end_clause = block->clauses.count,
        .match = {.theory = theory, .level = level}};
}

/* The nablas of a head range over as many spare nominals, and then the support of the atom. */
static void start_arranging(nb_unfolder *unfolder)
{
    nb_ctx *cx = unfolder->cx;
    const nb_binders nablas = unfolder->clause.nablas;
    nb_terms taken = NB_BORROWED(nb_terms, unfolder->support.at, unfolder->support.count);
    nb_terms pool = {0};
    for (size_t i = 0; i < nablas.count; i++) {
        const nb_term *spare = nb_fresh_nominal(cx, &taken, nablas.at[i].type);
        NB_PUSH(cx, pool, spare);
    }
    for (size_t i = 0; i < unfolder->support.count; i++)
        NB_PUSH(cx, pool, unfolder->support.at[i]);
    unfolder->pool = pool;
    unfolder->arrangement = nb_arrangements(cx, nablas.count, pool.count);
    unfolder->arranging = true;
}

bool nb_next_candidate(nb_unfolder *unfolder)
{
    nb_ctx *cx = unfolder->cx;
    while (!unfolder->arranging || !nb_next_arrangement(&unfolder->arrangement)) {
        unfolder->arranging = false;
        size_t index = unfolder->next_clause;
        while (index < unfolder->end_clause &&
               !nb_fingerprints_fit(unfolder->fingerprints[index], unfolder->fingerprint))
            index++;
        NB_TRY(index < unfolder->end_clause);
        unfolder->index = index;
        unfolder->next_clause = index + 1;
        const nb_clause *clause = &unfolder->block->clauses.at[unfolder->index];
        if (!nb_may_unify(cx, NB_LOGIC, clause->head, unfolder->goal->args[0]))
            continue;
        unfolder->clause = nb_clause_instance(cx, clause, &unfolder->types);
        if (clause->nablas.count == 0)
            break;
        start_arranging(unfolder);
    }
    return true;
}

const nb_formula *nb_try_candidate(nb_unfolder *unfolder)
{
    nb_ctx *cx = unfolder->cx;
    const nb_clause *clause = &unfolder->clause;
    nb_head_match *match = &unfolder->match;
    match->variables = clause->variables;
    match->nominals = unfolder->support;
    match->excludes_nominals = unfolder->arranging;
    unfolder->nominals = (nb_terms){0};
    if (unfolder->arranging) {
        for (size_t i = 0; i < clause->nablas.count; i++) {
            const nb_term *nominal = unfolder->pool.at[unfolder->arrangement.slots[i]];
            if (!nb_type_unify(cx, nominal->type, clause->nablas.at[i].type))
                return NULL;
            NB_PUSH(cx, unfolder->nominals, nominal);
        }
        match->nominals = (nb_terms){0};
        for (size_t i = 0; i < unfolder->pool.count; i++)
            if (!nb_has_leaf(unfolder->nominals, unfolder->pool.at[i]))
                NB_PUSH(cx, match->nominals, unfolder->pool.at[i]);
    }
    const nb_term *head =
        nb_instantiate(cx, clause->head, clause->nablas.count, unfolder->nominals.at);
    if (!nb_match_head(cx, match, head, unfolder->goal->args[0]))
        return NULL;
    const nb_mark mark = {unfolder->goal->sign == NB_PLAIN ? NB_PLAIN : NB_GUARDED,
                          unfolder->goal->index};
    return nb_clause_body(cx, unfolder->block, clause, match->values.at, mark);
}
