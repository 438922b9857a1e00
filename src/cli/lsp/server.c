#include "cli/lsp/server.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum { DEFAULT_TIMEOUT = 60, EXIT_WITHOUT_SHUTDOWN = 1 };

static void submit_changes(nb_server *server)
{
    if (server->has_changes)
        server->has_changes = !nb_submit_check(server->checker, server->buffers);
}

/* Answers the waiting requests that it can, and sleeps until there may be more to do. Gives whether
 * the client has sent something. */
static bool wait_for_news(nb_server *server, bool from_client)
{
    submit_changes(server);
    const double seconds = nb_retry_requests(server);
    if (!from_client && seconds < 0)
        return false;
    struct pollfd sources[] = {{server->wake[0], POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}};
    if (poll(sources, 1 + from_client, seconds < 0 ? -1 : (int)(seconds * 1000) + 1) <= 0)
        return false;
    char signals[64];
    if (sources[0].revents)
        (void)!read(server->wake[0], signals, sizeof signals);
    return sources[1].revents != 0;
}

static void answer_all_waiting(nb_server *server)
{
    while (server->waiting)
        (void)wait_for_news(server, false);
}

static void take_request(nb_server *server, json_t *message, const char *method)
{
    json_t *id = json_object_get(message, "id");
    const bool initializes = strcmp(method, "initialize") == 0;
    if (server->phase == NB_SERVER_NEW && initializes) {
        nb_send_result(id, nb_initialize(server, json_object_get(message, "params")));
        server->phase = NB_SERVER_SERVING;
    } else if (server->phase == NB_SERVER_NEW) {
        nb_send_error(id, NB_RPC_NOT_INITIALIZED, "The first request must be `initialize`");
    } else if (server->phase == NB_SERVER_SHUT_DOWN || initializes) {
        nb_send_error(id, NB_RPC_INVALID_REQUEST,
                      initializes ? "The server has been initialized" : "The server has shut down");
    } else if (strcmp(method, "shutdown") == 0) {
        answer_all_waiting(server);
        nb_cancel_check(server->checker);
        server->has_changes = false;
        server->phase = NB_SERVER_SHUT_DOWN;
        nb_send_result(id, json_null());
    } else {
        submit_changes(server);
        nb_take_request(server, message);
    }
}

static void take_notification(nb_server *server, const json_t *message, const char *method)
{
    enum { ERROR = 1 };
    nb_ctx *cx = server->cx;
    server->exits = strcmp(method, "exit") == 0;
    if (server->phase == NB_SERVER_SERVING &&
        !nb_take_notification(server, method, json_object_get(message, "params")))
        nb_send_notification(
            "window/logMessage",
            json_pack("{siso}", "type", ERROR, "message",
                      nb_json_text(nb_format(cx, "Bad %s: %s", method, cx->error.message))));
}

typedef struct delivery {
    nb_server *server;
    json_t *message;
} delivery;

static bool take_message(nb_ctx *cx, void *data)
{
    (void)cx;
    const delivery *d = data;
    json_t *id = json_object_get(d->message, "id");
    const char *method = json_string_value(json_object_get(d->message, "method"));
    const bool has_id = json_is_string(id) || json_is_integer(id);
    const bool is_response =
        !json_object_get(d->message, "method") && id &&
        (json_object_get(d->message, "result") || json_object_get(d->message, "error"));
    if (method && has_id)
        take_request(d->server, d->message, method);
    else if (method && !id)
        take_notification(d->server, d->message, method);
    else if (!is_response)
        nb_send_error(has_id ? id : NULL, NB_RPC_INVALID_REQUEST,
                      "A message must be an object with a method, and an id if it is a request");
    return true;
}

static void converse(nb_server *server)
{
    nb_ctx *cx = server->cx;
    while (!server->exits && !ferror(stdout)) {
        delivery d = {server, nb_next_message(&server->inbox)};
        if (d.message) {
            if (!nb_protect_briefly(cx, take_message, &d))
                nb_send_error(json_object_get(d.message, "id"), NB_RPC_INTERNAL_ERROR,
                              cx->error.message);
            json_decref(d.message);
        } else if (wait_for_news(server, true) && !nb_fill_inbox(&server->inbox)) {
            break;
        }
    }
    answer_all_waiting(server);
}

static bool start(nb_server *server)
{
    NB_TRY(pipe(server->wake) == 0);
    (void)fcntl(server->wake[1], F_SETFL, O_NONBLOCK);
    (void)signal(SIGPIPE, SIG_IGN);
    server->checker = nb_start_checker(server->options, nb_notifier_for(server));
    return server->checker != NULL;
}

static void stop(nb_server *server)
{
    nb_stop_checker(server->checker);
    nb_forget_outlines(server);
    for (size_t i = 0; i < server->buffers.count; i++)
        nb_free_buffer(&server->buffers.at[i]);
    free(server->buffers.at);
    free(server->inbox.bytes);
    (void)close(server->wake[0]);
    (void)close(server->wake[1]);
}

int nb_cli_lsp(nb_ctx *cx, nb_arguments *arguments)
{
    nb_project_config config = {.either_dialect = true, .timeout = DEFAULT_TIMEOUT};
    const nb_option options[] = {
        NB_DIALECT_OPTION(&config),
        {0, "timeout", "S", "give each proof S seconds of CPU time (default: 60)",
         .read = nb_read_timeout, .into = &config},
        {0, "stdio", .help = "accepted: there is no other channel"},
        {0},
    };
    const nb_usage usage = {
        "Usage: nabella lsp [OPTION]...\n\n"
        "Serves an editor by the Language Server Protocol, on standard input and output.\n",
        "Exit code: 0 after `shutdown`, 1 without it, 2 wrong usage.\n", options};
    if (!nb_read_options(cx, arguments, usage))
        return arguments->wrong ? NB_EXIT_USAGE : EXIT_SUCCESS;
    if (arguments->operands.count > 0) {
        nb_complain(arguments, "lsp takes no file: the editor sends them");
        return NB_EXIT_USAGE;
    }
    nb_server server = {
        cx, .options = {config.dialect, config.either_dialect, config.timeout, cx->stack_budget}};
    if (!start(&server)) {
        (void)fputs("Error: Cannot start a thread: out of memory or of processes\n", stderr);
        return NB_EXIT_USAGE;
    }
    converse(&server);
    stop(&server);
    return server.phase == NB_SERVER_SHUT_DOWN ? EXIT_SUCCESS : EXIT_WITHOUT_SHUTDOWN;
}
