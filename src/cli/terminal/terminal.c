#include "cli/terminal/terminal.h"

#include "automation/refute/refute.h"
#include "cli/terminal/editor.h"
#include "cli/terminal/goals.h"
#include "cli/terminal/history.h"
#include "cli/terminal/waiting.h"
#include "session/output.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { LONGEST_QUOTE = 60 };

typedef struct terminal {
    nb_session *session;
    const char *prompt;
    nb_screen screen;
    nb_editor editor;
    nb_line_history history;
    nb_script_reader reader;
    size_t commands; /* Entered, and not yet run. */
    bool blank;      /* What was entered is an empty line. */
    bool ended;
} terminal;

bool nb_is_terminal(void)
{
    const char *kind = getenv("TERM");
    const bool in_editor = getenv("INSIDE_EMACS") && kind && strcmp(kind, "dumb") == 0;
    return isatty(STDIN_FILENO) && isatty(STDOUT_FILENO) && !in_editor;
}

/* Reading */

/* Readline must be told which bytes take no room. */
static const char *unprinted(const terminal *t, nb_ink ink)
{
    const char *code = nb_ink_code(&t->screen, ink);
    return *code ? nb_format(t->session->cx, "\001%s\002", code) : "";
}

static const char *prompt_of(const terminal *t, bool continued)
{
    const nb_state *state = &t->session->state;
    const char *name = nb_in_proof(state) ? state->proof.name->text : t->prompt;
    if (continued)
        return nb_format(t->session->cx, "%s%*s%s ", unprinted(t, NB_INK_FAINT),
                         (int)strlen(name) + 2, "...", unprinted(t, NB_INK_PLAIN));
    return nb_format(t->session->cx, "%s%s < %s", unprinted(t, NB_INK_STRONG), name,
                     unprinted(t, NB_INK_PLAIN));
}

/* The tokens from `*next` on, as one line without comments, up to the first command that ends its
 * line. */
static const char *next_history_line(nb_ctx *cx, const nb_scanned_text *typed, size_t *next)
{
    nb_text entry = {.cx = cx};
    while (*next < typed->tokens.count) {
        const nb_token token = typed->tokens.at[(*next)++];
        for (size_t i = token.start; i < token.end; i++)
            nb_text_bytes(&entry, typed->text[i] == '\n' ? " " : &typed->text[i], 1);
        if (*next == typed->tokens.count)
            break;
        const char *gap = typed->text + token.end;
        const size_t length = typed->tokens.at[*next].start - token.end;
        if (!memchr(gap, '\n', length))
            nb_text_bytes(&entry, gap, length);
        else if (nb_ends_command(token))
            break;
        else
            nb_text_add(&entry, " ");
    }
    return nb_text_finish(&entry);
}

static void remember(terminal *t, const nb_scanned_text *typed)
{
    for (size_t next = 0; next < typed->tokens.count;)
        nb_remember(&t->history, next_history_line(t->session->cx, typed, &next));
}

/* Reads lines until no command is left open, and hands them to the reader. */
static bool read_entry(nb_ctx *cx, void *data)
{
    terminal *t = data;
    nb_scanned_text typed = {.text = ""};
    do {
        const bool continued = typed.text[0] != '\0';
        const char *line = nb_edit_line(&t->editor, prompt_of(t, continued), typed.text);
        if (!line) {
            t->ended = !nb_take_interrupt(cx) && !continued;
            remember(t, &typed);
            return true;
        }
        const char *text = nb_format(cx, "%s%s\n", typed.text, line);
        typed = nb_scan_script(cx, t->session->config.dialect, text, strlen(text));
    } while (typed.unfinished < typed.tokens.count || typed.in_comment);
    remember(t, &typed);
    t->blank = typed.text[strspn(typed.text, " \t\n")] == '\0';
    if (!t->blank)
        nb_replace_unread(&t->reader, typed.text);
    t->commands = typed.commands;
    return true;
}

/* Running */

static void show_goals(terminal *t, bool whole)
{
    if (nb_in_proof(&t->session->state) && !nb_draw_goals(&t->screen, t->session, whole))
        nb_screen_note(&t->screen, NB_INK_WARNING, "The proof state is not shown: %s",
                       t->session->cx->error.message);
}

static void note_undoing(terminal *t, nb_span command)
{
    const char *text = command.source->text + command.start;
    const size_t whole = command.end - command.start;
    size_t length = 0;
    while (length < whole && length < LONGEST_QUOTE && text[length] != '\n')
        length++;
    nb_screen_note(&t->screen, NB_INK_FAINT, "Undone: %.*s%s", (int)length, text,
                   length < whole ? " ..." : "");
}

/* `*moved` is set if the proof state should be shown again. */
static nb_step_outcome run_command(terminal *t, bool *moved)
{
    nb_session *session = t->session;
    const nb_history *before = session->history;
    const nb_history last = before ? *before : (nb_history){0};
    const nb_step_outcome outcome = nb_session_step(session, &t->reader);
    /* An aside leaves the history as it was. */
    if (outcome != NB_STEP_DONE || session->history == before)
        return outcome;
    const bool forward = session->history && session->history->earlier == before;
    *moved |= !forward || !session->state.after_show;
    if (before && session->history == last.earlier)
        note_undoing(t, last.command);
    return NB_STEP_DONE;
}

