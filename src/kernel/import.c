/* Carrying the theorems of one theory over to another. */
#include "kernel/compare.h"
#include "kernel/substitute.h"
#include "kernel/theory_private.h"

typedef struct importer {
    nb_ctx *cx;
    const nb_theory *source;
    const nb_theory *target; /* As it was before. */
    const nb_theory *result;
    nb_symbols from, to;
} importer;

static const nb_term *translate(const importer *im, const nb_term *term)
{
    return nb_rename_constants(im->cx, term, im->from.count, im->from.at, im->to.at);
}

static bool is_parameter(const nb_ctx *cx, const nb_declaration *declared)
{
    return declared && !declared->definition && nb_type_result(declared->type) == cx->store->prop;
}

/* Keeps the pairs that replace something. Proofs may use that constants differ, so they still must. */
static bool choose_replacements(importer *im, nb_symbols from, nb_symbols to)
{
    nb_ctx *cx = im->cx;
    for (size_t i = 0; i < from.count && i < to.count; i++) {
        const nb_declaration *old = nb_find_constant(im->source, from.at[i]);
        if (!is_parameter(cx, old))
            continue;
        const nb_declaration *new = nb_find_constant(im->target, to.at[i]);
        const nb_declaration *namesake = nb_find_constant(im->source, to.at[i]);
        if (!new || new->type != old->type)
            return nb_fail(cx,
                           "%s must be replaced by a constant of the same type, which %s is not",
                           from.at[i]->text, to.at[i]->text);
        if (nb_symbols_have(&im->from, from.at[i]))
            return nb_fail(cx, "%s is replaced twice", from.at[i]->text);
        if (nb_symbols_have(&im->to, to.at[i]) || (namesake && !is_parameter(cx, namesake)))
            return nb_fail(cx, "Replacing %s by %s would merge two predicates of the imported file",
                           from.at[i]->text, to.at[i]->text);
        NB_PUSH(cx, im->from, from.at[i]);
        NB_PUSH(cx, im->to, to.at[i]);
    }
    return true;
}

static bool same_types(nb_binders left, nb_binders right)
{
    NB_TRY(left.count == right.count);
    for (size_t i = 0; i < left.count; i++)
        NB_TRY(left.at[i].type == right.at[i].type);
    return true;
}

static bool same_definition(nb_ctx *cx, const nb_definition *left, const nb_definition *right)
{
    NB_TRY(left->coinductive == right->coinductive && left->clauses.count == right->clauses.count);
    NB_TRY(same_types(left->predicates, right->predicates));
    for (size_t i = 0; i < left->predicates.count; i++)
        NB_TRY(left->predicates.at[i].name == right->predicates.at[i].name);
    for (size_t i = 0; i < left->clauses.count; i++) {
        const nb_clause *a = &left->clauses.at[i];
        const nb_clause *b = &right->clauses.at[i];
        NB_TRY(same_types(a->variables, b->variables) && same_types(a->nablas, b->nablas));
        NB_TRY(nb_identical(cx, a->head, b->head) && nb_identical(cx, a->body, b->body));
    }
    return true;
}

static bool import_definition(importer *im, const nb_definition *block)
{
    nb_ctx *cx = im->cx;
    nb_definition translated = *block;
    translated.clauses.at =
        nb_copy(cx, block->clauses.at, block->clauses.count * sizeof(nb_clause));
    for (size_t i = 0; i < block->clauses.count; i++) {
        translated.clauses.at[i].head = translate(im, block->clauses.at[i].head);
        translated.clauses.at[i].body = translate(im, block->clauses.at[i].body);
    }
    const nb_declaration *old = nb_find_constant(im->result, block->predicates.at[0].name);
    if (old && old->definition && same_definition(cx, old->definition, &translated))
        return true;
    return nb_define(cx, &im->result, &translated);
}

static bool same_rule(nb_ctx *cx, const nb_rule *left, const nb_rule *right)
{
    NB_TRY(same_types(left->variables, right->variables));
    NB_TRY(left->premises.count == right->premises.count &&
           nb_identical(cx, left->head, right->head));
    for (size_t i = 0; i < left->premises.count; i++)
        NB_TRY(nb_identical(cx, left->premises.at[i], right->premises.at[i]));
    return true;
}

