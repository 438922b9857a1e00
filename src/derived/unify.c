#include "derived/unify.h"

#include "kernel/substitute.h"
#include "kernel/support.h"

/* Solving `variable args = term`, where the arguments are distinct names. */
typedef struct inversion {
    nb_unifier *unifier;
    const nb_term *variable;
    nb_terms args;
    nb_outcome *outcome;
} inversion;

/* Whether the value of `variable` cannot mention `leaf`, except through an argument. */
static inline bool is_name_for(const nb_term *variable, const nb_term *leaf)
{
    return leaf->kind == NB_NOMINAL || leaf->kind == NB_BOUND ||
           (leaf->kind == NB_EIGEN && leaf->index > variable->index);
}

static bool read_pattern(nb_ctx *cx, const nb_term *flexible, nb_terms *args)
{
    *args = (nb_terms){NB_ARRAY(cx, const nb_term *, flexible->argc), 0, flexible->argc};
    for (size_t i = 0; i < flexible->argc; i++) {
        const nb_term *arg = nb_expose(cx, flexible->args[i]);
        NB_TRY(is_name_for(nb_head(flexible), arg) && !nb_has_leaf(*args, arg));
        args->at[args->count++] = arg;
    }
    return true;
}

/* False if `term` can go into the value as it is. */
static inline bool needs_look(const nb_term *term, size_t depth)
{
    return term->loose > depth || (term->flags & (NB_HAS_NOMINAL | NB_HAS_LOGIC | NB_HAS_LOCAL));
}

/* What `leaf`, met under `depth` binders, becomes in the value; NULL if it is not available. */
static const nb_term *image(const inversion *goal, const nb_term *leaf, size_t depth)
{
    nb_ctx *cx = goal->unifier->cx;
    if (!is_name_for(goal->variable, leaf) || (leaf->kind == NB_BOUND && leaf->index < depth))
        return leaf;
    const size_t position = nb_leaf_position(
        goal->args, leaf->kind == NB_BOUND ? nb_bound(cx, leaf->index - depth) : leaf);
    return position < goal->args.count ? nb_bound(cx, depth + goal->args.count - 1 - position)
                                       : NULL;
}

static bool is_younger(const nb_term *variable, const nb_term *than)
{
    return variable->kind == NB_LOGIC && variable->index > than->index;
}

/* Whether `term` holds the variable itself, or something that its value may not hold. */
static bool holds_obstacle(const inversion *goal, const nb_term *term, size_t depth)
{
    if (!needs_look(term, depth))
        return false;
    nb_ctx *cx = goal->unifier->cx;
    nb_unifier_visit(goal->unifier);
    term = nb_expose(cx, term);
    const nb_term *head = nb_head(term);
    if (head == goal->variable || is_younger(head, goal->variable) || !image(goal, head, depth))
        return true;
    for (size_t i = 0; i < term->argc; i++)
        if (holds_obstacle(goal, term->args[i], depth + nb_binds(term)))
            return true;
    return false;
}

/* Expresses `variable`, which has `argc` arguments, by a new one applied to `kept`: indices that
 * stand for some of those arguments, and eigenvariables. */
static void narrow(nb_unifier *unifier, const nb_term *variable, size_t argc, nb_terms kept,
                   const nb_term *origin)
{
    nb_ctx *cx = unifier->cx;
    const nb_type *type = nb_type_after(variable->type, argc);
    assert(type && !nb_value_of(variable));
    for (size_t i = kept.count; i-- > 0;) {
        const nb_term *arg = kept.at[i];
        const nb_type *from = arg->kind == NB_BOUND
                                  ? nb_type_after(variable->type, argc - 1 - arg->index)->args[0]
                                  : arg->type;
        type = nb_type_arrow(cx, from, type);
    }
    const uint32_t older = is_younger(variable, origin) ? origin->index : variable->index;
    const nb_term *fresh = nb_derived_variable(cx, origin, type, older);
    nb_assign(cx, variable,
              nb_abstraction(cx, variable->type, argc, nb_apply(cx, fresh, kept.count, kept.at)));
}

/* Makes the pattern `inner args`, in a rigid position, fit into the value: it loses the arguments
 * that are not available, and if it is younger, takes what it could mention as arguments. */
static void prune(const inversion *goal, const nb_term *inner, nb_terms args, size_t depth)
{
    nb_ctx *cx = goal->unifier->cx;
    const bool younger = is_younger(inner, goal->variable);
    nb_terms kept = {0};
    for (size_t i = 0; younger && i < goal->args.count; i++)
        if (!is_name_for(inner, goal->args.at[i]))
            NB_PUSH(cx, kept, goal->args.at[i]);
    for (size_t i = 0; i < args.count; i++)
        if (image(goal, args.at[i], depth))
            NB_PUSH(cx, kept, nb_bound(cx, args.count - 1 - i));
    if (younger || kept.count < args.count)
        narrow(goal->unifier, inner, args.count, kept, goal->variable);
}

static const nb_term *rename_names(nb_ctx *cx, const nb_term *term, size_t depth, const void *data)
{
    if (!needs_look(term, depth))
        return term;
    term = nb_expose(cx, term);
    return nb_kind_is_leaf(term->kind) ? image(data, term, depth)
                                       : nb_map_children(cx, term, depth, rename_names, data);
}

static bool holds_eigenvariable(nb_ctx *cx, const nb_term *term)
{
    nb_terms found = {0};
    nb_collect(cx, term, NB_EIGEN, &found);
    for (size_t i = 0; i < found.count; i++)
        if (found.at[i]->index == 0)
            return true;
    return false;
}

