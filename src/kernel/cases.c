/* The part that the left rules for equality, definitions and judgments share: unify, and apply the
 * unifier to the whole sequent. A case is dropped only on a clash. */
#include "kernel/step.h"

bool nb_surely_clash(nb_ctx *cx, const nb_term *head, const nb_term *atom)
{
    nb_guard(cx);
    const nb_kind kind = nb_head(atom)->kind;
    NB_TRY(nb_head(head)->kind == NB_CONSTANT && (kind == NB_CONSTANT || kind == NB_NOMINAL));
    bool clash = nb_head(head)->name != nb_head(atom)->name;
    for (size_t i = 0; !clash && i < head->argc && i < atom->argc; i++)
        clash = head->count.bits == atom->count.bits &&
                nb_surely_clash(cx, head->args[i], atom->args[i]);
    return clash;
}

nb_attempt nb_attempt_begin(nb_step *step, size_t clause, nb_binders binders, nb_terms nominals)
{
    nb_ctx *cx = step->cx;
    nb_attempt attempt = {clause, .unifier = {cx, .sets_aside = true}, cx->store->trail.count,
                          nb_arena_here(&cx->work)};
    for (size_t i = 0; i < binders.count; i++)
        NB_PUSH(cx, attempt.values,
                nb_raised_variable(cx, step->checker.theory, NB_EIGEN, binders.at[i], 0, nominals));
    return attempt;
}

/* Unifies the two sides at all instances at once, with an unknown for each type variable. Nominals
 * are numbered anew, so that two of them stay apart where their types become one. */
static bool clashes_at_all_types(const nb_step *step, nb_attempt *attempt)
{
    nb_ctx *cx = step->cx;
    nb_trail_undo(cx, attempt->trail);
    nb_translation abstract = {0};
    for (const nb_entry *entry = step->checker.theory->contents.last; entry;
         entry = entry->previous)
        if (entry->abstract)
            abstract.types = nb_map_with(cx, abstract.types, entry->name,
                                         nb_type_variable(cx, NB_TYPE_UNKNOWN, NULL));
    nb_type_instance any = nb_type_variables(cx, NB_TYPE_UNKNOWN, step->checker.parameters);
    any.translation = &abstract;
    for (size_t i = 0; i < attempt->nablas.count; i++)
        if (!nb_type_unify(cx, nb_type_substitute(cx, attempt->nablas.at[i].type, &any),
                           nb_type_substitute(cx, attempt->nominals.at[i]->type, &any)))
            return true;
    const nb_formula *both =
        nb_equation(cx, nb_type_of(cx, attempt->right, NULL), attempt->left, attempt->right);
    nb_term_set leaves = {.terms = nb_support(cx, both)};
    nb_add_leaves(cx, both, NB_EIGEN, &leaves);
    nb_terms copies = {0};
    for (uint32_t i = 0; i < leaves.terms.count; i++) {
        const nb_type *type = nb_type_substitute(cx, leaves.terms.at[i]->type, &any);
        NB_PUSH(cx, copies,
                leaves.terms.at[i]->kind == NB_EIGEN ? nb_variable(cx, NB_EIGEN, NULL, type, 0)
                                                     : nb_nominal(cx, i, type));
    }
    both = nb_instantiate_types(cx, nb_replace(cx, both, copies.count, leaves.terms.at, copies.at),
                                &any);
    return nb_unify(&attempt->unifier, both->args[0], both->args[1], NULL) == NB_CLASH;
}

nb_outcome nb_attempt_unify(nb_step *step, nb_attempt *attempt)
{
    nb_ctx *cx = step->cx;
    assert(attempt->nablas.count == attempt->nominals.count);
    bool well_typed = true;
    for (size_t i = 0; i < attempt->nablas.count; i++)
        well_typed &= attempt->nablas.at[i].type == attempt->nominals.at[i]->type;
    const nb_outcome outcome =
        well_typed ? nb_unify(&attempt->unifier, attempt->left, attempt->right, NULL)
                   : NB_DEPENDS_ON_TYPES;
    if (outcome == NB_UNIFIED)
        return outcome;
    const bool clashes = outcome == NB_CLASH || clashes_at_all_types(step, attempt);
    if (!clashes)
        nb_fail(cx, "The cases depend on what a type parameter stands for");
    nb_trail_undo(cx, attempt->trail);
    nb_arena_release(&cx->work, attempt->memory);
    return clashes ? NB_CLASH : NB_DEPENDS_ON_TYPES;
}

bool nb_attempt_end(nb_step *step, const nb_attempt *attempt, nb_terms results)
{
    nb_ctx *cx = step->cx;
    nb_terms added = {0};
    for (size_t i = attempt->unifier.set_aside.count; i-- > 0;)
        NB_PUSH(cx, added, attempt->unifier.set_aside.at[i]);
    for (size_t i = 0; i < results.count; i++)
        NB_PUSH(cx, added, results.at[i]);
    nb_sequent *premise = nb_add_premise(step, step->which, 1, added.count, added.at);
    /* Σ keeps the variables, old and new, that have no value. */
    const nb_terms all[] = {premise->variables, attempt->raised, attempt->values,
                            attempt->unifier.made};
    const size_t most = all[0].count + all[1].count + all[2].count + all[3].count;
    premise->variables = (nb_terms){NB_ARRAY(cx, const nb_term *, most), 0, 0};
    unsigned flags = 0;
    for (size_t i = 0; i < NB_COUNT_OF(all); i++) {
        for (size_t j = 0; j < all[i].count; j++) {
            const nb_term *variable = nb_head(all[i].at[j]);
            if (attempt->types.count > 0)
                nb_settle_type(cx, variable);
            if (!nb_value_of(variable))
                flags |= (premise->variables.at[premise->variables.count++] = variable)->flags;
        }
    }
    nb_resolve_premise(cx, premise);
    flags |= premise->goal->flags |
             (attempt->types.count > 0 ? nb_resolve(cx, attempt->left)->flags : 0);
    for (size_t i = 0; i < premise->size; i++)
        flags |= premise->hypotheses[i].formula->flags;
    assert(!premise->goal->loose && !(flags & NB_HAS_LOGIC));
    if (!(flags & NB_HAS_UNKNOWN_TYPE) && step->given->see_case)
        step->given->see_case(step->given->data, attempt, premise);
    nb_trail_undo(cx, attempt->trail);
    if (flags & NB_HAS_UNKNOWN_TYPE)
        return nb_fail(cx, "Unification does not determine the types in a polymorphic clause");
    /* see_case may have rewound the trail and then assigned; the undo above would miss that. */
    return nb_check_unsolved(cx, step->sequent);
}
