/* The structural rules, the connectives and the quantifiers: wrong calls, and then the right one. */
#include "bench.h"

#include "derived/rules.h"

static const nb_permutation unchanged;

static bool identity(bench *b, size_t hypothesis, nb_terms from, nb_terms to)
{
    return nb_identity(&b->prover, b->goal, hypothesis, (nb_permutation){from, to});
}

static bool gives(bench *b, const char *hypothesis, const char *goal)
{
    bench_start(b, nb_format(b->cx, "(%s) -> %s", hypothesis, goal), 0, 1);
    return nb_identity(&b->prover, b->goal, 0, unchanged);
}

static const nb_term *applied(const bench *b, const nb_term *head, nb_terms args)
{
    return nb_apply(b->cx, head, args.count, args.at);
}

static void a_statement_is_checked(void **state)
{
    bench *b = *state;
    const nb_term *pp = bench_term(b, "i -> prop", "pp");
    const nb_term *const wrong_arguments[] = {
        bench_term(b, "j", "k"),
        nb_bound(b->cx, 0),
        bench_variable(b, NB_EIGEN, "i"),
        bench_variable(b, NB_LOGIC, "i"),
        nb_constant(b->cx, bench_name(b, "undeclared"), bench_type(b, "i")),
        nb_constant(b->cx, bench_name(b, "k"), bench_type(b, "i")),
        nb_truth(b->cx, true),
    };
    nb_terms statements = {0};
    for (size_t i = 0; i < NB_COUNT_OF(wrong_arguments); i++)
        NB_PUSH(b->cx, statements,
                nb_atom(b->cx, applied(b, pp, TERMS(wrong_arguments[i])), (nb_mark){0}));
    const nb_binder proposition = {bench_name(b, "P"), b->cx->store->prop};
    NB_PUSH(b->cx, statements,
            nb_quantifier(b->cx, NB_FORALL, proposition, false, nb_truth(b->cx, true)));
    NB_PUSH(b->cx, statements, bench_formula(b, "nat a * -> false"));
    NB_PUSH(b->cx, statements, bench_formula(b, "forall (X : A), X = X"));
    NB_PUSH(b->cx, statements, INDIVIDUAL(b, "a"));
    NB_PUSH(b->cx, statements, bench_formula(b, "{pi x : prop\\ u}"));
    NB_PUSH(b->cx, statements, bench_formula(b, "pp a"));
    for (size_t i = 0; i < statements.count; i++)
        assert_int_equal(nb_proof_begin(b->cx, b->session.state.theory, bench_name(b, "t"),
                                        (nb_symbols){0}, statements.at[i], &b->prover.proof,
                                        &b->goal),
                         i + 1 == statements.count);
}

static void only_open_sequents_count(void **state)
{
    bench *b = *state;
    bench_start(b, "true", 0, 0);
    const nb_sequent *foreign = b->goal;
    bench_start(b, "true /\\ true", 0, 0);
    const nb_theory *theory;
    const nb_sequent *whole = b->goal;
    const nb_sequent *second;
    assert_refused(b, nb_true_right(&b->prover, foreign));
    assert_true(nb_and_right(&b->prover, &b->goal, &second));
    assert_refused(b, nb_skip(&b->prover, whole));
    assert_true(nb_true_right(&b->prover, second));
    assert_refused(b, nb_true_right(&b->prover, second));
    assert_false(nb_proof_finish(b->cx, b->prover.proof, &theory));
    assert_true(nb_true_right(&b->prover, b->goal));
    assert_int_equal(bench_finish(b)->assumptions.count, 0);
}

