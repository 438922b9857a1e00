#include "editor/round.h"

#include "os/clock.h"
#include "os/threads.h"

#include <stdlib.h>

/* The files to check, and a timeline for each. */
typedef struct submission {
    nb_buffers buffers;
    nb_timeline **timelines;
} submission;

struct nb_check_thread {
    nb_editor_options options;
    nb_check_listener listener;
    pthread_t thread;
    nb_memo memo; /* Only the thread uses it. */
    atomic_bool cancelled;
    pthread_mutex_t lock; /* It guards all below, and the timelines. */
    pthread_cond_t changed;
    submission *waiting, *current;
    nb_ctx *running;
    bool stopping;
};

static void free_submission(submission *s)
{
    if (!s)
        return;
    for (size_t i = 0; i < s->buffers.count; i++) {
        nb_free_buffer(&s->buffers.at[i]);
        nb_release_timeline(s->timelines[i]);
    }
    free(s->buffers.at);
    free(s->timelines);
    free(s);
}

static submission *new_submission(nb_buffers buffers)
{
    submission *s = calloc(1, sizeof *s);
    if (!s)
        return NULL;
    s->buffers.at = calloc(buffers.count + 1, sizeof *s->buffers.at);
    s->timelines = calloc(buffers.count + 1, sizeof *s->timelines);
    bool whole = s->buffers.at && s->timelines;
    for (size_t i = 0; whole && i < buffers.count; i++)
        whole = nb_copy_buffer(&buffers.at[i], &s->buffers.at[s->buffers.count++]);
    if (whole)
        return s;
    free_submission(s);
    return NULL;
}

/* On the thread */

static void publish(nb_round *round, nb_open_file *file, nb_diagnostics diagnostics)
{
    nb_check_thread *checker = round->listener;
    if (checker->cancelled || file->published == diagnostics.count + 1)
        return;
    file->published = diagnostics.count + 1;
    nb_timeline *timeline = nb_timeline_from(round, file, diagnostics);
    pthread_mutex_lock(&checker->lock);
    nb_timeline **place = &checker->current->timelines[file - round->files];
    nb_release_timeline(*place);
    *place = timeline;
    pthread_mutex_unlock(&checker->lock);
    nb_diagnostics shown = {0};
    for (size_t i = 0; i < diagnostics.count; i++)
        if (!nb_is_offer(&diagnostics.at[i]))
            NB_PUSH(round->cx, shown, diagnostics.at[i]);
    checker->listener.publish(round->cx, checker->listener.data, round->buffers, file->buffer,
                              shown);
}

/* Within a round diagnostics are only ever added, so their number tells whether there is news. */
static void publish_news(nb_round *round, nb_open_file *file)
{
    const nb_arena_mark scratch = nb_arena_here(&round->cx->work);
    publish(round, file, nb_diagnostics_of(round, file));
    nb_arena_release(&round->cx->work, scratch);
}

static void report_progress(nb_round *round)
{
    const nb_check_thread *checker = round->listener;
    for (size_t i = 0; i < round->buffers.count && !checker->cancelled; i++)
        checker->listener.progress(round->cx, checker->listener.data, round->files[i].buffer,
                                   nb_postponed_proofs(round, &round->files[i]),
                                   round->next_rank == NB_NO_RANK);
}

static bool run_round(nb_ctx *cx, void *data)
{
    (void)cx;
    nb_round *round = data;
    NB_TRY(nb_run_round(round));
    for (size_t i = 0; i < round->buffers.count; i++)
        publish_news(round, &round->files[i]);
    /* After the quick proofs, but before the slow ones. */
    for (size_t i = 0; round->next_rank >= NB_SLOW_RANK && i < round->buffers.count; i++) {
        nb_refute_failures(round, &round->files[i]);
        publish_news(round, &round->files[i]);
    }
    report_progress(round);
    return true;
}

/* The check could not be carried through. No file may be left looking as if it had passed. */
static bool report_failure(nb_ctx *cx, void *data)
{
    nb_round *round = data;
    nb_diagnostic failure = {
        .kind = cx->error.kind,
        .message = nb_format(cx, "This file could not be checked: %s", cx->error.message)};
    round->next_rank = NB_NO_RANK;
    for (size_t i = 0; round->files && i < round->buffers.count; i++)
        if (!round->files[i].published)
            publish(round, &round->files[i], NB_BORROWED(nb_diagnostics, &failure, 1));
    if (round->files)
        report_progress(round);
    return true;
}

static void set_running(nb_check_thread *checker, nb_ctx *cx)
{
    pthread_mutex_lock(&checker->lock);
    checker->running = cx;
    pthread_mutex_unlock(&checker->lock);
}

