#include "cli/terminal/waiting.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/select.h>
#include <unistd.h>

/* Ctrl-C empties a terminal's queue, so input that was ready may be gone. The flag is shared with
 * other processes, and so is set only for this read. */
static ssize_t read_without_waiting(void *bytes, size_t most)
{
    if (!isatty(STDIN_FILENO))
        return read(STDIN_FILENO, bytes, most);
    const int flags = fcntl(STDIN_FILENO, F_GETFL);
    (void)fcntl(STDIN_FILENO, F_SETFL, flags | O_NONBLOCK);
    const ssize_t length = read(STDIN_FILENO, bytes, most);
    const int reason = errno;
    (void)fcntl(STDIN_FILENO, F_SETFL, flags);
    errno = reason;
    return length;
}

ssize_t nb_read_input(const nb_ctx *cx, int (*is_signalled)(void), void *bytes, size_t most)
{
    /* Signals are let through only during the wait. */
    sigset_t held;
    sigset_t usual;
    sigfillset(&held);
    sigdelset(&held, SIGTTIN); /* A read from the background must stop the process, not fail. */
    pthread_sigmask(SIG_BLOCK, &held, &usual);
    fd_set input;
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    const bool ready =
        !cx->interrupted && !(is_signalled && is_signalled()) &&
        (pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &usual) >= 0 || errno != EINTR);
    const ssize_t length = ready ? read_without_waiting(bytes, most) : -1;
    const int reason = ready ? errno : EINTR;
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    errno = reason;
    return length;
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
