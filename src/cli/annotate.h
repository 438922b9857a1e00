/* The option -a: a run as one JSON array of commands, proof states and messages. */
#pragma once
#include "cli/json.h"
#include "session/output.h"

typedef struct nb_annotator {
    nb_session *session;
    FILE *output;
    size_t written, next_id, theorem_id;
    bool in_proof;   /* At the start of the command. */
    json_t *command; /* The element of the command that is running. */
    json_t *link;
    json_t *messages;     /* Those that wait for it. */
    nb_heap_text partial; /* The start of a message. */
    bool out_of_memory;
} nb_annotator;

/* Takes over the output of the session, until nb_end_annotating. */
void nb_start_annotating(nb_annotator *annotator, nb_session *session, FILE *output);
/* As nb_session_run. An interactive session goes on after an error. */
NB_MUST_USE bool nb_annotate(nb_annotator *annotator, nb_script_reader *reader);
/* Adds the error that the context holds. */
void nb_annotate_error(nb_annotator *annotator);
/* False if the array is not complete, for lack of memory. */
NB_MUST_USE bool nb_end_annotating(nb_annotator *annotator);
