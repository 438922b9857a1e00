#include "search/match.h"

#include "derived/unify.h"
#include "kernel/compare.h"
#include "kernel/judgment.h"
#include "kernel/substitute.h"

/* In contexts this long, an entry that both have is settled at once. In shorter ones it goes, as in
 * Abella, to the first entry that it can be made equal to, which takes quadratic time. */
enum { LONG_CONTEXT = 256 };

/* Those of `entries` that are not literally among `others`. */
static nb_terms not_among(nb_ctx *cx, nb_terms entries, nb_terms others)
{
    nb_term_set set = {.terms = others};
    nb_terms rest = {0};
    for (size_t i = 0; i < entries.count; i++)
        if (!nb_term_set_has(cx, &set, entries.at[i]))
            NB_PUSH(cx, rest, entries.at[i]);
    return rest;
}

bool nb_match_terms(nb_ctx *cx, const nb_term *left, const nb_term *right, const nb_scope *scope)
{
    return nb_unify(&(nb_unifier){.cx = cx, .solve_logic = nb_solve_logic}, left, right, scope) ==
           NB_UNIFIED;
}

/* Leaves nothing on the trail if it fails. */
static bool try_match(nb_ctx *cx, const nb_term *left, const nb_term *right, const nb_scope *scope)
{
    const size_t mark = nb_trail_here(cx);
    if (nb_match_terms(cx, left, right, scope))
        return true;
    nb_trail_undo(cx, mark);
    return false;
}

static bool is_unsolved(nb_ctx *cx, const nb_term *term)
{
    return term && nb_head(nb_expose(cx, term))->kind == NB_LOGIC;
}

/* An item that is still a logic variable must be there literally. */
static bool match_item(nb_ctx *cx, const nb_term *item, const nb_term *other, const nb_scope *scope)
{
    return is_unsolved(cx, item) ? nb_identical(cx, item, other)
                                 : try_match(cx, item, other, scope);
}

bool nb_match_inclusion(nb_ctx *cx, const nb_term *smaller, const nb_term *larger,
                        const nb_scope *scope)
{
    nb_context some = nb_context_read(cx, smaller);
    nb_context all = nb_context_read(cx, larger);
    if (some.entries.count >= LONG_CONTEXT)
        some.entries = not_among(cx, some.entries, all.entries);
    NB_TRY(!some.tail || (all.tail && match_item(cx, some.tail, all.tail, scope)));
    for (size_t i = 0; i < some.entries.count; i++) {
        const nb_term *entry = some.entries.at[i];
        /* An unsolved tail takes the first entry that reaches it, and no more. */
        if (!some.tail && is_unsolved(cx, all.tail) && !is_unsolved(cx, entry) &&
            try_match(cx, nb_context_cons(cx, entry, cx->store->empty_context), all.tail, scope)) {
            all = nb_context_read(cx, larger);
            continue;
        }
        size_t j = 0;
        while (j < all.entries.count && !match_item(cx, entry, all.entries.at[j], scope))
            j++;
        NB_TRY(j < all.entries.count);
    }
    return true;
}

static bool match_contexts(nb_ctx *cx, const nb_term *left, const nb_term *right,
                           const nb_scope *scope)
{
    /* The side that has logic variables gets their values from the other. */
    if (nb_resolve(cx, left)->flags & NB_HAS_LOGIC)
        return nb_match_inclusion(cx, right, left, scope) &&
               nb_match_inclusion(cx, left, right, scope);
    return nb_match_inclusion(cx, left, right, scope) && nb_match_inclusion(cx, right, left, scope);
}

