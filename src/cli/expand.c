/* `nabella expand -o DIR PATH...`; see expand/expand.h. */
#include "cli/expand/expand.h"

#include "os/paths.h"
#include "project/graph.h"
#include "session/output.h"

static const char synopsis[] =
    "Usage: nabella expand [OPTION]... -o DIR PATH...\n"
    "\n"
    "Writes the scripts, those in the folders, and all that they read, in plain Abella 2.0.8.\n"
    "Automation, tacticals and bullets become the tactics that they ran; comments stay.\n";
static const char exit_codes[] =
    "Exit code: 0 success, 1 a script has an error or no plain form, 2 wrong usage, unreadable\n"
    "input or failed output.\n";

typedef struct output_file {
    const nb_source *source;
    const char *place;            /* Its path in the output folder, with a slash before it. */
    const nb_file_report *report; /* NULL for a file of a specification, which is only copied. */
    const nb_ran_command *commands;
    nb_text text;
} output_file;

typedef struct expander {
    nb_ctx *cx;
    const char *top, *folder;
    nb_command_log log;
    NB_VECTOR(output_file *) files;
    nb_symbol_table numbers; /* From origins to `files`, counted from 1. */
    int status;
    nb_span foreign; /* The first command that reads a specification beyond Abella's syntax. */
    bool absolute;   /* Imports are named by absolute paths. */
    const output_file *current; /* That which is being written. */
    nb_diagnostic plain_error;  /* The first in the plain scripts; its message is NULL if none. */
} expander;

static output_file *file_with_origin(const expander *e, const nb_symbol *origin)
{
    const size_t number = nb_symbol_table_get(&e->numbers, origin);
    return number ? e->files.at[number - 1] : NULL;
}

static output_file *add_file(expander *e, const nb_source *source, const nb_symbol *origin)
{
    output_file *file = file_with_origin(e, origin);
    if (file)
        return file;
    file = NB_NEW(e->cx, output_file);
    file->source = source;
    file->place = nb_format(e->cx, "/%s", nb_place_in_output(e->cx, e->top, origin));
    NB_PUSH(e->cx, e->files, file);
    nb_symbol_table_set(e->cx, &e->numbers, origin, e->files.count);
    return file;
}

/* A link keeps its own name, by which other files of the specification know it. */
static output_file *add_part(expander *e, const nb_source *source)
{
    return add_file(e, source, nb_location_of(e->cx, source->path));
}

static void take_report(void *data, const nb_file_report *report)
{
    expander *e = data;
    const int status = report->failed ? nb_write_findings(report) : NB_EXIT_PROVED;
    e->status = status > e->status ? status : e->status;
    for (size_t i = 0; i < report->uses.count; i++)
        for (size_t k = 0; k < report->uses.at[i].specification.count; k++)
            add_part(e, report->uses.at[i].specification.at[k]);
    if (!report->source)
        return;
    for (size_t i = 0; i < report->uses.count && !e->foreign.source; i++) {
        const nb_use_report *use = &report->uses.at[i];
        if (use->loaded && use->loaded->notation)
            e->foreign =
                nb_command_span(report->document, nb_command_after(report->document, use->end - 1));
    }
    output_file *file = add_file(e, report->source, report->origin);
    file->report = report;
    file->commands = nb_take_commands(&e->log, report);
}

static void observe(void *data, const nb_session *after, const nb_command *command, nb_span span,
                    bool failed)
{
    (void)span;
    nb_log_command(&((expander *)data)->log, after, failed ? NULL : command);
}

static void record(void *data, const nb_plain_step *step)
{
    nb_log_plain_step(&((expander *)data)->log, step);
}

/* The names of files */

/* From the folder of `from`, without the suffix. */
static const char *way_to(nb_ctx *cx, const output_file *from, const output_file *to)
{
    const char *way = nb_relative_path(cx, from->place, to->place);
    const char *suffix = strrchr(way, '.');
    return nb_format(cx, "%.*s", (int)(suffix ? (size_t)(suffix - way) : strlen(way)), way);
}