static void a_copy_keeps_open_sequents_and_assumptions(void **state)
{
    bench *b = *state;
    const nb_theory *theory;
    const nb_sequent *skipped;
    const nb_sequent *last;
    bench_declare(b, "Theorem l : false. skip.");
    bench_start(b, "forall X, pp X -> (pp X /\\ false) /\\ f^36893488147419103232 X = a", 1, 1);
    assert_true(nb_and_right(&b->prover, &b->goal, &last) &&
                nb_and_right(&b->prover, &b->goal, &skipped));
    assert_true(nb_use_theorem(&b->prover, &skipped, bench_name(b, "l"), (nb_types){0}) &&
                nb_false_left(&b->prover, skipped, 1));
    nb_copier *copier;
    b->prover.proof = nb_copy_proof(b->cx, b->prover.proof, &copier);
    assert_refused(b, nb_identity(&b->prover, b->goal, 0, unchanged));
    assert_refused(b, nb_skip(&b->prover, nb_copy_of(copier, skipped)));
    assert_true(nb_identity(&b->prover, nb_copy_of(copier, b->goal), 0, unchanged));
    assert_false(nb_proof_finish(b->cx, b->prover.proof, &theory));
    b->goal = nb_copy_of(copier, last);
    assert_goal(b, "pp X ==> f^36893488147419103232 X = a");
    assert_true(nb_skip(&b->prover, b->goal));
    assert_int_equal(bench_finish(b)->assumptions.count, 2);
}

static void a_variable_with_a_value_blocks_every_rule(void **state)
{
    bench *b = *state;
    bench_start(b, "forall X, X = a", 1, 0);
    nb_assign(b->cx, INDIVIDUAL(b, "X"), INDIVIDUAL(b, "a"));
    assert_refused(b, nb_equal_right(&b->prover, b->goal));
    nb_trail_undo(b->cx, 0);
    assert_refused(b, nb_equal_right(&b->prover, b->goal));
}

static void identity_needs_a_permutation(void **state)
{
    bench *b = *state;
    const nb_term *n1 = INDIVIDUAL(b, "n1");
    const nb_term *n2 = INDIVIDUAL(b, "n2");
    bench_start(b, "rr n1 n2 -> rr n2 n2", 0, 1);
    assert_refused(b, identity(b, 0, TERMS(n1, n2), TERMS(n2, n2)));
    assert_refused(b, identity(b, 0, TERMS(n1), TERMS(n2)));
    bench_start(b, "pp n1 -> pp a", 0, 1);
    assert_refused(b, identity(b, 0, TERMS(n1), TERMS(INDIVIDUAL(b, "a"))));
    bench_start(b, "forall X, pp X -> pp n1", 1, 1);
    assert_refused(b, identity(b, 0, TERMS(INDIVIDUAL(b, "X n1")), TERMS(n1)));
    bench_start(b, "rr n1 n2 -> rr n2 n1", 0, 1);
    assert_refused(b, identity(b, 0, NO_TERMS, NO_TERMS));
    assert_refused(b, identity(b, 0, TERMS(n1, n2), TERMS(n2)));
    assert_refused(b, identity(b, 0, TERMS(n1, n2, INDIVIDUAL(b, "n3")),
                               TERMS(n2, n1, bench_term(b, "j", "n3"))));
    assert_refused(b, identity(b, 1, TERMS(n1, n2), TERMS(n2, n1)));
    assert_refused(b, identity(b, NB_GOAL, NO_TERMS, NO_TERMS));
    assert_true(identity(b, 0, TERMS(n1, n2), TERMS(n2, n1)));
}

static void identity_compares_marks_by_polarity(void **state)
{
    bench *b = *state;
    /* The first of each pair gives the second, and not the other way round. */
    static const char *const pairs[][2] = {
        {"nat a *", "nat a @"},
        {"nat a @", "nat a"},
        {"{u}*", "{u}"},
        {"co a", "co a #"},
        {"co a #", "co a +"},
        {"nat a -> false", "nat a @ -> false"},
        {"forall X, true /\\ (false \\/ nat X *)", "forall X, true /\\ (false \\/ nat X)"},
        {"{u |- v}", "{p a, u |- v}"},
        {"{u |- v} -> false", "{v} -> false"},
    };
    for (size_t i = 0; i < NB_COUNT_OF(pairs); i++) {
        assert_false(gives(b, pairs[i][1], pairs[i][0]));
        assert_true(gives(b, pairs[i][0], pairs[i][1]));
    }
    assert_false(gives(b, "nat a *", "nat a **"));
    assert_false(gives(b, "nat a **", "nat a @"));
    assert_false(gives(b, "co a #", "co a ++"));
}

