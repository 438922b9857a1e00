/* Gets ready what the handler of a request needs. One that needs the checker waits in a list, so
 * that it holds up no other. */
#include "cli/lsp/server.h"
#include "os/clock.h"
#include "os/paths.h"

#include <stdlib.h>

/* In seconds: the longest that a request waits for the checker to come to its file, and then for a
 * slow proof; and how long an outline is believed, as files on disk may change unannounced. */
static const double wait_for_file = 5, wait_for_proof = 1, outline_lifetime = 2;

enum {
    BUFFER = 1 << 0,
    POSITION = 1 << 1,
    RANGE = 1 << 2,
    OUTLINE = 1 << 3,   /* Of the buffer, and what it reads. */
    WORKSPACE = 1 << 4, /* An outline of all the files. */
    TIMELINE = 1 << 5,
    PROOF = 1 << 6, /* The timeline, once the proof has run as far as the position. */
};

typedef struct method {
    const char *name;
    nb_request_handler *handle;
    unsigned needs;
} method;

static const method methods[] = {
    {"nabella/goals", nb_lsp_goals, BUFFER | POSITION | TIMELINE | PROOF},
    {"nabella/files", nb_lsp_files, BUFFER | OUTLINE},
    {"textDocument/hover", nb_lsp_hover, BUFFER | POSITION | OUTLINE | TIMELINE},
    {"textDocument/completion", nb_lsp_completion, BUFFER | POSITION | OUTLINE | TIMELINE},
    {"textDocument/codeAction", nb_lsp_code_actions, BUFFER | RANGE | TIMELINE | PROOF},
    {"textDocument/definition", nb_lsp_definition, BUFFER | POSITION | OUTLINE},
    {"textDocument/documentHighlight", nb_lsp_highlights, BUFFER | POSITION | OUTLINE},
    {"textDocument/references", nb_lsp_references, BUFFER | POSITION | WORKSPACE},
    {"textDocument/prepareRename", nb_lsp_prepare_rename, BUFFER | POSITION | OUTLINE},
    {"textDocument/rename", nb_lsp_rename, BUFFER | POSITION | WORKSPACE},
    {"textDocument/documentSymbol", nb_lsp_document_symbols, BUFFER | OUTLINE},
    {"textDocument/semanticTokens/full", nb_lsp_semantic_tokens, BUFFER | OUTLINE},
    {"workspace/symbol", nb_lsp_workspace_symbols, WORKSPACE},
};

/* NULL if there is none. */
static const method *method_of(const json_t *message)
{
    const char *name = json_string_value(json_object_get(message, "method"));
    for (size_t i = 0; i < NB_COUNT_OF(methods); i++)
        if (strcmp(name, methods[i].name) == 0)
            return &methods[i];
    return NULL;
}

/* What is wrong with the parameters; NULL if nothing is. */
static const char *read_place(nb_request *r, unsigned needs)
{
    if (!(needs & BUFFER))
        return NULL;
    r->buffer = nb_buffer_named(r->server, r->params);
    if (!r->buffer)
        return "The request needs the uri of an open textDocument";
    r->locator = nb_locator_in(&r->server->client, r->buffer->text, r->buffer->length);
    const json_t *start = nb_json_at(r->params, needs & RANGE ? "range.start" : "position");
    const json_t *end = needs & RANGE ? nb_json_at(r->params, "range.end") : start;
    if ((needs & (POSITION | RANGE)) &&
        !(nb_offset_of(&r->locator, start, &r->start) && nb_offset_of(&r->locator, end, &r->end)))
        return "A position needs a line and a character, both whole numbers from 0 up";
    return NULL;
}

/* Outlines */

/* An open file may lie outside the workspace, or there may be none. */
static void list_neighbours(nb_ctx *cx, const nb_buffer *buffer, nb_paths *paths)
{
    nb_file_names names = {0};
    if (!nb_list_folder(cx, nb_path_beside(cx, buffer->path, "."), &names))
        return;
    for (size_t i = 0; i < names.count; i++)
        if (names.at[i][0] != '.' &&
            (nb_has_suffix(names.at[i], ".thm") || nb_has_suffix(names.at[i], ".thmod") ||
             nb_has_suffix(names.at[i], ".sig")))
            NB_PUSH(cx, *paths, nb_path_beside(cx, buffer->path, names.at[i]));
}

typedef struct loading {
    const nb_server *server;
    const nb_buffer *buffer; /* NULL for the workspace. */
    nb_kept_outline *kept;
} loading;

static bool load_outline(nb_ctx *cx, void *data)
{
    const loading *job = data;
    const nb_server *server = job->server;
    nb_paths paths = {0};
    for (size_t i = 0; i < server->buffers.count; i++)
        if (!job->buffer || job->buffer == &server->buffers.at[i])
            NB_PUSH(cx, paths, nb_format(cx, "%s", server->buffers.at[i].path));
    for (size_t i = 0; !job->buffer && i < server->client.folders.count; i++)
        nb_list_scripts(cx, server->client.folders.at[i].origin, true, &paths);
    for (size_t i = 0; !job->buffer && i < server->buffers.count; i++)
        list_neighbours(cx, &server->buffers.at[i], &paths);
    job->kept->of = nb_format(cx, "%s", job->buffer ? job->buffer->name : "");
    return nb_load_outline(cx, server->options, server->buffers, paths, &job->kept->outline);
}

