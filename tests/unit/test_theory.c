/* What may enter a theory: declarations, definitions and their classes, programs and imports. */
#include "bench.h"

static bool declare(bench *b, const char *name, const nb_type *type)
{
    return nb_declare_constant(b->cx, bench_theory(b), bench_name(b, name), type);
}

static bool close_type(bench *b, const char *text)
{
    const nb_type *type = bench_type(b, text);
    return nb_close(b->cx, bench_theory(b), (nb_types){&type, 1, 0});
}

static void a_constant_is_new_and_well_kinded(void **state)
{
    bench *b = *state;
    assert_rejected(b, declare(b, "a", bench_type(b, "i")));
    assert_rejected(b, declare(b, "nat", bench_type(b, "i -> prop")));
    assert_rejected(b, declare(b, "c", nb_type_constructor(b->cx, b->cx->store->list, 0, NULL)));
    assert_rejected(b, declare(b, "c", nb_type_constructor(b->cx, bench_name(b, "l"), 0, NULL)));
    assert_rejected(b, declare(b, "c", nb_type_unknown(b->cx)));
    assert_rejected(b, nb_declare_kind(b->cx, bench_theory(b), bench_name(b, "i"), 1));
    assert_true(declare(b, "c", bench_type(b, "list A")));
}

static void close_fixes_the_subordinates(void **state)
{
    bench *b = *state;
    assert_rejected(b, close_type(b, "o"));
    assert_rejected(b, close_type(b, "prop"));
    assert_rejected(b, close_type(b, "list A"));
    assert_rejected(b, close_type(b, "i -> i"));
    assert_rejected(b, close_type(b, "list i"));
    assert_true(close_type(b, "i") && close_type(b, "j") && close_type(b, "list i"));
    static const char *const links[] = {"(j -> A) -> o", "j -> i", "((j -> i) -> o) -> o",
                                        "A -> i",        "A",      "j -> list A"};
    for (size_t i = 0; i < NB_COUNT_OF(links); i++)
        assert_rejected(b, declare(b, "c", bench_type(b, links[i])));
    assert_true(declare(b, "c", bench_type(b, "i -> list i")));
    assert_true(nb_may_occur(b->cx, *bench_theory(b), bench_type(b, "i"), bench_type(b, "list i")));
    assert_false(
        nb_may_occur(b->cx, *bench_theory(b), bench_type(b, "list i"), bench_type(b, "i")));
}

static void a_type_variable_may_be_or_hold_anything(void **state)
{
    bench *b = *state;
    bench_declare(b, "Close i, j.");
    const nb_theory *theory = *bench_theory(b);
    assert_false(nb_may_occur(b->cx, theory, bench_type(b, "j"), bench_type(b, "i -> i")));
    assert_true(nb_may_occur(b->cx, theory, bench_type(b, "j"), bench_type(b, "A -> i")));
    assert_true(nb_may_occur(b->cx, theory, bench_type(b, "A"), bench_type(b, "i")));
}

static void a_constant_of_any_type_excludes_close(void **state)
{
    bench *b = *state;
    const nb_theory *start = *bench_theory(b);
    static const char *const types[] = {"A", "A -> A", "list A -> A"};
    for (size_t i = 0; i < NB_COUNT_OF(types); i++, *bench_theory(b) = start) {
        assert_true(declare(b, "c", bench_type(b, types[i])));
        assert_rejected(b, close_type(b, "j"));
    }
    assert_true(close_type(b, "j"));
}

static void close_refuses_an_endless_chain_of_types(void **state)
{
    bench *b = *state;
    bench_declare(b, "Kind nest type -> type. Type more nest (list A) -> nest A.");
    assert_rejected(b, close_type(b, "nest j"));
}

static bool define(bench *b, const char *type, const nb_term *head, const nb_formula *body)
{
    nb_binder predicate = {bench_name(b, "d"), bench_type(b, type)};
    nb_clause clause = {.head = head, .body = body};
    const nb_definition block = {.predicates = {&predicate, 1, 0}, .clauses = {&clause, 1, 0}};
    return nb_define(b->cx, bench_theory(b), &block);
}

