/* Where text goes. */
#pragma once
#include <string.h>

/* With `write` NULL it goes nowhere, and need not even be made. */
typedef struct nb_sink {
    void (*write)(void *data, const char *bytes, size_t length);
    void *data;
} nb_sink;

static inline void nb_write(nb_sink sink, const char *text)
{
    if (sink.write)
        sink.write(sink.data, text, strlen(text));
}
