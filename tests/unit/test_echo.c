/* The exact echo of a random command parses back to the same tree. */
#include "bench.h"
#include "syntax/echo.h"
#include "syntax/parse.h"

enum { COMMANDS = 6000, DEPTH = 7 };

/* A grammar. `$x` stands for a phrase of the rule x; the first alternative of each ends soonest. */
static const char *const *const rules[128] = {
    ['n'] = (const char *[]){"a", "f", "X", "pi", "on", "try", "x'", "a-b", "case", NULL},
    ['h'] = (const char *[]){"H1", "_", "lem", "M.t", NULL},
    ['r'] = (const char *[]){"H1", "_", "*H2", "lem[$y, _]", NULL},
    ['y'] = (const char *[]){"i", "A", "olist", "list ($y)", "pair i ($y)", "($y) -> $y", "i -> $y",
                             NULL},
    ['s'] = (const char *[]){"$n", "_", "($t)", "($t)", "($n : $y)", NULL},
    ['t'] = (const char *[]){"$n", "$n $s", "$s $s $s", "$n\\ $t", "$n : $y\\ $t", "$n $n\\ $t",
                             "pi x\\ $t", "$s :: $t", "$s => $t", "$s <= $t", "$s & $t",
                             "($t) & $s", "s^1001 $s", "(f $s)^2 $s", NULL},
    ['f'] = (const char *[]){"true", "false", "$t", "$t = $t", "$n $s **", "{$t}@",
                             "{$t, $t |- $t}", "{L, [$t] |- $t}", "{[$t] |- $t}", "$f -> $f",
                             "($f) -> $f", "$f /\\ ($f)", "($f) \\/ $f", "($f) /\\ $f \\/ $f",
                             "forall X (Y Z : $y), $f", "exists X, $f", "nabla (x : $y), $f", NULL},
    ['w'] = (const char *[]){"true", "*", "=", "apply H1", "left $w", "split($w, $w)",
                             "unfold(p, 2, $w, $w)", "unfold(p, 1)", "intros[h, k] $w",
                             "forall[X] $w", "exists[X = $t, Y = $t] $w", "exists[] $w", NULL},
    ['N'] =
        (const char *[]){"", "K : ", "K L : ", "!X !_ _ K : ", "[K | !X | | L _] : ", "_ : ", NULL},
    ['u'] = (const char *[]){"search",
                             "search 3",
                             "search with $w",
                             "intros",
                             "intros !X !n1 K _",
                             "$Ninduction on 1 2",
                             "$Ncoinduction",
                             "$Ncase $h",
                             "$Ncase $h (keep)",
                             "$Napply $r",
                             "$Napply 2 $r to $r $r with X = $t, Y = $t",
                             "backchain 1 $r with X = $t",
                             "$Nassert $f",
                             "$Nassert 0 $f",
                             "$Ncut $r",
                             "$Ncut $r with $r",
                             "$Ncut ($t) from $r with $r",
                             "$Ninst $r with n1 = $t",
                             "$Nmonotone $r with $t",
                             "$Ncompute 5 $r $r",
                             "compute (*all)",
                             "$Nfchain 2 $h $h",
                             "exists $t, X = $t",
                             "witness $t",
                             "split*",
                             "left",
                             "unfold",
                             "unfold 2 (all)",
                             "unfold M.c",
                             "clear",
                             "clear -> $h $h",
                             "abbrev $h \"a. b\"",
                             "unabbrev $h",
                             "rename A to B",
                             "permute (n1 n2) $h",
                             "auto 2 using a, M.b",
                             "auto using",
                             "induct on 1 2 except true, ::, 3 using a",
                             "refute 2",
                             "($c)",
                             "($c)",
                             "($c)",
                             NULL},
    ['p'] = (const char *[]){"$u", "$u || $u", "$u || $u || $u", "try $p", "repeat $p",
                             "repeat 3 $p", NULL},
    ['c'] = (const char *[]){"$p", "$p ; $p", "$p ; $p ; $p", NULL},
    ['D'] = (const char *[]){"Quit",
                             "Kind a, b type -> type",
                             "Type a, b $y",
                             "Close i, list i",
                             "Define p : $y, q : $y by $f := $f; $f",
                             "CoDefine p : $y by p := true",
                             "Theorem t : $f",
                             "Theorem t : $f",
                             "Axiom t [A, B] : $f",
                             "Split M.t as a, b",
                             "Hint h := a, b",
                             "Specification \"s\"",
                             "Import \"m\" with p := q, r := s",
                             "Module M",
                             "Module M[T, U]",
                             "End M",
                             "Import Module M",
                             "Import Module A = \"m\"[$y, $y] with p := B.q, I.r := s",
                             "Show Module M",
                             "Show Module \"m\"",
                             "Query $f",
                             "Run $t, $t",
                             "Suspend $t := X, Y",
                             "Set a 3",
                             "Set a \"b\"",
                             "Show t",
                             "Help case",
                             "Find a :: \"b\"",
                             "Print p",
                             "Check $t",
                             "Save \"f\"",
                             "#back 2",
                             "#reset",
                             NULL},
};

