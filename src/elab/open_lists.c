#include "elab/open_lists.h"

typedef struct survey {
    nb_typing *in;
    NB_VECTOR(const nb_typed *) list_constants;
} survey;

/* For a moment, so that what other constants share does not count as open. */
static void solve_unknowns(survey *s, const nb_type *type)
{
    nb_guard(s->in->cx);
    type = nb_type_head(type);
    if (type->kind == NB_TYPE_UNKNOWN)
        nb_type_unify(s->in->cx, type, s->in->cx->store->prop);
    for (size_t i = 0; (type->flags & NB_HAS_UNKNOWN_TYPE) && i < type->argc; i++)
        solve_unknowns(s, type->args[i]);
}

static void visit(survey *s, const nb_typed *node)
{
    nb_ctx *cx = s->in->cx;
    nb_guard(cx);
    const nb_symbol *name = node->name;
    if (node->kind == NB_CONSTANT && (node->type->flags & NB_HAS_UNKNOWN_TYPE)) {
        nb_pay_for_type(cx, &s->in->budget, node->type);
        if (name == cx->store->member || name == cx->store->nil || name == cx->store->cons)
            NB_PUSH(cx, s->list_constants, node);
        else
            solve_unknowns(s, node->type);
    }
    for (size_t i = 0; i < node->argc; i++)
        visit(s, node->args[i]);
}

/* In each of the three types it is the first part. NULL if it is known. */
static const nb_type *open_element_type(const nb_typed *constant)
{
    const nb_type *element = nb_type_head(constant->type->args[0]);
    return element->kind == NB_TYPE_UNKNOWN ? element : NULL;
}

void nb_close_open_lists(nb_typing *in, size_t count, const nb_typed *const *trees)
{
    nb_ctx *cx = in->cx;
    bool any_open = false;
    for (size_t i = 0; i < in->unknowns.count; i++)
        any_open |= nb_shorten_type(cx, in->unknowns.at[i])->kind == NB_TYPE_UNKNOWN;
    survey s = {.in = in};
    const size_t trail = nb_trail_here(cx);
    for (size_t i = 0; any_open && i < count; i++)
        if (trees[i])
            visit(&s, trees[i]);
    size_t open = 0;
    for (size_t i = 0; i < s.list_constants.count; i++)
        if (open_element_type(s.list_constants.at[i]))
            s.list_constants.at[open++] = s.list_constants.at[i];
    nb_trail_undo(cx, trail);
    for (size_t i = 0; i < open; i++) {
        const nb_typed *constant = s.list_constants.at[i];
        const nb_type *element = open_element_type(constant);
        if (!element)
            continue;
        nb_type_unify(cx, element, cx->store->o);
        nb_warn(cx, constant->span,
                "Nothing determines the type of the elements of this list, so it is taken to be o. "
                "To choose another, give a name its type, as in `(L : list i)`");
    }
}
