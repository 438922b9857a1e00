/* Substitution and unification on random terms, judged by a model that shares no code with them. */
#include "bench.h"

#include "derived/unify.h"
#include "kernel/compare.h"
#include "kernel/substitute.h"
#include "kernel/support.h"
#include "kernel/theory_private.h"

enum { ROUNDS = 20000, VARIABLES = 6, NOMINALS = 3, MOST_ARGUMENTS = 16 };

/* The model: a term of type i denotes a hash of its βη-normal form, found by lazy evaluation. */

typedef struct closure {
    const nb_term *term; /* NULL for the variable that probes a function: the n-th is `probe`. */
    const struct environment *environment;
    uint64_t probe;
} closure;

typedef struct environment {
    closure value;
    const struct environment *outer;
} environment;

static uint64_t mix(uint64_t left, uint64_t right)
{
    const uint64_t mixed = (left ^ left >> 29) * 0xBF58476D1CE4E5B9U + right;
    return (mixed ^ mixed >> 32) * 0x94D049BB133111EBU;
}

static uint64_t denote(closure c, const closure *args, size_t argc, uint64_t probes);

static uint64_t denote_rigid(const nb_term *head, const closure *args, size_t argc, uint64_t probes)
{
    uint64_t hash = head->kind == NB_NOMINAL    ? head->index
                    : head->kind == NB_CONSTANT ? head->name->hash
                                                : (uintptr_t)head;
    const nb_type *type = head->type;
    for (size_t i = 0; i < argc; i++, type = type->args[1]) {
        const bool function = type->args[0]->kind == NB_TYPE_ARROW;
        hash = mix(hash, denote(args[i], &(closure){.probe = probes}, function, probes + function));
    }
    return hash;
}

static uint64_t denote(closure c, const closure *args, size_t argc, uint64_t probes)
{
    const nb_term *term = c.term;
    if (!term)
        return mix(c.probe, 0x5EED);
    if (term->kind == NB_LAMBDA)
        return denote((closure){term->args[0], &(environment){args[0], c.environment}, 0}, args + 1,
                      argc - 1, probes);
    if (term->kind == NB_BOUND) {
        const environment *entry = c.environment;
        for (size_t i = 0; i < term->index; i++)
            entry = entry->outer;
        return denote(entry->value, args, argc, probes);
    }
    if (nb_is_variable(term) && nb_value_of(term))
        return denote((closure){.term = nb_value_of(term)}, args, argc, probes);
    if (term->kind != NB_APP)
        return denote_rigid(term, args, argc, probes);
    closure all[MOST_ARGUMENTS];
    assert_true(term->argc + argc <= MOST_ARGUMENTS);
    for (size_t i = 0; i < term->argc + argc; i++)
        all[i] = i < term->argc ? (closure){term->args[i], c.environment, 0} : args[i - term->argc];
    const size_t count = nb_count_clamped(term->count);
    uint64_t hash = denote((closure){term->head, c.environment, 0}, all, term->argc + argc, probes);
    for (size_t i = 1; i < count; i++)
        hash = mix(term->head->name->hash, hash);
    return hash;
}

/* A term of type i -> ... -> i is applied to probes first. */
static uint64_t meaning(nb_ctx *cx, const nb_term *term, const environment *values)
{
    closure probes[MOST_ARGUMENTS];
    size_t count = 0;
    for (const nb_type *type = values ? NULL : nb_type_of(cx, term, NULL);
         type && type->kind == NB_TYPE_ARROW; type = type->args[1], count++)
        probes[count] = (closure){.probe = count};
    return denote((closure){term, values, 0}, probes, count, MOST_ARGUMENTS);
}

/* Random terms */

typedef struct generator {
    nb_ctx *cx;
    uint64_t seed;
    nb_kind kind; /* Of the variables. */
    bool only_patterns;
    const nb_type *types[3]; /* Of no, one and two arguments. */
    const nb_term *a, *b, *f, *g, *lam;
    nb_terms nominals, variables;
    nb_terms values; /* A closed term for each variable. */
} generator;

static size_t below(generator *g, size_t bound)
{
    return bench_below(&g->seed, bound);
}

static const nb_term *abstracted(const generator *g, size_t count, const nb_term *body)
{
    for (; count > 0; count--)
        body = nb_lambda(g->cx, (nb_binder){nb_intern(g->cx, "x"), g->types[0]}, body);
    return body;
}

/* The bound variables, and then the nominals. */
static const nb_term *name_at(const generator *g, size_t position, size_t depth)
{
    return position < depth ? nb_bound(g->cx, position) : g->nominals.at[position - depth];
}

static const nb_term *random_term(generator *g, size_t size, size_t depth, bool open);

