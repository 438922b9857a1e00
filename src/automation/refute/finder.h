/* What the parts of `refute` share.
 *
 * Unknown values are logic variables. A nominal is a *name* here: an eigenvariable whose level keeps
 * it out of the values of older variables, which saves raising them. A name of level 0 may stand in
 * any value. Searches return true to stop, and then leave their bindings on the trail.
 */
#pragma once
#include "kernel/substitute.h"
#include "search/fingerprint.h"
#include "tactics/tactics.h"

/* A clause of a definition, or a rule of the specification. */
typedef struct nb_alternative {
    const nb_clause *clause;
    const nb_rule *rule;
    const nb_term *head;
    nb_fingerprint fingerprint;
    size_t number;  /* No other has it. */
    bool recursive; /* Its body calls its own predicate, or another of its block. */
} nb_alternative;

typedef struct nb_predicate {
    const nb_definition *block; /* NULL in the specification. */
    NB_VECTOR(nb_alternative) alternatives;
    size_t input; /* The argument that best tells its clauses apart, or else the first. */
} nb_predicate;

/* Newest first. */
typedef struct nb_name_list {
    const nb_term *name;
    const nb_term *nominal; /* The sequent's nominal that it stands for, or NULL. */
    const struct nb_name_list *next;
} nb_name_list;

/* `name` must stay out of `term`, as the nabla in a clause's head demands. */
typedef struct nb_freshness {
    const nb_term *name, *term;
    const struct nb_freshness *next;
} nb_freshness;

typedef struct nb_finder {
    nb_ctx *cx;
    const nb_theory *theory;
    nb_symbols parameters;
    nb_style style;                  /* The session's. */
    const nb_predicate **predicates; /* By the id of the symbol. */
    size_t predicate_count;
    nb_terms constructors; /* Those with fewer arguments first. */
    size_t steps, limit;
    uint64_t random;
    const nb_name_list *names;
    const nb_freshness *freshness;
    const struct nb_open_goal *above; /* The goal that the formula under test is to help prove. */
    bool has_met_loop;                /* Some goal has failed because it came back to itself. */
    bool confirming;                  /* Tests may take longer. */
    bool avoids_names;                /* Where a constructor would do. */
} nb_finder;

typedef struct nb_finder_mark {
    nb_checkpoint checkpoint;
    const nb_name_list *names;
    const nb_freshness *freshness;
} nb_finder_mark;

static inline nb_finder_mark nb_finder_here(const nb_finder *f)
{
    return (nb_finder_mark){nb_checkpoint_here(f->cx), f->names, f->freshness};
}

static inline void nb_finder_return(nb_finder *f, nb_finder_mark mark)
{
    nb_backtrack(f->cx, mark.checkpoint);
    f->names = mark.names;
    f->freshness = mark.freshness;
}

/* Like nb_finder_return, but what was made in the work arena stays. */
static inline void nb_undo_bindings(nb_finder *f, nb_finder_mark mark)
{
    mark.checkpoint.memory = nb_arena_here(&f->cx->work);
    nb_finder_return(f, mark);
}

static inline bool nb_has_steps(const nb_finder *f)
{
    return f->steps < f->limit;
}

/* Allows at most `steps` more. The caller puts back the limit that this returns. */
static inline size_t nb_limit_steps(nb_finder *f, size_t steps)
{
    const size_t outer = f->limit;
    if (f->steps + steps < outer)
        f->limit = f->steps + steps;
    return outer;
}

/* The theory (signature.c) */

void nb_index_theory(nb_finder *f);
/* The predicate at the head of `atom`; NULL if that is no constant, or an undefined `prop`. */
const nb_predicate *nb_predicate_of(const nb_finder *f, const nb_term *atom);
/* The head of the input of `atom`; NULL if it has no argument. */
const nb_term *nb_input_head(nb_ctx *cx, const nb_predicate *predicate, const nb_term *atom);
/* How much choice there is among the clauses for `atom`, whose variables are of the kind `solves`:
 * 0 if none can match, 1 if just one can and it is not recursive, and otherwise 2. */
