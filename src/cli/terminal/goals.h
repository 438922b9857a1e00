/* Proof states at a terminal, with what the last tactic changed marked. */
#pragma once
#include "cli/terminal/screen.h"

/* The session must be in a proof. Unless `whole`, pending subgoals that would push the current one
 * off the screen are only counted. */
NB_MUST_USE bool nb_draw_goals(nb_screen *screen, const nb_session *session, bool whole);
