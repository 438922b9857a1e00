/* The predicates and the constructors of a theory, as the search for values needs them. */
#include "automation/refute/finder.h"
#include "derived/unify.h"
#include "kernel/definition.h"

static bool calls(nb_ctx *cx, const nb_term *body, const nb_declaration *predicate)
{
    nb_guard(cx);
    const nb_definition *block = predicate->definition;
    if (block ? nb_predicate_position(block, body) < block->predicates.count
              : nb_head(body)->kind == NB_CONSTANT && nb_head(body)->name == predicate->name)
        return true;
    for (size_t i = 0; i < body->argc; i++)
        if (calls(cx, body->args[i], predicate))
            return true;
    return false;
}

/* The number of constructors that the heads have at that argument. */
static size_t variety_at(nb_ctx *cx, const nb_predicate *predicate, size_t position)
{
    nb_symbols seen = {0};
    for (size_t i = 0; i < predicate->alternatives.count; i++) {
        const nb_term *head = predicate->alternatives.at[i].head;
        const nb_term *top = position < head->argc ? nb_inner_head(cx, head->args[position]) : NULL;
        if (top && top->kind == NB_CONSTANT && !nb_symbols_have(&seen, top->name))
            NB_PUSH(cx, seen, top->name);
    }
    return seen.count;
}

static size_t choose_input(nb_ctx *cx, const nb_predicate *predicate)
{
    const size_t arity = predicate->alternatives.count ? predicate->alternatives.at->head->argc : 0;
    size_t input = 0;
    for (size_t i = 0, most = 0; i < arity; i++) {
        const size_t variety = variety_at(cx, predicate, i);
        if (variety > most) {
            most = variety;
            input = i;
        }
    }
    return input;
}

static const nb_predicate *read_predicate(nb_ctx *cx, const nb_declaration *declaration,
                                          size_t *numbered)
{
    nb_predicate *predicate = NB_NEW(cx, nb_predicate);
    const nb_definition *block = predicate->block = declaration->definition;
    for (size_t i = 0; block && i < block->clauses.count; i++) {
        const nb_clause *clause = &block->clauses.at[i];
        if (nb_head(clause->head)->name == declaration->name)
            NB_PUSH(cx, predicate->alternatives,
                    (nb_alternative){.clause = clause,
                                     .head = clause->head,
                                     .recursive = calls(cx, clause->body, declaration)});
    }
    for (size_t i = 0; i < declaration->rules.count; i++) {
        const nb_rule *rule = &declaration->rules.at[i];
        nb_alternative alternative = {.rule = rule, .head = rule->head};
        for (size_t j = 0; j < rule->premises.count; j++)
            alternative.recursive |= calls(cx, rule->premises.at[j], declaration);
        NB_PUSH(cx, predicate->alternatives, alternative);
    }
    for (size_t i = 0; i < predicate->alternatives.count; i++) {
        nb_alternative *alternative = &predicate->alternatives.at[i];
        alternative->fingerprint = nb_atom_fingerprint(alternative->head);
        alternative->number = ++*numbered;
    }
    predicate->input = choose_input(cx, predicate);
    return predicate;
}

static nb_symbols constant_names(nb_ctx *cx, const nb_theory *theory)
{
    nb_symbols names = {0};
    NB_PUSH(cx, names, cx->store->nil);
    NB_PUSH(cx, names, cx->store->cons);
    NB_PUSH(cx, names, cx->store->member);
    const nb_entries entries = nb_theory_entries(cx, theory);
    for (size_t i = 0; i < entries.count; i++) {
        const nb_entry *entry = entries.at[i];
        if (entry->kind == NB_ENTRY_CONSTANT)
            NB_PUSH(cx, names, entry->name);
        for (size_t j = 0;
             entry->kind == NB_ENTRY_DEFINITION && j < entry->definition->predicates.count; j++)
            NB_PUSH(cx, names, entry->definition->predicates.at[j].name);
    }
    return names;
}

static void add_constructor(nb_finder *f, const nb_declaration *declaration)
{
    const nb_term *constant = nb_constant(f->cx, declaration->name, declaration->type);
    NB_PUSH(f->cx, f->constructors, constant);
    const nb_term **all = f->constructors.at;
    size_t arity = 0;
    while (nb_type_after(constant->type, arity + 1))
        arity++;
    size_t place = f->constructors.count - 1;
    for (; place > 0 && nb_type_after(all[place - 1]->type, arity + 1); place--)
        all[place] = all[place - 1];
    all[place] = constant;
}

void nb_index_theory(nb_finder *f)
{
    nb_ctx *cx = f->cx;
    const nb_symbols names = constant_names(cx, f->theory);
    f->predicate_count = cx->symbols.count + 1;
    f->predicates = nb_alloc_zeroed(cx, f->predicate_count * sizeof(void *));
    size_t numbered = 0;
    for (size_t i = 0; i < names.count; i++) {
        const nb_declaration *declaration = nb_find_constant(f->theory, names.at[i]);
        if (declaration->definition || nb_type_result(declaration->type) == cx->store->o)
            f->predicates[names.at[i]->id] = read_predicate(cx, declaration, &numbered);
        add_constructor(f, declaration);
    }
}

const nb_predicate *nb_predicate_of(const nb_finder *f, const nb_term *atom)
{
    const nb_term *head = nb_head(atom);
    return head->kind == NB_CONSTANT && head->name->id < f->predicate_count
               ? f->predicates[head->name->id]
               : NULL;
}

const nb_term *nb_input_head(nb_ctx *cx, const nb_predicate *predicate, const nb_term *atom)
{
    return predicate->input < atom->argc ? nb_inner_head(cx, atom->args[predicate->input]) : NULL;
}

size_t nb_branching(nb_ctx *cx, const nb_predicate *predicate, const nb_term *atom, nb_kind solves)
{
    const nb_fingerprint fingerprint =
        solves == NB_LOGIC ? nb_atom_fingerprint(atom) : (nb_fingerprint){0};
    size_t choice = 0;
    for (size_t i = 0; i < predicate->alternatives.count && choice < 2; i++) {
        const nb_alternative *alternative = &predicate->alternatives.at[i];
        if (nb_fingerprints_fit(alternative->fingerprint, fingerprint) &&
            nb_may_unify(cx, solves, alternative->head, atom))
            choice += 1 + alternative->recursive;
    }
    return choice < 2 ? choice : 2;
}
