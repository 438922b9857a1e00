#include "session/output.h"

#include "session/excerpt.h"

#include <stdio.h>

enum { EXCERPT_WIDTH = 100 };

void nb_write(nb_sink sink, const char *text)
{
    if (sink.write)
        sink.write(sink.data, text, strlen(text));
}

void nb_say(const nb_session *session, const char *text)
{
    nb_write(session->config.sink, text);
}

nb_printer nb_session_printer(const nb_session *session, const nb_state *state)
{
    return (nb_printer){
        .text = {.cx = session->cx, .width = session->config.width},
        .style = {.dialect = session->config.dialect, .types = state->options.types},
    };
}

void nb_say_printed(const nb_session *session, nb_printer *printer)
{
    nb_say(session, nb_text_finish(&printer->text));
}

void nb_write_place(nb_sink sink, nb_span span)
{
    if (!span.source)
        return;
    const nb_position position = nb_source_position(span.source, span.start);
    char numbers[48];
    (void)snprintf(numbers, sizeof numbers, ":%zu:%zu: ", position.line, position.column);
    nb_write(sink, span.source->path);
    nb_write(sink, numbers);
}

const char *nb_error_heading(const nb_error *error)
{
    /* Proof General's pattern includes the period. */
    return error->kind == NB_ERROR_SYNTAX   ? "Syntax error. "
           : error->kind == NB_ERROR_TYPING ? "Typing error. "
                                            : "Error: ";
}

const char *nb_error_notes(const nb_error *error)
{
    const char *note = strstr(error->message, ": note: ");
    while (note && note > error->message && *note != '\n')
        note--;
    return note && *note == '\n' ? note : error->message + strlen(error->message);
}

void nb_describe_error(nb_sink sink, const nb_error *error)
{
    if (!sink.write)
        return;
    const char *notes = nb_error_notes(error);
    nb_write_place(sink, error->span);
    nb_write(sink, nb_error_heading(error));
    sink.write(sink.data, error->message, (size_t)(notes - error->message));
    nb_write(sink, "\n");
    nb_write_excerpt(sink, error->span, (nb_excerpt_style){EXCERPT_WIDTH, true, "", ""});
    if (*notes) {
        nb_write(sink, notes + 1);
        nb_write(sink, "\n");
    }
}
