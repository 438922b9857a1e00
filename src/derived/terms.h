/* What the other folders build from the kernel's parts. None of it is trusted: it changes no proof
 * or theory except through the kernel's own functions, which check what they are given.
 *
 *   terms    small operations on contexts, types and terms that no rule needs
 *   unify    unification on logic variables, for search
 *   theory   reading a theory, and imports with their short cuts
 *   rules    one function for each rule, and the record of a proof's steps
 */
#pragma once
#include "kernel/term.h"

/* A context ready for use; NULL if memory has run out. */
static inline nb_ctx *nb_ctx_new(void)
{
    return nb_ctx_fork(NULL);
}

/* A point to backtrack to: the trail and the work arena together. */
typedef struct nb_checkpoint {
    size_t trail;
    nb_arena_mark memory;
} nb_checkpoint;

static inline size_t nb_trail_here(const nb_ctx *cx)
{
    return cx->store->trail.count;
}

static inline nb_checkpoint nb_checkpoint_here(const nb_ctx *cx)
{
    return (nb_checkpoint){nb_trail_here(cx), nb_arena_here(&cx->work)};
}

/* Undoes every assignment, and frees all work memory, since `point`. Also after an unwinding. */
static inline void nb_backtrack(nb_ctx *cx, nb_checkpoint point)
{
    nb_trail_undo(cx, point.trail);
    nb_arena_release(&cx->work, point.memory);
}

/* The count, or SIZE_MAX if it is 2^62 or more. */
static inline size_t nb_count_clamped(nb_count count)
{
    return count.bits & 1 ? count.bits >> 1 : SIZE_MAX;
}

static inline const nb_type *nb_type_parameter(nb_ctx *cx, const nb_symbol *name)
{
    return nb_type_variable(cx, NB_TYPE_PARAMETER, name);
}

static inline const nb_type *nb_type_abstract(nb_ctx *cx, const nb_symbol *name)
{
    return nb_type_variable(cx, NB_TYPE_ABSTRACT, name);
}

static inline const nb_type *nb_type_unknown(nb_ctx *cx)
{
    return nb_type_variable(cx, NB_TYPE_UNKNOWN, NULL);
}

/* A new unknown for each of `names`. */
static inline nb_type_instance nb_type_unknowns(nb_ctx *cx, nb_symbols names)
{
    return nb_type_variables(cx, NB_TYPE_UNKNOWN, names);
}

static inline bool nb_kind_is_formula(nb_kind kind)
{
    return !nb_kind_is_leaf(kind) && kind != NB_APP && kind != NB_LAMBDA;
}

static inline bool nb_is_quantifier(const nb_term *term)
{
    return nb_kind_is_quantifier(term->kind);
}

static inline nb_binder nb_binder_of(const nb_term *term)
{
    assert(nb_binds(term) || nb_kind_is_leaf(term->kind));
    return (nb_binder){term->name, term->type};
}

/* The variable that it was derived from, or NULL. */
static inline const nb_term *nb_origin_of(const nb_term *variable)
{
    assert(nb_is_variable(variable));
    return variable->args[1];
}

/* Labels a variable that the running command has made. */
void nb_name_variable(const nb_term *variable, const nb_symbol *name);
/* Whether an exposed term is headed by `=>`, `&` or `pi`. */
bool nb_is_compound_goal(const nb_ctx *cx, const nb_term *goal);
/* The application `term` with `count` rounds of its head taken off; it must have so many. */
const nb_term *nb_chain_less(nb_ctx *cx, const nb_term *term, nb_count count);
/* Adds the leaves of that kind that `found` lacks, in the order of nb_add_leaves. */
void nb_collect(nb_ctx *cx, const nb_term *term, nb_kind kind, nb_terms *found);
/* The nominal with the least index that none of `taken` has. It is added to `taken`. */
const nb_term *nb_fresh_nominal(nb_ctx *cx, nb_terms *taken, const nb_type *type);
/* Of its marks; 0 if it has none. */
uint32_t nb_highest_level(nb_ctx *cx, const nb_formula *formula);

const nb_type *nb_translate_type(nb_ctx *cx, const nb_type *type,
                                 const nb_translation *translation);
/* Gives each constant called from[i] the name to[i], simultaneously. */
const nb_term *nb_rename_constants(nb_ctx *cx, const nb_term *term, size_t count,
                                   const nb_symbol *const *from, const nb_symbol *const *to);