static void identity_compares_up_to_eta(void **state)
{
    bench *b = *state;
    assert_false(gives(b, "pp (lam f)", "pp (lam x\\ f a)"));
    assert_false(gives(b, "exists (X : i), true", "exists (X : j), true"));
    assert_false(gives(b, "exists X, pp X", "forall X, pp X"));
    assert_false(gives(b, "{[u] |- u}", "{u, [v] |- u}"));
    assert_false(gives(b, "{u |- u}", "{u, [u] |- u}"));
    assert_false(gives(b, "pp (f^18446744073709551617 a)", "pp (f a)"));
    assert_true(gives(b, "pp (lam f)", "pp (lam x\\ f x)"));
}

static void cut_checks_its_formula(void **state)
{
    bench *b = *state;
    bench_start(b, "forall X, pp X", 1, 0);
    const nb_formula *about_x = bench_formula(b, "nat X");
    const nb_sequent *lemma;
    bench_start(b, "forall X, pp X", 1, 0);
    assert_refused(b, nb_cut(&b->prover, &b->goal, about_x, &lemma));
    assert_true(nb_cut(&b->prover, &b->goal, bench_formula(b, "nat X"), &lemma));
    assert_string_equal(bench_show(b, lemma), "==> nat X");
    assert_goal(b, "nat X ==> pp X");
}

/* Backtracking could solve the unknown in another way, and so change the sequent. */
static void a_solved_unknown_is_no_type(void **state)
{
    bench *b = *state;
    nb_ctx *cx = b->cx;
    bench_start(b, "false", 0, 0);
    const nb_type *list = bench_type(b, "list i");
    const nb_type *const types[] = {nb_type_unknown(cx), list};
    assert_true(nb_type_unify(cx, types[0], list));
    for (size_t i = 0; i < 2; i++) {
        const nb_term *empty =
            nb_constant(cx, bench_name(b, "empty"), nb_type_arrow(cx, types[i], cx->store->o));
        const nb_term *atom = applied(b, empty, TERMS(nb_constant(cx, cx->store->nil, types[i])));
        const nb_formula *judgment =
            nb_judgment(cx, cx->store->empty_context, NULL, atom, (nb_mark){0});
        const nb_sequent *lemma;
        assert_int_equal(nb_cut(&b->prover, &b->goal, judgment, &lemma), i);
    }
}

static void only_a_constant_is_iterated(void **state)
{
    bench *b = *state;
    bench_start(b, "forall F, exists X, X = F a /\\ pp X", 1, 0);
    const nb_term *a = INDIVIDUAL(b, "a");
    const nb_term *wrong = nb_chain(b->cx, bench_term(b, "i -> i", "F"), nb_count_of(2), a);
    assert_refused(b, nb_open_with_terms(&b->prover, &b->goal, NB_GOAL, TERMS(wrong)));
    const nb_term *right = nb_chain(b->cx, bench_term(b, "i -> i", "f"), nb_count_of(2), a);
    assert_true(nb_open_with_terms(&b->prover, &b->goal, NB_GOAL, TERMS(right)));
}

static void arrange_picks_hypotheses(void **state)
{
    bench *b = *state;
    bench_start(b, "pp a -> pp b -> false", 0, 2);
    assert_refused(b, nb_arrange(&b->prover, &b->goal, 1, (nb_pick[]){{2, NULL}}));
    assert_refused(b, nb_arrange(&b->prover, &b->goal, 1, (nb_pick[]){{NB_GOAL, NULL}}));
    assert_true(nb_arrange(&b->prover, &b->goal, 2, (nb_pick[]){{1, NULL}, {1, NULL}}));
    assert_goal(b, "pp b, pp b ==> false");
}

