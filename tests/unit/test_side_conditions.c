/* Calls that break just one condition of the kernel, where no tactic would ever make them. */
#include "bench.h"
#include "kernel/compare.h"
#include "kernel/judgment.h"

static const nb_type *undeclared(const bench *b)
{
    return nb_type_constructor(b->cx, bench_name(b, "undeclared"), 0, NULL);
}

/* It stands for `type` now, and could for another after backtracking. */
static const nb_type *solved_unknown(bench *b, const char *type)
{
    const nb_type *unknown = nb_type_unknown(b->cx);
    assert_true(nb_type_unify(b->cx, unknown, bench_type(b, type)));
    return unknown;
}

static const nb_term *solved_variable(bench *b, nb_kind kind, const char *type, const char *value)
{
    const nb_term *variable = bench_variable(b, kind, type);
    nb_assign(b->cx, variable, bench_term(b, type, value));
    return variable;
}

static const nb_term *call(bench *b, const char *name, const nb_type *type, const nb_term *argument)
{
    return nb_apply(b->cx, nb_constant(b->cx, bench_name(b, name), type), 1, &argument);
}

static const nb_formula *pp_of(bench *b, const nb_term *argument)
{
    return nb_atom(b->cx, call(b, "pp", bench_type(b, "i -> prop"), argument), (nb_mark){0});
}

static bool infer(bench *b, nb_inference inference)
{
    nb_sequents premises;
    inference.conclusion = b->goal;
    return nb_apply_inference(b->cx, &b->prover.proof, &inference, &premises);
}

static void no_rule_takes_a_closed_sequent(void **state)
{
    bench *b = *state;
    bench_start(b, "true", 0, 0);
    assert_true(nb_true_right(&b->prover, b->goal));
    for (nb_rule_kind rule = 0; rule <= NB_RULE_SEQ_MONOTONE; rule++) {
        assert_refused(b, infer(b, (nb_inference){rule, .which = NB_GOAL}));
        assert_message(b, "not open");
    }
}

static void a_copy_of_an_open_sequent_is_not_open(void **state)
{
    bench *b = *state;
    bench_start(b, "false", 0, 0);
    nb_sequent forged = *b->goal;
    forged.goal = nb_truth(b->cx, true);
    assert_refused(b, nb_true_right(&b->prover, &forged));
}

static void a_rule_and_its_hypothesis_must_exist(void **state)
{
    bench *b = *state;
    bench_start(b, "false -> false", 0, 1);
    assert_refused(b, infer(b, (nb_inference){NB_RULE_SEQ_MONOTONE + 1, .which = NB_GOAL}));
    assert_refused(b, infer(b, (nb_inference){(nb_rule_kind)-1, .which = NB_GOAL}));
    assert_refused(b, infer(b, (nb_inference){NB_RULE_OPEN, .which = 1}));
    assert_refused(b, infer(b, (nb_inference){NB_RULE_OPEN, .which = NB_GOAL}));
    assert_refused(b, infer(b, (nb_inference){NB_RULE_IDENTITY, .which = NB_GOAL}));
    assert_true(infer(b, (nb_inference){NB_RULE_OPEN, .which = 0}));
}

/* Each has the formula that it needs, but on the other side, and then a formula of another kind. */
static void a_rule_needs_its_formula_on_its_side(void **state)
{
    bench *b = *state;
    const nb_term *nil = b->cx->store->empty_context;
    const nb_term *n1 = INDIVIDUAL(b, "n1");
    const nb_term *a = INDIVIDUAL(b, "a");
    bench_start(b, "forall F, F a = a -> F a = a", 1, 1);
    assert_refused(b, infer(b, (nb_inference){NB_RULE_FLEXIBLE_LEFT, .which = NB_GOAL}));
    bench_start(b, "{p n1} -> member u nil -> {p n1}", 0, 2);
    for (size_t i = 0; i < 2; i++) {
        const size_t which = i == 0 ? NB_GOAL : 1;
        assert_refused(b, infer(b, (nb_inference){NB_RULE_FLEXIBLE_LEFT, .which = which}));
        assert_message(b, "wrong form");
        assert_refused(
            b, infer(b, (nb_inference){NB_RULE_SEQ_INST, .which = which, .term = a, .other = n1}));
        assert_message(b, "wrong form");
        assert_refused(b, infer(b, (nb_inference){NB_RULE_SEQ_CUT, .which = which, .term = nil}));
        assert_refused(b, infer(b, (nb_inference){NB_RULE_SEQ_CUT, .number = which, .term = nil}));
        assert_refused(b,
                       infer(b, (nb_inference){NB_RULE_SEQ_MONOTONE, .which = which, .term = nil}));
    }
    assert_refused(b, infer(b, (nb_inference){NB_RULE_SEQ_FOCUS, .which = 0, .number = 1}));
    assert_refused(b, infer(b, (nb_inference){NB_RULE_SEQ_FOCUS, .which = NB_GOAL, .number = 2}));
    assert_true(infer(b, (nb_inference){NB_RULE_SEQ_FOCUS, .which = NB_GOAL, .number = 1}));
}

