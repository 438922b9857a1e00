/* GNU readline, with completion. A process has one such editor. */
#pragma once
#include "cli/terminal/screen.h"
#include "editor/completion.h"

typedef struct nb_editor {
    const nb_session *session;
    nb_screen *screen;
    const char *earlier; /* The lines of the command before the one being edited. */
    nb_cursor_context around;
    nb_completions completions;
    size_t offered;
} nb_editor;

/* Set the first two fields before. Stop it before `editor` goes. */
void nb_start_editor(nb_editor *editor);
void nb_stop_editor(void);
/* A line, or several if they were pasted, in the work arena. NULL at the end of the input, and
 * after Ctrl-C, which stays pending. */
const char *nb_edit_line(nb_editor *editor, const char *prompt, const char *earlier);
