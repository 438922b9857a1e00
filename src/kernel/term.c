#include "kernel/substitute.h"

static inline void require(nb_ctx *cx, bool well_formed)
{
    if (!well_formed)
        nb_exhausted(cx, "A malformed term or formula cannot be built");
}

void nb_term_too_large(nb_ctx *cx)
{
    nb_exhausted(cx, "A term is too large: the limit is 10000000 symbols, written out");
}

static inline nb_term *new_node(nb_ctx *cx, nb_kind kind, size_t argc, unsigned flags)
{
    nb_term *node = nb_alloc(cx, sizeof *node + argc * sizeof(void *));
    *node = (nb_term){kind, .flags = (uint16_t)flags, .argc = (uint16_t)argc};
    return node;
}

static inline nb_term *typed_node(nb_ctx *cx, nb_kind kind, size_t argc, unsigned flags,
                                  const nb_type *type)
{
    require(cx, type);
    nb_term *node = new_node(cx, kind, argc, flags | type->flags);
    node->type = type;
    return node;
}

/* Gives an inner node its children, and what it caches of them. `size` is its own share. */
static inline nb_term *fill(nb_ctx *cx, nb_term *node, size_t argc, const nb_term *const *args,
                            size_t size)
{
    for (size_t i = 0; i < argc; i++) {
        const nb_term *child = node->args[i] = args[i];
        node->flags |= child->flags;
        node->eigen_mask |= child->eigen_mask;
        node->loose = child->loose > node->loose ? child->loose : node->loose;
        size += nb_size_of(child);
    }
    if (size > NB_MAX_TERM_SIZE)
        nb_term_too_large(cx);
    node->size = (uint32_t)size;
    return node;
}

const nb_term *nb_bound(nb_ctx *cx, size_t index)
{
    if (index < NB_SHARED_LEAVES && cx->store->bound[index])
        return cx->store->bound[index];
    if (index >= NB_MAX_BINDERS)
        nb_exhausted(cx, "A term has more than 60000 nested binders");
    nb_term *node = new_node(cx, NB_BOUND, 0, 0);
    node->index = (uint32_t)index;
    node->loose = (uint16_t)(index + 1);
    return node;
}

const nb_term *nb_constant(nb_ctx *cx, const nb_symbol *name, const nb_type *type)
{
    nb_term *node = typed_node(cx, NB_CONSTANT, 0, 0, type);
    node->name = name;
    return node;
}

const nb_term *nb_nominal(nb_ctx *cx, uint32_t index, const nb_type *type)
{
    nb_term *node = typed_node(cx, NB_NOMINAL, 0, NB_HAS_NOMINAL, type);
    node->index = index;
    return node;
}

/* A variable keeps its value, and the variable it was derived from, where a node has children. */
const nb_term *nb_variable(nb_ctx *cx, nb_kind kind, const nb_symbol *name, const nb_type *type,
                           uint32_t level)
{
    require(cx, type && (kind == NB_EIGEN || kind == NB_LOGIC));
    nb_term *node = nb_alloc(cx, sizeof *node + 2 * sizeof(void *));
    *node = (nb_term){kind, .flags = type->flags, .index = level, .type = type, .name = name};
    node->flags |= kind == NB_LOGIC ? NB_HAS_LOGIC : NB_HAS_EIGEN | (level > 0 ? NB_HAS_LOCAL : 0);
    node->eigen_mask = kind == NB_EIGEN ? 1U << (cx->store->variables_made++ % 32) : 0;
    node->args[0] = node->args[1] = NULL;
    return node;
}

const nb_term *nb_derived_variable(nb_ctx *cx, const nb_term *origin, const nb_type *type,
                                   uint32_t level)
{
    nb_term *node = (nb_term *)nb_variable(cx, origin->kind, origin->name, type, level);
    node->args[1] = origin;
    return node;
}

void nb_assign(nb_ctx *cx, const nb_term *variable, const nb_term *value)
{
    require(cx, nb_is_variable(variable));
    nb_trail_assign(cx, (const void **)&((nb_term *)variable)->args[0], value, variable);
    cx->store->assigned |= variable->eigen_mask;
}

