/* The requests about names: definitions, references, renaming and symbols. */
#include "cli/lsp/server.h"
#include "os/paths.h"

#include <ctype.h>

static nb_location_maker maker_for(const nb_request *r)
{
    return (nb_location_maker){r->cx, &r->server->client, .open = r->server->buffers};
}

/* The name at the position, or NULL. `all` gets those of its file. */
static const nb_mention *mention_asked_about(const nb_request *r, nb_mentions *all)
{
    *all = r->file ? nb_mentions_in(&r->outline->index, r->file) : (nb_mentions){0};
    return nb_mention_at(*all, r->start);
}

bool nb_lsp_definition(nb_request *r, json_t **result)
{
    nb_mentions all;
    const nb_mention *mention = mention_asked_about(r, &all);
    nb_location_maker maker = maker_for(r);
    if (mention && mention->declared)
        *result = json_pack("[o]", nb_json_location(&maker, mention->declared->name.span));
    else if (mention && mention->file)
        *result =
            json_pack("[o]", nb_json_location(&maker, (nb_span){mention->file->source, 0, 0}));
    return true;
}

static nb_mentions references_asked_for(const nb_request *r)
{
    nb_mentions all;
    const nb_mention *mention = mention_asked_about(r, &all);
    return mention ? nb_references_to(&r->outline->index, all, mention) : (nb_mentions){0};
}

bool nb_lsp_references(nb_request *r, json_t **result)
{
    const bool with_declaration = json_is_true(nb_json_at(r->params, "context.includeDeclaration"));
    const nb_mentions found = references_asked_for(r);
    nb_location_maker maker = maker_for(r);
    *result = json_array();
    for (size_t i = 0; i < found.count; i++)
        if (with_declaration || !found.at[i].declares)
            *result = nb_json_appended(*result, nb_json_location(&maker, found.at[i].name.span));
    return true;
}

bool nb_lsp_highlights(nb_request *r, json_t **result)
{
    const nb_mentions found = references_asked_for(r);
    *result = json_array();
    for (size_t i = 0; i < found.count; i++) {
        const nb_span span = found.at[i].name.span;
        if (span.source == r->file->source)
            *result = nb_json_appended(
                *result,
                json_pack("{so}", "range", nb_json_range(&r->locator, span.start, span.end)));
    }
    return true;
}

/* Renaming */

bool nb_lsp_prepare_rename(nb_request *r, json_t **result)
{
    nb_mentions all;
    const nb_mention *mention = mention_asked_about(r, &all);
    NB_TRY(nb_check_renamable(r->cx, mention));
    *result = nb_json_range(&r->locator, mention->name.span.start, mention->name.span.end);
    return true;
}

/* Other developments import the theories that come with Nabella, and would not follow. */
static bool check_may_edit(const nb_request *r, const nb_source *source)
{
    const char *origin = nb_canonical_path(r->cx, source->path)->text;
    const nb_client *client = &r->server->client;
    for (size_t i = 0; i < client->folders.count; i++)
        if (nb_is_inside(origin, client->folders.at[i].origin))
            return true;
    return !nb_is_inside(origin, nb_library_folder(r->cx)) ||
           nb_fail(r->cx, "That would change %s, which is part of Nabella's library", origin);
}

bool nb_lsp_rename(nb_request *r, json_t **result)
{
    const char *name = json_string_value(json_object_get(r->params, "newName"));
    nb_mentions all;
    const nb_mention *mention = mention_asked_about(r, &all);
    nb_rename_edits edits = {0};
    NB_TRY(nb_rename(&r->outline->index, all, mention, name ? name : "", &edits));
    for (size_t i = 0; i < edits.count; i++)
        if (i == 0 || edits.at[i].span.source != edits.at[i - 1].span.source)
            NB_TRY(check_may_edit(r, edits.at[i].span.source));
    nb_location_maker maker = maker_for(r);
    json_t *changes = json_object();
    for (size_t i = 0; i < edits.count; i++) {
        json_t *edit = nb_json_location(&maker, edits.at[i].span);
        (void)json_object_del(edit, "uri");
        json_t *list = json_incref(json_object_get(changes, maker.uri));
        changes = nb_json_with(
            changes, maker.uri,
            nb_json_appended(list ? list : json_array(),
                             nb_json_with(edit, "newText", nb_json_text(edits.at[i].text))));
    }
    *result = json_pack("{so}", "changes", changes);
    return true;
}

