/* A proof can tell two predicates apart only as terms. One that occurs only at the heads of atoms
 * might as well be a new predicate with the same truth, and so an import may merge it with another. */
#include "kernel/theory_private.h"

typedef struct term_uses {
    nb_ctx *cx;
    const nb_theory *source;
    nb_map renamed;
    nb_address_table opened; /* The blocks whose clauses have been read. */
    nb_address_table images; /* From the new name of each constant met as a term to its old one. */
} term_uses;

static bool note_definition(term_uses *uses, const nb_definition *block);

static bool note_terms(term_uses *uses, const nb_term *term, bool is_atom)
{
    nb_ctx *cx = uses->cx;
    nb_guard(cx);
    const nb_term *head = nb_head(term);
    if (head->kind == NB_CONSTANT && (!is_atom || nb_is_iterated(term))) {
        const nb_symbol *image = nb_map_find(uses->renamed, head->name);
        image = image ? image : head->name;
        const uintptr_t other =
            nb_address_table_set(cx, &uses->images, image, (uintptr_t)head->name);
        if (other && other != (uintptr_t)head->name)
            return nb_fail(cx,
                           "Using %s there would merge two predicates that the imported file or "
                           "module uses as terms",
                           image->text);
    }
    for (size_t i = 0; i < term->argc; i++)
        NB_TRY(note_terms(uses, term->args[i], term->kind == NB_ATOM));
    return note_definition(uses, nb_definition_of(uses->source, term));
}

static bool note_definition(term_uses *uses, const nb_definition *block)
{
    if (!block || nb_address_table_set(uses->cx, &uses->opened, block, 1))
        return true;
    for (size_t i = 0; i < block->clauses.count; i++)
        NB_TRY(note_terms(uses, block->clauses.at[i].head, true) &&
               note_terms(uses, block->clauses.at[i].body, false));
    return true;
}

bool nb_check_merges(nb_ctx *cx, const nb_theory *source, const nb_entry *start, nb_map renamed)
{
    term_uses uses = {cx, source, .renamed = renamed};
    for (size_t i = 0; i < source->contents.program.count; i++)
        NB_TRY(note_terms(&uses, source->contents.program.at[i].formula, false));
    /* An earlier lemma holds for the new predicate too, unless it rests on an assumption. What was
     * assumed may be out of reach, as its name can be reused, so the lemma itself counts. */
    nb_address_table assumed = {0};
    bool earlier = false;
    for (const nb_entry *entry = source->contents.last; entry; entry = entry->previous) {
        earlier |= entry == start;
        bool counts = !earlier;
        for (size_t i = 0; entry->theorem && i < entry->theorem->assumptions.count; i++) {
            const nb_symbol *name = entry->theorem->assumptions.at[i].name;
            if (!earlier)
                nb_address_table_set(cx, &assumed, name, 1);
            counts |= nb_address_table_get(&assumed, name);
        }
        NB_TRY(!counts || (entry->theorem ? note_terms(&uses, entry->theorem->statement, false)
                                          : note_definition(&uses, entry->definition)));
    }
    return true;
}
