/* Random tactics never prove a false statement, and never propose a step that the kernel refuses.
 * The plain steps that a command reports lead to the same subgoals.
 * NABELLA_WALKS and NABELLA_SEED set the number of walks and the first seed, for a longer run. */
#include "bench.h"
#include "syntax/parse.h"

#include <stdio.h>
#include <stdlib.h>

enum { WALKS = 400, STEPS = 120, TRIES = 8, MOST_HYPOTHESES = 16 };

static const char library[] =
    "Set search_depth 3. Type box A -> i. Suspend nat X."
    "Define two : i -> i -> prop by nabla x y, two x y; nabla x, two (R x) x := pp (lam R)."
    "Define ctx : olist -> prop by ctx nil; nabla x, ctx (tm x :: L) := ctx L."
    "Define app : list A -> list A -> list A -> prop by"
    "  app nil L L; app (X :: L) K (X :: M) := app L K M."
    "Define even : i -> prop, odd : i -> prop by even a; even (f X) := odd X; odd (f X) := even X."
    "Define holds : olist -> i -> prop by holds L X := {L |- pi x\\ p x => tm (g x X)} \\/"
    "  exists F, X = F a /\\ forall Y, nat Y -> pp (F Y)."
    "CoDefine up : i -> prop by up (f X) := nat X /\\ up (f (f X))."
    "Theorem l0 [A] : forall (L : list A) X, nabla (x : A), member (X x) L -> exists Y, X = y\\ Y."
    "  induction on 1. intros. case H1. search. apply IH to H2. search."
    "Theorem l1 : forall X, nat X -> {num X}."
    "  induction on 1. intros. case H1. search. apply IH to H2. search."
    "Theorem l2 : forall L F, ctx L -> member F L -> exists X, F = tm X /\\ fresh X a."
    "  induction on 1. intros. case H1. case H2. case H2. search. apply IH to H3 H4. search."
    "Theorem l3 : forall L X, nabla x, {L, p x |- tm (X x)} -> {L |- pi y\\ p y => tm (X y)}."
    "  intros. search."
    "Theorem l4 : forall X, nabla x, fresh x X /\\ (nabla y, two x y). search."
    "Theorem l6 : forall L X Y, {L |- tm X} -> {L |- tm Y} -> {L |- tm (g X Y)}. intros. search."
    "Theorem l5 [A] : forall (L : list A), app nil L L. search.";

static const char *const false_statements[] = {
    "false",
    "forall X, nat X -> even X",
    "forall X Y, nat X -> nat Y -> X = Y",
    "forall X, {num X} -> {tm X}",
    "forall L X, {L |- tm X} -> {tm X}",
    "forall L X, ctx L -> {L |- tm X} -> fresh X a",
    "forall X, nabla x, fresh x (X x)",
    "forall X Y, two X Y -> X = Y \\/ nat X",
    "nabla x, exists X, fresh x X /\\ X = x",
    "exists (X : i), forall Y, X = Y",
    "forall F, F a = a -> F b = b",
    "forall L K M, app L K M -> app K (L : list i) M",
    "forall X, up X",
    "forall X, co X -> pp X",
    "(forall X, even X -> odd X) /\\ (forall X, odd X -> even (f X))",
    "forall L X, holds L X -> nat X",
    "forall L F, {L, [F] |- u} -> member F L",
    "forall L G, {L, u |- G} -> {L |- G}",
    "forall (X : A) Y, box X = Y -> Y = box a",
    "{pi x\\ tm x => tm (lam y\\ g x y)} -> exists X, (X = a -> false) /\\ X = a",
};

static const char *const true_statements[] = {
    "forall X, even X -> nat X \\/ odd (f X)",
    "forall X, nat X -> even X \\/ odd X",
    "forall X, {num X} -> nat X",
    "forall X, co X",
    "forall X Y, fresh X Y -> X = Y -> false",
    "forall L X, {L, tm n1 |- tm (X n1)} -> {L |- tm a} -> {L |- tm (X a)}",
    "forall L K (M : list A), app L K M -> exists N, app L nil N",
    "forall L X, ctx L -> {L |- num X} -> nat X",
    "forall F, F a = b -> F = x\\ b",
};

/* Grammars: `$x` stands for a random choice of the kind x, from `grammars` or `random_leaf`. */

