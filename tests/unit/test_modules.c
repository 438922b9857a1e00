/* Modules and their instances: each way in which one could give a false theorem, and the right use. */
#include "bench.h"
#include "derived/theory.h"

/* Opens a module with the parameter T, and declares `some : T` and `p1, p2 : T -> prop` in it. Types
 * are inferred from these, so that no script has to name T. */
static void begin(bench *b)
{
    const nb_symbol *parameter = bench_name(b, "T");
    const nb_type *t = nb_type_abstract(b->cx, parameter);
    const nb_type *predicate = nb_type_arrow(b->cx, t, b->cx->store->prop);
    assert_true(nb_module_begin(b->cx, bench_theory(b), NB_BORROWED(nb_symbols, &parameter, 1)));
    assert_true(nb_declare_constant(b->cx, bench_theory(b), bench_name(b, "some"), t) &&
                nb_declare_constant(b->cx, bench_theory(b), bench_name(b, "p1"), predicate) &&
                nb_declare_constant(b->cx, bench_theory(b), bench_name(b, "p2"), predicate));
}

static void begin_plain(bench *b)
{
    assert_true(nb_module_begin(b->cx, bench_theory(b), (nb_symbols){0}));
}

static const nb_theory *end(bench *b)
{
    const nb_theory *module = *bench_theory(b);
    *bench_theory(b) = nb_module_outside(module);
    return module;
}

static const nb_theory *module_of(bench *b, const char *script)
{
    begin(b);
    bench_declare(b, script);
    return end(b);
}

static void axiom(bench *b, const char *name, const char *statement)
{
    const nb_symbol *parameter = bench_name(b, "A");
    const nb_formula *formula = bench_formula(b, statement);
    const nb_symbols parameters = {&parameter, (formula->flags & NB_HAS_PARAMETER) != 0, 0};
    assert_true(nb_add_axiom(b->cx, bench_theory(b), bench_name(b, name), parameters, formula));
}

static nb_map with_prefixed(nb_ctx *cx, nb_map names, const nb_symbol *item, const char *prefix)
{
    return nb_map_with(cx, names, item, nb_intern(cx, nb_format(cx, "%s%s", prefix, item->text)));
}

static nb_map prefixed_names(nb_ctx *cx, const nb_theory *module, const char *prefix)
{
    nb_map names = {0};
    for (const nb_entry *entry = nb_theory_last_entry(module); entry; entry = entry->previous) {
        if (entry->name || entry->theorem)
            names =
                with_prefixed(cx, names, entry->name ? entry->name : entry->theorem->name, prefix);
        for (size_t i = 0; entry->definition && i < entry->definition->predicates.count; i++)
            names = with_prefixed(cx, names, entry->definition->predicates.at[i].name, prefix);
    }
    return names;
}

/* `with` is like "p1 pp ax lemma": pairs, each of which serves as a predicate and as an axiom. */
static bool instantiate(bench *b, const nb_theory *module, const char *prefix, const char *type,
                        const char *with)
{
    const nb_type *argument = type ? bench_type(b, type) : NULL;
    nb_replacements pairs = {0};
    for (size_t length; (length = strcspn(with, " ")); with += length + (with[length] == ' ')) {
        nb_symbols *side = pairs.from.count == pairs.to.count ? &pairs.from : &pairs.to;
        NB_PUSH(b->cx, *side, nb_intern_bytes(b->cx, with, length));
    }
    const nb_instance instance = {
        pairs, {&argument, type != NULL, 0}, pairs, prefixed_names(b->cx, module, prefix)};
    return nb_import_entries(b->cx, bench_theory(b), module, &instance);
}

static const char *statement(bench *b, const char *name)
{
    return nb_show_formula(b->cx, (nb_style){0}, bench_theorem(b, name)->statement);
}

static const char *rests_on(bench *b, const char *name)
{
    const nb_assumptions all = bench_theorem(b, name)->assumptions;
    const char *text = "";
    for (size_t i = 0; i < all.count; i++)
        text = nb_format(b->cx, "%s%s%s", text, i ? " " : "", all.at[i].name->text);
    return text;
}