static void a_position_must_exist(void **state)
{
    bench *b = *state;
    nb_sequents premises;
    bench_start(b, "nat a", 0, 0);
    assert_refused(b, nb_restate(&b->prover, &b->goal, 1 << 30, nb_sequent_goal(b->goal)));
    assert_refused(b, nb_definition_right(&b->prover, &b->goal, 1 << 30, NO_TERMS, NO_TERMS));
    bench_start(b, "{u}", 0, 0);
    assert_refused(b, nb_seq_right(&b->prover, b->goal, &(nb_rule_use){0}, &premises));
}

static void every_type_in_a_formula_is_declared(void **state)
{
    bench *b = *state;
    nb_ctx *cx = b->cx;
    const nb_type *u = undeclared(b);
    const nb_type *i = bench_type(b, "i");
    const nb_type *list = nb_type_constructor(cx, cx->store->list, 1, &u);
    const nb_term *empty = call(b, "empty", nb_type_arrow(cx, list, cx->store->o),
                                nb_constant(cx, cx->store->nil, list));
    const nb_term *name = nb_nominal(cx, 1, u);
    const nb_term *identity = nb_lambda(cx, (nb_binder){NULL, u}, nb_bound(cx, 0));
    const nb_type *mixed = bench_type(b, "i -> list j -> list j");
    const nb_term *cons = nb_constant(cx, cx->store->cons, mixed);
    const nb_formula *const wrong[] = {
        nb_judgment(cx, cx->store->empty_context, NULL, empty, (nb_mark){0}),
        pp_of(b, nb_apply(cx, nb_nominal(cx, 2, nb_type_arrow(cx, u, i)), 1, &name)),
        nb_equation(cx, nb_type_arrow(cx, u, u), identity, identity),
        nb_equation(cx, mixed, cons, cons),
    };
    const nb_sequent *lemma;
    bench_start(b, "true", 0, 0);
    for (size_t k = 0; k < NB_COUNT_OF(wrong); k++)
        assert_refused(b, nb_cut(&b->prover, &b->goal, wrong[k], &lemma));
}

static void a_variable_with_a_value_is_not_its_value(void **state)
{
    bench *b = *state;
    bench_start(b, "forall X, pp X -> exists Y, pp Y", 1, 1);
    assert_refused(b, nb_open_with_terms(&b->prover, &b->goal, NB_GOAL,
                                         TERMS(solved_variable(b, NB_EIGEN, "i", "X"))));
    assert_refused(
        b, nb_add_variable(&b->prover, &b->goal, solved_variable(b, NB_EIGEN, "i", "a"), NULL));
    assert_refused(
        b, nb_restate(&b->prover, &b->goal, 0, pp_of(b, solved_variable(b, NB_LOGIC, "i", "X"))));
}

static void entailment_reads_every_part(void **state)
{
    bench *b = *state;
    static const char *const pairs[][2] = {
        {"pp a /\\ true", "pp b /\\ true"}, {"true -> pp a", "true -> pp b"}, {"{u}", "{v}"}};
    for (size_t i = 0; i < NB_COUNT_OF(pairs); i++)
        assert_false(
            nb_entails(b->cx, bench_formula(b, pairs[i][0]), bench_formula(b, pairs[i][1])));
    assert_false(nb_is_flexible_rigid(
        nb_connective(b->cx, NB_AND, bench_variable(b, NB_EIGEN, "i"), INDIVIDUAL(b, "a"))));
}

