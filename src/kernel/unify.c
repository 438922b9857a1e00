#include "kernel/unify.h"

#include "kernel/substitute.h"
#include "kernel/support.h"

const nb_term *nb_abstraction(nb_ctx *cx, const nb_type *type, size_t n, const nb_term *body)
{
    const nb_type **from = NB_ARRAY(cx, const nb_type *, n);
    for (size_t i = 0; i < n; i++, type = nb_type_head(type)->args[1])
        from[i] = nb_type_head(type)->args[0];
    while (n-- > 0) {
        const nb_symbol *name =
            n < NB_SHARED_LEAVES ? cx->store->z[n] : nb_intern(cx, nb_format(cx, "z%zu", n + 1));
        body = nb_lambda(cx, (nb_binder){name, from[n]}, body);
    }
    return body;
}

/* Whether the arguments are names: nominals or indices, which no value of a variable mentions. */
static bool read_names(nb_ctx *cx, const nb_term *term, bool distinct, nb_terms *names)
{
    *names = (nb_terms){0};
    for (size_t i = 0; i < term->argc; i++) {
        const nb_term *arg = nb_expose(cx, term->args[i]);
        NB_TRY(arg->kind == NB_NOMINAL || arg->kind == NB_BOUND);
        NB_TRY(!distinct || !nb_has_leaf(*names, arg));
        NB_PUSH(cx, *names, arg);
    }
    return true;
}

/* Expresses `variable`, which has `argc` arguments, by a new one applied to those `kept`. */
static void narrow(nb_unifier *unifier, const nb_term *variable, size_t argc, nb_terms kept,
                   const nb_term *origin)
{
    nb_ctx *cx = unifier->cx;
    const nb_type *type = nb_type_after(variable->type, argc);
    assert(type && !nb_value_of(variable));
    for (size_t i = kept.count; i-- > 0;)
        type = nb_type_arrow(
            cx, nb_type_after(variable->type, argc - 1 - kept.at[i]->index)->args[0], type);
    const nb_term *fresh = nb_derived_variable(cx, origin, type, unifier->level);
    NB_PUSH(cx, unifier->made, fresh);
    nb_assign(cx, variable,
              nb_abstraction(cx, variable->type, argc, nb_apply(cx, fresh, kept.count, kept.at)));
}

/* Solving `variable args = term`, where the arguments are distinct names. */
typedef struct inversion {
    nb_unifier *unifier;
    const nb_term *variable;
    nb_terms args;
    nb_outcome *outcome;
    bool rigid; /* The part at hand is in the arguments of no variable, so no value can drop it. */
} inversion;

/* What `leaf`, met under `depth` binders, becomes in the value; NULL if it is not available. */
static const nb_term *image(nb_ctx *cx, nb_terms args, const nb_term *leaf, size_t depth)
{
    if (leaf->kind == NB_BOUND ? leaf->index < depth : leaf->kind != NB_NOMINAL)
        return leaf;
    const size_t position =
        nb_leaf_position(args, leaf->kind == NB_BOUND ? nb_bound(cx, leaf->index - depth) : leaf);
    return position < args.count ? nb_bound(cx, depth + args.count - 1 - position) : NULL;
}

/* `term` with the arguments replaced by indices. A pattern in it loses those that it cannot use. */
static const nb_term *invert(nb_ctx *cx, const nb_term *term, size_t depth, const void *data)
{
    const inversion *goal = data;
    const bool forgets = goal->rigid && cx->store->keeps_under_lambda;
    if (*goal->outcome != NB_UNIFIED ||
        (term->loose <= (forgets ? 0 : depth) && !(term->flags & NB_HAS_NOMINAL) &&
         !(term->eigen_mask & goal->variable->eigen_mask) && !nb_may_resolve(cx, term)))
        return term;
    nb_unifier_visit(goal->unifier);
    term = nb_expose(cx, term);
    const nb_term *head = nb_head(term);
    if (head == goal->variable || !image(cx, goal->args, head, depth)) {
        *goal->outcome =
            goal->rigid && (head != goal->variable || term == head) ? NB_CLASH : NB_OUTSIDE;
        return term;
    }
    if (nb_kind_is_leaf(term->kind))
        return image(cx, goal->args, term, depth);
    if (head->kind != NB_EIGEN || !goal->rigid)
        return nb_map_children(cx, term, depth, invert, goal);
    const inversion inside = {goal->unifier, goal->variable, goal->args, goal->outcome, false};
    nb_terms names;
    nb_terms kept = {0};
    if (read_names(cx, term, true, &names)) {
        for (size_t i = 0; i < names.count; i++)
            if (image(cx, goal->args, names.at[i], depth))
                NB_PUSH(cx, kept, nb_bound(cx, names.count - 1 - i));
        if (kept.count < names.count)
            narrow(goal->unifier, head, names.count, kept, goal->variable);
    } else if (forgets) {
        invert(cx, term, 0, &inside); /* To match Abella 2.0, which forgets the binders passed. */
    }
    return invert(cx, term, depth, &inside);
}