void nb_settle_type(nb_ctx *cx, const nb_term *variable)
{
    if (!nb_is_variable(variable) || !(variable->flags & NB_HAS_UNKNOWN_TYPE))
        return;
    nb_term *node = (nb_term *)variable;
    node->type = nb_type_resolve(cx, node->type);
    node->flags = (uint16_t)((node->flags & ~NB_HAS_UNKNOWN_TYPE) | node->type->flags);
}

static inline const nb_term *application(nb_ctx *cx, const nb_term *head, nb_count count,
                                         size_t argc, const nb_term *const *args)
{
    enum { DIGITS_IN_LIMB = 20 };
    if (argc > NB_MAX_ARITY)
        nb_exhausted(cx, "A term has more than 60000 arguments");
    nb_term *node = nb_alloc(cx, sizeof *node + argc * sizeof(void *));
    *node = (nb_term){NB_APP,           .flags = head->flags, (uint16_t)argc, head->loose,
                      head->eigen_mask, .head = head,         .count = count};
    return fill(cx, node, argc, args, count.bits & 1 ? 1 : DIGITS_IN_LIMB * count.large[0]);
}

bool nb_makes_chains(const nb_term *head)
{
    return head->kind == NB_CONSTANT && head->type->kind == NB_TYPE_ARROW &&
           head->type->args[0] == head->type->args[1] &&
           head->type->args[0]->kind == NB_TYPE_CONSTRUCTOR;
}

const nb_term *nb_chain(nb_ctx *cx, const nb_term *head, nb_count count, const nb_term *base)
{
    if (nb_count_is(count, 0))
        return base;
    if (!nb_kind_is_leaf(head->kind))
        return nb_apply(cx, head, 1, &base);
    if (base->argc == 1 && base->kind == NB_APP && nb_is_call(base, head->name, 1) &&
        base->head->type == head->type && nb_makes_chains(head))
        return application(cx, head, nb_count_add(cx, count, base->count), 1, base->args);
    return application(cx, head, count, 1, &base);
}

void nb_strip_chains(nb_ctx *cx, const nb_term **left, const nb_term **right)
{
    require(cx, (*left)->kind == NB_APP && (*right)->kind == NB_APP);
    const nb_term *a = *left;
    const nb_term *b = *right;
    const nb_count common = nb_count_compare(a->count, b->count) < 0 ? a->count : b->count;
    *left = nb_chain(cx, a->head, nb_count_subtract(cx, a->count, common), a->args[0]);
    *right = nb_chain(cx, b->head, nb_count_subtract(cx, b->count, common), b->args[0]);
}

const nb_term *nb_apply(nb_ctx *cx, const nb_term *function, size_t argc,
                        const nb_term *const *args)
{
    while (argc > 0 && function->kind == NB_LAMBDA) {
        size_t taken = 0;
        for (; taken < argc && function->kind == NB_LAMBDA; taken++)
            function = function->args[0];
        function = nb_instantiate(cx, function, taken, args);
        args += taken;
        argc -= taken;
    }
    if (argc == 0)
        return function;
    if (argc == 1 && function->kind == NB_CONSTANT)
        return nb_chain(cx, function, nb_count_of(1), args[0]);
    if (function->kind != NB_APP)
        return application(cx, function, nb_count_of(1), argc, args);
    const nb_term **all = NB_ARRAY(cx, const nb_term *, function->argc + argc);
    memcpy(all, function->args, function->argc * sizeof(void *));
    memcpy(all + function->argc, args, argc * sizeof(void *));
    return application(cx, function->head, nb_count_of(1), function->argc + argc, all);
}

const nb_formula *nb_truth(nb_ctx *cx, bool value)
{
    return new_node(cx, value ? NB_TRUE : NB_FALSE, 0, 0);
}

const nb_formula *nb_equation(nb_ctx *cx, const nb_type *type, const nb_term *left,
                              const nb_term *right)
{
    return fill(cx, typed_node(cx, NB_EQUAL, 2, 0, type), 2, (const nb_term *[]){left, right}, 1);
}

