#include "cli/check/progress.h"

#include "os/clock.h"
#include "os/width.h"

#include <stdlib.h>
#include <unistd.h>

enum { WIDEST = 256 };
static const double frame_seconds = 0.05;
static const char erase_line[] = "\r\033[K";

bool nb_can_show_progress(void)
{
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

/* A line that wraps could not be erased. No character is wider than its bytes are many. */
static void fit_to_terminal(char *text)
{
    size_t end = nb_size_of_terminal(STDERR_FILENO).columns - 1;
    if (end < strlen(text)) {
        while (end > 0 && (text[end] & 0xC0) == 0x80)
            end--;
        text[end] = '\0';
    }
    for (; *text; text++)
        if ((unsigned char)*text < ' ')
            *text = '?';
}

void nb_draw_progress(nb_progress_line *line, nb_progress progress)
{
    const double now = nb_steady_seconds();
    flockfile(stderr);
    if (!line->shown || now - line->drawn_at >= frame_seconds) {
        char text[WIDEST];
        (void)snprintf(text, sizeof text, "[%zu/%zu] %s%s%s", progress.files_done,
                       progress.files_known, progress.path, progress.theorem ? ": " : "",
                       progress.theorem ? progress.theorem : "");
        fit_to_terminal(text);
        (void)fprintf(stderr, "%s%s", erase_line, text);
        *line = (nb_progress_line){true, now};
    }
    funlockfile(stderr);
}

void nb_hide_progress(nb_progress_line *line)
{
    flockfile(stderr);
    if (line->shown)
        (void)fputs(erase_line, stderr);
    line->shown = false;
}

void nb_allow_progress(void)
{
    (void)fflush(stdout);
    funlockfile(stderr);
}