static bool match(nb_ctx *cx, const nb_formula *left, const nb_formula *right, bool left_is_given,
                  const nb_scope *scope)
{
    nb_guard(cx);
    NB_TRY(left->kind == right->kind && left->argc == right->argc);
    NB_TRY(left_is_given ? nb_mark_entails(nb_mark_of(left), nb_mark_of(right))
                         : nb_mark_entails(nb_mark_of(right), nb_mark_of(left)));
    const nb_term *const *a = left->args;
    const nb_term *const *b = right->args;
    switch (left->kind) {
    case NB_EQUAL:
        return nb_type_unify(cx, left->type, right->type) &&
               nb_match_terms(cx, a[0], b[0], scope) && nb_match_terms(cx, a[1], b[1], scope);
    case NB_AND:
    case NB_OR:
    case NB_IMPLIES:
        return match(cx, a[0], b[0], left_is_given != (left->kind == NB_IMPLIES), scope) &&
               match(cx, a[1], b[1], left_is_given, scope);
    case NB_FORALL:
    case NB_EXISTS:
    case NB_NABLA:
        return nb_type_unify(cx, left->type, right->type) &&
               match(cx, a[0], b[0], left_is_given, &(nb_scope){nb_binder_of(left), scope});
    case NB_ATOM:
        return nb_match_terms(cx, a[0], b[0], scope);
    case NB_JUDGMENT:
        return match_contexts(cx, a[0], b[0], scope) &&
               (left->argc == 2 || nb_match_terms(cx, a[2], b[2], scope)) &&
               nb_match_terms(cx, a[1], b[1], scope);
    default:
        return true;
    }
}

bool nb_match_formulas(nb_ctx *cx, const nb_formula *given, const nb_formula *wanted,
                       bool wanted_leads)
{
    return wanted_leads ? match(cx, wanted, given, false, NULL)
                        : match(cx, given, wanted, true, NULL);
}

bool nb_may_match(nb_ctx *cx, const nb_formula *given, const nb_formula *wanted)
{
    NB_TRY(given->kind == wanted->kind && given->argc == wanted->argc);
    nb_guard(cx);
    const bool of_terms = given->kind == NB_EQUAL || nb_kind_is_atomic(given->kind);
    for (size_t i = given->kind == NB_JUDGMENT; i < given->argc; i++)
        NB_TRY(of_terms ? nb_may_unify(cx, NB_LOGIC, given->args[i], wanted->args[i])
                        : nb_may_match(cx, given->args[i], wanted->args[i]));
    return true;
}

static void strike_out(nb_ctx *cx, nb_terms *entries, const nb_term *entry)
{
    size_t kept = 0;
    for (size_t i = 0; i < entries->count; i++)
        if (!nb_identical(cx, entries->at[i], entry))
            entries->at[kept++] = entries->at[i];
    entries->count = kept;
}

void nb_cancel_contexts(nb_ctx *cx, const nb_term *pattern, const nb_term *actual,
                        nb_leftover *pattern_left, nb_leftover *actual_left)
{
    nb_terms written = {0};
    for (; nb_is_call(pattern, cx->store->cons, 2); pattern = pattern->args[1])
        NB_PUSH(cx, written, pattern->args[0]);
    const nb_context given = nb_context_read(cx, actual);
    *actual_left = (nb_leftover){given.tail, given.entries};
    if (written.count >= LONG_CONTEXT) {
        actual_left->entries = not_among(cx, given.entries, written);
        written = not_among(cx, written, given.entries);
    }
    *pattern_left = (nb_leftover){.tail = nb_is_call(pattern, cx->store->nil, 0) ? NULL : pattern};
    if (pattern_left->tail && given.tail && !is_unsolved(cx, pattern) &&
        try_match(cx, pattern, given.tail, NULL))
        pattern_left->tail = actual_left->tail = NULL;

    nb_terms cancelled = {0};
    nb_terms *rest = &actual_left->entries;
    for (size_t i = written.count; i-- > 0;) {
        const nb_term *entry = written.at[i];
        size_t j = is_unsolved(cx, entry) ? rest->count : 0;
        while (j < rest->count && !try_match(cx, entry, rest->at[j], NULL))
            j++;
        if (j == rest->count) {
            NB_PUSH(cx, pattern_left->entries, entry);
        } else {
            NB_PUSH(cx, cancelled, entry);
            strike_out(cx, rest, rest->at[j]);
        }
    }
    for (size_t i = 0; i < cancelled.count; i++)
        strike_out(cx, &pattern_left->entries, cancelled.at[i]);
}

bool nb_absorb_leftover(nb_ctx *cx, nb_leftover pattern_left, nb_leftover actual_left)
{
    NB_TRY(nb_leftover_size(pattern_left) == 1);
    const nb_term *list = nb_context_without_repeats(
        cx, nb_context_list(cx, (nb_context){actual_left.tail, actual_left.entries}));
    return nb_match_terms(
        cx, nb_context_list(cx, (nb_context){pattern_left.tail, pattern_left.entries}), list, NULL);
}