static const char *const tactics[] = {
    "intros",
    "intros",
    "intros",
    "induction on $1",
    "induction on $1 $1",
    "coinduction",
    "case $H",
    "case $H",
    "case $H",
    "case $H",
    "case $H (keep)",
    "K : case $H",
    "apply $S",
    "apply $S to $A",
    "apply $S to $A",
    "apply $S to $A $A",
    "apply $S to $A $A",
    "apply $S to $A $A $A",
    "apply $S with $B",
    "apply $S to $A with $B",
    "apply $S to $A $A with $B, $B",
    "backchain $S",
    "backchain $S",
    "backchain $S with $B",
    "search",
    "search",
    "search",
    "search with $W",
    "split",
    "split*",
    "left",
    "right",
    "exists $i",
    "exists $i",
    "exists $B",
    "exists $f",
    "unfold",
    "unfold $1",
    "unfold (all)",
    "unfold c$6",
    "unfold c$6",
    "assert $P",
    "assert $P",
    "assert $P -> $P",
    "assert $J",
    "assert $G",
    "assert $Q (X Y : i), $P -> $Q (X : i), $R",
    "assert $Q (X : i), $Q (Y : i), ($i = $i -> $P -> $R) /\\ ($i = $i \\/ $J)",
    "assert exists (F : i -> i) (L : olist), $Q (X : i), $i = $i /\\ ($P -> $Q (F : i -> i), $R)",
    "assert exists (X Y : i) (L : olist), $J \\/ $J \\/ $R",
    "assert forall (X Y : i), $P -> $P -> $P",
    "assert forall (L : olist) (X : i), nabla (x : i), $J -> $P -> $P",
    "inst $H with $n = $i",
    "inst $H with n5 = $o",
    "cut $H",
    "cut $H with $H",
    "cut ($o) from $H with $H",
    "monotone $H with $l",
    "permute ($n $n)",
    "permute ($n $n $n) $H",
    "clear $H",
    "clear $V",
    "clear -> $H",
    "clear -> $V",
    "rename $V to $X",
    "compute 6 $H",
    "compute 9 (*all)",
    "clear",
    "fchain $Z",
    "fchain $1 $Z $Z",
    "intros !$v !$v $k",
    "$N : case $H",
    "[$N | $N] : case $H (keep)",
    "$N : apply $S to $A",
    "$N : fchain $Z",
    "$T ; $T",
    "$T || $T",
    "try ($T ; $T)",
    "repeat 2 ($T || $T)",
};
/* The last of those, which Abella 2.0.8 lacks. */
enum { NEWER_TACTICS = 12 };
static const char *const operands[] = {"intros",   "case $H",  "split",         "search",
                                       "unfold",   "left",     "apply $S to _", "$N : case $H",
                                       "(try $T)", "($T ; $T)"};
static const char *const namings[] = {"$k $k", "!$v $k", "!$v !$v", "!$v !$v !$n $k $k"};
static const char *const variable_names[] = {"U", "X", "Y", "X1", "_", "$n"};
static const char *const hypothesis_names[] = {"K", "J", "H9", "_"};
static const char *const lemmas[] = {"$H", "$H", "l$0", "IH"};
static const char *const formulas[] = {
    "nat $i",
    "even $i",
    "pp $i",
    "$i = $i",
    "$i = $i",
    "$J",
    "$J",
    "fresh $i $i",
    "two $i $i",
    "co $i",
    "ctx $l",
    "member $o $l",
    "holds $l $i",
    "app $l $l $l",
    "false",
    "($P /\\ $P)",
    "($P \\/ $P)",
    "($P -> $P)",
    "($P -> $P)",
    "($Q (X : i), $P)",
    "($Q (X Y : i), $P)",
    "($Q (x : i), $P)",
    "(forall (X : i), nabla (x : i), $P -> $P)",
    "($Q (F : i -> i), $P)",
    "($Q (L : olist), $P)",
};
static const char *const judgments[] = {"{$o}", "{$o}", "{$c |- $o}", "{$c |- $o}",
                                        "{$c, [$o] |- $o}"};
