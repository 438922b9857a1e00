/* A random well-typed formula, printed and read back, is the same formula. */
#include "elab/declarations.h"
#include "kernel/compare.h"
#include "kernel/judgment.h"
#include "session/session.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

enum { FORMULAS = 4000, DEPTH = 5 };

static const char signature[] = "Kind i type. Type x, x1 i. Type f i -> i. Type g i -> i -> i."
                                "Type lam (i -> i) -> i. Type fix (i -> i) -> i -> i."
                                "Type r o. Type p i -> o. Type d i -> prop.";

typedef struct generator {
    nb_ctx *cx;
    uint64_t seed;
    const nb_theory *theory;
    const nb_type *i, *function;
    nb_types scope;
} generator;

static size_t below(generator *g, size_t bound)
{
    g->seed = g->seed * 6364136223846793005U + 1442695040888963407U;
    return (g->seed >> 33) % bound;
}

/* The names are those of constants, of nominals and of each other, to invite capture. */
static nb_binder enter(generator *g, const nb_type *type)
{
    static const char *const names[] = {"x", "x1", "x2", "f", "n", "n1", "X", "pi", "on"};
    NB_PUSH(g->cx, g->scope, type);
    return (nb_binder){nb_intern(g->cx, names[below(g, NB_COUNT_OF(names))]), type};
}

static const nb_term *constant(const generator *g, const char *text)
{
    const nb_symbol *name = nb_intern(g->cx, text);
    const nb_type *type = nb_find_constant(g->theory, name)->type;
    nb_symbols parameters = {0};
    nb_type_parameters(g->cx, type, &parameters);
    const nb_type_instance instance = {parameters.count, parameters.at, &g->i, NULL};
    return nb_constant(g->cx, name, nb_type_substitute(g->cx, type, &instance));
}

static const nb_term *leaf(generator *g, const nb_type *type, const nb_term *otherwise)
{
    const size_t index = below(g, g->scope.count + 1);
    const bool fits = index < g->scope.count && g->scope.at[g->scope.count - 1 - index] == type;
    return fits ? nb_bound(g->cx, index) : otherwise;
}

static const nb_term *random_term(generator *g, const nb_type *type, size_t depth);

static const nb_term *saturated(generator *g, const nb_term *head, const nb_type *type,
                                size_t depth)
{
    const nb_term *args[2] = {0};
    size_t argc = 0;
    for (; type->kind == NB_TYPE_ARROW; type = type->args[1])
        args[argc++] = random_term(g, type->args[0], depth - 1);
    return nb_apply(g->cx, head, argc, args);
}

static const nb_term *call(generator *g, const char *name, size_t depth)
{
    const nb_term *head = constant(g, name);
    return saturated(g, head, head->type, depth);
}

static const nb_term *random_individual(generator *g, size_t depth)
{
    static const char *const constants[] = {"x", "x1", "f", "g", "lam", "fix"};
    if (depth == 0)
        return leaf(g, g->i, below(g, 4) ? constant(g, "x") : nb_nominal(g->cx, 1, g->i));
    const size_t choice = below(g, NB_COUNT_OF(constants) + 2);
    if (choice < NB_COUNT_OF(constants))
        return call(g, constants[choice], depth);
    if (choice == NB_COUNT_OF(constants))
        return saturated(g, leaf(g, g->function, constant(g, "f")), g->function, depth);
    const nb_count count = nb_count_parse(g->cx, "1234567890123456789012345", 1 + below(g, 25));
    return nb_chain(g->cx, constant(g, "f"), count, random_individual(g, depth - 1));
}

static const nb_term *random_term(generator *g, const nb_type *type, size_t depth)
{
    static const char *const goals[] = {"p", "=>", "&", "pi"};
    if (type == g->i)
        return random_individual(g, depth);
    if (type == g->cx->store->o)
        return depth == 0 ? constant(g, "r") : call(g, goals[below(g, NB_COUNT_OF(goals))], depth);
    if (type->kind != NB_TYPE_ARROW)
        return call(g, depth == 0 ? "nil" : "::", depth);
    const nb_binder binder = enter(g, type->args[0]);
    const nb_term *body = random_term(g, type->args[1], depth);
    g->scope.count--;
    return nb_lambda(g->cx, binder, body);
}