static const nb_term *random_flexible(generator *g, size_t size, size_t depth)
{
    const size_t which = below(g, VARIABLES);
    const size_t names = depth + NOMINALS;
    const size_t first = below(g, names);
    const nb_term *args[2] = {name_at(g, first, depth),
                              name_at(g, (first + 1 + below(g, names - 1)) % names, depth)};
    if (!g->only_patterns && below(g, 3) == 0)
        args[below(g, 2)] = random_term(g, size / 2, depth, true);
    return nb_apply(g->cx, g->variables.at[which], which % 3, args);
}

/* Of type i, under `depth` binders of type i. Only an `open` one has variables and nominals. */
static const nb_term *random_term(generator *g, size_t size, size_t depth, bool open)
{
    nb_ctx *cx = g->cx;
    const size_t names = depth + (open ? NOMINALS : 0);
    const nb_term *args[2];
    switch (below(g, size > 0 ? 8 : 4)) {
    case 0:
    case 1:
        if (open)
            return random_flexible(g, size, depth);
        /* fall through */
    case 2:
        if (names > 0)
            return name_at(g, below(g, names), depth);
        /* fall through */
    case 3:
        return below(g, 2) ? g->a : g->b;
    case 4:
        args[0] = random_term(g, size - 1, depth, open);
        return nb_chain(cx, g->f, nb_count_of(1 + below(g, 3)), args[0]);
    case 5:
        args[0] = open && below(g, 4) == 0
                      ? g->variables.at[1 + 3 * below(g, 2)]
                      : abstracted(g, 1, random_term(g, size - 1, depth + 1, open));
        return nb_apply(cx, g->lam, 1, args);
    default:
        args[0] = random_term(g, size - 1, depth, open);
        args[1] = random_term(g, size - 1, depth, open);
        return nb_apply(cx, g->g, 2, args);
    }
}

static void for_each_seed(bench *b, void (*check)(bench *b, generator *g))
{
    const generator model = {
        b->cx,
        .types = {bench_type(b, "i"), bench_type(b, "i -> i"), bench_type(b, "i -> i -> i")},
        .a = INDIVIDUAL(b, "a"),
        .b = INDIVIDUAL(b, "b"),
        .f = bench_term(b, "i -> i", "f"),
        .g = bench_term(b, "i -> i -> i", "g"),
        .lam = bench_term(b, "(i -> i) -> i", "lam"),
        .nominals = TERMS(INDIVIDUAL(b, "n1"), INDIVIDUAL(b, "n2"), INDIVIDUAL(b, "n3")),
    };
    const nb_checkpoint start = nb_checkpoint_here(b->cx);
    for (uint64_t seed = 0; seed < ROUNDS; seed++, nb_backtrack(b->cx, start)) {
        generator g = model;
        g.seed = seed;
        g.kind = seed % 2 ? NB_EIGEN : NB_LOGIC;
        g.only_patterns = seed % 4 < 2;
        for (size_t i = 0; i < VARIABLES; i++) {
            NB_PUSH(b->cx, g.variables, nb_variable(b->cx, g.kind, NULL, g.types[i % 3], 0));
            const nb_term *value = abstracted(&g, i % 3, random_term(&g, 2, i % 3, false));
            NB_PUSH(b->cx, g.values, value);
        }
        check(b, &g);
    }
}

/* Substitution */

/* Each node is β-normal, has no chain that could be longer, and caches what lies below it. */
static void check_shape(const nb_term *term)
{
    const nb_term *head = nb_head(term);
    assert_true(term->kind != NB_APP || head->kind < NB_APP);
    if (term->argc == 0)
        return;
    unsigned flags = term == head ? 0 : head->flags;
    uint32_t mask = term == head ? 0 : head->eigen_mask;
    size_t loose = term == head ? 0 : head->loose;
    for (size_t i = 0; i < term->argc; i++) {
        check_shape(term->args[i]);
        flags |= term->args[i]->flags;
        mask |= term->args[i]->eigen_mask;
        loose = term->args[i]->loose > loose ? term->args[i]->loose : loose;
    }
    assert_true(!nb_makes_chains(head) || !nb_is_call(term->args[0], head->name, 1));
    assert_int_equal(term->flags, flags);
    assert_int_equal(term->eigen_mask, mask);
    assert_int_equal(term->loose, loose - (loose > 0 && nb_binds(term)));
}

