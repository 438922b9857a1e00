#include "base/map.h"

static const void **copy_node(nb_ctx *cx, const void *node)
{
    return nb_keep_with_theory(cx, node, NB_MAP_WIDTH * sizeof(void *));
}

nb_map nb_map_with(nb_ctx *cx, nb_map map, const nb_symbol *key, const void *value)
{
    while ((key->id >> map.shift) >= NB_MAP_WIDTH) {
        const void **taller = copy_node(cx, NULL);
        taller[0] = map.root;
        map = (nb_map){taller, map.shift + NB_MAP_BITS};
    }
    const void **node = copy_node(cx, map.root);
    map.root = node;
    for (unsigned shift = map.shift; shift > 0; shift -= NB_MAP_BITS) {
        const unsigned digit = (key->id >> shift) % NB_MAP_WIDTH;
        const void **child = copy_node(cx, node[digit]);
        node[digit] = child;
        node = child;
    }
    node[key->id % NB_MAP_WIDTH] = value;
    return map;
}
