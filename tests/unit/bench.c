#include "bench.h"

#include "elab/declarations.h"
#include "kernel/support.h"

#include <stdlib.h>

static const char signature[] =
    "Kind i, j type. Type a, b i. Type k j. Type f i -> i. Type g i -> i -> i."
    "Type lam (i -> i) -> i. Type u, v o. Type p, q, num, tm i -> o. Type empty list A -> o."
    "Define pp : i -> prop by pp b. Define rr : i -> i -> prop by rr b b."
    "Define nat : i -> prop by nat a; nat (f X) := nat X."
    "Define fresh : i -> i -> prop by nabla x, fresh x T."
    "CoDefine co : i -> prop by co X := co (f X).";

/* Labelled c1, c2, ... */
static const char *const program[] = {
    "num a",
    "pi x\\ num x => num (f x)",
    "empty (nil : list A)",
    "pi m\\ pi n\\ tm m & tm n => tm (g m n)",
    "pi r\\ (pi x\\ tm x => tm (r x)) => tm (lam r)",
    "pi x\\ pi y\\ num y => (pi z\\ p z => q (g y z)) => tm (f x)",
};

static void open_text(nb_ctx *cx, const char *text, nb_script_reader *reader)
{
    nb_source *source = nb_source_new(cx, "<test>");
    nb_source_append(cx, source, text, strlen(text));
    nb_start_reading(reader, cx, source, NB_DIALECT_2_1, (nb_input){0});
}

bool bench_run(nb_session *session, const char *script)
{
    nb_script_reader reader;
    open_text(session->cx, script, &reader);
    return nb_session_run(session, &reader);
}

static void require(const bench *b, bool succeeded, const char *text)
{
    if (!succeeded)
        fail_msg("%s\n%s", text, b->cx->error.message);
}

void bench_declare(bench *b, const char *script)
{
    require(b, bench_run(&b->session, script), script);
}

int bench_set_up(void **state)
{
    bench *b = *state = calloc(1, sizeof *b);
    b->prover.cx = b->cx = nb_ctx_new();
    const nb_session_config config = {.dialect = NB_DIALECT_2_1};
    assert_true(nb_session_init(&b->session, b->cx, config));
    bench_declare(b, signature);
    nb_program clauses = {0};
    for (size_t i = 0; i < NB_COUNT_OF(program); i++)
        NB_PUSH(b->cx, clauses,
                (nb_program_clause){bench_term(b, "o", program[i]),
                                    bench_name(b, nb_format(b->cx, "c%zu", i + 1))});
    assert_true(nb_specify(b->cx, &b->session.state.theory, clauses));
    return 0;
}

int bench_tear_down(void **state)
{
    bench *b = *state;
    nb_ctx_free(b->cx);
    free(b);
    return 0;
}

const nb_theory **bench_theory(bench *b)
{
    return &b->session.state.theory;
}

const nb_theorem *bench_theorem(bench *b, const char *name)
{
    const nb_theorem *theorem = nb_find_theorem(*bench_theory(b), bench_name(b, name));
    assert_non_null(theorem);
    return theorem;
}

const nb_symbol *bench_name(const bench *b, const char *text)
{
    return nb_intern(b->cx, text);
}

static const nb_command *parse(const bench *b, const char *keyword, const char *text)
{
    nb_script_reader reader;
    const nb_command *command = NULL;
    open_text(b->cx, nb_format(b->cx, "%s %s.", keyword, text), &reader);
    require(b, nb_read_command(&reader, (nb_command_context){0}, &command), text);
    return command;
}

static nb_environment environment_of(const bench *b)
{
    nb_environment environment = {.theory = b->session.state.theory};
    NB_PUSH(b->cx, environment.parameters, bench_name(b, "A"));
    const nb_terms variables = b->goal ? nb_sequent_variables(b->goal) : NO_TERMS;
    for (size_t i = 0; i < variables.count; i++)
        NB_PUSH(b->cx, environment.locals, (nb_local){variables.at[i]->name, variables.at[i]});
    return environment;
}

