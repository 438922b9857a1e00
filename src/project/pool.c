#include "project/pool.h"

#include "os/memory.h"
#include "os/threads.h"
#include "session/output.h"

#include <stdlib.h>

/* Each batch costs every worker a new context. */
enum { SMALLEST_EARLY_BATCH = 16, MOST_SHARES_OF_MEMORY = 8 };

/* Jobs that were released together, and a fork that knows all their symbols and types. */
typedef struct batch {
    nb_ctx *snapshot; /* Freed when its last job has been taken. */
    size_t waiting;
} batch;

struct nb_job {
    nb_opening proof;
    batch *batch;
    nb_job *next;    /* In the queue. */
    nb_job *earlier; /* Among all that were submitted. */
    bool withdrawn, done;
    char *result;
    double seconds;
};

typedef struct worker {
    nb_pool *pool;
    pthread_t thread;
    nb_ctx *cx;
    const batch *batch; /* Of which `cx` is a fork. */
    nb_job *job;
} worker;

typedef struct queue {
    nb_job *first, *last;
    size_t count;
} queue;

struct nb_pool {
    nb_ctx *cx;
    nb_watch *watch;
    size_t most_workers, worker_count, memory_share;
    nb_job *submitted;
    queue held; /* Not yet released. */
    /* The lock guards the rest, the jobs that are released, and which context each worker has. */
    pthread_mutex_t lock;
    pthread_cond_t has_work, has_result;
    queue released;
    const nb_job *awaited;
    bool stopping;
    worker workers[];
};

static void append(queue *to, queue more)
{
    if (more.count == 0)
        return;
    *(to->count > 0 ? &to->last->next : &to->first) = more.first;
    to->last = more.last;
    to->count += more.count;
}

typedef struct failed_proof {
    const nb_session *session;
    nb_result *result;
} failed_proof;

static bool keep_state(nb_ctx *cx, void *data)
{
    const failed_proof *failed = data;
    const char *text = nb_state_text(failed->session);
    failed->result->state =
        text == nb_state_left_out ? text : nb_keep_with_theory(cx, text, strlen(text) + 1);
    return true;
}

double nb_run_timed(nb_watch *watch, size_t runner, nb_session *session, const nb_opening *proof,
                    nb_result *result)
{
    double seconds = 0;
    if (watch)
        nb_start_clock(watch, runner, session->cx, proof->config.path,
                       proof->state.claim.name->text);
    *result = nb_run_proof(session, proof->document, proof->index);
    if (watch && nb_stop_clock(watch, runner, &seconds) && nb_met_limit(result))
        result->failure.kind = NB_ERROR_TIMEOUT;
    result->statements = proof->statements;
    if (nb_is_broken(result) && result->failure.kind != NB_ERROR_INTERRUPT &&
        !nb_protect(session->cx, keep_state, &(failed_proof){session, result}))
        nb_keep_interrupt(session->cx);
    return seconds;
}

/* Workers */

static bool run_job(nb_ctx *cx, void *data)
{
    worker *w = data;
    nb_job *job = w->job;
    nb_opening proof = job->proof;
    proof.document = nb_share_document(cx, proof.document);
    nb_session session = nb_session_branch(cx, proof.config, &proof.state);
    nb_result result;
    const size_t runner = (size_t)(w - w->pool->workers) + 1;
    job->seconds = nb_run_timed(w->pool->watch, runner, &session, &proof, &result);
    /* With its larger share of memory, the main thread may get further. */
    NB_TRY(!nb_met_limit(&result) || result.failure.kind == NB_ERROR_TIMEOUT);
    NB_TRY(!nb_is_broken(&result) || (result.state && result.state != nb_state_left_out) ||
           result.failure.kind == NB_ERROR_TIMEOUT);
    const char *text = nb_encode_result(cx, &result, nb_span_of_proof(proof.document, proof.index));
    job->result = text ? strdup(text) : NULL;
    return true;
}

/* With the lock. Gives the worker the first job, and a context for it if there is room. */
static void take_job(nb_pool *pool, worker *w)
{
    nb_job *job = w->job = pool->released.first;
    pool->released.first = job->next;
    pool->released.count--;
    if (!job->withdrawn && (w->batch != job->batch || !w->cx)) {
        nb_ctx_free(w->cx);
        w->cx = job->batch->snapshot ? nb_ctx_fork(job->batch->snapshot) : NULL;
        w->batch = job->batch;
    }
    if (--job->batch->waiting == 0) {
        nb_ctx_free(job->batch->snapshot);
        job->batch->snapshot = NULL;
    }
}

