/* Substitution of every kind. Each keeps terms β-normal, and shares what it does not change. */
#pragma once
#include "kernel/term.h"

/* Adds `amount` to the loose indices. */
const nb_term *nb_shift(nb_ctx *cx, const nb_term *term, size_t amount);
/* Puts `values`, outermost first, for the innermost `count` loose indices, and lowers the rest. */
const nb_term *nb_instantiate(nb_ctx *cx, const nb_term *body, size_t count,
                              const nb_term *const *values);
/* Variables stay as they are. */
const nb_term *nb_instantiate_types(nb_ctx *cx, const nb_term *term,
                                    const nb_type_instance *instance);
nb_binders nb_binders_instance(nb_ctx *cx, nb_binders binders, const nb_type_instance *instance);
/* Puts to[i] for each variable or nominal from[i], simultaneously. Loose indices of the values
 * are counted from the outside of `term`, so this also abstracts. */
const nb_term *nb_replace(nb_ctx *cx, const nb_term *term, size_t count, const nb_term *const *from,
                          const nb_term *const *to);
/* Replaces the variables and unknown types that have values now. */
const nb_term *nb_resolve(nb_ctx *cx, const nb_term *term);
const nb_term *nb_expose_slowly(nb_ctx *cx, const nb_term *term);

/* Resolves just enough that the head is not a variable with a value. */
static inline const nb_term *nb_expose(nb_ctx *cx, const nb_term *term)
{
    while (nb_is_variable(term) && nb_value_of(term))
        term = nb_value_of(term);
    if (term->kind == NB_APP && nb_is_variable(term->head) && nb_value_of(term->head))
        return nb_expose_slowly(cx, term);
    return term;
}

/* False if `term` surely holds nothing that nb_resolve would replace. */
static inline bool nb_may_resolve(const nb_ctx *cx, const nb_term *term)
{
    return (term->flags & (NB_HAS_LOGIC | NB_HAS_UNKNOWN_TYPE)) ||
           (term->eigen_mask & cx->store->assigned);
}

/* The body of a term of function type: of its λ, or else of its η-expansion. */
const nb_term *nb_eta_body(nb_ctx *cx, const nb_term *function);

/* Rebuilds the inner node `term` from `visit` of its head and children. `depth` counts binders. */
typedef const nb_term *nb_visitor(nb_ctx *cx, const nb_term *term, size_t depth, const void *data);
const nb_term *nb_map_children(nb_ctx *cx, const nb_term *term, size_t depth, nb_visitor *visit,
                               const void *data);
