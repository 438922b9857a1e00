#include "derived/rules.h"

#include "kernel/substitute.h"

/* The arguments may be the caller's for a moment only, so the record gets copies. */
static bool infer(nb_prover *prover, nb_inference *given, nb_sequents *premises)
{
    nb_ctx *cx = prover->cx;
    if (!cx->store->observer)
        return nb_apply_inference(cx, &prover->proof, given, premises);
    nb_recorded_inference *record = NB_NEW(cx, nb_recorded_inference);
    *record = (nb_recorded_inference){*given, .previous = nb_claim_of(prover->proof)->label};
    NB_COPY_VECTOR(cx, record->given.terms);
    NB_COPY_VECTOR(cx, record->given.nominals);
    NB_COPY_VECTOR(cx, record->given.types);
    NB_COPY_VECTOR(cx, record->given.positions);
    NB_COPY_VECTOR(cx, record->given.picks);
    given->label = record;
    NB_TRY(nb_apply_inference(cx, &prover->proof, given, &record->premises));
    *premises = record->premises;
    return true;
}

/* For a rule with as many premises as there are of `first` and `second` that are not NULL. */
static bool step(nb_prover *prover, nb_inference *given, const nb_sequent **first,
                 const nb_sequent **second)
{
    nb_sequents premises;
    NB_TRY(infer(prover, given, &premises));
    assert(premises.count == (first ? 1U : 0U) + (second ? 1U : 0U));
    if (first)
        *first = premises.at[0];
    if (second)
        *second = premises.at[1];
    return true;
}

/* The kernel takes the rule from the formula, so that must be the one that the caller means. */
static bool has_kind(const nb_prover *prover, const nb_sequent *goal, size_t which, nb_kind kind)
{
    return (which == NB_GOAL
                ? goal->goal->kind == kind
                : which < goal->size && goal->hypotheses[which].formula->kind == kind) ||
           nb_refuse(prover->cx, "The formula has the wrong form for this rule");
}

static bool has_hypothesis(const nb_prover *prover, const nb_sequent *goal, size_t hypothesis,
                           nb_kind kind)
{
    return has_kind(prover, goal, hypothesis == NB_GOAL ? goal->size : hypothesis, kind);
}

static bool left(nb_prover *prover, const nb_sequent *goal, size_t hypothesis, nb_kind kind,
                 const nb_sequent **first, const nb_sequent **second)
{
    return has_hypothesis(prover, goal, hypothesis, kind) &&
           step(prover, &(nb_inference){NB_RULE_OPEN, goal, .which = hypothesis}, first, second);
}

static bool right(nb_prover *prover, const nb_sequent *goal, nb_kind kind, size_t number,
                  const nb_sequent **first, const nb_sequent **second)
{
    return has_kind(prover, goal, NB_GOAL, kind) &&
           step(prover, &(nb_inference){NB_RULE_OPEN, goal, NB_GOAL, .number = number}, first,
                second);
}

/* Cases */

static void add_bindings(nb_ctx *cx, nb_terms variables, nb_bindings *bindings)
{
    for (size_t i = 0; i < variables.count; i++)
        if (nb_value_of(variables.at[i]))
            NB_PUSH(cx, *bindings, (nb_binding){variables.at[i], nb_resolve(cx, variables.at[i])});
}

typedef struct analysis {
    const nb_sequent *conclusion;
    nb_cases cases;
} analysis;

/* Notes what the unifier is, before the kernel undoes it. */
static void see_case(void *data, const nb_attempt *attempt, const nb_sequent *premise)
{
    analysis *a = data;
    nb_ctx *cx = attempt->unifier.cx;
    const size_t equations = attempt->unifier.set_aside.count;
    nb_case found = {premise,
                     equations,
                     premise->size + 1 - a->conclusion->size - equations,
                     attempt->clause,
                     attempt->nominals,
                     attempt->raised,
                     attempt->values,
                     .made = attempt->unifier.made};
    NB_COPY_VECTOR(cx, found.nominals);
    add_bindings(cx, a->conclusion->variables, &found.bindings);
    add_bindings(cx, attempt->raised, &found.bindings);
    if (attempt->left) {
        found.left = nb_resolve(cx, attempt->left);
        found.right = nb_resolve(cx, attempt->right);
    }
    for (size_t i = 0; i < attempt->types.count; i++)
        NB_PUSH(cx, found.types, nb_type_resolve(cx, attempt->types.at[i]));
    for (size_t i = 0; cx->store->observer && i < attempt->values.count; i++)
        NB_PUSH(cx, found.solved, nb_resolve(cx, attempt->values.at[i]));
    NB_PUSH(cx, a->cases, found);
}