static void check_instantiation(bench *b, generator *g)
{
    nb_ctx *cx = b->cx;
    const environment outer = {{.probe = 1}, NULL};
    const nb_term *body = random_term(g, 4, 3, true);
    const nb_term *first = random_term(g, 2, 1, true);
    const nb_term *values[] = {first, random_term(g, 2, 1, true)};
    const nb_term *result = nb_instantiate(cx, body, 2, values);
    check_shape(result);
    const environment middle = {{values[0], &outer, 0}, &outer};
    assert_int_equal(meaning(cx, result, &outer),
                     meaning(cx, body, &(environment){{values[1], &outer, 0}, &middle}));
    assert_true(nb_identical(cx, result, nb_apply(cx, abstracted(g, 2, body), 2, values)));
    assert_true(nb_identical(cx, body, nb_instantiate(cx, nb_shift(cx, body, 2), 2, values)));
}

static void check_replacement(bench *b, generator *g)
{
    nb_ctx *cx = b->cx;
    const nb_term *term = random_term(g, 5, 0, true);
    const nb_term *indices[] = {nb_bound(cx, 2), nb_bound(cx, 1), nb_bound(cx, 0)};
    const nb_term *bound = nb_replace(cx, term, NOMINALS, g->nominals.at, indices);
    assert_int_equal(nb_support(cx, bound).count, 0);
    assert_true(nb_identical(cx, term, nb_instantiate(cx, bound, NOMINALS, g->nominals.at)));

    const nb_term *replaced = nb_replace(cx, term, VARIABLES, g->variables.at, g->values.at);
    for (size_t i = 0; i < VARIABLES; i++)
        nb_assign(cx, g->variables.at[i], g->values.at[i]);
    check_shape(replaced);
    assert_int_equal(meaning(cx, replaced, NULL), meaning(cx, term, NULL));
    assert_true(nb_identical(cx, replaced, term));
    const nb_term *resolved = nb_resolve(cx, term);
    nb_trail_undo(cx, 0);
    check_shape(resolved);
    assert_true(nb_identical(cx, replaced, resolved));
    nb_checker checker = {cx, b->session.state.theory, .nominal_types = &(nb_types){0}};
    assert_true(nb_check_term(&checker, resolved, g->types[0]));
}

static void check_equality(bench *b, generator *g)
{
    const nb_term *left = random_term(g, 1, 0, true);
    const nb_term *right = random_term(g, 1, 0, true);
    assert_int_equal(nb_equal(b->cx, left, right),
                     meaning(b->cx, left, NULL) == meaning(b->cx, right, NULL));
}

/* Unification */

static nb_outcome unify(const generator *g, const nb_term *left, const nb_term *right,
                        nb_terms *set_aside)
{
    nb_unifier unifier = {g->cx, g->kind == NB_LOGIC ? nb_solve_logic : NULL, .sets_aside = true};
    const bool may_unify = nb_may_unify(g->cx, g->kind, left, right);
    const nb_outcome outcome = nb_unify(&unifier, left, right, NULL);
    assert_true(outcome == NB_CLASH || outcome == NB_UNIFIED);
    assert_true(may_unify || outcome == NB_CLASH);
    *set_aside = unifier.set_aside;
    return outcome;
}

static void check_solution(bench *b, generator *g)
{
    nb_ctx *cx = b->cx;
    const nb_term *left = random_term(g, 2, 0, true);
    const nb_term *right = random_term(g, 2, 0, true);
    nb_terms set_aside;
    if (unify(g, left, right, &set_aside) == NB_CLASH)
        return;
    assert_true(set_aside.count > 0 || meaning(cx, left, NULL) == meaning(cx, right, NULL));
    for (size_t i = 0; i < VARIABLES; i++) {
        const nb_term *value = nb_resolve(cx, g->variables.at[i]);
        assert_true(value->loose == 0 && nb_support(cx, value).count == 0);
        assert_ptr_equal(nb_type_of(cx, value, NULL), g->variables.at[i]->type);
    }
}

/* A new variable, applied to all names, whose value gives `term` back. */
static const nb_term *hidden(generator *g, const nb_term *term, size_t depth)
{
    nb_ctx *cx = g->cx;
    nb_terms args = {0};
    const nb_term *indices[NOMINALS];
    for (size_t i = 0; i < NOMINALS; i++) {
        NB_PUSH(cx, args, g->nominals.at[i]);
        indices[i] = nb_bound(cx, depth + NOMINALS - 1 - i);
    }
    for (size_t i = depth; i-- > 0;)
        NB_PUSH(cx, args, nb_bound(cx, i));
    const nb_term *ground = nb_replace(cx, term, VARIABLES, g->variables.at, g->values.at);
    const nb_term *body = nb_replace(cx, ground, NOMINALS, g->nominals.at, indices);
    if (!g->only_patterns && below(g, 3) == 0) {
        const nb_term *ignored = random_term(g, 1, depth, true);
        NB_PUSH(cx, args, ignored);
        body = nb_shift(cx, body, 1);
    }
    const nb_term *value = abstracted(g, args.count, body);
    const nb_term *variable = nb_variable(cx, g->kind, NULL, nb_type_of(cx, value, NULL), 0);
    NB_PUSH(cx, g->variables, variable);
    NB_PUSH(cx, g->values, value);
    return nb_apply(cx, variable, args.count, args.at);
}