/* Symbols */

/* The protocol's SymbolKind. */
static int kind_of(const nb_declared *declared)
{
    enum { MODULE = 2, CLASS = 5, METHOD, PROPERTY, FUNCTION = 12, CONSTANT = 14, ARRAY = 18 };
    return declared->space == NB_SPACE_MODULE    ? MODULE
           : declared->space == NB_SPACE_TYPE    ? CLASS
           : declared->space == NB_SPACE_LABEL   ? PROPERTY
           : declared->by == NB_COMMAND_HINT     ? ARRAY
           : declared->space == NB_SPACE_THEOREM ? METHOD
           : declared->by == NB_COMMAND_DEFINE   ? FUNCTION
                                                 : CONSTANT;
}

static json_t *json_flat_symbol(nb_location_maker *maker, const nb_declared *declared)
{
    return json_pack("{sosiso}", "name", nb_json_text(declared->name.symbol->text), "kind",
                     kind_of(declared), "location", nb_json_location(maker, declared->name.span));
}

/* A theorem extends over its proof. */
static json_t *json_nested_symbol(nb_request *r, const nb_declared *declared)
{
    const nb_span name = declared->name.span;
    const size_t start = declared->whole.start < name.start ? declared->whole.start : name.start;
    size_t end = declared->whole.end > name.end ? declared->whole.end : name.end;
    if (declared->by == NB_COMMAND_THEOREM) {
        const nb_document *document = declared->file->report->document;
        end = document->commands
                  .at[nb_end_of_tactics(document, nb_command_after(document, start)) - 1]
                  .end;
    }
    json_t *range = nb_json_range(&r->locator, start, end);
    nb_locator inside = r->locator;
    return json_pack("{sosisoso}", "name", nb_json_text(declared->name.symbol->text), "kind",
                     kind_of(declared), "range", range, "selectionRange",
                     nb_json_range(&inside, name.start, name.end));
}

bool nb_lsp_document_symbols(nb_request *r, json_t **result)
{
    nb_location_maker maker = maker_for(r);
    *result = json_array();
    for (size_t i = 0; r->file && i < r->file->declarations.count; i++) {
        const nb_declared *declared = &r->file->declarations.at[i];
        *result = nb_json_appended(*result, r->server->client.nested_symbols
                                                ? json_nested_symbol(r, declared)
                                                : json_flat_symbol(&maker, declared));
    }
    return true;
}

/* Whether the letters of `query` come in `name` in their order. The client ranks the matches. */
static bool matches(const char *name, const char *query)
{
    for (; *name && *query; name++)
        query += tolower((unsigned char)*name) == tolower((unsigned char)*query);
    return !*query;
}

bool nb_lsp_workspace_symbols(nb_request *r, json_t **result)
{
    const char *query = json_string_value(json_object_get(r->params, "query"));
    const nb_name_index *index = &r->outline->index;
    nb_location_maker maker = maker_for(r);
    *result = json_array();
    for (size_t i = 0; i < index->files.count; i++) {
        for (size_t k = 0; k < index->files.at[i]->declarations.count; k++) {
            const nb_declared *declared = &index->files.at[i]->declarations.at[k];
            if (matches(declared->name.symbol->text, query ? query : ""))
                *result = nb_json_appended(*result, json_flat_symbol(&maker, declared));
        }
    }
    return true;
}

bool nb_lsp_files(nb_request *r, json_t **result)
{
    const nb_name_index *index = &r->outline->index;
    *result = json_array();
    for (size_t i = 0; i < index->files.count; i++)
        if (index->files.at[i] != r->file)
            *result = nb_json_appended(
                *result, json_string(nb_uri_of(r->cx, &r->server->client, r->server->buffers,
                                               index->files.at[i]->origin->text)));
    return true;
}
