#include "session/output.h"

#include <stdio.h>

static void write_string(nb_sink sink, const char *text)
{
    if (sink.write)
        sink.write(sink.data, text, strlen(text));
}

void nb_say(const nb_session *session, const char *text)
{
    write_string(session->config.sink, text);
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
    write_string(sink, span.source->path);
    write_string(sink, numbers);
}

void nb_describe_error(nb_sink sink, const nb_error *error)
{
    nb_write_place(sink, error->span);
    /* Proof General's pattern includes the period. */
    write_string(sink, error->kind == NB_ERROR_SYNTAX   ? "Syntax error. "
                       : error->kind == NB_ERROR_TYPING ? "Typing error. "
                                                        : "Error: ");
    write_string(sink, error->message);
    write_string(sink, "\n");
}
