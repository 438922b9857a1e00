/* A tactic as data: with kernel terms in place of text, so that it can be renamed. */
#pragma once
#include "tactics/subgoals.h"

typedef struct nba_action {
    nb_tactic_kind kind;
    nb_symbols names; /* What it works on, and then the arguments; NULL stands for `_`. */
    /* For `apply`, a value or NULL for each leading binder. For `inst`, a nominal and its value in
     * turn. For `assert`, the formula; for `exists`, the witnesses. */
    nb_terms terms;
    nb_types types;             /* Of a polymorphic lemma. */
    NB_VECTOR(size_t) premises; /* Of an induction. */
    bool has_number, keep;
    bool extrude;      /* `clear ->` */
    bool states_lemma; /* An `assert` of a lemma that `auto` has made up. */
    bool typed;        /* The types are written, and those of the binders in the terms. */
    size_t number;
} nba_action;

/* Runs the action on the first subgoal, as nb_run_tactic does. `*tactic` is what it was run as. */
NB_MUST_USE bool nba_run_action(nb_ctx *cx, const nb_settings *settings, const nba_action *action,
                                nb_proof_state *state, const nb_ast_tactic **tactic);

/* Leaves `goal` alone in the state, in the normal form that a tactic would see. */
void nba_focus_on(nb_ctx *cx, const nb_subgoal *goal, nb_proof_state *state);
