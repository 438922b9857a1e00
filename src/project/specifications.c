/* The specifications of a graph.
 *
 * The key of a script covers all the texts of its specification, and only loading tells which files
 * those are. So the cache keeps their names, with the digest of the texts. While these files give
 * that digest, loading would read the same and succeed again, and can wait until a script is run.
 */
#include "os/build.h"
#include "os/paths.h"
#include "project/cache.h"
#include "project/graph.h"
#include "session/commands.h"

/* Records the sources as read, and gives their digest. */
static nb_digest take_sources(nb_graph *graph, nb_sources sources)
{
    nb_digests texts = {0};
    for (size_t i = 0; i < sources.count; i++) {
        NB_PUSH(graph->cx, texts, nb_digest_of(sources.at[i]->text, sources.at[i]->length));
        NB_PUSH(graph->cx, graph->sources, sources.at[i]);
    }
    return nb_digest_of_all(texts);
}

static bool link_and_declare(nb_ctx *cx, void *data)
{
    nb_specification_node *node = data;
    nb_specification *read = &node->loaded.specification;
    NB_TRY(nb_load_modules(cx, node->how, read));
    node->loaded.alone = nb_theory_initial(cx, nb_theory_origin(read->signature));
    return nb_add_specification(cx, &node->loaded.alone, read);
}

static void load(nb_graph *graph, nb_specification_node *node)
{
    nb_ctx *cx = graph->cx;
    const nb_checkpoint before = nb_checkpoint_here(cx);
    if (!nb_protect(cx, link_and_declare, node)) {
        nb_trail_undo(cx, before.trail);
        if (cx->error.kind == NB_ERROR_RESOURCE) {
            nb_backtrack(cx, before);
            node->loaded = (nb_loaded_specification){0};
        }
        node->failure = nb_keep_error(cx);
    }
    node->deferred = false;
    node->digest = take_sources(graph, node->loaded.specification.sources);
}

/* Whether each name that it accumulates meant the file of that name in its own folder. Otherwise
 * it could mean another file next time, though none of the texts has changed. */
static bool stays_in_folder(nb_ctx *cx, const nb_specification_node *node)
{
    const nb_linked_program *linked = node->loaded.specification.linked;
    for (size_t i = 0; i < linked->places.count; i++) {
        const nb_module_place *place = &linked->places.at[i];
        if (place->sort != NB_PLACE_FILE)
            continue;
        const char *name =
            nb_concatenate(cx, place->span.source->text + place->span.start,
                           place->span.end - place->span.start, strrchr(place->name->text, '.'));
        NB_TRY(!strchr(name, '/') &&
               strcmp(place->name->text, nb_path_beside(cx, node->how.stem, name)) == 0);
    }
    return true;
}

static void remember_files(nb_ctx *cx, const nb_specification_node *node, nb_digest key)
{
    const nb_sources sources = node->loaded.specification.sources;
    nb_cache_entry entry = {.interface = node->digest};
    for (size_t i = 0; i < sources.count; i++) {
        /* A pipe cannot be read twice. */
        if (!nb_is_regular_file(sources.at[i]->path))
            return;
        NB_PUSH(cx, entry.files, nb_intern(cx, nb_base_name(sources.at[i]->path)));
    }
    nb_write_cache(cx, key, &entry);
}

static bool recall_files(nb_graph *graph, nb_specification_node *node, nb_digest key)
{
    nb_ctx *cx = graph->cx;
    const nb_cache_entry entry = nb_read_cache(cx, key);
    nb_sources sources = {0};
    for (size_t i = 0; i < entry.files.count; i++) {
        nb_source *source = NULL;
        const char *path = nb_path_beside(cx, node->how.stem, entry.files.at[i]->text);
        if (!nb_source_read_with_theory(cx, path, &source)) {
            nb_keep_interrupt(cx);
            return false;
        }
        NB_PUSH(cx, sources, source);
    }
    node->loaded.specification.sources = sources;
    node->digest = take_sources(graph, sources);
    return entry.found && nb_same_digest(node->digest, entry.interface);
}

nb_specification_node *nb_specification_at(nb_graph *graph, nb_dialect dialect, const char *stem)
{
    nb_ctx *cx = graph->cx;
    const nb_symbol *name =
        nb_intern(cx, nb_format(cx, "%d:%s", (int)dialect, nb_location_in(graph, stem)->text));
    nb_specification_node *node = (nb_specification_node *)nb_map_find(graph->specifications, name);
    if (node)
        return node;
    node = NB_NEW(cx, nb_specification_node);
    node->how = (nb_loading){dialect, stem, .records_uses = graph->keep_places};
    node->origin = nb_canonical_path(cx, nb_with_suffix(cx, stem, ".sig"));
    const nb_digest key =
        nb_digest_with_text(nb_digest_of(name->text, name->length), nb_build_identity);
    node->deferred = graph->defers && recall_files(graph, node, key);
    if (!node->deferred) {
        load(graph, node);
        if (graph->defers && !node->failure && stays_in_folder(cx, node))
            remember_files(cx, node, key);
    }
    graph->specifications = nb_map_with(cx, graph->specifications, name, node);
    return node;
}

void nb_need_specification(nb_graph *graph, nb_specification_node *node)
{
    if (!node->deferred)
        return;
    nb_ctx *cx = graph->cx;
    const nb_digest expected = node->digest;
    load(graph, node);
    if (node->failure && node->failure->kind == NB_ERROR_RESOURCE)
        nb_exhausted(cx, node->failure->message);
    if (node->failure || !nb_same_digest(node->digest, expected))
        nb_exhausted(cx,
                     nb_format(cx, "The specification \"%s\" changed while it was being checked",
                               node->how.stem));
}
