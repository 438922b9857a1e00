/* Abella's order of the cases of a definition, on which scripts rely. */
#pragma once
#include "derived/rules.h"

/* Sorts what nb_definition_left has made of `atom`. */
void nb_order_cases(nb_ctx *cx, const nb_formula *atom, nb_cases cases);
