/* Type inference: from parsed text to kernel terms. Results hold no unknown types, and the trail
 * is left as it was found. Errors are located.
 *
 * infer.c gives each part of a tree a type that may hold unknowns, within a budget (budget.h), and
 * build.c makes terms once those are solved. This header is for terms and formulas; declarations.h
 * is for what has implicit variables (implicit.h). advice.c explains failures. */
#pragma once
#include "derived/theory.h"
#include "syntax/ast.h"

/* A name that a proof gives to a term: a live variable, or the value of a retired one. */
typedef struct nb_local {
    const nb_symbol *name;
    const nb_term *term;
} nb_local;

typedef NB_VECTOR(nb_local) nb_locals;

typedef struct nb_environment {
    const nb_theory *theory;
    nb_symbols parameters; /* The type variables that may be mentioned. */
    nb_locals locals;      /* They hide constants; the first of a name counts. */
    nb_terms nominals;     /* These keep their types; those of other nominals are inferred. */
} nb_environment;

NB_MUST_USE bool nb_elab_type(nb_ctx *cx, const nb_environment *environment, const nb_ast_type *ast,
                              const nb_type **type);
/* `expected` may hold unknown types, which stay solved on the trail, as an exception. */
NB_MUST_USE bool nb_elab_term(nb_ctx *cx, const nb_environment *environment, const nb_ast_term *ast,
                              const nb_type *expected, const nb_term **term);
/* Refuses marks. */
NB_MUST_USE bool nb_elab_formula(nb_ctx *cx, const nb_environment *environment,
                                 const nb_ast_formula *ast, const nb_formula **formula);

/* The rule of dialect 2.1.0 that no equation and no instance of a polymorphic constant is at a type
 * that mentions `prop`. Soundness does not depend on it. These errors have no place. */
NB_MUST_USE bool nb_check_prop_is_no_data(nb_ctx *cx, const nb_theory *theory, const nb_term *term);
