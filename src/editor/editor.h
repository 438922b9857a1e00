/* What any front end asks about a text, apart from how the answer is shown. Places are in bytes.
 *
 * For the terminal and the language server alike:
 *   goals.c       a subgoal as text; changes.c finds what is new in it
 *   completion.c  what may be written at the cursor
 * From declarations alone, so that no proof delays them:
 *   names.c       the declarations of each file, and mentions.c which of them each name stands
 *                 for; `nabella doc` uses both too
 *   outline.c     loads files without running their proofs
 *   hover.c, rename.c
 * From proofs:
 *   checker.c     the thread that checks the open files after each edit, in rounds
 *   round.c       one call of nb_check_project, which runs proofs only for so long
 *   findings.c    the diagnostics of one open file, from such a round
 *   records.c     results and goals, kept from round to round
 *   timeline.c    the goals at each place of a file; actions.c makes edits from them
 */
#pragma once
#include "project/project.h"

/* A file that is open in an editor. Its text counts in place of what is on the disk. */
typedef struct nb_buffer {
    char *name;   /* What the editor calls it. */
    char *path;   /* As nb_location_of gives it. The file need not exist. */
    char *origin; /* Its canonical path, which differs if it is a link. */
    char *text;
    size_t length;
    long long version;
    bool edited; /* Since it was opened. */
} nb_buffer;

typedef NB_VECTOR(nb_buffer) nb_buffers;

/* What a project is checked with, for an editor. */
typedef struct nb_editor_options {
    nb_dialect dialect;
    bool either_dialect;
    double timeout; /* For each proof, in seconds of CPU time. */
    size_t stack_budget;
} nb_editor_options;

typedef struct nb_edit {
    uint32_t start, end;
    const char *text;
} nb_edit;

/* By either of its paths. NULL if that file is not open. */
const nb_buffer *nb_buffer_at(nb_buffers buffers, const char *origin);
/* As a project's `unsaved`. */
bool nb_unsaved_text(nb_buffers buffers, const char *origin, const char **text, size_t *length);
/* Its members are malloc'd. False if memory has run out. */
NB_MUST_USE bool nb_copy_buffer(const nb_buffer *buffer, nb_buffer *copy);
void nb_free_buffer(nb_buffer *buffer);

bool nb_is_specification_file(const char *path);
