#include "editor/outline.h"

#include "session/output.h"

/* After a command outside proofs. Latest first. */
typedef struct nb_outline_state {
    nb_span command;
    nb_state state;
    nb_style style;
    const struct nb_outline_state *earlier;
} outline_state;

typedef struct loader {
    nb_outline *outline;
    nb_buffers buffers;
} loader;

static bool unsaved(void *listener, const char *origin, const char **text, size_t *length)
{
    return nb_unsaved_text(((const loader *)listener)->buffers, origin, text, length);
}

static nb_recall postpone(void *listener, const nb_proof_place *proof, const char **result)
{
    (void)listener;
    (void)proof;
    (void)result;
    return NB_RECALL_POSTPONE;
}

static void keep_state(void *listener, const nb_session *after, const nb_command *command,
                       nb_span span, bool failed)
{
    (void)command;
    (void)failed;
    const loader *l = listener;
    const nb_state *state = &after->state;
    if (!nb_buffer_at(l->buffers, nb_theory_origin(state->theory)->text))
        return;
    const outline_state kept = {span, *state, nb_session_printer(after, state).style,
                                l->outline->states};
    l->outline->states = nb_keep(after->cx, &kept, sizeof kept);
}

static void take_report(void *listener, const nb_file_report *report)
{
    nb_index_report(&((const loader *)listener)->outline->index, report);
}

bool nb_load_outline(nb_ctx *cx, nb_editor_options options, nb_buffers buffers, nb_paths paths,
                     nb_outline *outline)
{
    *outline = (nb_outline){.index = {.cx = cx}};
    const nb_project_config config = {
        .paths = paths,
        .dialect = options.dialect,
        .either_dialect = options.either_dialect,
        .no_cache = true,
        .keep_places = true,
        .jobs = 1,
        .report = take_report,
        .listener = &(loader){outline, buffers},
        .unsaved = unsaved,
        .recall = postpone,
        .observe = keep_state,
    };
    return nb_check_project(cx, &config);
}

nb_cursor_context nb_context_at(const nb_outline *outline, const nb_indexed_file *file,
                                size_t offset, const nb_goal_view *goal)
{
    nb_ctx *cx = outline->index.cx;
    const nb_dialect dialect = file->report->dialect;
    nb_state *state = NB_NEW(cx, nb_state);
    state->theory = nb_theory_initial(cx, file->origin);
    nb_cursor_context around = {cx, state, {.dialect = dialect}, file->source->path, goal};
    /* A theorem joins the theory with its proof, so the next command is the first to have it. */
    const nb_theory *next = file->theory;
    for (const outline_state *s = outline->states; s; s = s->earlier) {
        if (s->command.source != file->source || s->style.dialect != dialect)
            continue;
        if (s->command.end > offset) {
            next = s->state.theory;
            continue;
        }
        *state = s->state;
        around.style = s->style;
        if (nb_in_proof(state) && !goal)
            state->theory = next;
        break;
    }
    return around;
}

/* Completion */

/* Where the command that is being written at `offset` may start. */
static size_t start_of_command(const nb_document *document, size_t offset)
{
    size_t index = nb_command_after(document, offset);
    const nb_extent *commands = document->commands.at;
    /* One without its period goes on into the blanks after it. */
    if (index > 0 && commands[index].start >= offset &&
        document->source->text[commands[index - 1].end - 1] != '.')
        index--;
    return index > 0 ? commands[index - 1].end : 0;
}

static nb_completions declared_names(const nb_name_index *index, const char *prefix)
{
    nb_completions found = {0};
    for (size_t i = 0; i < index->files.count; i++) {
        for (size_t k = 0; k < index->files.at[i]->declarations.count; k++) {
            const nb_declared *declared = &index->files.at[i]->declarations.at[k];
            const char *name = declared->name.symbol->text;
            if (declared->space != NB_SPACE_LABEL && strncmp(name, prefix, strlen(prefix)) == 0)
                NB_PUSH(index->cx, found,
                        (nb_completion){name, .sort = declared->space == NB_SPACE_TYPE
                                                          ? NB_SORT_TYPE
                                                          : NB_SORT_CONSTANT});
        }
    }
    return found;
}

nb_completing nb_complete_at(const nb_outline *outline, const nb_indexed_file *file, size_t offset,
                             const nb_goal_view *goal)
{
    nb_ctx *cx = outline->index.cx;
    const size_t first = file->report ? start_of_command(file->report->document, offset) : 0;
    const char *text = nb_format(cx, "%.*s", (int)(offset - first), file->source->text + first);
    nb_scanned_text typed = file->report
                                ? nb_scan_script(cx, file->report->dialect, text, strlen(text))
                                : nb_scan_clauses(cx, NB_DIALECT_2_0, text, strlen(text));
    const nb_token last =
        typed.tokens.count > 0 ? typed.tokens.at[typed.tokens.count - 1] : (nb_token){0};
    const char *line = strrchr(text + last.end, '\n');
    const bool in_word = !typed.in_string && last.symbol && first + last.end == offset;
    const size_t typed_from = typed.in_string ? last.start + 1
                              : in_word       ? last.start
                                              : strlen(text);
    nb_completing at = {.start = first + typed_from};
    if (!typed.in_string && (typed.in_comment || strchr(line ? line : text + last.end, '%')))
        return at;
    if (!file->report) {
        at.found = declared_names(&outline->index, text + typed_from);
        return at;
    }
    typed.tokens.count -= in_word;
    typed.commands = 0;
    at.around = nb_context_at(outline, file, at.start, goal);
    at.found = nb_complete(&at.around, &typed, text + typed_from);
    return at;
}