static bool analyse(nb_prover *prover, nb_rule_kind rule, const nb_sequent *goal, size_t hypothesis,
                    nb_kind kind, nb_cases *cases)
{
    analysis a = {.conclusion = goal};
    nb_inference given = {rule, goal, hypothesis, .see_case = see_case, .data = &a};
    nb_sequents premises;
    NB_TRY(has_hypothesis(prover, goal, hypothesis, kind) && infer(prover, &given, &premises));
    assert(premises.count == a.cases.count);
    if (given.label)
        ((nb_recorded_inference *)given.label)->cases = a.cases;
    *cases = a.cases;
    return true;
}

/* Structural rules */

bool nb_identity(nb_prover *prover, const nb_sequent *goal, size_t hypothesis,
                 nb_permutation permutation)
{
    nb_inference given = {NB_RULE_IDENTITY, goal, hypothesis, .terms = permutation.from,
                          .nominals = permutation.to};
    return step(prover, &given, NULL, NULL);
}

bool nb_cut(nb_prover *prover, const nb_sequent **goal, const nb_formula *formula,
            const nb_sequent **lemma)
{
    return step(prover, &(nb_inference){NB_RULE_CUT, *goal, NB_GOAL, .term = formula}, lemma, goal);
}

bool nb_arrange(nb_prover *prover, const nb_sequent **goal, size_t count, const nb_pick *picks)
{
    nb_inference given = {NB_RULE_ARRANGE, *goal, NB_GOAL, .picks = {picks, count, 0}};
    return step(prover, &given, goal, NULL);
}

bool nb_restate(nb_prover *prover, const nb_sequent **goal, size_t which, const nb_formula *formula)
{
    return step(prover, &(nb_inference){NB_RULE_RESTATE, *goal, which, .term = formula}, goal,
                NULL);
}

bool nb_add_variable(nb_prover *prover, const nb_sequent **goal, const nb_term *variable,
                     const nb_term *old)
{
    nb_inference given = {NB_RULE_ADD_VARIABLE, *goal, NB_GOAL, .term = variable, .other = old};
    return step(prover, &given, goal, NULL);
}

bool nb_use_theorem(nb_prover *prover, const nb_sequent **goal, const nb_symbol *name,
                    nb_types types)
{
    nb_inference given = {NB_RULE_USE_THEOREM, *goal, NB_GOAL, .types = types, .name = name};
    return step(prover, &given, goal, NULL);
}

bool nb_skip(nb_prover *prover, const nb_sequent *goal)
{
    return step(prover, &(nb_inference){NB_RULE_SKIP, goal, .which = NB_GOAL}, NULL, NULL);
}

/* Connectives and quantifiers */

bool nb_true_right(nb_prover *prover, const nb_sequent *goal)
{
    return right(prover, goal, NB_TRUE, 0, NULL, NULL);
}

bool nb_true_left(nb_prover *prover, const nb_sequent **goal, size_t hypothesis)
{
    return left(prover, *goal, hypothesis, NB_TRUE, goal, NULL);
}

bool nb_false_left(nb_prover *prover, const nb_sequent *goal, size_t hypothesis)
{
    return left(prover, goal, hypothesis, NB_FALSE, NULL, NULL);
}

bool nb_and_left(nb_prover *prover, const nb_sequent **goal, size_t hypothesis)
{
    return left(prover, *goal, hypothesis, NB_AND, goal, NULL);
}

bool nb_and_left_all(nb_prover *prover, const nb_sequent **goal, size_t hypothesis)
{
    NB_TRY(has_hypothesis(prover, *goal, hypothesis, NB_AND));
    return step(prover, &(nb_inference){NB_RULE_OPEN, *goal, hypothesis, .number = 1}, goal, NULL);
}

bool nb_and_right(nb_prover *prover, const nb_sequent **goal, const nb_sequent **second)
{
    return right(prover, *goal, NB_AND, 0, goal, second);
}

bool nb_or_left(nb_prover *prover, const nb_sequent **goal, size_t hypothesis,
                const nb_sequent **second)
{
    return left(prover, *goal, hypothesis, NB_OR, goal, second);
}

bool nb_or_right(nb_prover *prover, const nb_sequent **goal, bool second)
{
    return right(prover, *goal, NB_OR, second, goal, NULL);
}

bool nb_implies_left(nb_prover *prover, const nb_sequent **goal, size_t hypothesis,
                     const nb_sequent **antecedent)
{
    return left(prover, *goal, hypothesis, NB_IMPLIES, antecedent, goal);
}

bool nb_implies_right(nb_prover *prover, const nb_sequent **goal)
{
    return right(prover, *goal, NB_IMPLIES, 0, goal, NULL);
}

bool nb_implies_right_all(nb_prover *prover, const nb_sequent **goal)
{
    return right(prover, *goal, NB_IMPLIES, SIZE_MAX, goal, NULL);
}

static bool open_quantifiers(nb_prover *prover, const nb_sequent **goal, size_t which, nb_kind kind,
                             nb_terms terms)
{
    nb_inference given = {NB_RULE_OPEN, *goal, which, .terms = terms};
    return terms.count == 0 ||
           (has_kind(prover, *goal, which, kind) && step(prover, &given, goal, NULL));
}

