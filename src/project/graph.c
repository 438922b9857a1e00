#include "project/graph.h"

#include "os/paths.h"

#include <sys/stat.h>

const nb_diagnostic *nb_keep_error(nb_ctx *cx)
{
    nb_keep_interrupt(cx);
    nb_guard(cx);
    const nb_diagnostic kept = nb_keep_diagnostic(cx, nb_diagnostic_of(&cx->error));
    return nb_keep_with_theory(cx, &kept, sizeof kept);
}

/* The names in a script */

typedef struct reference {
    nb_edge edge;
    const nb_command *command; /* NULL if it does not parse. */
    const nb_symbol *load_path;
} reference;

typedef NB_VECTOR(reference) references;

/* Of the last occurrence; 0 if there is none. */
static size_t last_offset_of(const nb_source *source, const char *word)
{
    const size_t length = strlen(word);
    size_t last = 0;
    for (size_t from = 0; from + length <= source->length; from++) {
        const char *found =
            memchr(source->text + from, word[0], source->length - length + 1 - from);
        if (!found)
            break;
        from = (size_t)(found - source->text);
        last = memcmp(found, word, length) == 0 ? from : last;
    }
    return last;
}

/* Imports mostly come first, so the rest of a file that the cache vouches for is never cut. */
static references references_in(nb_ctx *cx, const nb_source *source, nb_dialect dialect)
{
    static const char *const words[] = {"Import", "Specification", "Module"};
    size_t last = 0;
    for (size_t i = 0; i < NB_COUNT_OF(words); i++) {
        const size_t offset = last_offset_of(source, words[i]);
        last = offset > last ? offset : last;
    }
    const nb_document *document = nb_cut_beginning(cx, source, dialect, last);
    references found = {0};
    const nb_symbol *load_path = NULL;
    for (size_t i = 0; i < document->commands.count; i++) {
        const nb_command_kind kind = document->commands.at[i].kind;
        if (!nb_suffix_read_by(kind) && kind != NB_COMMAND_SET)
            continue;
        const nb_command *command = nb_command_at(document, i);
        if (kind == NB_COMMAND_SET) {
            if (command && command->value.kind == NB_VALUE_STRING &&
                strcmp(command->name.symbol->text, "load_path") == 0)
                load_path = nb_intern(cx, command->value.text);
        } else if (command && nb_reads_file(command)) {
            NB_PUSH(cx, found,
                    (reference){{i, document->commands.at[i].end, .name = command->value.span},
                                command,
                                load_path});
        } else if (!command) {
            NB_PUSH(cx, found, (reference){.edge = {i, .syntax_error = nb_keep_error(cx)}});
        }
    }
    return found;
}

static const char *stem_of(nb_ctx *cx, const char *script, const reference *named)
{
    return nb_find_source(cx, script, named->load_path, named->command->value.text,
                          nb_suffix_read_by(named->command->kind));
}

/* Which file a path means */

/* A canonical path takes a system call for each of its parts, and many files share a folder. */
const nb_symbol *nb_location_in(nb_graph *graph, const char *path)
{
    nb_ctx *cx = graph->cx;
    const nb_symbol *spelling = nb_intern(cx, nb_path_beside(cx, path, "."));
    const nb_symbol *folder = nb_map_find(graph->folders, spelling);
    if (!folder) {
        folder = nb_canonical_path(cx, spelling->text);
        graph->folders = nb_map_with(cx, graph->folders, spelling, folder);
    }
    const char *start = nb_with_suffix(cx, folder->length > 1 ? folder->text : "", "/");
    return nb_intern(cx, nb_with_suffix(cx, start, nb_base_name(path)));
}

const nb_symbol *nb_location_of(nb_ctx *cx, const char *path)
{
    return nb_location_in(&(nb_graph){.cx = cx}, path);
}