/* Abella knows an import by its path as it is put together, and never simplifies one. False if
 * it would meet a file under two spellings, and so import it twice. */
static bool has_one_spelling_each(const expander *e, const output_file *file, const char *path,
                                  nb_symbol_table *spellings)
{
    nb_ctx *cx = e->cx;
    nb_guard(cx);
    for (size_t i = 0; i < file->report->uses.count; i++) {
        const nb_symbol *origin = file->report->uses.at[i].import;
        if (!origin)
            continue;
        const output_file *imported = file_with_origin(e, origin);
        const nb_symbol *spelling =
            nb_intern(cx, nb_path_beside(cx, path, way_to(cx, file, imported)));
        const size_t before = nb_symbol_table_set(cx, spellings, origin, spelling->id + 1);
        NB_TRY(before ? before == spelling->id + 1
                      : has_one_spelling_each(e, imported, spelling->text, spellings));
    }
    return true;
}

static bool needs_absolute_paths(const expander *e)
{
    bool needed = false;
    for (size_t i = 0; i < e->files.count && !needed; i++) {
        const nb_arena_mark scratch = nb_arena_here(&e->cx->work);
        nb_symbol_table spellings = {0};
        needed =
            e->files.at[i]->report && !has_one_spelling_each(e, e->files.at[i], NULL, &spellings);
        nb_arena_release(&e->cx->work, scratch);
    }
    return needed;
}

static const char *redirect(void *data, const nb_ran_command *command)
{
    expander *e = data;
    const nb_file_report *report = e->current->report;
    const nb_use_report *use = report->uses.at;
    while (use->end != command->span.end)
        use++;
    assert(use < report->uses.at + report->uses.count);
    if (!use->import)
        return nb_format(e->cx, "\"%s\"",
                         way_to(e->cx, e->current, add_part(e, use->specification.at[0])));
    const output_file *to = file_with_origin(e, use->import);
    if (!e->absolute)
        return nb_format(e->cx, "\"%s\"", way_to(e->cx, e->current, to));
    return nb_format(e->cx, "\"%s/%s\"", nb_canonical_path(e->cx, e->folder)->text,
                     way_to(e->cx, &(output_file){.place = "/"}, to));
}

/* Checking the result */

static bool check_plain_specification(nb_ctx *cx, const nb_source *source)
{
    const nb_document *document = nb_cut_document(cx, source, NB_DIALECT_2_0);
    for (size_t i = 0; i < document->commands.count; i++) {
        const nb_tokens tokens = nb_tokens_of(document, i);
        if (tokens.at[0].kind == NB_KEY_END)
            break;
        for (size_t k = 0; k < tokens.count; k++)
            if (tokens.at[k].kind == NB_TOKEN_CARET)
                return nb_fail_at(cx, NB_ERROR_GENERAL,
                                  (nb_span){source, tokens.at[k].start, tokens.at[k].end},
                                  "Abella 2.0.8 has no `f^N`: write it out in the specification");
    }
    return true;
}

static bool give_plain_text(void *data, const char *path, const char **text, size_t *length)
{
    const expander *e = data;
    const output_file *file = file_with_origin(e, nb_intern(e->cx, path));
    NB_TRY(file && file->report);
    *text = file->text.bytes.at;
    *length = file->text.bytes.count;
    return true;
}

static void take_plain_report(void *data, const nb_file_report *report)
{
    expander *e = data;
    for (size_t i = 0; i < report->findings.count && !e->plain_error.message; i++)
        if (report->findings.at[i].diagnostic.severity == NB_SEVERITY_ERROR)
            e->plain_error = report->findings.at[i].diagnostic;
}

static bool compose(expander *e, nb_redirection *redirection)
{
    for (size_t i = 0; i < e->files.count; i++) {
        output_file *file = e->files.at[i];
        e->current = file;
        file->text = (nb_text){.cx = e->cx};
        if (file->report)
            NB_TRY(nb_plain_script(&file->text, file->source, file->commands, redirection, e));
        else
            NB_TRY(check_plain_specification(e->cx, file->source));
    }
    return true;
}

