/* `nabella [OPTION]... [FILE]`: the drop-in for `abella`. */
#include "cli/annotate.h"
#include "cli/arguments.h"
#include "cli/portion.h"
#include "os/paths.h"
#include "project/advice.h"
#include "project/cache.h"
#include "project/imports.h"
#include "session/module.h"
#include "session/output.h"

#include <errno.h>
#include <sys/stat.h>

enum { GO_ON = -1, EXIT_OK, EXIT_FAILED, EXIT_USAGE = 124, LINE_WIDTH = 78 };

static const char exit_codes[] =
    "Exit code: 0 success, 1 an error or an unfinished proof, 124 wrong usage.\n";

/* Abella takes a .thc file for two strings in OCaml's marshalling format, the digest of its program
 * and its version, and then its data. As these are not its own, it just compiles the script anew. */
#define MARSHALLED(size, words_32, words_64, tag, text)                                            \
    "\x84\x95\xA6\xBE"                                                                             \
    "\0\0\0" size "\0\0\0\x01"                                                                     \
    "\0\0\0" words_32 "\0\0\0" words_64 tag text
static const char stamp[] = MARSHALLED("\x11", "\x06", "\x04", "\x30", "nabella-thc-file")
    MARSHALLED("\x08", "\x03", "\x02", "\x27", "nabella");

typedef struct request {
    const char *file, *output, *flags, *compiled;
    nb_dialect dialect;
    bool then_interact, annotate, only_cached, no_cache, version;
    bool quiet, strict, strict_stratification, warn_names, strict_names, print_interactions;
    nb_portion portion;
} request;

static void deprecated(nb_arguments *arguments, const char *value, void *unused)
{
    (void)arguments;
    (void)value;
    (void)unused;
    (void)fputs("The option -M is deprecated, and does nothing.\n", stderr);
}

static bool read_request(nb_ctx *cx, nb_arguments *arguments, request *w)
{
    const nb_option options[] = {
        {0, "dialect", "D", "name and print as Abella 2.0 (the default), 2.1 or 2.1.0 does",
         .read = nb_read_dialect, .into = &w->dialect},
        {'i', .help = "go on interactively after FILE, or at its first error",
         .flag = &w->then_interact},
        {'o', "output", "F", "write the output to F (with -i, until the switch)",
         .text = &w->output},
        {'f', "flags", "L", "initial settings, such as types=on,search_depth=3", .text = &w->flags},
        {'a', "annotate", NULL, "write commands, proof states and messages as JSON",
         .flag = &w->annotate},
        {'c', "compile", "F", "mark FILE as checked by writing F, instead of FILE.thc",
         .text = &w->compiled},
        {'N', "non-recursive", NULL, "refuse an import that has not been checked as it is now",
         .flag = &w->only_cached},
        {0, "no-cache", NULL, "check imports anew, and write no file unless -c names one",
         .flag = &w->no_cache},
        {'q', "quiet", NULL, "show neither commands nor progress", .flag = &w->quiet},
        {0, "print-interactions", NULL, "show the proof state after each command",
         .flag = &w->print_interactions},
        {0, "skip", "W", "take the theorems before W, a line or a theorem, as proved",
         .text = &w->portion.skip},
        {0, "only", "T", "run only the proof of theorem T", .text = &w->portion.only},
        {0, "state-at", "LINE", "show the proof state after that line, and stop",
         .text = &w->portion.state_at},
        {0, "strict-stratification", NULL, "refuse a definition that may not be stratified",
         .flag = &w->strict_stratification},
        {0, "warn-names", NULL, "warn when a tactic uses a generated name", .flag = &w->warn_names},
        {0, "strict-names", NULL, "refuse such a tactic", .flag = &w->strict_names},
        {0, "strict", NULL, "both --strict-names and --strict-stratification", .flag = &w->strict},
        {0, "verbosity", "N", .help = "accepted: there are no debugging traces"},
        {'M', .read = deprecated},
        {'v', "version", NULL, "show the version", .flag = &w->version},
        {0},
    };
    const char *synopsis =
        nb_format(cx,
                  "Usage: nabella [OPTION]... [FILE.thm]\n%s\n"
                  "Runs FILE, echoing each command, or else reads commands from standard input.\n",
                  nb_subcommand_synopses(cx));
    NB_TRY(nb_read_options(cx, arguments, (nb_usage){synopsis, exit_codes, options}));
    const char **files = arguments->operands.at;
    w->file = arguments->operands.count > 0 ? files[0] : NULL;
    if (arguments->operands.count > 1)
        nb_complain(arguments, "expected one file, but got both %s and %s", files[0], files[1]);
    else if (nb_is_same_file(w->file, w->output) || nb_is_same_file(w->file, w->compiled))
        nb_complain(arguments, "the output would overwrite the script %s", w->file);
    else if (w->only_cached && w->no_cache)
        nb_complain(arguments, "--non-recursive and --no-cache exclude each other");
    else if (nb_is_partial(&w->portion) && (!w->file || w->then_interact || w->annotate))
        nb_complain(arguments, "--skip, --only and --state-at need a FILE, and neither -i nor -a");
    else
        nb_check_portion(arguments, &w->portion);
    return !arguments->wrong;
}

