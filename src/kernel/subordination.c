/* Which types can occur in which. Every term respects this, because every head does: constants when
 * they are declared, nominals when they enter a proof, and bound variables through those two. */
#include "kernel/theory_private.h"

enum { MAX_CHAIN = 50 };

/* A type's head, for messages; the kernel has no printer. */
static const char *called(const nb_type *type)
{
    return type->name ? type->name->text : "a function type";
}

static const nb_closed_type *closed_like(const nb_theory *theory, const nb_type *type)
{
    return type->name ? nb_map_find(theory->closed, type->name) : NULL;
}

const nb_closed_type *nb_find_closed(const nb_theory *theory, const nb_type *type)
{
    const nb_closed_type *closed = closed_like(theory, type);
    while (closed && closed->type != type)
        closed = closed->next;
    return closed;
}

void nb_theory_add_arcs(nb_ctx *cx, nb_theory *theory, const nb_type *type)
{
    nb_guard(cx);
    const nb_type *to = nb_type_result(type);
    /* These can never be closed. */
    const bool matters = to != cx->store->o && to != cx->store->prop;
    for (; type->kind == NB_TYPE_ARROW; type = type->args[1]) {
        const nb_arc arc = {nb_type_result(type->args[0]), to, nb_map_find(theory->arcs, to->name)};
        if (arc.from != to && to->kind == NB_TYPE_PARAMETER)
            theory->any_result = to;
        else if (arc.from != to && matters)
            theory->arcs =
                nb_map_with(cx, theory->arcs, to->name, nb_keep_with_theory(cx, &arc, sizeof arc));
        nb_theory_add_arcs(cx, theory, type->args[0]);
    }
}

static bool refuse_any_result(nb_ctx *cx, const nb_type *parameter)
{
    return nb_fail(
        cx, "No type can be closed while a function may have the type variable %s as its result",
        called(parameter));
}

/* The subordinate that the arc gives to the ground type `target`, or NULL if it does not apply. */
static bool apply_arc(nb_ctx *cx, const nb_arc *arc, const nb_type *target, const nb_type **source)
{
    nb_type_instance instance;
    *source = nb_type_match(cx, arc->to, target, &instance)
                  ? nb_type_substitute(cx, arc->from, &instance)
                  : NULL;
    if (*source && ((*source)->kind != NB_TYPE_CONSTRUCTOR || (*source)->flags))
        return nb_fail(cx, "The closed type %s cannot have %s as a subordinate", called(target),
                       (*source)->flags ? "a type variable" : "a function type");
    return true;
}

bool nb_check_subordination(nb_ctx *cx, const nb_theory *theory, const nb_type *type,
                            nb_head_kind head)
{
    nb_guard(cx);
    const nb_type *to = nb_type_result(type);
    for (; theory->closed.root && type->kind == NB_TYPE_ARROW; type = type->args[1]) {
        const nb_arc arc = {nb_type_result(type->args[0]), to, NULL};
        if (arc.from != to && to->kind == NB_TYPE_PARAMETER && head != NB_AS_NOMINAL)
            return refuse_any_result(cx, to);
        for (const nb_closed_type *closed = closed_like(theory, to); closed && arc.from != to;
             closed = closed->next) {
            const nb_type *source = closed->type == to ? arc.from : NULL;
            NB_TRY(head == NB_AS_NOMINAL || apply_arc(cx, &arc, closed->type, &source));
            if (source && !nb_address_table_get(&closed->is_subordinate, source) &&
                !(head == NB_AS_WRITTEN && nb_find_closed(theory, source)))
                return nb_fail(cx, "Type %s is closed and cannot be subordinated by %s",
                               called(closed->type), called(source));
        }
        NB_TRY(nb_check_subordination(cx, theory, type->args[0], head));
    }
    return true;
}

bool nb_may_occur(nb_ctx *cx, const nb_theory *theory, const nb_type *inner, const nb_type *outer)
{
    if (!theory || !theory->closed.root)
        return true;
    inner = nb_type_resolve(cx, inner);
    outer = nb_type_resolve(cx, outer);
    const nb_closed_type *closed = nb_find_closed(theory, nb_type_result(outer));
    if (inner->flags || outer->flags || !closed ||
        nb_address_table_get(&closed->is_subordinate, nb_type_result(inner)))
        return true;
    /* A term of function type has its own bound variables as heads, which nothing has checked. */
    for (; outer->kind == NB_TYPE_ARROW; outer = outer->args[1])
        if (!nb_check_subordination(cx, theory, outer->args[0], NB_AS_CONSTANT))
            return true;
    return false;
}

static bool add_subordinates(nb_ctx *cx, const nb_theory *theory, const nb_type *type, size_t depth,
                             nb_closed_type *closed)
{
    if (nb_address_table_set(cx, &closed->is_subordinate, type, true))
        return true;
    if (depth > MAX_CHAIN)
        return nb_fail(cx, "A chain of subordinate types is more than %d long", MAX_CHAIN);
    if (type == cx->store->o || type == cx->store->olist || type == cx->store->prop)
        return nb_fail(cx, "Cannot close %s", type == cx->store->olist ? "list o" : called(type));
    nb_guard(cx);
    NB_PUSH(cx, closed->subordinates, type);
    for (const nb_arc *arc = nb_map_find(theory->arcs, type->name); arc; arc = arc->next) {
        const nb_type *source;
        NB_TRY(apply_arc(cx, arc, type, &source));
        NB_TRY(!source || add_subordinates(cx, theory, source, depth + 1, closed));
    }
    return true;
}

static bool add_closed(nb_ctx *cx, nb_theory *theory, const nb_type *type)
{
    if (type->kind != NB_TYPE_CONSTRUCTOR || type->flags)
        return nb_fail(cx, "Only a base type without type variables can be closed");
    nb_closed_type closed = {type, .next = closed_like(theory, type)};
    NB_TRY(add_subordinates(cx, theory, type, 0, &closed));
    if (theory->any_result)
        return refuse_any_result(cx, theory->any_result);
    NB_KEEP_VECTOR(cx, closed.subordinates);
    nb_address_table *table = &closed.is_subordinate;
    table->slots = nb_keep_with_theory(cx, table->slots, table->capacity * sizeof *table->slots);
    theory->closed = nb_map_with(cx, theory->closed, type->name,
                                 nb_keep_with_theory(cx, &closed, sizeof closed));
    return true;
}

bool nb_close(nb_ctx *cx, const nb_theory **theory, nb_types types)
{
    if ((*theory)->contents.outside)
        return nb_fail(cx, "A module cannot close a type");
    NB_KEEP_VECTOR(cx, types);
    nb_theory *larger = nb_theory_extend(cx, *theory, &(nb_entry){NB_ENTRY_CLOSE, .closed = types});
    for (size_t i = 0; i < types.count; i++)
        NB_TRY(nb_find_closed(larger, types.at[i]) || add_closed(cx, larger, types.at[i]));
    for (size_t i = 0; i < types.count; i++) {
        const nb_types below = nb_find_closed(larger, types.at[i])->subordinates;
        for (size_t j = 0; j < below.count; j++)
            if (!nb_find_closed(larger, below.at[j]))
                return nb_fail(cx, "Cannot close %s without closing %s", called(types.at[i]),
                               called(below.at[j]));
    }
    *theory = larger;
    return true;
}
