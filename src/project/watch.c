#include "project/watch.h"

#include "os/clock.h"
#include "os/threads.h"

#include <stdlib.h>

static const double longest_tick = 0.1, shortest_tick = 0.001;

typedef struct timer {
    nb_ctx *cx; /* NULL while it does not run. */
    nb_cpu_clock clock;
    double started;
    bool expired;
    const char *path, *theorem;
    size_t number; /* Proofs are numbered as they start. */
} timer;

/* The lock guards all that follows it. */
struct nb_watch {
    const nb_project_config *config;
    bool has_thread;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t ending;
    bool ended;
    nb_progress progress;
    size_t proofs_started;
    timer timers[];
};

static void enforce_time_limit(nb_watch *watch)
{
    const double limit = watch->config->timeout;
    for (size_t i = 0; limit > 0 && i <= watch->config->jobs; i++) {
        timer *t = &watch->timers[i];
        if (t->cx && nb_cpu_seconds(t->clock) - t->started > limit) {
            t->expired = true;
            nb_interrupt(t->cx);
        }
    }
}

/* Names the proof that has been running for longest, if any is. */
static nb_progress current_progress(const nb_watch *watch)
{
    nb_progress progress = watch->progress;
    size_t earliest = SIZE_MAX;
    for (size_t i = 0; i <= watch->config->jobs; i++) {
        const timer *t = &watch->timers[i];
        if (t->cx && t->number < earliest) {
            earliest = t->number;
            progress.path = t->path;
            progress.theorem = t->theorem;
        }
    }
    return progress;
}

static void *keep_watch(void *data)
{
    nb_watch *watch = data;
    const nb_project_config *config = watch->config;
    const double wanted = config->timeout > 0 ? shortest_tick + config->timeout / 16 : longest_tick;
    pthread_mutex_lock(&watch->lock);
    while (!watch->ended) {
        nb_wait_at_most(&watch->ending, &watch->lock,
                        wanted < longest_tick ? wanted : longest_tick);
        enforce_time_limit(watch);
        const nb_progress progress = current_progress(watch);
        pthread_mutex_unlock(&watch->lock);
        if (config->progress && progress.path)
            config->progress(config->listener, progress);
        pthread_mutex_lock(&watch->lock);
    }
    pthread_mutex_unlock(&watch->lock);
    return NULL;
}

nb_watch *nb_watch_new(const nb_project_config *config)
{
    nb_watch *watch = calloc(1, sizeof *watch + (config->jobs + 1) * sizeof(timer));
    if (!watch)
        return NULL;
    watch->config = config;
    pthread_mutex_init(&watch->lock, NULL);
    nb_init_condition(&watch->ending);
    if (config->timeout > 0 || config->progress)
        watch->has_thread = nb_start_thread(&watch->thread, 0, keep_watch, watch);
    if (watch->has_thread || config->timeout == 0)
        return watch;
    nb_watch_free(watch);
    return NULL;
}

void nb_watch_free(nb_watch *watch)
{
    pthread_mutex_lock(&watch->lock);
    watch->ended = true;
    pthread_cond_signal(&watch->ending);
    pthread_mutex_unlock(&watch->lock);
    if (watch->has_thread)
        pthread_join(watch->thread, NULL);
    pthread_cond_destroy(&watch->ending);
    pthread_mutex_destroy(&watch->lock);
    free(watch);
}

/* Reading this clock takes a system call. */
static double time_if_needed(const nb_watch *watch, nb_cpu_clock clock)
{
    return watch->config->timed || watch->config->timeout > 0 ? nb_cpu_seconds(clock) : 0;
}

void nb_start_clock(nb_watch *watch, size_t runner, nb_ctx *cx, const char *path,
                    const char *theorem)
{
    assert(runner <= watch->config->jobs);
    const nb_cpu_clock clock = nb_own_cpu_clock();
    const double now = time_if_needed(watch, clock);
    pthread_mutex_lock(&watch->lock);
    watch->timers[runner] = (timer){cx, clock, now, false, path, theorem, watch->proofs_started++};
    pthread_mutex_unlock(&watch->lock);
}

bool nb_stop_clock(nb_watch *watch, size_t runner, double *seconds)
{
    timer *t = &watch->timers[runner];
    *seconds = time_if_needed(watch, t->clock) - t->started;
    pthread_mutex_lock(&watch->lock);
    /* The proof may have ended before it met the interrupt, which must not hit the next one. */
    if (t->expired)
        nb_forget_interrupt(t->cx);
    t->cx = NULL;
    pthread_mutex_unlock(&watch->lock);
    return t->expired;
}

void nb_note_progress(nb_watch *watch, nb_progress progress)
{
    const nb_project_config *config = watch->config;
    if (!config->progress)
        return;
    pthread_mutex_lock(&watch->lock);
    watch->progress = progress;
    pthread_mutex_unlock(&watch->lock);
    config->progress(config->listener, progress);
}