/* Before anything is written, the plain texts are checked in the places of the scripts. */
static bool check_plain_texts(expander *e, nb_project_config config)
{
    if (e->foreign.source)
        return nb_fail_at(e->cx, NB_ERROR_GENERAL, e->foreign,
                          "This specification uses more of λProlog than Abella 2.0.8 reads, so it "
                          "has no plain form");
    config.dialect = NB_DIALECT_2_0;
    config.either_dialect = false;
    config.observe = NULL;
    config.record = NULL;
    config.unsaved = give_plain_text;
    config.report = take_plain_report;
    NB_TRY(compose(e, NULL) && nb_check_project(e->cx, &config));
    const nb_diagnostic *error = &e->plain_error;
    if (!error->message)
        return true;
    const output_file *file =
        error->span.source ? file_with_origin(e, nb_canonical_path(e->cx, error->span.source->path))
                           : NULL;
    nb_fail_with(e->cx, error);
    return nb_add_note(e->cx, (nb_span){0}, "That is in the expanded text, under dialect 2.0%s",
                       file && file->report && file->report->dialect != NB_DIALECT_2_0
                           ? ". The script needs a later one, so it has no plain form"
                           : "");
}

/* Writing */

static bool write_files(expander *e)
{
    nb_ctx *cx = e->cx;
    for (size_t i = 0; i < e->files.count; i++) {
        const char *path = nb_format(cx, "%s%s", e->folder, e->files.at[i]->place);
        if (file_with_origin(e, nb_canonical_path(cx, path)) ||
            nb_is_same_file(path, e->files.at[i]->source->path))
            return nb_fail(cx, "Writing \"%s\" would overwrite one of the sources", path);
    }
    e->absolute = needs_absolute_paths(e);
    NB_TRY(nb_make_folder(cx, e->folder) && compose(e, redirect));
    for (size_t i = 0; i < e->files.count; i++) {
        const output_file *file = e->files.at[i];
        const char *path = nb_format(cx, "%s%s", e->folder, file->place);
        NB_TRY(file->report ? nb_write_file(cx, path, file->text.bytes.at, file->text.bytes.count)
                            : nb_write_file(cx, path, file->source->text, file->source->length));
    }
    printf("Wrote %zu file%s in %s\n", e->files.count, e->files.count == 1 ? "" : "s", e->folder);
    if (e->absolute)
        printf("Imports are named by absolute paths, since Abella would take two relative paths of "
               "one file for two files\n");
    return true;
}

static int fail(nb_ctx *cx, int status)
{
    nb_describe_error(nb_file_sink(status == NB_EXIT_USAGE ? stderr : stdout), &cx->error);
    return status;
}

int nb_cli_expand(nb_ctx *cx, nb_arguments *arguments)
{
    expander e = {cx, .log = {.cx = cx}};
    nb_project_config config = nb_lenient_check(take_report, &e);
    config.observe = observe;
    config.record = record;
    const nb_option options[] = {
        {'o', "output", "DIR", "write the files in this folder", .text = &e.folder},
        NB_DIALECT_OPTION(&config),
        NB_TIMEOUT_OPTION(&config),
        {0},
    };
    if (!nb_read_options(cx, arguments, (nb_usage){synopsis, exit_codes, options}))
        return arguments->wrong ? NB_EXIT_USAGE : NB_EXIT_PROVED;
    if (!e.folder || !e.folder[0])
        nb_complain(arguments, "expected -o and a folder to write in");
    e.top = nb_common_folder(cx, arguments);
    config.paths = nb_paths_of_operands(cx, arguments, false);
    if (arguments->wrong)
        return NB_EXIT_USAGE;
    if (!nb_check_project(cx, &config))
        return fail(cx, NB_EXIT_NOT_PROVED);
    if (e.status != NB_EXIT_PROVED)
        return e.status;
    if (!check_plain_texts(&e, config))
        return fail(cx, NB_EXIT_NOT_PROVED);
    return write_files(&e) ? NB_EXIT_PROVED : fail(cx, NB_EXIT_USAGE);
}
