/* Growable arrays in the work arena. A zeroed one is empty. */
#pragma once
#include "base/context.h"

#include <string.h>

#define NB_VECTOR(type)                                                                            \
    struct {                                                                                       \
        type *at; /* NOLINT(bugprone-macro-parentheses) */                                         \
        size_t count, capacity;                                                                    \
    }

/* A capacity of 0 marks borrowed items, which the first push copies. */
static inline void *nb_vector_grow(nb_ctx *cx, const void *items, size_t count, size_t *capacity,
                                   size_t item_size)
{
    *capacity = count < 2 ? 4 : 2 * count;
    void *larger = nb_alloc(cx, *capacity * item_size);
    return count ? memcpy(larger, items, count * item_size) : larger;
}

/* Evaluates `vector` several times. */
#define NB_PUSH(cx, vector, ...)                                                                   \
    do {                                                                                           \
        if ((vector).count >= (vector).capacity)                                                   \
            (vector).at = nb_vector_grow(cx, (vector).at, (vector).count, &(vector).capacity,      \
                                         sizeof(*(vector).at));                                    \
        (vector).at[(vector).count] = (__VA_ARGS__);                                               \
        (vector).count++;                                                                          \
    } while (0)