static void an_instance_copies_the_items_under_new_names(void **state)
{
    bench *b = *state;
    const nb_theory *module =
        module_of(b, "Kind box type. Type none box. Define d : box -> prop by d none := p1 some."
                     "Theorem l : forall B, d B -> exists X, p1 X. intros. case H1. search.");
    assert_null(nb_find_constant(*bench_theory(b), bench_name(b, "none")));
    assert_int_equal(nb_module_items(b->cx, module).count, 8);
    assert_true(instantiate(b, module, "m_", "i", "p1 nat") &&
                instantiate(b, module, "w_", "i -> o", ""));
    assert_string_equal(statement(b, "m_l"), "forall B, m_d B -> (exists X, nat X)");
    assert_null(nb_find_constant(*bench_theory(b), bench_name(b, "m_p1")));
    assert_ptr_equal(bench_term(b, "i -> o", "w_some")->type, bench_type(b, "i -> o"));
    assert_false(bench_run(&b->session, "Query m_none = w_none."));
    bench_declare(b, "Theorem e : m_d m_none -> nat m_some. intros. case H1. search.");
}

static void each_copy_needs_a_new_name(void **state)
{
    bench *b = *state;
    static const char *const items[] = {"Kind x type.", "Type x i.", "Define x : prop by x.",
                                        "Theorem x : true. search."};
    static const char *const taken[] = {"Kind m_x type.", "Type m_x i.",
                                        "Define m_x : prop by m_x.", "Theorem m_x : true. search."};
    const nb_theory *start = *bench_theory(b);
    for (size_t i = 0; i < NB_COUNT_OF(items); i++, *bench_theory(b) = start) {
        const nb_theory *module = module_of(b, items[i]);
        bench_declare(b, taken[i]);
        assert_rejected(b, instantiate(b, module, "m_", "i", ""));
        assert_true(instantiate(b, module, "w_", "i", ""));
    }
}

static void a_parameter_stands_for_one_proper_type(void **state)
{
    bench *b = *state;
    const nb_theory *module = module_of(b, "");
    assert_rejected(b, instantiate(b, module, "m_", NULL, ""));
    assert_rejected(b, instantiate(b, module, "m_", "list (i -> prop)", ""));
    assert_rejected(b, instantiate(b, module, "m_", "list A", ""));
    assert_rejected(b, instantiate(b, *bench_theory(b), "m_", "i", ""));
    begin_plain(b);
    assert_true(nb_declare_kind(b->cx, bench_theory(b), bench_name(b, "own"), 0));
    module = end(b);
    assert_rejected(b, instantiate(b, module, "m_", "i", ""));
    assert_rejected(b, nb_import_entries(b->cx, bench_theory(b), module, &(nb_instance){0}));
    const nb_symbol *name = bench_name(b, "T");
    const nb_symbol *taken = bench_name(b, "i");
    assert_rejected(b, nb_module_begin(b->cx, bench_theory(b), NB_BORROWED(nb_symbols, &taken, 1)));
    assert_rejected(
        b, nb_declare_constant(b->cx, bench_theory(b), name, nb_type_abstract(b->cx, taken)));
    begin(b);
    assert_rejected(b, nb_declare_constant(b->cx, bench_theory(b), name,
                                           nb_type_constructor(b->cx, name, 0, NULL)));
    assert_rejected(b, nb_declare_kind(b->cx, bench_theory(b), name, 0));
    assert_false(bench_run(&b->session, "Theorem l : p1 a -> true."));
}

/* Each of these would be false, or lose a case, where T is i, `i -> i` or o. */
static void a_parameter_is_not_known_to_differ_from_any_type(void **state)
{
    bench *b = *state;
    bench_declare(b, "Type box A -> i. Define name : A -> prop by nabla (x : i), name (T x).");
    begin(b);
    static const char *const proofs[] = {
        "forall X, box X = box a -> p1 X. intros. case H1.",
        "nabla x, p1 x -> name x -> false. intros. case H2.",
        "forall F, F some = a -> false. intros. case H1.",
        "forall F, F a = some -> false. intros. case H1.",
    };
    for (size_t i = 0; i < NB_COUNT_OF(proofs); i++) {
        if (bench_run(&b->session, nb_format(b->cx, "Theorem l : %s", proofs[i])))
            fail_msg("accepted: %s", proofs[i]);
        assert_non_null(strstr(b->cx->error.message, "depend on what a type"));
        bench_declare(b, "abort.");
    }
    const nb_formula *atom = bench_formula(b, "p1 n1");
    const nb_term *name = atom->args[0]->args[0];
    bench_start(b, "{empty (some :: n1 :: nil)}* -> false", 0, 1);
    assert_true(nb_seq_inst(&b->prover, &b->goal, 0, name, name));
    assert_int_equal(nb_sequent_hypotheses(b->goal)->formula->sign, NB_PLAIN);
}