const nb_formula *nb_connective(nb_ctx *cx, nb_kind kind, const nb_formula *left,
                                const nb_formula *right)
{
    require(cx, nb_kind_is_connective(kind));
    return fill(cx, new_node(cx, kind, 2, 0), 2, (const nb_term *[]){left, right}, 1);
}

const nb_formula *nb_quantifier(nb_ctx *cx, nb_kind kind, nb_binder binder, bool joins_block,
                                const nb_formula *body)
{
    require(cx, kind == NB_LAMBDA || nb_kind_is_quantifier(kind));
    nb_term *node = typed_node(cx, kind, 1, kind == NB_LAMBDA ? 0 : NB_HAS_QUANTIFIER, binder.type);
    node->name = binder.name;
    node->joins_block = joins_block;
    fill(cx, node, 1, &body, 1)->loose -= body->loose > 0;
    return node;
}

const nb_term *nb_lambda(nb_ctx *cx, nb_binder binder, const nb_term *body)
{
    return nb_quantifier(cx, NB_LAMBDA, binder, false, body);
}

static const nb_formula *marked(nb_ctx *cx, nb_kind kind, nb_mark mark, uint16_t argc,
                                const nb_term *const *args)
{
    require(cx, nb_kind_is_atomic(kind) && (unsigned)mark.sign <= NB_UNGUARDED);
    const unsigned flags =
        (kind == NB_JUDGMENT ? NB_HAS_JUDGMENT : 0) | (mark.sign ? NB_HAS_MARK : 0);
    nb_term *node = fill(cx, new_node(cx, kind, argc, flags), argc, args, 0);
    node->sign = mark.sign;
    node->index = mark.sign ? mark.level : 0; /* In place of the size. */
    return node;
}

const nb_formula *nb_atom(nb_ctx *cx, const nb_term *atom, nb_mark mark)
{
    return marked(cx, NB_ATOM, mark, 1, &atom);
}

const nb_formula *nb_judgment(nb_ctx *cx, const nb_term *context, const nb_term *focus,
                              const nb_term *goal, nb_mark mark)
{
    return marked(cx, NB_JUDGMENT, mark, focus ? 3 : 2, (const nb_term *[]){context, goal, focus});
}

const nb_formula *nb_with_mark(nb_ctx *cx, const nb_formula *atom_or_judgment, nb_mark mark)
{
    return marked(cx, atom_or_judgment->kind, mark, atom_or_judgment->argc, atom_or_judgment->args);
}

const nb_term *nb_rebuild(nb_ctx *cx, const nb_term *model, const nb_type *type,
                          const nb_term *const *args)
{
    const nb_kind kind = model->kind;
    if (nb_binds(model))
        return nb_quantifier(cx, kind, (nb_binder){model->name, type}, model->joins_block, args[0]);
    if (nb_kind_is_atomic(kind))
        return marked(cx, kind, nb_mark_of(model), model->argc, args);
    if (nb_kind_is_connective(kind))
        return nb_connective(cx, kind, args[0], args[1]);
    if (kind == NB_EQUAL)
        return nb_equation(cx, type, args[0], args[1]);
    if (kind == NB_CONSTANT)
        return nb_constant(cx, model->name, type);
    require(cx, kind != NB_APP);
    return kind == NB_NOMINAL ? nb_nominal(cx, model->index, type) : model;
}

const nb_type *nb_type_of(nb_ctx *cx, const nb_term *term, const nb_scope *scope)
{
    nb_guard(cx);
    if (term->kind == NB_APP)
        return nb_type_after(nb_type_of(cx, term->head, scope), term->argc);
    if (term->kind == NB_LAMBDA) {
        const nb_scope inner = {{term->name, term->type}, scope};
        return nb_type_arrow(cx, term->type, nb_type_of(cx, term->args[0], &inner));
    }
    assert(nb_kind_is_leaf(term->kind));
    if (term->kind != NB_BOUND)
        return term->type;
    for (size_t i = 0; i < term->index; i++)
        scope = scope->outer;
    return scope->binder.type;
}
