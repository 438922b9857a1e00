/* Backward search: a goal from the conclusion of a lemma. */
#include "automation/auto/solver.h"
#include "derived/unify.h"
#include "search/block.h"
#include "search/match.h"

enum { MOST_POSTPONED = 4 };

void nba_use_lemma(nb_ctx *cx, nba_derivation *node, const nba_instances *instances, size_t depth)
{
    const nba_lemma *lemma = instances->lemma;
    nba_explain(cx, node, NBA_BY_LEMMA, lemma->premises.count + MOST_POSTPONED);
    node->lemma = lemma;
    node->values = instances->values;
    node->types =
        NB_BORROWED(nb_types, (const nb_type **)instances->types.types, instances->types.count);
    for (size_t i = 0; i < lemma->premises.count; i++)
        nba_add_part(node, nba_instance_part(cx, instances, lemma->premises.at[i]), depth);
}

bool nba_may_use_lemma(const nba_backward *d, const nba_lemma *lemma, const nb_formula *goal)
{
    NB_TRY(lemma && (d->uses_witnesses || !lemma->has_witnesses));
    for (size_t i = 0; i < lemma->gives.count; i++)
        if (nba_may_give(d->s->cx, lemma->gives.at[i], goal))
            return true;
    return false;
}

const nba_lemma *nba_lemma_at(const nba_backward *d, size_t index)
{
    const size_t facts = d->branch->facts.count;
    if (index >= facts)
        return d->s->library.at[index - facts];
    return d->branch->facts.at[index].duplicate ? NULL : d->branch->facts.at[index].lemma;
}

size_t nba_lemma_count(const nba_backward *d)
{
    return d->branch->facts.count + nba_library_size(d->s, d->library);
}

nb_terms nba_nominals_around(const nba_backward *d, const nb_formula *goal)
{
    nb_terms nominals = nb_support(d->s->cx, goal);
    for (size_t i = 0; i < d->branch->nominals.count; i++)
        if (!nb_has_leaf(nominals, d->branch->nominals.at[i]))
            NB_PUSH(d->s->cx, nominals, d->branch->nominals.at[i]);
    return nominals;
}

const nb_formula *nba_open_block(nba_backward *d, const nb_formula *formula, nb_kind kind,
                                 nb_terms nominals, nb_terms *values)
{
    nb_ctx *cx = d->s->cx;
    nb_binders binders = {0};
    const nb_formula *body = nb_read_block(cx, formula, &binders);
    nb_terms taken = formula->kind == NB_NABLA ? nb_support(cx, formula) : (nb_terms){0};
    *values = NB_BORROWED(nb_terms, NB_ARRAY(cx, const nb_term *, binders.count), binders.count);
    for (size_t i = 0; i < binders.count; i++) {
        const nb_binder binder = {NULL, binders.at[i].type};
        values->at[i] = formula->kind == NB_NABLA
                            ? nb_fresh_nominal(cx, &taken, binder.type)
                            : nb_raised_variable(cx, d->s->theory, kind, binder, 0, nominals);
    }
    return nb_instantiate(cx, body, binders.count, values->at);
}

static void add_conjuncts(nba_backward *d, const nb_formula *formula, nb_terms nominals)
{
    nb_ctx *cx = d->s->cx;
    nb_guard(cx);
    formula = nb_reduce(cx, formula);
    if (formula->kind == NB_AND) {
        add_conjuncts(d, formula->args[1], nominals);
        add_conjuncts(d, formula->args[0], nominals);
    } else if (formula->kind == NB_EXISTS || formula->kind == NB_NABLA) {
        add_conjuncts(d, nba_open_block(d, formula, NB_EIGEN, nominals, &(nb_terms){0}), nominals);
    } else {
        d->conjuncts = nb_copy(cx, &(nba_conjunct){formula, d->conjuncts}, sizeof(nba_conjunct));
    }
}

/* What lies outside the pattern fragment waits for the premises. */
static bool match_conclusion(nb_ctx *cx, nba_derivation *node, const nb_formula *given,
                             const nb_formula *goal)
{
    NB_TRY(nba_may_give(cx, given, goal));
    nb_unifier unifier = {.cx = cx, .solve_logic = nb_solve_logic, .sets_aside = true};
    const nb_term *atom = nba_atom_of(given);
    NB_TRY(atom && nb_unify(&unifier, atom, nba_atom_of(goal), NULL) == NB_UNIFIED);
    NB_TRY(unifier.set_aside.count <= MOST_POSTPONED);
    nba_add_equations(node, unifier.set_aside);
    if (given->kind == NB_ATOM)
        return true;
    NB_TRY(given->argc == 2);
    const nb_term *context = nb_resolve(cx, given->args[0]);
    if (!nba_is_open(cx, nb_context_read(cx, context).tail))
        return nba_match_context(cx, context, goal->args[0]);
    nb_leftover own;
    nb_leftover others;
    nb_cancel_contexts(cx, context, nb_resolve(cx, goal->args[0]), &own, &others);
    return nb_absorb_leftover(cx, own, others);
}

static bool solve_by_instance(nba_backward *d, nba_derivation *node, const nb_formula *goal,
                              const nba_instances *instances, const nba_agenda *rest)
{
    nb_ctx *cx = d->s->cx;
    const nba_conjunct *before = d->conjuncts;
    add_conjuncts(d, nba_instance_part(cx, instances, instances->lemma->conclusion),
                  nb_support(cx, goal));
    const nba_conjunct *first = d->conjuncts;
    if (!instances->lemma->has_witnesses)
        d->conjuncts = before;
    d->lemmas--;
    const nba_choice_point point = nba_choice_here(d);
    for (const nba_conjunct *c = first; c != before; c = c->next, nba_return_to(d, &point)) {
        nba_use_lemma(cx, node, instances, node->depth - 1);
        if (match_conclusion(cx, node, c->formula, goal) && nba_solve_parts(d, node, rest))
            return true;
    }
    return false;
}

bool nba_solve_by_lemmas(nba_backward *d, nba_derivation *node, const nb_formula *goal,
                         const nba_agenda *rest)
{
    nb_ctx *cx = d->s->cx;
    const nb_terms nominals = nba_nominals_around(d, goal);
    for (size_t i = 0, count = nba_lemma_count(d); i < count; i++) {
        const nba_lemma *lemma = nba_lemma_at(d, i);
        if (!nba_may_use_lemma(d, lemma, goal))
            continue;
        nba_instances instances = nba_instances_of(cx, d->s->theory, lemma, nominals);
        const nba_choice_point point = nba_choice_here(d);
        for (; nba_next_choice(&instances); nba_return_to(d, &point)) {
            NB_TRY(nba_may_go_on(d, 3 + lemma->variables.count / 2));
            if (nba_make_instance(cx, &instances) &&
                solve_by_instance(d, node, goal, &instances, rest))
                return true;
        }
    }
    return false;
}
