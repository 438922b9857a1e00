#include "cli/terminal/history.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include <readline/history.h>

enum { LINES_KEPT = 5000 };

static void make_folders_above(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, S_IRWXU);
        *slash = '/';
    }
}

static void choose_path(nb_line_history *history)
{
    const char *chosen = getenv("NABELLA_HISTORY");
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    int length = 0;
    if (chosen)
        length = snprintf(history->path, PATH_MAX, "%s", chosen);
    else if (state && state[0] == '/')
        length = snprintf(history->path, PATH_MAX, "%s/nabella/history", state);
    else if (home && home[0] == '/')
        length = snprintf(history->path, PATH_MAX, "%s/.local/state/nabella/history", home);
    if (length <= 0 || length >= PATH_MAX)
        history->path[0] = '\0';
}

void nb_load_history(nb_line_history *history)
{
    using_history();
    choose_path(history);
    if (!history->path[0])
        return;
    make_folders_above(history->path);
    if (read_history(history->path) == 0 && history_length > 2 * LINES_KEPT)
        (void)history_truncate_file(history->path, LINES_KEPT);
}

void nb_remember(const nb_line_history *history, const char *line)
{
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (last && strcmp(last->line, line) == 0)
        return;
    add_history(line);
    const int file =
        open(history->path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0)
        return;
    /* A history that cannot be written is no reason to stop proving. */
    const struct iovec parts[] = {{(char *)line, strlen(line)}, {"\n", 1}};
    (void)!writev(file, parts, 2);
    (void)close(file);
}
