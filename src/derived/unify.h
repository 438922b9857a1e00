/* Unification on logic variables. The kernel's unifier takes the two sides apart, and comes here for
 * each equation in which such a variable heads a side. The value of a logic variable may hold the
 * eigenvariables up to its level; the others are names for it, as nominals are. */
#pragma once
#include "derived/terms.h"
#include "kernel/unify.h"

/* For `nb_unifier.solve_logic`. */
nb_outcome nb_solve_logic(nb_unifier *unifier, const nb_term *left, const nb_term *right);

/* A quick test, false only if no values for the variables of the kind `solves` make the two equal.
 * The loose indices of `pattern` match anything. */
bool nb_may_unify(nb_ctx *cx, nb_kind solves, const nb_term *pattern, const nb_term *term);
