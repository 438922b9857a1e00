/* The variables that clauses, queries and patterns have without declaring them. */
#pragma once
#include "base/symbol_table.h"
#include "syntax/ast.h"

typedef struct nb_implicits {
    nb_names names;
    nb_symbol_table positions; /* In `names`, counted from 1. */
} nb_implicits;

/* The free capitalised names, in order of first occurrence. */
nb_implicits nb_implicit_in_terms(nb_ctx *cx, nb_ast_terms terms);
nb_implicits nb_implicit_in_formula(nb_ctx *cx, const nb_ast_formula *formula);

/* Copies `terms`, giving each `_` the first of X, X1, X2, ... that is not free in them, was not
 * chosen before, and is bound by no λ further left. */
nb_ast_terms nb_name_holes(nb_ctx *cx, nb_ast_terms terms);