static void a_clause_is_closed_and_unmarked(void **state)
{
    bench *b = *state;
    const nb_formula *truth = nb_truth(b->cx, true);
    const nb_term *d = nb_constant(b->cx, bench_name(b, "d"), b->cx->store->prop);
    assert_rejected(b, define(b, "prop", bench_term(b, "prop", "nat b"), truth));
    assert_rejected(b, define(b, "i -> prop", d, truth));
    assert_rejected(b, define(b, "i", nb_constant(b->cx, d->name, bench_type(b, "i")), truth));
    static const char *const bodies[] = {"pp n1", "nat a *", "exists (X : A), true"};
    for (size_t i = 0; i < NB_COUNT_OF(bodies); i++)
        assert_rejected(b, define(b, "prop", d, bench_formula(b, bodies[i])));
    assert_true(define(b, "prop", d, bench_formula(b, "nabla x, pp x")));
    assert_rejected(b, define(b, "prop", d, truth));
}

static void a_definition_gets_its_class(void **state)
{
    bench *b = *state;
    bench_declare(b, "Type quote prop -> i. Type t prop. Define not : prop -> prop by"
                     " not P := P -> false.");
    static const struct {
        nb_stratification class;
        const char *block;
    } rows[] = {
        {NB_STRATIFIED, "i -> prop by d X := (nat X -> false) -> forall Y, d Y"},
        {NB_STRATIFIED, "(i -> prop) -> i -> prop by d P (f X) := (P X -> false) /\\ d P X"},
        {NB_GROUND_STRATIFIED, "i -> prop by d (f X) := d X -> false"},
        {NB_GROUND_STRATIFIED, "i -> prop by d (f^3 X) := d (f^2 X) -> d (f^3 X)"},
        {NB_GROUND_STRATIFIED,
         "i -> i -> prop by d (g S T) X := forall Y, d S Y -> d T Y; d S (f X) := d S X -> false"},
        {NB_GROUND_STRATIFIED, "i -> prop, e : i -> prop by d X := e X -> false; e (f X) := d X"},
        {NB_GROUND_STRATIFIED, "i -> prop by d (lam R) := nabla x, d (R x) -> false"},
        {NB_GROUND_STRATIFIED,
         "i -> prop by d (lam x\\ f (lam (R x))) := nabla x y, d (R y x) -> false"},
        {NB_GROUND_STRATIFIED,
         "i -> prop, e : i -> prop by d X := e X; e X := d X; d (f X) := e X -> false"},
        {NB_STRATIFIED, "prop, e : prop by d := e -> false; e := e"},
        {NB_STRATIFIED, "prop, e : prop by d := not e; e"},
        {NB_UNCHECKED, "prop, e : prop by d := not e; e := d"},
        {NB_UNCHECKED, "i -> prop by d (lam R) := forall x, d (R x) -> false"},
        {NB_UNCHECKED, "i -> prop by d (lam R) := exists x, d (R x) -> false"},
        {NB_UNCHECKED, "i -> prop by d (lam R) := nabla x, d (R (f x)) -> false"},
        {NB_UNCHECKED, "i -> prop by nabla (x : i), d (R x) := nabla y, d (R y) -> false"},
        {NB_UNCHECKED, "i -> prop by d (f X) := forall Y, rr Y X -> d Y -> false"},
        {NB_UNCHECKED, "prop by d := (d -> false) -> false"},
        {NB_UNCHECKED, "i -> prop by d X := d (f X) -> false"},
        {NB_UNCHECKED, "i -> prop by d (f^2 X) := d (f^3 X) -> false"},
        {NB_UNCHECKED, "i -> prop by d (f X) := forall Y, d Y -> false"},
        {NB_UNCHECKED, "i -> prop by d (lam R) := d (R (lam R)) -> false"},
        {NB_UNCHECKED, "i -> prop by d (F X) := d X -> false"},
        {NB_UNCHECKED, "i -> prop by d (f X) := d X -> false; d a := d (f a)"},
        {NB_UNCHECKED, "i -> i -> prop by d (f X) Y := d X (f Y) -> false; d X (f Y) := d (f X) Y"},
        {NB_UNCHECKED, "i -> prop, e : i -> prop by d X := e X -> false; e X := d X"},
        {NB_UNCHECKED, "prop by d := not d"},
        {NB_UNCHECKED, "prop by d := not (pp (f (quote d)))"},
        {NB_UNCHECKED, "i -> prop by d (quote P) := P"},
        {NB_UNCHECKED, "prop -> prop by d (d P) := P"},
        {NB_UNCHECKED, "prop -> prop by d t := d (d t)"},
    };
    const nb_theory *start = *bench_theory(b);
    for (size_t i = 0; i < NB_COUNT_OF(rows); i++, *bench_theory(b) = start) {
        bench_declare(b, nb_format(b->cx, "Define d : %s.", rows[i].block));
        const nb_definition *d = nb_find_constant(*bench_theory(b), bench_name(b, "d"))->definition;
        if (nb_worst_class(d) != rows[i].class)
            fail_msg("class %d for d : %s", nb_worst_class(d), rows[i].block);
    }
}

