/* Automation chooses tactics, and knows no kernel rule. What it finds is a script of ordinary
 * tactics, which then runs like any other, so a fault here can lose a proof but not make a false one.
 * Its budget is counted in steps, so that it does the same on every machine.
 *
 * `auto` and `induct` are in auto/, each file using those above it:
 *   lemma.c       a statement read as premises and a conclusion
 *   library.c     the theorems that bear on a goal, best first
 *   action.c      one tactic as data, and running it
 *   branch.c      a subgoal, with the steps that each hypothesis needs; scripts without useless steps
 *   replay.c      from such a script to tactics, under the names that they then meet
 *   abstraction.c likely solutions of equations outside the pattern fragment
 *   backward*.c   Prolog-like search for a derivation, with lemmas as clauses (inside: solver.h)
 *   emit.c        from a derivation to steps
 *   close.c       backward search from the goal, ever deeper
 *   forward.c     lemmas applied to hypotheses
 *   cases.c       what case analysis of a hypothesis would give
 *   prove.c       the strategy for one subgoal, with simplify.c and splits.c (inside: task.h)
 *   plan.c        the choice of induction, and the sharing out of the budget
 *   contexts.c    the lemmas about a context that nobody has stated
 *   case_names.c  the names by which `induct` knows cases
 *   report.c      messages
 *   auto.c        the two tactics
 * `refute` is in refute/.
 */
#pragma once
#include "tactics/tactics.h"

/* Runs `auto` or `induct`. */
nb_outside_tactic nb_automate;
