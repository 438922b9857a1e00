/* backchain: backward use of a lemma. */
#include "kernel/compare.h"
#include "search/match.h"
#include "tactics/mismatch.h"

static bool gives_goal(nb_ctx *cx, const nb_formula *given, const nb_formula *goal)
{
    if (given->kind != NB_JUDGMENT || goal->kind != NB_JUDGMENT || nb_focus_of(given) ||
        nb_focus_of(goal))
        return nb_match_formulas(cx, given, goal, false);
    NB_TRY(nb_match_terms(cx, given->args[1], goal->args[1], NULL));
    nb_leftover own;
    nb_leftover rest;
    nb_cancel_contexts(cx, given->args[0], goal->args[0], &own, &rest);
    return nb_leftover_size(own) == 0 || nb_absorb_leftover(cx, own, rest);
}

static bool match_conclusion(nb_lemma *lemma, void *unused)
{
    (void)unused;
    const nb_run *run = lemma->run;
    const nb_formula *goal = nb_goal_of(&run->goal);
    nb_lemma_conclude(lemma);
    const nb_mark given = nb_mark_of(lemma->conclusion);
    const bool marks_fit = nb_mark_entails(given, nb_mark_of(goal));
    const size_t mark = nb_trail_here(run->cx);
    if (marks_fit && gives_goal(run->cx, lemma->conclusion, goal))
        return true;
    NB_TRY(lemma->explains);
    nb_trail_undo(run->cx, mark);
    const char *conclusion = nb_shown(run, lemma->conclusion);
    return nb_fail(run->cx, "The conclusion of %s %s\n  conclusion: %s\n  goal:       %s%s",
                   lemma->statement.name->text,
                   marks_fit ? "does not match the goal"
                             : "has an annotation that does not fit the goal",
                   conclusion, nb_shown(run, goal),
                   marks_fit ? nb_describe_mismatch(lemma, lemma->conclusion, goal)
                             : nb_describe_marks(run->cx, given, nb_mark_of(goal)));
}

bool nb_tactic_backchain(nb_run *run)
{
    const nb_formula *goal = nb_goal_of(&run->goal);
    nb_lemma lemma;
    NB_TRY(nb_lemma_find(run, &lemma) && nb_lemma_take_bindings(&lemma, goal));
    nb_lemma_read_shape(&lemma, lemma.formula->kind == NB_FORALL || goal->kind != NB_NABLA);
    NB_TRY(nb_lemma_choose_instance(&lemma, nb_support(run->cx, goal), match_conclusion, NULL));
    nb_lemma_search_premises(&lemma, false);
    nb_subgoals sides = {0};
    NB_TRY(nb_lemma_replay(&lemma, &sides));
    return nb_identity(&run->prover, run->goal.sequent, nb_size(&run->goal) - 1,
                       (nb_permutation){0}) &&
           nb_branch(run, sides);
}
