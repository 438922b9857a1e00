/* The classes of a block's predicates. The caller supplies a measure; here it is only checked. */
#include "kernel/theory_private.h"

typedef struct analysis {
    nb_ctx *cx;
    const nb_definition *block;
    const nb_term *head;
    size_t from;
    nb_calls calls;
} analysis;

/* The size of a term does not depend on which names it holds, so one nominal stands for all. */
static const nb_term *any_name(nb_ctx *cx, const nb_type *type)
{
    return nb_nominal(cx, 1, type);
}

static void find_hidden_calls(analysis *a, const nb_term *term)
{
    nb_guard(a->cx);
    const size_t to = nb_predicate_position(a->block, term);
    if (to < a->block->predicates.count)
        NB_PUSH(a->cx, a->calls, (nb_call){.from = a->from, .to = to});
    for (size_t i = 0; i < term->argc; i++)
        find_hidden_calls(a, term->args[i]);
}

static void find_calls(analysis *a, const nb_formula *formula, bool negative)
{
    nb_ctx *cx = a->cx;
    nb_guard(cx);
    nb_terms values = {0};
    for (; nb_kind_is_quantifier(formula->kind); formula = formula->args[0])
        NB_PUSH(cx, values,
                formula->kind == NB_NABLA ? any_name(cx, formula->type)
                                          : nb_variable(cx, NB_EIGEN, NULL, formula->type, 0));
    formula = nb_instantiate(cx, formula, values.count, values.at);
    if (formula->kind == NB_ATOM) {
        const nb_term *atom = formula->args[0];
        const size_t to = nb_predicate_position(a->block, atom);
        if (nb_is_iterated(atom))
            find_hidden_calls(a, atom);
        else if (to < a->block->predicates.count)
            NB_PUSH(cx, a->calls, (nb_call){a->from, to, a->head, atom, negative});
        for (size_t i = 0; i < atom->argc; i++)
            find_hidden_calls(a, atom->args[i]);
    } else if (nb_kind_is_connective(formula->kind)) {
        find_calls(a, formula->args[0], negative || formula->kind == NB_IMPLIES);
        find_calls(a, formula->args[1], negative);
    }
}

static void analyse_clause(analysis *a, const nb_clause *clause)
{
    nb_ctx *cx = a->cx;
    nb_terms values = {0};
    nb_terms nominals = {0};
    for (size_t i = 0; i < clause->variables.count; i++)
        NB_PUSH(cx, values, nb_variable(cx, NB_EIGEN, NULL, clause->variables.at[i].type, 0));
    for (size_t i = 0; i < clause->nablas.count; i++)
        NB_PUSH(cx, nominals, any_name(cx, clause->nablas.at[i].type));
    a->head = nb_clause_head(cx, clause, values.at, nominals.at);
    a->from = nb_predicate_position(a->block, a->head);
    /* A predicate that is a whole argument is a parameter of the fixed point. One that is taken out
     * of a term could be the predicate being defined. */
    bool hides = nb_is_iterated(a->head);
    for (size_t i = 0; i < values.count; i++)
        hides |= nb_type_result(values.at[i]->type) == cx->store->prop &&
                 !nb_has_leaf(nb_args_of(a->head), values.at[i]);
    if (hides)
        NB_PUSH(cx, a->calls, (nb_call){.from = a->from, .to = a->from});
    find_calls(a, nb_instantiate(cx, clause->body, values.count, values.at), false);
}

nb_calls nb_calls_of(nb_ctx *cx, const nb_definition *block)
{
    analysis a = {.cx = cx, .block = block};
    for (size_t i = 0; i < block->clauses.count; i++)
        analyse_clause(&a, &block->clauses.at[i]);
    return a.calls;
}

/* `term` applied to names for as long as it takes arguments, which keeps its size. */
static const nb_term *opened(nb_ctx *cx, const nb_term *term)
{
    nb_terms names = {0};
    for (const nb_type *type = nb_type_of(cx, term, NULL); type->kind == NB_TYPE_ARROW;
         type = type->args[1])
        NB_PUSH(cx, names, any_name(cx, type->args[0]));
    return nb_apply(cx, term, names.count, names.at);
}

/* Whether `part`, which is opened, is `whole` or lies in it below constants. */
static nb_change compare_sizes(nb_ctx *cx, const nb_term *part, const nb_term *whole)
{
    nb_guard(cx);
    whole = opened(cx, whole);
    if (nb_identical(cx, part, whole))
        return NB_KEPT;
    if (whole->kind != NB_APP || whole->head->kind != NB_CONSTANT)
        return NB_RAISED;
    if (part->kind == NB_APP && nb_count_compare(part->count, whole->count) < 0 &&
        nb_identical(cx, part, nb_chain(cx, whole->head, part->count, whole->args[0])))
        return NB_LOWERED;
    for (size_t i = 0; i < whole->argc; i++)
        if (compare_sizes(cx, part, whole->args[i]) != NB_RAISED)
            return NB_LOWERED;
    return NB_RAISED;
}

nb_change nb_call_change(nb_ctx *cx, const nb_call *call, const nb_weight *component)
{
    const size_t before = component[call->from].value;
    const size_t after = component[call->to].value;
    const int arguments = component[call->from].is_argument + component[call->to].is_argument;
    if (arguments == 0)
        return after < before ? NB_LOWERED : after == before ? NB_KEPT : NB_RAISED;
    if (arguments == 1 || before >= call->caller->argc || after >= call->callee->argc)
        return NB_RAISED;
    return compare_sizes(cx, opened(cx, call->callee->args[after]), call->caller->args[before]);
}

/* Whether the measure is not raised by the call, and lowered if that is negative. */
static bool is_bounded(nb_ctx *cx, const nb_definition *block, const nb_call *call)
{
    const size_t size = block->predicates.count;
    nb_change change = NB_KEPT;
    for (size_t i = size; change == NB_KEPT && i + size <= block->measure.count; i += size)
        change = nb_call_change(cx, call, &block->measure.at[i]);
    return change == NB_LOWERED || (change == NB_KEPT && !call->negative);
}

static size_t rank_of(const nb_definition *block, size_t predicate)
{
    return predicate < block->measure.count
               ? block->measure.at[predicate].value % block->predicates.count
               : 0;
}

bool nb_classify(nb_ctx *cx, nb_definition *block)
{
    const size_t size = block->predicates.count;
    const nb_calls calls = nb_calls_of(cx, block);
    bool *negative = nb_alloc_zeroed(cx, size);
    bool *unchecked = nb_alloc_zeroed(cx, size);
    for (size_t i = 0; i < calls.count; i++) {
        const nb_call *call = &calls.at[i];
        const size_t rank = rank_of(block, call->from);
        if (rank_of(block, call->to) > rank)
            return nb_refuse(cx, "A predicate uses one of a higher rank");
        negative[rank] |= call->negative && rank_of(block, call->to) == rank;
    }
    for (size_t i = 0; i < calls.count; i++) {
        const nb_call *call = &calls.at[i];
        const size_t rank = rank_of(block, call->from);
        if (rank_of(block, call->to) == rank)
            unchecked[rank] |= !call->callee || (negative[rank] && !is_bounded(cx, block, call));
    }
    nb_stratification *classes = nb_keep_with_theory(cx, NULL, size * sizeof *classes);
    block->classes = classes;
    for (size_t i = 0; i < size; i++)
        classes[i] = unchecked[rank_of(block, i)]  ? NB_UNCHECKED
                     : negative[rank_of(block, i)] ? NB_GROUND_STRATIFIED
                                                   : NB_STRATIFIED;
    return true;
}
