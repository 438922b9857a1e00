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
    if (all.at == some.at && all.count == some.count)
        return true;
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

/* Each of these constants that `source` declares must have the same rules in both theories. */
static bool check_rules(const importer *im, nb_symbols names)
{
    nb_ctx *cx = im->cx;
    for (size_t i = 0; i < names.count; i++) {
        const nb_declaration *theirs = nb_find_constant(im->source, names.at[i]);
        const nb_declaration *ours = nb_find_constant(im->target, names.at[i]);
        const nb_rules rules = ours ? ours->rules : (nb_rules){0};
        if (theirs && !has_rules(cx, rules, theirs->rules))
            return nb_fail(
                cx, "The imported file relies on clauses for %s that the specification here lacks",
                names.at[i]->text);
        if (theirs && !has_rules(cx, theirs->rules, rules))
            return nb_fail(cx,
                           "The specification here has clauses for %s that the imported file lacks",
                           names.at[i]->text);
    }
    return true;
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

static bool includes(const nb_theory *theory, const nb_theory *part)
{
    return part->origin && nb_map_find(theory->included, part->origin) == part;
}

/* Goes back through a theory, jumping over the parts that `other` includes. */
typedef struct walk {
    const nb_theory *other;
    const nb_entry *entry;
    const nb_inclusion *inclusion;
} walk;

/* Gives the next entry or else the next included theory; false at the end. */
static bool walk_on(walk *w, const nb_entry **entry, const nb_theory **part)
{
    *entry = NULL;
    for (; w->inclusion && w->inclusion->last == w->entry; w->inclusion = w->inclusion->earlier) {
        *part = w->inclusion->source;
        if (!includes(w->other, *part)) {
            w->inclusion = w->inclusion->inner;
            return true;
        }
        w->entry = w->inclusion->before;
    }
    NB_TRY(w->entry);
    *entry = w->entry;
    w->entry = w->entry->previous;
    return true;
}

nb_entries nb_entries_beyond(nb_ctx *cx, const nb_theory *theory, const nb_theory *other)
{
    nb_entries entries = {0};
    const nb_entry *entry;
    const nb_theory *part;
    for (walk w = {other, theory->last, theory->inclusions}; walk_on(&w, &entry, &part);)
        if (entry)
            NB_PUSH(cx, entries, entry);
    for (size_t i = 0, j = entries.count; i + 1 < j--; i++) {
        entry = entries.at[i];
        entries.at[i] = entries.at[j];
        entries.at[j] = entry;
    }
    return entries;
}

static bool declares_alike(const nb_theory *theory, const nb_entry *entry)
{
    if (entry->kind == NB_ENTRY_KIND) {
        const nb_entry *kind = nb_find_kind(theory, entry->name);
        return kind && kind->arity == entry->arity;
    }
    NB_TRY(entry->kind == NB_ENTRY_CONSTANT);
    const nb_declaration *constant = nb_find_constant(theory, entry->name);
    return constant && !constant->definition && constant->type == entry->type;
}

bool nb_import_subsumes(const nb_theory *theory, const nb_theory *source)
{
    /* Where names are reused, the order of imports decides which theorem a name means. */
    NB_TRY(!source->has_parameter && (!source->has_override || theory->theorem_count == 0));
    const nb_entry *entry;
    const nb_theory *part;
    for (walk w = {source, theory->last, theory->inclusions}; walk_on(&w, &entry, &part);)
        NB_TRY(entry && declares_alike(source, entry));
    return true;
}

/* Starts from `source`, with the target's own statement of the same program. */
static void adopt_source(importer *im)
{
    const nb_theory *target = im->target;
    nb_theory *theory = nb_theory_extend(im->cx, im->source, NULL);
    theory->has_program = target->has_program;
    theory->program = target->program;
    theory->specified = target->specified;
    const bool same_program = target->program.at == im->source->program.at;
    for (size_t i = 0; !same_program && i < target->specified.count; i++)
        nb_theory_set_constant(im->cx, theory, *nb_find_constant(target, target->specified.at[i]));
    im->result = theory;
}

static bool replay_source(importer *im)
{
    const nb_entries entries = nb_entries_beyond(im->cx, im->source, im->target);
    for (size_t i = 0; i < entries.count; i++) {
        if (entries.at[i]->origin != im->result->origin)
            switch_origin(im, entries.at[i]->origin);
        NB_TRY(import_entry(im, entries.at[i]));
    }
    return true;
}

static void include(nb_ctx *cx, nb_theory *theory, const nb_theory *part)
{
    if (part->origin)
        theory->included = nb_map_with(cx, theory->included, part->origin, part);
}

static const nb_theory *with_inclusions(const importer *im, bool adopted)
{
    nb_theory *theory = nb_theory_extend(im->cx, im->result, NULL);
    const nb_entry *entry;
    const nb_theory *part;
    walk w = {im->target, im->source->last, im->source->inclusions};
    while (!adopted && walk_on(&w, &entry, &part))
        if (!entry)
            include(im->cx, theory, part);
    if (im->source->has_parameter)
        return theory;
    include(im->cx, theory, im->source);
    const nb_inclusion added = {im->source, adopted ? NULL : im->target->last, theory->last,
                                theory->inclusions, adopted ? NULL : theory->inclusions};
    theory->inclusions = nb_keep_with_theory(im->cx, &added, sizeof added);
    return theory;
}

bool nb_import(nb_ctx *cx, const nb_theory **theory, const nb_theory *source, nb_symbols from,
               nb_symbols to)
{
    importer im = {.cx = cx, .source = source, .target = *theory, .result = *theory};
    NB_TRY(choose_replacements(&im, from, to));
    NB_TRY(check_rules(&im, source->specified) && check_rules(&im, im.target->specified));
    const bool adopted = nb_import_subsumes(im.target, source);
    if (adopted)
        adopt_source(&im);
    else
        NB_TRY(replay_source(&im));
    switch_origin(&im, source->origin);
    switch_origin(&im, im.target->origin);
    *theory = with_inclusions(&im, adopted);
    return true;
}

const nb_theory *nb_theory_after(nb_ctx *cx, const nb_theory *base, const nb_symbol *origin)
{
    importer im = {.cx = cx, .source = base, .target = base, .result = base};
    switch_origin(&im, origin);
    return with_inclusions(&im, true);
}

bool nb_has_imported(const nb_theory *theory, const nb_symbol *origin)
{
    return origin && nb_map_find(theory->imported, origin);
}
