/* The variables that clauses, queries and patterns have without declaring them. */
#pragma once
#include "syntax/ast.h"

/* Each adds the free capitalised names that `found` lacks, in order of first occurrence. */
void nb_implicit_in_term(nb_ctx *cx, const nb_ast_term *term, nb_names *found);
void nb_implicit_in_formula(nb_ctx *cx, const nb_ast_formula *formula, nb_names *found);

/* Copies `terms`, giving each `_` the first of X, X1, X2, ... that is not free in them, was not
 * chosen before, and is bound by no λ further left. */
nb_ast_terms nb_name_holes(nb_ctx *cx, nb_ast_terms terms);
