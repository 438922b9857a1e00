/* Cuts a source into sentences: runs of tokens that end with a period. It does not wait for what
 * follows the period, so a command on a pipe can run as soon as it is complete. The exception is a
 * period just behind a name in dialect 2.1.0, where it may be inside a dotted name. */
#pragma once
#include "base/source.h"
#include "syntax/print.h"

typedef enum nb_token_kind {
    NB_TOKEN_END,
    NB_TOKEN_ILLEGAL, /* A character that starts no token, or a string that is not closed. */
    NB_TOKEN_EXCESS,  /* Stands for the tokens of a sentence beyond NB_MAX_TOKENS. */
    NB_TOKEN_NUMBER,
    NB_TOKEN_STRING,
    NB_TOKEN_CLAUSE_LABEL,
    NB_TOKEN_BULLET, /* A run of `-`, `+` or `*` at the start of a command: a sentence by itself. */

    NB_TOKEN_DOT,
    NB_TOKEN_COMMA,
    NB_TOKEN_SEMICOLON,
    NB_TOKEN_COLON,
    NB_TOKEN_CONS,
    NB_TOKEN_DEFINED_AS,
    NB_TOKEN_NECK,
    NB_TOKEN_EQUALS,
    NB_TOKEN_IMPLIES,
    NB_TOKEN_IF,
    NB_TOKEN_ARROW,
    NB_TOKEN_AMPERSAND,
    NB_TOKEN_BACKSLASH,
    NB_TOKEN_AND,
    NB_TOKEN_OR,
    NB_TOKEN_OPEN,
    NB_TOKEN_CLOSE,
    NB_TOKEN_OPEN_BRACKET,
    NB_TOKEN_CLOSE_BRACKET,
    NB_TOKEN_OPEN_BRACE,
    NB_TOKEN_CLOSE_BRACE,
    NB_TOKEN_UNDERSCORE,
    NB_TOKEN_STAR,
    NB_TOKEN_AT,
    NB_TOKEN_PLUS,
    NB_TOKEN_HASH,
    NB_TOKEN_CARET,
    NB_TOKEN_TURNSTILE,
    NB_TOKEN_BAR,
    NB_TOKEN_OR_ELSE,
    NB_TOKEN_BANG,
    NB_TOKEN_BACK,
    NB_TOKEN_RESET,

    /* Hard keywords are never names. */
    NB_KEY_CLOSE,
    NB_KEY_AXIOM,
    NB_KEY_CODEFINE,
    NB_KEY_DEFINE,
    NB_KEY_END_COMMAND,
    NB_KEY_IMPORT,
    NB_KEY_MODULE_COMMAND,
    NB_KEY_QUERY,
    NB_KEY_QUIT,
    NB_KEY_SET,
    NB_KEY_SHOW,
    NB_KEY_SPECIFICATION,
    NB_KEY_SPLIT_THEOREM,
    NB_KEY_SUSPEND,
    NB_KEY_THEOREM,
    NB_KEY_TYPE_COMMAND,
    NB_KEY_ACCUM_SIG,
    NB_KEY_ACCUMULATE,
    NB_KEY_BY,
    NB_KEY_END,
    NB_KEY_EXISTS,
    NB_KEY_FALSE,
    NB_KEY_FORALL,
    NB_KEY_KIND,
    NB_KEY_MODULE,
    NB_KEY_NABLA,
    NB_KEY_SIG,
    NB_KEY_SPLIT_STAR,
    NB_KEY_TRUE,
    NB_KEY_TYPE,

    /* Words: names, and the soft keywords, which may stand in terms but name no hypothesis. */
    NB_TOKEN_NAME, /* It may be dotted. */
    NB_KEY_KIND_COMMAND,
    NB_KEY_ABBREV,
    NB_KEY_ABORT,
    NB_KEY_ALL,
    NB_KEY_APPLY,
    NB_KEY_AS,
    NB_KEY_ASSERT,
    NB_KEY_BACKCHAIN,
    NB_KEY_CASE,
    NB_KEY_CLEAR,
    NB_KEY_COINDUCTION,
    NB_KEY_COMPUTE,
    NB_KEY_CUT,
    NB_KEY_FCHAIN,
    NB_KEY_FROM,
    NB_KEY_INDUCTION,
    NB_KEY_INST,
    NB_KEY_INTROS,
    NB_KEY_KEEP,
    NB_KEY_LEFT,
    NB_KEY_MONOTONE,
    NB_KEY_ON,
    NB_KEY_PERMUTE,
    NB_KEY_RENAME,
    NB_KEY_REPEAT,
    NB_KEY_RIGHT,
    NB_KEY_SEARCH,
    NB_KEY_SKIP,
    NB_KEY_SPLIT,
    NB_KEY_TO,
    NB_KEY_TRY,
    NB_KEY_UNABBREV,
    NB_KEY_UNDO,
    NB_KEY_UNFOLD,
    NB_KEY_WITH,
    NB_KEY_WITNESS,
    NB_TOKEN_KINDS,
} nb_token_kind;

typedef struct nb_token {
    nb_token_kind kind;
    uint32_t start, end;
    const nb_symbol *symbol; /* Of a word, a keyword or a clause label. */
} nb_token;

/* Supplies text as it is typed or piped. */
typedef struct nb_input {
    /* Appends some more text to `source`, or returns false at the end of the input. It may append
     * nothing, as after a signal. `within_command` is for a second prompt. */
    bool (*read)(nb_ctx *cx, void *data, nb_source *source, bool within_command);
    void *data;
} nb_input;

enum { NB_MAX_TOKENS = 4000000 };

typedef struct nb_lexer {
    nb_ctx *cx;
    nb_source *source;
    nb_input input; /* `read` is NULL once the source is whole. */
    nb_dialect dialect;
    bool reads_clauses; /* The text is λProlog, which has neither bullets nor modules. */
    const struct nb_notation *notation; /* Of the specification in force; may be NULL. */
    size_t position;
    bool waiting;                 /* For `input`; still set if the wait was interrupted. */
    nb_span unclosed_comment;     /* Has a source once such a comment has ended the input. */
    NB_VECTOR(nb_token) sentence; /* In its source's arena, and used again for the next one. */
    bool has_sentence; /* A document has put the next one there, and `position` behind it. */
    /* If set, it may read on from a `(` of a sentence, and give one token for all that it read. */
    nb_token (*condense)(struct nb_lexer *lexer, nb_token open);
    void *condenser;
} nb_lexer;

void nb_lexer_init(nb_lexer *lexer, nb_ctx *cx, nb_source *source, nb_input input,
                   nb_dialect dialect);
nb_token nb_next_token(nb_lexer *lexer);
/* Fills `sentence`. Its last token is a period, the end of the input, or a leading bullet or `end`. */
void nb_read_sentence(nb_lexer *lexer);
/* Drops what has arrived of the current line. */
void nb_skip_line(nb_lexer *lexer);

/* Of punctuation or a keyword. */
const char *nb_token_spelling(nb_token_kind kind);

/* The oldest dialect in which this is a keyword. In older ones it is a name. */
nb_dialect nb_reserved_since(nb_token_kind kind);

static inline bool nb_is_word(nb_token_kind kind)
{
    return kind >= NB_TOKEN_NAME;
}