static void each_part_of_a_block_has_its_own_class(void **state)
{
    bench *b = *state;
    bench_declare(
        b, "Define liar : prop, n : i -> prop, d : i -> prop, top : prop by"
           " liar := liar -> n a; n a; n (f X) := n X; d (f X) := d X -> n X; top := liar -> d a.");
    const nb_definition *block = nb_find_constant(*bench_theory(b), bench_name(b, "d"))->definition;
    const nb_stratification classes[] = {NB_UNCHECKED, NB_STRATIFIED, NB_GROUND_STRATIFIED,
                                         NB_STRATIFIED};
    assert_memory_equal(block->classes, classes, sizeof classes);
    assert_int_equal(nb_worst_class(block), NB_UNCHECKED);
    bench_declare(
        b, "Theorem free : forall X, n X -> top -> true. induction on 1. intros. case H2. search."
           "Theorem bound : forall X, d X -> true. induction on 1. search.");
    assert_int_equal(bench_theorem(b, "free")->assumptions.count, 0);
    assert_int_equal(bench_theorem(b, "bound")->assumptions.count, 1);
}

static void a_measure_is_only_a_claim(void **state)
{
    bench *b = *state;
    enum { REFUSED = NB_UNCHECKED + 1 };
    const nb_theory *start = *bench_theory(b);
    bench_declare(
        b,
        "Define d : i -> i -> prop, e : i -> prop by d X Y := e X -> false; e (f X) := d X (f a).");
    nb_definition block = *nb_find_constant(*bench_theory(b), bench_name(b, "d"))->definition;
    const nb_weight zero = {false, 0};
    const nb_weight one = {false, 1};
    const nb_weight first = {true, 0};
    struct {
        unsigned class;
        nb_weight measure[6];
    } rows[] = {
        {NB_GROUND_STRATIFIED, {zero, zero, first, first, one, zero}},
        {NB_UNCHECKED, {zero, zero, first, first, zero, zero}},
        {NB_UNCHECKED, {zero, zero, first, first, zero, one}},
        {NB_UNCHECKED, {zero, zero, one, zero, first, first}},
        {NB_UNCHECKED, {zero, zero, {true, 1}, first, one, zero}},
        {NB_UNCHECKED, {zero, zero, {true, 1 << 30}, first, one, zero}},
        {NB_UNCHECKED, {zero, zero, first, {true, 1 << 30}, one, zero}},
        {NB_UNCHECKED, {zero, zero, first, zero, one, zero}},
        {REFUSED, {one, zero, first, first, one, zero}},
    };
    for (size_t i = 0; i < NB_COUNT_OF(rows); i++) {
        const nb_theory *theory = start;
        block.measure.at = rows[i].measure;
        block.measure.count = NB_COUNT_OF(rows[i].measure);
        const bool defined = nb_define(b->cx, &theory, &block);
        assert_int_equal(defined ? nb_worst_class(nb_theory_last_entry(theory)->definition)
                                 : REFUSED,
                         rows[i].class);
    }
}

/* Makes the bench's theory that of `script` alone, with `clause` as its program unless NULL. */
static bool restart(bench *b, const char *origin, const char *script, const char *clause)
{
    *bench_theory(b) = nb_theory_initial(b->cx, bench_name(b, origin));
    bench_declare(b, script);
    nb_program_clause only = {clause ? bench_term(b, "o", clause) : NULL, NULL};
    return !clause || nb_specify(b->cx, bench_theory(b), (nb_program){&only, 1, 0});
}

