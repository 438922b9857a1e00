/* Whatever the public constructors are given, they unwind or build a node with just the fields of its
 * kind. What the checker then accepts is well formed by an independent reading. */
#include "bench.h"
#include "kernel/compare.h"
#include "kernel/substitute.h"
#include "kernel/theory_private.h"

enum { ROUNDS = 400, STEPS = 150 };

typedef struct builder {
    bench *b;
    uint64_t seed;
    nb_terms nodes;
    nb_types types;
    const nb_term *made;
} builder;

static size_t below(builder *r, size_t bound)
{
    return bench_below(&r->seed, bound);
}

static const nb_term *any_node(builder *r)
{
    return r->nodes.at[below(r, r->nodes.count)];
}

static bool build(nb_ctx *cx, void *data)
{
    builder *r = data;
    static const unsigned signs[] = {0, 0, 0, 1, 2, 3, 4, 5, 7, 256, 257};
    const nb_kind kind = (nb_kind)(below(r, NB_JUDGMENT + 3) + (below(r, 20) ? 0 : 256));
    const nb_mark mark = {(nb_sign)signs[below(r, NB_COUNT_OF(signs))], (uint32_t)below(r, 3)};
    const nb_binder binder = {bench_name(r->b, "x"), r->types.at[below(r, r->types.count)]};
    const nb_term *model = any_node(r);
    const nb_term *args[] = {any_node(r), any_node(r), any_node(r)};
    const nb_count count = nb_count_of(below(r, 4));
    switch (below(r, 13)) {
    case 0:
        return (r->made = nb_variable(cx, kind, binder.name, binder.type, mark.level));
    case 1:
        return (r->made = nb_derived_variable(cx, model, binder.type, mark.level));
    case 2:
        return (r->made = nb_apply(cx, model, 1 + below(r, 2), args));
    case 3:
        return (r->made = nb_chain(cx, model, count, args[0]));
    case 4:
        nb_strip_chains(cx, &model, &args[0]);
        return (r->made = model);
    case 5:
        return (r->made = nb_equation(cx, binder.type, args[0], args[1]));
    case 6:
        return (r->made = nb_connective(cx, kind, args[0], args[1]));
    case 7:
        return (r->made = nb_quantifier(cx, kind, binder, below(r, 2), args[0]));
    case 8:
        return (r->made = nb_atom(cx, args[0], mark));
    case 9:
        return (r->made = nb_judgment(cx, args[0], below(r, 2) ? model : NULL, args[1], mark));
    case 10:
        return (r->made = nb_with_mark(cx, model, mark));
    default:
        return (r->made = nb_rebuild(cx, model, binder.type, args));
    }
}

static void assert_shape(const nb_term *node)
{
    static const struct {
        unsigned least, most;
        bool typed;
    } shapes[] = {
        [NB_BOUND] = {0, 0, false},   [NB_CONSTANT] = {0, 0, true},
        [NB_NOMINAL] = {0, 0, true},  [NB_EIGEN] = {0, 0, true},
        [NB_LOGIC] = {0, 0, true},    [NB_APP] = {1, NB_MAX_ARITY, true},
        [NB_LAMBDA] = {1, 1, true},   [NB_TRUE] = {0, 0, false},
        [NB_FALSE] = {0, 0, false},   [NB_EQUAL] = {2, 2, true},
        [NB_AND] = {2, 2, false},     [NB_OR] = {2, 2, false},
        [NB_IMPLIES] = {2, 2, false}, [NB_FORALL] = {1, 1, true},
        [NB_EXISTS] = {1, 1, true},   [NB_NABLA] = {1, 1, true},
        [NB_ATOM] = {1, 1, false},    [NB_JUDGMENT] = {2, 3, false},
    };
    assert_in_range(node->kind, 0, NB_JUDGMENT);
    assert_in_range(node->argc, shapes[node->kind].least, shapes[node->kind].most);
    assert_int_equal(node->type != NULL, shapes[node->kind].typed);
    assert_in_range(node->sign, 0, nb_kind_is_atomic(node->kind) ? NB_UNGUARDED : nb_binds(node));
    if (node->kind == NB_CONSTANT || (nb_kind_is_atomic(node->kind) && node->sign == NB_PLAIN))
        assert_int_equal(node->index, 0);
    if (node->kind == NB_APP)
        assert_false(nb_count_is(node->count, 0) || (node->argc > 1 && nb_is_iterated(node)));
}

/* What a node caches must be what its parts say, or a substitution would pass it by. */
static void assert_cached(const nb_term *node)
{
    static const unsigned own[NB_JUDGMENT + 1] = {
        [NB_NOMINAL] = NB_HAS_NOMINAL,   [NB_EIGEN] = NB_HAS_EIGEN,
        [NB_LOGIC] = NB_HAS_LOGIC,       [NB_FORALL] = NB_HAS_QUANTIFIER,
        [NB_EXISTS] = NB_HAS_QUANTIFIER, [NB_NABLA] = NB_HAS_QUANTIFIER,
        [NB_JUDGMENT] = NB_HAS_JUDGMENT,
    };
    unsigned flags = own[node->kind] | (nb_mark_of(node).sign != NB_PLAIN ? NB_HAS_MARK : 0);
    size_t loose = node->kind == NB_BOUND ? node->index + 1 : 0;
    for (size_t i = 0; i < node->argc + (size_t)(node->kind == NB_APP); i++) {
        const nb_term *part = i < node->argc ? node->args[i] : node->head;
        flags |= part->flags;
        loose = part->loose > loose ? part->loose : loose;
    }
    flags |= node->kind != NB_APP && node->type ? node->type->flags : 0;
    assert_int_equal(node->flags | NB_HAS_LOCAL, flags | NB_HAS_LOCAL);
    assert_int_equal(node->loose, loose - (nb_binds(node) && loose > 0));
}

