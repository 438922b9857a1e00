/* Names, and values for the variables that no premise determines. */
#include "automation/refute/finder.h"
#include "derived/unify.h"
#include "kernel/support.h"
#include "search/match.h"
#include "search/plan.h"

/* A type that has no value of this many constructors gets a name. */
enum { LARGEST_FILLING = 4 };

size_t nb_random_below(nb_finder *f, size_t bound)
{
    f->random = f->random * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(f->random >> 33) % bound;
}

const nb_term *nb_new_name(nb_finder *f, const nb_type *type, uint32_t level,
                           const nb_term *nominal)
{
    const nb_term *name = nb_variable(f->cx, NB_EIGEN, NULL, type, level);
    f->names = nb_copy(f->cx, &(nb_name_list){name, nominal, f->names}, sizeof *f->names);
    return name;
}

const nb_name_list *nb_find_name(const nb_name_list *list, const nb_term *name)
{
    while (list && list->name != name)
        list = list->next;
    return list;
}

bool nb_is_name(const nb_finder *f, const nb_term *term)
{
    return term->kind == NB_EIGEN && (term->index > 0 || nb_find_name(f->names, term));
}

const nb_term *nb_with_names(nb_finder *f, const nb_term *term, uint32_t level)
{
    const nb_terms nominals = nb_support(f->cx, term);
    nb_terms names = {0};
    for (size_t i = 0; i < nominals.count; i++) {
        const nb_name_list *list = f->names;
        while (list && !(list->nominal && nb_same_leaf(list->nominal, nominals.at[i])))
            list = list->next;
        NB_PUSH(f->cx, names,
                list ? list->name : nb_new_name(f, nominals.at[i]->type, level, nominals.at[i]));
    }
    return nb_replace(f->cx, term, names.count, nominals.at, names.at);
}

const nb_term *nb_with_nominals(const nb_finder *f, const nb_term *term)
{
    nb_ctx *cx = f->cx;
    nb_terms names = {0};
    nb_terms nominals = {0};
    nb_terms taken = {0};
    for (const nb_name_list *list = f->names; list; list = list->next) {
        NB_PUSH(cx, names, list->name);
        NB_PUSH(cx, nominals, list->nominal);
        if (list->nominal)
            NB_PUSH(cx, taken, list->nominal);
    }
    for (size_t i = names.count; i-- > 0;)
        if (!nominals.at[i])
            nominals.at[i] = nb_fresh_nominal(cx, &taken, nb_ground_type(cx, names.at[i]->type));
    return nb_replace(cx, nb_resolve(cx, term), names.count, names.at, nominals.at);
}

/* A term lacks a name just if renaming that changes nothing. Unifying the two also takes the name
 * away from the variables that have it as an argument. */
static bool can_be_fresh(nb_finder *f, const nb_term *name, const nb_term *term)
{
    nb_ctx *cx = f->cx;
    term = nb_resolve(cx, term);
    if (!(term->eigen_mask & name->eigen_mask))
        return true;
    f->steps++;
    const nb_term *other = nb_variable(cx, NB_EIGEN, NULL, name->type, UINT32_MAX);
    return nb_match_terms(cx, term, nb_replace(cx, term, 1, &name, &other), NULL);
}

bool nb_keep_fresh(nb_finder *f, const nb_term *name, const nb_term *term)
{
    NB_TRY(can_be_fresh(f, name, term));
    term = nb_resolve(f->cx, term);
    if (term->flags & NB_HAS_LOGIC)
        f->freshness =
            nb_copy(f->cx, &(nb_freshness){name, term, f->freshness}, sizeof *f->freshness);
    return true;
}

bool nb_check_freshness(nb_finder *f)
{
    for (const nb_freshness *demand = f->freshness; demand; demand = demand->next) {
        f->steps++;
        NB_TRY(can_be_fresh(f, demand->name, demand->term));
    }
    return true;
}

const nb_term *nb_inner_head(nb_ctx *cx, const nb_term *term)
{
    for (term = nb_expose(cx, term); term->kind == NB_LAMBDA;)
        term = nb_expose(cx, term->args[0]);
    return nb_head(term);
}

nb_terms nb_open_variables(nb_ctx *cx, const nb_term *term)
{
    nb_terms open = {0};
    nb_collect(cx, term, NB_LOGIC, &open);
    return open;
}

/* The variable that `term` is, up to η and the order of arguments; otherwise NULL. */
static const nb_term *as_variable(nb_ctx *cx, const nb_term *term)
{
    size_t binders = 0;
    for (term = nb_expose(cx, term); term->kind == NB_LAMBDA; binders++)
        term = nb_expose(cx, term->args[0]);
    return nb_head(term)->kind == NB_LOGIC && term->argc == binders ? nb_head(term) : NULL;
}

const nb_term *nb_first_narrowed(nb_ctx *cx, nb_terms open)
{
    nb_terms seen = {0};
    for (size_t i = 0; i < open.count; i++) {
        const nb_term *now = as_variable(cx, open.at[i]);
        if (!now || now->index != open.at[i]->index || nb_has_leaf(seen, now))
            return open.at[i];
        NB_PUSH(cx, seen, now);
    }
    return NULL;
}

/* The constructor at the instance that has the type `result`, or NULL. */
static const nb_term *constructor_of(nb_ctx *cx, const nb_term *constant, const nb_type *result)
{
    const nb_type *own = nb_type_result(constant->type);
    if (!(constant->flags & NB_HAS_PARAMETER))
        return own == result ? constant : NULL;
    if (own->kind == NB_TYPE_CONSTRUCTOR && own->name != result->name)
        return NULL;
    nb_symbols parameters = {0};
    nb_type_parameters(cx, constant->type, &parameters);
    const nb_type_instance instance = nb_type_unknowns(cx, parameters);
    const nb_type *type = nb_type_substitute(cx, constant->type, &instance);
    return nb_type_unify(cx, nb_type_result(type), result)
               ? nb_constant(cx, constant->name, nb_ground_type(cx, type))
               : NULL;
}