/* The state comes first, so that the error stays in sight. */
static void report_failure(terminal *t, bool moved)
{
    const nb_error error = t->session->cx->error;
    const bool interrupted = error.kind == NB_ERROR_INTERRUPT;
    if (interrupted)
        putchar('\n'); /* After the terminal's own ^C. */
    if (moved || interrupted)
        show_goals(t, false);
    t->screen.blank_due = t->screen.written;
    if (interrupted)
        nb_screen_note(&t->screen, NB_INK_WARNING, "Interrupted: the command has changed nothing.");
    else
        nb_screen_error(&t->screen, &error, t->reader.source);
    if (t->commands > 0)
        nb_screen_note(&t->screen, NB_INK_FAINT, "The %zu command%s after it %s not run.",
                       t->commands, t->commands == 1 ? "" : "s", t->commands == 1 ? "was" : "were");
}

/* Before the user spends time on the proof of a theorem that has just been stated. */
static void look_for_counterexample(terminal *t)
{
    const nb_session *session = t->session;
    const nb_state *state = &session->state;
    if (!nb_in_proof(state) || session->history->kind != NB_COMMAND_THEOREM)
        return;
    const nb_checkpoint scratch = nb_checkpoint_here(session->cx);
    const nb_settings settings = {.style = nb_session_printer(session, state).style};
    const nb_diagnostic warning = {
        NB_SEVERITY_WARNING, NB_ERROR_COUNTEREXAMPLE,
        .message = nb_refute_statement(session->cx, &settings, state->theory,
                                       state->claim.parameters, state->claim.statement)};
    t->screen.blank_due |= warning.message != NULL;
    if (warning.message)
        nb_screen_diagnostic(&t->screen, &warning, NULL);
    nb_backtrack(session->cx, scratch);
}

/* Commands that were entered together run until one fails, and show one state. */
static void run_entry(terminal *t)
{
    nb_step_outcome outcome = NB_STEP_DONE;
    bool moved = t->blank;
    for (; t->commands > 0 && outcome == NB_STEP_DONE; t->commands--)
        outcome = run_command(t, &moved);
    if (outcome == NB_STEP_FAILED)
        report_failure(t, moved);
    else if (outcome == NB_STEP_END)
        t->ended = true;
    else if (moved)
        show_goals(t, t->blank);
    if (outcome == NB_STEP_DONE && moved && !t->blank)
        look_for_counterexample(t);
}

/* After `-i`, the command at which the file failed is one key away. */
static void remember_failed_command(terminal *t, nb_span failure)
{
    const nb_history *last = t->session->history;
    const char *file = t->session->config.path;
    if (!failure.source || !file || strcmp(failure.source->path, file) != 0)
        return;
    const size_t start = last ? last->command.end : 0;
    if (failure.start < start)
        return;
    nb_scanned_text rest =
        nb_scan_script(t->session->cx, t->session->config.dialect, failure.source->text + start,
                       failure.source->length - start);
    for (size_t i = 0; i < rest.tokens.count; i++)
        if (nb_ends_command(rest.tokens.at[i]))
            rest.tokens.count = i + 1;
    remember(t, &rest);
}

static bool start(nb_ctx *cx, void *data)
{
    terminal *t = data;
    nb_start_reading(&t->reader, cx, nb_source_new(cx, "<stdin>"), t->session->config.dialect,
                     (nb_input){0});
    nb_load_history(&t->history);
    remember_failed_command(t, cx->error.span);
    return true;
}

static void converse(terminal *t)
{
    nb_ctx *cx = t->session->cx;
    nb_screen_note(&t->screen, NB_INK_FAINT,
                   "`Help.` lists the commands, Tab completes, and Ctrl-D quits.");
    show_goals(t, false);
    while (!t->ended) {
        nb_screen_end(&t->screen);
        nb_take_interrupt(cx);
        t->commands = 0;
        t->blank = false;
        if (!nb_protect_briefly(cx, read_entry, t) && cx->error.kind != NB_ERROR_INTERRUPT)
            nb_screen_error(&t->screen, &cx->error, NULL);
        nb_screen_measure(&t->screen);
        t->session->config.width = t->screen.width;
        run_entry(t);
    }
    nb_screen_end(&t->screen);
}

static void show_warning(void *data, const nb_diagnostic *warning)
{
    terminal *t = data;
    nb_screen_diagnostic(&t->screen, warning, t->reader.source);
}

static void announce(void *data, nb_proof_outcome outcome, const char *line)
{
    terminal *t = data;
    nb_screen_note(&t->screen, outcome == NB_OUTCOME_PROVED ? NB_INK_SUCCESS : NB_INK_WARNING, "%s",
                   line);
}

bool nb_run_terminal(nb_session *session, const char *prompt)
{
    terminal t = {.session = session, .prompt = prompt};
    t.editor = (nb_editor){.session = session, .screen = &t.screen};
    nb_screen_init(&t.screen);
    NB_TRY(nb_protect_briefly(session->cx, start, &t));
    const nb_session_config plain = session->config;
    session->config.sink = nb_screen_sink(&t.screen);
    session->config.warnings = (nb_listener){show_warning, &t};
    session->config.announce = announce;
    session->config.listener = &t;
    /* Whoever has just ended a proof expects `undo` to work, and after `Help` to take back the
     * tactic before it. Only an editor, which counts its commands, needs each to be a step. */
    session->config.undo_anywhere = session->config.forget_asides = true;
    nb_start_editor(&t.editor);
    converse(&t);
    nb_stop_editor();
    session->config = plain;
    return true;
}
