/* The names of bound variables, and how new names are made. Scripts cite these names, so each rule
 * here is Abella's to the letter; soundness depends on none of them. */
#pragma once
#include "tactics/name_set.h"
#include "tactics/tactics.h"

/* The number in a name that is `letter` followed by digits; otherwise false. */
bool nb_read_numbered(const nb_symbol *name, char letter, size_t *number);
/* Adds the names of the constants, eigenvariables and nominals of `term`. */
void nb_add_free_names(nb_ctx *cx, const nb_term *term, nb_name_set *names);

/* Merges the nested blocks on the way to the marked premise or conclusion of each conjunct, and changes no name. */
const nb_formula *nb_join_blocks(nb_ctx *cx, const nb_formula *formula);
/* Merges nested blocks, and renames each binder that has the name of an enclosing binder, of
 * anything free in the formula, or of one of `reserved`. */
const nb_formula *nb_separate_binders(nb_ctx *cx, const nb_formula *formula, nb_symbols reserved);
/* Reduces judgments, tells apart nominals that share a name, and separates binders. */
const nb_formula *nb_normal_form(nb_ctx *cx, const nb_formula *formula);

/* `result` came from `original` by `substitution`. Renames its binders that have a name which the
 * substituted values mention. */
const nb_formula *nb_avoid_values(nb_ctx *cx, const nb_formula *result, const nb_formula *original,
                                  nb_locals substitution);
nb_locals nb_substitution(nb_ctx *cx, nb_binders binders, const nb_term *const *values);