static void a_permutation_renames_only_nominals(void **state)
{
    bench *b = *state;
    const nb_term *n1 = INDIVIDUAL(b, "n1");
    const nb_term *n2 = INDIVIDUAL(b, "n2");
    const nb_type *unknown = solved_unknown(b, "i");
    bench_start(b, "forall X, pp X -> nabla x, pp x", 1, 1);
    assert_true(nb_open_with_nominals(&b->prover, &b->goal, NB_GOAL, TERMS(n1)));
    assert_refused(b, nb_identity(&b->prover, b->goal, 0,
                                  (nb_permutation){TERMS(INDIVIDUAL(b, "X")), TERMS(n1)}));
    bench_start(b, "pp n1 -> pp n2", 0, 1);
    assert_refused(b,
                   nb_identity(&b->prover, b->goal, 0, (nb_permutation){TERMS(n1), TERMS(n2, n1)}));
    assert_refused(b, nb_identity(&b->prover, b->goal, 0,
                                  (nb_permutation){TERMS(nb_nominal(b->cx, 1, unknown)),
                                                   TERMS(nb_nominal(b->cx, 2, unknown))}));
}

/* The head forgets Y, so only the check of the values stands in the way. */
static void a_part_of_the_goal_is_a_value_only_if_closed_and_of_that_type(void **state)
{
    bench *b = *state;
    bench_declare(b, "Define d : (i -> i) -> prop by d (x\\ G Y x) := pp Y.");
    bench_start(b, "d (x\\ f x)", 0, 0);
    const nb_term *atom = nb_sequent_goal(b->goal)->args[0];
    const nb_term *g = bench_term(b, "i -> i -> i", "y\\ x\\ f x");
    assert_refused(b, nb_definition_right(&b->prover, &b->goal, 0, TERMS(g, atom->args[0]->args[0]),
                                          NO_TERMS));
    assert_refused(b, nb_definition_right(&b->prover, &b->goal, 0, TERMS(g, atom), NO_TERMS));
    assert_true(
        nb_definition_right(&b->prover, &b->goal, 0, TERMS(g, INDIVIDUAL(b, "a")), NO_TERMS));
}

static void a_case_that_cannot_be_made_is_not_dropped(void **state)
{
    bench *b = *state;
    nb_cases cases;
    bench_declare(b, "Type box A -> i.");
    bench_start(b, "forall (X : A) F, F (box X) = box a -> false", 2, 1);
    assert_refused(b, nb_flexible_left(&b->prover, b->goal, 0, &cases));
    bench_start(b, "forall (X : A), {[p (box X)] |- p (box a)} -> false", 1, 1);
    assert_refused(b, nb_seq_left(&b->prover, b->goal, 0, &cases));
    bench_start(b, "forall F, (x\\ F x x) = (x : i\\ x) -> pp (F a b)", 1, 1);
    assert_true(nb_equal_left(&b->prover, b->goal, 0, &cases));
    assert_int_equal(cases.at[0].equations, 1);
}

static void no_rule_makes_an_illegal_nominal(void **state)
{
    bench *b = *state;
    nb_cases cases;
    bench_declare(b, "Define d : o -> prop by nabla (x : j -> i), d (T x).");
    const nb_term *deep = nb_nominal(b->cx, 1, bench_type(b, "(j -> i) -> o"));
    const nb_sequent *lemma;
    bench_declare(b, "Close i, j.");
    bench_start(b, "forall X, d X -> false", 1, 1);
    assert_refused(b, nb_definition_left(&b->prover, b->goal, 0, &cases));
    assert_refused(
        b, nb_cut(&b->prover, &b->goal, nb_equation(b->cx, deep->type, deep, deep), &lemma));
}

static void backchaining_checks_its_arguments(void **state)
{
    bench *b = *state;
    nb_sequents premises;
    const nb_type *i = bench_type(b, "i");
    const nb_type *unknown = solved_unknown(b, "i");
    bench_start(b, "{u |- u}", 0, 0);
    assert_refused(b, nb_seq_right(&b->prover, b->goal,
                                   &(nb_rule_use){.clause = solved_variable(b, NB_LOGIC, "o", "u")},
                                   &premises));
    bench_start(b, "{num a}", 0, 0);
    assert_refused(
        b, nb_seq_right(&b->prover, b->goal, &(nb_rule_use){.types = {&i, 1, 0}}, &premises));
    bench_start(b, "{empty (nil : list i)}", 0, 0);
    assert_refused(
        b, nb_seq_right(&b->prover, b->goal, &(nb_rule_use){.types = {&unknown, 1, 0}}, &premises));
    assert_true(nb_seq_right(&b->prover, b->goal, &(nb_rule_use){.types = {&i, 1, 0}}, &premises));
    bench_start(b, "{tm (f a)}", 0, 0);
    const nb_term *a = INDIVIDUAL(b, "a");
    assert_refused(
        b, nb_seq_right(&b->prover, b->goal,
                        &(nb_rule_use){.index = 2, .values = TERMS(a, bench_term(b, "j", "k"))},
                        &premises));
    assert_true(nb_seq_right(&b->prover, b->goal, &(nb_rule_use){.index = 2, .values = TERMS(a, a)},
                             &premises));
}