size_t nb_branching(nb_ctx *cx, const nb_predicate *predicate, const nb_term *atom, nb_kind solves);

/* Values (values.c) */

/* Seeded, so that every run makes the same choices. */
size_t nb_random_below(nb_finder *f, size_t bound);
/* A new name, which goes into `f->names`. */
const nb_term *nb_new_name(nb_finder *f, const nb_type *type, uint32_t level,
                           const nb_term *nominal);
const nb_name_list *nb_find_name(const nb_name_list *list, const nb_term *name);
bool nb_is_name(const nb_finder *f, const nb_term *term);
/* Puts names of that level for the nominals of `term`. */
const nb_term *nb_with_names(nb_finder *f, const nb_term *term, uint32_t level);
/* Resolves `term`, and puts nominals for `f->names`. */
const nb_term *nb_with_nominals(const nb_finder *f, const nb_term *term);
/* Adds the demand; false if it cannot be met. */
bool nb_keep_fresh(nb_finder *f, const nb_term *name, const nb_term *term);
/* Whether all demands can still be met. */
bool nb_check_freshness(nb_finder *f);

/* The head of `term`, below any λ. */
const nb_term *nb_inner_head(nb_ctx *cx, const nb_term *term);
/* The logic variables of `term` that have no value. */
nb_terms nb_open_variables(nb_ctx *cx, const nb_term *term);
/* The first of `open` that is no longer as general as it was, or NULL. */
const nb_term *nb_first_narrowed(nb_ctx *cx, nb_terms open);

/* What a value of `variable` may start with: constructors, its own arguments as indices, and names,
 * of which a new one is NULL. */
nb_terms nb_possible_heads(nb_finder *f, const nb_term *variable);
bool nb_is_leaf_head(const nb_term *head);
/* Gives `variable` that head, with new variables for arguments. */
void nb_give_head(nb_finder *f, const nb_term *variable, const nb_term *head);
/* Gives each open variable of `term` a value: a smallest one, or a random one of about `size`. */
void nb_fill_smallest(nb_finder *f, const nb_term *term);
void nb_fill_randomly(nb_finder *f, const nb_term *term, size_t size);
bool nb_has_constructor(nb_finder *f, const nb_type *type);

/* Solving (solve.c) */

/* How far a derivation has come. */
typedef struct nb_walk_progress {
    size_t size;   /* What it may still spend on choices that build values or recur blindly. */
    size_t leaves; /* Constants that it has guessed free of charge. */
    size_t rounds; /* Of iterations on values that an earlier formula has built. */
    size_t length; /* Its steps so far, */
    size_t height; /* and the most on one branch. */
    bool doubtful; /* It passed over a formula that could not be settled. */
} nb_walk_progress;

typedef struct nb_walk {
    nb_finder *f;
    /* Called at each derivation. */
    bool (*arrive)(struct nb_walk *walk, nb_walk_progress progress);
    void *data;
    size_t longest; /* Derivation. */
    /* It guesses no value for these, but gives up the branch and notes the first that it `needed`. */
    nb_terms frozen;
    const nb_term *needed;
    const struct nb_open_goal *above; /* The goal that its formulas are to help prove, or NULL. */
    /* A random walk goes from left to right, and aims at values of about this size; others have 0. */
    size_t random_size;
    uint64_t taste;                   /* Makes a random walk prefer some clauses. */
    size_t choices;                   /* That a random walk may still make. */
    bool too_small;                   /* A larger size would reach more. */
    bool unsure;                      /* It missed something for another reason. */
    const struct nb_open_goal *first; /* The goal that it began with, if there was just one. */
    /* Unless NULL, told each goal that no clause matches. */
    void (*dead_end)(struct nb_walk *walk, const nb_formula *goal, nb_walk_progress progress);
} nb_walk;

