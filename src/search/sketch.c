#include "search/sketch.h"

#include "search/memory.h"

enum { SLOTS = 8, BYTE = 0xFF };

static inline const nb_term *follow(const nb_term *term)
{
    while (nb_is_variable(term) && nb_value_of(term))
        term = nb_value_of(term);
    return term;
}

static inline void add_head(nb_sketch *sketch, size_t slot, const nb_term *term)
{
    const nb_term *head = nb_head(follow(term));
    uint64_t code = 0; /* Of every nominal. */
    if (head->kind == NB_CONSTANT)
        code = head->name->id;
    else if (head->kind == NB_EIGEN && !nb_value_of(head))
        code = BYTE - (uint64_t)__builtin_ctz(head->eigen_mask);
    else if (head->kind != NB_NOMINAL)
        return;
    sketch->heads |= (code & BYTE) << (8 * slot);
    sketch->rigid |= (uint64_t)BYTE << (8 * slot);
}

nb_sketch nb_sketch_atom(const nb_term *atom)
{
    nb_sketch sketch = {0};
    atom = follow(atom);
    add_head(&sketch, 0, atom);
    /* A chain has no one first argument. */
    if (!sketch.rigid || nb_makes_chains(nb_head(atom)))
        return sketch;
    for (size_t i = 0; i < atom->argc && i + 1 < SLOTS; i++)
        add_head(&sketch, i + 1, atom->args[i]);
    return sketch;
}

nb_sketch nb_sketch_formula(const nb_formula *formula)
{
    if (formula->kind < NB_ATOM)
        return (nb_sketch){formula->kind, BYTE};
    return nb_sketch_atom(formula->args[formula->kind == NB_JUDGMENT]);
}

static const nb_sketch *sketch_heads(nb_ctx *cx, const nb_declaration *predicate)
{
    const nb_definition *block = predicate->definition;
    const size_t count = block ? block->clauses.count : predicate->rules.count;
    nb_sketch *sketches = nb_keep_with_theory(cx, NULL, count * sizeof *sketches);
    for (size_t i = 0; i < count; i++)
        sketches[i] =
            nb_sketch_atom(block ? block->clauses.at[i].head : predicate->rules.at[i].head);
    return sketches;
}

nb_indexed nb_index_predicate(nb_ctx *cx, const nb_theory *theory, const nb_symbol *name)
{
    nb_index_entry *entry = nb_index_entry_of(cx, name);
    if (entry->theory == theory)
        return entry->indexed;
    const nb_declaration *declaration = nb_find_constant(theory, name);
    if (entry->indexed.declaration != declaration)
        entry->indexed = (nb_indexed){declaration, sketch_heads(cx, declaration)};
    entry->theory = theory;
    return entry->indexed;
}
