/* The kernel's part of a context: the built-in names, the table of types, and the trail. */
#pragma once
#include "base/symbol.h"

typedef struct nb_type nb_type;
typedef struct nb_term nb_term;

/* What one assignment to a variable or to an unknown type replaced. */
typedef struct nb_trail_entry {
    const void **slot;
    const void *old;
    const nb_term *variable; /* NULL for a type. */
    uint32_t old_assigned;
} nb_trail_entry;

enum { NB_SHARED_LEAVES = 32, NB_TYPE_ROWS = 8192 };

typedef struct nb_store {
    const nb_symbol *list, *nil, *cons, *implies, *conjoin, *pi, *member;
    const nb_symbol *z[NB_SHARED_LEAVES]; /* z1, z2, ...: the binders that unification makes. */
    const nb_type *prop, *o, *olist;
    const nb_term *empty_context, *context_cons, *context_member; /* nil, :: and member, at o. */
    const nb_term *bound[NB_SHARED_LEAVES];
    NB_VECTOR(nb_trail_entry) trail;
    uint32_t assigned; /* The `eigen_mask` bits of the eigenvariables that have a value now. */
    uint32_t variables_made;
    /* To match Abella 2.0: the left rules set `X a... = t` aside, where they could solve it, if a
     * variable that a λ of t binds is in the arguments of a variable that is no pattern. */
    bool keeps_under_lambda;
    const struct nb_proof_observer *observer; /* NULL unless proofs are recorded; see theory.h. */
    struct nb_search_memo *search_memo;       /* Search's own; the kernel never reads it. */
    const nb_type *types[NB_TYPE_ROWS];       /* Lists of the interned types, by their hashes. */
} nb_store;

/* A context ready for use; NULL if memory has run out. Unless `parent` is NULL, it is for another
 * thread, and has the symbols and types that `parent` has now. It may read, and must not outlive,
 * what `parent` has made so far. What it makes itself means nothing to `parent`. */
nb_ctx *nb_ctx_fork(const nb_ctx *parent);
void nb_ctx_free(nb_ctx *cx);

void nb_trail_assign(nb_ctx *cx, const void **slot, const void *value, const nb_term *variable);

/* Undoes the assignments made since the trail had `count` entries. */
static inline void nb_trail_undo(nb_ctx *cx, size_t count)
{
    nb_store *store = cx->store;
    while (store->trail.count > count) {
        const nb_trail_entry *entry = &store->trail.at[--store->trail.count];
        *entry->slot = entry->old;
        store->assigned = entry->old_assigned;
    }
}
