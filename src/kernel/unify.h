/* Higher-order pattern unification. Solutions are most general, and are recorded on the trail.
 * Where several are, the choice is Abella's, because it decides which names survive in a proof. */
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
    /* NULL to solve for eigenvariables, as the left rules do; then the terms must hold no logic
     * variable. Otherwise this solves each equation in which a logic variable heads a side. */
    nb_outcome (*solve_logic)(struct nb_unifier *unifier, const nb_term *left,
                              const nb_term *right);
    bool sets_aside;
    uint32_t level;     /* Of new eigenvariables. */
    nb_terms set_aside; /* Closed equations, in the order found. */
    nb_terms made;      /* New eigenvariables, in order. */
    size_t visited; /* Nodes, over all calls. Values can make a term far larger than its size. */
} nb_unifier;

static inline void nb_unifier_visit(nb_unifier *unifier)
{
    nb_guard(unifier->cx);
    if (++unifier->visited > 2 * (size_t)NB_MAX_TERM_SIZE)
        nb_term_too_large(unifier->cx);
}

/* The terms must have one type. Whatever the outcome, the caller undoes the trail. */
nb_outcome nb_unify(nb_unifier *unifier, const nb_term *left, const nb_term *right,
                    const nb_scope *scope);
/* `z1\ ... zn\ body`, with the types of the first n arguments that `type` takes. */
const nb_term *nb_abstraction(nb_ctx *cx, const nb_type *type, size_t n, const nb_term *body);