static const char *const contexts[] = {"$L", "$L, $o", "u, $o", "u, $o, $o", "tm $n"};
static const char *const goals[] = {
    "u",          "v",          "(p $i)",    "(tm $i)",         "(tm $i)",
    "(num $i)",   "($o => $o)", "($o & $o)", "(pi x : i\\ $o)", "(pi x\\ tm x => $o)",
    "(empty $l)", "$O",
};
static const char *const individuals[] = {
    "a", "b", "$n", "$I", "$I", "$I", "$I", "(f $i)", "(g $i $i)", "(lam $f)", "($F $n)", "($F $i)",
};
static const char *const functions[] = {"f", "$F", "(x : i\\ $i)", "(x\\ g x $i)"};
static const char *const lists[] = {"(nil : olist)", "$L", "($o :: $l)"};
static const char *const bindings[] = {"$X = $i", "$X = $i", "x = $n", "L = $l", "$X = $f"};
static const char *const witnesses[] = {
    "*",
    "*",
    "apply $H",
    "left $W",
    "split($W, $W)",
    "intros[h] $W",
    "forall[Z] $W",
    "exists[X = $i] $W",
    "unfold(nat, $1, $W)",
    "unfold(tm, $1, $W)",
};
static const char *const statements[] = {"$H", "$H", "*$H", "l$0", "l$0", "IH", "IH", "CH"};
static const char *const arguments[] = {"$H", "$H", "$H", "*$H", "_", "_"};
static const char *const quantifiers[] = {"forall", "exists", "nabla"};
static const char *const binders[] = {"X", "X", "Y", "L", "F", "x", "a"};

#define GRAMMAR(letter, choices) [letter] = {choices, NB_COUNT_OF(choices)}
static const struct {
    const char *const *choices;
    size_t count;
} grammars[128] = {
    GRAMMAR('P', formulas),       GRAMMAR('J', judgments),        GRAMMAR('c', contexts),
    GRAMMAR('o', goals),          GRAMMAR('i', individuals),      GRAMMAR('f', functions),
    GRAMMAR('l', lists),          GRAMMAR('B', bindings),         GRAMMAR('W', witnesses),
    GRAMMAR('S', statements),     GRAMMAR('A', arguments),        GRAMMAR('Q', quantifiers),
    GRAMMAR('X', binders),        GRAMMAR('T', operands),         GRAMMAR('N', namings),
    GRAMMAR('v', variable_names), GRAMMAR('k', hypothesis_names), GRAMMAR('Z', lemmas),
};

typedef struct walker {
    bench *b;
    uint64_t seed;
    const char *command; /* So far; binders are looked for in it. */
    const char *last_formula;
    const nb_type *types[128]; /* Of the variables that a letter stands for. */
    size_t successes[NB_COUNT_OF(tactics)];
} walker;

static size_t below(walker *w, size_t bound)
{
    return bench_below(&w->seed, bound);
}

/* A variable of the letter's type: one that the command seems to bind, or one of the subgoal. */
static const char *random_variable(walker *w, char letter, const char *otherwise)
{
    static const struct {
        char letter;
        const char *name, *binding;
    } bindable[] = {{'I', "X", "(X"},  {'I', "Y", "Y : i"}, {'I', "x", "x : i"},
                    {'I', "x", "x\\"}, {'F', "F", "(F : "}, {'L', "L", "(L : "}};
    const char *chosen = otherwise;
    size_t seen = 0;
    for (size_t i = 0; i < NB_COUNT_OF(bindable); i++)
        if (bindable[i].letter == letter && strstr(w->command, bindable[i].binding) &&
            below(w, ++seen) == 0)
            chosen = bindable[i].name;
    const nb_table *table = &w->b->session.state.proof.subgoals->table;
    for (size_t i = 0; i < table->count; i++)
        if ((letter == 'V' ||
             nb_type_of(w->b->cx, table->at[i].term, NULL) == w->types[(int)letter]) &&
            below(w, ++seen) == 0)
            chosen = table->at[i].name->text;
    return chosen;
}

static const char *random_leaf(walker *w, char letter)
{
    nb_ctx *cx = w->b->cx;
    const nb_subgoal *goal = w->b->session.state.proof.subgoals;
    const size_t hypotheses = nb_hypothesis_count(goal);
    switch (letter) {
    case '0':
        return nb_format(cx, "%zu", below(w, 7));
    case '1':
    case '6':
        return nb_format(cx, "%zu", 1 + below(w, letter == '1' ? 2 : 6));
    case 'n':
        return nb_format(cx, "n%zu", 1 + below(w, 3));
    case 'H':
        return hypotheses ? nb_hypothesis_at(goal, below(w, hypotheses)).name->text : "l4";
    case 'R':
        return w->last_formula;
    case 'G':
        return nb_show_formula(cx, (nb_style){NB_DIALECT_2_1, .types = true, .parses_back = true},
                               nb_goal_of(goal));
    default:
        return random_variable(w, letter,
                               letter == 'F'   ? "f"
                               : letter == 'L' ? "n4"
                               : letter == 'O' ? "n5"
                                               : "a");
    }
}