const nb_type *bench_type(bench *b, const char *text)
{
    const nb_environment environment = environment_of(b);
    const nb_type *type = NULL;
    require(b, nb_elab_type(b->cx, &environment, parse(b, "Type x", text)->types.at[0], &type),
            text);
    return type;
}

const nb_term *bench_term(bench *b, const char *type, const char *text)
{
    const nb_environment environment = environment_of(b);
    const nb_ast_term *ast = parse(b, "Suspend", text)->term;
    const nb_term *term = NULL;
    require(b, nb_elab_term(b->cx, &environment, ast, bench_type(b, type), &term), text);
    return term;
}

const nb_formula *bench_formula(bench *b, const char *text)
{
    const nb_environment environment = environment_of(b);
    const nb_ast_formula *ast = parse(b, "Query", text)->formula;
    nb_open_term query = {.body = NULL};
    /* Only a query may have marks, and only a formula variables and parameters. */
    require(b,
            strpbrk(text, "*@+#") ? nb_elab_query(b->cx, environment.theory, ast, &query)
                                  : nb_elab_formula(b->cx, &environment, ast, &query.body),
            text);
    return query.body;
}

const nb_term *bench_variable(bench *b, nb_kind kind, const char *type)
{
    return nb_variable(b->cx, kind, bench_name(b, "V"), bench_type(b, type), 0);
}

void bench_start(bench *b, const char *formula, size_t variables, size_t hypotheses)
{
    nb_prover *prover = &b->prover;
    b->goal = NULL;
    const nb_environment environment = environment_of(b);
    const nb_sequent *rest;
    assert_true(nb_proof_begin(b->cx, environment.theory, bench_name(b, "t"),
                               environment.parameters, nb_truth(b->cx, true), &prover->proof,
                               &rest));
    require(b, nb_cut(prover, &rest, bench_formula(b, formula), &b->goal), formula);
    assert_true(nb_true_right(prover, rest));
    for (size_t i = 0; i < variables; i++) {
        const nb_formula *goal = nb_sequent_goal(b->goal);
        const nb_term *variable = nb_raised_variable(
            b->cx, environment.theory, NB_EIGEN, nb_binder_of(goal), 0, nb_support(b->cx, goal));
        assert_true(nb_open_with_variables(prover, &b->goal, NB_GOAL, TERMS(variable)));
    }
    for (size_t i = 0; i < hypotheses; i++)
        assert_true(nb_implies_right(prover, &b->goal));
}

const char *bench_show(const bench *b, const nb_sequent *sequent)
{
    const nb_style style = {.dialect = NB_DIALECT_2_1};
    const size_t size = nb_sequent_size(sequent);
    const char *text = "";
    for (size_t i = 0; i < size; i++)
        text = nb_format(b->cx, "%s%s%s", text,
                         nb_show_formula(b->cx, style, nb_sequent_hypotheses(sequent)[i].formula),
                         i + 1 < size ? ", " : " ");
    return nb_format(b->cx, "%s==> %s", text,
                     nb_show_formula(b->cx, style, nb_sequent_goal(sequent)));
}

const char *bench_show_cases(const bench *b, nb_cases cases)
{
    const char *text = "";
    for (size_t i = 0; i < cases.count; i++)
        text = nb_format(b->cx, "%s%s%s", text, i ? "; " : "", bench_show(b, cases.at[i].sequent));
    return text;
}

const nb_theorem *bench_finish(bench *b)
{
    const nb_theory *theory = NULL;
    assert_true(nb_proof_finish(b->cx, b->prover.proof, &theory));
    return nb_find_theorem(theory, bench_name(b, "t"));
}

size_t bench_below(uint64_t *seed, size_t bound)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (*seed >> 33) % bound;
}