static void the_admissible_rules_check_their_arguments(void **state)
{
    bench *b = *state;
    const nb_term *nil = b->cx->store->empty_context;
    bench_declare(b, "Type among o -> list o -> prop.");
    bench_start(b, "among u nil -> {u}", 0, 1);
    assert_refused(b, nb_seq_focus(&b->prover, &b->goal, 0));
    bench_start(b, "{p n1} -> false", 0, 1);
    assert_refused(b,
                   nb_seq_inst(&b->prover, &b->goal, 0,
                               nb_nominal(b->cx, 1, solved_unknown(b, "i")), INDIVIDUAL(b, "a")));
    assert_message(b, "Only a nominal of the judgment");
    bench_start(b, "{u} -> {u |- v} -> {u, [v] |- v} -> false", 0, 3);
    assert_refused(
        b, nb_seq_cut(&b->prover, &b->goal, 1, 0, nb_context_cons(b->cx, nb_bound(b->cx, 0), nil)));
    assert_refused(b, nb_seq_cut(&b->prover, &b->goal, 2, 0, nil));
    const nb_sequent *lemma;
    const nb_formula *major = nb_sequent_hypotheses(b->goal)[1].formula;
    assert_true(
        nb_cut(&b->prover, &b->goal, nb_with_mark(b->cx, major, (nb_mark){NB_GUARDED, 1}), &lemma));
    assert_refused(b, nb_seq_cut(&b->prover, &b->goal, 3, 0, nil));
    assert_true(nb_seq_cut(&b->prover, &b->goal, 1, 0, nil));
}

static bool define(bench *b, nb_binders predicates, nb_clause *clause)
{
    const nb_definition block = {.predicates = predicates, .clauses = {clause, clause != NULL, 0}};
    return nb_define(b->cx, bench_theory(b), &block);
}

static void a_block_is_well_formed(void **state)
{
    bench *b = *state;
    nb_ctx *cx = b->cx;
    const nb_symbol *d = bench_name(b, "d");
    const nb_type *prop = cx->store->prop;
    nb_binder predicates[] = {{d, bench_type(b, "i")},
                              {d, nb_type_arrow(cx, undeclared(b), prop)},
                              {d, bench_type(b, "A -> prop")},
                              {bench_name(b, "e"), prop}};
    assert_rejected(b, define(b, (nb_binders){0}, NULL));
    assert_rejected(b, define(b, NB_BORROWED(nb_binders, predicates, 1), NULL));
    assert_rejected(b, define(b, NB_BORROWED(nb_binders, predicates + 1, 1), NULL));
    assert_rejected(b, define(b, NB_BORROWED(nb_binders, predicates + 2, 2), NULL));
    nb_clause clause = {.head = call(b, "d", bench_type(b, "i -> prop"), INDIVIDUAL(b, "a")),
                        .body = nb_truth(cx, true)};
    assert_rejected(b, define(b, NB_BORROWED(nb_binders, predicates + 2, 1), &clause));

    const nb_binders e = {predicates + 3, 1, 0};
    const nb_binders wrong = {&(nb_binder){d, undeclared(b)}, 1, 0};
    clause.head = nb_constant(cx, e.at->name, prop);
    assert_rejected(
        b,
        define(b, e, &(nb_clause){.variables = wrong, .head = clause.head, .body = clause.body}));
    assert_rejected(
        b, define(b, e, &(nb_clause){.nablas = wrong, .head = clause.head, .body = clause.body}));
    assert_true(define(b, e, &clause));
}

static void types_are_compared_part_by_part(void **state)
{
    bench *b = *state;
    nb_ctx *cx = b->cx;
    const nb_type *parts[] = {solved_unknown(b, "i"), bench_type(b, "i")};
    const nb_type *list = nb_type_constructor(cx, cx->store->list, 1, parts);
    const nb_type *other = nb_type_constructor(cx, bench_name(b, "other"), 1, parts + 1);
    const nb_type *longer = nb_type_constructor(cx, cx->store->list, 2, parts);
    assert_true(nb_types_equal(list, bench_type(b, "list i")));
    assert_false(nb_types_equal(list, bench_type(b, "list j")));
    assert_false(nb_types_equal(list, other) || nb_type_unify(cx, list, other));
    assert_false(nb_types_equal(list, longer));
    assert_false(nb_types_equal(nb_type_unknown(cx), nb_type_unknown(cx)));
}

