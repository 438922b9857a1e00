#include "kernel/type.h"

/* For two types of which one has arguments, or neither is a variable. */
static bool same_root(const nb_type *left, const nb_type *right)
{
    return left->name == right->name && left->argc == right->argc;
}

static const nb_type *make(nb_ctx *cx, nb_type_kind kind, const nb_symbol *name, size_t argc,
                           const nb_type *const *args)
{
    static const uint16_t own_flags[] = {[NB_TYPE_PARAMETER] = NB_HAS_PARAMETER,
                                         [NB_TYPE_UNKNOWN] = NB_HAS_UNKNOWN_TYPE,
                                         [NB_TYPE_ABSTRACT] = NB_HAS_ABSTRACT};
    nb_type root = {kind, own_flags[kind], (uint32_t)argc, name ? name->hash + kind : kind,
                    1,    .name = name};
    for (size_t i = 0; i < argc; i++) {
        root.flags |= args[i]->flags;
        root.hash = (root.hash ^ root.hash >> 13) * 0x9E3779B1U + args[i]->hash;
        root.size += args[i]->size;
        if (root.size > NB_MAX_TYPE_SIZE)
            nb_exhausted(cx, "A type is too large: the limit is 100000 parts, written out");
    }
    const size_t bytes = argc * sizeof(void *);
    const bool interned = !(root.flags & NB_HAS_UNKNOWN_TYPE);
    const nb_type **row = &cx->store->types[root.hash % NB_TYPE_ROWS];
    root.value = interned ? *row : NULL;
    for (const nb_type *old = root.value; old; old = old->value)
        if (old->hash == root.hash && old->kind == kind && same_root(old, &root) &&
            (argc == 0 || memcmp(old->args, args, bytes) == 0))
            return old;
    nb_type *type =
        interned ? nb_keep(cx, NULL, sizeof root + bytes) : nb_alloc(cx, sizeof root + bytes);
    *type = root;
    for (size_t i = 0; i < argc; i++)
        type->args[i] = args[i];
    return interned ? *row = type : type;
}

const nb_type *nb_type_constructor(nb_ctx *cx, const nb_symbol *name, size_t argc,
                                   const nb_type *const *args)
{
    return make(cx, NB_TYPE_CONSTRUCTOR, name, argc, args);
}

const nb_type *nb_type_arrow(nb_ctx *cx, const nb_type *from, const nb_type *to)
{
    return make(cx, NB_TYPE_ARROW, NULL, 2, (const nb_type *[]){from, to});
}

const nb_type *nb_type_variable(nb_ctx *cx, nb_type_kind kind, const nb_symbol *name)
{
    const bool named = kind == NB_TYPE_PARAMETER || kind == NB_TYPE_ABSTRACT;
    return make(cx, named ? kind : NB_TYPE_UNKNOWN, named ? name : NULL, 0, NULL);
}

const nb_type *nb_type_result(const nb_type *type)
{
    for (type = nb_type_head(type); type->kind == NB_TYPE_ARROW;)
        type = nb_type_head(type->args[1]);
    return type;
}

const nb_type *nb_type_after(const nb_type *type, size_t count)
{
    for (type = nb_type_head(type); count > 0 && type->kind == NB_TYPE_ARROW; count--)
        type = nb_type_head(type->args[1]);
    return count == 0 ? type : NULL;
}

bool nb_type_mentions(const nb_type *type, const nb_type *part)
{
    type = nb_type_head(type);
    NB_TRY(part->kind != NB_TYPE_UNKNOWN || (type->flags & NB_HAS_UNKNOWN_TYPE));
    bool found = type == part;
    for (size_t i = 0; !found && i < type->argc; i++)
        found = nb_type_mentions(type->args[i], part);
    return found;
}

size_t nb_type_position(nb_types types, const nb_type *type)
{
    size_t position = 0;
    while (position < types.count && types.at[position] != type)
        position++;
    return position;
}

void nb_type_parameters(nb_ctx *cx, const nb_type *type, nb_symbols *names)
{
    type = nb_type_head(type);
    if (type->kind == NB_TYPE_PARAMETER && !nb_symbols_have(names, type->name))
        NB_PUSH(cx, *names, type->name);
    for (size_t i = 0; type->flags && i < type->argc; i++)
        nb_type_parameters(cx, type->args[i], names);
}

