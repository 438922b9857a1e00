#include "syntax/text.h"

typedef enum mark_kind { OPEN, CLOSE, GAP, NEWLINE } mark_kind;

typedef struct nb_layout_mark {
    mark_kind kind;
    uint32_t position;
    uint32_t extent; /* A group's indent, or where the run that a gap starts will end. */
    uint32_t depth;
} layout_mark;

void nb_text_reserve(nb_text *text, size_t more)
{
    const size_t count = text->bytes.count;
    if (more > NB_MAX_TEXT_SIZE || count + more > NB_MAX_TEXT_SIZE)
        nb_exhausted(text->cx, "This is too large to print: the limit is 256 MiB of text");
    text->bytes.capacity = 2 * count + more + 128;
    char *larger = nb_alloc(text->cx, text->bytes.capacity);
    if (count)
        memcpy(larger, text->bytes.at, count);
    text->bytes.at = larger;
}

void nb_text_number(nb_text *text, size_t number)
{
    char digits[24];
    size_t start = sizeof digits;
    do {
        digits[--start] = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    nb_text_bytes(text, digits + start, sizeof digits - start);
}

static void add_mark(nb_text *text, mark_kind kind, size_t extent)
{
    /* Nobody reads a text this long by its lines, and its marks would outweigh it. */
    if (text->bytes.count > NB_MAX_TEXT_SIZE / 64)
        text->width = 0;
    if (text->width)
        NB_PUSH(text->cx, text->marks,
                (layout_mark){kind, (uint32_t)text->bytes.count, (uint32_t)extent, 0});
}

void nb_text_gap(nb_text *text)
{
    add_mark(text, GAP, 0);
    nb_text_add(text, " ");
}

void nb_text_open(nb_text *text, size_t indent)
{
    add_mark(text, OPEN, indent);
}

void nb_text_close(nb_text *text)
{
    add_mark(text, CLOSE, 0);
}

void nb_text_newline(nb_text *text)
{
    add_mark(text, NEWLINE, 0);
    nb_text_add(text, "\n");
}

static void measure_gaps(nb_text *text)
{
    layout_mark **pending = NB_ARRAY(text->cx, layout_mark *, text->marks.count);
    size_t waiting = 0;
    uint32_t depth = 0;
    for (size_t i = 0; i < text->marks.count; i++) {
        layout_mark *mark = &text->marks.at[i];
        if (mark->kind == OPEN || mark->kind == CLOSE) {
            depth = mark->kind == OPEN ? depth + 1 : depth - 1;
            continue;
        }
        mark->depth = mark->kind == GAP ? depth : 0;
        while (waiting > 0 && pending[waiting - 1]->depth >= mark->depth)
            pending[--waiting]->extent = mark->position;
        mark->extent = (uint32_t)text->bytes.count;
        pending[waiting++] = mark;
    }
}

static nb_text filled(nb_text *text)
{
    measure_gaps(text);
    nb_text out = {.cx = text->cx};
    size_t *indents = NB_ARRAY(text->cx, size_t, text->marks.count + 1);
    size_t depth = 0;
    size_t copied = 0;
    size_t line_start = 0;
    indents[0] = 0;
    for (size_t i = 0; i < text->marks.count; i++) {
        const layout_mark *mark = &text->marks.at[i];
        nb_text_bytes(&out, text->bytes.at + copied, mark->position - copied);
        copied = mark->position;
        const size_t column = out.bytes.count - line_start;
        if (mark->kind == OPEN) {
            const size_t indent = column + mark->extent;
            indents[++depth] = indent < text->width / 2 ? indent : text->width / 2;
        } else if (mark->kind == CLOSE) {
            depth--;
        } else if (mark->kind == NEWLINE ||
                   (column + (mark->extent - copied) > text->width && column > indents[depth])) {
            nb_text_add(&out, "\n");
            line_start = out.bytes.count;
            for (size_t spaces = 0; spaces < indents[depth]; spaces++)
                nb_text_add(&out, " ");
            copied++;
        }
    }
    nb_text_bytes(&out, text->bytes.at + copied, text->bytes.count - copied);
    return out;
}

const char *nb_text_finish(nb_text *text)
{
    nb_text_add(text, "");
    const nb_text result = text->width && text->marks.count ? filled(text) : *text;
    result.bytes.at[result.bytes.count] = '\0';
    return result.bytes.at;
}
