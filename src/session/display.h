/* A proof state as pieces of text, for those who lay it out themselves. */
#pragma once
#include "session/session.h"

/* One entry above the rule: the variables, an instantiation, or a hypothesis. */
typedef struct nb_state_row {
    const char *name; /* What `text` starts with; the same in the next state. */
    const char *text;
    const nb_symbol *hypothesis; /* NULL unless it shows the formula of one. */
} nb_state_row;

/* In the work arena. No text ends in a newline. */
typedef struct nb_state_view {
    const char *label; /* "2.1", "2.1 (app)" with the name of a case, or "" */
    NB_VECTOR(nb_state_row) rows;
    const char *goal;                /* Indented by one. */
    NB_VECTOR(const char *) pending; /* Each with its heading. */
    size_t hidden;                   /* The pending subgoals that `Set subgoals` leaves out. */
    const char *unfocused;           /* While a bullet is awaited, this stands for all the rest. */
} nb_state_view;

#define NB_GOAL_RULE "============================"

/* `state` must be in a proof. Lines are filled to `width`. */
nb_state_view nb_view_state(const nb_session *session, const nb_state *state, size_t width);
/* The line that counts the subgoals that are not listed. */
const char *nb_other_subgoals(nb_ctx *cx, size_t count);
