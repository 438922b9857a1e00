/* A document: a whole script, cut into commands once. Those who work on files go by the numbers of
 * its commands, and never move a lexer. For input that arrives piece by piece, see reader.h.
 *
 * Cutting builds no syntax and cannot fail: text that does not parse is still some command. A
 * missing period ends a command before the next line that starts with a command's keyword.
 */
#pragma once
#include "syntax/reader.h"

typedef struct nb_extent {
    nb_command_kind kind; /* By its keyword; NB_COMMAND_TACTIC if it has none. */
    uint32_t start, end;
    uint32_t first_word;               /* In the document's `words`. */
    uint32_t first_token, token_count; /* In its `tokens`; the count is 0 if they are not kept. */
    bool declaration;                  /* It cannot stand in a proof, or it ends the script. */
    bool in_proof; /* A `Theorem` precedes it, with no declaration or `abort` between. */
} nb_extent;

/* In the work arena. */
typedef struct nb_document {
    const nb_source *source;
    nb_dialect dialect;
    NB_VECTOR(nb_extent) commands; /* The last is the end of the input, or `Quit`. */
    nb_symbols words;              /* Of all the commands, in order. */
    NB_VECTOR(nb_token) tokens;    /* So that running a command need not read it again. */
    nb_span after_quit;            /* Each has a source if text is hidden in that way. */
    nb_span unclosed_comment;
    nb_ctx *cx; /* Of the one thread that may use it. */
    nb_script_reader *reader;
} nb_document;

const nb_document *nb_cut_document(nb_ctx *cx, const nb_source *source, nb_dialect dialect);
/* Only as far as the command that holds `offset`, so the last may be any command. */
const nb_document *nb_cut_beginning(nb_ctx *cx, const nb_source *source, nb_dialect dialect,
                                    size_t offset);
/* The same document, for a thread whose context is a fork of the one that cut it. */
const nb_document *nb_share_document(nb_ctx *cx, const nb_document *document);

/* A terminated copy, in the work arena. */
static inline const char *nb_text_of(nb_ctx *cx, nb_span span)
{
    return nb_format(cx, "%.*s", (int)(span.end - span.start), span.source->text + span.start);
}

nb_span nb_command_span(const nb_document *document, size_t index);
/* The first command that ends after `offset`, or else the last. */
size_t nb_command_after(const nb_document *document, size_t offset);
/* The command after the tactics that follow command `index`: a declaration, or what follows an
 * `abort`. For a `Theorem`, its proof ends there at the latest. */
size_t nb_end_of_tactics(const nb_document *document, size_t index);
/* The words of the commands from `first` up to `end`. */
nb_symbols nb_words_between(const nb_document *document, size_t first, size_t end);

/* They last until the next call on this document. */
nb_tokens nb_tokens_of(const nb_document *document, size_t index);
/* For the session, which parses each command as it runs it. */
nb_script_reader *nb_reader_at(const nb_document *document, size_t index);
/* NULL, with the error recorded, if it does not parse where it stands. It does not unwind. */
const nb_command *nb_command_at(const nb_document *document, size_t index);
