/* The language server turns messages into questions for src/editor, and the answers into JSON.
 *
 * server.c is the loop: it reads messages (wire.c), and hands each to lifecycle.c, which keeps the
 * open files, or to requests.c, which finds the handler in proving.c, navigation.c or tokens.c.
 * Proofs run on the checker's thread, which sends its own notifications (notices.c). places.c
 * converts positions and URIs.
 */
#pragma once
#include "cli/batch.h"
#include "cli/json.h"
#include "editor/checker.h"
#include "editor/outline.h"

typedef enum nb_rpc_code {
    NB_RPC_PARSE_ERROR = -32700,
    NB_RPC_INVALID_REQUEST = -32600,
    NB_RPC_METHOD_NOT_FOUND = -32601,
    NB_RPC_INVALID_PARAMS = -32602,
    NB_RPC_INTERNAL_ERROR = -32603,
    NB_RPC_NOT_INITIALIZED = -32002,
    NB_RPC_REQUEST_FAILED = -32803,
    NB_RPC_CONTENT_MODIFIED = -32801,
    NB_RPC_CANCELLED = -32800,
} nb_rpc_code;

/* What a column counts. */
typedef enum nb_column_unit { NB_UTF_16, NB_UTF_8, NB_UTF_32 } nb_column_unit;

typedef struct nb_workspace_folder {
    const char *path;   /* As the client spells it, */
    const char *origin; /* and canonical. */
} nb_workspace_folder;

/* What `initialize` has settled. The checker's thread reads it too. */
typedef struct nb_client {
    nb_column_unit unit;
    bool markdown, nested_symbols, shows_progress, watches_files;
    NB_VECTOR(nb_workspace_folder) folders;
} nb_client;

/* Bytes from the client that are not yet a whole message. */
typedef struct nb_inbox {
    char *bytes;
    size_t start, end, capacity;
    bool in_header, in_body;
    size_t length; /* Of the body, or SIZE_MAX if no header has given it. */
} nb_inbox;

/* An outline, while no file has changed. */
typedef struct nb_kept_outline {
    nb_ctx *cx;     /* NULL if there is none. */
    const char *of; /* The file that was asked about. */
    double made;
    nb_outline outline;
} nb_kept_outline;

/* A request that waits for the checker. */
typedef struct nb_waiting_request {
    json_t *message;
    double arrived;
    struct nb_waiting_request *next;
} nb_waiting_request;

typedef struct nb_server {
    nb_ctx *cx;
    nb_editor_options options;
    enum { NB_SERVER_NEW, NB_SERVER_SERVING, NB_SERVER_SHUT_DOWN } phase;
    bool exits;
    nb_client client;
    nb_inbox inbox;
    nb_buffers buffers; /* Malloc'd. The last to have changed is the first. */
    size_t untitled;    /* How many of them have been given a path. */
    bool has_changes;   /* That the checker has not been given. */
    nb_check_thread *checker;
    int wake[2]; /* A pipe, on which the checker says that there is a new timeline. */
    nb_kept_outline of_file, of_workspace;
    nb_waiting_request *waiting;
    size_t progress_bars; /* Begun so far, by the checker's thread, */
    bool in_progress;     /* and whether the last is still shown. */
} nb_server;

/* wire.c */
/* Reads what has arrived. False at the end of the input. */
bool nb_fill_inbox(nb_inbox *inbox);
/* NULL if no whole message is left. It answers those that are not JSON. */
json_t *nb_next_message(nb_inbox *inbox);
/* Any thread may send. Each takes over its JSON arguments but for `id`, which may be NULL. */
void nb_send_result(json_t *id, json_t *result);
void nb_send_error(json_t *id, nb_rpc_code code, const char *message);
void nb_send_notification(const char *method, json_t *params);
/* Its answer is not needed. */
void nb_send_request(const char *id, const char *method, json_t *params);

/* places.c */
/* Converts places in one text, quickly if they come in order. Set `text`, `length` and `unit`. */
typedef struct nb_locator {
    const char *text;
    size_t length;
    nb_column_unit unit;
    size_t offset, line, column;
} nb_locator;

nb_locator nb_locator_in(const nb_client *client, const char *text, size_t length);
void nb_move_to_offset(nb_locator *locator, size_t offset);
/* False if `position` is none. One beyond its line or the text stands for the end of that. */
NB_MUST_USE bool nb_offset_of(nb_locator *locator, const json_t *position, size_t *offset);
json_t *nb_json_range(nb_locator *locator, size_t start, size_t end);

/* NULL unless it is a `file:` URI. */
const char *nb_path_of_uri(nb_ctx *cx, const char *uri);
/* The client's own name for the file, if it is open. */
const char *nb_uri_of(nb_ctx *cx, const nb_client *client, nb_buffers open, const char *path);

/* Makes `Location`s, quickly if those of one file come together. Set the first three. */
typedef struct nb_location_maker {
    nb_ctx *cx;
    const nb_client *client;
    nb_buffers open;
    const nb_source *source;
    const char *uri;
    nb_locator locator;
} nb_location_maker;

json_t *nb_json_location(nb_location_maker *maker, nb_span span);

/* lifecycle.c */
json_t *nb_initialize(nb_server *server, const json_t *params);
/* False, with the error recorded, if it is malformed. An unknown one is ignored. */
NB_MUST_USE bool nb_take_notification(nb_server *server, const char *method, const json_t *params);
/* The one that `params` names as its `textDocument`; NULL if that is not open. */
nb_buffer *nb_buffer_named(const nb_server *server, const json_t *params);
void nb_forget_outlines(nb_server *server);

/* notices.c */
nb_check_listener nb_notifier_for(nb_server *server);

/* requests.c */
void nb_take_request(nb_server *server, json_t *message);
/* Answers those that it now can. Gives the seconds until one must be, or a negative number. */
double nb_retry_requests(nb_server *server);
/* Ends with an error those that wait and have this id or, if that is NULL, are about `buffer`. */
void nb_drop_requests(nb_server *server, const json_t *id, const nb_buffer *buffer);

/* What a handler gets. The members that it has not asked for in requests.c are zero. */
typedef struct nb_request {
    nb_server *server;
    nb_ctx *cx;
    const json_t *params;
    const nb_buffer *buffer;
    size_t start, end; /* Of its position or its range. */
    nb_locator locator;
    nb_outline *outline;
    const nb_indexed_file *file; /* NULL if the buffer could not be loaded. */
    const nb_timeline *timeline; /* NULL if the checker has not come that far in time. */
} nb_request;

/* False, with the error recorded, if it cannot be done. `*result` is JSON's null unless it is set. */
typedef bool nb_request_handler(nb_request *request, json_t **result);

nb_request_handler nb_lsp_goals, nb_lsp_hover, nb_lsp_completion, nb_lsp_code_actions;
nb_request_handler nb_lsp_definition, nb_lsp_references, nb_lsp_highlights, nb_lsp_prepare_rename,
    nb_lsp_rename, nb_lsp_document_symbols, nb_lsp_workspace_symbols, nb_lsp_files;
nb_request_handler nb_lsp_semantic_tokens;
json_t *nb_json_token_legend(void);

/* The member at a path such as "textDocument.uri"; NULL if there is none. */
json_t *nb_json_at(const json_t *value, const char *path);