static void generate(nb_text *text, uint64_t *seed, char rule, size_t depth)
{
    const char *const *choices = rules[(size_t)rule];
    size_t count = 0;
    while (choices[count])
        count++;
    for (const char *next = choices[depth ? bench_below(seed, count) : 0]; *next; next++) {
        if (*next == '$')
            generate(text, seed, *++next, depth ? depth - 1 : 0);
        else
            nb_text_bytes(text, next, 1);
    }
}

/* Each of these fails the test unless the two trees are the same. */

#define SAME_ITEMS(left, right, same)                                                              \
    do {                                                                                           \
        assert_int_equal((left).count, (right).count);                                             \
        for (size_t i = 0; i < (left).count; i++)                                                  \
            same((left).at[i], (right).at[i]);                                                     \
    } while (0)

static bool both_present(const void *left, const void *right)
{
    assert_true(!left == !right);
    return left;
}

static void same_name(nb_name a, nb_name b)
{
    assert_ptr_equal(a.symbol, b.symbol);
}

static void same_type(const nb_ast_type *a, const nb_ast_type *b)
{
    if (!both_present(a, b))
        return;
    assert_true(a->kind == b->kind && a->name == b->name);
    SAME_ITEMS(a->args, b->args, same_type);
}

static void same_term(const nb_ast_term *a, const nb_ast_term *b)
{
    if (!both_present(a, b))
        return;
    assert_true(a->kind == b->kind && a->name == b->name && a->count.bits == b->count.bits);
    same_type(a->annotation, b->annotation);
    same_term(a->inner, b->inner);
    SAME_ITEMS(a->args, b->args, same_term);
}

static void same_binder(nb_ast_binder a, nb_ast_binder b)
{
    same_name(a.name, b.name);
    same_type(a.type, b.type);
}

static void same_formula(const nb_ast_formula *a, const nb_ast_formula *b)
{
    if (!both_present(a, b))
        return;
    assert_true(a->kind == b->kind && a->mark.sign == b->mark.sign &&
                a->mark.level == b->mark.level);
    SAME_ITEMS(a->binders, b->binders, same_binder);
    SAME_ITEMS(a->context, b->context, same_term);
    same_formula(a->left, b->left);
    same_formula(a->right, b->right);
    same_term(a->term, b->term);
    same_term(a->other, b->other);
}

static void same_binding(nb_ast_binding a, nb_ast_binding b)
{
    same_name(a.name, b.name);
    same_term(a.value, b.value);
}

static void same_witness(const nb_ast_witness *a, const nb_ast_witness *b)
{
    if (!both_present(a, b))
        return;
    assert_true(a->kind == b->kind && a->clause == b->clause);
    SAME_ITEMS(a->names, b->names, same_name);
    SAME_ITEMS(a->bindings, b->bindings, same_binding);
    SAME_ITEMS(a->parts, b->parts, same_witness);
}

static void same_reference(nb_ast_reference a, nb_ast_reference b)
{
    assert_true(a.name.symbol == b.name.symbol && a.starred == b.starred);
    SAME_ITEMS(a.types, b.types, same_type);
}

static void same_naming(nb_ast_naming a, nb_ast_naming b)
{
    SAME_ITEMS(a.variables, b.variables, same_name);
    SAME_ITEMS(a.hypotheses, b.hypotheses, same_name);
}

static void same_text(const char *a, const char *b)
{
    if (both_present(a, b))
        assert_string_equal(a, b);
}