static void restate_keeps_the_meaning(void **state)
{
    bench *b = *state;
    /* A formula, a wrong restatement, and a right one. */
    static const char *const rows[][3] = {
        {"rr n1 n2", "rr n1 n1", "rr n3 n1"},
        {"pp n1 /\\ pp n1", "pp n1 \\/ pp n1", "pp n1 /\\ pp n2"},
        {"exists X, rr X n1 /\\ pp n1", "exists X, rr X n1 /\\ pp n2",
         "exists Y, rr Y n2 /\\ pp n2"},
        {"{p n1 |- pi x\\ q x}", "{p n1 |- q n1}", "{p n1 |- q n2}"},
        {"forall X, {u => pi x\\ p x => p X}", "forall X, {u, p n1 |- p X}",
         "forall X, {u |- pi x\\ p x => p X}"},
        {"{u & v}@", "{u} /\\ {v}", "{u}@ /\\ {v}@"},
        {"nat a @", "nat a *", "nat a @"},
    };
    for (size_t i = 0; i < NB_COUNT_OF(rows); i++) {
        bench_start(b, rows[i][0], 0, 0);
        assert_refused(b, nb_restate(&b->prover, &b->goal, NB_GOAL, bench_formula(b, rows[i][1])));
        assert_true(nb_restate(&b->prover, &b->goal, NB_GOAL, bench_formula(b, rows[i][2])));
    }
}

static void an_added_variable_is_new(void **state)
{
    bench *b = *state;
    nb_prover *prover = &b->prover;
    bench_start(b, "forall X Y, pp X -> rr X Y", 2, 1);
    const nb_term *x = INDIVIDUAL(b, "X");
    const nb_term *fresh = bench_variable(b, NB_EIGEN, "i");
    assert_refused(b, nb_add_variable(prover, &b->goal, INDIVIDUAL(b, "Y"), x));
    assert_refused(b, nb_add_variable(prover, &b->goal, INDIVIDUAL(b, "a"), x));
    assert_refused(b, nb_add_variable(prover, &b->goal, bench_variable(b, NB_LOGIC, "i"), NULL));
    assert_refused(b, nb_add_variable(prover, &b->goal, bench_variable(b, NB_EIGEN, "j"), x));
    assert_refused(b, nb_add_variable(prover, &b->goal, fresh, INDIVIDUAL(b, "n1")));
    assert_true(nb_add_variable(prover, &b->goal, fresh, x));
    assert_goal(b, "pp V ==> rr V Y");
}

static bool use(bench *b, const char *theorem, const char *type)
{
    const nb_type *argument = type ? bench_type(b, type) : NULL;
    return nb_use_theorem(&b->prover, &b->goal, bench_name(b, theorem),
                          (nb_types){&argument, type != NULL, 0});
}

static void a_theorem_is_used_at_a_type_instance(void **state)
{
    bench *b = *state;
    bench_declare(b, "Theorem l [A] : forall (X : A), X = X. skip.");
    bench_start(b, "true", 0, 0);
    const nb_type *undeclared = nb_type_parameter(b->cx, bench_name(b, "B"));
    assert_refused(b, use(b, "t", "i"));
    assert_refused(b, use(b, "l", NULL));
    assert_refused(b, use(b, "l", "list prop"));
    assert_refused(
        b, nb_use_theorem(&b->prover, &b->goal, bench_name(b, "l"), (nb_types){&undeclared, 1, 0}));
    assert_true(use(b, "l", "list A") && nb_true_right(&b->prover, b->goal));
    const nb_assumptions assumptions = bench_finish(b)->assumptions;
    assert_int_equal(assumptions.count, 1);
    assert_true(assumptions.at->kind == NB_ASSUMES_SKIP &&
                assumptions.at->name == bench_name(b, "l"));
}

static void a_type_instance_may_not_merge_nominals(void **state)
{
    bench *b = *state;
    nb_ctx *cx = b->cx;
    const nb_symbol *parameter = bench_name(b, "A");
    const nb_term *n1 = bench_term(b, "A", "n1");
    const nb_theorem two = {bench_name(b, "two"), .parameters = {&parameter, 1, 0},
                            .statement =
                                nb_connective(cx, NB_AND, nb_equation(cx, n1->type, n1, n1),
                                              bench_formula(b, "pp n1"))};
    assert_true(nb_admit_theorem(cx, &b->session.state.theory, &two));
    bench_start(b, "true", 0, 0);
    assert_refused(b, use(b, "two", "i"));
    assert_true(use(b, "two", "j"));
}

static void a_theorem_keeps_to_the_closed_types(void **state)
{
    bench *b = *state;
    bench_declare(b, "Theorem l [A] : nabla (x : A -> i), true. search. Close i, j.");
    bench_start(b, "true", 0, 0);
    assert_refused(b, use(b, "l", "j"));
    assert_refused(b, use(b, "l", "A"));
    assert_true(use(b, "l", "i"));
}

