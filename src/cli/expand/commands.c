/* What each command becomes. */
#include "cli/expand/expand.h"
#include "syntax/echo.h"

static const char *kept(nb_ctx *cx, const char *text)
{
    return text ? nb_keep(cx, text, strlen(text) + 1) : NULL;
}

void nb_log_plain_step(nb_command_log *log, const nb_plain_step *step)
{
    nb_ctx *cx = log->cx;
    const nb_symbol **left = nb_keep(cx, NULL, step->left.count * sizeof *left);
    for (size_t i = 0; i < step->left.count; i++)
        left[i] = nb_intern(cx, step->left.at[i]);
    nb_ran_step *added = nb_keep(cx, NULL, sizeof *added);
    *added =
        (nb_ran_step){nb_intern(cx, step->label), NB_BORROWED(nb_symbols, left, step->left.count),
                      kept(cx, step->text), .span = step->span};
    *(log->last_step ? &log->last_step->next : &log->first_step) = added;
    log->last_step = added;
}

static nb_text echo(nb_ctx *cx, const nb_command *command, bool exact)
{
    nb_text text = {.cx = cx, .exact = exact};
    nb_echo_command(&text, command);
    nb_text_add(&text, ".");
    return text;
}

static void treat(nb_ran_command *ran, nb_treatment treatment, const char *text)
{
    ran->treatment = treatment;
    ran->text = text;
}

/* A command that Abella has too, but for `f^N`. */
static void treat_declaration(nb_ctx *cx, nb_ran_command *ran, const nb_command *command)
{
    const bool iterates = echo(cx, command, false).has_iteration;
    nb_text written_out = iterates ? echo(cx, command, true) : (nb_text){0};
    const char *text = iterates ? nb_text_finish(&written_out) : NULL;
    if (written_out.has_iteration)
        treat(ran, NB_REFUSE,
              nb_format(cx, "Abella 2.0.8 has no `f^N`, and only up to N = %d is it written out",
                        NB_LONGEST_WRITTEN_OUT));
    else if (command->kind == NB_COMMAND_THEOREM)
        treat(ran, NB_OPEN_PROOF, text);
    else if (command->kind == NB_COMMAND_AXIOM)
        treat(ran, NB_REWRITE,
              nb_format(cx, "Theorem%s skip.",
                        (text ? text : nb_text_of(cx, ran->span)) + strlen("Axiom")));
    else
        treat(ran, text ? NB_REWRITE : NB_KEEP, text);
}

static bool is_own_text(const nb_ran_step *step, nb_span span)
{
    return step && step->text && strlen(step->text) == span.end - span.start &&
           memcmp(step->text, span.source->text + span.start, span.end - span.start) == 0;
}

static void choose_treatment(nb_ran_command *ran, const nb_session *after,
                             const nb_command *command)
{
    nb_ctx *cx = after->cx;
    switch (command->kind) {
    case NB_COMMAND_KIND:
    case NB_COMMAND_TYPE:
    case NB_COMMAND_CLOSE:
    case NB_COMMAND_SPLIT:
    case NB_COMMAND_ABORT:
        return;
    case NB_COMMAND_DEFINE:
    case NB_COMMAND_THEOREM:
    case NB_COMMAND_AXIOM:
    case NB_COMMAND_QUERY:
        treat_declaration(cx, ran, command);
        return;
    case NB_COMMAND_IMPORT:
    case NB_COMMAND_SPECIFICATION:
        ran->name = command->value.span;
        treat(ran, NB_REDIRECT, NULL);
        return;
    case NB_COMMAND_TACTIC:
        ran->is_simple = !nb_is_bullet(command) && is_own_text(ran->steps, command->tactic->span);
        ran->ends_proof = !nb_in_proof(&after->state);
        treat(ran, nb_is_bullet(command) ? NB_REWRITE : NB_USE_STEPS,
              nb_format(cx, "%*s", (int)(ran->span.end - ran->span.start), ""));
        return;
    case NB_COMMAND_SET:
        treat(ran, strcmp(command->name.symbol->text, "load_path") == 0 ? NB_LOAD_PATH : NB_KEEP,
              NULL);
        return;
    case NB_COMMAND_SHOW:
        treat(ran,
              nb_find_theorem(after->state.theory, command->name.symbol) ? NB_KEEP : NB_REWRITE,
              "");
        return;
    case NB_COMMAND_HINT:
    case NB_COMMAND_SUSPEND:
    case NB_COMMAND_RUN:
        treat(ran, NB_REWRITE, "");
        return;
    default:
        if (nb_is_aside(command->kind))
            treat(ran, NB_REWRITE, "");
        else
            treat(ran, NB_REFUSE, "Abella 2.0.8 has no modules, so this has no plain form");
    }
}

void nb_log_command(nb_command_log *log, const nb_session *after, const nb_command *command)
{
    nb_ran_step *steps = log->first_step;
    log->first_step = log->last_step = NULL;
    if (!command)
        return;
    nb_ran_command ran = {command->span, .dialect = after->config.dialect, .steps = steps};
    choose_treatment(&ran, after, command);
    ran.text = kept(log->cx, ran.text);
    nb_ran_command *added = nb_keep(log->cx, &ran, sizeof ran);
    *(log->last ? &log->last->next : &log->first) = added;
    log->last = added;
}

const nb_ran_command *nb_take_commands(nb_command_log *log, const nb_file_report *report)
{
    nb_ran_command *first = log->first;
    for (nb_ran_command **link = &first; *link;) {
        if ((*link)->span.source == report->source && (*link)->dialect == report->dialect)
            link = &(*link)->next;
        else
            *link = (*link)->next;
    }
    *log = (nb_command_log){.cx = log->cx};
    return first;
}