/* Formulas hold terms only in atoms, judgments and equations, and terms hold no formulas. */
static void assert_sorted(const nb_term *node, bool formula)
{
    assert_int_equal(nb_kind_is_formula(node->kind), formula);
    assert_false(node->flags & (NB_HAS_EIGEN | NB_HAS_LOGIC | NB_HAS_UNKNOWN_TYPE));
    if (node->kind == NB_APP)
        assert_true(nb_kind_is_leaf(node->head->kind) &&
                    (!nb_is_iterated(node) || nb_makes_chains(node->head)));
    for (size_t i = 0; i < node->argc; i++)
        assert_sorted(node->args[i], nb_kind_is_connective(node->kind) || nb_is_quantifier(node));
}

static void start(builder *r)
{
    bench *b = r->b;
    static const char *const seeds[][2] = {
        {"i", "a"},     {"i", "n1"},          {"i -> i", "f"},
        {"i", "f^3 a"}, {"i -> prop", "nat"}, {"prop", "nat a"},
        {"o", "u"},     {"list o", "nil"},    {"i -> i", "x\\ g x x"},
    };
    for (size_t i = 0; i < NB_COUNT_OF(seeds); i++) {
        NB_PUSH(b->cx, r->types, bench_type(b, seeds[i][0]));
        NB_PUSH(b->cx, r->nodes, bench_term(b, seeds[i][0], seeds[i][1]));
    }
    NB_PUSH(b->cx, r->types, NULL);
    NB_PUSH(b->cx, r->types, nb_type_unknown(b->cx));
    NB_PUSH(b->cx, r->nodes, nb_bound(b->cx, 0));
    NB_PUSH(b->cx, r->nodes, bench_formula(b, "true"));
    NB_PUSH(b->cx, r->nodes, bench_formula(b, "nat a @"));
    NB_PUSH(b->cx, r->nodes, bench_formula(b, "exists X, {p X} /\\ X = a"));
}

static void random_nodes_are_well_formed_or_refused(void **state)
{
    bench *b = *state;
    size_t unwound = 0;
    size_t accepted = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        builder r = {b, .seed = round};
        start(&r);
        for (size_t step = 0; step < STEPS; step++) {
            if (!nb_protect(b->cx, build, &r)) {
                unwound++;
                continue;
            }
            assert_shape(r.made);
            assert_cached(r.made);
            if (r.made->argc <= 3)
                NB_PUSH(b->cx, r.nodes, r.made);
            nb_checker checker = {b->cx, *bench_theory(b), .nominal_types = &(nb_types){0},
                                  .in_proof = true};
            if (!nb_check_formula(&checker, r.made))
                continue;
            accepted++;
            assert_int_equal(r.made->loose, 0);
            assert_sorted(r.made, true);
        }
    }
    assert_true(unwound > ROUNDS * STEPS / 10 && accepted > ROUNDS);
}

static void a_rebuilt_atom_keeps_its_mark_in_view(void **state)
{
    bench *b = *state;
    const nb_formula *at_most = bench_formula(b, "nat a @");
    const nb_formula *smaller = bench_formula(b, "nat a *");
    const nb_type *prop = b->cx->store->prop;
    assert_false(nb_variants(b->cx, nb_rebuild(b->cx, at_most, prop, at_most->args),
                             nb_rebuild(b->cx, smaller, prop, smaller->args)));
}

static void a_rebuilt_index_is_still_instantiated(void **state)
{
    bench *b = *state;
    const nb_term *a = INDIVIDUAL(b, "a");
    assert_ptr_equal(
        nb_instantiate(b->cx, nb_rebuild(b->cx, nb_bound(b->cx, 0), NULL, NULL), 1, &a), a);
}

static bool assign_to(nb_ctx *cx, void *term)
{
    nb_assign(cx, term, nb_bound(cx, 0));
    return true;
}

static bool rebuild(nb_ctx *cx, void *data)
{
    const nb_term *model = data;
    return nb_rebuild(cx, model, NULL, model->args);
}

static void an_application_is_not_rebuilt(void **state)
{
    bench *b = *state;
    assert_false(nb_protect(b->cx, rebuild, (void *)INDIVIDUAL(b, "f a")));
}

static void only_a_variable_takes_a_value(void **state)
{
    bench *b = *state;
    assert_false(nb_protect(b->cx, assign_to, (void *)INDIVIDUAL(b, "f a")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(random_nodes_are_well_formed_or_refused),
        BENCH_TEST(a_rebuilt_atom_keeps_its_mark_in_view),
        BENCH_TEST(a_rebuilt_index_is_still_instantiated),
        BENCH_TEST(an_application_is_not_rebuilt),
        BENCH_TEST(only_a_variable_takes_a_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