static bool has_rules(nb_ctx *cx, nb_rules all, nb_rules some)
{
    for (size_t i = 0; i < some.count; i++) {
        size_t j = 0;
        while (j < all.count && !same_rule(cx, &all.at[(i + j) % all.count], &some.at[i]))
            j++;
        NB_TRY(j < all.count);
    }
    return true;
}

/* Type parameters are the constant's own, so their names do not matter. */
static bool same_scheme(nb_ctx *cx, const nb_type *left, const nb_type *right)
{
    nb_type_instance unused;
    return nb_type_match(cx, left, right, &unused) && nb_type_match(cx, right, left, &unused);
}

static bool import_constant(importer *im, const nb_declaration *declared)
{
    nb_ctx *cx = im->cx;
    const nb_symbol *name = declared->name;
    if (is_parameter(cx, declared))
        return nb_symbols_have(&im->from, name) ||
               nb_fail(cx, "Missing instantiation for %s: add `with %s := ...`", name->text,
                       name->text);
    const nb_declaration *old = nb_find_constant(im->result, name);
    const nb_rules rules = old ? old->rules : (nb_rules){0};
    if (!has_rules(cx, rules, declared->rules))
        return nb_fail(
            cx, "The imported file relies on clauses for %s that the specification here lacks",
            name->text);
    if (!has_rules(cx, declared->rules, rules))
        return nb_fail(cx, "The specification here has clauses for %s that the imported file lacks",
                       name->text);
    if (old && same_scheme(cx, old->type, declared->type))
        return true;
    return nb_declare_constant(cx, &im->result, name, declared->type);
}

static bool import_close(importer *im, nb_types types)
{
    NB_TRY(nb_close(im->cx, &im->result, types));
    for (size_t i = 0; i < types.count; i++) {
        const nb_types now = nb_find_closed(im->result, types.at[i])->subordinates;
        for (size_t j = 0; j < now.count; j++)
            if (!nb_is_subordinate(nb_find_closed(im->source, types.at[i]), now.at[j]))
                return nb_fail(im->cx,
                               "The imported file closes %s, but here %s is subordinate to it",
                               types.at[i]->name->text, now.at[j]->name->text);
    }
    return true;
}

static bool import_entry(importer *im, const nb_entry *entry)
{
    switch (entry->kind) {
    case NB_ENTRY_KIND:
        return nb_declare_kind(im->cx, &im->result, entry->name, entry->arity);
    case NB_ENTRY_CONSTANT:
        return import_constant(im, nb_find_constant(im->source, entry->name));
    case NB_ENTRY_DEFINITION:
        return import_definition(im, entry->definition);
    case NB_ENTRY_CLOSE:
        return import_close(im, entry->closed);
    default:
        if (!nb_has_imported(im->target, entry->origin)) {
            nb_theorem theorem = *entry->theorem;
            theorem.statement = translate(im, theorem.statement);
            nb_theory_add_theorem(im->cx, &im->result, &theorem);
        }
        return true;
    }
}

/* Entries take the origin of the theory that they are added to. */
static void switch_origin(importer *im, const nb_symbol *origin)
{
    nb_theory *theory = nb_theory_extend(im->cx, im->result, NULL);
    if (theory->origin && theory->origin != im->target->origin)
        theory->imported = nb_map_with(im->cx, theory->imported, theory->origin, theory->origin);
    theory->origin = origin;
    im->result = theory;
}

bool nb_import(nb_ctx *cx, const nb_theory **theory, const nb_theory *source, nb_symbols from,
               nb_symbols to)
{
    importer im = {.cx = cx, .source = source, .target = *theory, .result = *theory};
    NB_TRY(choose_replacements(&im, from, to));
    const nb_entries entries = nb_theory_entries(cx, source);
    for (size_t i = 0; i < entries.count; i++) {
        if (entries.at[i]->origin != im.result->origin)
            switch_origin(&im, entries.at[i]->origin);
        NB_TRY(import_entry(&im, entries.at[i]));
    }
    switch_origin(&im, source->origin);
    switch_origin(&im, im.target->origin);
    *theory = im.result;
    return true;
}

bool nb_has_imported(const nb_theory *theory, const nb_symbol *origin)
{
    return origin && nb_map_find(theory->imported, origin);
}
