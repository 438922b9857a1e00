/* What a search finds: a list of proposed steps, which nb_replay takes through the kernel. */
#pragma once
#include "derived/rules.h"
#include "syntax/print.h"

typedef enum nb_move_kind {
    NB_MOVE_IDENTITY, /* place, terms renamed to others */
    NB_MOVE_RESTATE,  /* place, term */
    NB_MOVE_TRUE,
    NB_MOVE_EQUAL,
    NB_MOVE_LEFT,
    NB_MOVE_RIGHT,
    NB_MOVE_SPLIT,
    NB_MOVE_TERMS,     /* place, terms; `term` is the quantified formula */
    NB_MOVE_VARIABLES, /* place, terms */
    NB_MOVE_NOMINALS,  /* place, terms */
    NB_MOVE_ASSUME,
    NB_MOVE_TRUE_LEFT, /* place, like the next three */
    NB_MOVE_FALSE_LEFT,
    NB_MOVE_AND_LEFT,
    NB_MOVE_EQUAL_LEFT, /* terms: the variables that the search's unifier made; number: cases;
     * term: the equation, if its clash is still to be confirmed */
    NB_MOVE_NAME,       /* name: of a local hypothesis, for the witness only */
    NB_MOVE_UNFOLD,     /* index, terms, and the nominals in others */
    NB_MOVE_BACKCHAIN,  /* term: the clause or NULL; index, types, terms; premises */
    NB_MOVE_FOCUS,      /* place */
} nb_move_kind;

/* A hypothesis of the sequent, the n-th that the plan has added, or NB_GOAL. */
typedef struct nb_place {
    size_t position;
    bool local;
} nb_place;

typedef struct nb_move {
    nb_move_kind kind;
    nb_place place;
    size_t index, number, premises;
    const nb_symbol *name;
    const nb_term *term;
    nb_terms terms, others;
    nb_types types;
    const nb_rule *rules; /* Of the clause, as search saw it. */
    size_t length;        /* Of the plan that ends with this move. */
    const struct nb_move *previous;
} nb_move;

/* The last move. Read oldest first, the moves go through the derivation depth first. */
typedef nb_move nb_plan;

typedef NB_VECTOR(const nb_move *) nb_moves;

nb_moves nb_plan_moves(nb_ctx *cx, const nb_plan *plan);

/* Closes `goal`. The bindings of the search must still be on the trail. */
NB_MUST_USE bool nb_replay(nb_prover *prover, const nb_sequent *goal, const nb_plan *plan);

/* Resolves `*term`, after giving each open logic variable in it a new eigenvariable of `*goal` as
 * its value, and each open type some type. */
NB_MUST_USE bool nb_ground(nb_prover *prover, const nb_sequent **goal, const nb_term **term);
const nb_type *nb_ground_type(nb_ctx *cx, const nb_type *type);

/* The plan in the syntax of `search with`. */
const char *nb_show_witness(nb_ctx *cx, nb_style style, const nb_plan *plan);
