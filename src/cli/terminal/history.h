/* The lines that were entered, in readline's list and in a file that lasts across runs. */
#pragma once
#include <limits.h>

typedef struct nb_line_history {
    char path[PATH_MAX]; /* Empty if no file is kept. */
} nb_line_history;

/* From $NABELLA_HISTORY, or else nabella/history in the user's folder for state. */
void nb_load_history(nb_line_history *history);
/* The line reaches the file at once, so that sessions side by side, or killed, lose none. */
void nb_remember(const nb_line_history *history, const char *line);
