/* Blocks of quantifiers: `forall X Y, F` is one block, and `forall X, forall Y, F` two. */
#pragma once
#include "derived/terms.h"

/* Adds the binders of the outermost block of a quantified formula, and gives the body under them. */
static inline const nb_formula *nb_read_block(nb_ctx *cx, const nb_formula *formula,
                                              nb_binders *binders)
{
    assert(nb_is_quantifier(formula));
    const nb_kind kind = formula->kind;
    do {
        NB_PUSH(cx, *binders, nb_binder_of(formula));
        formula = formula->args[0];
    } while (formula->kind == kind && formula->joins_block);
    return formula;
}

/* `body`, which lies under `binders`, in one block of them. */
static inline const nb_formula *nb_make_block(nb_ctx *cx, nb_kind kind, nb_binders binders,
                                              const nb_formula *body)
{
    for (size_t i = binders.count; i-- > 0;)
        body = nb_quantifier(cx, kind, binders.at[i], i > 0, body);
    return body;
}
