/* Nominal constants: supports, freshness and raising. All look through variables' values. */
#pragma once
#include "kernel/compare.h"
#include "kernel/theory.h"

/* Whether two leaves are the same constant, nominal, variable or index. */
static inline bool nb_same_leaf(const nb_term *left, const nb_term *right)
{
    if (left == right)
        return true;
    return left->kind == right->kind && nb_kind_is_leaf(left->kind) && !nb_is_variable(left) &&
           left->index == right->index && left->name == right->name &&
           (left->type == right->type || nb_types_equal(left->type, right->type));
}

/* The position of `leaf` in `leaves`, or leaves.count. */
static inline size_t nb_leaf_position(nb_terms leaves, const nb_term *leaf)
{
    size_t position = 0;
    while (position < leaves.count && !nb_same_leaf(leaves.at[position], leaf))
        position++;
    return position;
}

static inline bool nb_has_leaf(nb_terms leaves, const nb_term *leaf)
{
    return nb_leaf_position(leaves, leaf) < leaves.count;
}

/* Adds the nominals, eigenvariables or logic variables of `term`. To match Abella, a term is read
 * from right to left, a context from its last entry, and a compound formula from left to right. */
void nb_add_leaves(nb_ctx *cx, const nb_term *term, nb_kind kind, nb_term_set *found);
nb_terms nb_support(nb_ctx *cx, const nb_term *term);
/* Adds the type parameters of `term` that `names` lacks, left to right. */
void nb_term_parameters(nb_ctx *cx, const nb_term *term, nb_symbols *names);
/* A nominal for each binder, with the least indices that none of `taken` has. */
nb_terms nb_fresh_nominals(nb_ctx *cx, nb_terms taken, nb_binders binders);

/* A new variable applied to those of `nominals` that may occur in a term of the binder's type. */
const nb_term *nb_raised_variable(nb_ctx *cx, const nb_theory *theory, nb_kind kind,
                                  nb_binder binder, uint32_t level, nb_terms nominals);
