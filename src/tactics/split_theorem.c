/* Split: from `forall Xs, nabla Ys, Hs -> ... /\ (forall Us, nabla Vs, B) /\ ...` to
 * `forall Xs Us, nabla Ys Vs, Hs -> B`, with each U raised over the Ys. */
#include "derived/rules.h"
#include "kernel/substitute.h"
#include "kernel/support.h"
#include "search/block.h"
#include "tactics/names.h"

/* A block of binders with the terms that stand for them. */
typedef struct opened {
    nb_binders binders;
    nb_terms values;
} opened;

typedef struct splitter {
    nb_ctx *cx;
    const nb_theory *theory;
    const nb_theorem *theorem;
    nb_terms nominals; /* Those of the statement, and then those for Ys. */
    opened xs, ys, us, vs;
    nb_terms premises, conjuncts;
} splitter;

static const nb_formula *open_if(splitter *s, const nb_formula *formula, nb_kind kind,
                                 nb_terms raising, opened *block)
{
    *block = (opened){.binders = {0}};
    if (formula->kind != kind)
        return formula;
    const nb_formula *body = nb_read_block(s->cx, formula, &block->binders);
    for (size_t i = 0; i < block->binders.count; i++) {
        const nb_binder binder = block->binders.at[i];
        const nb_term *value =
            kind == NB_NABLA ? nb_fresh_nominal(s->cx, &s->nominals, binder.type)
                             : nb_raised_variable(s->cx, s->theory, NB_EIGEN, binder, 0, raising);
        NB_PUSH(s->cx, block->values, value);
    }
    return nb_instantiate(s->cx, body, block->binders.count, block->values.at);
}

/* Binds both blocks as one. The inner binders are lifted over `taken`, so they avoid those names. */
static const nb_formula *close_blocks(nb_ctx *cx, nb_kind kind, const opened *outer,
                                      const opened *inner, nb_name_set *taken,
                                      const nb_formula *body)
{
    const size_t count = outer->values.count + inner->values.count;
    nb_binders binders = {0};
    nb_terms leaves = {0};
    nb_terms indices = {0};
    for (size_t i = 0; i < count; i++) {
        const bool lifted = i >= outer->values.count;
        const opened *block = lifted ? inner : outer;
        const size_t j = lifted ? i - outer->values.count : i;
        const nb_symbol *name = block->binders.at[j].name;
        if (lifted)
            name = nb_take_name(cx, taken, name);
        else
            NB_PUSH(cx, taken->names, name);
        NB_PUSH(cx, leaves, nb_head(block->values.at[j]));
        NB_PUSH(cx, binders, (nb_binder){name, leaves.at[i]->type});
        NB_PUSH(cx, indices, nb_bound(cx, count - 1 - i));
    }
    if (count > 0 && body->kind == kind)
        body = nb_quantifier(cx, kind, nb_binder_of(body), true, body->args[0]);
    return nb_make_block(cx, kind, binders, nb_replace(cx, body, count, leaves.at, indices.at));
}

static const nb_formula *make_statement(splitter *s, size_t index)
{
    nb_ctx *cx = s->cx;
    const nb_formula *body = open_if(s, s->conjuncts.at[index], NB_FORALL, s->ys.values, &s->us);
    body = open_if(s, body, NB_NABLA, (nb_terms){0}, &s->vs);
    nb_name_set taken = {0};
    for (size_t i = s->premises.count; i-- > 0;) {
        nb_add_free_names(cx, s->premises.at[i], &taken);
        body = nb_connective(cx, NB_IMPLIES, s->premises.at[i], body);
    }
    body = close_blocks(cx, NB_NABLA, &s->ys, &s->vs, &taken, body);
    return close_blocks(cx, NB_FORALL, &s->xs, &s->us, &taken, body);
}

