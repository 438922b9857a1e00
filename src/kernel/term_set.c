#include "kernel/substitute.h"
#include "kernel/support.h"

/* Below either of these, an index does not pay. */
enum { FEW_TERMS = 64, FEW_SEARCHES = 16 };

static uintptr_t hash_term(nb_ctx *cx, uintptr_t hash, const nb_term *term)
{
    nb_guard(cx);
    const nb_term *head = nb_head(term);
    hash += head->kind == NB_CONSTANT     ? head->name->hash
            : nb_is_variable(head)        ? (uintptr_t)head
            : nb_kind_is_leaf(head->kind) ? head->index + 1
                                          : 0;
    hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15U;
    hash += term->kind == NB_APP && (term->count.bits & 1) ? term->count.bits << 8 : 0;
    for (size_t i = 0; i < term->argc; i++)
        hash = hash_term(cx, hash, term->args[i]);
    return hash;
}

/* Looks for `term` in the index. If it is not there, it gets `position`, unless that is 0. */
static bool look_up(nb_ctx *cx, nb_term_set *set, const nb_term *term, size_t position)
{
    const char *key = (const char *)(hash_term(cx, 0, nb_resolve(cx, term)) | 1); /* NOLINT */
    for (size_t found; (found = nb_address_table_get(&set->index, key)); key += 2)
        if (nb_identical(cx, set->terms.at[found - 1], term))
            return true;
    if (position > 0)
        nb_address_table_set(cx, &set->index, key, position);
    return false;
}

bool nb_term_set_has(nb_ctx *cx, nb_term_set *set, const nb_term *term)
{
    term = nb_expose(cx, term);
    if (set->terms.count > FEW_TERMS && ++set->searches > FEW_SEARCHES) {
        for (; set->indexed < set->terms.count; set->indexed++)
            look_up(cx, set, set->terms.at[set->indexed], set->indexed + 1);
        return look_up(cx, set, term, 0);
    }
    for (size_t i = set->terms.count; i-- > 0;)
        if (set->terms.at[i] == term)
            return true;
    for (size_t i = 0; !nb_is_variable(term) && i < set->terms.count; i++)
        if (nb_kind_is_leaf(term->kind) ? nb_same_leaf(nb_expose(cx, set->terms.at[i]), term)
                                        : nb_identical(cx, set->terms.at[i], term))
            return true;
    return false;
}

bool nb_term_set_add(nb_ctx *cx, nb_term_set *set, const nb_term *term)
{
    NB_TRY(!nb_term_set_has(cx, set, term));
    NB_PUSH(cx, set->terms, nb_is_variable(term) ? nb_expose(cx, term) : term);
    return true;
}
