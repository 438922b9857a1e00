#include "kernel/compare.h"

#include "kernel/judgment.h"
#include "kernel/substitute.h"
#include "kernel/support.h"

typedef struct comparison {
    bool eta;
    bool renames; /* Nominals correspond by the bijection left[i] ↔ right[i], extended as needed. */
    nb_terms left, right;
} comparison;

static bool same_leaf(nb_ctx *cx, const nb_term *left, const nb_term *right, comparison *how)
{
    if (!how->renames || left->kind != NB_NOMINAL || right->kind != NB_NOMINAL)
        return nb_same_leaf(left, right);
    const size_t position = nb_leaf_position(how->left, left);
    NB_TRY(position == nb_leaf_position(how->right, right));
    if (position == how->left.count) {
        NB_PUSH(cx, how->left, left);
        NB_PUSH(cx, how->right, right);
    }
    return nb_types_equal(left->type, right->type);
}

static bool same_root(nb_ctx *cx, const nb_term *left, const nb_term *right, comparison *how)
{
    NB_TRY(left->kind == right->kind && left->argc == right->argc);
    if (nb_kind_is_leaf(nb_head(left)->kind))
        return same_leaf(cx, nb_head(left), nb_head(right), how);
    if (left->type)
        return nb_types_equal(left->type, right->type);
    return !nb_kind_is_atomic(left->kind) ||
           (left->sign == right->sign && left->index == right->index);
}

static bool same(nb_ctx *cx, const nb_term *left, const nb_term *right, comparison *how)
{
    while (left != right || (how->renames && (left->flags & NB_HAS_NOMINAL))) {
        nb_guard(cx);
        left = nb_expose(cx, left);
        right = nb_expose(cx, right);
        if (how->eta && (left->kind == NB_LAMBDA) != (right->kind == NB_LAMBDA)) {
            left = nb_eta_body(cx, left);
            right = nb_eta_body(cx, right);
            continue;
        }
        NB_TRY(same_root(cx, left, right, how));
        if (left->argc == 0)
            return true;
        if (left->kind == NB_APP && left->count.bits != right->count.bits) {
            nb_strip_chains(cx, &left, &right);
            continue;
        }
        const size_t last = left->argc - 1U;
        for (size_t i = 0; i < last; i++)
            NB_TRY(same(cx, left->args[i], right->args[i], how));
        left = left->args[last];
        right = right->args[last];
    }
    return true;
}

static bool compare(nb_ctx *cx, const nb_term *left, const nb_term *right, comparison how)
{
    const nb_arena_mark scratch = nb_arena_here(&cx->work);
    const bool result = same(cx, left, right, &how);
    nb_arena_release(&cx->work, scratch);
    return result;
}

bool nb_identical(nb_ctx *cx, const nb_term *left, const nb_term *right)
{
    return compare(cx, left, right, (comparison){.eta = false});
}

bool nb_equal(nb_ctx *cx, const nb_term *left, const nb_term *right)
{
    return compare(cx, left, right, (comparison){.eta = true});
}

bool nb_variants(nb_ctx *cx, const nb_formula *left, const nb_formula *right)
{
    if (left == right)
        return true;
    if (!nb_kind_is_connective(left->kind))
        return compare(cx, left, right, (comparison){.eta = true, .renames = true});
    nb_guard(cx);
    return left->kind == right->kind && nb_variants(cx, left->args[0], right->args[0]) &&
           nb_variants(cx, left->args[1], right->args[1]);
}

/* From strongest to weakest: `*`, `@`, no mark, `#`, `+`. */
bool nb_mark_entails(nb_mark given, nb_mark wanted)
{
    if (given.sign == NB_PLAIN)
        return !nb_is_inductive_mark(wanted);
    if (wanted.sign == NB_PLAIN)
        return nb_is_inductive_mark(given);
    return given.level == wanted.level &&
           (given.sign == wanted.sign || (given.sign == NB_SMALLER && wanted.sign == NB_AT_MOST) ||
            (given.sign == NB_UNGUARDED && wanted.sign == NB_GUARDED));
}

bool nb_entails(nb_ctx *cx, const nb_formula *given, const nb_formula *wanted)
{
    if (given == wanted)
        return true;
    nb_guard(cx);
    NB_TRY(given->kind == wanted->kind && given->argc == wanted->argc);
    NB_TRY(nb_mark_entails(nb_mark_of(given), nb_mark_of(wanted)));
    const nb_term *const *a = given->args;
    const nb_term *const *b = wanted->args;
    if (given->kind == NB_IMPLIES)
        return nb_entails(cx, b[0], a[0]) && nb_entails(cx, a[1], b[1]);
    if (nb_kind_is_connective(given->kind))
        return nb_entails(cx, a[0], b[0]) && nb_entails(cx, a[1], b[1]);
    if (nb_kind_is_quantifier(given->kind))
        return nb_types_equal(given->type, wanted->type) && nb_entails(cx, a[0], b[0]);
    if (given->kind == NB_JUDGMENT)
        return nb_equal(cx, a[1], b[1]) && (given->argc == 2 || nb_equal(cx, a[2], b[2])) &&
               nb_context_includes(cx, b[0], a[0]);
    return given->kind == NB_ATOM ? nb_equal(cx, a[0], b[0]) : nb_equal(cx, given, wanted);
}