/* How many arguments the new variable takes in the case that imitates `p`. */
static size_t arguments_kept(bench *b, const char *type, const char *value)
{
    nb_cases cases;
    bench_start(
        b, nb_format(b->cx, "forall (F : (%s) -> j -> o), F (%s) k = p a -> false", type, value), 1,
        1);
    assert_true(nb_flexible_left(&b->prover, b->goal, 0, &cases));
    size_t count = 0;
    while (nb_type_after(nb_head(cases.at[0].values.at[0])->type, count + 1))
        count++;
    return count;
}

static void imitation_omits_only_what_close_excludes(void **state)
{
    bench *b = *state;
    nb_cases cases;
    bench_declare(b, "Close i, j.");
    assert_int_equal(arguments_kept(b, "i -> i", "f"), 1);
    assert_int_equal(arguments_kept(b, "j -> i", "x\\ a"), 2);
    assert_int_equal(arguments_kept(b, "list A", "nil"), 2);
    bench_start(b, "forall (X : A) F, (x : A\\ F X) = (x\\ x) -> false", 2, 1);
    assert_refused(b, nb_flexible_left(&b->prover, b->goal, 0, &cases));
}

static void one_step_opens_one_kind_of_quantifier(void **state)
{
    bench *b = *state;
    const nb_term *a = INDIVIDUAL(b, "a");
    bench_start(b, "exists X, forall (Y : i), X = Y", 0, 0);
    assert_refused(b, nb_open_with_terms(&b->prover, &b->goal, NB_GOAL, TERMS(a, a)));
}

static void a_variant_is_one_in_every_part(void **state)
{
    bench *b = *state;
    bench_start(b, "true /\\ false", 0, 0);
    assert_refused(b, nb_restate(&b->prover, &b->goal, NB_GOAL, bench_formula(b, "true /\\ true")));
}

static void a_judgment_has_the_form_that_its_rule_needs(void **state)
{
    bench *b = *state;
    nb_cases cases;
    bench_start(b, "{u & v} -> false", 0, 1);
    assert_refused(b, nb_seq_left(&b->prover, b->goal, 0, &cases));
    bench_start(b, "member u nil -> nil = u :: nil", 0, 1);
    assert_refused(b, nb_seq_focus(&b->prover, &b->goal, 0));
    bench_start(b, "member u nil -> {u}*", 0, 1);
    assert_refused(b, nb_seq_focus(&b->prover, &b->goal, 0));
}

/* A variable of the atom may stand for any constant, even if it has the name of another. */
static void no_clause_is_passed_over_for_a_variable(void **state)
{
    bench *b = *state;
    nb_cases cases;
    bench_start(b, "forall X, nat X -> false", 1, 1);
    nb_name_variable(b->goal->variables.at[0], bench_name(b, "b"));
    assert_true(nb_definition_left(&b->prover, b->goal, 0, &cases));
    assert_int_equal(cases.count, 2);
}

static void the_head_of_a_clause_is_checked(void **state)
{
    bench *b = *state;
    nb_binder predicate = {bench_name(b, "d"), bench_type(b, "i -> prop")};
    nb_clause clause = {.head = call(b, "d", predicate.type, bench_term(b, "j", "k")),
                        .body = nb_truth(b->cx, true)};
    const nb_definition block = {.predicates = {&predicate, 1, 0}, .clauses = {&clause, 1, 0}};
    assert_rejected(b, nb_define(b->cx, bench_theory(b), &block));
    clause.head = call(b, "d", predicate.type, INDIVIDUAL(b, "a"));
    assert_true(nb_define(b->cx, bench_theory(b), &block));
}

static void a_large_set_has_just_its_members(void **state)
{
    bench *b = *state;
    const nb_type *types[] = {bench_type(b, "i"), bench_type(b, "j"), bench_type(b, "o")};
    nb_term_set set = {0};
    /* Nominals with one index have one hash. */
    for (uint32_t i = 0; i < 400; i++)
        assert_true(nb_term_set_add(b->cx, &set, nb_nominal(b->cx, i / 2, types[i % 2])));
    for (uint32_t i = 0; i < 1200; i++)
        assert_int_equal(nb_term_set_has(b->cx, &set, nb_nominal(b->cx, i / 6, types[i / 2 % 3])),
                         i / 2 % 3 < 2);
    assert_true(set.indexed > 0);
}