static const nb_indexed_file *file_at(const nb_request *r, const char *path)
{
    const nb_symbol *origin = nb_find_symbol(r->cx, path);
    return origin ? nb_indexed_file_of(&r->outline->index, origin) : NULL;
}

/* False, with the error recorded in the server's context, if it cannot be made. */
static bool find_outline(nb_request *r, bool of_workspace)
{
    nb_server *server = r->server;
    nb_kept_outline *kept = of_workspace ? &server->of_workspace : &server->of_file;
    if (kept->cx && (nb_steady_seconds() > kept->made + outline_lifetime ||
                     (!of_workspace && strcmp(kept->of, r->buffer->name) != 0))) {
        nb_ctx_free(kept->cx);
        kept->cx = NULL;
    }
    if (!kept->cx) {
        kept->cx = nb_ctx_new();
        if (!kept->cx)
            return nb_fail(server->cx, "Out of memory");
        kept->cx->stack_budget = server->options.stack_budget;
        if (!nb_protect(kept->cx, load_outline,
                        &(loading){server, of_workspace ? NULL : r->buffer, kept})) {
            nb_fail(server->cx, "%s", kept->cx->error.message);
            nb_forget_outlines(server);
            return false;
        }
        kept->made = nb_steady_seconds();
    }
    r->cx = kept->cx;
    r->outline = &kept->outline;
    if (r->buffer)
        r->file = file_at(r, r->buffer->path) ? file_at(r, r->buffer->path)
                                              : file_at(r, r->buffer->origin);
    return true;
}

/* Answering */

typedef struct call {
    const method *method;
    nb_request *request;
    json_t *result;
} call;

static bool call_handler(nb_ctx *cx, void *data)
{
    (void)cx;
    call *c = data;
    return c->method->handle(c->request, &c->result);
}

static void answer(const method *m, nb_request *r, json_t *id)
{
    if ((m->needs & (OUTLINE | WORKSPACE)) && !find_outline(r, m->needs & WORKSPACE)) {
        nb_send_error(id, NB_RPC_REQUEST_FAILED, r->server->cx->error.message);
        return;
    }
    call c = {m, r, json_null()};
    if (nb_protect_briefly(r->cx, call_handler, &c)) {
        nb_send_result(id, c.result);
    } else {
        json_decref(c.result);
        nb_send_error(id, NB_RPC_REQUEST_FAILED, r->cx->error.message);
    }
}

/* Gives 0 if it has been answered, and else the seconds for which it can still wait. */
static double try_to_answer(nb_server *server, json_t *message, double waited)
{
    const method *m = method_of(message);
    json_t *id = json_object_get(message, "id");
    nb_request request = {server, server->cx, .params = json_object_get(message, "params")};
    const char *fault = m ? read_place(&request, m->needs) : "There is no such method";
    if (fault) {
        nb_send_error(id, m ? NB_RPC_INVALID_PARAMS : NB_RPC_METHOD_NOT_FOUND, fault);
        return 0;
    }
    nb_timeline *timeline = NULL;
    double patience = 0;
    if (m->needs & TIMELINE) {
        timeline = nb_timeline_of(server->checker, request.buffer);
        const bool is_slow =
            timeline && (m->needs & PROOF) && nb_moment_at(timeline, request.start).unknown;
        patience = !timeline ? wait_for_file : is_slow ? wait_for_proof : 0;
    }
    request.timeline = timeline;
    if (waited >= patience)
        answer(m, &request, id);
    nb_release_timeline(timeline);
    return waited >= patience ? 0 : patience - waited;
}

void nb_take_request(nb_server *server, json_t *message)
{
    if (try_to_answer(server, message, 0) == 0)
        return;
    nb_waiting_request **end = &server->waiting;
    while (*end)
        end = &(*end)->next;
    *end = malloc(sizeof **end);
    if (*end)
        **end = (nb_waiting_request){json_incref(message), nb_steady_seconds(), NULL};
    else
        nb_send_result(json_object_get(message, "id"), NULL);
}

static void remove_request(nb_waiting_request **place)
{
    nb_waiting_request *request = *place;
    *place = request->next;
    json_decref(request->message);
    free(request);
}

double nb_retry_requests(nb_server *server)
{
    double least = -1;
    for (nb_waiting_request **place = &server->waiting; *place;) {
        const double left =
            try_to_answer(server, (*place)->message, nb_steady_seconds() - (*place)->arrived);
        if (left == 0) {
            remove_request(place);
            continue;
        }
        least = least < 0 || left < least ? left : least;
        place = &(*place)->next;
    }
    return least;
}

void nb_drop_requests(nb_server *server, const json_t *id, const nb_buffer *buffer)
{
    for (nb_waiting_request **place = &server->waiting; *place;) {
        json_t *own = json_object_get((*place)->message, "id");
        const json_t *params = json_object_get((*place)->message, "params");
        if (id ? !json_equal(id, own) : nb_buffer_named(server, params) != buffer) {
            place = &(*place)->next;
            continue;
        }
        nb_send_error(own, id ? NB_RPC_CANCELLED : NB_RPC_CONTENT_MODIFIED,
                      id ? "The request was cancelled" : "The document has changed");
        remove_request(place);
    }
}
