/* apply: forward use of a lemma. */
#include "kernel/compare.h"
#include "kernel/judgment.h"
#include "kernel/substitute.h"
#include "search/match.h"
#include "tactics/mismatch.h"
#include "tactics/names.h"

/* An argument may be marked * or @ as a whole, and otherwise not along its spine. */
static bool has_stray_mark(nb_ctx *cx, const nb_formula *formula, bool whole)
{
    nb_guard(cx);
    if (formula->kind == NB_FORALL || formula->kind == NB_NABLA || formula->kind == NB_IMPLIES)
        return has_stray_mark(cx, formula->args[0], false) ||
               (formula->kind == NB_IMPLIES && has_stray_mark(cx, formula->args[1], false));
    const nb_mark mark = nb_mark_of(formula);
    return nb_is_coinductive_mark(mark) || (!whole && nb_is_inductive_mark(mark));
}

/* An argument `_` gets no formula. */
static bool look_up_arguments(nb_run *run, nb_statement *arguments, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const nb_ast_reference *reference = &run->tactic->references.at[i + 1];
        if (!reference->name.symbol)
            continue;
        NB_TRY(nb_look_up(run, reference, &arguments[i]));
        if ((arguments[i].formula->flags & NB_HAS_MARK) &&
            has_stray_mark(run->cx, arguments[i].formula, true))
            return nb_fail_at(
                run->cx, NB_ERROR_GENERAL, reference->name.span,
                "%s cannot be an argument: it holds only under the restriction that its "
                "annotation stands for",
                arguments[i].name->text);
    }
    return true;
}

static bool fail_at_argument(const nb_lemma *lemma, size_t index, const char *fault,
                             const char *detail)
{
    const nb_run *run = lemma->run;
    if (!lemma->explains)
        return false;
    const nb_premise *premise = &lemma->premises[index];
    return nb_fail_at(run->cx, NB_ERROR_GENERAL, run->tactic->references.at[index + 1].name.span,
                      "Argument %zu of %s %s\n  expected: %s\n  given:    %s%s", index + 1,
                      lemma->statement.name->text, fault, nb_shown(run, premise->formula),
                      premise->argument ? nb_shown(run, premise->argument->formula) : "_", detail);
}

static bool are_judgments(const nb_premise *premise)
{
    return premise->argument && premise->formula->kind == NB_JUDGMENT &&
           premise->argument->formula->kind == NB_JUDGMENT &&
           premise->formula->argc == premise->argument->formula->argc;
}

/* The one item left of some premises' contexts, and all that it must stand for. */
typedef struct pool {
    nb_leftover pattern, actual;
    size_t premise;
} pool;

static const nb_term *only_item(nb_leftover leftover)
{
    return leftover.tail ? leftover.tail : leftover.entries.at[0];
}

static bool add_to_pool(nb_ctx *cx, nb_leftover *pooled, nb_leftover more)
{
    NB_TRY(!pooled->tail || !more.tail || nb_identical(cx, pooled->tail, more.tail));
    pooled->tail = pooled->tail ? pooled->tail : more.tail;
    for (size_t i = 0; i < more.entries.count; i++)
        NB_PUSH(cx, pooled->entries, more.entries.at[i]);
    return true;
}

/* Makes the context of each argument a subset of its premise's. */
static bool reconcile_contexts(nb_lemma *lemma)
{
    static const char fault[] = "has a context that does not fit";
    nb_ctx *cx = lemma->run->cx;
    NB_VECTOR(pool) pools = {0};
    for (size_t i = lemma->premise_count; i-- > 0;) {
        const nb_premise *premise = &lemma->premises[i];
        if (!are_judgments(premise))
            continue;
        pool rest = {.premise = i};
        nb_cancel_contexts(cx, premise->formula->args[0], premise->argument->formula->args[0],
                           &rest.pattern, &rest.actual);
        if (nb_leftover_size(rest.actual) == 0)
            continue;
        if (nb_leftover_size(rest.pattern) != 1)
            return fail_at_argument(lemma, i, fault, "");
        size_t j = 0;
        while (j < pools.count &&
               !nb_identical(cx, only_item(pools.at[j].pattern), only_item(rest.pattern)))
            j++;
        if (j == pools.count)
            NB_PUSH(cx, pools, rest);
        else if (!add_to_pool(cx, &pools.at[j].actual, rest.actual))
            return fail_at_argument(lemma, i, fault, "");
    }
    for (size_t j = 0; j < pools.count; j++)
        if (!nb_absorb_leftover(cx, pools.at[j].pattern, pools.at[j].actual))
            return fail_at_argument(lemma, pools.at[j].premise, fault, "");
    return true;
}

