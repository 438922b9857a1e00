/* What is kept of a proof from one check of the open files to the next: its result, and the goals
 * after each step. All of it is malloc'd, since each check has a context of its own. */
#pragma once
#include "editor/goals.h"
#include "project/project.h"

typedef enum nb_step_sort {
    NB_STEP_STATEMENT,
    NB_STEP_TACTIC,
    NB_STEP_SKIP,
    NB_STEP_BULLET,
    NB_STEP_ABORT,
    NB_STEP_ASIDE, /* Any other command, which leaves the goals as they are. */
} nb_step_sort;

typedef struct nb_proof_step {
    nb_step_sort sort;
    uint32_t start, end;       /* From the start of the statement. */
    const nb_goal_view *goals; /* After it. */
    size_t count, focused;
    /* Each may be NULL: */
    const char *error;
    const char *output; /* Of a command that only looks. */
    const char *script; /* If it uses automation: plain tactics that do the same. */
} nb_proof_step;

/* It does not change once another thread can see it. */
typedef struct nb_proof_record {
    atomic_size_t holders;
    const char *name;
    NB_VECTOR(nb_proof_step) steps; /* The statement is the first. */
    struct nb_record_block *blocks;
} nb_proof_record;

/* These unwind if memory runs out, and leave the record fit to be released. */
nb_proof_record *nb_new_record(nb_ctx *cx);
/* `step` needs only its sort, its place and its texts, which are copied. */
void nb_record_step(nb_ctx *cx, nb_proof_record *record, const nb_session *after,
                    nb_proof_step step);

/* Both take NULL too. */
nb_proof_record *nb_hold_record(nb_proof_record *record);
void nb_release_record(nb_proof_record *record);

/* What is known under the key of a proof, of a statement or of a file. */
typedef struct nb_memo_entry {
    nb_digest key;
    char *text;              /* The result, or the counterexample; NULL if there is none. */
    nb_proof_record *record; /* NULL unless the proof has run in an open file. */
    size_t tries;            /* The time limits that a proof has met; 1 for a tried statement. */
    nb_dialect dialect;      /* That a file had in the last round. */
    size_t last_used;        /* By the check with this number. */
    bool needed;             /* By the last check that came to its end. */
    struct nb_memo_entry *next;
} nb_memo_entry;

/* A zeroed one is empty. */
typedef struct nb_memo {
    nb_memo_entry **buckets;
    size_t check; /* The number of the current one. */
} nb_memo;

/* Adds an empty entry if there is none. */
nb_memo_entry *nb_memo_entry_of(nb_ctx *cx, nb_memo *memo, nb_digest key);
void nb_set_memo_text(nb_ctx *cx, nb_memo_entry *entry, const char *text);
/* Ends a check, and forgets what no recent one has used. */
void nb_end_memo_check(nb_memo *memo, bool complete);
void nb_free_memo(nb_memo *memo);