static void only_the_nominals_of_a_proof_limit_its_types(void **state)
{
    bench *b = *state;
    bench_declare(b, "Theorem none [A] : forall (X : A), X = X. search."
                     "Theorem one [A] : true. assert nabla (x : A), x = x. search."
                     "Theorem through [B] : true. apply one[B]. search. Close i, j.");
    bench_start(b, "true", 0, 0);
    assert_refused(b, use(b, "one", "j -> i"));
    assert_refused(b, use(b, "through", "j -> i"));
    assert_true(use(b, "through", "i -> i") && use(b, "none", "j -> i"));
}

static void each_connective_needs_its_form(void **state)
{
    bench *b = *state;
    nb_prover *prover = &b->prover;
    const nb_sequent *other;
    bench_start(b, "pp a -> pp b", 0, 1);
    for (size_t i = 0; i < 3; i++) {
        const size_t hypothesis = i < 2 ? i : NB_GOAL;
        assert_refused(b, nb_true_left(prover, &b->goal, hypothesis));
        assert_refused(b, nb_false_left(prover, b->goal, hypothesis));
        assert_refused(b, nb_and_left(prover, &b->goal, hypothesis));
        assert_refused(b, nb_and_left_all(prover, &b->goal, hypothesis));
        assert_refused(b, nb_or_left(prover, &b->goal, hypothesis, &other));
        assert_refused(b, nb_implies_left(prover, &b->goal, hypothesis, &other));
    }
    assert_refused(b, nb_true_right(prover, b->goal));
    assert_refused(b, nb_and_right(prover, &b->goal, &other));
    assert_refused(b, nb_or_right(prover, &b->goal, false));
    assert_refused(b, nb_implies_right(prover, &b->goal));
    assert_refused(b, nb_implies_right_all(prover, &b->goal));
    bench_start(b, "false", 0, 0);
    assert_refused(b, nb_false_left(prover, b->goal, NB_GOAL));
}

static void the_connectives_give_their_premises(void **state)
{
    bench *b = *state;
    nb_prover *prover = &b->prover;
    const nb_sequent *other;
    bench_start(b, "true /\\ (pp a -> pp b \\/ false) -> (nat a \\/ nat b) /\\ co a", 0, 1);
    assert_true(nb_and_left(prover, &b->goal, 0) && nb_true_left(prover, &b->goal, 0));
    assert_true(nb_implies_left(prover, &b->goal, 0, &other));
    assert_string_equal(bench_show(b, other), "==> pp a");
    assert_true(nb_or_left(prover, &b->goal, 0, &other) && nb_false_left(prover, other, 0));
    assert_true(nb_and_right(prover, &b->goal, &other) && nb_or_right(prover, &b->goal, true));
    assert_string_equal(bench_show(b, other), "pp b ==> co a");
    assert_goal(b, "pp b ==> nat b");
    bench_start(b, "(pp a -> pp b) -> nat a -> forall X, nat X -> false", 0, 0);
    assert_true(nb_implies_right_all(prover, &b->goal));
    assert_goal(b, "pp a -> pp b, nat a ==> forall X, nat X -> false");
}

static void a_witness_is_a_term_in_scope(void **state)
{
    bench *b = *state;
    nb_prover *prover = &b->prover;
    bench_start(b, "forall Y, (exists X, pp X) -> exists X, rr X Y", 1, 1);
    const nb_term *a = INDIVIDUAL(b, "a");
    const nb_term *f = bench_term(b, "i -> i", "f");
    const nb_term *solved = bench_variable(b, NB_LOGIC, "i");
    nb_assign(b->cx, solved, a);
    const nb_term *const wrong[] = {
        f,
        applied(b, a, TERMS(a)),
        applied(b, f, TERMS(bench_term(b, "j", "k"))),
        applied(b, f, TERMS(bench_variable(b, NB_LOGIC, "i"))),
        applied(b, f, TERMS(solved)),
        applied(b, f, TERMS(bench_variable(b, NB_EIGEN, "i"))),
        applied(b, f, TERMS(nb_bound(b->cx, 0))),
        applied(b, bench_term(b, "(i -> i) -> i", "lam"), TERMS(bench_term(b, "j -> i", "x\\ a"))),
    };
    for (size_t i = 0; i < NB_COUNT_OF(wrong); i++)
        assert_refused(b, nb_open_with_terms(prover, &b->goal, NB_GOAL, TERMS(wrong[i])));
    assert_refused(b, nb_open_with_terms(prover, &b->goal, NB_GOAL, TERMS(a, a)));
    assert_refused(b, nb_open_with_terms(prover, &b->goal, 0, TERMS(a)));
    assert_true(nb_open_with_terms(prover, &b->goal, NB_GOAL, TERMS(INDIVIDUAL(b, "g n1 Y"))));
    assert_goal(b, "exists X, pp X ==> rr (g n1 Y) Y");
}

