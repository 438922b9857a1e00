/* The inside of a walk: its goals, and what it may try for each. */
#pragma once
#include "automation/refute/finder.h"

enum { NB_NODES_PER_STEP = 32 };

typedef enum nb_choice_kind {
    NB_ALTERNATIVE, /* alternative, index; term: the entry of the context that it is from, or NULL */
    NB_SAME_ATOM,   /* term: an entry of the context, or a coinductive atom further up */
    NB_OPEN_CONTEXT, /* term: the unknown tail of the context, which takes the goal */
    NB_DISJUNCT,     /* term */
} nb_choice_kind;

typedef struct nb_choice {
    nb_choice_kind kind;
    const nb_alternative *alternative;
    const nb_term *term;
    size_t index;
    uint64_t rank; /* In a random walk. */
} nb_choice;

typedef NB_VECTOR(nb_choice) nb_choices;

/* A goal. Without a predicate, it is a disjunction or has to wait. */
typedef struct nb_open_goal {
    const nb_term *term; /* An atom if there is a predicate or a context; else a formula. */
    const nb_term *context, *focus; /* Of a judgment. */
    const nb_predicate *predicate;
    const struct nb_open_goal *parent;
    uint32_t level, height;
    uint32_t depth;  /* Like `height`, but counted from the outermost walk. */
    uint32_t idle;   /* The steps in a row above it that took no input apart. */
    uint32_t source; /* Which of the walk's formulas it comes from. */
    size_t fuel;     /* In a random walk: how large its derivation should be. */
    /* The latest step on it, and for a rule the goal of each premise that made just one. */
    const nb_choice *used;
    const struct nb_open_goal *const *premises;
} nb_open_goal;

typedef NB_VECTOR(nb_open_goal *) nb_open_goals;

static inline bool nb_give_up(nb_walk *walk)
{
    walk->unsure = true;
    return false;
}

/* goal.c. New goals are copies of `model`. */

/* Resolves `*term`, at a price. False if it is too large to work on. */
bool nb_look_at(nb_walk *walk, const nb_term **term, size_t nodes_per_step);
void nb_add_judgment(nb_finder *f, nb_open_goals *all, nb_open_goal model, const nb_term *term);
void nb_add_equations(nb_ctx *cx, nb_open_goals *all, nb_open_goal model, nb_terms equations);
/* False if the formula plainly fails. */
bool nb_add_formula(nb_finder *f, nb_open_goals *all, nb_open_goal model,
                    const nb_formula *formula);
nb_open_goals nb_goals_before(nb_ctx *cx, nb_open_goals all, size_t position);

/* step.c */

nb_choices nb_options_for(nb_ctx *cx, const nb_open_goal *g, const nb_term *atom);
bool nb_has_known_input(nb_ctx *cx, const nb_open_goal *g);
/* Whether the goal is like `steps K M V` with M given, which runs M rather than guessing it. */
bool nb_is_iteration(const nb_open_goal *g, const nb_term *atom);
/* Tries each option for the goal at `position`, and then solves the rest. */
bool nb_take_step(nb_walk *walk, nb_open_goals all, size_t position, nb_walk_progress progress);

/* solve.c */

/* Goes on with `made`, which has taken the place of the goals up to `position`. */
bool nb_solve_rest(nb_walk *walk, nb_open_goals made, nb_open_goals all, size_t position,
                   nb_walk_progress progress);