typedef struct prover {
    const request *wanted;
    nb_session session;
    nb_script_reader reader;
    nb_annotator *annotator; /* NULL unless the output is JSON. */
    const nb_proof_warning *warnings;
} prover;

static void take_warning(void *data, const nb_diagnostic *warning)
{
    prover *p = data;
    const nb_session *session = &p->session;
    nb_show_warning(session, warning);
    if (!nb_in_proof(&session->state))
        return;
    const nb_proof_warning kept = {session->state.proof_place.start,
                                   nb_keep_diagnostic(session->cx, *warning), p->warnings};
    p->warnings = nb_keep_with_theory(session->cx, &kept, sizeof kept);
}

static int report_error(const prover *p)
{
    if (p->annotator)
        nb_annotate_error(p->annotator);
    else
        nb_describe_error(p->session.config.sink, &p->session.cx->error);
    return EXIT_FAILED;
}

static void list_skips(const nb_session *session)
{
    bool any = false;
    for (const nb_stated_theorem *stated = session->state.stated; stated;
         stated = stated->earlier) {
        if (!stated->skipped)
            continue;
        nb_say(session, any ? ", " : "There were skips in these theorem(s): ");
        nb_say(session, stated->full_name->text);
        any = true;
    }
    if (any)
        nb_say(session, "\n");
}

/* As in Abella, all that were declared or imported, whether or not a proof cites them. */
static bool list_axioms(nb_ctx *cx, void *data)
{
    const nb_session *session = data;
    const nb_symbols listed = nb_list_axioms(cx, &session->state);
    for (size_t i = 0; i < listed.count; i++) {
        nb_say(session, i > 0 ? ", " : "The following axioms were used: ");
        nb_say(session, listed.at[i]->text);
    }
    nb_say(session, listed.count > 0 ? "\n" : "");
    return true;
}

static int finish(const prover *p)
{
    const nb_session *session = &p->session;
    const bool batch = !session->config.interactive;
    if (nb_session_check_finished(session)) {
        if (!batch)
            return EXIT_OK;
        list_skips(session);
        return nb_protect(session->cx, list_axioms, (void *)session) ? EXIT_OK : report_error(p);
    }
    if (batch)
        report_error(p);
    nb_say(session, "Proof NOT Completed.\n");
    return EXIT_FAILED;
}

/* Caches the results, for the files that import it, and writes the file that make looks for. */
static bool compile(nb_ctx *cx, void *data)
{
    const prover *p = data;
    const nb_session *session = &p->session;
    const request *wanted = p->wanted;
    if (nb_in_proof(&session->state) || nb_is_partial(&wanted->portion))
        return true;
    if (!wanted->no_cache)
        nb_cache_session(session, p->reader.source, p->warnings);
    if (wanted->compiled)
        return nb_replace_file(cx, nb_canonical_path(cx, wanted->compiled)->text, stamp,
                               sizeof stamp - 1) ||
               nb_fail(cx, "Cannot write \"%s\": %s", wanted->compiled, strerror(errno));
    const char *compiled = nb_compiled_name(cx, wanted->file);
    if (!wanted->no_cache && compiled)
        (void)!nb_replace_file(cx, compiled, stamp, sizeof stamp - 1);
    return true;
}