/* Gives the rank for the next. */
static size_t run_round_of_rank(nb_check_thread *checker, size_t rank, bool is_first)
{
    nb_ctx *cx = nb_ctx_new();
    if (!cx)
        return NB_NO_RANK;
    cx->stack_budget = checker->options.stack_budget;
    nb_round round = {cx,
                      checker->options,
                      checker->current->buffers,
                      &checker->memo,
                      &checker->cancelled,
                      rank,
                      is_first,
                      publish_news,
                      .listener = checker};
    set_running(checker, cx);
    const bool finished = checker->cancelled || nb_protect(cx, run_round, &round);
    set_running(checker, NULL);
    if (!finished && !checker->cancelled)
        (void)!nb_protect(cx, report_failure, &round);
    nb_end_round(&round);
    nb_ctx_free(cx);
    return finished ? round.next_rank : NB_NO_RANK;
}

static void check(nb_check_thread *checker)
{
    const nb_check_listener *listener = &checker->listener;
    const double start = nb_steady_seconds();
    size_t rank = checker->current->buffers.count > 0 ? 0 : NB_NO_RANK;
    for (bool is_first = true; rank != NB_NO_RANK && !checker->cancelled; is_first = false) {
        rank = run_round_of_rank(checker, rank, is_first);
        /* Most checks are over before a sign of progress could be read. */
        if (rank != NB_NO_RANK && !checker->cancelled && nb_steady_seconds() > start + 0.2)
            listener->busy(listener->data, true);
    }
    if (!checker->cancelled)
        listener->busy(listener->data, false);
    nb_end_memo_check(&checker->memo, !checker->cancelled);
}

static void *serve(void *data)
{
    nb_check_thread *checker = data;
    pthread_mutex_lock(&checker->lock);
    while (!checker->stopping) {
        if (!checker->waiting) {
            pthread_cond_wait(&checker->changed, &checker->lock);
            continue;
        }
        free_submission(checker->current);
        checker->current = checker->waiting;
        checker->waiting = NULL;
        checker->cancelled = false;
        pthread_mutex_unlock(&checker->lock);
        check(checker);
        pthread_mutex_lock(&checker->lock);
    }
    pthread_mutex_unlock(&checker->lock);
    return NULL;
}

/* From outside */

nb_check_thread *nb_start_checker(nb_editor_options options, nb_check_listener listener)
{
    nb_check_thread *checker = calloc(1, sizeof *checker);
    if (!checker)
        return NULL;
    checker->options = options;
    checker->listener = listener;
    pthread_mutex_init(&checker->lock, NULL);
    nb_init_condition(&checker->changed);
    if (nb_start_thread(&checker->thread, options.stack_budget, serve, checker))
        return checker;
    pthread_cond_destroy(&checker->changed);
    pthread_mutex_destroy(&checker->lock);
    free(checker);
    return NULL;
}

static void replace_work(nb_check_thread *checker, submission *next, bool stopping)
{
    pthread_mutex_lock(&checker->lock);
    checker->cancelled = true;
    if (checker->running)
        nb_interrupt(checker->running);
    free_submission(checker->waiting);
    checker->waiting = next;
    checker->stopping = stopping;
    pthread_cond_signal(&checker->changed);
    pthread_mutex_unlock(&checker->lock);
}

void nb_stop_checker(nb_check_thread *checker)
{
    replace_work(checker, NULL, true);
    pthread_join(checker->thread, NULL);
    free_submission(checker->current);
    nb_free_memo(&checker->memo);
    pthread_cond_destroy(&checker->changed);
    pthread_mutex_destroy(&checker->lock);
    free(checker);
}

void nb_cancel_check(nb_check_thread *checker)
{
    replace_work(checker, NULL, false);
}

bool nb_submit_check(nb_check_thread *checker, nb_buffers buffers)
{
    submission *next = new_submission(buffers);
    replace_work(checker, next, false);
    return next != NULL;
}

bool nb_check_is_current(const nb_check_thread *checker)
{
    return !checker->cancelled;
}

nb_timeline *nb_timeline_of(nb_check_thread *checker, const nb_buffer *buffer)
{
    pthread_mutex_lock(&checker->lock);
    const submission *s = checker->cancelled ? NULL : checker->current;
    const nb_buffer *copy = s ? nb_buffer_at(s->buffers, buffer->path) : NULL;
    nb_timeline *timeline = copy ? nb_hold_timeline(s->timelines[copy - s->buffers.at]) : NULL;
    pthread_mutex_unlock(&checker->lock);
    return timeline;
}
