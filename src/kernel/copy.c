#include "kernel/step.h"

struct nb_copier {
    nb_address_table copies;
};

const void *nb_copy_of(const nb_copier *copier, const void *original)
{
    return (const void *)nb_address_table_get(&copier->copies, original); /* NOLINT */
}

const nb_term *nb_copy_term(nb_ctx *cx, nb_copier *copier, const nb_term *term)
{
    if (nb_copy_of(copier, term))
        return nb_copy_of(copier, term);
    nb_guard(cx);
    assert(!nb_is_variable(term) || !nb_value_of(term));
    const size_t slots = nb_is_variable(term) ? 2 : term->argc;
    nb_term *copy = nb_alloc_zeroed(cx, sizeof *copy + slots * sizeof(void *));
    *copy = *term;
    for (size_t i = 0; i < term->argc; i++)
        copy->args[i] = nb_copy_term(cx, copier, term->args[i]);
    if (term->kind == NB_APP)
        copy->head = nb_copy_term(cx, copier, term->head);
    if (term->kind == NB_APP && !(term->count.bits & 1))
        copy->count = nb_count_from_limbs(cx, term->count.large + 1, term->count.large[0]);
    nb_address_table_set(cx, &copier->copies, term, (uintptr_t)copy);
    return copy;
}

static const nb_sequent *copy_sequent(nb_ctx *cx, nb_copier *copier, const nb_sequent *old)
{
    nb_hypothesis *hypotheses = nb_copy(cx, old->hypotheses, old->size * sizeof *hypotheses);
    for (size_t i = 0; i < old->size; i++)
        hypotheses[i].formula = nb_copy_term(cx, copier, hypotheses[i].formula);
    nb_sequent *copy = NB_NEW(cx, nb_sequent);
    *copy =
        (nb_sequent){old->variables, hypotheses, old->size, nb_copy_term(cx, copier, old->goal)};
    NB_COPY_VECTOR(cx, copy->variables);
    for (size_t i = 0; i < old->variables.count; i++)
        copy->variables.at[i] = nb_copy_term(cx, copier, old->variables.at[i]);
    nb_address_table_set(cx, &copier->copies, old, (uintptr_t)copy);
    return copy;
}

const nb_proof *nb_copy_proof(nb_ctx *cx, const nb_proof *proof, nb_copier **made)
{
    nb_copier *copier = *made = NB_NEW(cx, nb_copier);
    nb_claim *claim = nb_copy(cx, proof->claim, sizeof *claim);
    NB_COPY_VECTOR(cx, claim->theorem.lemmas);
    NB_COPY_VECTOR(cx, claim->theorem.own_assumptions);
    NB_COPY_VECTOR(cx, claim->theorem.nominal_types);
    nb_proof *copy = NB_NEW(cx, nb_proof);
    copy->claim = claim;
    for (size_t list = 0; list < NB_COUNT_OF(proof->open); list++) {
        const nb_open_sequent **link = &copy->open[list];
        for (const nb_open_sequent *old = proof->open[list]; old; old = old->next) {
            nb_open_sequent *open = NB_NEW(cx, nb_open_sequent);
            open->sequent = copy_sequent(cx, copier, old->sequent);
            *link = open;
            link = &open->next;
        }
    }
    return copy;
}
