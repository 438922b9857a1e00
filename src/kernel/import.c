/* Carrying the entries of one theory over to another, for imports and for instances of modules.
 *
 * The theorems stay true if each name of the source means in the result what their proofs took it
 * to mean. So each entry is either found there, the same once translated, or added and checked anew.
 */
#include "kernel/judgment.h"
#include "kernel/theory_private.h"

typedef struct importer {
    nb_ctx *cx;
    const nb_theory *source, *target; /* The target as it was before. */
    const nb_theory *result;
    nb_instance instance;
    bool of_module, replaces;
    nb_translation translation;  /* Of the entries so far. */
    nb_type_instance translates; /* By that, once it is not empty. */
    nb_map copies;               /* From the name of each theorem of a module to its copy. */
    nb_types nominal_types;      /* Of the theorems that have discharged an axiom so far. */
} importer;

/* Gives `*name` that of its copy, which is noted in `names`, if the source is a module. */
static bool rename_item(importer *im, const nb_symbol **name, nb_map *names)
{
    const nb_symbol *new = im->of_module ? nb_map_find(im->instance.names, *name) : *name;
    if (!new)
        return nb_refuse(im->cx, "The copy of %s has no name", (*name)->text);
    if (im->of_module && names)
        *names = nb_map_with(im->cx, *names, *name, new);
    *name = new;
    return true;
}

static const nb_symbol *replacement_of(nb_replacements pairs, const nb_symbol *name)
{
    for (size_t i = 0; i < pairs.from.count && i < pairs.to.count; i++)
        if (pairs.from.at[i] == name)
            return pairs.to.at[i];
    return NULL;
}

static bool import_kind(importer *im, nb_entry kind)
{
    nb_ctx *cx = im->cx;
    nb_types *types = &im->instance.types;
    if (!kind.abstract) {
        NB_TRY(rename_item(im, &kind.name, &im->translation.kinds));
        if (im->of_module && nb_find_kind(im->result, kind.name))
            return nb_fail(cx, "The type constructor %s is already declared", kind.name->text);
        return nb_declare_kind(cx, &im->result, kind.name, kind.arity);
    }
    if (types->count == 0)
        return nb_fail(cx, "The module takes more type arguments");
    const nb_type *type = types->at[0];
    *types = NB_BORROWED(nb_types, types->at + 1, types->count - 1);
    NB_TRY(nb_check_type(&(nb_checker){.cx = cx, .theory = im->target}, type));
    im->translation.types = nb_map_with(cx, im->translation.types, kind.name, type);
    return !nb_type_mentions(type, cx->store->prop) ||
           nb_fail(cx, "A parameter of a module cannot stand for a type with prop");
}

/* Type parameters are the constant's own, so their names do not matter. */
static bool has_scheme(nb_ctx *cx, const nb_declaration *declared, const nb_type *type)
{
    nb_type_instance unused;
    return declared && nb_type_match(cx, declared->type, type, &unused) &&
           nb_type_match(cx, type, declared->type, &unused);
}

static bool import_constant(importer *im, const nb_symbol *name, const nb_type *type)
{
    nb_ctx *cx = im->cx;
    const nb_symbol *value = replacement_of(im->instance.predicates, name);
    if (value && nb_type_result(type) == cx->store->prop) {
        im->translation.constants = nb_map_with(cx, im->translation.constants, name, value);
        im->translates.translation = &im->translation;
        im->replaces = true;
        return has_scheme(cx, nb_find_constant(im->target, value), type) ||
               nb_fail(cx, "%s must be replaced by a constant of the same type, which %s is not",
                       name->text, value->text);
    }
    if (!im->of_module && has_scheme(cx, nb_find_constant(im->result, name), type))
        return true;
    return rename_item(im, &name, &im->translation.constants) &&
           nb_declare_constant(cx, &im->result, name, type);
}

static bool same_types(nb_binders left, nb_binders right)
{
    NB_TRY(left.count == right.count);
    for (size_t i = 0; i < left.count; i++)
        NB_TRY(left.at[i].type == right.at[i].type);
    return true;
}