static bool open_raised(bench *b, size_t which, const char *type, nb_terms args)
{
    const nb_term *raised = applied(b, bench_variable(b, NB_EIGEN, type), args);
    return nb_open_with_variables(&b->prover, &b->goal, which, TERMS(raised));
}

static void an_eigenvariable_is_new_and_raised(void **state)
{
    bench *b = *state;
    const nb_term *n1 = INDIVIDUAL(b, "n1");
    const nb_term *twice = bench_variable(b, NB_EIGEN, "i");
    bench_start(b, "forall Y, (forall X, pp X) -> forall X Z, rr X Y /\\ pp Z", 1, 1);
    assert_refused(
        b, nb_open_with_variables(&b->prover, &b->goal, NB_GOAL, TERMS(INDIVIDUAL(b, "Y"))));
    assert_refused(b, nb_open_with_variables(&b->prover, &b->goal, NB_GOAL, TERMS(twice, twice)));
    assert_refused(b, nb_open_with_variables(&b->prover, &b->goal, NB_GOAL, TERMS(n1)));
    assert_refused(b, open_raised(b, 0, "i", NO_TERMS));
    bench_start(b, "(exists X, rr X n1) -> false", 0, 1);
    assert_refused(b, open_raised(b, 0, "i", NO_TERMS));
    assert_refused(b, open_raised(b, 0, "i -> i", TERMS(INDIVIDUAL(b, "n2"))));
    assert_refused(b, open_raised(b, 0, "i -> i -> i", TERMS(n1, n1)));
    assert_refused(b, open_raised(b, 0, "i -> i -> i", TERMS(n1, INDIVIDUAL(b, "a"))));
    assert_refused(b, open_raised(b, 0, "i -> j", TERMS(n1)));
    assert_true(open_raised(b, 0, "i -> i", TERMS(n1)));
    assert_goal(b, "rr (V n1) n1 ==> false");
}

static void only_close_shortens_raising(void **state)
{
    bench *b = *state;
    bench_start(b, "forall X, pp X /\\ n1 = k", 0, 0);
    assert_refused(b, open_raised(b, NB_GOAL, "i", NO_TERMS));
    bench_declare(b, "Close i, j.");
    bench_start(b, "forall X, pp X /\\ n1 = k", 0, 0);
    assert_true(open_raised(b, NB_GOAL, "i", NO_TERMS));
    /* The argument of such a function could take the nominal. */
    bench_start(b, "forall (X : (j -> i) -> i), n1 = k", 0, 0);
    assert_refused(b, open_raised(b, NB_GOAL, "(j -> i) -> i", NO_TERMS));
}

static bool open_nablas(bench *b, nb_terms nominals)
{
    return nb_open_with_nominals(&b->prover, &b->goal, NB_GOAL, nominals);
}

static void a_nominal_is_fresh_for_its_formula(void **state)
{
    bench *b = *state;
    const nb_term *n2 = INDIVIDUAL(b, "n2");
    bench_start(b, "forall X, pp X", 0, 0);
    assert_refused(b, open_nablas(b, TERMS(n2)));
    bench_start(b, "pp n2 -> nabla x y, rr x (g y n1)", 0, 1);
    assert_refused(b, open_nablas(b, TERMS(INDIVIDUAL(b, "n1"))));
    assert_refused(b, open_nablas(b, TERMS(n2, n2)));
    assert_refused(b, open_nablas(b, TERMS(INDIVIDUAL(b, "a"))));
    assert_refused(b, open_nablas(b, TERMS(bench_term(b, "j", "n2"))));
    assert_true(open_nablas(b, TERMS(n2, INDIVIDUAL(b, "n3"))));
    assert_goal(b, "pp n2 ==> rr n2 (g n3 n1)");
}