static void show_interaction(void *unused, const nb_session *after, const nb_command *command,
                             nb_span span, bool failed)
{
    (void)unused;
    (void)command;
    (void)span;
    if (!failed && !after->state.after_show && !nb_session_show_state(after))
        nb_say(after, nb_state_left_out);
}

/* Unless it is annotated, standard input is left to the interactive protocol. */
static int run_script(prover *p)
{
    nb_session *session = &p->session;
    const request *wanted = p->wanted;
    if (wanted->flags && !nb_session_set_flags(session, wanted->flags))
        return report_error(p);
    if (!wanted->file && !p->annotator)
        return GO_ON;
    if (!nb_open_script(&p->reader, session->cx, wanted->file ? wanted->file : "/dev/stdin",
                        wanted->dialect, (nb_input){0}))
        return report_error(p);
    if (wanted->print_interactions && !p->annotator)
        session->config.observe = show_interaction;
    if (wanted->file)
        session->config.warnings = (nb_listener){take_warning, p};
    bool stopped = false;
    const bool ran = p->annotator ? nb_annotate(p->annotator, &p->reader)
                     : nb_is_partial(&wanted->portion)
                         ? nb_run_portion(session, p->reader.source, &wanted->portion, &stopped)
                         : nb_session_run(session, &p->reader);
    session->config.observe = NULL;
    if (!ran && wanted->file && !wanted->flags && session->config.names != NB_NAMES_STRICT &&
        !nb_is_partial(&wanted->portion))
        nb_advise_on_dialect(session->cx, wanted->file, wanted->dialect);
    session->config.warnings = (nb_listener){0};
    const bool succeeded = ran && (!wanted->file || nb_protect(session->cx, compile, p));
    if (!succeeded)
        report_error(p);
    if (wanted->file && wanted->then_interact)
        return GO_ON;
    return !succeeded ? EXIT_FAILED : stopped ? EXIT_OK : finish(p);
}

static int run(prover *p, FILE *output, const char *prompt)
{
    nb_session *session = &p->session;
    nb_annotator annotator;
    if (p->wanted->annotate)
        nb_start_annotating(p->annotator = &annotator, session, output);
    const int status = run_script(p);
    p->annotator = NULL;
    if (p->wanted->annotate && !nb_end_annotating(&annotator)) {
        (void)fputs("Error: Out of memory\n", stderr);
        return EXIT_FAILED;
    }
    if (status != GO_ON)
        return status;
    if (p->wanted->file) {
        session->config.interactive = true;
        session->config.sink = nb_file_sink(stdout);
        nb_say(session, "Switching to interactive mode.\n");
    } else {
        nb_say(session, "Welcome to Nabella " NB_VERSION ".\n\n");
    }
    return nb_cli_interact(session, prompt) ? finish(p) : report_error(p);
}

static void flush_output(void)
{
    (void)fflush(NULL);
}

/* So that the log of a run that is killed shows where it was. */
static bool is_log(FILE *output)
{
    struct stat status;
    return fstat(fileno(output), &status) == 0 && !S_ISCHR(status.st_mode);
}

int nb_cli_prove(nb_ctx *cx, nb_arguments *arguments)
{
    request wanted = {0};
    const bool go_on = read_request(cx, arguments, &wanted);
    if (arguments->wrong)
        return EXIT_USAGE;
    if (!go_on || wanted.version) {
        (void)fputs(go_on ? NB_VERSION "\n" : "", stdout);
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
        .resolver = nb_disk_resolver(wanted.no_cache      ? NB_IGNORE_CACHE
                                     : wanted.only_cached ? NB_ONLY_CACHED
                                                          : NB_USE_CACHE),
        .quiet = wanted.quiet || wanted.portion.state_at,
        .strict_stratification = wanted.strict || wanted.strict_stratification,
        .names = wanted.strict || wanted.strict_names ? NB_NAMES_STRICT
                 : wanted.warn_names                  ? NB_NAMES_WARN
                                                      : NB_NAMES_ANY,
        .performs_io = true,
        .flush = is_log(output) ? flush_output : NULL,
    };
    const char *prompt = strcmp(arguments->program, "abella") == 0 ? "Abella" : "Nabella";
    prover p = {.wanted = &wanted};
    const int status =
        nb_session_init(&p.session, cx, config) ? run(&p, output, prompt) : report_error(&p);
    return nb_finish_output(output) ? status : EXIT_FAILED;
}
