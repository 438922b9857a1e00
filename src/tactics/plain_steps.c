/* What a simple tactic has done, as tactics of Abella 2.0.8.
 *
 * Most are their own text. One with names for its results runs under a temporary name, and `rename`
 * does the rest in each subgoal. */
#include "base/source.h"
#include "syntax/echo.h"
#include "tactics/names.h"
#include "tactics/run.h"

#include <ctype.h>

static const char temporary[] = "New'";

static void record_on(const nb_run *run, const nb_subgoal *goal, const char *text)
{
    nb_plain_step step = {goal->label, .text = text, .span = run->tactic->span};
    NB_PUSH(run->cx, step.left, goal->label);
    run->settings->record(run->settings->recorder, &step);
}

static void record_renaming(const nb_run *run, const nb_subgoal *goal, const nb_symbol *from,
                            const nb_symbol *to)
{
    record_on(run, goal, nb_format(run->cx, "rename %s to %s", from->text, to->text));
}

/* The names that Abella makes of the temporary one. */
static const nb_symbol *temporary_name(nb_ctx *cx, size_t index)
{
    return index == 0 ? nb_intern(cx, temporary)
                      : nb_numbered(cx, temporary, strlen(temporary), index);
}

/* The hypotheses that `goal` has and `other` lacks, oldest first. */
static nb_names hypotheses_beyond(nb_ctx *cx, const nb_subgoal *goal, const nb_subgoal *other)
{
    nb_names names = {0};
    for (size_t i = 0; i < nb_size(goal); i++)
        if (nb_find_label(other, nb_label_at(goal, i)) == nb_size(other))
            NB_PUSH(cx, names, (nb_name){.symbol = nb_label_at(goal, i)->name});
    return names;
}

static void record_variables(const nb_run *run, size_t result)
{
    const nb_subgoal *goal = &run->results.at[result];
    const nb_renaming *all = run->renamings.at;
    /* A name may be wanted while a later variable still has it. That one steps aside first. */
    const nb_symbol **now = NB_ARRAY(run->cx, const nb_symbol *, run->renamings.count);
    for (size_t i = 0; i < run->renamings.count; i++) {
        now[i] = all[i].from;
        for (size_t j = 0; j < i && all[i].result == result; j++)
            if (all[j].result == result && all[j].to == all[i].from)
                now[i] = nb_intern(run->cx, nb_format(run->cx, "%s'%zu", temporary, i));
        if (now[i] != all[i].from)
            record_renaming(run, goal, all[i].from, now[i]);
    }
    for (size_t i = 0; i < run->renamings.count; i++)
        if (all[i].result == result)
            record_renaming(run, goal, now[i], all[i].to);
}

static void record_hypotheses(const nb_run *run, const nb_subgoal *goal)
{
    nb_ctx *cx = run->cx;
    /* Only a new hypothesis moves the counter, from which later names are made. */
    if (goal->counter > run->start->counter) {
        record_on(run, goal, nb_format(cx, "H%zu : assert true", goal->counter));
        record_on(run, goal, nb_format(cx, "clear H%zu", goal->counter));
    }
    const nb_names names = hypotheses_beyond(cx, goal, run->start);
    for (size_t i = 0; i < names.count; i++)
        record_renaming(run, goal, temporary_name(cx, i), names.at[i].symbol);
}

static bool has_iteration(const char *text)
{
    while ((text = strchr(text, '^')))
        if (isdigit((unsigned char)*++text))
            return true;
    return false;
}

/* NULL if an iteration is too long to write out. */
static const char *text_of(nb_ctx *cx, const nb_ast_tactic *tactic)
{
    const nb_span span = tactic->span;
    if (span.source) {
        const char *written =
            nb_format(cx, "%.*s", (int)(span.end - span.start), span.source->text + span.start);
        if (tactic->text || !has_iteration(written))
            return written;
    }
    nb_text text = {.cx = cx, .exact = true};
    nb_echo_tactic(&text, tactic);
    return tactic->text || !text.has_iteration ? nb_text_finish(&text) : NULL;
}

static bool names_hypotheses(const nb_ast_tactic *tactic)
{
    for (size_t i = 0; i < tactic->namings.count; i++)
        if (tactic->namings.at[i].hypotheses.count > 0)
            return true;
    return false;
}

/* The tactic without what Abella 2.0.8 lacks. If that changes it, it has no place in a source. */
static nb_ast_tactic plain_form(const nb_run *run)
{
    nb_ast_tactic plain = *run->tactic;
    const bool reuses_names = run->settings->style.dialect >= NB_DIALECT_2_1_0;
    if (plain.kind == NB_TACTIC_CLEAR && plain.names.count == 0)
        plain.names = hypotheses_beyond(run->cx, run->start, run->results.at);
    else if (plain.kind == NB_TACTIC_INTROS && plain.names.count > 0 &&
             (reuses_names || plain.variables.count > 0))
        plain.names = hypotheses_beyond(run->cx, run->results.at, run->start);
    else if (names_hypotheses(&plain))
        plain.hint.symbol = temporary_name(run->cx, 0);
    else if (plain.namings.count == 0 && plain.variables.count == 0)
        return plain;
    plain.namings.count = plain.variables.count = 0;
    plain.span.source = NULL;
    return plain;
}

/* `rename` cannot reach a variable that is spelt like a nominal or a hypothesis, and gives nothing the
 * name of a theorem. */
static bool can_rename(const nb_run *run)
{
    for (size_t i = 0; i < run->renamings.count; i++) {
        const nb_renaming renaming = run->renamings.at[i];
        const nb_subgoal *named =
            names_hypotheses(run->tactic) ? run->start : &run->results.at[renaming.result];
        NB_TRY(!nb_is_nominal_name(renaming.from) &&
               nb_find_hypothesis(named, renaming.from) == nb_size(named) &&
               !nb_find_theorem(run->theory, renaming.to));
    }
    for (size_t i = 0; names_hypotheses(run->tactic) && i < run->results.count; i++) {
        const nb_names names = hypotheses_beyond(run->cx, &run->results.at[i], run->start);
        for (size_t j = 0; j < names.count; j++)
            NB_TRY(!nb_find_theorem(run->theory, names.at[j].symbol));
    }
    return !run->chose_nominal;
}

void nb_record_steps(const nb_run *run)
{
    const nb_ast_tactic plain = plain_form(run);
    if (plain.kind == NB_TACTIC_CLEAR && plain.names.count == 0)
        return;
    const bool has_form = !nb_tactic_has(&plain, NB_NOT_IN_2_0) && can_rename(run);
    nb_plain_step step = {run->start->label, .text = has_form ? text_of(run->cx, &plain) : NULL,
                          .span = run->tactic->span};
    for (size_t i = 0; i < run->results.count; i++)
        NB_PUSH(run->cx, step.left, run->results.at[i].label);
    run->settings->record(run->settings->recorder, &step);
    for (size_t i = 0; step.text && i < run->results.count; i++) {
        record_variables(run, i);
        if (names_hypotheses(run->tactic))
            record_hypotheses(run, &run->results.at[i]);
    }
}