static bool is_link(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

typedef struct linked {
    const char *path, *target;
    nb_dialect dialect;
} linked;

static bool means_the_same_as_target(nb_ctx *cx, void *data)
{
    const linked *l = data;
    nb_source *source = NULL;
    NB_TRY(nb_source_read_with_theory(cx, l->path, &source));
    const references all = references_in(cx, source, l->dialect);
    for (size_t i = 0; i < all.count; i++)
        NB_TRY(!all.at[i].command || nb_location_of(cx, stem_of(cx, l->path, &all.at[i])) ==
                                         nb_location_of(cx, stem_of(cx, l->target, &all.at[i])));
    return true;
}

static const nb_symbol *origin_of(nb_graph *graph, const char *path)
{
    nb_ctx *cx = graph->cx;
    const nb_symbol *location = nb_location_in(graph, path);
    if (!is_link(path))
        return location;
    const nb_symbol *target = nb_canonical_path(cx, path);
    /* What a module's file may hold depends on its name. */
    if ((nb_is_module_file(path) || nb_is_module_file(target->text)) &&
        strcmp(nb_base_name(path), nb_base_name(target->text)) != 0)
        return location;
    const bool same =
        !nb_is_regular_file(path) ||
        nb_protect(cx, means_the_same_as_target, &(linked){path, target->text, graph->dialect});
    return same ? target : location;
}

nb_file *nb_file_with_origin(const nb_graph *graph, const nb_symbol *origin)
{
    return (nb_file *)nb_map_find(graph->by_origin, origin);
}

static nb_file *find_or_add(nb_graph *graph, const char *path, bool tidy)
{
    nb_ctx *cx = graph->cx;
    const nb_symbol *spelling =
        nb_intern(cx, path + (strncmp(path, "./", 2) == 0 && path[2] != '/' ? 2 : 0));
    const size_t number = nb_symbol_table_get(&graph->spellings, spelling);
    if (number)
        return graph->spelled.at[number - 1];
    const nb_symbol *origin = origin_of(graph, path);
    nb_file *file = nb_file_with_origin(graph, origin);
    if (!file) {
        file = NB_NEW(cx, nb_file);
        file->path = nb_intern(cx, tidy ? nb_tidy_path(cx, path) : path)->text;
        file->origin = origin;
        graph->by_origin = nb_map_with(cx, graph->by_origin, origin, file);
        NB_PUSH(cx, graph->files, file);
    }
    NB_PUSH(cx, graph->spelled, file);
    nb_symbol_table_set(cx, &graph->spellings, spelling, graph->spelled.count);
    return file;
}

nb_file *nb_file_at(nb_graph *graph, const char *path)
{
    return find_or_add(graph, path, false);
}

void nb_find_import(nb_graph *graph, const char *script, const nb_symbol *load_path,
                    const nb_command *command, nb_edge *edge)
{
    nb_ctx *cx = graph->cx;
    const char *stem = stem_of(cx, script, &(reference){.command = command, load_path});
    edge->path = nb_with_suffix(cx, stem, nb_suffix_read_by(command->kind));
    edge->file = find_or_add(graph, edge->path, graph->tidy);
}

/* Reading */

static bool read_source(nb_ctx *cx, void *data)
{
    nb_file *file = data;
    nb_source *source = NULL;
    NB_TRY(nb_source_read_with_theory(cx, file->path, &source));
    file->source = source;
    return true;
}

bool nb_read_file(nb_graph *graph, nb_file *file)
{
    nb_ctx *cx = graph->cx;
    if (!file->source && !file->unreadable) {
        if (nb_protect(cx, read_source, file))
            NB_PUSH(cx, graph->sources, file->source);
        else
            file->unreadable = nb_keep_error(cx)->message;
    }
    return file->source || nb_fail(cx, "%s", file->unreadable);
}

nb_script *nb_script_of(nb_graph *graph, nb_file *file, nb_dialect dialect)
{
    nb_ctx *cx = graph->cx;
    assert(file->source);
    if (file->scripts[dialect])
        return file->scripts[dialect];
    nb_script *script = NB_NEW(cx, nb_script);
    *script = (nb_script){file->source, .dialect = dialect};
    const references all = references_in(cx, file->source, dialect);
    for (size_t i = 0; i < all.count; i++) {
        reference *named = &all.at[i];
        if (named->command && named->command->kind == NB_COMMAND_SPECIFICATION)
            named->edge.specification =
                nb_specification_at(graph, dialect, stem_of(cx, file->path, named));
        else if (named->command)
            nb_find_import(graph, file->path, named->load_path, named->command, &named->edge);
        NB_PUSH(cx, script->edges, named->edge);
    }
    return file->scripts[dialect] = script;
}

const nb_document *nb_document_of(nb_ctx *cx, nb_script *script)
{
    if (!script->document)
        script->document = nb_cut_document(cx, script->source, script->dialect);
    return script->document;
}
