/* A workbench for tests that call the kernel directly, with terms and formulas written as text. */
#pragma once
#include "derived/rules.h"
#include "session/session.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

typedef struct bench {
    nb_ctx *cx;
    nb_session session;
    nb_prover prover;
    const nb_sequent *goal;
} bench;

/* `*state` is a bench with the signature and the program that bench.c declares. */
int bench_set_up(void **state);
int bench_tear_down(void **state);
#define BENCH_TEST(test) cmocka_unit_test_setup_teardown(test, bench_set_up, bench_tear_down)

bool bench_run(nb_session *session, const char *script);
void bench_declare(bench *b, const char *script);
const nb_theory **bench_theory(bench *b);
const nb_theorem *bench_theorem(bench *b, const char *name);
const nb_symbol *bench_name(const bench *b, const char *text);

/* These may mention the type parameter A, and the variables of `b->goal`. */
const nb_type *bench_type(bench *b, const char *text);
const nb_term *bench_term(bench *b, const char *type, const char *text);
const nb_formula *bench_formula(bench *b, const char *text);
/* A new variable, named V. */
const nb_term *bench_variable(bench *b, nb_kind kind, const char *type);

/* Makes `b->goal` from a formula, by opening that many universals and then implications. It may
 * have marks. It is the only open sequent, in a proof of `true` with the parameter A. */
void bench_start(bench *b, const char *formula, size_t variables, size_t hypotheses);
/* `A, B ==> C` */
const char *bench_show(const bench *b, const nb_sequent *sequent);
/* The sequents of the cases, with `; ` between them. */
const char *bench_show_cases(const bench *b, nb_cases cases);
/* Skips nothing: every sequent must be closed. */
const nb_theorem *bench_finish(bench *b);

/* The next pseudo-random number below `bound`. */
size_t bench_below(uint64_t *seed, size_t bound);

#define NO_TERMS ((nb_terms){0})
#define TERMS(...)                                                                                 \
    ((nb_terms){(const nb_term *[]){__VA_ARGS__},                                                  \
                sizeof((const nb_term *[]){__VA_ARGS__}) / sizeof(void *), 0})
#define INDIVIDUAL(b, text) bench_term(b, "i", text)

/* The rule fails, and changes nothing. */
#define assert_refused(b, call)                                                                    \
    do {                                                                                           \
        const nb_proof *proof_before = (b)->prover.proof;                                          \
        const nb_sequent *goal_before = (b)->goal;                                                 \
        assert_false(call);                                                                        \
        assert_true((b)->prover.proof == proof_before && (b)->goal == goal_before);                \
    } while (0)

/* The operation fails, and leaves the theory as it was. */
#define assert_rejected(b, call)                                                                   \
    do {                                                                                           \
        const nb_theory *before = *bench_theory(b);                                                \
        assert_false(call);                                                                        \
        assert_ptr_equal(*bench_theory(b), before);                                                \
    } while (0)

#define assert_message(b, text) assert_non_null(strstr((b)->cx->error.message, text))
#define assert_goal(b, text) assert_string_equal(bench_show(b, (b)->goal), text)
