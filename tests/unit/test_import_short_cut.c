/* An import may go on from its source only if that loses nothing of the importer. */
#include "bench.h"

/* `base` and then `script`, as the file `origin`. */
static const nb_theory *file(bench *b, const nb_theory *base, const char *origin,
                             const char *script)
{
    *bench_theory(b) = nb_theory_after(b->cx, base, bench_name(b, origin));
    bench_declare(b, script);
    return *bench_theory(b);
}

/* `base` with a copy of each entry of `source`, and `to` for its predicate p0 unless that is NULL. */
static const nb_theory *importing(bench *b, const nb_theory *base, const nb_theory *source,
                                  const char *to)
{
    const nb_symbol *names[] = {bench_name(b, "p0"), bench_name(b, to ? to : "p0")};
    assert_true(nb_import(b->cx, &base, source, NB_BORROWED(nb_symbols, names, to != NULL),
                          NB_BORROWED(nb_symbols, names + 1, to != NULL)));
    return base;
}

static bool continues(bench *b, const nb_theory *theory, const nb_theory *source)
{
    const nb_theory *before = theory;
    const bool result = nb_continue_from(b->cx, &theory, source);
    assert_true(result ? nb_theory_last_entry(theory) == nb_theory_last_entry(source)
                       : theory == before);
    return result;
}

static void what_the_importer_declares_must_be_in_the_source(void **state)
{
    bench *b = *state;
    const nb_theory *base = file(b, nb_theory_initial(b->cx, NULL), "base", "Kind i, j type.");
    const nb_theory *source =
        file(b, base, "source", "Kind t type. Type c t. Define d : prop by d.");
    assert_true(continues(b, file(b, base, "own", "Kind t type. Type c t."), source));
    static const char *const others[] = {"Kind t type -> type.",
                                         "Kind t type. Type c i.",
                                         "Type d prop.",
                                         "Define d : prop by d.",
                                         "Close j.",
                                         "Theorem l : true. search."};
    for (size_t i = 0; i < NB_COUNT_OF(others); i++)
        assert_false(continues(b, file(b, base, "own", others[i]), source));
}

static void what_both_imported_must_have_the_same_replacements(void **state)
{
    bench *b = *state;
    const nb_theory *base = nb_theory_initial(b->cx, NULL);
    const nb_theory *values = file(b, base, "values", "Type yes, no prop.");
    static const char *const scripts[] = {"Type p0 prop. Define d : prop by d := p0.",
                                          "Type p0 prop. Theorem l : p0 -> p0. search."};
    for (size_t i = 0; i < NB_COUNT_OF(scripts); i++) {
        const nb_theory *common = file(b, base, "common", scripts[i]);
        const nb_theory *ours = nb_theory_after(b->cx, values, bench_name(b, "own"));
        assert_true(
            continues(b, importing(b, ours, common, NULL), importing(b, values, common, NULL)));
        assert_false(
            continues(b, importing(b, ours, common, "yes"), importing(b, values, common, "no")));
    }
}

static void the_programs_must_be_the_same(void **state)
{
    bench *b = *state;
    const nb_theory *signature =
        file(b, nb_theory_initial(b->cx, NULL), "signature", "Type u, v o.");
    nb_program_clause clauses[] = {{bench_term(b, "o", "u"), NULL},
                                   {bench_term(b, "o", "v"), NULL}};
    const nb_theory *theories[] = {signature, signature, signature};
    for (size_t i = 0; i < NB_COUNT_OF(theories); i++)
        assert_true(nb_specify(b->cx, &theories[i], NB_BORROWED(nb_program, clauses + i / 2, 1)));
    assert_true(continues(b, theories[0], theories[1]));
    assert_false(continues(b, theories[0], theories[2]));
    assert_false(continues(b, signature, theories[0]));
}

static void neither_may_be_a_module(void **state)
{
    bench *b = *state;
    const nb_theory *module = *bench_theory(b);
    assert_true(nb_module_begin(b->cx, &module, (nb_symbols){0}));
    assert_false(continues(b, module, *bench_theory(b)));
    assert_false(continues(b, *bench_theory(b), module));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(what_the_importer_declares_must_be_in_the_source),
        BENCH_TEST(what_both_imported_must_have_the_same_replacements),
        BENCH_TEST(the_programs_must_be_the_same),
        BENCH_TEST(neither_may_be_a_module),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
