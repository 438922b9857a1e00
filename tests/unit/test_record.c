/* What a theorem says of its proof: its lemmas and assumptions, and for an observer its steps. */
#include "bench.h"
#include "derived/rules.h"

static void a_theorem_lists_its_lemmas_once(void **state)
{
    bench *b = *state;
    assert_true(nb_add_axiom(b->cx, bench_theory(b), bench_name(b, "ax"), (nb_symbols){0},
                             bench_formula(b, "pp a")));
    bench_declare(b, "Theorem l : true. apply ax. search. Theorem m : true. search."
                     "Theorem t : false. apply m. apply l. apply m. skip.");
    const nb_theorem *t = bench_theorem(b, "t");
    assert_true(t->lemmas.count == 2 && t->lemmas.at[0] == bench_name(b, "m") &&
                t->lemmas.at[1] == bench_name(b, "l"));
    assert_true(t->own_assumptions.count == 1 && t->assumptions.count == 2);
    assert_true(t->assumptions.at[0].kind == NB_ASSUMES_AXIOM &&
                t->assumptions.at[0].name == bench_name(b, "ax"));
    assert_int_equal(t->assumptions.at[1].kind, NB_ASSUMES_SKIP);
}

static void an_admitted_theorem_rests_on_its_lemmas_as_they_are_now(void **state)
{
    bench *b = *state;
    const nb_symbol *lemma = bench_name(b, "l");
    const nb_theorem t = {bench_name(b, "t"), .statement = nb_truth(b->cx, true),
                          .lemmas = {&lemma, 1, 0}};
    assert_rejected(b, nb_admit_theorem(b->cx, bench_theory(b), &t));
    bench_declare(b, "Theorem l : true. skip.");
    assert_true(nb_admit_theorem(b->cx, bench_theory(b), &t));
    assert_int_equal(bench_theorem(b, "t")->assumptions.count, 1);
}

typedef struct seen {
    const nb_recorded_inference *last;
    const nb_theorem *theorem;
} seen;

static void keep_record(void *data, const nb_claim *claim, const nb_theorem *made)
{
    *(seen *)data = (seen){claim->label, made};
}

static void an_observer_sees_the_steps_that_count(void **state)
{
    bench *b = *state;
    nb_prover *prover = &b->prover;
    seen record = {0};
    b->cx->store->observer = &(nb_proof_observer){keep_record, &record};
    bench_start(b, "nat (f a) -> false \\/ exists X, nat X", 0, 1);
    const nb_prover saved = *prover;
    assert_true(nb_skip(prover, b->goal));
    *prover = saved;
    nb_cases cases;
    assert_true(nb_definition_left(prover, b->goal, 0, &cases));
    b->goal = cases.at[0].sequent;
    const nb_term *witness = INDIVIDUAL(b, "a");
    assert_true(nb_or_right(prover, &b->goal, true) &&
                nb_open_with_terms(prover, &b->goal, NB_GOAL, NB_BORROWED(nb_terms, &witness, 1)));
    witness = NULL;
    assert_true(nb_identity(prover, b->goal, 0, (nb_permutation){0}));
    const nb_theorem *theorem = bench_finish(b);
    assert_ptr_equal(theorem, record.theorem);

    static const nb_rule_kind backward[] = {NB_RULE_IDENTITY, NB_RULE_OPEN, NB_RULE_OPEN,
                                            NB_RULE_OPEN,     NB_RULE_OPEN, NB_RULE_OPEN,
                                            NB_RULE_CUT};
    const nb_recorded_inference *steps[NB_COUNT_OF(backward) + 1] = {record.last};
    for (size_t i = 0; i < NB_COUNT_OF(backward); i++) {
        assert_int_equal(steps[i]->given.rule, backward[i]);
        steps[i + 1] = steps[i]->previous;
    }
    assert_null(steps[NB_COUNT_OF(backward)]);
    assert_ptr_equal(steps[1]->premises.at[0], steps[0]->given.conclusion);
    assert_ptr_equal(steps[1]->given.terms.at[0]->name, bench_name(b, "a"));
    assert_int_equal(steps[2]->given.number, 1);
    assert_true(steps[3]->given.which == 0 && steps[3]->cases.at[0].clause == 1);
    assert_ptr_equal(steps[3]->cases.at[0].solved.at[0]->name, bench_name(b, "a"));
}

static void withdraw_replacements(void *data, const nb_claim *claim, const nb_theorem *made)
{
    (void)claim;
    (void)made;
    ((nb_instance *)data)->predicates.from.count = 0;
}

static void an_observer_cannot_call_off_the_check_for_merged_predicates(void **state)
{
    bench *b = *state;
    bench_declare(b, "Type second prop.");
    const nb_theory *target = *bench_theory(b);
    bench_declare(b, "Type first prop. Theorem differ : first = second -> false. intros. case H1.");
    const nb_symbol *names[] = {bench_name(b, "first"), bench_name(b, "second")};
    nb_instance instance = {.predicates = {{names, 1, 0}, {names + 1, 1, 0}}};
    b->cx->store->observer = &(nb_proof_observer){withdraw_replacements, &instance};
    assert_false(nb_import_entries(b->cx, &target, *bench_theory(b), &instance));
    assert_message(b, "would merge");
}

static void a_forked_context_proves_in_the_theory_of_its_parent(void **state)
{
    bench *b = *state;
    const nb_formula *statement = bench_formula(b, "nat a");
    nb_ctx *fork = nb_ctx_fork(b->cx);
    nb_prover prover = {.cx = fork};
    const nb_sequent *goal;
    const nb_theory *theory;
    assert_true(nb_proof_begin(fork, *bench_theory(b), nb_intern(fork, "forked"), (nb_symbols){0},
                               statement, &prover.proof, &goal));
    assert_true(nb_definition_right(&prover, &goal, 0, NO_TERMS, NO_TERMS) &&
                nb_true_right(&prover, goal) && nb_proof_finish(fork, prover.proof, &theory));
    assert_ptr_equal(nb_type_constructor(fork, nb_intern(fork, "i"), 0, NULL), bench_type(b, "i"));
    assert_null(nb_find_symbol(b->cx, "forked"));
    nb_ctx_free(fork);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(a_theorem_lists_its_lemmas_once),
        BENCH_TEST(an_admitted_theorem_rests_on_its_lemmas_as_they_are_now),
        BENCH_TEST(an_observer_sees_the_steps_that_count),
        BENCH_TEST(an_observer_cannot_call_off_the_check_for_merged_predicates),
        BENCH_TEST(a_forked_context_proves_in_the_theory_of_its_parent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