/* Opens the new statement, and gives the terms that its Xs and Us now have. */
static bool introduce(splitter *s, nb_prover *prover, const nb_sequent **goal, nb_terms *xs,
                      nb_terms *us)
{
    nb_ctx *cx = s->cx;
    const nb_formula *quantifier = nb_sequent_goal(*goal);
    const nb_terms support = nb_support(cx, quantifier);
    nb_terms variables = {0};
    for (size_t i = 0; i < s->xs.values.count + s->us.values.count;
         i++, quantifier = quantifier->args[0]) {
        const nb_term *variable =
            nb_raised_variable(cx, s->theory, NB_EIGEN, nb_binder_of(quantifier), 0, support);
        NB_PUSH(cx, variables, variable);
        if (i < s->xs.values.count) {
            NB_PUSH(cx, *xs, variable);
        } else {
            const nb_term *model = s->us.values.at[i - s->xs.values.count];
            NB_PUSH(cx, *us, nb_apply(cx, variable, model->argc, model->args));
        }
    }
    NB_TRY(nb_open_with_variables(prover, goal, NB_GOAL, variables));
    NB_TRY(nb_open_with_nominals(prover, goal, NB_GOAL, s->ys.values) &&
           nb_open_with_nominals(prover, goal, NB_GOAL, s->vs.values));
    for (size_t i = 0; i < s->premises.count; i++)
        NB_TRY(nb_implies_right(prover, goal));
    return true;
}

static bool prove_conjunct(splitter *s, size_t index, nb_prover *prover, const nb_sequent *goal)
{
    nb_terms xs = {0};
    nb_terms us = {0};
    NB_TRY(introduce(s, prover, &goal, &xs, &us));
    nb_types types = {0};
    for (size_t i = 0; i < s->theorem->parameters.count; i++)
        NB_PUSH(s->cx, types, nb_type_parameter(s->cx, s->theorem->parameters.at[i]));
    const size_t first = s->premises.count;
    NB_TRY(nb_use_theorem(prover, &goal, s->theorem->name, types) &&
           nb_open_with_terms(prover, &goal, first, xs) &&
           nb_open_with_nominals(prover, &goal, first, s->ys.values));
    for (size_t i = 0; i < first; i++) {
        const nb_sequent *premise;
        NB_TRY(nb_implies_left(prover, &goal, first, &premise) &&
               nb_identity(prover, premise, i, (nb_permutation){0}));
    }
    for (size_t i = first; i <= first + index; i++)
        while (nb_sequent_hypotheses(goal)[i].formula->kind == NB_AND)
            NB_TRY(nb_and_left(prover, &goal, i));
    return nb_open_with_terms(prover, &goal, first + index, us) &&
           nb_open_with_nominals(prover, &goal, first + index, s->vs.values) &&
           nb_identity(prover, goal, first + index, (nb_permutation){0});
}

bool nb_split_theorem(nb_ctx *cx, const nb_theory **theory, const nb_theorem *theorem,
                      nb_symbols names, nb_symbols *made)
{
    splitter s = {cx, *theory, theorem, .nominals = nb_support(cx, theorem->statement)};
    const nb_formula *body = open_if(&s, theorem->statement, NB_FORALL, (nb_terms){0}, &s.xs);
    for (body = open_if(&s, body, NB_NABLA, (nb_terms){0}, &s.ys); body->kind == NB_IMPLIES;
         body = body->args[1])
        NB_PUSH(cx, s.premises, body->args[0]);
    nb_flatten(cx, body, NB_AND, &s.conjuncts);
    if (s.conjuncts.count == 1)
        return nb_fail(cx, "Cannot split %s: its conclusion is not a conjunction",
                       theorem->name->text);
    *made = (nb_symbols){0};
    for (size_t i = 0; i < s.conjuncts.count; i++)
        NB_PUSH(cx, *made,
                i < names.count
                    ? names.at[i]
                    : nb_numbered(cx, theorem->name->text, theorem->name->length, i + 1));
    /* A part that takes the name of the whole must come last, as the others are proved from that. */
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < s.conjuncts.count; i++) {
            if ((made->at[i] == theorem->name) != (round == 1))
                continue;
            if (nb_find_theorem(s.theory, theorem->name) != theorem)
                return nb_fail(cx, "Only one part of %s can take its name", theorem->name->text);
            nb_prover prover = {.cx = cx};
            const nb_sequent *goal;
            NB_TRY(nb_proof_begin(cx, s.theory, made->at[i], theorem->parameters,
                                  make_statement(&s, i), &prover.proof, &goal));
            NB_TRY(prove_conjunct(&s, i, &prover, goal) &&
                   nb_proof_finish(cx, prover.proof, &s.theory));
        }
    }
    *theory = s.theory;
    return true;
}
