/* The plain protocol, which Proof General speaks: proof state, prompt, command, messages. */
#include "cli/cli.h"
#include "session/output.h"

#include <errno.h>
#include <signal.h>
#include <sys/select.h>
#include <unistd.h>

/* False if an interrupt came first. The signal is held back between the test and the wait. */
static bool wait_for_input(const nb_ctx *cx)
{
    sigset_t held;
    sigset_t usual;
    sigemptyset(&held);
    sigaddset(&held, SIGINT);
    pthread_sigmask(SIG_BLOCK, &held, &usual);
    fd_set input;
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    const bool ready =
        !cx->interrupted &&
        (pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &usual) >= 0 || errno != EINTR);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return ready;
}

static bool read_standard_input(nb_ctx *cx, void *data, nb_source *source, bool within_command)
{
    (void)data;
    (void)within_command;
    if (!wait_for_input(cx))
        return true;
    char block[16384];
    const ssize_t length = read(STDIN_FILENO, block, sizeof block);
    if (length < 0)
        return errno == EINTR || errno == EAGAIN;
    /* If the text cannot be kept, reading on would only fail again. */
    if ((size_t)length > NB_MAX_SOURCE_SIZE - source->length)
        return false;
    nb_source_append(cx, source, block, (size_t)length);
    return length > 0;
}

static void report_error(const nb_session *session)
{
    nb_ctx *cx = session->cx;
    if (cx->error.kind == NB_ERROR_INTERRUPT)
        nb_say(session, "Error: Interrupted (use Ctrl-D to quit)\n");
    else
        nb_describe_error(session->config.sink, &cx->error);
}

bool nb_cli_interact(nb_session *session, const char *prompt)
{
    nb_lexer lexer;
    NB_TRY(nb_session_open(session, "<stdin>", (nb_input){read_standard_input, NULL}, &lexer));
    for (nb_step outcome = NB_STEP_FAILED; outcome != NB_STEP_END;) {
        const nb_state *state = &session->state;
        if ((outcome == NB_STEP_FAILED || !state->after_show) && !nb_session_show_state(session))
            report_error(session);
        nb_say(session, nb_in_proof(state) ? state->proof.name->text : prompt);
        nb_say(session, " < ");
        (void)fflush(NULL);
        outcome = nb_session_step(session, &lexer);
        if (outcome == NB_STEP_FAILED)
            report_error(session);
    }
    return true;
}
