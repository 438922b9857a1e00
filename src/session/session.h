/* A session runs commands. Its state is an immutable value: a command makes a new one or, if it
 * fails, changes nothing, and undo goes back to an older one. It reads no script or specification
 * itself, but asks its resolver.
 *
 * session.c takes one step, and commands.c picks the handler for it:
 *   declare.c, theorems.c, options.c   declarations, proofs and `Set`
 *   import.c, specification.c          files; loader.c reads a specification for the resolver
 *   module*.c                          modules; see module.h
 *   inquiries.c, help.c, run.c, save.c the commands that leave the state as it is
 * warnings.c and missing.c add advice. output.c and excerpt.c make text of diagnostics, and
 * display.c of proof states.
 */
#pragma once
#include "base/sink.h"
#include "session/loader.h"
#include "syntax/document.h"
#include "tactics/subgoals.h"

/* How many pending subgoals are listed at one depth. The first entry for a depth counts. */
typedef struct nb_subgoal_limit {
    size_t depth, most;
    const struct nb_subgoal_limit *next;
} nb_subgoal_limit;

typedef struct nb_options {
    size_t search_depth;
    bool types, instantiations, witnesses;
    bool subgoals; /* Whether they are listed at the depths that have no limit. */
    const nb_subgoal_limit *subgoal_limits;
    const nb_symbol *load_path; /* A second folder to look for files in; may be NULL. */
} nb_options;

/* A theorem that this session stated, and what became of it. Latest first. */
typedef struct nb_stated_theorem {
    nb_name name;
    const nb_theorem *theorem;  /* NULL if the proof was aborted. */
    bool skipped;               /* Its own proof used `skip`. */
    uint32_t end;               /* Of its proof in the script; 0 if it has none, as an axiom. */
    const nb_theorem *whole;    /* What `Split` has made it of, or NULL. */
    const nb_symbol *full_name; /* `M.t`, in a module. */
    const struct nb_stated_theorem *earlier;
} nb_stated_theorem;

typedef struct nb_state {
    const nb_theory *theory;
    nb_options options;
    const nb_specification *specification; /* NULL until one is read. */
    const nb_suspension *suspensions;
    const nb_hint_set *hints;
    const struct nb_module_level *modules; /* See module.h; may be NULL. */
    const nb_stated_theorem *stated;
    bool has_imports;
    const void *resolved; /* What the resolver remembers, so that undo makes it forget. */
    nb_proof_state proof; /* Its `subgoals` are NULL outside a proof. */
    nb_theorem claim;     /* The name, parameters and statement of the open proof. */
    nb_span proof_place;
    nb_checkpoint proof_start; /* The state that opened the proof needs no memory beyond this. */
    bool after_show;
} nb_state;

/* The state before a step, and the memory that was in use then. */
typedef struct nb_history {
    nb_state state;
    nb_checkpoint memory;
    nb_arena_mark theory_memory;
    nb_span command; /* The text of the step. */
    nb_command_kind kind;
    bool is_bullet;
    const struct nb_history *earlier;
} nb_history;

/* What an importer gets of a script. */
typedef struct nb_checked_file {
    const nb_theory *theory;
    const nb_theory *signature; /* Of its specification; may be NULL. */
    const nb_suspension *suspensions;
    const nb_hint_set *hints;
    const struct nb_module_template *module; /* Of a .thmod file; may be NULL. */
} nb_checked_file;

/* Whether `path`, which may be NULL, is that of a file that holds just one module. */
bool nb_is_module_file(const char *path);

typedef struct nb_loaded_specification {
    nb_specification specification;
    const nb_theory *alone; /* The theory of a script that starts with it. */
} nb_loaded_specification;

typedef struct nb_session nb_session;

/* Gives what the name of a file in a command stands for. Of `state` it may change only
 * `resolved`. See project/imports.h for the one that reads the disk. */
typedef struct nb_resolver {
    bool (*import)(const nb_session *session, const nb_command *command, nb_state *state,
                   const nb_checked_file **file);
    bool (*specification)(const nb_session *session, const nb_command *command, nb_state *state,
                          const nb_loaded_specification **specification);
    const void *data;
} nb_resolver;

/* `command` is NULL if it did not parse. What it allocates in the work arena is freed as it returns. */
typedef void nb_observer(void *listener, const nb_session *after, const nb_command *command,
                         nb_span span, bool failed);

