#include "harness.h"

#include "base/source.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>

enum { MEMORY_LIMIT = 128 << 20, STACK_BUDGET = 2 << 20, TIME_SHARE_MICROSECONDS = 200000 };

static nb_ctx *volatile running;

static void on_timer(int signal_number)
{
    (void)signal_number;
    nb_ctx *cx = running;
    if (cx)
        nb_interrupt(cx); /* NOLINT(bugprone-signal-handler): it only stores two words. */
}

static void set_timer(long microseconds)
{
    const struct timeval period = {.tv_usec = microseconds};
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){period, period}, NULL);
}

nb_ctx *start_context(void)
{
    nb_ctx *cx = nb_ctx_new();
    if (!cx)
        report_finding("no context", "out of memory");
    cx->memory_limit = MEMORY_LIMIT;
    cx->stack_budget = STACK_BUDGET;
    running = cx;
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = on_timer, .sa_flags = SA_RESTART}, NULL);
    set_timer(TIME_SHARE_MICROSECONDS);
    return cx;
}

void end_context(nb_ctx *cx)
{
    set_timer(0);
    running = NULL;
    nb_ctx_free(cx);
}

void report_finding(const char *what, const char *detail)
{
    (void)fprintf(stderr, "Finding: %s: %s\n", what, detail);
    abort();
}

void examine_error(const nb_error *error)
{
    const nb_span span = error->span;
    if (error->kind == NB_ERROR_INTERRUPT || error->kind == NB_ERROR_RESOURCE)
        return;
    if (!error->message[0])
        report_finding("a failure", "it has no message");
    if (error->kind == NB_ERROR_REFUSED)
        report_finding("the kernel refused", error->message);
    if (!span.source || span.start > span.end || span.end > span.source->length)
        report_finding("an error has no place", error->message);
}