static void same_tactic(const nb_ast_tactic *a, const nb_ast_tactic *b)
{
    if (!both_present(a, b))
        return;
    assert_true(a->kind == b->kind && a->has_number == b->has_number && a->number == b->number &&
                a->keep == b->keep && a->all == b->all && a->starred_all == b->starred_all &&
                a->extrude == b->extrude && a->has_using == b->has_using);
    same_name(a->hint, b->hint);
    SAME_ITEMS(a->numbers, b->numbers, assert_int_equal);
    SAME_ITEMS(a->references, b->references, same_reference);
    SAME_ITEMS(a->names, b->names, same_name);
    SAME_ITEMS(a->exceptions, b->exceptions, same_name);
    SAME_ITEMS(a->variables, b->variables, same_name);
    SAME_ITEMS(a->namings, b->namings, same_naming);
    SAME_ITEMS(a->bindings, b->bindings, same_binding);
    SAME_ITEMS(a->parts, b->parts, same_tactic);
    same_term(a->term, b->term);
    same_formula(a->formula, b->formula);
    same_witness(a->witness, b->witness);
    same_text(a->text, b->text);
}

static void same_rule(nb_ast_rule a, nb_ast_rule b)
{
    same_formula(a.head, b.head);
    same_formula(a.body, b.body);
}

static void same_replacement(nb_ast_replacement a, nb_ast_replacement b)
{
    same_name(a.from, b.from);
    same_name(a.to, b.to);
}

static void same_command(const nb_command *a, const nb_command *b)
{
    assert_true(a->kind == b->kind && a->coinductive == b->coinductive && a->arity == b->arity &&
                a->steps == b->steps && a->value.kind == b->value.kind &&
                a->texts.count == b->texts.count);
    same_name(a->name, b->name);
    same_text(a->value.text, b->value.text);
    SAME_ITEMS(a->names, b->names, same_name);
    SAME_ITEMS(a->types, b->types, same_type);
    SAME_ITEMS(a->predicates, b->predicates, same_binder);
    SAME_ITEMS(a->rules, b->rules, same_rule);
    SAME_ITEMS(a->replacements, b->replacements, same_replacement);
    SAME_ITEMS(a->goals, b->goals, same_term);
    same_term(a->term, b->term);
    same_formula(a->formula, b->formula);
    same_tactic(a->tactic, b->tactic);
}

/* NULL if it does not parse. */
static const nb_command *parse(nb_ctx *cx, nb_dialect dialect, bool in_proof, nb_text *text)
{
    nb_text_add(text, ".\n");
    nb_source *source = nb_source_new(cx, "test");
    nb_source_append(cx, source, text->bytes.at, text->bytes.count);
    nb_lexer lexer;
    nb_lexer_init(&lexer, cx, source, (nb_input){0}, dialect);
    const nb_command *command;
    return nb_parse_command(&lexer, in_proof, &command) ? command : NULL;
}

static void random_commands_parse_back(void **state)
{
    nb_ctx *cx = ((bench *)*state)->cx;
    uint64_t seed = 1;
    size_t parsed = 0;
    for (size_t i = 0; i < COMMANDS; i++) {
        const nb_checkpoint start = nb_checkpoint_here(cx);
        const nb_dialect dialect = (nb_dialect)(i % NB_DIALECT_COUNT);
        const bool in_proof = i % 2;
        nb_text written = {.cx = cx};
        generate(&written, &seed, in_proof ? 'c' : 'D', DEPTH);
        const nb_command *first = parse(cx, dialect, in_proof, &written);
        if (first) {
            parsed++;
            nb_text echoed = {.cx = cx, .exact = true};
            nb_echo_command(&echoed, first);
            const nb_command *second = parse(cx, dialect, in_proof, &echoed);
            if (!second)
                fail_msg("%s: %s", cx->error.message, nb_text_finish(&echoed));
            same_command(first, second);
        }
        nb_backtrack(cx, start);
    }
    assert_true(parsed > COMMANDS * 9 / 10);
}

static void a_short_iteration_is_written_out(void **state)
{
    nb_ctx *cx = ((bench *)*state)->cx;
    const nb_ast_tactic *tactic;
    assert_true(nb_parse_printed_tactic(cx, (nb_style){.dialect = NB_DIALECT_2_0},
                                        "exists s^3 (f a), g (s^0 (f z)), s^1 z", &tactic));
    nb_text text = {.cx = cx, .exact = true};
    nb_echo_tactic(&text, tactic);
    assert_string_equal(nb_text_finish(&text), "exists s (s (s (f a))), g ((f z)), s z");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(random_commands_parse_back),
        BENCH_TEST(a_short_iteration_is_written_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
