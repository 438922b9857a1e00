#include "session/excerpt.h"

#include "os/width.h"

#include <stdio.h>

enum { NARROWEST = 24, ELLIPSIS = 3 };

/* Offsets in `text`: what is shown of the line, and the marked part of that. */
typedef struct window {
    const char *text;
    size_t start, mark_start, mark_end, end;
    bool cut_before, cut_after;
} window;

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

/* Gives the width of the character at `*offset`, and moves past it. */
static size_t take_character(const char *text, size_t *offset, size_t limit)
{
    uint32_t character = 0;
    const size_t length = nb_read_utf8(text + *offset, limit - *offset, &character);
    *offset += length ? length : 1;
    return nb_character_width(character);
}

static size_t columns(const char *text, size_t start, size_t end)
{
    size_t count = 0;
    while (start < end)
        count += take_character(text, &start, end);
    return count;
}

/* The end of the characters from `start` on that fit in `count` columns, or `limit`. */
static size_t advanced(const char *text, size_t start, size_t count, size_t limit)
{
    for (size_t next = start, used = 0; start < limit; start = next) {
        used += take_character(text, &next, limit);
        if (used > count)
            break;
    }
    return start;
}

/* Without blanks at its ends. The end of the input is marked just after the last text. */
static window line_around(nb_span span)
{
    const char *text = span.source->text;
    const size_t length = span.source->length;
    size_t place = span.start < length ? span.start : length;
    while (span.start >= length && place > 0 && is_blank(text[place - 1]))
        place--;
    window line = {.text = text, .start = place, .mark_start = place, .end = place};
    while (line.start > 0 && text[line.start - 1] != '\n')
        line.start--;
    while (line.start < place && is_blank(text[line.start]))
        line.start++;
    while (line.end < length && text[line.end] != '\n')
        line.end++;
    while (line.end > place && is_blank(text[line.end - 1]))
        line.end--;
    line.mark_end = span.end > place && span.end < line.end ? span.end : line.end;
    if (span.end <= span.start)
        line.mark_end = place;
    return line;
}

static void narrow(window *line, size_t room)
{
    const size_t whole = columns(line->text, line->start, line->end);
    if (whole < room)
        return;
    const size_t before = columns(line->text, line->start, line->mark_start);
    const size_t shown = room - 2 * ELLIPSIS - 1;
    if (before > shown / 2) {
        const size_t dropped =
            before - shown / 2 < whole - shown ? before - shown / 2 : whole - shown;
        line->start = advanced(line->text, line->start, dropped, line->mark_start);
        line->cut_before = true;
    }
    const size_t end = advanced(line->text, line->start, shown, line->end);
    line->cut_after = end < line->end;
    line->end = end;
    if (line->mark_end > end)
        line->mark_end = end;
}

/* Each control character becomes a space, so that the carets line up and a terminal is safe. */
static void write_visibly(nb_sink sink, const char *text, size_t start, size_t end)
{
    for (size_t i = start; i < end; i++) {
        const unsigned char byte = (unsigned char)text[i];
        sink.write(sink.data, byte < ' ' || byte == 0x7F ? " " : &text[i], 1);
    }
}

static void repeat(nb_sink sink, const char *character, size_t count)
{
    while (count-- > 0)
        nb_write(sink, character);
}

void nb_write_excerpt(nb_sink sink, nb_span span, nb_excerpt_style style)
{
    if (!span.source || !sink.write)
        return;
    window line = line_around(span);
    if (line.start == line.end)
        return;
    char number[32] = " ";
    if (style.numbered)
        (void)snprintf(number, sizeof number, " %4zu",
                       nb_source_position(span.source, line.mark_start).line);
    const size_t margin = strlen(number) + strlen(" | ");
    narrow(&line, style.width > margin + NARROWEST ? style.width - margin : NARROWEST);

    nb_write(sink, number);
    nb_write(sink, line.cut_before ? " | ..." : " | ");
    write_visibly(sink, line.text, line.start, line.mark_start);
    nb_write(sink, style.mark);
    write_visibly(sink, line.text, line.mark_start, line.mark_end);
    nb_write(sink, style.end);
    write_visibly(sink, line.text, line.mark_end, line.end);
    nb_write(sink, line.cut_after ? "...\n" : "\n");

    const size_t marked = columns(line.text, line.mark_start, line.mark_end);
    repeat(sink, " ", strlen(number));
    nb_write(sink, line.cut_before ? " |    " : " | ");
    repeat(sink, " ", columns(line.text, line.start, line.mark_start));
    nb_write(sink, style.mark);
    repeat(sink, "^", marked > 0 ? marked : 1);
    nb_write(sink, style.end);
    nb_write(sink, "\n");
}
