#include "kernel/substitute.h"

#include "kernel/support.h"

/* Inlined into each walk below, so that its visitor is called directly. */
static inline __attribute__((always_inline)) const nb_term *map(nb_ctx *cx, const nb_term *term,
                                                                const nb_type *type, size_t depth,
                                                                nb_visitor *visit, const void *data)
{
    nb_guard(cx);
    const nb_term *head = term->kind == NB_APP ? visit(cx, term->head, depth, data) : NULL;
    /* A variable's type may have been settled since, so such a node gets new flags in any case. */
    bool changed =
        (head ? head != term->head : type != term->type) || (term->flags & NB_HAS_UNKNOWN_TYPE);
    const nb_term *few[6];
    const nb_term **args = term->argc <= 6 ? few : NB_ARRAY(cx, const nb_term *, term->argc);
    depth += nb_binds(term);
    for (size_t i = 0; i < term->argc; i++) {
        args[i] = visit(cx, term->args[i], depth, data);
        changed |= args[i] != term->args[i];
    }
    if (!changed)
        return term;
    if (!head)
        return nb_rebuild(cx, term, type, args);
    return term->argc == 1 ? nb_chain(cx, head, term->count, args[0])
                           : nb_apply(cx, head, term->argc, args);
}

const nb_term *nb_map_children(nb_ctx *cx, const nb_term *term, size_t depth, nb_visitor *visit,
                               const void *data)
{
    return map(cx, term, term->type, depth, visit, data);
}

static const nb_term *shift(nb_ctx *cx, const nb_term *term, size_t depth, const void *data)
{
    if (term->loose <= depth)
        return term;
    if (term->kind == NB_BOUND)
        return nb_bound(cx, term->index + *(const size_t *)data);
    return nb_map_children(cx, term, depth, shift, data);
}

const nb_term *nb_shift(nb_ctx *cx, const nb_term *term, size_t amount)
{
    return amount && term->loose ? shift(cx, term, 0, &amount) : term;
}

typedef struct replacement {
    size_t count;
    const nb_term *const *from, *const *to;
    unsigned flags; /* What a term must hold to be affected. */
} replacement;

static const nb_term *instantiate_node(nb_ctx *cx, const nb_term *term, size_t depth,
                                       const void *data);

static inline const nb_term *instantiate(nb_ctx *cx, const nb_term *term, size_t depth,
                                         const void *data)
{
    const replacement *values = data;
    if (term->loose <= depth)
        return term;
    if (term->kind != NB_BOUND)
        return instantiate_node(cx, term, depth, data);
    const size_t index = term->index - depth;
    return index < values->count ? nb_shift(cx, values->to[values->count - 1 - index], depth)
                                 : nb_bound(cx, term->index - values->count);
}

static const nb_term *instantiate_node(nb_ctx *cx, const nb_term *term, size_t depth,
                                       const void *data)
{
    return map(cx, term, term->type, depth, instantiate, data);
}

const nb_term *nb_instantiate(nb_ctx *cx, const nb_term *body, size_t count,
                              const nb_term *const *values)
{
    return count ? instantiate(cx, body, 0, &(replacement){.count = count, .to = values}) : body;
}

static const nb_term *instantiate_types(nb_ctx *cx, const nb_term *term, size_t depth,
                                        const void *data)
{
    const nb_translation *translation = ((const nb_type_instance *)data)->translation;
    if (nb_is_variable(term) || !(translation || (term->flags & NB_HAS_PARAMETER)))
        return term;
    const nb_type *type =
        term->kind != NB_APP && term->type ? nb_type_substitute(cx, term->type, data) : NULL;
    if (translation && term->kind == NB_CONSTANT && nb_map_find(translation->constants, term->name))
        return nb_constant(cx, nb_map_find(translation->constants, term->name), type);
    return map(cx, term, type, depth, instantiate_types, data);
}

const nb_term *nb_instantiate_types(nb_ctx *cx, const nb_term *term,
                                    const nb_type_instance *instance)
{
    return instance->count || instance->translation ? instantiate_types(cx, term, 0, instance)
                                                    : term;
}

nb_binders nb_binders_instance(nb_ctx *cx, nb_binders binders, const nb_type_instance *instance)
{
    NB_COPY_VECTOR(cx, binders);
    for (size_t i = 0; i < binders.count; i++)
        binders.at[i].type = nb_type_substitute(cx, binders.at[i].type, instance);
    return binders;
}

static const nb_term *replace(nb_ctx *cx, const nb_term *term, size_t depth, const void *data)
{
    const replacement *pairs = data;
    if (!(term->flags & pairs->flags))
        return term;
    if (!nb_kind_is_leaf(term->kind))
        return nb_map_children(cx, term, depth, replace, data);
    for (size_t i = 0; i < pairs->count; i++)
        if (nb_same_leaf(term, pairs->from[i]))
            return nb_shift(cx, pairs->to[i], depth);
    return term;
}

const nb_term *nb_replace(nb_ctx *cx, const nb_term *term, size_t count, const nb_term *const *from,
                          const nb_term *const *to)
{
    replacement pairs = {count, from, to, 0};
    for (size_t i = 0; i < count; i++)
        pairs.flags |= from[i]->flags & (NB_HAS_EIGEN | NB_HAS_LOGIC | NB_HAS_NOMINAL);
    return replace(cx, term, 0, &pairs);
}

static const nb_term *resolve_node(nb_ctx *cx, const nb_term *term);

static inline const nb_term *resolve(nb_ctx *cx, const nb_term *term, size_t depth,
                                     const void *data)
{
    (void)depth;
    (void)data;
    return nb_may_resolve(cx, term) ? resolve_node(cx, term) : term;
}

static const nb_term *resolve_node(nb_ctx *cx, const nb_term *term)
{
    term = nb_expose(cx, term);
    if (nb_is_variable(term) || !nb_may_resolve(cx, term))
        return term;
    const bool typed = term->kind != NB_APP && term->type;
    return map(cx, term, typed ? nb_type_resolve(cx, term->type) : NULL, 0, resolve, NULL);
}

const nb_term *nb_resolve(nb_ctx *cx, const nb_term *term)
{
    return resolve(cx, term, 0, NULL);
}

const nb_term *nb_expose_slowly(nb_ctx *cx, const nb_term *term)
{
    for (const nb_term *head = nb_head(term); nb_is_variable(head) && nb_value_of(head);
         head = nb_head(term))
        term = nb_apply(cx, nb_value_of(head), term->argc, term->args);
    return term;
}

const nb_term *nb_eta_body(nb_ctx *cx, const nb_term *function)
{
    if (function->kind == NB_LAMBDA)
        return function->args[0];
    return nb_apply(cx, nb_shift(cx, function, 1), 1, &cx->store->bound[0]);
}
