/* The theory from which every other starts. */
#include "kernel/theory_private.h"

static const nb_type *binary(nb_ctx *cx, const nb_type *first, const nb_type *second,
                             const nb_type *result)
{
    return nb_type_arrow(cx, first, nb_type_arrow(cx, second, result));
}

static const nb_term *apply_2(nb_ctx *cx, const nb_term *head, const nb_term *first,
                              const nb_term *second)
{
    return nb_apply(cx, head, 2, (const nb_term *[]){first, second});
}

/* member A (A :: L);  member A (B :: L) := member A L. */
static bool define_member(nb_ctx *cx, const nb_theory **theory, const nb_type *item,
                          const nb_type *list)
{
    const nb_store *store = cx->store;
    nb_binder predicate = {store->member, binary(cx, item, list, store->prop)};
    const nb_term *member = nb_constant(cx, predicate.name, predicate.type);
    const nb_term *cons = nb_constant(cx, store->cons, binary(cx, item, list, list));
    const nb_binder a = {nb_intern(cx, "A"), item};
    const nb_binder b = {nb_intern(cx, "B"), item};
    const nb_binder l = {nb_intern(cx, "L"), list};
    const nb_term *const *index = store->bound;
    const nb_term *longer = apply_2(cx, cons, index[1], index[0]);
    nb_clause clauses[] = {
        {.variables = {(nb_binder[]){a, l}, 2, 0},
         .head = apply_2(cx, member, index[1], longer),
         .body = nb_truth(cx, true)},
        {.variables = {(nb_binder[]){a, b, l}, 3, 0},
         .head = apply_2(cx, member, index[2], longer),
         .body = nb_atom(cx, apply_2(cx, member, index[2], index[0]), (nb_mark){0})},
    };
    return nb_define(
        cx, theory, &(nb_definition){.predicates = {&predicate, 1, 0}, .clauses = {clauses, 2, 0}});
}

const nb_theory *nb_theory_initial(nb_ctx *cx, const nb_symbol *origin)
{
    const nb_store *store = cx->store;
    const nb_type *o = store->o;
    const nb_type *item = nb_type_variable(cx, NB_TYPE_PARAMETER, nb_intern(cx, "A"));
    const nb_type *list = nb_type_constructor(cx, store->list, 1, &item);
    const nb_type *pi = nb_type_arrow(cx, nb_type_arrow(cx, item, o), o);
    const nb_theory *theory = &(nb_theory){.contents.origin = origin};
    const bool declared =
        nb_declare_kind(cx, &theory, store->prop->name, 0) &&
        nb_declare_kind(cx, &theory, o->name, 0) && nb_declare_kind(cx, &theory, store->list, 1) &&
        nb_declare_constant(cx, &theory, store->nil, list) &&
        nb_declare_constant(cx, &theory, store->cons, binary(cx, item, list, list)) &&
        nb_declare_constant(cx, &theory, store->implies, binary(cx, o, o, o)) &&
        nb_declare_constant(cx, &theory, store->conjoin, binary(cx, o, o, o)) &&
        nb_declare_constant(cx, &theory, store->pi, pi) && define_member(cx, &theory, item, list);
    if (!declared)
        nb_exhausted(cx, "The built-in signature was refused");
    nb_theory *initial = nb_theory_extend(cx, theory, NULL);
    initial->contents.last = NULL;
    initial->parent = NULL;
    return initial;
}
