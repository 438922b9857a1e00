/* A thread that checks the open files, and starts over whenever they change.
 *
 * It works in rounds. Each goes through all the files, takes known results from the memo, and runs
 * the other proofs for a short time only. A proof that needs longer counts as proved for now, and
 * gets more time once no quicker one is left. So no proof, however slow, hides a later error. */
#pragma once
#include "editor/timeline.h"

typedef NB_VECTOR(nb_diagnostic) nb_diagnostics;
typedef NB_VECTOR(nb_span) nb_spans;

/* These are called on the checker's thread, and may unwind `cx`. `all` is what was submitted. */
typedef struct nb_check_listener {
    /* All the diagnostics of `buffer` so far. Its timeline is then ready too. */
    void (*publish)(nb_ctx *cx, void *data, nb_buffers all, const nb_buffer *buffer,
                    nb_diagnostics diagnostics);
    /* At the end of each round, with the proofs of `buffer` that are yet to be run. */
    void (*progress)(nb_ctx *cx, void *data, const nb_buffer *buffer, nb_spans running, bool done);
    /* Whether more rounds are to come. It must not unwind. */
    void (*busy)(void *data, bool busy);
    void *data;
} nb_check_listener;

typedef struct nb_check_thread nb_check_thread;

/* NULL if no thread can be started. */
nb_check_thread *nb_start_checker(nb_editor_options options, nb_check_listener listener);
void nb_stop_checker(nb_check_thread *checker);

/* Abandons the check that is running, and forgets the timelines. */
void nb_cancel_check(nb_check_thread *checker);
/* Likewise, and checks a copy of `buffers`, in their order. False if memory has run out. */
NB_MUST_USE bool nb_submit_check(nb_check_thread *checker, nb_buffers buffers);

/* False once the check that is running has been abandoned. */
bool nb_check_is_current(const nb_check_thread *checker);
/* To be released. NULL until the latest submission has been through that file. */
nb_timeline *nb_timeline_of(nb_check_thread *checker, const nb_buffer *buffer);
