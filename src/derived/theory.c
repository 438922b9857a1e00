#include "derived/theory.h"

nb_stratification nb_worst_class(const nb_definition *block)
{
    nb_stratification worst = NB_STRATIFIED;
    for (size_t i = 0; i < block->predicates.count; i++)
        worst = block->classes[i] > worst ? block->classes[i] : worst;
    return worst;
}

nb_entries nb_theory_entries(nb_ctx *cx, const nb_theory *theory)
{
    return nb_entries_after(cx, theory, NULL);
}

nb_entries nb_module_items(nb_ctx *cx, const nb_theory *module)
{
    assert(nb_module_outside(module));
    return nb_entries_after(cx, module, nb_theory_last_entry(nb_module_outside(module)));
}

bool nb_has_imported(const nb_theory *theory, const nb_symbol *origin)
{
    return origin && nb_map_find(nb_contents_of(theory)->imported, origin);
}

const nb_theory *nb_theory_after(nb_ctx *cx, const nb_theory *base, const nb_symbol *origin)
{
    return nb_relabel(cx, base, origin, nb_contents_of(base)->imported);
}

/* Notes one more origin that has come in, unless it is the importer's `own`. */
static void add_origin(nb_ctx *cx, nb_map *imported, const nb_symbol *origin, const nb_symbol *own)
{
    if (origin && origin != own && !nb_map_find(*imported, origin))
        *imported = nb_map_with(cx, *imported, origin, origin);
}

/* Likewise for all those of another such map, whose values are its keys. */
static void add_origins(nb_ctx *cx, nb_map *imported, nb_map other, const nb_symbol *own)
{
    for (size_t i = 0; other.root && i < NB_MAP_WIDTH; i++)
        if (other.shift == 0)
            add_origin(cx, imported, other.root[i], own);
        else
            add_origins(cx, imported, (nb_map){other.root[i], other.shift - NB_MAP_BITS}, own);
}

bool nb_import(nb_ctx *cx, const nb_theory **theory, const nb_theory *source, nb_symbols from,
               nb_symbols to)
{
    if (nb_module_outside(source))
        return nb_fail(cx, "A module can be imported only as an instance");
    for (size_t i = 0; i < from.count; i++)
        if (nb_symbols_have(&NB_BORROWED(nb_symbols, from.at, i), from.at[i]))
            return nb_fail(cx, "%s is replaced twice", from.at[i]->text);
    const nb_arena_mark scratch = nb_arena_here(&cx->work);
    NB_TRY(nb_import_entries(cx, theory, source, &(nb_instance){.predicates = {from, to}}));
    /* With nothing to replace, the result points only to the terms of the two theories. */
    if (from.count == 0)
        nb_arena_release(&cx->work, scratch);
    const nb_symbol *own = nb_theory_origin(*theory);
    nb_map imported = nb_contents_of(*theory)->imported;
    add_origins(cx, &imported, nb_contents_of(source)->imported, own);
    add_origin(cx, &imported, nb_theory_origin(source), own);
    *theory = nb_relabel(cx, *theory, own, imported);
    return true;
}

/* An import that replaces nothing keeps the very terms of a block. */
static bool is_same_block(const nb_definition *left, const nb_definition *right)
{
    NB_TRY(left && left->clauses.count == right->clauses.count);
    for (size_t i = 0; i < left->clauses.count; i++)
        NB_TRY(left->clauses.at[i].head == right->clauses.at[i].head &&
               left->clauses.at[i].body == right->clauses.at[i].body);
    return true;
}

static bool has_entry(const nb_theory *theory, const nb_entry *entry)
{
    if (entry->kind == NB_ENTRY_KIND) {
        const nb_entry *kind = nb_find_kind(theory, entry->name);
        return kind && kind->arity == entry->arity;
    }
    if (entry->kind == NB_ENTRY_CONSTANT) {
        const nb_declaration *constant = nb_find_constant(theory, entry->name);
        return constant && !constant->definition && constant->type == entry->type;
    }
    NB_TRY(nb_has_imported(theory, entry->origin));
    if (entry->kind == NB_ENTRY_DEFINITION) {
        const nb_declaration *first =
            nb_find_constant(theory, entry->definition->predicates.at[0].name);
        return first && is_same_block(first->definition, entry->definition);
    }
    return !entry->theorem || nb_find_theorem(theory, entry->theorem->name) == entry->theorem;
}

static bool has_all_entries(const nb_theory *source, const nb_theory *theory)
{
    bool has_theorems = false;
    for (const nb_entry *entry = nb_theory_last_entry(theory); entry; entry = entry->previous) {
        NB_TRY(has_entry(source, entry));
        has_theorems |= entry->kind == NB_ENTRY_THEOREM;
    }
    /* Where names are reused, the order of imports decides which theorem a name means. */
    for (const nb_entry *entry = nb_theory_last_entry(source); has_theorems && entry;
         entry = entry->previous)
        NB_TRY(!entry->theorem || nb_find_theorem(source, entry->theorem->name) == entry->theorem);
    return true;
}

const nb_entry *nb_shared_entry(const nb_theory *theory, const nb_theory *source)
{
    const nb_entry *last = nb_theory_last_entry(theory);
    const nb_entry *entry = last ? nb_theory_last_entry(source) : NULL;
    while (entry && entry != last)
        entry = entry->previous;
    return entry;
}

bool nb_continue_from(nb_ctx *cx, const nb_theory **theory, const nb_theory *source)
{
    const nb_contents *ours = nb_contents_of(*theory);
    const nb_contents *theirs = nb_contents_of(source);
    NB_TRY(!ours->outside && !theirs->outside);
    NB_TRY(ours->has_program == theirs->has_program &&
           ours->program.count == theirs->program.count);
    for (size_t i = 0; i < ours->program.count; i++)
        NB_TRY(ours->program.at[i].formula == theirs->program.at[i].formula);
    NB_TRY(nb_shared_entry(*theory, source) || has_all_entries(source, *theory));
    nb_map imported = theirs->imported;
    add_origins(cx, &imported, ours->imported, ours->origin);
    add_origin(cx, &imported, theirs->origin, ours->origin);
    *theory = nb_relabel(cx, source, ours->origin, imported);
    return true;
}