static void an_instance_may_not_merge_nominals(void **state)
{
    bench *b = *state;
    begin(b);
    const nb_theorem two = {bench_name(b, "two"),
                            .statement = nb_connective(b->cx, NB_AND, bench_formula(b, "p1 n1"),
                                                       bench_formula(b, "pp n1"))};
    assert_true(nb_admit_theorem(b->cx, bench_theory(b), &two));
    const nb_theory *module = end(b);
    assert_rejected(b, instantiate(b, module, "m_", "i", ""));
    assert_true(instantiate(b, module, "m_", "j", ""));
}

static void a_module_only_extends_its_theory(void **state)
{
    bench *b = *state;
    const nb_theory *other = nb_theory_initial(b->cx, bench_name(b, "other"));
    const nb_type *j = bench_type(b, "j");
    const nb_symbols none = {0};
    bench_declare(b, "Theorem l : true. search.");
    begin(b);
    assert_rejected(b, nb_close(b->cx, bench_theory(b), NB_BORROWED(nb_types, &j, 1)));
    assert_rejected(b, nb_import(b->cx, bench_theory(b), other, none, none));
    assert_rejected(
        b, nb_add_axiom(b->cx, bench_theory(b), bench_name(b, "l"), none, nb_truth(b->cx, true)));
    const nb_proof *proof;
    const nb_sequent *goal;
    assert_rejected(b, nb_proof_begin(b->cx, *bench_theory(b), bench_name(b, "l"), none,
                                      nb_truth(b->cx, true), &proof, &goal));
    *bench_theory(b) = other;
    begin_plain(b);
    assert_rejected(b, nb_specify(b->cx, bench_theory(b), (nb_program){0}));
    const nb_theory *module = end(b);
    assert_rejected(b, nb_import(b->cx, bench_theory(b), module, none, none));
}

static void an_instance_needs_the_theory_outside_its_module(void **state)
{
    bench *b = *state;
    const nb_theory *start = *bench_theory(b);
    bench_declare(b, "Define d : prop by d := false.");
    const nb_theory *module = module_of(b, "Theorem l : d -> false. intros. case H1.");
    *bench_theory(b) = start;
    bench_declare(b, "Define d : prop by d.");
    assert_rejected(b, instantiate(b, module, "m_", "i", ""));

    *bench_theory(b) = nb_theory_initial(b->cx, bench_name(b, "file"));
    module = module_of(b, "Type u o. Theorem l : {u} -> false. intros. case H1.");
    *bench_theory(b) = start;
    assert_true(instantiate(b, module, "m_", "i", ""));
    assert_string_equal(statement(b, "m_l"), "{m_u} -> false");
}

static void a_later_program_may_not_add_clauses(void **state)
{
    bench *b = *state;
    *bench_theory(b) = nb_theory_initial(b->cx, bench_name(b, "file"));
    bench_declare(b, "Type u o.");
    const nb_theory *module = module_of(b, "Theorem l : {u} -> false. intros. case H1.");
    nb_program_clause fact = {bench_term(b, "o", "u"), NULL};
    assert_true(nb_specify(b->cx, bench_theory(b), NB_BORROWED(nb_program, &fact, 1)));
    assert_rejected(b, instantiate(b, module, "m_", "o", ""));
}

static void an_instance_keeps_to_the_closed_types(void **state)
{
    bench *b = *state;
    begin(b);
    const nb_type *t = bench_term(b, "prop", "p1 some")->args[0]->type;
    assert_true(nb_declare_constant(b->cx, bench_theory(b), bench_name(b, "c"),
                                    nb_type_arrow(b->cx, bench_type(b, "j"), t)));
    const nb_theory *linking = end(b);
    const nb_theory *naming =
        module_of(b, "Theorem l : nabla x, p1 (x k) -> true. intros. search.");
    bench_declare(b, "Close i, j.");
    assert_rejected(b, instantiate(b, linking, "m_", "i", ""));
    assert_true(instantiate(b, linking, "m_", "j", ""));
    assert_true(instantiate(b, naming, "bad_", "i", "") &&
                instantiate(b, naming, "good_", "j", ""));
    bench_start(b, "true", 0, 0);
    assert_refused(b, nb_use_theorem(&b->prover, &b->goal, bench_name(b, "bad_l"), (nb_types){0}));
    assert_true(nb_use_theorem(&b->prover, &b->goal, bench_name(b, "good_l"), (nb_types){0}));
}

