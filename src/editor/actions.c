#include "editor/actions.h"

enum { INDENT = 2 };

/* Scripts */

bool nb_uses_automation(const nb_ast_tactic *tactic)
{
    for (size_t i = 0; i < tactic->parts.count; i++)
        if (nb_uses_automation(tactic->parts.at[i]))
            return true;
    return tactic->kind == NB_TACTIC_AUTO || tactic->kind == NB_TACTIC_INDUCT;
}

typedef struct script_writer {
    nb_text text;
    nb_plain_steps steps;
    bool left_open;
} script_writer;

/* Writes what the steps from `next` on do with the subgoal `label`, starting with `gap`. */
static bool write_branch(script_writer *w, const char *label, size_t next, size_t depth,
                         const char *gap)
{
    nb_ctx *cx = w->text.cx;
    nb_guard(cx);
    while (next < w->steps.count && strcmp(w->steps.at[next].label, label) != 0)
        next++;
    if (next == w->steps.count) {
        w->left_open = true;
        return true;
    }
    const nb_plain_step *step = &w->steps.at[next];
    NB_TRY(step->text && !w->left_open);
    nb_text_add(&w->text, nb_format(cx, "%s%s.", gap, step->text));
    if (step->left.count == 1)
        return write_branch(w, step->left.at[0], next + 1, depth, " ");
    gap = nb_format(cx, "\n%*s", (int)(INDENT * (depth + 1)), "");
    for (size_t i = 0; i < step->left.count; i++)
        NB_TRY(write_branch(w, step->left.at[i], next + 1, depth + 1, gap));
    return true;
}

const char *nb_tactics_of_steps(nb_ctx *cx, nb_plain_steps steps)
{
    script_writer w = {{.cx = cx}, steps, false};
    return steps.count > 0 && write_branch(&w, steps.at[0].label, 0, 0, "")
               ? nb_text_finish(&w.text)
               : NULL;
}

/* Offers */

typedef struct offers {
    nb_ctx *cx;
    const nb_buffer *buffer;
    nb_actions found;
    /* The proof at the cursor: */
    const nb_timeline_item *item;
    const nb_proof_step *steps;
    size_t count;
} offers;

static void offer(offers *o, nb_action action, nb_edit edit)
{
    NB_PUSH(o->cx, action.edits, edit);
    NB_PUSH(o->cx, o->found, action);
}

static uint32_t start_of(const offers *o, size_t step)
{
    return o->item->start + o->steps[step].start;
}

static uint32_t end_of(const offers *o, size_t step)
{
    return o->item->start + o->steps[step].end;
}

static size_t line_start(const offers *o, size_t offset)
{
    while (offset > 0 && o->buffer->text[offset - 1] != '\n')
        offset--;
    return offset;
}

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

/* Where the blanks before `offset` start. */
static uint32_t before_blanks(const offers *o, uint32_t offset)
{
    while (offset > 0 && is_blank(o->buffer->text[offset - 1]))
        offset--;
    return offset;
}

/* A line break as the file has them, and the indentation of the line of `offset` with its bullets. */
static const char *new_line_like(const offers *o, size_t offset)
{
    const char *text = o->buffer->text;
    const char *first = memchr(text, '\n', o->buffer->length);
    nb_text line = {.cx = o->cx};
    nb_text_add(&line, first && first > text && first[-1] == '\r' ? "\r\n" : "\n");
    for (size_t i = line_start(o, offset); i < offset && text[i] && strchr(" \t-+*", text[i]); i++)
        nb_text_add(&line, text[i] == '\t' ? "\t" : " ");
    return nb_text_finish(&line);
}

static void offer_repairs(offers *o, const nb_timeline *timeline, size_t start, size_t end)
{
    for (size_t i = 0; i < timeline->repairs.count; i++) {
        const nb_offered_repair *repair = &timeline->repairs.at[i];
        const nb_edit edit = repair->edit;
        if (repair->error_start > end || repair->error_end + !repair->mends < start)
            continue;
        const char *title = edit.text[0] == '\0'     ? "Remove this"
                            : edit.start == edit.end ? nb_format(o->cx, "Insert `%s`", edit.text)
                            : repair->mends          ? nb_format(o->cx, "Change to `%s`", edit.text)
                                            : nb_format(o->cx, "Name the lemmas: `%s`", edit.text);
        offer(o, (nb_action){title, repair->mends ? repair : NULL, .is_fix = repair->mends}, edit);
    }
}

static void offer_script(offers *o, size_t step)
{
    if (!o->steps[step].script)
        return;
    const char *new_line = new_line_like(o, start_of(o, step));
    nb_text text = {.cx = o->cx};
    for (const char *next = o->steps[step].script; *next; next++) {
        if (*next == '\n')
            nb_text_add(&text, new_line);
        else
            nb_text_bytes(&text, next, 1);
    }
    offer(o, (nb_action){.title = "Replace auto by the script that it found"},
          (nb_edit){start_of(o, step), end_of(o, step), nb_text_finish(&text)});
}

