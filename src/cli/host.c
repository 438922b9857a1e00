/* What a subcommand needs of the process: a stack, a context, interrupts and files. */
#include "cli/batch.h"
#include "os/memory.h"
#include "os/stack.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>

enum { EXIT_NO_MEMORY = 2 };

/* A signal handler can find the context in no other way. */
static nb_ctx *volatile interruptible;

static void on_interrupt(int signal_number)
{
    (void)signal_number;
    nb_ctx *cx = interruptible;
    if (cx)
        nb_interrupt(cx); /* NOLINT(bugprone-signal-handler): it only stores two words. */
}

/* The others matter to line editing, whose wait for a key they must end. */
static void mask_interrupts(int how)
{
    static const int numbers[] = {SIGINT, SIGWINCH, SIGTSTP, SIGHUP, SIGTERM, SIGQUIT};
    sigset_t signals;
    sigemptyset(&signals);
    for (size_t i = 0; i < NB_COUNT_OF(numbers); i++)
        sigaddset(&signals, numbers[i]);
    pthread_sigmask(how, &signals, NULL);
}

typedef struct job {
    nb_subcommand *subcommand;
    bool is_batch;
    nb_arguments arguments;
    int status;
} job;

static void run_job(void *data, size_t stack_budget)
{
    job *task = data;
    nb_ctx *cx = nb_ctx_new();
    if (!cx) {
        (void)fputs("Error: Out of memory\n", stderr);
        return;
    }
    cx->stack_budget = stack_budget;
    cx->work.prepare = cx->theory.prepare = nb_fetch_pages;
    interruptible = cx;
    mask_interrupts(SIG_UNBLOCK);
    task->status = task->is_batch ? nb_run_batch(cx, task->subcommand, &task->arguments)
                                  : task->subcommand(cx, &task->arguments);
    mask_interrupts(SIG_BLOCK);
    interruptible = NULL;
    nb_ctx_free(cx);
}

int nb_cli_host(nb_subcommand *subcommand, bool is_batch, nb_arguments arguments)
{
    /* Only the session's thread takes the signal. Waiting for input is never restarted: see
     * terminal/waiting.c. Writes are, so that no output is lost. */
    mask_interrupts(SIG_BLOCK);
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);

    job task = {subcommand, is_batch, arguments, EXIT_NO_MEMORY};
    if (nb_call_on_large_stack(run_job, &task))
        return task.status;
    (void)fputs("Error: Cannot start a thread: out of memory or of processes\n", stderr);
    return EXIT_NO_MEMORY;
}

static void write_to_file(void *file, const char *bytes, size_t length)
{
    (void)fwrite(bytes, 1, length, file);
}

nb_sink nb_file_sink(FILE *file)
{
    return (nb_sink){write_to_file, file};
}

bool nb_finish_output(FILE *file)
{
    bool written = fflush(file) == 0 && !ferror(file);
    if (file != stdout && fclose(file) != 0)
        written = false;
    if (!written)
        (void)fprintf(stderr, "Error: Cannot write the output: %s\n", strerror(errno));
    return written;
}
