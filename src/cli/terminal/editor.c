#include "cli/terminal/editor.h"

#include "cli/terminal/waiting.h"
#include "session/output.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include <readline/readline.h>

enum { MOST_DESCRIBED = 40, MOST_LISTED = 300 };

/* Readline passes no data to its callbacks. */
static nb_editor *current;

static void move_to_end(void)
{
    rl_point = rl_end;
    rl_redisplay();
}

/* Unlike readline's own, it gives up at an interrupt. */
static int read_key(FILE *stream)
{
    (void)stream;
    const nb_ctx *cx = current->session->cx;
    for (;;) {
        rl_check_signals();
        if (cx->interrupted) {
            move_to_end();
            printf(rl_end > 0 || *current->earlier ? "^C" : "Interrupted (use Ctrl-D to quit)");
            return READERR;
        }
        unsigned char key = 0;
        const ssize_t length = nb_read_input(cx, rl_pending_signal, &key, 1);
        if (length > 0)
            return key;
        if (length == 0 || (errno != EINTR && errno != EAGAIN))
            return READERR;
    }
}

typedef struct request {
    const char *prefix;
    int start;
} request;

static bool find_completions(nb_ctx *cx, void *data)
{
    const request *wanted = data;
    const nb_session *session = current->session;
    const char *typed = nb_format(cx, "%s%.*s", current->earlier, wanted->start, rl_line_buffer);
    const nb_scanned_text before =
        nb_scan_script(cx, session->config.dialect, typed, strlen(typed));
    /* A star before a hypothesis is no part of its name, but one after `split` is. */
    const bool starred = wanted->prefix[0] == '*' && !before.in_string;
    const nb_state *state = &session->state;
    current->around = (nb_cursor_context){cx, state, nb_session_printer(session, state).style,
                                          .script = session->config.path};
    if (nb_in_proof(state)) {
        const nb_goal_view goal = nb_view_goal(cx, current->around.style, state->proof.subgoals);
        current->around.goal = nb_copy(cx, &goal, sizeof goal);
    }
    current->completions = nb_complete(&current->around, &before, wanted->prefix + starred);
    return true;
}

static char *next_match(const char *prefix, int state)
{
    if (state == 0)
        current->offered = 0;
    if (current->offered == current->completions.count)
        return NULL;
    const nb_completion completion = current->completions.at[current->offered++];
    const bool starred = prefix[0] == '*' && completion.text[0] != '*';
    char *match = malloc(strlen(completion.text) + 2);
    if (match)
        (void)snprintf(match, strlen(completion.text) + 2, "%s%s", starred ? "*" : "",
                       completion.text);
    return match;
}

static char **complete(const char *prefix, int start, int end)
{
    (void)end;
    rl_attempted_completion_over = 1;
    if (!nb_protect(current->session->cx, find_completions, &(request){prefix, start}) ||
        current->completions.count == 0)
        return NULL;
    const nb_completion first = current->completions.at[0];
    rl_completion_suppress_append = !first.continues;
    rl_completion_suppress_quote = first.sort == NB_SORT_OPENING;
    return rl_completion_matches(prefix, next_match);
}

typedef struct match_list {
    char **matches;
    size_t count;
    int longest;
} match_list;

static const char *description_of(const char *match)
{
    for (size_t i = 0; i < current->completions.count; i++)
        if (strcmp(current->completions.at[i].text, match + (match[0] == '*')) == 0)
            return nb_describe_completion(&current->around, current->completions.at[i]);
    return "";
}

/* One match a line, with what it stands for. False if none has anything to say. */
static bool describe_matches(nb_ctx *cx, void *data)
{
    const match_list *list = data;
    const char **descriptions = NB_ARRAY(cx, const char *, list->count);
    bool any = false;
    for (size_t i = 0; i < list->count; i++) {
        descriptions[i] = description_of(list->matches[i + 1]);
        any |= descriptions[i][0] != '\0';
    }
    const size_t margin = (size_t)list->longest + strlen("    ...");
    NB_TRY(any && current->screen->width > margin);
    const size_t room = current->screen->width - margin;
    for (size_t i = 0; i < list->count; i++) {
        const size_t length = strlen(descriptions[i]);
        nb_end_line(current->screen);
        printf("  %-*s  ", list->longest, list->matches[i + 1]);
        nb_paint(current->screen, NB_INK_FAINT, descriptions[i], length < room ? length : room);
        nb_paint(current->screen, NB_INK_FAINT, "...", length > room ? 3 : 0);
    }
    nb_end_line(current->screen);
    return true;
}

static void list_matches(char **matches, int count, int longest)
{
    const int point = rl_point;
    move_to_end();
    nb_screen_measure(current->screen);
    match_list list = {matches, (size_t)count, longest};
    if (count > MOST_LISTED)
        printf("\n%d names fit: type more letters.\n", count);
    else if (count > MOST_DESCRIBED || list.count + 2 > current->screen->height ||
             !nb_protect(current->session->cx, describe_matches, &list))
        rl_display_match_list(matches, count, longest);
    rl_point = point;
    rl_forced_update_display();
}

/* A terminal that does not bracket what is pasted sends its indentation as tabs too. */
static int on_tab(int count, int key)
{
    (void)count;
    int before = rl_point;
    while (before > 0 && rl_line_buffer[before - 1] == ' ')
        before--;
    const bool between_commands = before == 0 || rl_line_buffer[before - 1] == '.';
    if (between_commands && nb_input_is_ready())
        return rl_insert(1, ' ');
    return rl_complete(1, key);
}

void nb_start_editor(nb_editor *editor)
{
    current = editor;
    rl_readline_name = "nabella";
    rl_getc_function = read_key;
    rl_attempted_completion_function = complete;
    rl_completion_display_matches_hook = list_matches;
    rl_completer_word_break_characters = " \t\n()[]{},;:.\\&|<>\"";
    rl_completer_quote_characters = "\"";
    /* Defaults: the user's inputrc is read after them. */
    rl_variable_bind("show-all-if-ambiguous", "on");
    rl_variable_bind("echo-control-characters", "off");
    rl_variable_bind("revert-all-at-newline", "on");
    rl_bind_key('\t', on_tab);
    rl_initialize();
}

void nb_stop_editor(void)
{
    current = NULL;
}

static bool copy_line(nb_ctx *cx, void *data)
{
    const char **line = data;
    *line = nb_format(cx, "%s", *line);
    return true;
}

const char *nb_edit_line(nb_editor *editor, const char *prompt, const char *earlier)
{
    nb_ctx *cx = editor->session->cx;
    const nb_checkpoint scratch = nb_checkpoint_here(cx);
    editor->earlier = earlier;
    rl_reset_screen_size();
#if RL_READLINE_VERSION >= 0x0802
    rl_eof_found =
        0; /* Left over from a dropped line, it would add a newline at the next signal. */
#endif
    char *line = readline(prompt);
    nb_backtrack(cx, scratch);
    if (!line) {
        /* Readline ends the line itself when it switches bracketed paste off. */
        if (strcmp(rl_variable_value("enable-bracketed-paste"), "on") != 0)
            putchar('\n');
        return NULL;
    }
    const char *copy = line;
    const bool copied = nb_protect(cx, copy_line, &copy);
    free(line);
    if (!copied)
        nb_exhausted(cx, "Out of memory");
    return copy;
}