/* Another term that the generator's values make equal to `term`. */
static const nb_term *disguised(generator *g, const nb_term *term, size_t depth)
{
    nb_ctx *cx = g->cx;
    if (term->kind == NB_LAMBDA)
        return abstracted(g, 1, disguised(g, term->args[0], depth + 1));
    if (term->kind == g->kind && term->type != g->types[0])
        return below(g, 2) ? term : disguised(g, abstracted(g, 1, nb_eta_body(cx, term)), depth);
    if (below(g, 5) == 0)
        return hidden(g, term, depth);
    if (nb_head(term)->kind == g->kind)
        return below(g, 2)
                   ? term
                   : disguised(g, nb_replace(cx, term, VARIABLES, g->variables.at, g->values.at),
                               depth);
    if (term->kind != NB_APP)
        return term;
    const bool chain = !nb_count_is(term->count, 1);
    const nb_term *args[2];
    for (size_t i = 0; i < term->argc; i++)
        args[i] =
            disguised(g, chain ? nb_chain_less(cx, term, nb_count_of(1)) : term->args[i], depth);
    return nb_apply(cx, term->head, term->argc, args);
}

/* The known solution is an instance of the unifier, and solves what that sets aside. */
static void check_common_instance(bench *b, generator *g)
{
    nb_ctx *cx = b->cx;
    const nb_term *common = random_term(g, 4, 0, true);
    const nb_term *left = disguised(g, common, 0);
    const nb_term *right = disguised(g, common, 0);
    nb_terms set_aside;
    assert_int_equal(unify(g, left, right, &set_aside), NB_UNIFIED);
    assert_true(set_aside.count > 0 || meaning(cx, left, NULL) == meaning(cx, right, NULL));
    bool solved = true;
    for (size_t i = 0; i < g->variables.count; i++) {
        nb_terms more;
        const nb_term *variable = g->variables.at[i];
        assert_int_equal(unify(g, variable, g->values.at[i], &more), NB_UNIFIED);
        solved &= more.count == 0;
        assert_true(more.count > 0 ||
                    meaning(cx, variable, NULL) == meaning(cx, g->values.at[i], NULL));
    }
    assert_true(solved || !g->only_patterns);
    for (size_t i = 0; solved && i < set_aside.count; i++)
        assert_int_equal(meaning(cx, set_aside.at[i]->args[0], NULL),
                         meaning(cx, set_aside.at[i]->args[1], NULL));
}

static void instantiation_agrees_with_the_model(void **state)
{
    for_each_seed(*state, check_instantiation);
}

static void replacing_agrees_with_assigning(void **state)
{
    for_each_seed(*state, check_replacement);
}

static void equality_agrees_with_the_model(void **state)
{
    for_each_seed(*state, check_equality);
}

static void a_unifier_unifies(void **state)
{
    for_each_seed(*state, check_solution);
}

static void no_common_instance_is_lost(void **state)
{
    for_each_seed(*state, check_common_instance);
}

static void counts_cross_the_word_size(void **state)
{
    bench *b = *state;
    /* Two summands and their sum, about 2^62, 2^64 and 2^128. */
    static const char *const rows[][3] = {
        {"4611686018427387903", "1", "4611686018427387904"},
        {"4611686018427387904", "13835058055282163712", "18446744073709551616"},
        {"1", "340282366920938463463374607431768211455", "340282366920938463463374607431768211456"},
    };
    for (size_t i = 0; i < NB_COUNT_OF(rows); i++) {
        nb_count counts[3];
        for (size_t j = 0; j < 3; j++)
            counts[j] = nb_count_parse(b->cx, rows[i][j], strlen(rows[i][j]));
        assert_string_equal(nb_count_text(b->cx, nb_count_add(b->cx, counts[0], counts[1])),
                            rows[i][2]);
        for (size_t j = 0; j < 2; j++) {
            const nb_count rest = nb_count_subtract(b->cx, counts[2], counts[j]);
            assert_int_equal(nb_count_clamped(rest), nb_count_clamped(counts[1 - j]));
            assert_string_equal(nb_count_text(b->cx, rest), rows[i][1 - j]);
            assert_true(nb_count_compare(counts[j], counts[2]) < 0);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(instantiation_agrees_with_the_model),
        BENCH_TEST(replacing_agrees_with_assigning),
        BENCH_TEST(equality_agrees_with_the_model),
        BENCH_TEST(a_unifier_unifies),
        BENCH_TEST(no_common_instance_is_lost),
        BENCH_TEST(counts_cross_the_word_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
