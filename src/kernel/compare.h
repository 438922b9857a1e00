/* Comparisons of terms and formulas. All look through variables' values and ignore names. */
#pragma once
#include "base/address_table.h"
#include "kernel/term.h"

/* Equal up to α and β. */
bool nb_identical(nb_ctx *cx, const nb_term *left, const nb_term *right);
/* Equal up to α, β and η; the two must have one type. */
bool nb_equal(nb_ctx *cx, const nb_term *left, const nb_term *right);
/* Equal once the nominals of each part are renamed, a part being a largest subformula that is not
 * built by /\, \/ or ->. Such formulas are equivalent. */
bool nb_variants(nb_ctx *cx, const nb_formula *left, const nb_formula *right);

/* A set of terms up to nb_identical, in the work arena. It gets an index once that pays. A find is
 * confirmed by comparison, but a variable that gets a value may make a term impossible to find. */
typedef struct nb_term_set {
    nb_terms terms; /* In the order added. All else starts as zero. */
    size_t searches, indexed;
    nb_address_table index; /* From a hash, or the next free odd number, to a position from 1. */
} nb_term_set;

bool nb_term_set_has(nb_ctx *cx, nb_term_set *set, const nb_term *term);
/* False if it was there already. */
bool nb_term_set_add(nb_ctx *cx, nb_term_set *set, const nb_term *term);

/* Whether an atom marked `given` implies the same atom marked `wanted`. */
bool nb_mark_entails(nb_mark given, nb_mark wanted);
/* Equal but for marks and contexts, which may get weaker where the polarity is positive and
 * stronger where it is negative. */
bool nb_entails(nb_ctx *cx, const nb_formula *given, const nb_formula *wanted);