/* Goes through the derivations of all `formulas`, up to `size`. */
bool nb_derive(nb_walk *walk, nb_terms formulas, uint32_t level, size_t size);
/* Likewise, with ever larger sizes while that reaches more. */
bool nb_derive_deepening(nb_walk *walk, nb_terms formulas, uint32_t level);
/* Of the judgment that `walk` has just derived. */
const char *nb_witness_of(const nb_walk *walk);
/* Calls `next` with each head for `variable`. */
bool nb_try_heads(nb_walk *walk, const nb_term *variable, nb_walk_progress progress,
                  bool (*next)(nb_walk *walk, nb_walk_progress progress, const void *data),
                  const void *data);

/* Testing (judge.c) */

/* For all `variables`, the premises imply the conclusion. */
typedef struct nb_conjecture {
    nb_locals variables; /* Each is a logic variable or a name. */
    nb_terms premises;
    const nb_formula *conclusion;
    uint32_t level;
} nb_conjecture;

static inline bool nb_is_universal(const nb_formula *formula)
{
    return formula->kind == NB_FORALL || formula->kind == NB_NABLA || formula->kind == NB_IMPLIES;
}

/* Takes the leading quantifiers and antecedents off the conclusion. */
void nb_open_conjecture(nb_finder *f, nb_conjecture *conjecture);

enum { NB_LONGEST_TEST = 20000 };

typedef enum nb_truth_value { NB_HOLDS, NB_FAILS, NB_UNSETTLED } nb_truth_value;

/* What holds of a formula for all values of its open variables. */
typedef struct nb_test_result {
    nb_truth_value value;
    const nb_term *variable; /* If unsettled: one whose value may settle it, or NULL. */
    size_t height;           /* If it holds: of its derivation. */
} nb_test_result;

/* Like nb_limit_steps, to what one test of `formula` may take. */
size_t nb_limit_to_test(nb_finder *f, const nb_formula *formula);
nb_test_result nb_test(nb_finder *f, const nb_formula *formula, uint32_t level);
/* The same, for `forall` and `->`. */
nb_test_result nb_test_universal(nb_finder *f, const nb_formula *formula, uint32_t level);
/* Gives the open variables of `formula` values that make it hold. `witness` is NULL, or gets the
 * derivation of a judgment. */
bool nb_satisfy(nb_finder *f, const nb_formula *formula, uint32_t level, const char **witness);

/* A walk that arrives where the premises hold and the conclusion fails. */
typedef struct nb_hunt {
    nb_walk walk;
    const nb_conjecture *conjecture;
    /* Unless NULL, it decides whether to stop there. Variables may still be open. */
    bool (*accept)(struct nb_hunt *hunt);
    size_t tested;
} nb_hunt;

/* A hunt that stops at the first counterexample that is not doubtful. */
nb_hunt nb_hunt_for(nb_finder *f, const nb_conjecture *conjecture);
/* A closed value for each variable, after the smallest have been filled in. */
nb_terms nb_closed_values(nb_finder *f, const nb_conjecture *conjecture);

/* The result (shrink.c, confirm.c and report.c) */

/* `values` refute the conjecture, whose variables are open; so do those returned. */
nb_terms nb_shrink(nb_finder *f, const nb_conjecture *conjecture, nb_terms values);

/* A proof that the kernel has accepted. */
typedef struct nb_confirmation {
    const char *script;
    nb_assumptions assumptions;
} nb_confirmation;

/* Proves the conjunction of `formulas`, which have no open variable. */
bool nb_confirm(nb_finder *f, nb_terms formulas, nb_confirmation *confirmation);

/* What a counterexample has not been shown to satisfy. */
typedef struct nb_left_out {
    nb_symbols hypotheses; /* Of induction. They are not among the conjecture's premises. */
    nb_terms premises;
} nb_left_out;

/* The value of each variable, and why the conclusion fails. */
const char *nb_describe_counterexample(nb_finder *f, const nb_conjecture *conjecture,
                                       nb_left_out left_out);
/* One that parses back. */
nb_style nb_exact_style(const nb_finder *f, bool types);
/* Resolved, with nominals for names, and with binders as a person would call them. */
const nb_term *nb_presentable(const nb_finder *f, const nb_term *term);
/* That, in syntax that parses back. */
const char *nb_written_term(const nb_finder *f, const nb_term *term);