static nb_outcome solve_pattern(nb_unifier *unifier, const nb_term *variable, nb_terms args,
                                const nb_term *term)
{
    nb_ctx *cx = unifier->cx;
    nb_terms names;
    nb_terms kept = {0};
    nb_outcome outcome = NB_UNIFIED;
    if (nb_head(term) == variable && read_names(cx, term, true, &names)) {
        for (size_t i = 0; i < args.count; i++)
            if (nb_same_leaf(args.at[i], names.at[i]))
                NB_PUSH(cx, kept, nb_bound(cx, args.count - 1 - i));
        narrow(unifier, variable, args.count, kept, variable);
    } else if (args.count == 0 && term->kind == NB_APP && term->head->kind == NB_EIGEN &&
               read_names(cx, term, false, &names)) {
        nb_assign(cx, term->head, nb_abstraction(cx, term->head->type, term->argc, variable));
    } else {
        /* A variable without arguments takes the term as it is, if it can. */
        inversion goal = {unifier, variable, args, &outcome, .rigid = args.count > 0};
        const nb_term *body = invert(cx, term, 0, &goal);
        if (outcome != NB_UNIFIED && !goal.rigid) {
            outcome = NB_UNIFIED;
            goal.rigid = true;
            body = invert(cx, term, 0, &goal);
        }
        assert(outcome != NB_UNIFIED || body->loose <= args.count);
        if (outcome == NB_UNIFIED)
            nb_assign(cx, variable, nb_abstraction(cx, variable->type, args.count, body));
    }
    return outcome;
}

/* The order of these tests decides which variables survive, and matches Abella's. */
static nb_outcome solve_eigen(nb_unifier *unifier, const nb_term *left, const nb_term *right)
{
    nb_terms args;
    if (nb_head(left)->kind == NB_EIGEN && (left->argc == 0 || right->kind != NB_EIGEN) &&
        read_names(unifier->cx, left, true, &args))
        return solve_pattern(unifier, nb_head(left), args, right);
    if (nb_head(right)->kind == NB_EIGEN && read_names(unifier->cx, right, true, &args))
        return solve_pattern(unifier, nb_head(right), args, left);
    return NB_OUTSIDE;
}

static nb_outcome set_aside(nb_unifier *unifier, const nb_term *left, const nb_term *right,
                            const nb_scope *scope)
{
    nb_ctx *cx = unifier->cx;
    left = nb_resolve(cx, left);
    right = nb_resolve(cx, right);
    for (; left->loose || right->loose; scope = scope->outer) {
        left = nb_lambda(cx, scope->binder, left);
        right = nb_lambda(cx, scope->binder, right);
    }
    NB_PUSH(cx, unifier->set_aside, nb_equation(cx, nb_type_of(cx, left, NULL), left, right));
    return NB_UNIFIED;
}

/* Takes off all the leading binders of `left`, and applies `right` to them. */
static nb_outcome unify_bodies(nb_unifier *unifier, const nb_term *left, const nb_term *right,
                               const nb_scope *scope)
{
    nb_ctx *cx = unifier->cx;
    if (left->kind != NB_LAMBDA)
        return nb_unify(unifier, left, right, scope);
    nb_guard(cx);
    return unify_bodies(unifier, nb_expose(cx, left->args[0]),
                        nb_expose(cx, nb_eta_body(cx, right)),
                        &(nb_scope){{left->name, left->type}, scope});
}

static inline nb_outcome unify_heads(const nb_unifier *unifier, const nb_term *left,
                                     const nb_term *right)
{
    if (left == right)
        return NB_UNIFIED;
    if (left->name != right->name || left->kind != right->kind || left->index != right->index ||
        nb_is_variable(left))
        return NB_CLASH;
    if (left->type == right->type || nb_type_unify(unifier->cx, left->type, right->type))
        return NB_UNIFIED;
    const bool undecided = !unifier->solve_logic && left->kind == NB_CONSTANT &&
                           nb_types_may_meet(left->type, right->type);
    return undecided ? NB_DEPENDS_ON_TYPES : NB_CLASH;
}

nb_outcome nb_unify(nb_unifier *unifier, const nb_term *left, const nb_term *right,
                    const nb_scope *scope)
{
    nb_ctx *cx = unifier->cx;
    const nb_kind solves = unifier->solve_logic ? NB_LOGIC : NB_EIGEN;
    const unsigned solvable = unifier->solve_logic ? NB_HAS_LOGIC : NB_HAS_EIGEN;
    for (;;) {
        nb_unifier_visit(unifier);
        left = nb_expose(cx, left);
        right = nb_expose(cx, right);
        if (left == right && (left->argc == 0 || !(left->flags & solvable)))
            return NB_UNIFIED;
        if (left->kind == NB_LAMBDA && right->kind != solves)
            return unify_bodies(unifier, left, right, scope);
        if (right->kind == NB_LAMBDA && left->kind != solves)
            return unify_bodies(unifier, right, left, scope);
        if (nb_head(left)->kind == solves || nb_head(right)->kind == solves) {
            const nb_outcome outcome =
                (solves == NB_LOGIC ? unifier->solve_logic : solve_eigen)(unifier, left, right);
            const bool later = outcome == NB_OUTSIDE && unifier->sets_aside;
            return later ? set_aside(unifier, left, right, scope) : outcome;
        }
        nb_outcome outcome = unify_heads(unifier, nb_head(left), nb_head(right));
        if (outcome == NB_UNIFIED && left->argc != right->argc)
            return NB_CLASH;
        if (outcome != NB_UNIFIED || left->argc == 0)
            return outcome;
        if (left->count.bits != right->count.bits) {
            nb_strip_chains(cx, &left, &right);
            continue;
        }
        const size_t last = left->argc - 1U;
        for (size_t i = 0; i < last; i++)
            if ((outcome = nb_unify(unifier, left->args[i], right->args[i], scope)) != NB_UNIFIED)
                return outcome;
        left = left->args[last];
        right = right->args[last];
    }
}
