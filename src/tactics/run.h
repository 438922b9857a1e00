/* What the tactics share. A tactic takes its subgoal through kernel rules, and hands in the
 * subgoals that are left. Hypotheses that rules add have no label; they get their names then. */
#pragma once
#include "search/search.h"
#include "tactics/name_set.h"
#include "tactics/tactics.h"

typedef struct nb_label {
    const nb_symbol *name;
    const char *abbreviation;
    bool hidden; /* Kept only for the kernel, until the tactic ends. */
    bool chosen; /* The user gave the name. */
} nb_label;

typedef struct nb_removal {
    const nb_symbol *name;
    nb_tactic_kind by;
    const struct nb_removal *earlier;
} nb_removal;

typedef struct nb_renaming {
    size_t result; /* The position of the subgoal. */
    const nb_symbol *from, *to;
} nb_renaming;

typedef NB_VECTOR(nb_subgoal) nb_subgoals;

typedef struct nb_run {
    nb_ctx *cx;
    const nb_settings *settings;
    const nb_ast_tactic *tactic;
    const nb_theory *theory;
    nb_prover prover;
    nb_subgoal goal;
    nb_subgoals results;
    const nb_subgoal *start; /* The subgoal as the tactic found it. */
    bool normalises;         /* The results become current afresh, and are normalised then. */
    bool idle;               /* The tactic has succeeded without doing anything. */
    bool has_named;          /* The tactic has itself given the names that the user chose. */
    bool is_operand;         /* Of a tactical, which may well mean it to do nothing. */
    NB_VECTOR(nb_renaming) renamings; /* Of new variables, to the names that the user chose. */
    bool chose_nominal;
    bool skipped;
    const nb_symbol *name; /* Of the theorem. */
} nb_run;

/* A hypothesis, or a theorem at types that may still be unknown. */
typedef struct nb_statement {
    const nb_symbol *name;
    const nb_formula *formula;
    const nb_theorem *theorem;
    nb_types types;
    size_t position;
} nb_statement;

/* Hypotheses (hypotheses.c) */

static inline size_t nb_size(const nb_subgoal *goal)
{
    return nb_sequent_size(goal->sequent);
}

static inline const nb_formula *nb_formula_at(const nb_subgoal *goal, size_t which)
{
    assert(which == NB_GOAL || which < nb_size(goal));
    return which == NB_GOAL ? nb_sequent_goal(goal->sequent)
                            : nb_sequent_hypotheses(goal->sequent)[which].formula;
}

static inline const nb_label *nb_label_at(const nb_subgoal *goal, size_t position)
{
    assert(position < nb_size(goal));
    return nb_sequent_hypotheses(goal->sequent)[position].label;
}

/* The position of the first hypothesis of that name, or nb_size. */
size_t nb_find_hypothesis(const nb_subgoal *goal, const nb_symbol *name);
size_t nb_find_label(const nb_subgoal *goal, const nb_label *label);
/* Picks that leave the hypotheses as they are, with room for one more. */
nb_pick *nb_all_picks(nb_ctx *cx, const nb_subgoal *goal);
NB_MUST_USE bool nb_set_label(nb_run *run, nb_subgoal *goal, size_t position,
                              const nb_label *label);
NB_MUST_USE bool nb_hide(nb_run *run, nb_subgoal *goal, size_t position);
/* Hides every hypothesis that has one of these names. */
NB_MUST_USE bool nb_hide_named(nb_run *run, nb_subgoal *goal, nb_symbols names);
/* Adds to the error that `name` is unknown: what removed it, or else which of `known` may be meant. */
bool nb_explain_unknown(const nb_run *run, const nb_symbol *name, nb_symbols known);
/* Hypotheses come before theorems. A starred hypothesis is hidden at once. */
NB_MUST_USE bool nb_look_up(nb_run *run, const nb_ast_reference *reference,
                            nb_statement *statement);
/* Adds a copy of the statement as the last hypothesis, without a label. */
NB_MUST_USE bool nb_bring_in(nb_run *run, nb_subgoal *goal, const nb_statement *statement);
/* Gives a theorem a position, as a hidden hypothesis. */
NB_MUST_USE bool nb_give_position(nb_run *run, nb_statement *statement);
NB_MUST_USE bool nb_require_known_types(nb_run *run, const nb_statement *statement);
/* Drops the hidden hypotheses and names the new ones. The last of `hints` serves all that remain. */
NB_MUST_USE bool nb_name_hypotheses(nb_run *run, nb_subgoal *goal, nb_names hints);

/* Drops each atom that equals an earlier one. */
NB_MUST_USE bool nb_drop_repeated_atoms(nb_run *run, nb_subgoal *goal);

/* The names that the user chose (naming.c) */

/* What the tactic asks for its `index`-th result. */
nb_ast_naming nb_naming_for(const nb_ast_tactic *tactic, size_t index);
/* Names what `goal` has and `before` lacks, as the tactic asks for its `index`-th result. */
NB_MUST_USE bool nb_name_result(nb_run *run, const nb_subgoal *before, size_t index,
                                nb_subgoal *goal);
