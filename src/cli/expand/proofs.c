/* The text of a plain script.
 *
 * A tactical works on several subgoals at once, while a plain script finishes one before it turns to
 * the next. So a step waits until its subgoal is the first open one.
 */
#include "base/symbol_table.h"
#include "cli/expand/expand.h"

typedef struct waiting_step {
    const nb_ran_step *step;
    const nb_ran_command *command;
    size_t next; /* For the same subgoal. All these numbers count from 1, and 0 is none. */
} waiting_step;

typedef struct writer {
    nb_text *text;
    const nb_source *source;
    size_t copied; /* Bytes of the source that have been dealt with. */
    /* Of the open proof: */
    nb_symbols open; /* The labels of the plain script's subgoals, the current one last. */
    NB_VECTOR(waiting_step) waiting;
    nb_symbol_table first_waiting, last_waiting; /* By label. */
    size_t margin;                               /* The indentation of its `Theorem`. */
} writer;

static void copy_up_to(writer *w, size_t end)
{
    if (end > w->copied)
        nb_text_bytes(w->text, w->source->text + w->copied, end - w->copied);
    w->copied = end;
}

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

/* Drops the blanks at the end of the text, and tells whether it then ends with a whole line. */
static bool trim(nb_text *text)
{
    while (text->bytes.count > 0 && is_blank(text->bytes.at[text->bytes.count - 1]))
        text->bytes.count--;
    return text->bytes.count == 0 || text->bytes.at[text->bytes.count - 1] == '\n';
}

/* Skips the blanks that come next in the source, and tells whether its line ends there. */
static bool skip_blanks(writer *w)
{
    while (w->copied < w->source->length && is_blank(w->source->text[w->copied]))
        w->copied++;
    return w->copied == w->source->length || w->source->text[w->copied] == '\n';
}

/* A line that held only this command goes with it. */
static void drop(writer *w, nb_span command)
{
    w->copied = command.end;
    if (skip_blanks(w) && trim(w->text) && w->copied < w->source->length)
        w->copied++;
}

static void start_line(writer *w, const nb_symbol *label)
{
    if (!trim(w->text))
        nb_text_add(w->text, "\n");
    const size_t depth = nb_depth_of_label(label->text);
    nb_text_add(w->text, nb_format(w->text->cx, "%*s", (int)(w->margin + 2 * depth), ""));
}

static void add_waiting(writer *w, const nb_ran_command *command)
{
    nb_ctx *cx = w->text->cx;
    for (const nb_ran_step *step = command->steps; step; step = step->next) {
        NB_PUSH(cx, w->waiting, (waiting_step){step, command, 0});
        const size_t last =
            nb_symbol_table_set(cx, &w->last_waiting, step->label, w->waiting.count);
        if (nb_symbol_table_get(&w->first_waiting, step->label))
            w->waiting.at[last - 1].next = w->waiting.count;
        else
            nb_symbol_table_set(cx, &w->first_waiting, step->label, w->waiting.count);
    }
}

/* The step whose turn it is, if there is one and it is of `command`; any will do if that is NULL. */
static const nb_ran_step *take_step(writer *w, const nb_ran_command *command)
{
    nb_ctx *cx = w->text->cx;
    const size_t number =
        w->open.count ? nb_symbol_table_get(&w->first_waiting, w->open.at[w->open.count - 1]) : 0;
    if (!number || (command && w->waiting.at[number - 1].command != command))
        return NULL;
    const nb_ran_step *step = w->waiting.at[number - 1].step;
    nb_symbol_table_set(cx, &w->first_waiting, step->label, w->waiting.at[number - 1].next);
    w->open.count--;
    for (size_t i = step->left.count; i-- > 0;)
        NB_PUSH(cx, w->open, step->left.at[i]);
    return step;
}

/* Each on a line of its own. Gives how many. */
static size_t write_steps(writer *w, const nb_ran_command *command)
{
    size_t count = 0;
    for (const nb_ran_step *step; (step = take_step(w, command)); count++) {
        start_line(w, step->label);
        nb_text_add(w->text, step->text);
        nb_text_add(w->text, ".");
    }
    return count;
}

static bool write_tactic(writer *w, const nb_ran_command *command)
{
    for (const nb_ran_step *step = command->steps; step; step = step->next)
        if (!step->text)
            return nb_fail_at(w->text->cx, NB_ERROR_GENERAL,
                              step->span.source ? step->span : command->span,
                              "This tactic has no plain form in Abella 2.0.8");
    if (write_steps(w, NULL) > 0 && w->open.count > 0)
        start_line(w, w->open.at[w->open.count - 1]);
    add_waiting(w, command);
    if (command->is_simple && take_step(w, command))
        copy_up_to(w, command->span.end);
    const size_t written = write_steps(w, command->ends_proof ? NULL : command);
    if (!command->is_simple && written == 0) {
        drop(w, command->span);
        return true;
    }
    w->copied = command->span.end;
    /* The next tactic on this line may be for another subgoal. */
    if (written > 0 && !skip_blanks(w) && w->source->text[w->copied] != '%')
        start_line(w, w->open.count ? w->open.at[w->open.count - 1] : nb_intern(w->text->cx, ""));
    else
        w->copied = command->span.end;
    return true;
}

static void open_proof(writer *w, nb_span theorem)
{
    *w = (writer){w->text, w->source, .copied = w->copied};
    NB_PUSH(w->text->cx, w->open, nb_intern(w->text->cx, ""));
    while (w->margin < theorem.start && w->source->text[theorem.start - w->margin - 1] == ' ')
        w->margin++;
    if (w->margin < theorem.start && w->source->text[theorem.start - w->margin - 1] != '\n')
        w->margin = 0;
}

static void replace(writer *w, nb_span span, const char *text)
{
    copy_up_to(w, span.start);
    if (!*text) {
        drop(w, span);
        return;
    }
    nb_text_add(w->text, text);
    w->copied = span.end;
    /* A bullet has become blanks, which may be all that is left of its line. */
    if (is_blank(*text) && w->copied < w->source->length && w->source->text[w->copied] == '\n')
        drop(w, span);
}

bool nb_plain_script(nb_text *text, const nb_source *source, const nb_ran_command *commands,
                     nb_redirection *redirect, void *data)
{
    writer w = {text, .source = source};
    for (const nb_ran_command *command = commands; command; command = command->next) {
        const char *name = NULL;
        copy_up_to(&w, command->span.start);
        switch (command->treatment) {
        case NB_KEEP:
            break;
        case NB_REFUSE:
            return nb_fail_at(text->cx, NB_ERROR_GENERAL, command->span, "%s", command->text);
        case NB_OPEN_PROOF:
            open_proof(&w, command->span);
            if (command->text)
                replace(&w, command->span, command->text);
            break;
        case NB_REWRITE:
            replace(&w, command->span, command->text);
            break;
        case NB_USE_STEPS:
            NB_TRY(write_tactic(&w, command));
            break;
        case NB_LOAD_PATH:
            if (redirect)
                drop(&w, command->span);
            break;
        case NB_REDIRECT:
            name = redirect ? redirect(data, command) : NULL;
            if (name)
                replace(&w, command->name, name);
        }
    }
    copy_up_to(&w, source->length);
    return true;
}
