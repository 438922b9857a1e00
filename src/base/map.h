/* Immutable maps from symbols, in the theory arena. A zeroed one is empty. */
#pragma once
#include "base/symbol.h"

enum { NB_MAP_BITS = 4, NB_MAP_WIDTH = 1 << NB_MAP_BITS };

typedef struct nb_map {
    const void *const *root; /* A trie on the digits of the symbol's id. */
    unsigned shift;          /* Where the root's digit starts. */
} nb_map;

nb_map nb_map_with(nb_ctx *cx, nb_map map, const nb_symbol *key, const void *value);

static inline const void *nb_map_find(nb_map map, const nb_symbol *key)
{
    if ((key->id >> map.shift) >= NB_MAP_WIDTH)
        return NULL;
    const void *const *node = map.root;
    for (unsigned shift = map.shift; node && shift > 0; shift -= NB_MAP_BITS)
        node = node[(key->id >> shift) % NB_MAP_WIDTH];
    return node ? node[key->id % NB_MAP_WIDTH] : NULL;
}