/* Gives each of `variables`, which are new eigenvariables or nominals of `goal`, its hint. */
NB_MUST_USE bool nb_name_variables(nb_run *run, const nb_subgoal *before, nb_terms variables,
                                   nb_names hints, nb_subgoal *goal);
/* Changes `*nominal`, the `index`-th new variable, to the one that `hints` asks for, if any. */
NB_MUST_USE bool nb_choose_nominal(nb_run *run, const nb_subgoal *goal, nb_names hints,
                                   size_t index, nb_terms taken, const nb_term **nominal);
/* Renames the entry of the table at `position`, and its variable throughout the subgoal. A retired
 * entry of that name goes. */
NB_MUST_USE bool nb_rename_variable(nb_run *run, nb_subgoal *goal, size_t position,
                                    const nb_symbol *name);
/* Applies the rule `names` of the settings to the tactic (generated_names.c). */
NB_MUST_USE bool nb_check_mentions(const nb_run *run);
/* The nominals of the hypotheses, oldest first, and of the goal. */
nb_terms nb_nominals_of(nb_ctx *cx, const nb_subgoal *goal);

/* Subgoals (run.c) */

/* Runs `run->tactic`, which is no tactical, on `run->goal`. */
NB_MUST_USE bool nb_run_simple(nb_run *run);

/* Each ends the tactic. The current subgoal goes on as it is, */
NB_MUST_USE bool nb_carry_on(nb_run *run);
/* or it gives way to `branches`, */
NB_MUST_USE bool nb_branch(nb_run *run, nb_subgoals branches);
/* or it goes on after `sides`. */
NB_MUST_USE bool nb_carry_on_after(nb_run *run, nb_subgoals sides);
nb_subgoal nb_with_sequent(const nb_subgoal *model, const nb_sequent *sequent);

NB_MUST_USE bool nb_replace_formula(nb_run *run, nb_subgoal *goal, size_t which,
                                    const nb_formula *formula);
NB_MUST_USE bool nb_normalise(nb_run *run, nb_subgoal *goal, size_t which);
NB_MUST_USE bool nb_normalise_all(nb_run *run, nb_subgoal *goal);
/* The names of the current subgoal; the nominals of `formula`, unless NULL, keep their types. */
nb_environment nb_environment_of(const nb_run *run, const nb_formula *formula);
/* Whether a tactic that does less than it was told should say so. */
static inline bool nb_should_warn(const nb_run *run)
{
    return !run->settings->terse && !run->is_operand;
}

nb_style nb_message_style(const nb_run *run);
const char *nb_shown(const nb_run *run, const nb_formula *formula);
const char *nb_shown_term(const nb_run *run, const nb_term *term);

/* Tells the recorder what the tactic has done, in the terms of Abella 2.0.8 (plain_steps.c). */
void nb_record_steps(const nb_run *run);

/* Searching (searching.c) */

/* A search from the current subgoal's hypotheses, at the tactic's depth or else the default. */
nb_problem nb_problem_of(const nb_run *run);
void nb_report_witness(const nb_run *run, const nb_plan *plan);

/* Decomposition (decompose.c) */

/* What may open the outermost block of a formula: fresh nominals, or new variables raised over
 * `support` and the formula's own nominals. */
nb_terms nb_values_for_block(nb_run *run, const nb_formula *formula, nb_terms support);
/* Opens the outermost block of a hypothesis or the goal with such values. */
NB_MUST_USE bool nb_open_block(nb_run *run, nb_subgoal *goal, size_t which, nb_terms values);
/* Solves the equation at `*position`, and moves that past the equations that stay unsolved. If
 * there is no solution, `goal->sequent` becomes NULL. */
NB_MUST_USE bool nb_solve_equation(nb_run *run, nb_subgoal *goal, size_t *position);
/* Takes the last hypothesis apart. If it is contradictory, `goal->sequent` becomes NULL. */
NB_MUST_USE bool nb_decompose_last(nb_run *run, nb_subgoal *goal);
/* Names the unifier's variables, avoiding `taken`, and moves the subgoal on to the case. */
void nb_enter_case(nb_run *run, nb_subgoal *goal, const nb_case *outcome, nb_name_set *taken);
/* Adds the cases of the last hypothesis (case.c). */
NB_MUST_USE bool nb_analyse_last(nb_run *run, nb_subgoal goal, nb_subgoals *cases);
/* Adds a subgoal for each conjunct of the goal (goal.c). */
NB_MUST_USE bool nb_split_conjuncts(nb_run *run, nb_subgoal goal, nb_subgoals *parts);

/* The tactics */

#define TACTIC(kind, word, parse, function, ...) bool function(nb_run *run);
#include "syntax/tactics.def"

/* Closes `obligation` by search, or else makes it a side goal; then the current subgoal goes on. */
NB_MUST_USE bool nb_discharge(nb_run *run, const nb_sequent *obligation, bool may_search);
