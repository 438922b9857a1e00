/* Dialect 2.1.0 lets a clause mention nominal constants; it then holds under every renaming of them.
 * The kernel knows no such clause, and needs none: `H := B` with the nominals n is the same as
 * `nabla n, H := nabla n, B`, where each variable X has become `X n`. */
#pragma once
#include "derived/theory.h"

void nb_bind_clause_nominals(nb_ctx *cx, const nb_theory *theory, nb_clause *clause);
