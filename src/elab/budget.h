/* Types with sharing can be exponentially larger than the text they come from. Inference therefore
 * pays for each part of a type that it visits, from an allowance that is linear in that text. */
#pragma once
#include "derived/terms.h"

enum { NB_BASIC_BUDGET = 5000000, NB_BUDGET_PER_NAME = 100 };

/* A zeroed one has NB_BASIC_BUDGET left. Whatever would spend more than is left unwinds. */
typedef struct nb_budget {
    size_t earned, spent;
} nb_budget;

/* Pays for the parts of `type`, written out. */
void nb_pay_for_type(nb_ctx *cx, nb_budget *budget, const nb_type *type);
/* Like nb_type_unify. */
bool nb_pay_to_unify(nb_ctx *cx, nb_budget *budget, const nb_type *left, const nb_type *right);
/* Like nb_type_head, and leaves each unknown on the way one step from the result. */
const nb_type *nb_shorten_type(nb_ctx *cx, const nb_type *type);