bool nb_open_with_terms(nb_prover *prover, const nb_sequent **goal, size_t which, nb_terms terms)
{
    return open_quantifiers(prover, goal, which, which == NB_GOAL ? NB_EXISTS : NB_FORALL, terms);
}

bool nb_open_with_variables(nb_prover *prover, const nb_sequent **goal, size_t which,
                            nb_terms raised)
{
    return open_quantifiers(prover, goal, which, which == NB_GOAL ? NB_FORALL : NB_EXISTS, raised);
}

bool nb_open_with_nominals(nb_prover *prover, const nb_sequent **goal, size_t which,
                           nb_terms nominals)
{
    return open_quantifiers(prover, goal, which, NB_NABLA, nominals);
}

/* Equality */

bool nb_equal_right(nb_prover *prover, const nb_sequent *goal)
{
    return right(prover, goal, NB_EQUAL, 0, NULL, NULL);
}

bool nb_equal_left(nb_prover *prover, const nb_sequent *goal, size_t hypothesis, nb_cases *cases)
{
    return analyse(prover, NB_RULE_OPEN, goal, hypothesis, NB_EQUAL, cases);
}

bool nb_flexible_left(nb_prover *prover, const nb_sequent *goal, size_t hypothesis, nb_cases *cases)
{
    return analyse(prover, NB_RULE_FLEXIBLE_LEFT, goal, hypothesis, NB_EQUAL, cases);
}

static bool is_flexible(const nb_term *term)
{
    while (term->kind == NB_LAMBDA)
        term = term->args[0];
    return nb_head(term)->kind == NB_EIGEN;
}

bool nb_is_flexible_rigid(const nb_formula *equation)
{
    return equation->kind == NB_EQUAL &&
           is_flexible(equation->args[0]) != is_flexible(equation->args[1]);
}

/* Definitions */

bool nb_definition_right(nb_prover *prover, const nb_sequent **goal, size_t clause, nb_terms values,
                         nb_terms nominals)
{
    nb_inference given = {NB_RULE_OPEN, *goal,           NB_GOAL,
                          clause,       .terms = values, .nominals = nominals};
    return has_kind(prover, *goal, NB_GOAL, NB_ATOM) && step(prover, &given, goal, NULL);
}

bool nb_definition_left(nb_prover *prover, const nb_sequent *goal, size_t hypothesis,
                        nb_cases *cases)
{
    return analyse(prover, NB_RULE_OPEN, goal, hypothesis, NB_ATOM, cases);
}

bool nb_induction(nb_prover *prover, const nb_sequent **goal, uint32_t level, size_t count,
                  const size_t *premises)
{
    nb_inference given = {NB_RULE_INDUCTION, *goal, NB_GOAL, level,
                          .positions = {premises, count, 0}};
    return step(prover, &given, goal, NULL);
}

bool nb_coinduction(nb_prover *prover, const nb_sequent **goal, uint32_t level)
{
    return step(prover, &(nb_inference){NB_RULE_COINDUCTION, *goal, NB_GOAL, .number = level}, goal,
                NULL);
}

/* The specification logic */

bool nb_seq_right(nb_prover *prover, const nb_sequent *goal, const nb_rule_use *use,
                  nb_sequents *premises)
{
    nb_inference given = {NB_RULE_OPEN,       goal,        NB_GOAL,
                          use->index,         use->clause, .terms = use->values,
                          .types = use->types};
    return has_kind(prover, goal, NB_GOAL, NB_JUDGMENT) && infer(prover, &given, premises);
}

bool nb_seq_focus(nb_prover *prover, const nb_sequent **goal, size_t hypothesis)
{
    nb_inference given = {NB_RULE_SEQ_FOCUS, *goal, NB_GOAL, .number = hypothesis};
    return step(prover, &given, goal, NULL);
}

bool nb_seq_left(nb_prover *prover, const nb_sequent *goal, size_t hypothesis, nb_cases *cases)
{
    return analyse(prover, NB_RULE_OPEN, goal, hypothesis, NB_JUDGMENT, cases);
}

bool nb_seq_inst(nb_prover *prover, const nb_sequent **goal, size_t hypothesis,
                 const nb_term *nominal, const nb_term *term)
{
    nb_inference given = {NB_RULE_SEQ_INST, *goal, hypothesis, .term = term, .other = nominal};
    return step(prover, &given, goal, NULL);
}

bool nb_seq_cut(nb_prover *prover, const nb_sequent **goal, size_t hypothesis, size_t lemma,
                const nb_term *context)
{
    nb_inference given = {NB_RULE_SEQ_CUT, *goal, hypothesis, lemma, .term = context};
    return step(prover, &given, goal, NULL);
}

bool nb_seq_monotone(nb_prover *prover, const nb_sequent **goal, size_t hypothesis,
                     const nb_term *context, const nb_sequent **obligation)
{
    nb_inference given = {NB_RULE_SEQ_MONOTONE, *goal, hypothesis, .term = context};
    return step(prover, &given, obligation, goal);
}
