/* Higher-order pattern unification, for the left rules (on eigenvariables) and for search (on logic
 * variables). Solutions are most general and are recorded on the trail. Where several are, the
 * choice is Abella's, because it decides which names survive in a proof state. */
#pragma once
#include "kernel/term.h"

typedef enum nb_outcome {
    NB_UNIFIED,         /* but for the equations set aside */
    NB_CLASH,           /* There is no unifier. */
    NB_OUTSIDE,         /* Not a pattern problem, and nothing may be set aside. */
    NB_DEPENDS_ON_TYPES /* Only for eigenvariables: it depends on what a type parameter is. */
} nb_outcome;

typedef struct nb_unifier {
    nb_ctx *cx;
    nb_kind solves; /* NB_EIGEN, and then the terms must hold no logic variable; or NB_LOGIC. */
    bool sets_aside;
    uint32_t level;     /* Of new eigenvariables. */
    nb_terms set_aside; /* Closed equations, in the order found. */
    nb_terms made;      /* New eigenvariables, in order. */
    size_t visited;     /* Nodes, in the current problem. */
} nb_unifier;

/* The terms must have one type. Whatever the outcome, the caller undoes the trail. */
nb_outcome nb_unify(nb_unifier *unifier, const nb_term *left, const nb_term *right,
                    const nb_scope *scope);

/* A quick test, false only if there is no unifier. The loose indices of `pattern` match anything. */
bool nb_may_unify(nb_ctx *cx, nb_kind solves, const nb_term *pattern, const nb_term *term);

/* `z1\ ... zn\ body`, with the types of the first n arguments that `type` takes. */
const nb_term *nb_abstraction(nb_ctx *cx, const nb_type *type, size_t n, const nb_term *body);
