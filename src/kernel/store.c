#include "kernel/term.h"

#include <stdlib.h>

/* The shared leaves are built in the work arena, below any mark that a caller can take. */
static bool fill_store(nb_ctx *cx, nb_store *store)
{
    store->list = nb_intern(cx, "list");
    store->nil = nb_intern(cx, "nil");
    store->cons = nb_intern(cx, "::");
    store->implies = nb_intern(cx, "=>");
    store->conjoin = nb_intern(cx, "&");
    store->pi = nb_intern(cx, "pi");
    store->member = nb_intern(cx, "member");
    store->prop = nb_type_constructor(cx, nb_intern(cx, "prop"), 0, NULL);
    const nb_type *o = store->o = nb_type_constructor(cx, nb_intern(cx, "o"), 0, NULL);
    const nb_type *list = store->olist = nb_type_constructor(cx, store->list, 1, &o);
    store->empty_context = nb_constant(cx, store->nil, list);
    store->context_cons =
        nb_constant(cx, store->cons, nb_type_arrow(cx, o, nb_type_arrow(cx, list, list)));
    store->context_member =
        nb_constant(cx, store->member, nb_type_arrow(cx, o, nb_type_arrow(cx, list, store->prop)));
    for (size_t i = 0; i < NB_SHARED_LEAVES; i++) {
        store->z[i] = nb_intern(cx, nb_format(cx, "z%zu", i + 1));
        store->bound[i] = nb_bound(cx, i);
    }
    return true;
}

static bool make_store(nb_ctx *cx, void *data)
{
    const nb_ctx *parent = data;
    nb_store *store = cx->store = nb_keep(cx, parent ? parent->store : NULL, sizeof *store);
    if (!parent)
        return fill_store(cx, store);
    cx->memory_limit = parent->memory_limit;
    cx->stack_budget = parent->stack_budget;
    cx->symbols = parent->symbols;
    cx->symbols.slots = nb_keep(cx, cx->symbols.slots, cx->symbols.capacity * sizeof(void *));
    store->trail.count = store->trail.capacity = store->assigned = 0;
    store->observer = NULL;
    store->search_memo = NULL;
    return true;
}

nb_ctx *nb_ctx_fork(const nb_ctx *parent)
{
    nb_ctx *cx = malloc(sizeof *cx);
    if (cx)
        nb_ctx_init(cx);
    if (!cx || nb_protect(cx, make_store, (void *)parent))
        return cx;
    nb_ctx_free(cx);
    return NULL;
}

void nb_ctx_free(nb_ctx *cx)
{
    if (cx)
        nb_ctx_destroy(cx);
    free(cx);
}

void nb_trail_assign(nb_ctx *cx, const void **slot, const void *value, const nb_term *variable)
{
    nb_store *store = cx->store;
    const size_t count = store->trail.count;
    if (count == store->trail.capacity) {
        nb_trail_entry *larger = nb_keep(cx, NULL, (2 * count + 256) * sizeof *larger);
        store->trail.at = count ? memcpy(larger, store->trail.at, count * sizeof *larger) : larger;
        store->trail.capacity = 2 * count + 256;
    }
    store->trail.at[store->trail.count++] =
        (nb_trail_entry){slot, *slot, variable, store->assigned};
    *slot = value;
}
