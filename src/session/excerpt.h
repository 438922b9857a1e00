/* The source line of an error, with the place marked. */
#pragma once
#include "session/session.h"

typedef struct nb_excerpt_style {
    size_t width;     /* A longer line is cut down to the part around the place. */
    bool numbered;    /* With the number of the line in the margin. */
    const char *mark; /* Written before the marked text and before the carets, */
    const char *end;  /* and after each: a terminal's colours, or empty. */
} nb_excerpt_style;

/* Two lines, or nothing for a span without a source. Allocates nothing. */
void nb_write_excerpt(nb_sink sink, nb_span span, nb_excerpt_style style);
