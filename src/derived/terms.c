#include "derived/terms.h"

#include "kernel/substitute.h"
#include "kernel/support.h"

void nb_name_variable(const nb_term *variable, const nb_symbol *name)
{
    if (nb_is_variable(variable))
        ((nb_term *)variable)->name = name;
}

bool nb_is_compound_goal(const nb_ctx *cx, const nb_term *goal)
{
    return nb_is_call(goal, cx->store->implies, 2) || nb_is_call(goal, cx->store->conjoin, 2) ||
           nb_is_call(goal, cx->store->pi, 1);
}

const nb_term *nb_chain_less(nb_ctx *cx, const nb_term *term, nb_count count)
{
    assert(term->kind == NB_APP);
    return nb_chain(cx, term->head, nb_count_subtract(cx, term->count, count), term->args[0]);
}

void nb_collect(nb_ctx *cx, const nb_term *term, nb_kind kind, nb_terms *found)
{
    nb_term_set set = {.terms = *found};
    nb_add_leaves(cx, term, kind, &set);
    *found = set.terms;
}

const nb_term *nb_fresh_nominal(nb_ctx *cx, nb_terms *taken, const nb_type *type)
{
    nb_binder binder = {.type = type};
    const nb_arena_mark scratch = nb_arena_here(&cx->work);
    const uint32_t index =
        nb_fresh_nominals(cx, *taken, NB_BORROWED(nb_binders, &binder, 1)).at[0]->index;
    nb_arena_release(&cx->work, scratch);
    NB_PUSH(cx, *taken, nb_nominal(cx, index, type));
    return taken->at[taken->count - 1];
}

uint32_t nb_highest_level(nb_ctx *cx, const nb_formula *formula)
{
    nb_guard(cx);
    uint32_t highest = nb_mark_of(formula).level;
    for (size_t i = 0; (formula->flags & NB_HAS_MARK) && i < formula->argc; i++) {
        const uint32_t level = nb_highest_level(cx, formula->args[i]);
        highest = level > highest ? level : highest;
    }
    return highest;
}

const nb_type *nb_translate_type(nb_ctx *cx, const nb_type *type, const nb_translation *translation)
{
    return nb_type_substitute(cx, type, &(nb_type_instance){.translation = translation});
}

const nb_term *nb_rename_constants(nb_ctx *cx, const nb_term *term, size_t count,
                                   const nb_symbol *const *from, const nb_symbol *const *to)
{
    nb_translation renaming = {0};
    for (size_t i = count; i-- > 0;)
        renaming.constants = nb_map_with(cx, renaming.constants, from[i], to[i]);
    return nb_instantiate_types(cx, term, &(nb_type_instance){.translation = &renaming});
}
