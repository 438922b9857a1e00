/* What a session writes: messages, proof states and errors. */
#pragma once
#include "session/session.h"

static inline bool nb_is_silent(const nb_session *session)
{
    return !session->config.sink.write;
}

/* Text that must outlive the arenas' marks. A zeroed one is empty; its owner frees `bytes`. */
typedef struct nb_heap_text {
    char *bytes; /* Terminated, unless `length` is 0. */
    size_t length, capacity;
    bool incomplete; /* Memory has run out. */
} nb_heap_text;

nb_sink nb_heap_text_sink(nb_heap_text *text);
nb_sink nb_text_sink(nb_text *text);
void nb_say(const nb_session *session, const char *text);

/* Fills `prose` from the current column on, and ends the line. A newline in it starts a paragraph. */
void nb_add_prose(nb_text *text, const char *prose);
/* A printer in the style of `state`, and the writing of what it has gathered. */
nb_printer nb_session_printer(const nb_session *session, const nb_state *state);
void nb_say_printed(const nb_session *session, nb_printer *printer);

/* The proof state of `session`, in the work arena. One that is too large is nb_state_left_out. */
const char *nb_state_text(const nb_session *session);
extern const char nb_state_left_out[];

/* None of these allocates. */
/* Writes `file:line:column: `, or nothing for a span without a source. */
void nb_write_place(nb_sink sink, nb_span span);
/* The words by which editors know it, such as `Error: `. */
const char *nb_heading(const nb_diagnostic *diagnostic);
void nb_write_notes(nb_sink sink, const nb_diagnostic *diagnostic);
/* Its place and message, the marked source line if a command failed, and its notes. */
void nb_write_diagnostic(nb_sink sink, const nb_diagnostic *diagnostic);
/* As a session does that has no listener for it. */
void nb_show_warning(const nb_session *session, const nb_diagnostic *warning);
void nb_describe_error(nb_sink sink, const nb_error *error);
