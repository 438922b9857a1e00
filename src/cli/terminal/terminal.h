/* Proving at a terminal: line editing, colour, and only the states that matter. */
#pragma once
#include "session/session.h"

/* Whether a person is typing: input and output are terminals, and not an editor's. */
bool nb_is_terminal(void);
/* Runs commands until `Quit` or the end of the input. False if it could not start. */
NB_MUST_USE bool nb_run_terminal(nb_session *session, const char *prompt);
