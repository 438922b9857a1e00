/* What a failure of inference most likely means. Each function returns false. */
#pragma once
#include "elab/infer.h"

/* Reports that `leaf` is none of the `known` names. */
bool nb_fail_unknown_constant(const nb_typing *in, const nb_typed *leaf, nb_symbols known);
/* Adds to the error that `node` has the type `actual`. */
bool nb_advise_on_types(const nb_typing *in, const nb_typed *node, const nb_type *actual,
                        const nb_type *expected);
/* Adds to the error that there is no place for `argument`. */
bool nb_advise_on_argument(nb_ctx *cx, const nb_ast_term *argument);