/* `left` may not have a worse class, as it can if it is what replaces a predicate in `right`. */
static bool same_definition(nb_ctx *cx, const nb_definition *left, const nb_definition *right)
{
    NB_TRY(left->coinductive == right->coinductive && left->clauses.count == right->clauses.count);
    NB_TRY(same_types(left->predicates, right->predicates));
    for (size_t i = 0; i < left->predicates.count; i++)
        NB_TRY(left->predicates.at[i].name == right->predicates.at[i].name &&
               left->classes[i] <= right->classes[i]);
    for (size_t i = 0; i < left->clauses.count; i++) {
        const nb_clause *a = &left->clauses.at[i];
        const nb_clause *b = &right->clauses.at[i];
        NB_TRY(same_types(a->variables, b->variables) && same_types(a->nablas, b->nablas));
        NB_TRY(nb_identical(cx, a->head, b->head) && nb_identical(cx, a->body, b->body));
    }
    return true;
}

static bool import_definition(importer *im, nb_definition block)
{
    nb_ctx *cx = im->cx;
    block.predicates = nb_binders_instance(cx, block.predicates, &im->translates);
    for (size_t i = 0; i < block.predicates.count; i++)
        NB_TRY(rename_item(im, &block.predicates.at[i].name, &im->translation.constants));
    NB_COPY_VECTOR(cx, block.clauses);
    for (size_t i = 0; i < block.clauses.count; i++)
        block.clauses.at[i] = nb_clause_instance(cx, &block.clauses.at[i], &im->translates);
    const nb_declaration *old = nb_find_constant(im->result, block.predicates.at[0].name);
    return (!im->of_module && old && old->definition &&
            same_definition(cx, old->definition, &block)) ||
           nb_define(cx, &im->result, &block);
}

static bool import_close(importer *im, nb_types types)
{
    for (size_t i = 0; i < types.count; i++) {
        NB_TRY(nb_find_closed(im->result, types.at[i]) || nb_close(im->cx, &im->result, types));
        const nb_types now = nb_find_closed(im->result, types.at[i])->subordinates;
        const nb_closed_type *before = nb_find_closed(im->source, types.at[i]);
        for (size_t j = 0; j < now.count; j++)
            if (!nb_address_table_get(&before->is_subordinate, now.at[j]))
                return nb_fail(im->cx,
                               "The imported file closes %s, but here %s is subordinate to it",
                               types.at[i]->name->text, now.at[j]->name->text);
    }
    return true;
}

static void rest_on(nb_ctx *cx, nb_theorem *copy, const nb_theorem *lemma)
{
    for (size_t i = 0; i < lemma->assumptions.count; i++)
        NB_PUSH(cx, copy->own_assumptions, lemma->assumptions.at[i]);
}

/* Adds those that have no type parameters. */
static void add_nominal_types(nb_ctx *cx, nb_types *all, nb_types added)
{
    for (size_t i = 0; i < added.count; i++)
        if (!(added.at[i]->flags & NB_HAS_PARAMETER) &&
            nb_type_position(*all, added.at[i]) == all->count)
            NB_PUSH(cx, *all, added.at[i]);
}

/* Gives the copy of an axiom its one assumption, or those of the theorem that discharges it. That
 * must state the same, up to the names of type parameters. */
