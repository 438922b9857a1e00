/* The search for a measure that gives each predicate of a block its best class. The kernel checks
 * what is found. */
#pragma once
#include "derived/theory.h"

/* Sets the measure of a block whose clauses are well typed. It stays empty if none is needed. */
void nb_choose_measure(nb_ctx *cx, nb_definition *block);
