/* Higher-order patterns: a variable applied to distinct scoped constants outside its scope.
 *
 * `F x y` is *lifted* to a plain variable N that may also hold x and y, by making F the abstraction
 * of N over them. That takes no walk, and leaves only first-order problems to solve.
 */
#pragma once
#include "machine/machine.h"

/* The scope of the head of a flexible term, with the arguments added; 0 if it is no pattern. The
 * answer is void if `abstractions_closed` has changed meanwhile. */
nbm_cell nbm_pattern_scope(nbm_machine *m, nbm_cell flexible);
/* Makes the pattern equal to a variable of `scope`, and gives that. */
nbm_cell nbm_lift(nbm_machine *m, nbm_cell pattern, nbm_cell scope);
/* The evaluated term, lifted if it is a pattern. */
nbm_cell nbm_evaluate_and_lift(nbm_machine *m, nbm_cell term);
/* Solves `F a1 ... an = F b1 ... bn` for two patterns. */
void nbm_unify_arguments_away(nbm_machine *m, nbm_cell left, nbm_cell right);