static nb_terms constructors_of(nb_finder *f, const nb_type *result)
{
    nb_terms found = {0};
    f->steps += 1 + f->constructors.count / 64;
    for (size_t i = 0; i < f->constructors.count; i++) {
        const nb_term *constant = constructor_of(f->cx, f->constructors.at[i], result);
        if (constant)
            NB_PUSH(f->cx, found, constant);
    }
    return found;
}

bool nb_has_constructor(nb_finder *f, const nb_type *type)
{
    return constructors_of(f, nb_type_result(nb_ground_type(f->cx, type))).count > 0;
}

static nb_types argument_types(nb_ctx *cx, const nb_type *type)
{
    nb_types arguments = {0};
    for (; type->kind == NB_TYPE_ARROW; type = type->args[1])
        NB_PUSH(cx, arguments, type->args[0]);
    return arguments;
}

nb_terms nb_possible_heads(nb_finder *f, const nb_term *variable)
{
    nb_ctx *cx = f->cx;
    const nb_type *type = nb_ground_type(cx, variable->type);
    const nb_type *result = nb_type_result(type);
    const nb_types arguments = argument_types(cx, type);
    nb_terms heads = constructors_of(f, result);
    const bool with_names = heads.count == 0 || !f->avoids_names;
    for (size_t i = 0; i < arguments.count; i++)
        if (nb_type_result(arguments.at[i]) == result)
            NB_PUSH(cx, heads, nb_bound(cx, arguments.count - 1 - i));
    for (const nb_name_list *list = f->names; list; list = list->next)
        if (list->name->index <= variable->index && nb_type_result(list->name->type) == result)
            NB_PUSH(cx, heads, list->name);
    if (with_names)
        NB_PUSH(cx, heads, NULL);
    return heads;
}

void nb_give_head(nb_finder *f, const nb_term *variable, const nb_term *head)
{
    nb_ctx *cx = f->cx;
    const nb_type *type = nb_ground_type(cx, variable->type);
    const nb_types own = argument_types(cx, type);
    head = head ? head : nb_new_name(f, nb_type_result(type), 0, NULL);
    nb_terms indices = {0};
    for (size_t i = own.count; i-- > 0;)
        NB_PUSH(cx, indices, nb_bound(cx, i));
    const nb_types wanted = argument_types(
        cx, head->kind == NB_BOUND ? own.at[own.count - 1 - head->index] : head->type);
    nb_terms args = {0};
    for (size_t i = 0; i < wanted.count; i++) {
        const nb_type *raised = wanted.at[i];
        for (size_t j = own.count; j-- > 0;)
            raised = nb_type_arrow(cx, own.at[j], raised);
        const nb_term *part = nb_variable(cx, NB_LOGIC, NULL, raised, variable->index);
        NB_PUSH(cx, args, nb_apply(cx, part, indices.count, indices.at));
    }
    nb_assign(cx, variable,
              nb_abstraction(cx, type, own.count, nb_apply(cx, head, args.count, args.at)));
}

/* With at most `size` heads, and new names only for the types that have no constructor. */
static bool fill_within(nb_finder *f, const nb_term *term, size_t size)
{
    const nb_terms open = nb_open_variables(f->cx, term);
    if (open.count == 0)
        return true;
    NB_TRY(open.count <= size);
    const nb_terms heads = nb_possible_heads(f, open.at[0]);
    const nb_finder_mark mark = nb_finder_here(f);
    for (size_t i = 0; i < heads.count; i++, nb_finder_return(f, mark)) {
        const nb_term *head = heads.at[i];
        if (head ? head->kind == NB_EIGEN : nb_has_constructor(f, open.at[0]->type))
            continue;
        nb_give_head(f, open.at[0], head);
        if (fill_within(f, term, size - 1))
            return true;
    }
    return false;
}

void nb_fill_smallest(nb_finder *f, const nb_term *term)
{
    const nb_terms open = nb_open_variables(f->cx, term);
    for (size_t i = open.count; i-- > 0;) {
        size_t size = 1;
        while (size <= LARGEST_FILLING && !fill_within(f, open.at[i], size))
            size++;
        if (size > LARGEST_FILLING)
            nb_give_head(f, open.at[i], NULL);
    }
}

bool nb_is_leaf_head(const nb_term *head)
{
    return !head || head->kind == NB_BOUND || head->type->kind != NB_TYPE_ARROW;
}

void nb_fill_randomly(nb_finder *f, const nb_term *term, size_t size)
{
    enum { DRAWS = 4 };
    nb_guard(f->cx);
    const nb_terms open = nb_open_variables(f->cx, term);
    for (size_t i = 0; i < open.count; i++) {
        const size_t share = i + 1 < open.count ? nb_random_below(f, size + 1) : size;
        size -= share;
        const nb_terms heads = nb_possible_heads(f, open.at[i]);
        const nb_term *head = heads.at[nb_random_below(f, heads.count)];
        for (size_t draw = 1; draw < DRAWS && nb_is_leaf_head(head) != (share == 0); draw++)
            head = heads.at[nb_random_below(f, heads.count)];
        if (share == 0 && !nb_is_leaf_head(head)) {
            nb_fill_smallest(f, open.at[i]);
            continue;
        }
        nb_give_head(f, open.at[i], head);
        nb_fill_randomly(f, open.at[i], share - (share > 0));
    }
}