static bool copy_axiom(importer *im, nb_claim *claim)
{
    nb_ctx *cx = im->cx;
    nb_theorem *copy = &claim->theorem;
    const nb_symbol *name = replacement_of(im->instance.axioms, claim->original->name);
    if (!name) {
        NB_PUSH(cx, copy->own_assumptions,
                (nb_assumption){NB_ASSUMES_AXIOM, copy->name, im->target->contents.origin});
        return true;
    }
    const nb_theorem *value = claim->value = nb_find_theorem(im->target, name);
    if (!value)
        return nb_fail(cx, "There is no theorem %s", name->text);
    rest_on(cx, copy, value);
    add_nominal_types(cx, &im->nominal_types, value->nominal_types);
    nb_symbols ours = {0};
    nb_symbols theirs = {0};
    nb_term_parameters(cx, copy->statement, &ours);
    nb_term_parameters(cx, value->statement, &theirs);
    nb_type_instance renaming = nb_type_variables(cx, NB_TYPE_PARAMETER, ours);
    renaming.names = theirs.at;
    if (ours.count != theirs.count ||
        !nb_equal(cx, copy->statement, nb_instantiate_types(cx, value->statement, &renaming)))
        return nb_fail(cx, "%s does not have the same statement as the axiom %s", name->text,
                       copy->name->text);
    /* Each use of the axiom has noted the types for its parameters, and no others. */
    for (size_t i = 0; i < value->nominal_types.count; i++)
        if (value->nominal_types.at[i]->argc > 0 &&
            (value->nominal_types.at[i]->flags & NB_HAS_PARAMETER))
            return nb_fail(cx,
                           "%s cannot discharge an axiom: its proof has a nominal constant of a "
                           "polymorphic function type",
                           name->text);
    return true;
}

static bool copy_theorem(importer *im, const nb_theorem *original)
{
    nb_ctx *cx = im->cx;
    nb_claim claim = {im->result,
                      {original->name, .parameters = original->parameters},
                      .original = original,
                      .translation = &im->translation};
    nb_theorem *copy = &claim.theorem;
    copy->statement = nb_instantiate_types(cx, original->statement, &im->translates);
    NB_TRY(rename_item(im, &copy->name, NULL));
    if (im->of_module && nb_find_theorem(im->result, copy->name))
        return nb_fail(cx, "Theorem %s already exists", copy->name->text);
    if (nb_support(cx, copy->statement).count != nb_support(cx, original->statement).count)
        return nb_fail(cx, "At these types, two nominal constants of %s would be one",
                       copy->name->text);
    for (size_t i = 0; i < original->nominal_types.count; i++)
        NB_PUSH(cx, copy->nominal_types,
                nb_type_substitute(cx, original->nominal_types.at[i], &im->translates));
    bool discharged = false;
    for (size_t i = 0; i < original->assumptions.count; i++) {
        const nb_assumption old = original->assumptions.at[i];
        const bool axiom = im->of_module && old.kind == NB_ASSUMES_AXIOM;
        discharged |= axiom && replacement_of(im->instance.axioms, old.name);
        if (axiom && old.name == original->name)
            NB_TRY(copy_axiom(im, &claim));
        else if (axiom && nb_map_find(im->copies, old.name))
            rest_on(cx, copy, nb_map_find(im->copies, old.name));
        else
            NB_PUSH(cx, copy->own_assumptions, old);
    }
    /* Whether it rests on the axioms or not: what later proofs may do with a theorem must not depend
     * on its lemmas, since those proofs may be admitted from a run in which it had others. */
    add_nominal_types(cx, &copy->nominal_types, im->nominal_types);
    /* A theorem that discharges an axiom is a lemma of all that rested on the axiom. Either proof may
     * rely on a Close that the other came before, so the nominals of both must be legal here. */
    for (size_t i = 0; discharged && i < copy->nominal_types.count; i++)
        if (!nb_check_subordination(cx, im->result, copy->nominal_types.at[i], NB_AS_NOMINAL))
            return nb_fail(cx,
                           "The proof of %s uses a nominal constant that Close has ruled out. %s",
                           copy->name->text, cx->error.message);
    im->result = nb_add_claim(cx, &claim);
    im->copies = nb_map_with(cx, im->copies, original->name, im->result->contents.last->theorem);
    return true;
}