static void only_an_undefined_predicate_is_replaced(void **state)
{
    bench *b = *state;
    const nb_theory *module =
        module_of(b, "Define d : i -> prop by d a. Theorem l : d b -> p1 some. intros. case H1.");
    assert_rejected(b, instantiate(b, module, "m_", "j", "p1 pp"));
    assert_rejected(b, instantiate(b, module, "m_", "i", "p1 unknown"));
    assert_rejected(b, instantiate(b, module, "m_", "i", "p2 m_p1"));
    assert_true(instantiate(b, module, "m_", "i", "d pp some a l l"));
    assert_string_equal(statement(b, "m_l"), "m_d b -> m_p1 m_some");
}

static void predicates_merge_unless_both_are_terms(void **state)
{
    bench *b = *state;
    bench_declare(b, "Type quote (A -> prop) -> i. Define other : i -> prop by other X := X = "
                     "quote nat -> false."
                     "Define unlike : i -> prop by unlike X := other X.");
    axiom(b, "outer", "pp (quote co)");
    static const struct {
        const char *script, *merging, *apart;
    } rows[] = {
        {"Theorem l : quote p1 = quote p2 -> false. intros. case H1.", "p1 pp p2 pp",
         "p1 pp p2 nat"},
        {"Define d : i -> prop by d (quote p1); d X := p1 = p2.", "p1 pp p2 pp", "p1 pp"},
        {"Define d : i -> i -> prop by d (quote p1) (quote p2).", "p1 pp p2 pp", "p1 pp"},
        {"Theorem l : pp (quote p1) -> true. search. Theorem m : true. apply outer. search.",
         "p1 co", "p1 nat"},
        {"Theorem l : unlike (quote p1) -> true. search.", "p1 nat", "p1 pp p2 pp"},
        {"Theorem l : quote p1 = quote p1. apply outer. search.", "p1 co", "p1 nat"},
    };
    const nb_theory *start = *bench_theory(b);
    for (size_t i = 0; i < NB_COUNT_OF(rows); i++, *bench_theory(b) = start) {
        const nb_theory *module = module_of(b, rows[i].script);
        assert_rejected(b, instantiate(b, module, "m_", "i", rows[i].merging));
        assert_true(instantiate(b, module, "m_", "i", rows[i].apart));
    }
    const nb_theory *module = module_of(b, "Theorem l : forall X, p1 X -> p2 X -> nat a. search.");
    assert_true(instantiate(b, module, "m_", "i", "p1 nat p2 nat"));
}

static void an_axiom_is_discharged_by_the_same_statement(void **state)
{
    bench *b = *state;
    axiom(b, "outer", "nat b");
    begin(b);
    axiom(b, "some_p", "exists X, p1 X");
    axiom(b, "all_q", "forall X, p2 X");
    bench_declare(
        b, "Theorem first : exists X, p1 X. apply some_p. search."
           "Theorem both : true. apply first. apply all_q with X = some. apply outer. search.");
    const nb_theory *module = end(b);
    bench_declare(
        b, "Theorem proved : exists Y, nat Y. search. Theorem skipped : forall X, pp X. skip.");
    assert_rejected(b, instantiate(b, module, "m_", "i", "some_p proved"));
    assert_rejected(b, instantiate(b, module, "m_", "i", "p1 pp some_p proved"));
    assert_rejected(b, instantiate(b, module, "m_", "i", "p1 nat some_p unknown"));
    assert_rejected(b, instantiate(b, module, "m_", "i", "p1 nat p2 nat all_q m_all_q"));
    assert_true(instantiate(b, module, "m_", "i", "p1 nat some_p proved"));
    assert_string_equal(rests_on(b, "m_some_p"), "");
    assert_string_equal(rests_on(b, "m_first"), "");
    assert_string_equal(rests_on(b, "m_both"), "m_all_q outer");
    assert_true(instantiate(b, module, "w_", "i", "p2 pp all_q skipped outer proved"));
    assert_string_equal(rests_on(b, "w_both"), "w_some_p skipped outer");
}