/* In place of a `skip` or a tactic that fails, or else after the step. */
static void offer_auto(offers *o, size_t step)
{
    const nb_proof_step *s = &o->steps[step];
    const uint32_t start = start_of(o, step);
    const uint32_t end = end_of(o, step);
    const nb_action action = {"Try auto here", .is_fix = true};
    const bool is_auto = end - start == strlen("auto.") &&
                         memcmp(o->buffer->text + start, "auto.", end - start) == 0;
    if (s->error ? s->sort != NB_STEP_BULLET && s->focused > 0 && !is_auto
                 : s->sort == NB_STEP_SKIP)
        offer(o, action, (nb_edit){start, end, "auto."});
    else if (!s->error && s->focused > 0 && end == o->item->last)
        offer(
            o, action,
            (nb_edit){end, end,
                      step > 0 ? " auto." : nb_format(o->cx, "%sauto.", new_line_like(o, start))});
}

/* The first of `-`, `+`, `*`, `--` and so on that the proof does not use. */
static const char *unused_bullet(const offers *o)
{
    for (size_t number = 0;; number++) {
        const size_t length = 1 + number / 3;
        char *bullet = nb_alloc_zeroed(o->cx, length + 1);
        memset(bullet, "-+*"[number % 3], length);
        bool used = false;
        for (size_t i = 0; i < o->count; i++)
            used |= o->steps[i].sort == NB_STEP_BULLET && end_of(o, i) - start_of(o, i) == length &&
                    o->buffer->text[start_of(o, i)] == bullet[0];
        if (!used)
            return bullet;
    }
}

/* A bullet hides all the other subgoals in focus, so each of them needs one. It goes before the
 * tactics that a subgoal has already, and one that has none gets a `skip`. */
static void offer_bullets(offers *o, size_t step)
{
    const nb_proof_step *split = &o->steps[step];
    const nb_proof_step *last = &o->steps[o->count - 1];
    if (step == 0 || split->count <= split[-1].count || last->error ||
        o->item->unknown_from != UINT32_MAX)
        return;
    const char *bullet = unused_bullet(o);
    const char *new_line = new_line_like(o, start_of(o, step));
    nb_action action = {.title = "Write out the bullets, one for each case"};
    nb_text added = {.cx = o->cx};
    const nb_goal_view *goal = split->goals;
    for (size_t i = 0, next = step + 1; i < split->focused; i++, goal = goal->next) {
        while (next < o->count && o->steps[next - 1].count > split->count - i)
            next++;
        const char *start = goal->rule
                                ? nb_format(o->cx, "%s%s %% %s%s%*s", new_line, bullet, goal->rule,
                                            new_line, (int)strlen(bullet) + 1, "")
                                : nb_format(o->cx, "%s%s ", new_line, bullet);
        /* Without tactics of its own, it must be where those of the subgoals before it have ended. */
        if (next < o->count ? o->steps[next].sort == NB_STEP_BULLET
                            : added.bytes.count == 0 && last->count != split->count - i)
            return;
        if (next < o->count)
            NB_PUSH(o->cx, action.edits,
                    (nb_edit){before_blanks(o, start_of(o, next)), start_of(o, next), start});
        else
            nb_text_add(&added, nb_format(o->cx, "%sskip.", start));
        next += next < o->count;
    }
    if (added.bytes.count > 0)
        NB_PUSH(
            o->cx, action.edits,
            (nb_edit){end_of(o, o->count - 1), end_of(o, o->count - 1), nb_text_finish(&added)});
    NB_PUSH(o->cx, o->found, action);
}

static bool is_unfinished(const nb_timeline_item *item)
{
    const nb_proof_step *last =
        item->record ? &item->record->steps.at[item->record->steps.count - 1] : NULL;
    return last && last->count > 0 && !last->error && item->unknown_from == UINT32_MAX;
}

/* The proof whose text, or the blanks after it, holds `offset`; NULL if there is none. An unfinished
 * one has its error on the first word of the next command, and so extends over that. */
static const nb_timeline_item *proof_at(const nb_buffer *buffer, const nb_timeline *timeline,
                                        size_t offset)
{
    const nb_timeline_item *items = timeline->items.at;
    size_t count = 0;
    while (count < timeline->items.count && items[count].start <= offset)
        count++;
    if (count > 1 && is_unfinished(&items[count - 2]) &&
        !memchr(buffer->text + items[count - 1].start, ' ', offset - items[count - 1].start))
        count--;
    return count > 0 && items[count - 1].record ? &items[count - 1] : NULL;
}

nb_actions nb_actions_at(nb_ctx *cx, const nb_buffer *buffer, const nb_timeline *timeline,
                         size_t start, size_t end)
{
    offers o = {cx, buffer, .item = proof_at(buffer, timeline, start)};
    offer_repairs(&o, timeline, start, end);
    if (!o.item)
        return o.found;
    o.steps = o.item->record->steps.at;
    o.count = o.item->record->steps.count;
    /* In the blanks at the start of a line, the cursor belongs to the command that follows. */
    const bool leads = before_blanks(&o, (uint32_t)start) < line_start(&o, start);
    size_t step = 0;
    while (step + 1 < o.count &&
           (start_of(&o, step + 1) <= start ||
            (leads && line_start(&o, start_of(&o, step + 1)) <= start && end_of(&o, step) < start)))
        step++;
    /* On the statement, it is for where the proof stops. */
    offer_auto(&o, step == 0 && o.steps[o.count - 1].count > 0 ? o.count - 1 : step);
    offer_script(&o, step);
    offer_bullets(&o, step);
    return o.found;
}