static void a_program_comes_once_and_before_the_theorems(void **state)
{
    bench *b = *state;
    assert_rejected(b, nb_specify(b->cx, bench_theory(b), (nb_program){0}));
    assert_false(restart(b, "m", "Type u o. Theorem t : true. search.", "u"));
    assert_false(restart(b, "m", "Type u o.", "n1 => u"));
    assert_false(restart(b, "m", "Type u o.", "pi x\\ x"));
    assert_true(restart(b, "m", "Theorem t : true. search. Type u o.", "u"));
}

typedef struct file {
    const char *script, *clause;
} file;

/* With `q := to`, unless that is NULL. */
static bool imports(bench *b, file source, file target, const char *to)
{
    assert_true(restart(b, "source", source.script, source.clause));
    const nb_theory *imported = *bench_theory(b);
    assert_true(restart(b, "target", target.script, target.clause));
    const nb_symbol *names[] = {bench_name(b, "q"), to ? bench_name(b, to) : NULL};
    return nb_import(b->cx, bench_theory(b), imported, (nb_symbols){names, to != NULL, 0},
                     (nb_symbols){names + 1, to != NULL, 0});
}

static void import_needs_the_same_meaning_for_each_name(void **state)
{
    static const char atoms[] = "Type u, v o.";
    static const char kinds[] = "Kind i, j type. Close i.";
    /* A source, a target that must refuse it, and one that must take it. */
    static const file rows[][3] = {
        {{atoms, "u"}, {atoms, NULL}, {atoms, "u"}},
        {{atoms, NULL}, {atoms, "u"}, {atoms, NULL}},
        {{atoms, "u"}, {atoms, "u & (u => u)"}, {"Type u, v, w o.", "u & w"}},
        {{atoms, "v => u"}, {atoms, "u => u"}, {"Type v, u o.", "v => u"}},
        {{atoms, NULL}, {"Type u o -> o.", NULL}, {"Type u o.", NULL}},
        {{kinds, NULL}, {"Kind i type -> type.", NULL}, {"Kind i type.", NULL}},
        {{kinds, NULL}, {"Kind i, j type. Type c j -> i. Close i, j.", NULL}, {kinds, NULL}},
        {{"Kind i, j type. Type c j -> i.", NULL}, {kinds, NULL}, {"Kind i type.", NULL}},
        {{"Define d : prop by d := d.", NULL},
         {"CoDefine d : prop by d := d.", NULL},
         {"Define d : prop by d := d.", NULL}},
        {{"Define d : prop by d.", NULL}, {"Type d prop.", NULL}, {"Kind extra type.", NULL}},
        {{kinds, NULL}, {"Kind i, j type. Type c j -> i.", NULL}, {"Kind i, j type.", NULL}},
        {{"Type c list A.", NULL}, {"Type c list o.", NULL}, {"Type c list B.", NULL}},
        {{"Type c list o.", NULL}, {"Type c list A.", NULL}, {"Type c list o.", NULL}},
        {{atoms, "pi x : list o\\ u"}, {atoms, "u"}, {atoms, "pi y : list o\\ u"}},
        {{atoms, "u"}, {atoms, "pi x : list o\\ u"}, {atoms, "u & u"}},
    };
    for (size_t i = 0; i < NB_COUNT_OF(rows); i++) {
        assert_false(imports(*state, rows[i][0], rows[i][1], NULL));
        assert_true(imports(*state, rows[i][0], rows[i][2], NULL));
    }
}

static void import_replaces_an_undefined_predicate(void **state)
{
    bench *b = *state;
    const file source = {"Type q prop. Define d : prop by d. Theorem t : q = d -> false."
                         " intros. case H1.",
                         NULL};
    const file target = {"Define d : prop by d. Type r prop. Type wide o -> prop.", NULL};
    assert_true(imports(b, source, target, NULL));
    assert_null(nb_find_constant(*bench_theory(b), bench_name(b, "q"))->definition);
    assert_false(imports(b, source, target, "d"));
    assert_false(imports(b, source, target, "wide"));
    assert_false(imports(b, source, target, "unknown"));
    assert_true(imports(b, source, target, "r"));
    const nb_formula *statement = nb_find_theorem(*bench_theory(b), bench_name(b, "t"))->statement;
    assert_string_equal(nb_show_formula(b->cx, (nb_style){0}, statement), "r = d -> false");
}