static const nb_formula *random_judgment(generator *g, nb_mark mark)
{
    nb_ctx *cx = g->cx;
    const nb_term *context = cx->store->empty_context;
    for (size_t entries = below(g, 3); entries > 0; entries--)
        context = nb_context_cons(cx, random_term(g, cx->store->o, 2), context);
    const nb_term *focus = below(g, 3) ? NULL : random_term(g, cx->store->o, 2);
    return nb_judgment(cx, nb_context_without_repeats(cx, context), focus,
                       random_term(g, cx->store->o, 4), mark);
}

static const nb_formula *random_formula(generator *g, size_t depth)
{
    nb_ctx *cx = g->cx;
    const nb_kind kind = depth == 0 ? NB_ATOM : NB_TRUE + below(g, NB_JUDGMENT - NB_TRUE + 1);
    nb_mark mark = {(nb_sign)below(g, NB_UNGUARDED + 1), 0};
    mark.level = mark.sign == NB_PLAIN ? 0 : 1 + (uint32_t)below(g, 2);
    if (kind <= NB_FALSE)
        return nb_truth(cx, kind == NB_TRUE);
    if (kind == NB_JUDGMENT)
        return random_judgment(g, mark);
    if (kind == NB_ATOM)
        return nb_atom(cx, call(g, below(g, 2) ? "d" : "member", 4), mark);
    if (kind == NB_EQUAL) {
        /* The left side settles the type of the right. */
        const bool functions = below(g, 2);
        const nb_type *type = functions ? g->function : g->i;
        const nb_term *left = functions ? constant(g, "f") : call(g, "g", 3);
        return nb_equation(cx, type, left, random_term(g, type, 3));
    }
    if (kind < NB_FORALL) {
        const nb_formula *left = random_formula(g, depth - 1);
        return nb_connective(cx, kind, left, random_formula(g, depth - 1));
    }
    const nb_binder binder = enter(g, below(g, 2) ? g->i : g->function);
    const nb_formula *body = random_formula(g, depth - 1);
    g->scope.count--;
    return nb_quantifier(cx, kind, binder, below(g, 2), body);
}

static nb_source *source_of(nb_ctx *cx, const char *text)
{
    nb_source *source = nb_source_new(cx, "<test>");
    nb_source_append(cx, source, text, strlen(text));
    return source;
}

static void check_round_trip(generator *g, nb_lexer *lexer, const nb_formula *formula)
{
    nb_ctx *cx = g->cx;
    nb_printer printer = {.text = {.cx = cx, .width = below(g, 2) ? 0 : 20 + below(g, 60)},
                          .style = {.dialect = lexer->dialect, .types = true, .parses_back = true}};
    nb_text_add(&printer.text, "Query ");
    nb_print_formula(&printer, formula);
    nb_text_add(&printer.text, ".");
    const char *text = nb_text_finish(&printer.text);
    nb_source_append(cx, lexer->source, text, strlen(text));
    const nb_command *command = NULL;
    nb_open_term read = {0};
    if (!nb_parse_command(lexer, false, &command) ||
        !nb_elab_query(cx, g->theory, command->formula, &read))
        fail_msg("%s\n%s", text, cx->error.message);
    else if (read.variables.count > 0 || !nb_identical(cx, formula, read.body))
        fail_msg("%s\nreads as\n%s", text, nb_show_formula(cx, printer.style, read.body));
}

static void check_dialect(nb_dialect dialect, uint64_t seed)
{
    nb_ctx *cx = nb_ctx_new();
    nb_session session;
    nb_script_reader reader;
    assert_true(nb_session_init(&session, cx, (nb_session_config){.dialect = dialect}));
    nb_start_reading(&reader, cx, source_of(cx, signature), dialect, (nb_input){0});
    assert_true(nb_session_run(&session, &reader));
    const nb_type *i = nb_type_constructor(cx, nb_intern(cx, "i"), 0, NULL);
    for (size_t n = 0; n < FORMULAS; n++) {
        const nb_checkpoint start = nb_checkpoint_here(cx);
        generator g = {cx, seed + n, session.state.theory, i, nb_type_arrow(cx, i, i), {0}};
        check_round_trip(&g, &reader.lexer, random_formula(&g, DEPTH));
        nb_backtrack(cx, start);
    }
    nb_ctx_free(cx);
}

static void parses_back_in_2_0(void **state)
{
    (void)state;
    check_dialect(NB_DIALECT_2_0, 1);
}

static void parses_back_in_2_1(void **state)
{
    (void)state;
    check_dialect(NB_DIALECT_2_1, 1 + FORMULAS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parses_back_in_2_0),
        cmocka_unit_test(parses_back_in_2_1),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