static const nb_term *give_up(const inversion *goal, nb_outcome outcome, const nb_term *term)
{
    *goal->outcome = outcome;
    return term;
}

/* `term`, in a rigid position, with the arguments replaced by indices. */
static const nb_term *invert(nb_ctx *cx, const nb_term *term, size_t depth, const void *data)
{
    const inversion *goal = data;
    if (*goal->outcome != NB_UNIFIED || !needs_look(term, depth))
        return term;
    term = nb_expose(cx, term);
    const nb_term *head = nb_head(term);
    if (head == goal->variable)
        return give_up(goal, term == head ? NB_CLASH : NB_OUTSIDE, term);
    if (head->kind == NB_LOGIC) {
        nb_terms args;
        if (read_pattern(cx, term, &args))
            prune(goal, head, args, depth);
        else if (holds_obstacle(goal, term, depth) || holds_eigenvariable(cx, term))
            return give_up(goal, NB_OUTSIDE, term);
        return rename_names(cx, term, depth, goal);
    }
    if (!nb_kind_is_leaf(term->kind))
        return nb_map_children(cx, term, depth, invert, goal);
    const nb_term *result = image(goal, term, depth);
    return result ? result : give_up(goal, NB_CLASH, term);
}

static nb_outcome solve_pattern(nb_unifier *unifier, const nb_term *variable, nb_terms args,
                                const nb_term *term)
{
    nb_ctx *cx = unifier->cx;
    nb_terms other;
    if (nb_head(term) == variable && read_pattern(cx, term, &other)) {
        nb_terms kept = {0};
        for (size_t i = 0; i < args.count; i++)
            if (nb_same_leaf(args.at[i], other.at[i]))
                NB_PUSH(cx, kept, nb_bound(cx, args.count - 1 - i));
        narrow(unifier, variable, args.count, kept, variable);
        return NB_UNIFIED;
    }
    nb_outcome outcome = NB_UNIFIED;
    const nb_term *body = invert(cx, term, 0, &(inversion){unifier, variable, args, &outcome});
    assert(outcome != NB_UNIFIED || body->loose <= args.count);
    if (outcome == NB_UNIFIED)
        nb_assign(cx, variable, nb_abstraction(cx, variable->type, args.count, body));
    return outcome;
}

static bool applied_to_names(nb_ctx *cx, const nb_term *term)
{
    for (size_t i = 0; i < term->argc; i++) {
        const nb_kind kind = nb_expose(cx, term->args[i])->kind;
        NB_TRY(kind == NB_NOMINAL || kind == NB_BOUND);
    }
    return true;
}

static nb_outcome solve_variable(nb_unifier *unifier, const nb_term *variable, const nb_term *term)
{
    nb_ctx *cx = unifier->cx;
    if (term->kind == NB_APP && term->head->kind == NB_LOGIC && !is_younger(variable, term->head) &&
        applied_to_names(cx, term)) {
        nb_assign(cx, term->head, nb_abstraction(cx, term->head->type, term->argc, variable));
        return NB_UNIFIED;
    }
    if (holds_obstacle(&(inversion){.unifier = unifier, .variable = variable}, term, 0))
        return solve_pattern(unifier, variable, (nb_terms){0}, term);
    /* An index that only an unresolved redex mentions must not stay loose in a value. */
    nb_assign(cx, variable,
              term->loose || (term->flags & NB_HAS_NOMINAL) ? nb_resolve(cx, term) : term);
    return NB_UNIFIED;
}

/* The order of these tests decides which variables survive, and matches Abella's. */
nb_outcome nb_solve_logic(nb_unifier *unifier, const nb_term *left, const nb_term *right)
{
    nb_terms args;
    if (left->kind == NB_LOGIC)
        return solve_variable(unifier, left, right);
    if (right->kind == NB_LOGIC)
        return solve_variable(unifier, right, left);
    if (left->kind == NB_APP && left->head->kind == NB_LOGIC &&
        read_pattern(unifier->cx, left, &args))
        return solve_pattern(unifier, left->head, args, right);
    if (right->kind == NB_APP && right->head->kind == NB_LOGIC &&
        read_pattern(unifier->cx, right, &args))
        return solve_pattern(unifier, right->head, args, left);
    return NB_OUTSIDE;
}

static inline bool is_open(nb_kind solves, const nb_term *head)
{
    return head->kind == solves || head->kind == NB_BOUND || head->kind == NB_LAMBDA ||
           (nb_is_variable(head) && nb_value_of(head));
}

static inline const nb_term *follow(const nb_term *term)
{
    while (nb_is_variable(term) && nb_value_of(term))
        term = nb_value_of(term);
    return term;
}

bool nb_may_unify(nb_ctx *cx, nb_kind solves, const nb_term *pattern, const nb_term *term)
{
    pattern = follow(pattern);
    term = follow(term);
    const nb_term *left = nb_head(pattern);
    const nb_term *right = nb_head(term);
    if (pattern == term || is_open(solves, left) || is_open(solves, right))
        return true;
    /* Any two nominals pass, so that the test also holds up to a renaming. */
    NB_TRY(left->kind == right->kind && left->name == right->name);
    NB_TRY(left->kind != NB_EIGEN || left == right);
    if (pattern->argc == 0 || pattern->argc != term->argc ||
        pattern->count.bits != term->count.bits)
        return true;
    nb_guard(cx);
    for (size_t i = 0; i < pattern->argc; i++)
        NB_TRY(pattern->args[i]->kind == NB_BOUND ||
               nb_may_unify(cx, solves, pattern->args[i], term->args[i]));
    return true;
}