static void *work(void *data)
{
    worker *w = data;
    nb_pool *pool = w->pool;
    pthread_mutex_lock(&pool->lock);
    while (!pool->stopping) {
        if (pool->released.count == 0) {
            pthread_cond_wait(&pool->has_work, &pool->lock);
            continue;
        }
        take_job(pool, w);
        if (w->cx && !w->job->withdrawn) {
            pthread_mutex_unlock(&pool->lock);
            const nb_session scope =
                nb_session_branch(w->cx, w->job->proof.config, &w->job->proof.state);
            (void)!nb_protect(w->cx, run_job, w);
            nb_drop_branch(&scope);
            pthread_mutex_lock(&pool->lock);
        }
        w->job->done = true;
        if (pool->awaited == w->job)
            pthread_cond_signal(&pool->has_result);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

/* The main thread */

nb_pool *nb_pool_new(nb_ctx *cx, size_t jobs, nb_watch *watch)
{
    /* Under a limit, workers would take what the main thread needs, and so change the verdict. */
    nb_pool *pool = jobs > 1 && !nb_memory_is_limited()
                        ? calloc(1, sizeof *pool + jobs * sizeof(worker))
                        : NULL;
    if (!pool)
        return NULL;
    pool->cx = cx;
    pool->watch = watch;
    pool->most_workers = jobs;
    pool->memory_share =
        cx->memory_limit / (jobs < MOST_SHARES_OF_MEMORY ? jobs : MOST_SHARES_OF_MEMORY);
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->has_work, NULL);
    pthread_cond_init(&pool->has_result, NULL);
    return pool;
}

void nb_pool_free(nb_pool *pool)
{
    if (!pool)
        return;
    pthread_mutex_lock(&pool->lock);
    pool->stopping = true;
    for (size_t i = 0; i < pool->worker_count; i++)
        if (pool->workers[i].cx)
            nb_interrupt(pool->workers[i].cx);
    pthread_cond_broadcast(&pool->has_work);
    pthread_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < pool->worker_count; i++) {
        pthread_join(pool->workers[i].thread, NULL);
        nb_ctx_free(pool->workers[i].cx);
    }
    for (nb_job *job = pool->submitted; job; job = job->earlier) {
        free(job->result);
        if (job->batch) {
            nb_ctx_free(job->batch->snapshot);
            job->batch->snapshot = NULL;
        }
    }
    pthread_cond_destroy(&pool->has_result);
    pthread_cond_destroy(&pool->has_work);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}

nb_job *nb_submit(nb_pool *pool, const nb_opening *proof)
{
    const nb_source *source = proof->document->source;
    (void)nb_source_position(source, source->length);
    nb_job *job = nb_keep_with_theory(pool->cx, NULL, sizeof *job);
    job->proof = *proof;
    job->earlier = pool->submitted;
    pool->submitted = job;
    append(&pool->held, (queue){job, job, 1});
    return job;
}

static void start_workers(nb_pool *pool, size_t wanted)
{
    while (pool->worker_count < pool->most_workers && wanted-- > 0) {
        worker *w = &pool->workers[pool->worker_count];
        w->pool = pool;
        if (nb_start_thread(&w->thread, pool->cx->stack_budget, work, w))
            pool->worker_count++;
        else
            pool->most_workers = pool->worker_count;
    }
}

void nb_release_jobs(nb_pool *pool, bool urgent)
{
    queue jobs = pool->held;
    if (jobs.count == 0)
        return;
    batch *released = nb_keep_with_theory(pool->cx, NULL, sizeof *released);
    *released = (batch){nb_ctx_fork(pool->cx), jobs.count};
    if (released->snapshot)
        released->snapshot->memory_limit = pool->memory_share;
    for (nb_job *job = jobs.first; job; job = job->next)
        job->batch = released;
    pool->held = (queue){0};
    const size_t count = jobs.count;
    pthread_mutex_lock(&pool->lock);
    if (urgent) {
        append(&jobs, pool->released);
        pool->released = jobs;
    } else {
        append(&pool->released, jobs);
    }
    pthread_cond_broadcast(&pool->has_work);
    pthread_mutex_unlock(&pool->lock);
    start_workers(pool, count);
}

void nb_offer_jobs(nb_pool *pool)
{
    if (pool->held.count < SMALLEST_EARLY_BATCH)
        return;
    pthread_mutex_lock(&pool->lock);
    const bool short_of_work = pool->released.count < SMALLEST_EARLY_BATCH;
    pthread_mutex_unlock(&pool->lock);
    if (short_of_work)
        nb_release_jobs(pool, false);
}

const char *nb_await(nb_pool *pool, nb_job *job, double *seconds)
{
    assert(job->batch);
    if (pool->worker_count == 0)
        return NULL;
    pthread_mutex_lock(&pool->lock);
    pool->awaited = job;
    while (!job->done)
        pthread_cond_wait(&pool->has_result, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
    *seconds = job->seconds;
    return job->result;
}

void nb_withdraw(nb_pool *pool, nb_job *job)
{
    pthread_mutex_lock(&pool->lock);
    job->withdrawn = true;
    pthread_mutex_unlock(&pool->lock);
}
