#include "cli/terminal/waiting.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/select.h>
#include <unistd.h>

bool nb_wait_for_input(const nb_ctx *cx, int (*is_signalled)(void))
{
    /* Signals are held back between the test and the wait. */
    sigset_t held;
    sigset_t usual;
    sigfillset(&held);
    pthread_sigmask(SIG_BLOCK, &held, &usual);
    fd_set input;
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    const bool ready =
        !cx->interrupted && !(is_signalled && is_signalled()) &&
        (pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &usual) >= 0 || errno != EINTR);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return ready;
}

bool nb_input_is_ready(void)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    return poll(&input, 1, 0) > 0 && (input.revents & POLLIN);
}

static bool pass_guard(nb_ctx *cx, void *data)
{
    (void)data;
    nb_guard(cx);
    return true;
}

bool nb_take_interrupt(nb_ctx *cx)
{
    return !nb_protect(cx, pass_guard, NULL);
}
