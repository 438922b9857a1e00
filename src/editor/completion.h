/* What may be written at the cursor. */
#pragma once
#include "editor/goals.h"
#include "session/session.h"

/* What holds where the command would run. */
typedef struct nb_cursor_context {
    nb_ctx *cx;
    const nb_state *state; /* Its proof is not looked at. */
    nb_style style;
    const char *script;       /* May be NULL. */
    const nb_goal_view *goal; /* NULL outside a proof. */
} nb_cursor_context;

typedef enum nb_name_sort {
    NB_SORT_OTHER,
    NB_SORT_WORD, /* Of the vocabulary. */
    NB_SORT_HYPOTHESIS,
    NB_SORT_THEOREM,
    NB_SORT_CONSTANT,
    NB_SORT_TYPE,
    NB_SORT_VARIABLE,
    NB_SORT_FILE,
    NB_SORT_OPENING, /* A folder or a quote: the string goes on. */
} nb_name_sort;

typedef struct nb_completion {
    const char *text;
    nb_name_sort sort;
    bool continues;         /* More must follow it, so a space may be added. */
    const nb_goal_row *row; /* Of a hypothesis or a variable. */
} nb_completion;

typedef NB_VECTOR(nb_completion) nb_completions;

/* Those that start with `prefix`, which stands right after `before`. They may repeat. */
nb_completions nb_complete(const nb_cursor_context *around, const nb_scanned_text *before,
                           const char *prefix);
/* Its statement, type or summary, in one line; or "". */
const char *nb_describe_completion(const nb_cursor_context *around, nb_completion completion);