/* Appends to `w->command`. Far down, only the first few choices are taken, so that it ends. */
static void expand(walker *w, const char *pattern, size_t depth)
{
    nb_ctx *cx = w->b->cx;
    for (const char *mark; (mark = strchr(pattern, '$')); pattern = mark + 2) {
        w->command = nb_format(cx, "%s%.*s", w->command, (int)(mark - pattern), pattern);
        const size_t count = grammars[(int)mark[1]].count;
        const size_t start = strlen(w->command);
        if (count > 0)
            expand(w, grammars[(int)mark[1]].choices[below(w, depth > 3 && count > 5 ? 5 : count)],
                   depth + 1);
        else
            w->command = nb_format(cx, "%s%s", w->command, random_leaf(w, mark[1]));
        if (mark[1] == 'P' || mark[1] == 'J')
            w->last_formula = w->command + start;
    }
    w->command = nb_format(cx, "%s%s", w->command, pattern);
}

/* The script so far is kept outside the arenas, which a session may release. */
typedef struct script {
    char text[1 << 20];
    size_t length;
    nb_script_reader reader;
    size_t refusals; /* By the kernel, in all walks. */
} script;

typedef struct recording {
    nb_ctx *cx;
    NB_VECTOR(nb_plain_step) steps;
} recording;

static void record(void *recorder, const nb_plain_step *step)
{
    recording *r = recorder;
    NB_PUSH(r->cx, r->steps, *step);
}

/* All of a subgoal that a later tactic can mention. */
static const char *names_in(nb_ctx *cx, const nb_subgoal *goal)
{
    const char *text = nb_format(cx, "%s H%zu", goal->label, goal->counter);
    for (size_t i = 0; i < goal->table.count; i++)
        text = nb_format(cx, "%s %s", text, goal->table.at[i].name->text);
    for (size_t i = 0; i < nb_hypothesis_count(goal); i++)
        text = nb_format(cx, "%s %s", text, nb_hypothesis_at(goal, i).name->text);
    return text;
}

static void check_plain_steps(bench *b, const char *command)
{
    nb_ctx *cx = b->cx;
    recording r = {.cx = cx};
    nb_settings settings = {.search_depth = 3, .terse = true, .record = record, .recorder = &r};
    nb_proof_state whole = b->session.state.proof;
    nb_subgoal first = *whole.subgoals;
    first.next = NULL;
    whole.subgoals = &first;
    nb_proof_state replayed = whole;
    const nb_ast_tactic *tactic;
    if (!nb_parse_printed_tactic(cx, (nb_style){.dialect = NB_DIALECT_2_0}, command, &tactic) ||
        !nb_run_tactic(cx, &settings, tactic, &whole)) {
        assert_int_equal(r.steps.count, 0);
        return;
    }
    settings.record = NULL;
    NB_VECTOR(const nb_subgoal *) seen = {0};
    NB_PUSH(cx, seen, &first);
    for (size_t i = 0; i < r.steps.count; i++) {
        if (!r.steps.at[i].text)
            return;
        size_t latest = seen.count - 1;
        while (strcmp(seen.at[latest]->label, r.steps.at[i].label) != 0)
            latest--;
        nb_subgoal *alone = nb_copy(cx, seen.at[latest], sizeof *alone);
        alone->next = NULL;
        replayed.subgoals = alone;
        if (!nb_parse_printed_tactic(cx, (nb_style){.dialect = NB_DIALECT_2_0}, r.steps.at[i].text,
                                     &tactic))
            fail_msg("%s: %s: %s", command, r.steps.at[i].text, cx->error.message);
        assert_true(tactic->parts.count == 0 && tactic->namings.count == 0 &&
                    tactic->variables.count == 0);
        if (!nb_run_tactic(cx, &settings, tactic, &replayed))
            fail_msg("%s on %s: %s: %s", command, names_in(cx, alone), r.steps.at[i].text,
                     cx->error.message);
        for (const nb_subgoal *goal = replayed.subgoals; goal; goal = goal->next)
            NB_PUSH(cx, seen, goal);
    }
    for (const nb_subgoal *goal = whole.subgoals; goal; goal = goal->next) {
        size_t latest = seen.count - 1;
        while (strcmp(seen.at[latest]->label, goal->label) != 0)
            latest--;
        assert_string_equal(names_in(cx, seen.at[latest]), names_in(cx, goal));
    }
}

