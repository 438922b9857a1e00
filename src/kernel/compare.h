/* Comparisons of terms and formulas. All look through variables' values and ignore names. */
#pragma once
#include "kernel/term.h"

/* Equal up to α and β. */
bool nb_identical(nb_ctx *cx, const nb_term *left, const nb_term *right);
/* Equal up to α, β and η; the two must have one type. */
bool nb_equal(nb_ctx *cx, const nb_term *left, const nb_term *right);
/* Equal once the nominals of each part are renamed, a part being a largest subformula that is not
 * built by /\, \/ or ->. Such formulas are equivalent. */
bool nb_variants(nb_ctx *cx, const nb_formula *left, const nb_formula *right);

/* Whether an atom marked `given` implies the same atom marked `wanted`. */
bool nb_mark_entails(nb_mark given, nb_mark wanted);
/* Equal but for marks and contexts, which may get weaker where the polarity is positive and
 * stronger where it is negative. */
bool nb_entails(nb_ctx *cx, const nb_formula *given, const nb_formula *wanted);