typedef enum nb_proof_outcome {
    NB_OUTCOME_PROVED,
    NB_OUTCOME_SKIPPED,
    NB_OUTCOME_ABORTED
} nb_proof_outcome;

/* All but the dialect may be left out. */
typedef struct nb_session_config {
    nb_dialect dialect;
    const char *path;        /* Of the script, beside which other files are looked for. */
    const nb_symbol *origin; /* The label of its theory, if that is not its canonical path. */
    nb_resolver resolver;
    nb_sink sink;     /* For its output. */
    size_t width;     /* To fill lines to; 0 never breaks one. */
    bool interactive; /* Commands are not echoed, and undo is allowed. */
    bool keep_history;
    bool undo_anywhere;         /* `undo` works outside proofs too. */
    bool forget_asides;         /* `Help` and the like are no steps of the history. */
    bool quiet;                 /* Neither commands nor the progress that they make are shown. */
    bool strict_stratification; /* A definition that would get a warning is refused. */
    nb_names_rule names;        /* As in nb_settings. */
    bool performs_io;           /* `Run` may read and write. */
    nb_listener warnings; /* Takes warnings and notes, each with a place, instead of the sink. */
    void (*flush)(void);  /* Is called when a command has been echoed, before it runs. */

    /* These are given `listener`. */
    void (*on_command)(void *listener, const nb_command *command); /* In place of the echo. */
    /* Takes the line that says how a proof has ended, instead of the sink. */
    void (*announce)(void *listener, nb_proof_outcome outcome, const char *line);
    nb_observer *observe;                                      /* After each command. */
    void (*record)(void *listener, const nb_plain_step *step); /* As in nb_settings. */
    void *listener;
} nb_session_config;

struct nb_session {
    nb_ctx *cx;
    nb_session_config config; /* May change between commands, but for `keep_history`. */
    nb_state state;
    const nb_history *history;
    nb_arena_mark theory_memory; /* The state needs none beyond this. */
    nb_history start;            /* What `#reset` goes back to. */
};

typedef enum nb_step_outcome { NB_STEP_DONE, NB_STEP_FAILED, NB_STEP_END } nb_step_outcome;

/* All of these leave their error in the context, for nb_describe_error, and none unwinds. */
NB_MUST_USE bool nb_session_init(nb_session *session, nb_ctx *cx, nb_session_config config);
/* Initial settings, as in `types=on,search_depth=3`. */
NB_MUST_USE bool nb_session_set_flags(nb_session *session, const char *flags);
/* Reads one command and runs it. The end is `Quit` or the end of the input. */
nb_step_outcome nb_session_step(nb_session *session, nb_script_reader *reader);
nb_step_outcome nb_session_step_at(nb_session *session, const nb_document *document, size_t index);
/* Runs commands up to the end, or up to the first that fails. */
NB_MUST_USE bool nb_session_run(nb_session *session, nb_script_reader *reader);
/* Fails if a proof is still open. */
NB_MUST_USE bool nb_session_check_finished(const nb_session *session);
/* Writes the proof state, if there is one. */
NB_MUST_USE bool nb_session_show_state(const nb_session *session);

/* A session without history that goes on from `state`, and leaves all earlier memory alone: no
 * other state is lost, however late. `cx` is the context that made `state`, or a fork of it.
 *
 * In a session with history, every state of the history will do. In one without, those outside
 * proofs will, and each that has just opened one. */
nb_session nb_session_branch(nb_ctx *cx, nb_session_config config, const nb_state *state);
/* Frees all that the context has made since the branch began. */
void nb_drop_branch(const nb_session *branch);

/* Ends the open proof without running it, and frees its memory. `basis` gives the lemmas, the own
 * assumptions and the nominal types of the theorem, or is NULL for an abort. It may unwind. */
NB_MUST_USE bool nb_admit_proof(nb_session *session, const nb_theorem *basis, bool skipped,
                                uint32_t end);

/* As nb_protect, and then frees all that `body` has left in the work arena. */
NB_MUST_USE bool nb_protect_briefly(nb_ctx *cx, bool (*body)(nb_ctx *cx, void *data), void *data);

static inline bool nb_in_proof(const nb_state *state)
{
    return state->proof.subgoals != NULL;
}
