/* What a session writes: messages, proof states and errors. */
#pragma once
#include "session/session.h"

static inline bool nb_is_silent(const nb_session *session)
{
    return !session->config.sink.write;
}

void nb_write(nb_sink sink, const char *text);
void nb_say(const nb_session *session, const char *text);

/* A printer in the style of `state`, and the writing of what it has gathered. */
nb_printer nb_session_printer(const nb_session *session, const nb_state *state);
void nb_say_printed(const nb_session *session, nb_printer *printer);

/* Writes `file:line:column: `, or nothing for a span without a source. Allocates nothing. */
void nb_write_place(nb_sink sink, nb_span span);
/* The words by which editors know an error. */
const char *nb_error_heading(const nb_error *error);
/* The end of the message proper: the newline before its first `place: note: ` line, if any. */
const char *nb_error_notes(const nb_error *error);
/* Writes an error: its place, its message, and the marked source line. Allocates nothing. */
void nb_describe_error(nb_sink sink, const nb_error *error);
