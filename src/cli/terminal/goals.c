#include "cli/terminal/goals.h"

#include "editor/changes.h"
#include "session/display.h"

#include <stdio.h>

/* Around a state stand the command, the prompt, a count of subgoals, and the gaps between. */
enum { GUTTER = 2, LINES_AROUND = 5 };

typedef struct drawing {
    nb_screen *screen;
    const nb_session *session;
    bool whole;
    size_t lines;
} drawing;

static void write_blanks(drawing *d, nb_ink ink, const char *from, const char *to)
{
    const bool breaks = memchr(from, '\n', (size_t)(to - from));
    for (; from < to; from++) {
        nb_paint(d->screen, breaks ? NB_INK_PLAIN : ink, from, 1);
        if (*from == '\n') {
            printf("%*s", GUTTER, "");
            d->lines++;
        }
    }
}

static void end_line(drawing *d)
{
    nb_end_line(d->screen);
    d->lines++;
}

/* `earlier` is NULL if the row is new. Its first `named` bytes are its name. */
static void draw_row(drawing *d, const char *text, size_t named, const char *earlier)
{
    nb_ctx *cx = d->session->cx;
    const nb_arena_mark scratch = nb_arena_here(&cx->work);
    const nb_shown_words now = nb_words_of(cx, text);
    const bool changed = earlier && nb_mark_changes(cx, earlier, now);
    const nb_ink name_ink = !earlier || changed ? NB_INK_SUCCESS : NB_INK_STRONG;
    nb_paint(d->screen, earlier && !changed ? NB_INK_PLAIN : name_ink,
             !earlier  ? "+"
             : changed ? "~"
                       : " ",
             1);
    nb_paint(d->screen, NB_INK_PLAIN, " ", 1);
    const char *written = text;
    for (size_t i = 0; i < now.count; i++) {
        const nb_shown_word w = now.at[i];
        const bool continues_change = w.is_new && i > 0 && now.at[i - 1].is_new;
        write_blanks(d, continues_change ? NB_INK_CHANGE : NB_INK_PLAIN, written, w.text);
        const nb_ink ink = w.is_new ? NB_INK_CHANGE : nb_word_ink(w.text, w.length);
        nb_paint(d->screen, w.text < text + named ? name_ink : ink, w.text, w.length);
        written = w.text + w.length;
    }
    end_line(d);
    nb_arena_release(&cx->work, scratch);
}

static void draw_plainly(drawing *d, nb_ink ink, const char *text)
{
    for (size_t length = 0; *text; text += length + (text[length] == '\n')) {
        length = strcspn(text, "\n");
        printf("%*s", GUTTER, "");
        nb_paint(d->screen, ink, text, length);
        end_line(d);
    }
}

/* Rows keep their order, so the search starts where the last one ended. */
static const char *text_named(const nb_state_view *view, const char *name, size_t *position)
{
    for (size_t tried = 0; tried < view->rows.count; tried++) {
        const nb_state_row *row = &view->rows.at[(*position)++ % view->rows.count];
        if (strcmp(row->name, name) == 0)
            return row->text;
    }
    return NULL;
}

static void draw_removed(drawing *d, const nb_state_view *before)
{
    size_t column = 0;
    for (size_t i = 0; i < before->rows.count; i++) {
        const nb_state_row row = before->rows.at[i];
        if (!row.hypothesis ||
            nb_hypothesis_named(d->session->state.proof.subgoals, row.hypothesis))
            continue;
        if (column > 0 && column + 1 + strlen(row.name) > d->screen->width) {
            end_line(d);
            column = 0;
        }
        const char *entry = nb_format(d->session->cx, "%s %s", column ? "" : "-", row.name);
        nb_paint(d->screen, NB_INK_FAINT, entry, strlen(entry));
        column += strlen(entry);
    }
    if (column > 0)
        end_line(d);
}

static size_t lines_in(const char *text)
{
    size_t lines = 1;
    for (; *text; text++)
        lines += *text == '\n';
    return lines;
}

static void draw_pending(drawing *d, const nb_state_view *view)
{
    if (view->pending.count + view->hidden > 0)
        end_line(d);
    size_t listed = 0;
    for (; listed < view->pending.count; listed++) {
        const char *text = view->pending.at[listed];
        if (!d->whole && d->lines + lines_in(text) + LINES_AROUND > d->screen->height)
            break;
        draw_plainly(d, NB_INK_FAINT, text);
    }
    const size_t others = view->pending.count - listed + view->hidden;
    if (others > 0)
        draw_plainly(d, NB_INK_FAINT, nb_other_subgoals(d->session->cx, others));
}

/* The state before the tactic that made the current subgoal: the last one, unless that closed
 * another subgoal. At the start of a proof it is the current state. */
static nb_state origin_of_subgoal(const nb_session *session)
{
    nb_state origin = session->state;
    const size_t count = nb_count_subgoals(origin.proof.subgoals);
    for (const nb_history *step = session->history; step && nb_in_proof(&step->state);
         step = step->earlier) {
        if (step->kind == NB_COMMAND_TACTIC && !step->is_bullet &&
            nb_count_subgoals(step->state.proof.subgoals) <= count) {
            origin.proof = step->state.proof;
            break;
        }
    }
    return origin;
}

static bool draw(nb_ctx *cx, void *data)
{
    drawing *d = data;
    const size_t width = d->screen->width - GUTTER;
    const nb_state origin = origin_of_subgoal(d->session);
    const nb_state_view before = nb_view_state(d->session, &origin, width);
    const nb_state_view now = nb_view_state(d->session, &d->session->state, width);
    nb_screen_begin(d->screen, true);
    if (now.unfocused) {
        nb_screen_note(d->screen, NB_INK_SUCCESS, "%s", now.unfocused);
        return true;
    }
    if (now.label[0])
        draw_plainly(d, NB_INK_STRONG, nb_format(cx, "Subgoal %s:", now.label));
    for (size_t i = 0, position = 0; i < now.rows.count; i++) {
        const nb_state_row row = now.rows.at[i];
        nb_guard(cx);
        draw_row(d, row.text, strlen(row.name), text_named(&before, row.name, &position));
    }
    draw_removed(d, &before);
    draw_plainly(d, NB_INK_FAINT, nb_format(cx, "%.*s", (int)width, NB_GOAL_RULE));
    draw_row(d, now.goal, 0, before.goal);
    draw_pending(d, &now);
    return true;
}

bool nb_draw_goals(nb_screen *screen, const nb_session *session, bool whole)
{
    return nb_protect_briefly(session->cx, draw, &(drawing){screen, session, whole, 0});
}