const nb_type *nb_type_substitute(nb_ctx *cx, const nb_type *type, const nb_type_instance *instance)
{
    const nb_translation *translation = instance->translation;
    type = nb_type_head(type);
    if (!translation &&
        !(type->flags & (NB_HAS_UNKNOWN_TYPE | (instance->count ? NB_HAS_PARAMETER : 0))))
        return type;
    for (size_t i = 0; type->kind == NB_TYPE_PARAMETER && i < instance->count; i++)
        if (instance->names[i] == type->name)
            return instance->types[i];
    if (nb_is_type_variable(type)) {
        const bool given = translation && type->kind == NB_TYPE_ABSTRACT &&
                           nb_map_find(translation->types, type->name);
        return given ? nb_map_find(translation->types, type->name) : type;
    }
    nb_guard(cx);
    const nb_type *few[4];
    const nb_type **args = type->argc <= 4 ? few : NB_ARRAY(cx, const nb_type *, type->argc);
    for (size_t i = 0; i < type->argc; i++)
        args[i] = nb_type_substitute(cx, type->args[i], instance);
    const nb_symbol *name =
        translation && type->name ? nb_map_find(translation->kinds, type->name) : NULL;
    return make(cx, type->kind, name ? name : type->name, type->argc, args);
}

const nb_type *nb_type_resolve(nb_ctx *cx, const nb_type *type)
{
    return type->flags & NB_HAS_UNKNOWN_TYPE ? nb_type_substitute(cx, type, &(nb_type_instance){0})
                                             : type;
}

nb_type_instance nb_type_variables(nb_ctx *cx, nb_type_kind kind, nb_symbols names)
{
    const nb_type **types = NB_ARRAY(cx, const nb_type *, names.count);
    for (size_t i = 0; i < names.count; i++)
        types[i] = nb_type_variable(cx, kind, names.at[i]);
    return (nb_type_instance){names.count, names.at, types, NULL};
}

static bool match(nb_ctx *cx, const nb_type *pattern, const nb_type *type, nb_symbols *names,
                  nb_types *values)
{
    type = nb_type_head(type);
    if (pattern->kind == NB_TYPE_PARAMETER) {
        for (size_t i = 0; i < names->count; i++)
            if (names->at[i] == pattern->name)
                return nb_types_equal(values->at[i], type);
        NB_PUSH(cx, *names, pattern->name);
        NB_PUSH(cx, *values, type);
        return true;
    }
    if (!(pattern->flags & NB_HAS_PARAMETER))
        return nb_types_equal(pattern, type);
    NB_TRY(same_root(pattern, type));
    for (size_t i = 0; i < pattern->argc; i++)
        NB_TRY(match(cx, pattern->args[i], type->args[i], names, values));
    return true;
}

bool nb_type_match(nb_ctx *cx, const nb_type *pattern, const nb_type *type,
                   nb_type_instance *instance)
{
    nb_symbols names = {0};
    nb_types values = {0};
    const bool matched = match(cx, pattern, type, &names, &values);
    *instance = (nb_type_instance){names.count, names.at, values.at, NULL};
    return matched;
}

bool nb_types_equal(const nb_type *left, const nb_type *right)
{
    left = nb_type_head(left);
    right = nb_type_head(right);
    if (left == right)
        return true;
    NB_TRY(((left->flags | right->flags) & NB_HAS_UNKNOWN_TYPE) && left->argc > 0);
    NB_TRY(same_root(left, right));
    for (size_t i = 0; i < left->argc; i++)
        NB_TRY(nb_types_equal(left->args[i], right->args[i]));
    return true;
}

bool nb_type_unify(nb_ctx *cx, const nb_type *left, const nb_type *right)
{
    left = nb_type_head(left);
    right = nb_type_head(right);
    if (left == right)
        return true;
    if (left->kind == NB_TYPE_UNKNOWN) {
        /* Resolving applies the size limit, before a walk that sharing could make exponential. */
        right = nb_type_resolve(cx, right);
        NB_TRY(!nb_type_mentions(right, left));
        nb_trail_assign(cx, &((nb_type *)left)->value, right, NULL);
        return true;
    }
    if (right->kind == NB_TYPE_UNKNOWN)
        return nb_type_unify(cx, right, left);
    NB_TRY(((left->flags | right->flags) & NB_HAS_UNKNOWN_TYPE) && same_root(left, right));
    nb_guard(cx);
    for (size_t i = 0; i < left->argc; i++)
        NB_TRY(nb_type_unify(cx, left->args[i], right->args[i]));
    return true;
}

bool nb_types_may_meet(const nb_type *left, const nb_type *right)
{
    left = nb_type_head(left);
    right = nb_type_head(right);
    if (left == right || nb_is_type_variable(left) || nb_is_type_variable(right))
        return true;
    NB_TRY(same_root(left, right));
    for (size_t i = 0; i < left->argc; i++)
        NB_TRY(nb_types_may_meet(left->args[i], right->args[i]));
    return true;
}