static bool import_entry(importer *im, const nb_entry *entry)
{
    const nb_map imported = im->target->contents.imported;
    if (!im->of_module && entry->origin != im->result->contents.origin)
        im->result = nb_relabel(im->cx, im->result, entry->origin, imported);
    if (entry->kind == NB_ENTRY_KIND)
        return import_kind(im, *entry);
    if (entry->kind == NB_ENTRY_CONSTANT)
        return import_constant(im, entry->name,
                               nb_type_substitute(im->cx, entry->type, &im->translates));
    if (entry->kind == NB_ENTRY_DEFINITION)
        return import_definition(im, *entry->definition);
    if (entry->kind == NB_ENTRY_CLOSE)
        return import_close(im, entry->closed);
    /* The name of each axiom stays taken, since an instance finds axioms by their names. */
    if (!im->of_module && entry->origin && nb_map_find(imported, entry->origin) &&
        nb_find_theorem(im->result, entry->theorem->name))
        return true;
    if (im->translates.translation)
        return copy_theorem(im, entry->theorem);
    im->result = nb_share_theorem(im->cx, im->result, entry->theorem);
    return true;
}

static bool same_rule(nb_ctx *cx, const nb_rule *left, const nb_rule *right)
{
    NB_TRY(same_types(left->variables, right->variables) &&
           left->premises.count == right->premises.count);
    for (size_t i = 0; i < left->premises.count; i++)
        NB_TRY(nb_identical(cx, left->premises.at[i], right->premises.at[i]));
    return nb_identical(cx, left->head, right->head);
}

/* The two are mostly in one order, so each search starts at the same position. */
static bool has_rules(nb_ctx *cx, nb_rules all, nb_rules some)
{
    for (size_t i = 0; i < some.count; i++) {
        size_t j = 0;
        while (j < all.count && !same_rule(cx, &some.at[i], &all.at[(i + j) % all.count]))
            j++;
        NB_TRY(j < all.count);
    }
    return true;
}

/* A constant of the source must have the same rules, once translated, in the target. */
static bool check_rules(const importer *im, const nb_symbol *name)
{
    nb_ctx *cx = im->cx;
    const nb_declaration *declared = nb_find_constant(im->target, name);
    const nb_rules ours = declared ? declared->rules : (nb_rules){0};
    const nb_rules written = nb_find_constant(im->source, name)->rules;
    if (written.at == ours.at && !im->translates.translation)
        return true;
    nb_rules theirs = {0};
    for (size_t i = 0; i < written.count; i++)
        NB_PUSH(cx, theirs, nb_rule_instance(cx, &written.at[i], &im->translates));
    if (!has_rules(cx, ours, theirs))
        return nb_fail(
            cx, "The imported file relies on clauses for %s that the specification here lacks",
            name->text);
    return has_rules(cx, theirs, ours) ||
           nb_fail(cx, "The specification here has clauses for %s that the imported file lacks",
                   name->text);
}

bool nb_import_entries(nb_ctx *cx, const nb_theory **theory, const nb_theory *source,
                       const nb_instance *instance)
{
    const nb_theory *outside = source->contents.outside;
    const nb_entry *start = outside ? outside->contents.last : NULL;
    const nb_theory *ancestor = *theory;
    while (start && ancestor && ancestor != outside)
        ancestor = ancestor->parent;
    if (!ancestor)
        return nb_refuse(cx, "There is no such module here");
    if (!outside && (*theory)->contents.outside)
        return nb_fail(cx, "A module can import only modules");
    importer im = {cx, source, *theory, *theory, *instance, .of_module = outside != NULL};
    im.translates.translation = outside ? &im.translation : NULL;
    const nb_entries entries = nb_entries_after(cx, source, start);
    for (size_t i = 0; i < entries.count; i++)
        NB_TRY(import_entry(&im, entries.at[i]));
    if (im.instance.types.count > 0)
        return nb_fail(cx, "The module takes fewer type arguments");
    for (const nb_entry *old = outside ? start : source->contents.last; old; old = old->previous)
        NB_TRY(old->kind != NB_ENTRY_CONSTANT || check_rules(&im, old->name));
    NB_TRY(!im.replaces || nb_check_merges(cx, source, start, im.translation.constants));
    *theory = nb_relabel(cx, im.result, im.target->contents.origin, im.target->contents.imported);
    return true;
}