static void leave_a_value(void *data, const nb_attempt *attempt, const nb_sequent *premise)
{
    (void)premise;
    bench *b = data;
    nb_trail_undo(attempt->unifier.cx, 0);
    nb_assign(b->cx, b->goal->variables.at[0], INDIVIDUAL(b, "a"));
}

/* With X = a left in force, the second clause would clash. */
static void whoever_sees_a_case_cannot_make_the_next_one_clash(void **state)
{
    bench *b = *state;
    bench_start(b, "forall X, nat X -> X = a", 1, 1);
    solved_variable(b, NB_LOGIC, "i", "a");
    assert_refused(b, infer(b, (nb_inference){NB_RULE_OPEN, .see_case = leave_a_value, .data = b}));
    assert_message(b, "left with a value");
}

static void an_import_brings_the_axioms_whatever_the_labels_say(void **state)
{
    bench *b = *state;
    const nb_symbol *origin = bench_name(b, "first");
    const nb_theory *source = nb_theory_after(b->cx, *bench_theory(b), origin);
    assert_true(
        nb_add_axiom(b->cx, &source, bench_name(b, "ax"), (nb_symbols){0}, nb_truth(b->cx, false)));
    const nb_theory *target =
        nb_relabel(b->cx, *bench_theory(b), NULL, nb_map_with(b->cx, (nb_map){0}, origin, origin));
    assert_true(nb_import_entries(b->cx, &target, source, &(nb_instance){0}));
    assert_non_null(nb_find_theorem(target, bench_name(b, "ax")));
}

/* Each of the 12! ways to give the nablas nominals would be tried. */
static void a_clause_that_clashes_deep_inside_is_passed_over(void **state)
{
    bench *b = *state;
    nb_cases cases;
    const char *names = "x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11 x12";
    const char *types = "i -> i -> i -> i -> i -> i -> i -> i -> i -> i -> i -> i";
    bench_declare(b, nb_format(b->cx, "Define d : i -> %s -> prop by nabla %s, d (g (f a) a) %s.",
                               types, names, names));
    bench_start(b, "d (g (f b) a) n1 n2 n3 n4 n5 n6 n7 n8 n9 n10 n11 n12 -> false", 0, 1);
    assert_true(nb_definition_left(&b->prover, b->goal, 0, &cases));
    assert_int_equal(cases.count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(no_rule_takes_a_closed_sequent),
        BENCH_TEST(a_copy_of_an_open_sequent_is_not_open),
        BENCH_TEST(a_rule_and_its_hypothesis_must_exist),
        BENCH_TEST(a_rule_needs_its_formula_on_its_side),
        BENCH_TEST(a_position_must_exist),
        BENCH_TEST(every_type_in_a_formula_is_declared),
        BENCH_TEST(a_variable_with_a_value_is_not_its_value),
        BENCH_TEST(entailment_reads_every_part),
        BENCH_TEST(a_permutation_renames_only_nominals),
        BENCH_TEST(a_part_of_the_goal_is_a_value_only_if_closed_and_of_that_type),
        BENCH_TEST(a_case_that_cannot_be_made_is_not_dropped),
        BENCH_TEST(no_rule_makes_an_illegal_nominal),
        BENCH_TEST(backchaining_checks_its_arguments),
        BENCH_TEST(the_admissible_rules_check_their_arguments),
        BENCH_TEST(a_block_is_well_formed),
        BENCH_TEST(types_are_compared_part_by_part),
        BENCH_TEST(imitation_omits_only_what_close_excludes),
        BENCH_TEST(one_step_opens_one_kind_of_quantifier),
        BENCH_TEST(a_variant_is_one_in_every_part),
        BENCH_TEST(a_judgment_has_the_form_that_its_rule_needs),
        BENCH_TEST(no_clause_is_passed_over_for_a_variable),
        BENCH_TEST(the_head_of_a_clause_is_checked),
        BENCH_TEST(a_large_set_has_just_its_members),
        BENCH_TEST(whoever_sees_a_case_cannot_make_the_next_one_clash),
        BENCH_TEST(an_import_brings_the_axioms_whatever_the_labels_say),
        BENCH_TEST(a_clause_that_clashes_deep_inside_is_passed_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
