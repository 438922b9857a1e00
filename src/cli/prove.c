/* `nabella [OPTION]... [FILE]`: the drop-in for `abella`. */
#include "cli/arguments.h"
#include "session/output.h"

#include <errno.h>

enum { EXIT_OK, EXIT_FAILED, EXIT_USAGE = 124, LINE_WIDTH = 78 };

static const char usage[] =
    "Usage: nabella [OPTION]... [FILE.thm]\n"
    "       nabella check [--dialect D] FILE.thm\n"
    "       nabella run [OPTION]... SPEC GOAL\n"
    "\n"
    "Runs FILE, echoing each command, or else reads commands from standard input.\n"
    "\n"
    "  --dialect D          name and print as Abella 2.0 (the default) or 2.1 does\n"
    "  -i                   go on interactively after FILE, or at its first error\n"
    "  -o, --output F       write the output to F (with -i, until the switch)\n"
    "  -f, --flags L        initial settings, such as types=on,search_depth=3\n"
    "  -N, --non-recursive  accepted: an import never starts another process\n"
    "  --verbosity N        accepted: there are no debugging traces\n"
    "  --version, --help\n"
    "\n"
    "Exit code: 0 success, 1 an error or an unfinished proof, 124 wrong usage.\n";

typedef struct request {
    const char *file, *output, *flags;
    nb_dialect dialect;
    bool then_interact, help, version;
} request;

static bool read_request(nb_invocation invocation, request *wanted)
{
    nb_arguments arguments = {.invocation = invocation};
    const char *verbosity = NULL;
    while (nb_more_arguments(&arguments)) {
        if (nb_take_flag(&arguments, 'i', NULL))
            wanted->then_interact = true;
        else if (nb_take_flag(&arguments, 'h', "help"))
            wanted->help = true;
        else if (nb_take_flag(&arguments, 'v', "version"))
            wanted->version = true;
        else if (nb_take_flag(&arguments, 'M', NULL))
            (void)fputs("The option -M is deprecated, and does nothing.\n", stderr);
        else if (!nb_take_dialect(&arguments, &wanted->dialect) &&
                 !nb_take_option(&arguments, 'o', "output", &wanted->output) &&
                 !nb_take_option(&arguments, 'f', "flags", &wanted->flags) &&
                 !nb_take_option(&arguments, 0, "verbosity", &verbosity) &&
                 !nb_take_flag(&arguments, 'N', "non-recursive"))
            nb_take_file(&arguments, &wanted->file);
    }
    return !arguments.wrong;
}

static int report_error(const nb_session *session)
{
    nb_describe_error(session->config.sink, &session->cx->error);
    return EXIT_FAILED;
}

static void list_skips(const nb_session *session)
{
    bool any = false;
    for (const nb_attempt *attempt = session->state.attempts; attempt; attempt = attempt->earlier) {
        if (!attempt->skipped)
            continue;
        nb_say(session, any ? ", " : "There were skips in these theorem(s): ");
        nb_say(session, attempt->name.symbol->text);
        any = true;
    }
    if (any)
        nb_say(session, "\n");
}

static int finish(const nb_session *session)
{
    const bool batch = !session->config.interactive;
    if (nb_session_check_finished(session)) {
        if (batch)
            list_skips(session);
        return EXIT_OK;
    }
    if (batch)
        report_error(session);
    nb_say(session, "Proof NOT Completed.\n");
    return EXIT_FAILED;
}

static int run(nb_session *session, const request *wanted, const char *prompt)
{
    if (wanted->flags && !nb_session_set_flags(session, wanted->flags))
        return report_error(session);
    if (wanted->file) {
        nb_lexer lexer;
        if (!nb_session_open(session, wanted->file, (nb_input){0}, &lexer))
            return report_error(session);
        const bool succeeded = nb_session_run(session, &lexer);
        if (!succeeded)
            report_error(session);
        if (!wanted->then_interact)
            return succeeded ? finish(session) : EXIT_FAILED;
        session->config.interactive = true;
        session->config.sink = nb_file_sink(stdout);
        nb_say(session, "Switching to interactive mode.\n");
    } else {
        nb_say(session, "Welcome to Nabella " NB_VERSION ".\n\n");
    }
    return nb_cli_interact(session, prompt) ? finish(session) : report_error(session);
}

int nb_cli_prove(nb_ctx *cx, nb_invocation invocation)
{
    request wanted = {0};
    if (!read_request(invocation, &wanted))
        return EXIT_USAGE;
    if (wanted.help || wanted.version) {
        (void)fputs(wanted.help ? usage : NB_VERSION "\n", stdout);
        return nb_finish_output(stdout) ? EXIT_OK : EXIT_FAILED;
    }
    FILE *output = wanted.output ? fopen(wanted.output, "w") : stdout;
    if (!output) {
        (void)fprintf(stderr, "Error: Cannot write \"%s\": %s\n", wanted.output, strerror(errno));
        return EXIT_FAILED;
    }
    const nb_session_config config = {
        .dialect = wanted.dialect,
        .path = wanted.file,
        .sink = nb_file_sink(output),
        .width = LINE_WIDTH,
        .interactive = !wanted.file,
        .keep_history = !wanted.file || wanted.then_interact,
    };
    const char *prompt = strcmp(invocation.program, "abella") == 0 ? "Abella" : "Nabella";
    nb_session session;
    const int status = nb_session_init(&session, cx, config) ? run(&session, &wanted, prompt)
                                                             : report_error(&session);
    return nb_finish_output(output) ? status : EXIT_FAILED;
}