/* But for the mark on the whole, and for the context of a judgment. */
static bool match_argument(nb_ctx *cx, const nb_premise *premise)
{
    const nb_formula *wanted = premise->formula;
    const nb_formula *given = premise->argument->formula;
    if (wanted->kind == NB_ATOM && given->kind == NB_ATOM)
        return nb_match_terms(cx, wanted->args[0], given->args[0], NULL);
    if (!are_judgments(premise))
        return nb_match_formulas(cx, given, wanted, true);
    return (wanted->argc == 2 || nb_match_terms(cx, wanted->args[2], given->args[2], NULL)) &&
           nb_match_terms(cx, wanted->args[1], given->args[1], NULL);
}

static bool check_mark(nb_lemma *lemma, size_t index)
{
    const nb_premise *premise = &lemma->premises[index];
    const nb_mark given = premise->argument ? nb_mark_of(premise->argument->formula) : (nb_mark){0};
    const nb_mark wanted = nb_mark_of(premise->formula);
    return nb_mark_entails(given, wanted) ||
           (lemma->explains &&
            fail_at_argument(lemma, index, "lacks the annotation that the induction needs",
                             nb_describe_marks(lemma->run->cx, given, wanted)));
}

static bool check_argument(nb_lemma *lemma, size_t index)
{
    enum { PROGRESS_OF_AN_ARGUMENT = 1 << 20 };
    nb_ctx *cx = lemma->run->cx;
    const nb_premise *premise = &lemma->premises[index];
    const size_t mark = nb_trail_here(cx);
    if (!premise->argument || match_argument(cx, premise)) {
        lemma->progress += PROGRESS_OF_AN_ARGUMENT;
        return true;
    }
    NB_TRY(lemma->explains);
    nb_trail_undo(cx, mark);
    const char *detail = nb_describe_mismatch(lemma, premise->formula, premise->argument->formula);
    nb_trail_undo(cx, mark);
    return fail_at_argument(lemma, index, "does not match", detail);
}

static bool check_marks(nb_lemma *lemma)
{
    for (size_t i = 0; i < lemma->premise_count; i++)
        NB_TRY(check_mark(lemma, i));
    return true;
}

/* The marks are the quicker test, but a wrong argument is the better explanation. */
static bool match_arguments(nb_lemma *lemma, void *unused)
{
    (void)unused;
    NB_TRY(lemma->explains || check_marks(lemma));
    for (size_t i = 0; i < lemma->premise_count; i++)
        NB_TRY(check_argument(lemma, i));
    return (!lemma->explains || check_marks(lemma)) && reconcile_contexts(lemma);
}

/* Adds to the error an order in which the arguments would fit `lemma`, which is yet untried. */
static bool suggest_order(const nb_lemma *lemma, nb_statement *arguments, nb_terms nominals)
{
    enum { MOST_ARGUMENTS = 5, MOST_NABLAS = 3 };
    nb_run quiet = *lemma->run;
    nb_ctx *cx = quiet.cx;
    const size_t count = lemma->premise_count;
    NB_TRY(!quiet.settings->terse && count > 1 && count <= MOST_ARGUMENTS &&
           lemma->nablas.count <= MOST_NABLAS);
    nb_settings settings = *quiet.settings;
    settings.terse = true;
    quiet.settings = &settings;
    const nb_error *error = nb_copy(cx, &cx->error, sizeof *error);
    nb_arrangement order = nb_arrangements(cx, count, count);
    bool fits = false;
    while (!fits && nb_next_arrangement(&order)) {
        nb_lemma trial = *lemma;
        trial.run = &quiet;
        for (size_t i = 0; i < count; i++)
            trial.premises[i].argument =
                arguments[order.slots[i]].formula ? &arguments[order.slots[i]] : NULL;
        fits = nb_lemma_choose_instance(&trial, nominals, match_arguments, NULL);
    }
    cx->error = *error;
    NB_TRY(fits);
    const nb_ast_reference *given = quiet.tactic->references.at + 1;
    nb_text text = {.cx = cx};
    bool are_bare = true;
    for (size_t i = 0; i < count; i++) {
        const nb_name name = given[order.slots[i]].name;
        nb_text_add(&text, i == 0 ? "" : " ");
        nb_text_add(&text, name.symbol ? name.symbol->text : "_");
        are_bare &= !given[i].starred && given[i].types.count == 0;
    }
    const char *reordered = nb_text_finish(&text);
    const nb_span span = {given->name.span.source, given->name.span.start,
                          given[count - 1].name.span.end};
    return nb_extend_message(cx, "\n  The arguments would fit in the order `%s`", reordered) ||
           (are_bare && nb_add_repair(cx, span, reordered));
}

