/* A project: some files and all that they read, each checked once, going on after errors.
 *
 * graph.c finds the files and what each imports, and specifications.c what a specification reads;
 * nothing else walks imports. project.c takes them in order and chooses their dialects. pass.c runs
 * one file, with recovery.c after an error and audit.c for what is accepted and yet fails a check.
 * proofs.c ends each proof: by running it, in this thread or in one of pool.c, or by a result
 * (result.c) that is known under its key (keys.c). cache.c keeps results between runs. imports.c
 * serves all this to a session at the prompt.
 */
#pragma once
#include "project/digest.h"
#include "session/session.h"

typedef struct nb_finding {
    nb_diagnostic diagnostic; /* Only an error fails the check. */
    const nb_symbol *theorem; /* May be NULL, */
    const char *state;        /* and so may the proof state. */
} nb_finding;

typedef enum nb_verdict {
    NB_VERDICT_PROVED,
    NB_VERDICT_ALLOWED, /* It rests on assumptions, all of which are allowed. */
    NB_VERDICT_ASSUMED, /* It rests on one that is not. */
    NB_VERDICT_ABORTED,
    NB_VERDICT_BROKEN,
    NB_VERDICT_DEPENDENT, /* It needs a theorem or a declaration that has an error. */
    NB_VERDICT_COUNT,
} nb_verdict;

typedef struct nb_assumption_report {
    nb_assumption assumption;
    const char *path, *phrase;
} nb_assumption_report;

typedef struct nb_theorem_report {
    nb_name name;
    nb_verdict verdict;
    NB_VECTOR(nb_assumption_report) assumptions;
    bool has_proof; /* Unlike a part made by `Split`. */
    bool postponed; /* Its proof was not run, and is taken to hold. */
    double seconds; /* Of CPU time; 0 if the proof was not run, or nothing is timed. */
} nb_theorem_report;

/* What an `Import` or a `Specification` read. */
typedef struct nb_use_report {
    size_t end;              /* Of the command. */
    const nb_symbol *import; /* Its origin; NULL for a specification. */
    nb_sources specification;
    /* After an error, what was read before it. Unless the check has `keep_places`, it may have only
     * its sources where the report has no theory. */
    const nb_specification *loaded;
} nb_use_report;

typedef enum nb_file_status {
    NB_FILE_CHECKED,
    NB_FILE_CACHED,
    NB_FILE_UNREADABLE,
    NB_FILE_CHANGED, /* While the check ran. This report follows the file's own, if it has one. */
} nb_file_status;

/* It lasts as long as the context. */
typedef struct nb_file_report {
    const char *path;
    const nb_symbol *origin;
    const nb_source *source; /* NULL unless it is a script that could be read. */
    nb_file_status status;
    nb_dialect dialect;
    bool failed;
    NB_VECTOR(nb_finding) findings;
    NB_VECTOR(nb_theorem_report) theorems;
    NB_VECTOR(nb_use_report) uses;
    /* Both are NULL also if the cache has made it needless to run it, as it never does for `observe`. */
    const nb_document *document;
    const nb_theory *theory; /* At its end. */
} nb_file_report;

typedef struct nb_progress {
    size_t files_done, files_known;
    const char *path;
    const char *theorem; /* May be NULL. */
} nb_progress;

/* A proof that is about to be run. Its key covers its own text and all that precedes it, but for
 * comments, other proofs, and the statements of the theorems that it does not name. */
typedef struct nb_proof_place {
    const nb_symbol *origin, *name;
    nb_span span; /* From `Theorem` to its last tactic. */
    nb_digest key;
    nb_digest statement_key; /* Of the declarations so far, and its statement alone. */
} nb_proof_place;

typedef enum nb_recall {
    NB_RECALL_UNKNOWN, /* Look in the cache, and else run it. */
    NB_RECALL_KNOWN,   /* It is run all the same if the result is out of date. */
    NB_RECALL_RUN,
    NB_RECALL_POSTPONE,
} nb_recall;

typedef NB_VECTOR(const char *) nb_paths;

typedef struct nb_project_config {
    nb_paths paths; /* Scripts, or the .sig or .mod file of a specification. */
    nb_dialect dialect;
    bool either_dialect; /* A file that has errors may use another. */
    bool no_cache;
    bool allow_skip, allow_unstratified, allow_abort, allow_axiom;
    bool refute; /* Look briefly for a counterexample to each theorem that is broken or skipped. */
    bool advise; /* With one dialect, say if another has fewer errors. */
    bool timed;  /* Each theorem's report has its `seconds`. */
    size_t jobs;
    double timeout; /* In seconds of CPU time for each proof; 0 for none. */
    /* Takes each file, after those that it imports. The order does not depend on `jobs`. */
    void (*report)(void *listener, const nb_file_report *report);
    /* May be NULL. It is called from any thread. */
    void (*progress)(void *listener, nb_progress progress);
    void *listener;

    /* For editors and exporters, with one job. Each may be left out. */
    /* Gives the text that stands for a file, which is then neither read nor cached. */
    bool (*unsaved)(void *listener, const char *canonical_path, const char **text, size_t *length);
    /* A store of results, which are opaque and do not depend on where the proof stands. With it, the findings include offers (see nb_is_offer). */
    nb_recall (*recall)(void *listener, const nb_proof_place *proof, const char **result);
    void (*remember)(void *listener, const nb_proof_place *proof, const char *result);
    /* As in a session. A file may be run in several dialects: its report names the one that counts. */
    nb_observer *observe;
    /* As in nb_settings, for each tactic that is run. */
    void (*record)(void *listener, const nb_plain_step *step);
    bool keep_places; /* Specifications record the uses of their names. */
    /* Whether to try no other dialect on this file, though it has errors. */
    bool (*keeps_dialect)(void *listener, const nb_symbol *origin);
    bool postpone_at_timeout;
    /* To end the check from another thread, set this and then call nb_interrupt. */
    const atomic_bool *cancelled;
} nb_project_config;

/* A check in one thread that runs every proof, and allows all assumptions. */
nb_project_config nb_lenient_check(void (*report)(void *listener, const nb_file_report *report),
                                   void *listener);

/* False only if the check could not be carried through: memory ran out between proofs, or it was
 * interrupted. With `no_cache`, one job and no `recall`, the kernel sees every proof that holds. */
NB_MUST_USE bool nb_check_project(nb_ctx *cx, const nb_project_config *config);