static void an_imported_theorem_blocks_later_clauses(void **state)
{
    bench *b = *state;
    const file source = {"Type u o. Theorem t : {u} -> false. intros. case H1.", NULL};
    static const file targets[] = {{"Type u o.", NULL}, {"Type v o.", NULL}};
    for (size_t i = 0; i < NB_COUNT_OF(targets); i++) {
        assert_true(imports(b, source, targets[i], NULL));
        nb_program_clause fact = {bench_term(b, "o", "u"), NULL};
        assert_rejected(b, nb_specify(b->cx, bench_theory(b), (nb_program){&fact, 1, 0}));
    }
}

static void import_compares_the_program_after_replacing(void **state)
{
    bench *b = *state;
    static const char script[] = "Type q, r prop. Type good prop -> o.";
    const file source = {"Type q prop. Type good prop -> o.", "good q"};
    assert_false(imports(b, source, (file){script, "good q"}, "r"));
    assert_true(imports(b, source, (file){script, "good r"}, "r"));
    const file both = {"Type q prop. Define d : prop by d. Type good prop -> prop -> o.",
                       "good q d"};
    assert_false(imports(
        b, both, (file){"Define d : prop by d. Type good prop -> prop -> o.", "good d d"}, "d"));
}

static void import_merges_a_predicate_that_is_no_term(void **state)
{
    bench *b = *state;
    const file source = {"Type q prop. Define d : prop by d. Theorem t : q -> d. search.", NULL};
    assert_true(imports(b, source, (file){"Define d : prop by d.", NULL}, "d"));
    assert_string_equal(nb_show_formula(b->cx, (nb_style){0}, bench_theorem(b, "t")->statement),
                        "d -> d");
    const file iterated = {
        "Type q, d prop -> prop. Type t prop. Theorem l : q (q t) -> d (d t). skip.", NULL};
    assert_false(imports(b, iterated, (file){"Type d prop -> prop.", NULL}, "d"));
}

/* The source has opened d on no assumption, which the target could not. */
static void import_may_not_make_a_definition_circular(void **state)
{
    const file source = {"Type q prop. Define d : prop by d := q -> false.", NULL};
    assert_false(imports(*state, source, (file){"Define d : prop by d := d -> false.", NULL}, "d"));
}

static void a_block_in_both_theories_is_the_same_throughout(void **state)
{
    bench *b = *state;
    static const char *const pairs[][2] = {
        {"d : prop by d", "d : prop by d; d"},
        {"d : prop by d", "d : prop, e : prop by d"},
        {"d : prop, e : prop by d", "d : prop, e : o -> prop by d"},
        {"d : prop, e : prop by d", "d : prop, other : prop by d"},
        {"d : prop by d", "d : prop by d := false"},
        {"d : o -> prop by d u", "d : o -> prop by d v"},
        {"d : o -> prop by d (F (X : o))", "d : o -> prop by d (F (X : list o))"},
        {"d : prop by nabla (x : o), d", "d : prop by nabla (x : list o), d"},
    };
    for (size_t i = 0; i < NB_COUNT_OF(pairs); i++) {
        const file one = {nb_format(b->cx, "Type u, v o. Define %s.", pairs[i][0]), NULL};
        const file two = {nb_format(b->cx, "Type u, v o. Define %s.", pairs[i][1]), NULL};
        assert_false(imports(b, one, two, NULL) || imports(b, two, one, NULL));
        assert_true(imports(b, one, one, NULL));
    }
}