/* Dialect 2.1 renames the statement's binders away from the live variables. */
static void avoid_live_variables(nb_lemma *lemma)
{
    nb_ctx *cx = lemma->run->cx;
    const nb_table *table = &lemma->run->goal.table;
    nb_symbols live = {0};
    for (size_t i = 0; i < table->count; i++)
        if (!table->at[i].retired)
            NB_PUSH(cx, live, table->at[i].name);
    lemma->formula = nb_separate_binders(cx, nb_reduce(cx, lemma->formula), live);
}

static bool use_lemma(nb_lemma *lemma, nb_subgoals *sides)
{
    nb_run *run = lemma->run;
    nb_ctx *cx = run->cx;
    const size_t count = run->tactic->references.count - 1;
    nb_statement *arguments = nb_alloc_zeroed(cx, count * sizeof *arguments);
    NB_TRY(look_up_arguments(run, arguments, count) && nb_lemma_take_bindings(lemma, NULL));
    if (run->settings->style.dialect != NB_DIALECT_2_0)
        avoid_live_variables(lemma);
    nb_lemma_read_shape(lemma, true);
    if (lemma->premise_count != count)
        return nb_fail(cx, "%s takes %zu argument%s, not %zu: it is %s",
                       lemma->statement.name->text, lemma->premise_count,
                       lemma->premise_count == 1 ? "" : "s", count, nb_shown(run, lemma->formula));
    nb_terms nominals = nb_support(cx, lemma->formula);
    for (size_t i = 0; i < count; i++) {
        if (arguments[i].formula) {
            lemma->premises[i].argument = &arguments[i];
            nb_collect(cx, arguments[i].formula, NB_NOMINAL, &nominals);
        }
    }
    const nb_lemma untried = *lemma;
    if (!nb_lemma_choose_instance(lemma, nominals, match_arguments, NULL))
        return suggest_order(&untried, arguments, nominals);
    if (!nb_lemma_is_settled(lemma)) {
        nb_lemma_conclude(lemma);
        const nb_formula *conclusion = nb_resolve(cx, lemma->conclusion);
        lemma->conclusion = nb_normal_form(cx, conclusion);
        lemma->rewritten |= lemma->conclusion != conclusion;
        nb_lemma_search_premises(lemma, true);
    }
    return nb_lemma_replay(lemma, sides);
}

bool nb_tactic_apply(nb_run *run)
{
    nb_lemma lemma;
    nb_subgoals sides = {0};
    NB_TRY(nb_lemma_find(run, &lemma));
    if (run->tactic->references.count > 1 || run->tactic->bindings.count > 0)
        NB_TRY(use_lemma(&lemma, &sides));
    else
        NB_TRY(nb_require_known_types(run, &lemma.statement) &&
               nb_bring_in(run, &run->goal, &lemma.statement));
    /* Abella's order of side goals. */
    nb_subgoals last_first = {0};
    for (size_t i = sides.count; i-- > 0;)
        NB_PUSH(run->cx, last_first, sides.at[i]);
    NB_TRY(nb_decompose_last(run, &run->goal));
    return run->goal.sequent ? nb_carry_on_after(run, last_first) : nb_branch(run, last_first);
}
