/* Text built in the work arena, and filled to a width by breaking lines at marked spaces. */
#pragma once
#include "base/symbol.h"
#include "syntax/counts.h"

enum { NB_MAX_TEXT_SIZE = 1 << 28 };

/* Set `cx` and `width`, and leave the rest zero. */
typedef struct nb_text {
    nb_ctx *cx;
    size_t width; /* 0 never breaks a line. */
    NB_VECTOR(char) bytes;
    NB_VECTOR(struct nb_layout_mark) marks;
    bool exact;         /* Only for the echo; see echo.h. */
    bool has_iteration; /* The echo has written some `f^N`. */
} nb_text;

void nb_text_reserve(nb_text *text, size_t more);

static inline void nb_text_bytes(nb_text *text, const char *bytes, size_t length)
{
    if (length >= text->bytes.capacity - text->bytes.count)
        nb_text_reserve(text, length);
    memcpy(text->bytes.at + text->bytes.count, bytes, length);
    text->bytes.count += length;
}

static inline void nb_text_add(nb_text *text, const char *string)
{
    nb_text_bytes(text, string, strlen(string));
}

static inline void nb_text_symbol(nb_text *text, const nb_symbol *symbol)
{
    /* The text of a hiding name is shorter than its length; see items.h. */
    nb_text_bytes(text, symbol->text, strlen(symbol->text));
}

void nb_text_number(nb_text *text, size_t number);

/* A space that becomes a new line if what follows, up to the next gap of the same group or of an
 * outer one, would not fit. The new line starts `indent` columns right of where the group did. */
void nb_text_gap(nb_text *text);
void nb_text_open(nb_text *text, size_t indent);
void nb_text_close(nb_text *text);
/* Ends a line, and continues under the start of the group, if one is open. */
void nb_text_newline(nb_text *text);

const char *nb_text_finish(nb_text *text);
