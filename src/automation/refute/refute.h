/* Counterexamples. Nothing here is trusted: one is shown only after the kernel has accepted a proof
 * that its premises hold and that its conclusion implies `false`.
 *
 * refute.c reads a subgoal as claims and shares out the budget. solve.c, step.c and goal.c run
 * premises as a logic program, by size or at random; values.c fills in what they leave open; judge.c
 * tests conclusions. shrink.c makes a find smaller, confirm.c and witness.c prove it, and report.c
 * words it. finder.h is what they share, and signature.c indexes the theory for them.
 */
#pragma once
#include "tactics/tactics.h"

/* `refute [N]`: an nb_outside_tactic. A counterexample is an error of that kind. */
bool nb_tactic_refute(nb_ctx *cx, const nb_settings *settings, const nb_ast_tactic *tactic,
                      nb_proof_state *state);

/* The brief attempts, made unasked, with a tenth of the tactic's budget. Each gives the text of a
 * note, in the work arena, or NULL if it finds nothing. Neither unwinds, says anything or changes
 * the recorded error; an interrupt ends the attempt and stays pending. */
const char *nb_refute_statement(nb_ctx *cx, const nb_settings *settings, const nb_theory *theory,
                                nb_symbols parameters, const nb_formula *statement);
const char *nb_refute_subgoal(nb_ctx *cx, const nb_settings *settings, const nb_proof_state *state);
