#include "cli/terminal/screen.h"

#include "cli/cli.h"
#include "editor/changes.h"
#include "os/width.h"
#include "session/excerpt.h"
#include "session/output.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { NARROWEST = 20, HANGING_INDENT = 2 };

void nb_screen_init(nb_screen *screen)
{
    const char *refusal = getenv("NO_COLOR");
    const char *kind = getenv("TERM");
    *screen = (nb_screen){.coloured = !(refusal && *refusal) && kind && strcmp(kind, "dumb") != 0};
    nb_screen_measure(screen);
}

void nb_screen_measure(nb_screen *screen)
{
    const nb_terminal_size size = nb_size_of_terminal(STDOUT_FILENO);
    screen->width = size.columns < NARROWEST ? NARROWEST : size.columns;
    screen->height = size.rows;
}

const char *nb_ink_code(const nb_screen *screen, nb_ink ink)
{
    /* Yellow is hard to read on white and blue on black, so no part of a formula gets either. */
    static const char *const codes[] = {
        [NB_INK_PLAIN] = "\033[0m",      [NB_INK_STRONG] = "\033[1m",
        [NB_INK_FAINT] = "\033[2m",      [NB_INK_ERROR] = "\033[1;31m",
        [NB_INK_WARNING] = "\033[1;33m", [NB_INK_SUCCESS] = "\033[1;32m",
        [NB_INK_KEYWORD] = "\033[35m",   [NB_INK_NOMINAL] = "\033[36m",
        [NB_INK_MARK] = "\033[31m",      [NB_INK_CHANGE] = "\033[1;4m",
    };
    return screen->coloured ? codes[ink] : "";
}

void nb_paint(nb_screen *screen, nb_ink ink, const char *text, size_t length)
{
    if (ink != screen->ink)
        printf("%s%s", screen->ink == NB_INK_PLAIN ? "" : nb_ink_code(screen, NB_INK_PLAIN),
               ink == NB_INK_PLAIN ? "" : nb_ink_code(screen, ink));
    screen->ink = ink;
    (void)fwrite(text, 1, length, stdout);
}

void nb_end_line(nb_screen *screen)
{
    nb_paint(screen, NB_INK_PLAIN, "\n", 1);
}

nb_ink nb_word_ink(const char *word, size_t length)
{
    static const char *const keywords[] = {"forall", "exists", "nabla", "->", "/\\", "\\/", "|-"};
    for (size_t i = 0; i < NB_COUNT_OF(keywords); i++)
        if (strlen(keywords[i]) == length && memcmp(keywords[i], word, length) == 0)
            return NB_INK_KEYWORD;
    if (length > 1 && word[0] == 'n' && strspn(word + 1, "0123456789") == length - 1)
        return NB_INK_NOMINAL;
    return strspn(word, "*@+#") == length ? NB_INK_MARK : NB_INK_PLAIN;
}

static void start_line(nb_screen *screen)
{
    if (screen->blank_due)
        putchar('\n');
    screen->blank_due = false;
    screen->written = true;
}

/* Breaks at spaces. The first `headed` bytes are in `ink`, and the rest is coloured as a formula. */
static void write_filled(nb_screen *screen, const char *line, nb_ink ink, size_t headed)
{
    start_line(screen);
    const size_t margin = strspn(line, " ") + HANGING_INDENT;
    const size_t indent = margin < screen->width / 2 ? margin : HANGING_INDENT;
    size_t column = 0;
    for (size_t at = 0, length = 0; line[at]; at += length) {
        length =
            at < headed && line[at] != ' ' ? strcspn(line + at, " ") : nb_word_length(line + at);
        if (line[at] == ' ' && column > indent &&
            column + 1 + strcspn(line + at + 1, " ") > screen->width) {
            nb_end_line(screen);
            printf("%*s", (int)indent, "");
            column = indent;
            continue;
        }
        nb_paint(screen, at < headed ? ink : nb_word_ink(line + at, length), line + at, length);
        column += length;
    }
    nb_end_line(screen);
}

static void write_message_line(nb_screen *screen)
{
    screen->line[screen->length] = '\0';
    screen->length = 0;
    if (screen->line[0])
        write_filled(screen, screen->line, NB_INK_PLAIN, 0);
    else
        screen->blank_due = screen->written;
}

static void take_bytes(void *data, const char *bytes, size_t length)
{
    nb_screen *screen = data;
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] == '\n' || screen->length + 1 == sizeof screen->line)
            write_message_line(screen);
        if (bytes[i] != '\n')
            screen->line[screen->length++] = bytes[i];
    }
}

nb_sink nb_screen_sink(nb_screen *screen)
{
    return (nb_sink){take_bytes, screen};
}

static void finish_message(nb_screen *screen)
{
    if (screen->length > 0)
        write_message_line(screen);
}

void nb_screen_begin(nb_screen *screen, bool apart)
{
    finish_message(screen);
    screen->blank_due |= apart;
    start_line(screen);
}

void nb_screen_note(nb_screen *screen, nb_ink ink, const char *format, ...)
{
    finish_message(screen);
    va_list values;
    va_start(values, format);
    (void)vsnprintf(screen->line, sizeof screen->line, format, values);
    va_end(values);
    write_filled(screen, screen->line, ink, SIZE_MAX);
}

void nb_screen_diagnostic(nb_screen *screen, const nb_diagnostic *diagnostic,
                          const nb_source *typed)
{
    static const nb_ink inks[] = {[NB_SEVERITY_ERROR] = NB_INK_ERROR,
                                  [NB_SEVERITY_WARNING] = NB_INK_WARNING,
                                  [NB_SEVERITY_NOTE] = NB_INK_FAINT};
    const nb_sink messages = nb_screen_sink(screen);
    const bool in_file = diagnostic->span.source != typed;
    const size_t first_line = strcspn(diagnostic->message, "\n");
    finish_message(screen);
    if (in_file)
        nb_write_place(messages, diagnostic->span);
    nb_write(messages, nb_heading(diagnostic));
    const size_t headed = screen->length;
    take_bytes(screen, diagnostic->message, first_line);
    screen->line[screen->length] = '\0';
    screen->length = 0;
    write_filled(screen, screen->line, inks[diagnostic->severity], headed);
    if (diagnostic->message[first_line])
        nb_write(messages, diagnostic->message + first_line + 1);
    finish_message(screen);
    if (diagnostic->severity == NB_SEVERITY_ERROR)
        nb_write_excerpt(nb_file_sink(stdout), diagnostic->span,
                         (nb_excerpt_style){screen->width, in_file,
                                            nb_ink_code(screen, NB_INK_ERROR),
                                            nb_ink_code(screen, NB_INK_PLAIN)});
    nb_write_notes(messages, diagnostic);
}

void nb_screen_error(nb_screen *screen, const nb_error *error, const nb_source *typed)
{
    const nb_diagnostic diagnostic = nb_diagnostic_of(error);
    nb_screen_diagnostic(screen, &diagnostic, typed);
}

void nb_screen_end(nb_screen *screen)
{
    finish_message(screen);
    if (screen->written)
        putchar('\n');
    screen->written = screen->blank_due = false;
    (void)fflush(stdout);
}
