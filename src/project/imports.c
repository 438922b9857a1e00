#include "project/imports.h"

#include "os/paths.h"
#include "project/pass.h"
#include "session/commands.h"

/* What a state's `resolved` points to. Its files are all settled, and never change again. */
typedef struct known_files {
    nb_map by_origin, specifications;
} known_files;

static nb_graph graph_of(const nb_session *session, const nb_state *state)
{
    const known_files *known = state->resolved;
    nb_graph graph = {session->cx, .dialect = session->config.dialect};
    if (known) {
        graph.by_origin = known->by_origin;
        graph.specifications = known->specifications;
    }
    return graph;
}

static void remember(const nb_graph *graph, nb_state *state)
{
    const known_files known = {graph->by_origin, graph->specifications};
    state->resolved = nb_copy(graph->cx, &known, sizeof known);
}

static bool resolve_import(const nb_session *session, const nb_command *command, nb_state *state,
                           const nb_checked_file **checked)
{
    nb_ctx *cx = session->cx;
    const nb_cache_use use = *(const nb_cache_use *)session->config.resolver.data;
    const nb_project_config config = {
        .dialect = session->config.dialect, .no_cache = use == NB_IGNORE_CACHE, .jobs = 1};
    nb_project project = {cx, &config, graph_of(session, state), .for_session = true,
                          .only_cached = use == NB_ONLY_CACHED};
    /* The session's own script is open, so that an import of it is a cycle. */
    const nb_symbol *origin = nb_theory_origin(state->theory);
    nb_file *own = NB_NEW(cx, nb_file);
    *own = (nb_file){session->config.path, origin, .open = true};
    project.graph.by_origin = nb_map_with(cx, project.graph.by_origin, origin, own);
    project.current = own;
    nb_edge import = {.name = command->value.span};
    nb_find_import(&project.graph, session->config.path, state->options.load_path, command,
                   &import);
    const nb_followed_edge edge = nb_follow_import(&project, &import);
    if (edge.failure)
        return nb_fail_with(cx, edge.failure);
    project.graph.by_origin = nb_map_with(cx, project.graph.by_origin, origin, NULL);
    remember(&project.graph, state);
    *checked = edge.imported->checked;
    return true;
}

static bool resolve_specification(const nb_session *session, const nb_command *command,
                                  nb_state *state, const nb_loaded_specification **specification)
{
    nb_graph graph = graph_of(session, state);
    const char *stem = nb_find_source(session->cx, session->config.path, state->options.load_path,
                                      command->value.text, ".sig");
    const nb_specification_node *node = nb_specification_at(&graph, session->config.dialect, stem);
    if (node->failure)
        return nb_fail_with(session->cx, node->failure);
    remember(&graph, state);
    *specification = &node->loaded;
    return true;
}

nb_resolver nb_disk_resolver(nb_cache_use use)
{
    static const nb_cache_use uses[] = {NB_USE_CACHE, NB_IGNORE_CACHE, NB_ONLY_CACHED};
    return (nb_resolver){resolve_import, resolve_specification, &uses[use]};
}

/* Caching a session's own script */

const char *nb_compiled_name(nb_ctx *cx, const char *script)
{
    if (nb_is_module_file(script))
        return nb_format(cx, "%sc", script);
    return nb_has_suffix(script, ".thm") ? nb_format(cx, "%.*sc", (int)strlen(script) - 1, script)
                                         : NULL;
}

typedef struct recorder {
    nb_script *script;
    nb_digest *edges;
    NB_VECTOR(const nb_stated_theorem *) proofs;  /* Those still to come, latest first. */
    NB_VECTOR(const nb_proof_warning *) warnings; /* Likewise. */
    nb_keys keys;
    nb_cache_entry entry;
} recorder;

/* False if a name no longer means what the session has read. */
static bool find_key(nb_graph *graph, nb_file *file, recorder *r, nb_digest *key)
{
    const nb_map specifications = graph->specifications;
    r->script = nb_script_of(graph, file, graph->dialect);
    NB_TRY(graph->specifications.root == specifications.root);
    r->edges = NB_ARRAY(graph->cx, nb_digest, r->script->edges.count);
    *key = nb_digest_of_script(r->script);
    for (size_t i = 0; i < r->script->edges.count; i++) {
        const nb_edge *edge = &r->script->edges.at[i];
        NB_TRY(!edge->syntax_error && (!edge->file || edge->file->settled));
        r->edges[i] = nb_digest_of_edge(graph->cx, file, edge,
                                        edge->file ? edge->file->pass->interface : (nb_digest){0});
        *key = nb_digest_join(*key, r->edges[i]);
    }
    return true;
}

static bool record_proof(nb_ctx *cx, recorder *r, size_t index)
{
    const nb_document *document = r->script->document;
    NB_TRY(r->proofs.count > 0);
    const nb_stated_theorem *stated = r->proofs.at[--r->proofs.count];
    const size_t last = nb_command_after(document, stated->end - 1);
    NB_TRY(nb_command_after(document, stated->name.span.start) == index &&
           last < nb_end_of_tactics(document, index));
    nb_result result = nb_result_of_stated(stated, last - index);
    while (r->warnings.count > 0 &&
           r->warnings.at[r->warnings.count - 1]->theorem == stated->name.span.start)
        nb_add_warning(cx, &result.warnings, &r->warnings.at[--r->warnings.count]->diagnostic);
    NB_PUSH(cx, r->entry.proofs,
            (nb_cached_proof){nb_key_of_proof(&r->keys, index),
                              nb_encode_result(cx, &result, nb_span_of_proof(document, index))});
    nb_add_theorem_to_keys(&r->keys, index, stated->name.symbol, stated->theorem);
    return true;
}

void nb_cache_session(const nb_session *session, const nb_source *source,
                      const nb_proof_warning *warnings)
{
    nb_ctx *cx = session->cx;
    /* An import starts from the default options. The others change only what is shown. */
    const nb_options *options = &session->start.state.options;
    if (options->search_depth != nb_default_options().search_depth || options->load_path ||
        session->config.names == NB_NAMES_WARN)
        return;
    nb_graph graph = graph_of(session, &session->state);
    nb_file file = {session->config.path, nb_file_at(&graph, session->config.path)->origin,
                    .source = source};
    recorder r = {.entry.passes = true};
    nb_digest key;
    if (!find_key(&graph, &file, &r, &key) || nb_read_cache(cx, key).passes)
        return;
    for (const nb_stated_theorem *stated = session->state.stated; stated; stated = stated->earlier)
        if (stated->end > 0)
            NB_PUSH(cx, r.proofs, stated);
    for (; warnings; warnings = warnings->earlier)
        NB_PUSH(cx, r.warnings, warnings);
    const nb_document *document = nb_document_of(cx, r.script);
    r.keys = nb_start_keys(cx, document);
    for (size_t i = 0, edge = 0; i + 1 < document->commands.count; i++) {
        const bool reads = edge < r.script->edges.count && r.script->edges.at[edge].command == i;
        if (document->commands.at[i].kind != NB_COMMAND_THEOREM)
            nb_add_command_to_keys(&r.keys, i, reads ? r.edges[edge++] : (nb_digest){0});
        else if (!record_proof(cx, &r, i))
            return;
    }
    nb_write_cache(cx, key, &r.entry);
}