static void import_keeps_what_the_target_has(void **state)
{
    bench *b = *state;
    const nb_symbols none = {0};
    assert_true(imports(b, (file){"Kind i type.", NULL}, (file){"Kind extra type.", NULL}, NULL));
    assert_non_null(nb_find_kind(*bench_theory(b), bench_name(b, "extra")));

    *bench_theory(b) = nb_theory_initial(b->cx, NULL);
    bench_declare(b, "Theorem t : true. search.");
    const nb_theory *nameless = *bench_theory(b);
    *bench_theory(b) = nb_theory_initial(b->cx, bench_name(b, "target"));
    assert_true(nb_import(b->cx, bench_theory(b), nameless, none, none) &&
                nb_import(b->cx, bench_theory(b), nameless, none, none));
    const nb_symbol *twice[] = {bench_name(b, "q"), bench_name(b, "q")};
    const nb_symbols names = {twice, 2, 0};
    assert_rejected(b, nb_import(b->cx, bench_theory(b), nameless, names, names));
}

static void close_says_what_stands_in_its_way(void **state)
{
    bench *b = *state;
    bench_declare(
        b,
        "Kind box type -> type. Kind holder, any type. Type hold o -> holder. Type wrap A -> any.");
    static const char *const rows[][2] = {{"box A", "without type variables"},
                                          {"holder", "Cannot close o"},
                                          {"list o", "Cannot close list o"},
                                          {"any", "a type variable as a subordinate"},
                                          {"list (i -> i)", "a function type as a subordinate"}};
    for (size_t i = 0; i < NB_COUNT_OF(rows); i++) {
        assert_rejected(b, close_type(b, rows[i][0]));
        assert_message(b, rows[i][1]);
    }
    assert_true(close_type(b, "j"));
    assert_rejected(b, declare(b, "c", bench_type(b, "A -> j")));
    assert_message(b, "a type variable as a subordinate");
}

static void what_has_a_replaced_predicate_is_not_shared(void **state)
{
    bench *b = *state;
    const nb_symbols none = {0};
    const nb_symbol *names[] = {bench_name(b, "q"), bench_name(b, "r")};
    const nb_symbols q = {names, 1, 0};
    const nb_symbols r = {names + 1, 1, 0};
    assert_true(restart(b, "base", "Type q, r prop. Type good prop -> o.", "good q"));
    const nb_theory *source = nb_theory_after(b->cx, *bench_theory(b), bench_name(b, "source"));
    assert_rejected(b, nb_import(b->cx, bench_theory(b), source, q, r));

    assert_true(restart(b, "base", "Type q prop.", NULL));
    const nb_theory *base = *bench_theory(b);
    assert_true(restart(b, "source", "", NULL) &&
                nb_import(b->cx, bench_theory(b), base, none, none));
    source = *bench_theory(b);
    assert_true(restart(b, "target", "Type r prop.", NULL) &&
                nb_import(b->cx, bench_theory(b), base, q, r));
    assert_true(nb_import(b->cx, bench_theory(b), source, none, none));
    assert_non_null(nb_find_constant(*bench_theory(b), names[0]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(a_constant_is_new_and_well_kinded),
        BENCH_TEST(close_fixes_the_subordinates),
        BENCH_TEST(a_type_variable_may_be_or_hold_anything),
        BENCH_TEST(a_constant_of_any_type_excludes_close),
        BENCH_TEST(close_refuses_an_endless_chain_of_types),
        BENCH_TEST(a_clause_is_closed_and_unmarked),
        BENCH_TEST(a_definition_gets_its_class),
        BENCH_TEST(each_part_of_a_block_has_its_own_class),
        BENCH_TEST(a_measure_is_only_a_claim),
        BENCH_TEST(a_program_comes_once_and_before_the_theorems),
        BENCH_TEST(import_needs_the_same_meaning_for_each_name),
        BENCH_TEST(import_replaces_an_undefined_predicate),
        BENCH_TEST(an_imported_theorem_blocks_later_clauses),
        BENCH_TEST(import_compares_the_program_after_replacing),
        BENCH_TEST(import_merges_a_predicate_that_is_no_term),
        BENCH_TEST(import_may_not_make_a_definition_circular),
        BENCH_TEST(a_block_in_both_theories_is_the_same_throughout),
        BENCH_TEST(import_keeps_what_the_target_has),
        BENCH_TEST(close_says_what_stands_in_its_way),
        BENCH_TEST(what_has_a_replaced_predicate_is_not_shared),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
