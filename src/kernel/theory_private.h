/* The inside of a theory, and what may enter one or a sequent. Only the kernel includes this. */
#pragma once
#include "kernel/definition.h"
#include "kernel/substitute.h"
#include "kernel/support.h"

/* A term with result type `from` can be an argument of a head with result type `to`. */
typedef struct nb_arc {
    const nb_type *from, *to;
    const struct nb_arc *next;
} nb_arc;

typedef struct nb_closed_type {
    const nb_type *type;
    nb_types subordinates; /* Itself included. */
    nb_address_table is_subordinate;
    const struct nb_closed_type *next;
} nb_closed_type;

struct nb_theory {
    nb_contents contents;
    const nb_theory *parent; /* The theory that this one extends. */
    nb_map kinds, constants, theorems;
    size_t theorem_count;
    nb_map arcs;   /* From the name of a type constructor to the arcs that lead to such a type. */
    nb_map closed; /* From the name of a type constructor to the closed types that it heads. */
    const nb_type *any_result; /* A type parameter that some arc leads to, if there is one. */
};

/* Copies a vector to the theory arena. */
#define NB_KEEP_VECTOR(cx, vector)                                                                 \
    ((vector).at = nb_keep_with_theory(cx, (vector).at, (vector).count * sizeof(*(vector).at)),    \
     NB_COPY_ON_PUSH(vector))

/* A copy to extend, with `entry`, unless it is NULL, as its last. */
nb_theory *nb_theory_extend(nb_ctx *cx, const nb_theory *theory, const nb_entry *entry);
void nb_theory_set_constant(nb_ctx *cx, nb_theory *theory, nb_declaration declaration);
/* Checks the name and the statement, and adds to the nominal types. */
NB_MUST_USE bool nb_check_claim(nb_ctx *cx, nb_claim *claim);
/* The claim's theory with its theorem, unchecked, which rests on all that its lemmas rest on. */
const nb_theory *nb_add_claim(nb_ctx *cx, const nb_claim *claim);
/* With a theorem that some theory has already. */
const nb_theory *nb_share_theorem(nb_ctx *cx, const nb_theory *theory, const nb_theorem *theorem);
void nb_theory_add_arcs(nb_ctx *cx, nb_theory *theory, const nb_type *type);
const nb_closed_type *nb_find_closed(const nb_theory *theory, const nb_type *type);
/* Sets the classes of the block, as its measure shows them. */
NB_MUST_USE bool nb_classify(nb_ctx *cx, nb_definition *block);
/* The constants that the source's entries after `start` rely on as terms must stay different. */
NB_MUST_USE bool nb_check_merges(nb_ctx *cx, const nb_theory *source, const nb_entry *start,
                                 nb_map renamed);

/* Sees to it that what is given is well typed, in scope, and free of logic variables. */
typedef struct nb_checker {
    nb_ctx *cx;
    const nb_theory *theory;
    nb_symbols parameters;
    nb_term_set variables;
    nb_types *nominal_types; /* Gets the function types of nominals; NULL forbids nominals. */
    bool in_proof;           /* Only there may a formula have marks. */
    nb_types bound;          /* Of the loose indices, outermost first. */
} nb_checker;

NB_MUST_USE bool nb_check_type(const nb_checker *checker, const nb_type *type);
NB_MUST_USE bool nb_check_term(nb_checker *checker, const nb_term *term, const nb_type *type);
NB_MUST_USE bool nb_check_formula(nb_checker *checker, const nb_formula *formula);
/* A nominal of function type is a head like a constant, and so must respect the closed types. */
NB_MUST_USE bool nb_admit_nominal_type(const nb_checker *checker, const nb_type *type);
