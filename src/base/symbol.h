/* Interned names: two symbols of one context are the same name just if they are one pointer. */
#pragma once
#include "base/vector.h"

typedef struct nb_symbol {
    uint32_t id; /* Dense, in order of creation. */
    uint32_t hash;
    size_t length;
    uint8_t keyword; /* For the lexer: the kind of its token, or 0. */
    char text[];
} nb_symbol;

typedef NB_VECTOR(const nb_symbol *) nb_symbols;

const nb_symbol *nb_intern_bytes(nb_ctx *cx, const char *text, size_t length);
const nb_symbol *nb_intern(nb_ctx *cx, const char *text);
/* NULL if it has not been interned. */
const nb_symbol *nb_find_symbol(const nb_ctx *cx, const char *text);

static inline bool nb_symbols_have(const nb_symbols *symbols, const nb_symbol *wanted)
{
    for (size_t i = 0; i < symbols->count; i++)
        if (symbols->at[i] == wanted)
            return true;
    return false;
}
