#include "automation/auto/lemma.h"

#include "derived/unify.h"
#include "kernel/compare.h"
#include "kernel/substitute.h"

static bool always_has_equation(nb_ctx *cx, const nb_formula *formula)
{
    nb_guard(cx);
    switch (formula->kind) {
    case NB_FALSE:
    case NB_EQUAL:
        return true;
    case NB_EXISTS:
    case NB_NABLA:
        return always_has_equation(cx, formula->args[0]);
    case NB_AND:
        return always_has_equation(cx, formula->args[0]) ||
               always_has_equation(cx, formula->args[1]);
    case NB_OR:
        return always_has_equation(cx, formula->args[0]) &&
               always_has_equation(cx, formula->args[1]);
    default:
        return false;
    }
}

/* Notes what each conjunct of the conclusion gives. */
static void read_conclusion(nb_ctx *cx, nba_lemma *lemma, const nb_formula *part)
{
    nb_guard(cx);
    lemma->has_witnesses |= part->kind == NB_EXISTS;
    if (part->kind == NB_AND || part->kind == NB_EXISTS || part->kind == NB_NABLA)
        for (size_t i = 0; i < part->argc; i++)
            read_conclusion(cx, lemma, part->args[i]);
    else if (nba_atom_of(part))
        NB_PUSH(cx, lemma->gives, part);
    else
        lemma->yield = NBA_YIELDS_WITNESSES;
}

nba_lemma *nba_read_lemma(nb_ctx *cx, const nb_symbol *name, const nb_formula *statement)
{
    nba_lemma *lemma = NB_NEW(cx, nba_lemma);
    *lemma = (nba_lemma){name, .statement = statement, .yield = NBA_YIELDS_FACTS};
    const nb_formula *rest = statement;
    for (; rest->kind == NB_FORALL; rest = rest->args[0])
        NB_PUSH(cx, lemma->variables, nb_binder_of(rest));
    lemma->universals = lemma->variables.count;
    for (; rest->kind == NB_NABLA; rest = rest->args[0])
        NB_PUSH(cx, lemma->variables, nb_binder_of(rest));
    for (; rest->kind == NB_IMPLIES; rest = rest->args[1])
        NB_PUSH(cx, lemma->premises, rest->args[0]);
    for (size_t i = 0; i < lemma->premises.count; i++)
        lemma->has_rule_premise |= nba_has_rule(cx, lemma->premises.at[i]);
    lemma->conclusion = rest;
    read_conclusion(cx, lemma, rest);
    if (always_has_equation(cx, rest)) {
        lemma->yield = NBA_YIELDS_EQUATIONS;
        lemma->gives.count = 0;
    } else if (lemma->has_witnesses) {
        lemma->yield = NBA_YIELDS_WITNESSES;
    }
    return lemma;
}

bool nba_has_constructor(nb_ctx *cx, const nb_term *atom)
{
    for (size_t i = 0; i < atom->argc; i++)
        if (nb_head(nb_expose(cx, atom->args[i]))->kind == NB_CONSTANT)
            return true;
    return false;
}

bool nba_has_rule(nb_ctx *cx, const nb_formula *formula)
{
    nb_guard(cx);
    NB_TRY(nb_kind_is_connective(formula->kind) || nb_is_quantifier(formula));
    return nba_is_rule(formula) || nba_has_rule(cx, formula->args[0]) ||
           (formula->argc > 1 && nba_has_rule(cx, formula->args[1]));
}

bool nba_may_give(nb_ctx *cx, const nb_formula *given, const nb_formula *wanted)
{
    NB_TRY(given->kind == wanted->kind && given->argc == wanted->argc);
    const nb_term *left = nba_atom_of(given);
    const nb_term *right = nba_atom_of(wanted);
    return !left || (nb_may_unify(cx, NB_LOGIC, left, right) &&
                     nb_mark_entails(nb_mark_of(given), nb_mark_of(wanted)));
}

nba_instances nba_instances_of(nb_ctx *cx, const nb_theory *theory, const nba_lemma *lemma,
                               nb_terms nominals)
{
    nba_instances all = {lemma, theory, .nominals = nominals};
    const size_t nablas = lemma->variables.count - lemma->universals;
    if (nablas > 0) {
        const nb_terms own = nb_support(cx, lemma->statement);
        nb_terms taken = {0};
        for (size_t i = 0; i < nominals.count; i++) {
            NB_PUSH(cx, taken, nominals.at[i]);
            if (!nb_has_leaf(own, nominals.at[i]))
                NB_PUSH(cx, all.candidates, nominals.at[i]);
        }
        all.old_candidates = all.candidates.count;
        for (size_t i = lemma->universals; i < lemma->variables.count; i++) {
            const nb_term *spare = nb_fresh_nominal(cx, &taken, lemma->variables.at[i].type);
            NB_PUSH(cx, all.candidates, spare);
        }
    }
    all.arrangement = nb_arrangements(cx, nablas, all.candidates.count);
    return all;
}

/* One spare nominal is as good as another, so each nabla may take only its own. */
static bool takes_own_spares(const nba_instances *all)
{
    for (size_t i = 0; i < all->arrangement.size; i++) {
        const size_t slot = all->arrangement.slots[i];
        NB_TRY(slot < all->old_candidates || slot == all->old_candidates + i);
    }
    return true;
}

bool nba_next_choice(nba_instances *instances)
{
    while (nb_next_arrangement(&instances->arrangement))
        if (takes_own_spares(instances))
            return true;
    return false;
}

bool nba_make_instance(nb_ctx *cx, nba_instances *instances)
{
    const nba_lemma *lemma = instances->lemma;
    const size_t count = lemma->variables.count;
    instances->types = nb_type_unknowns(cx, lemma->parameters);
    instances->values = (nb_terms){NB_ARRAY(cx, const nb_term *, count), count, count};
    const size_t nablas = count - lemma->universals;
    const nb_terms chosen = {instances->values.at + lemma->universals, nablas, nablas};
    for (size_t i = 0; i < nablas; i++) {
        const size_t slot = instances->arrangement.slots[i];
        const nb_type *type = nb_type_substitute(
            cx, lemma->variables.at[lemma->universals + i].type, &instances->types);
        chosen.at[i] = instances->candidates.at[slot];
        if (slot >= instances->old_candidates)
            chosen.at[i] = nb_nominal(cx, chosen.at[i]->index, type);
        NB_TRY(nb_type_unify(cx, chosen.at[i]->type, type));
    }
    nb_terms others = {0};
    for (size_t i = 0; i < instances->nominals.count; i++)
        if (!nb_has_leaf(chosen, instances->nominals.at[i]))
            NB_PUSH(cx, others, instances->nominals.at[i]);
    for (size_t i = 0; i < lemma->universals; i++) {
        nb_binder binder = lemma->variables.at[i];
        binder.type = nb_type_substitute(cx, binder.type, &instances->types);
        instances->values.at[i] =
            nb_raised_variable(cx, instances->theory, NB_LOGIC, binder, 0, others);
    }
    return true;
}

const nb_formula *nba_instance_part(nb_ctx *cx, const nba_instances *instances,
                                    const nb_formula *part)
{
    if (instances->types.count > 0)
        part = nb_instantiate_types(cx, part, &instances->types);
    return nb_instantiate(cx, part, instances->values.count, instances->values.at);
}
