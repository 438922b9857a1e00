/* Equations `F s1 ... sn = t` outside the pattern fragment, such as a lemma about an evaluation
 * context F gives. They have many solutions; these are the likely ones. */
#pragma once
#include "derived/terms.h"

/* F may abstract every occurrence of its arguments, only the first, only the last, or none. */
enum { NBA_ABSTRACTIONS = 4 };

/* Whether all is known of the equation but for F. */
bool nba_is_ready(nb_ctx *cx, const nb_formula *equation);
/* Solves a ready equation in one of those ways. False if that adds nothing to the ways before it. */
bool nba_solve_by_abstraction(nb_ctx *cx, const nb_formula *equation, size_t way);
