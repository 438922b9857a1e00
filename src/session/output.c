#include "session/output.h"

#include "session/excerpt.h"

#include <stdio.h>
#include <stdlib.h>

enum { EXCERPT_WIDTH = 100, LONGEST_STATE = 250 << 10 };

static void add_to_text(void *text, const char *bytes, size_t length)
{
    nb_text_bytes(text, bytes, length);
}

nb_sink nb_text_sink(nb_text *text)
{
    return (nb_sink){add_to_text, text};
}

static void add_to_heap_text(void *data, const char *bytes, size_t length)
{
    nb_heap_text *to = data;
    if (length >= to->capacity - to->length) {
        const size_t capacity = 2 * to->length + length + 1;
        char *larger = to->incomplete ? NULL : realloc(to->bytes, capacity);
        to->incomplete = !larger;
        if (!larger)
            return;
        to->bytes = larger;
        to->capacity = capacity;
    }
    memcpy(to->bytes + to->length, bytes, length);
    to->length += length;
    to->bytes[to->length] = '\0';
}

nb_sink nb_heap_text_sink(nb_heap_text *text)
{
    return (nb_sink){add_to_heap_text, text};
}

void nb_say(const nb_session *session, const char *text)
{
    nb_write(session->config.sink, text);
}

nb_printer nb_session_printer(const nb_session *session, const nb_state *state)
{
    return (nb_printer){
        .text = {.cx = session->cx, .width = session->config.width},
        .style = {.dialect = session->config.dialect,
                  .types = state->options.types,
                  .notation = state->specification ? state->specification->notation : NULL},
    };
}

void nb_say_printed(const nb_session *session, nb_printer *printer)
{
    nb_say(session, nb_text_finish(&printer->text));
}

const char nb_state_left_out[] = "(This state is too large to show.)\n";

typedef struct bounded_text {
    char *bytes;
    size_t length; /* Beyond LONGEST_STATE, nothing more is kept. */
} bounded_text;

static void add_within_bound(void *data, const char *bytes, size_t length)
{
    bounded_text *text = data;
    if (text->length + length < LONGEST_STATE)
        memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
}

const char *nb_state_text(const nb_session *session)
{
    /* Showing frees what it allocates, so the room is taken first. */
    bounded_text text = {nb_alloc(session->cx, LONGEST_STATE), 0};
    nb_session shower = *session;
    shower.config.sink = (nb_sink){add_within_bound, &text};
    if (!nb_session_show_state(&shower)) {
        nb_keep_interrupt(session->cx);
        return nb_state_left_out;
    }
    if (text.length >= LONGEST_STATE)
        return nb_state_left_out;
    text.bytes[text.length] = '\0';
    return text.bytes;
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

const char *nb_heading(const nb_diagnostic *diagnostic)
{
    if (diagnostic->severity != NB_SEVERITY_ERROR)
        return diagnostic->severity == NB_SEVERITY_WARNING ? "Warning: " : "note: ";
    /* Proof General's pattern includes the period. */
    return diagnostic->kind == NB_ERROR_SYNTAX   ? "Syntax error. "
           : diagnostic->kind == NB_ERROR_TYPING ? "Typing error. "
                                                 : "Error: ";
}

static void write_line(nb_sink sink, nb_span span, const char *heading, const char *text)
{
    nb_write_place(sink, span);
    nb_write(sink, heading);
    nb_write(sink, text);
    nb_write(sink, "\n");
}

void nb_write_notes(nb_sink sink, const nb_diagnostic *diagnostic)
{
    for (size_t i = 0; i < diagnostic->note_count; i++)
        write_line(sink, diagnostic->notes[i].span, "note: ", diagnostic->notes[i].text);
}

static bool is_about_a_command(const nb_diagnostic *diagnostic)
{
    const nb_error_kind kind = diagnostic->kind;
    return diagnostic->severity == NB_SEVERITY_ERROR && kind != NB_ERROR_ASSUMPTION &&
           kind != NB_ERROR_UNSTRATIFIED && kind != NB_ERROR_ABORT &&
           kind != NB_ERROR_HIDDEN_TEXT && kind != NB_ERROR_CHANGED;
}

void nb_write_diagnostic(nb_sink sink, const nb_diagnostic *diagnostic)
{
    write_line(sink, diagnostic->span, nb_heading(diagnostic), diagnostic->message);
    if (is_about_a_command(diagnostic))
        nb_write_excerpt(sink, diagnostic->span, (nb_excerpt_style){EXCERPT_WIDTH, true, "", ""});
    nb_write_notes(sink, diagnostic);
}

void nb_show_warning(const nb_session *session, const nb_diagnostic *warning)
{
    /* Abella has these warnings too, and gives them no place. */
    nb_diagnostic shown = *warning;
    if (shown.kind == NB_ERROR_UNSTRATIFIED || shown.kind == NB_ERROR_OVERRIDE ||
        shown.kind == NB_ERROR_KEYWORD)
        shown.span = (nb_span){0};
    nb_write_diagnostic(session->config.sink, &shown);
    if (shown.kind == NB_ERROR_UNSTRATIFIED)
        nb_say(session, "\n");
}

void nb_describe_error(nb_sink sink, const nb_error *error)
{
    const nb_diagnostic diagnostic = nb_diagnostic_of(error);
    nb_write_diagnostic(sink, &diagnostic);
}