static void a_nominal_keeps_to_the_closed_types(void **state)
{
    bench *b = *state;
    const nb_term *link = bench_term(b, "j -> i", "n1");
    bench_declare(b, "Close i, j.");
    bench_start(b, "nabla (x : j -> i), true", 0, 0);
    assert_refused(b, open_nablas(b, TERMS(link)));
    bench_start(b, "nabla (x : i -> i), true", 0, 0);
    assert_true(open_nablas(b, TERMS(bench_term(b, "i -> i", "n1"))));
}

/* With so many, variables and nominals are found through an index. */
static void a_large_sequent_is_checked_like_a_small_one(void **state)
{
    bench *b = *state;
    enum { MANY = 300 };
    const char *names = "";
    const char *term = "a";
    for (size_t i = 1; i <= MANY; i++) {
        names = nb_format(b->cx, "%s X%zu", names, i);
        term = nb_format(b->cx, "g X%zu (%s)", i, term);
    }
    bench_start(b, nb_format(b->cx, "forall%s, exists Y, rr Y (%s)", names, term), MANY, 0);
    const nb_term *all = INDIVIDUAL(b, term);
    const nb_term *g = bench_term(b, "i -> i -> i", "g");
    const nb_term *outsider = bench_variable(b, NB_EIGEN, "i");
    assert_refused(b, nb_open_with_terms(&b->prover, &b->goal, NB_GOAL,
                                         TERMS(applied(b, g, TERMS(all, outsider)))));
    assert_true(nb_open_with_terms(&b->prover, &b->goal, NB_GOAL, TERMS(all)));

    bench_start(b, nb_format(b->cx, "nabla%s, pp (%s)", names, term), 0, 0);
    nb_terms nominals = {0};
    for (size_t i = 0; i < MANY; i++)
        NB_PUSH(b->cx, nominals, nb_nominal(b->cx, 1 + i % (MANY - 1), outsider->type));
    assert_refused(b, open_nablas(b, nominals));
    nominals.at[MANY - 1] = nb_nominal(b->cx, MANY, outsider->type);
    assert_true(open_nablas(b, nominals));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(a_statement_is_checked),
        BENCH_TEST(only_open_sequents_count),
        BENCH_TEST(a_copy_keeps_open_sequents_and_assumptions),
        BENCH_TEST(a_variable_with_a_value_blocks_every_rule),
        BENCH_TEST(identity_needs_a_permutation),
        BENCH_TEST(identity_compares_marks_by_polarity),
        BENCH_TEST(identity_compares_up_to_eta),
        BENCH_TEST(cut_checks_its_formula),
        BENCH_TEST(a_solved_unknown_is_no_type),
        BENCH_TEST(only_a_constant_is_iterated),
        BENCH_TEST(arrange_picks_hypotheses),
        BENCH_TEST(restate_keeps_the_meaning),
        BENCH_TEST(an_added_variable_is_new),
        BENCH_TEST(a_theorem_is_used_at_a_type_instance),
        BENCH_TEST(a_type_instance_may_not_merge_nominals),
        BENCH_TEST(a_theorem_keeps_to_the_closed_types),
        BENCH_TEST(only_the_nominals_of_a_proof_limit_its_types),
        BENCH_TEST(each_connective_needs_its_form),
        BENCH_TEST(the_connectives_give_their_premises),
        BENCH_TEST(a_witness_is_a_term_in_scope),
        BENCH_TEST(an_eigenvariable_is_new_and_raised),
        BENCH_TEST(only_close_shortens_raising),
        BENCH_TEST(a_nominal_is_fresh_for_its_formula),
        BENCH_TEST(a_nominal_keeps_to_the_closed_types),
        BENCH_TEST(a_large_sequent_is_checked_like_a_small_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