static void discharge_passes_through_nested_modules(void **state)
{
    bench *b = *state;
    begin_plain(b);
    axiom(b, "outer", "nat a");
    begin_plain(b);
    axiom(b, "inner", "nat a");
    bench_declare(b, "Theorem l : nat a. apply inner. search.");
    const nb_theory *inner = end(b);
    assert_true(instantiate(b, inner, "x_", NULL, "inner outer") &&
                instantiate(b, inner, "y_", NULL, ""));
    const nb_theory *outer = end(b);
    bench_declare(b, "Theorem proved : nat a. search.");
    assert_rejected(b, instantiate(b, inner, "m_", NULL, ""));
    assert_true(instantiate(b, outer, "m_", NULL, "outer proved"));
    assert_string_equal(rests_on(b, "m_x_l"), "");
    assert_string_equal(rests_on(b, "m_y_l"), "m_y_inner");
}

static void discharge_respects_types_and_nominals(void **state)
{
    bench *b = *state;
    begin_plain(b);
    axiom(b, "same", "forall (X : A), X = X");
    bench_declare(b, "Theorem at_link : true. apply same[j -> i] with X = x\\ a. search."
                     "Theorem at_base : true. apply same[i] with X = a. search.");
    const nb_theory *module = end(b);
    bench_declare(
        b,
        "Theorem renamed [B] : forall (X : B), X = X. search."
        "Theorem special : forall (X : i), X = X. search."
        "Theorem linking [A] : forall (X : A), X = X. assert nabla (x : j -> i), x = x. search."
        "Theorem generic [A] : forall (X : A), X = X. assert nabla (x : A -> i), x = x. search.");
    bench_declare(b, "Theorem wider [B, A] : forall (X : B) (Y : A), true. search.");
    begin_plain(b);
    axiom(b, "narrow", "forall (X : A) (Y : A), true");
    const nb_theory *narrow = end(b);
    assert_rejected(b, instantiate(b, narrow, "m_", NULL, "narrow wider"));
    assert_rejected(b, instantiate(b, module, "m_", NULL, "same special"));
    assert_rejected(b, instantiate(b, module, "m_", NULL, "same generic"));
    assert_true(instantiate(b, module, "m_", NULL, "same renamed") &&
                instantiate(b, module, "w_", NULL, "same linking"));
    bench_declare(b, "Close i, j.");
    bench_start(b, "true", 0, 0);
    assert_refused(b,
                   nb_use_theorem(&b->prover, &b->goal, bench_name(b, "w_at_base"), (nb_types){0}));
    assert_refused(b,
                   nb_use_theorem(&b->prover, &b->goal, bench_name(b, "m_at_link"), (nb_types){0}));
    assert_true(nb_use_theorem(&b->prover, &b->goal, bench_name(b, "m_at_base"), (nb_types){0}));
}

static void each_item_needs_a_name_for_its_copy(void **state)
{
    bench *b = *state;
    static const char *const items[] = {"Type c i.", "Define d : prop by d.",
                                        "Theorem l : true. search."};
    for (size_t i = 0; i < NB_COUNT_OF(items); i++) {
        begin_plain(b);
        const nb_theory *outside = nb_module_outside(*bench_theory(b));
        bench_declare(b, items[i]);
        const nb_theory *module = end(b);
        assert_rejected(b, nb_import_entries(b->cx, bench_theory(b), module, &(nb_instance){0}));
        assert_message(b, "has no name");
        assert_true(instantiate(b, module, "m_", NULL, ""));
        *bench_theory(b) = outside;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(an_instance_copies_the_items_under_new_names),
        BENCH_TEST(each_copy_needs_a_new_name),
        BENCH_TEST(a_parameter_stands_for_one_proper_type),
        BENCH_TEST(a_parameter_is_not_known_to_differ_from_any_type),
        BENCH_TEST(an_instance_may_not_merge_nominals),
        BENCH_TEST(a_module_only_extends_its_theory),
        BENCH_TEST(an_instance_needs_the_theory_outside_its_module),
        BENCH_TEST(a_later_program_may_not_add_clauses),
        BENCH_TEST(an_instance_keeps_to_the_closed_types),
        BENCH_TEST(only_an_undefined_predicate_is_replaced),
        BENCH_TEST(predicates_merge_unless_both_are_terms),
        BENCH_TEST(an_axiom_is_discharged_by_the_same_statement),
        BENCH_TEST(discharge_passes_through_nested_modules),
        BENCH_TEST(discharge_respects_types_and_nominals),
        BENCH_TEST(each_item_needs_a_name_for_its_copy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
