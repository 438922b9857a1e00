/* The declarations of some files and of all that they read, found without running a proof. */
#pragma once
#include "editor/completion.h"
#include "editor/editor.h"
#include "editor/names.h"

/* All of it lives in `index.cx`, and points into no buffer. */
typedef struct nb_outline {
    nb_name_index index;
    const struct nb_outline_state *states;
} nb_outline;

/* `cx` is a new context. It may unwind. */
NB_MUST_USE bool nb_load_outline(nb_ctx *cx, nb_editor_options options, nb_buffers buffers,
                                 nb_paths paths, nb_outline *outline);

/* What holds after the last declaration that ends at or before `offset`. `goal` is that of the
 * proof which is open there, or NULL. */
nb_cursor_context nb_context_at(const nb_outline *outline, const nb_indexed_file *file,
                                size_t offset, const nb_goal_view *goal);

typedef struct nb_completing {
    size_t start; /* Of the part of a name that has been typed. */
    nb_completions found;
    nb_cursor_context around; /* Zero in a specification. */
} nb_completing;

nb_completing nb_complete_at(const nb_outline *outline, const nb_indexed_file *file, size_t offset,
                             const nb_goal_view *goal);

/* What stands at a place, for a reader. */
typedef struct nb_hover {
    uint32_t start, end;
    const char *code; /* A declaration, a type or a formula; NULL if there is nothing to say. */
    /* At most one of these: */
    const char *comment; /* Above the declaration. */
    const char *help;    /* On a keyword, with code between backquotes. */
} nb_hover;

/* hover.c. `goal` is what the command at that place works on, or NULL. */
nb_hover nb_hover_at(nb_outline *outline, const nb_indexed_file *file, size_t offset,
                     const nb_goal_view *goal);

typedef NB_VECTOR(nb_remark) nb_rename_edits;

/* rename.c. Each fails, with the reason, unless all the files would then mean what they do now. */
NB_MUST_USE bool nb_check_renamable(nb_ctx *cx, const nb_mention *mention);
/* `others` are the mentions in the file of `mention`. */
NB_MUST_USE bool nb_rename(nb_name_index *index, nb_mentions others, const nb_mention *mention,
                           const char *name, nb_rename_edits *replacements);
