#include "kernel/support.h"

#include "kernel/substitute.h"

static inline bool may_hold(const nb_ctx *cx, const nb_term *term, nb_kind kind)
{
    /* Only raising gives a variable a value with a nominal, and it then resolves the terms. */
    return kind == NB_NOMINAL ? term->flags & NB_HAS_NOMINAL
                              : (kind == NB_EIGEN && term->eigen_mask) || nb_may_resolve(cx, term);
}

void nb_add_leaves(nb_ctx *cx, const nb_term *term, nb_kind kind, nb_term_set *found)
{
    if (!may_hold(cx, term, kind))
        return;
    nb_guard(cx);
    term = nb_expose(cx, term);
    size_t count = term->argc;
    if (term->kind == NB_JUDGMENT) {
        const nb_term *list = nb_expose(cx, term->args[0]);
        for (; nb_is_call(list, cx->store->cons, 2); list = nb_expose(cx, list->args[1]))
            nb_add_leaves(cx, list->args[0], kind, found);
        nb_add_leaves(cx, list, kind, found);
        count--;
    }
    const bool backward = term->kind == NB_APP || term->kind == NB_JUDGMENT;
    for (size_t i = 0; i < count; i++) {
        const nb_term *part = term->args[backward ? term->argc - 1 - i : i];
        if (may_hold(cx, part, kind))
            nb_add_leaves(cx, part, kind, found);
    }
    if (nb_head(term)->kind == kind)
        nb_term_set_add(cx, found, nb_head(term));
}

nb_terms nb_support(nb_ctx *cx, const nb_term *term)
{
    nb_term_set support = {0};
    nb_add_leaves(cx, term, NB_NOMINAL, &support);
    return support.terms;
}

nb_terms nb_fresh_nominals(nb_ctx *cx, nb_terms taken, nb_binders binders)
{
    const size_t most = taken.count + binders.count;
    bool *used = nb_alloc_zeroed(cx, most + 1);
    for (size_t i = 0; i < taken.count; i++)
        if (taken.at[i]->index <= most)
            used[taken.at[i]->index] = true;
    nb_terms fresh = {0};
    for (uint32_t index = 1; fresh.count < binders.count; index++)
        if (!used[index])
            NB_PUSH(cx, fresh, nb_nominal(cx, index, binders.at[fresh.count].type));
    return NB_BORROWED(nb_terms, fresh.at, fresh.count);
}

const nb_term *nb_raised_variable(nb_ctx *cx, const nb_theory *theory, nb_kind kind,
                                  nb_binder binder, uint32_t level, nb_terms nominals)
{
    const nb_term **kept = NB_ARRAY(cx, const nb_term *, nominals.count);
    size_t first = nominals.count;
    const nb_type *type = binder.type;
    for (size_t i = nominals.count; i-- > 0;) {
        if (nb_may_occur(cx, theory, nominals.at[i]->type, binder.type)) {
            kept[--first] = nominals.at[i];
            type = nb_type_arrow(cx, nominals.at[i]->type, type);
        }
    }
    const nb_term *variable = nb_variable(cx, kind, binder.name, type, level);
    return nb_apply(cx, variable, nominals.count - first, kept + first);
}

void nb_term_parameters(nb_ctx *cx, const nb_term *term, nb_symbols *names)
{
    if (!(term->flags & NB_HAS_PARAMETER))
        return;
    nb_guard(cx);
    if (nb_head(term)->type)
        nb_type_parameters(cx, nb_head(term)->type, names);
    for (size_t i = 0; i < term->argc; i++)
        nb_term_parameters(cx, term->args[i], names);
}