static bool take_step(bench *b, script *so_far, const char *command)
{
    char *text = so_far->text + so_far->length;
    const size_t room = sizeof so_far->text - so_far->length;
    const size_t length = (size_t)snprintf(text, room, "%s.\n", command);
    assert_true(length < room);
    nb_source_append(b->cx, so_far->reader.source, text, length);
    if (nb_session_step(&b->session, &so_far->reader) == NB_STEP_DONE) {
        so_far->length += length;
        return true;
    }
    if (strstr(b->cx->error.message, "bug in Nabella")) {
        (void)fprintf(stderr, "%s%% %s\n\n", so_far->text, b->cx->error.message);
        so_far->refusals++;
    }
    *text = '\0';
    return false;
}

/* Whether the walk proves the statement. One that may skip gets to see more kinds of subgoal. */
static bool walk(walker *w, const char *statement, bool may_skip, script *so_far)
{
    bench *b = w->b;
    const nb_state *state = &b->session.state;
    so_far->length = 0;
    assert_true(take_step(b, so_far, nb_format(b->cx, "Theorem t [A] : %s", statement)));
    for (size_t step = 0; step < STEPS && nb_in_proof(state); step++) {
        const nb_subgoal *goal = state->proof.subgoals;
        const bool stuck = nb_hypothesis_count(goal) > MOST_HYPOTHESES;
        if (may_skip && goal->next && (stuck || below(w, 8) == 0)) {
            assert_true(take_step(b, so_far, "skip"));
            continue;
        }
        const size_t choice = below(w, NB_COUNT_OF(tactics));
        if (stuck || (!may_skip && goal->next && strncmp(tactics[choice], "assert", 6) == 0))
            continue;
        bool done = false;
        for (size_t tries = strchr(tactics[choice], '$') ? TRIES : 1; tries > 0 && !done; tries--) {
            w->command = "";
            expand(w, tactics[choice], 0);
            if (choice + NEWER_TACTICS >= NB_COUNT_OF(tactics))
                check_plain_steps(b, w->command);
            done = take_step(b, so_far, w->command);
        }
        w->successes[choice] += done;
    }
    return !nb_in_proof(state) && !state->stated->skipped;
}

static size_t setting(const char *name, size_t otherwise)
{
    const char *text = getenv(name);
    return text ? strtoul(text, NULL, 10) : otherwise;
}

static size_t count_proofs(walker *w, const char *const *claims, size_t count, bool are_false)
{
    bench *b = w->b;
    static const char *const types[][2] = {{"I", "i"}, {"F", "i -> i"}, {"L", "olist"}, {"O", "o"}};
    for (size_t i = 0; i < NB_COUNT_OF(types); i++)
        w->types[(int)*types[i][0]] = bench_type(b, types[i][1]);
    bench_declare(b, library);
    const nb_session start = b->session;
    const nb_checkpoint memory = nb_checkpoint_here(b->cx);
    const size_t first = setting("NABELLA_SEED", 0);
    script *so_far = test_calloc(1, sizeof *so_far);
    nb_start_reading(&so_far->reader, b->cx, nb_source_new(b->cx, "<walks>"), NB_DIALECT_2_1,
                     (nb_input){0});
    size_t proofs = 0;
    for (size_t seed = first; seed < first + setting("NABELLA_WALKS", WALKS); seed++) {
        w->seed = seed;
        b->session.config.dialect = below(w, 2) ? NB_DIALECT_2_0 : NB_DIALECT_2_1;
        const bool proved = walk(w, claims[seed % count], below(w, 2), so_far);
        if (proved && are_false)
            (void)fputs(so_far->text, stderr);
        proofs += proved;
        b->session = start;
        nb_backtrack(b->cx, memory);
    }
    const size_t refusals = so_far->refusals;
    test_free(so_far);
    assert_int_equal(refusals, 0);
    return proofs;
}

static void no_false_statement_is_proved(void **state)
{
    walker w = {.b = *state};
    assert_int_equal(count_proofs(&w, false_statements, NB_COUNT_OF(false_statements), true), 0);
    size_t unused = 0;
    for (size_t i = 0; i < NB_COUNT_OF(tactics); i++)
        unused += w.successes[i] == 0;
    assert_in_range(unused, 0, 3);
}

static void true_statements_are_often_proved(void **state)
{
    walker w = {.b = *state};
    const size_t proofs = count_proofs(&w, true_statements, NB_COUNT_OF(true_statements), false);
    assert_true(proofs > setting("NABELLA_WALKS", WALKS) / 50);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(no_false_statement_is_proved),
        BENCH_TEST(true_statements_are_often_proved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
