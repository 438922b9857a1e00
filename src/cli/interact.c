/* The plain protocol, which Proof General speaks: proof state, prompt, command, messages. */
#include "cli/cli.h"
#include "cli/terminal/terminal.h"
#include "cli/terminal/waiting.h"
#include "session/output.h"

#include <errno.h>
#include <stdlib.h>

enum { BLOCK_SIZE = 16384, NARROWEST = 20, WIDEST = 1000 };

static bool read_standard_input(nb_ctx *cx, void *data, nb_source *source, bool within_command)
{
    (void)data;
    (void)within_command;
    char block[BLOCK_SIZE];
    const ssize_t length = nb_read_input(cx, NULL, block, sizeof block);
    if (length < 0)
        return errno == EINTR || errno == EAGAIN;
    nb_source_feed(cx, source, block, (size_t)length);
    return length > 0;
}

/* A command that was sent before the interrupt, but not yet read, is the one that it was for. The
 * reader drops all that it has got when its wait was interrupted. */
static bool read_unread_input(nb_ctx *cx, void *source)
{
    return !nb_input_is_ready() || read_standard_input(cx, NULL, source, false);
}

static void report_error(const nb_session *session, const nb_script_reader *reader)
{
    const nb_error *error = &session->cx->error;
    if (error->kind != NB_ERROR_INTERRUPT) {
        nb_describe_error(session->config.sink, error);
        return;
    }
    if (nb_was_waiting(reader))
        (void)!nb_protect(session->cx, read_unread_input, reader->source);
    nb_say(session, "Error: Interrupted (use Ctrl-D to quit)\n");
}

/* The command is over by now, so an editor must not see the words that say it failed. */
static void show_state(const nb_session *session)
{
    nb_take_interrupt(session->cx);
    if (nb_session_show_state(session))
        return;
    nb_say(session, "Warning: The proof state is not shown: ");
    nb_say(session, session->cx->error.message);
    nb_say(session, "\n");
}

/* An editor may ask for the width of its window. */
static void choose_width(nb_session *session)
{
    const char *wanted = getenv("NABELLA_COLUMNS");
    const unsigned long width = wanted ? strtoul(wanted, NULL, 10) : 0;
    if (width >= NARROWEST && width <= WIDEST)
        session->config.width = width;
}

bool nb_cli_interact(nb_session *session, const char *prompt)
{
    if (nb_is_terminal())
        return nb_run_terminal(session, prompt);
    nb_script_reader reader;
    NB_TRY(nb_open_script(&reader, session->cx, "<stdin>", session->config.dialect,
                          (nb_input){read_standard_input, NULL}));
    choose_width(session);
    for (nb_step_outcome outcome = NB_STEP_FAILED; outcome != NB_STEP_END;) {
        const nb_state *state = &session->state;
        if (outcome == NB_STEP_FAILED || !state->after_show)
            show_state(session);
        nb_say(session, nb_in_proof(state) ? state->proof.name->text : prompt);
        nb_say(session, " < ");
        (void)fflush(NULL);
        outcome = nb_session_step(session, &reader);
        if (outcome == NB_STEP_FAILED)
            report_error(session, &reader);
    }
    return true;
}
