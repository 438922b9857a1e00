/* Scripts that are not cut into a document: one that is run once from its start, perhaps as it
 * arrives at a prompt; and any piece of text, as tokens. Only this folder touches a lexer. */
#pragma once
#include "syntax/parse.h"

typedef struct nb_tokens {
    const nb_token *at;
    size_t count;
} nb_tokens;

/* Gives the commands of a source one after another. It only goes forward. */
typedef struct nb_script_reader {
    nb_source *source;
    nb_lexer lexer;
} nb_script_reader;

/* If `input` can read, it is asked whenever `source` has run out. */
void nb_start_reading(nb_script_reader *reader, nb_ctx *cx, nb_source *source, nb_dialect dialect,
                      nb_input input);
/* For a reader that is zeroed, or whose last source was in the lasting arena. It takes no new memory,
 * however many sources it is given. */
void nb_restart_reading(nb_script_reader *reader, nb_ctx *cx, nb_source *source,
                        nb_dialect dialect);
/* Starts on the file `path` or, if `input` can read, on a stream of that name. It does not unwind. */
NB_MUST_USE bool nb_open_script(nb_script_reader *reader, nb_ctx *cx, const char *path,
                                nb_dialect dialect, nb_input input);
/* Gives it `text` to go on with, in place of all that it has not read. */
void nb_replace_unread(nb_script_reader *reader, const char *text);

/* What the commands before the next one have settled about its syntax. */
typedef struct nb_command_context {
    bool in_proof;
    bool undo_anywhere;                 /* `undo` is read outside proofs too. */
    const struct nb_notation *notation; /* Of the specification; may be NULL. */
} nb_command_context;

/* `*command` is set only on success. */
NB_MUST_USE bool nb_read_command(nb_script_reader *reader, nb_command_context context,
                                 const nb_command **command);
/* After that has failed or was unwound: gives the text that it read, and drops the rest of the line. */
nb_span nb_abandon_command(nb_script_reader *reader);

/* Those of the last command. They last until the next is read. */
static inline nb_tokens nb_tokens_read(const nb_script_reader *reader)
{
    return (nb_tokens){reader->lexer.sentence.at, reader->lexer.sentence.count};
}

/* It has a source once such a comment has ended the input. */
static inline nb_span nb_unclosed_comment(const nb_script_reader *reader)
{
    return reader->lexer.unclosed_comment;
}

/* Whether an interrupt has ended a wait for input. All that arrives in the source before the next
 * command is asked for is then dropped. */
static inline bool nb_was_waiting(const nb_script_reader *reader)
{
    return reader->lexer.waiting;
}

/* A piece of text, which need not parse and may stop anywhere. */
typedef struct nb_scanned_text {
    const char *text;
    NB_VECTOR(nb_token) tokens; /* In the work arena; without one for the end. */
    size_t commands;            /* The complete ones. */
    size_t unfinished;          /* The first token after them. */
    bool in_comment;            /* A block comment is still open at the end, */
    bool in_string;             /* or a string, which is then the last token. */
} nb_scanned_text;

nb_scanned_text nb_scan_script(nb_ctx *cx, nb_dialect dialect, const char *text, size_t length);
/* Of a specification, in Abella's syntax. */
nb_scanned_text nb_scan_clauses(nb_ctx *cx, nb_dialect dialect, const char *text, size_t length);

static inline bool nb_ends_command(nb_token token)
{
    return token.kind == NB_TOKEN_DOT || token.kind == NB_TOKEN_BULLET;
}
