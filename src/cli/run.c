/* `nabella run SPEC GOAL`: a specification executed as a λProlog program. */
#include "session/run.h"
#include "cli/arguments.h"
#include "os/paths.h"
#include "session/output.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

enum { EXIT_ANSWERED, EXIT_NO_ANSWER, EXIT_ERROR };

typedef struct request {
    const char *specification, *goal, *file;
    nb_dialect dialect;
    nb_execution execution;
    nb_run_result result;
} request;

/* A positive decimal number; `*rest` is what follows it. 0 if there is none. */
static double read_amount(const char *text, const char **rest)
{
    char *end = NULL;
    const double amount = strtod(text, &end);
    *rest = end;
    return strspn(text, "0123456789.") >= (size_t)(end - text) && isfinite(amount) ? amount : 0;
}

static size_t clamped(double amount)
{
    return amount < (double)(SIZE_MAX / 2) ? (size_t)amount : SIZE_MAX / 2;
}

static void read_answers(nb_arguments *arguments, const char *text, void *into)
{
    const char *rest = NULL;
    const double count = read_amount(text, &rest);
    if (count < 1 || *rest || strchr(text, '.'))
        nb_complain(arguments, "-n needs a whole number from 1 up, not `%s`", text);
    *(size_t *)into = clamped(count);
}

static void read_all(nb_arguments *arguments, const char *unused, void *into)
{
    (void)arguments;
    (void)unused;
    *(size_t *)into = SIZE_MAX;
}

static void read_seconds(nb_arguments *arguments, const char *text, void *into)
{
    const char *rest = NULL;
    const double seconds = read_amount(text, &rest);
    if (seconds <= 0 || (*rest && strcmp(rest, "s") != 0))
        nb_complain(arguments, "--timeout needs a positive number of seconds, not `%s`", text);
    *(double *)into = seconds;
}

static void read_size(nb_arguments *arguments, const char *text, void *into)
{
    static const char units[] = "KMGT";
    const char *rest = NULL;
    double size = read_amount(text, &rest);
    const char *unit = strchr(units, *rest ? toupper((unsigned char)*rest++) : 'M');
    for (const char *smaller = units; unit && smaller <= unit; smaller++)
        size *= 1024;
    if (!unit || size < 1 || (*rest && strcmp(rest, "B") != 0 && strcmp(rest, "iB") != 0))
        nb_complain(arguments, "--max-memory needs a size such as 500 (megabytes) or 4G, not `%s`",
                    text);
    *(size_t *)into = clamped(size);
}

/* There may be no end to the answers, so the run stops when they cannot be written. */
static void write_answers(void *cx, const char *bytes, size_t length)
{
    if (fwrite(bytes, 1, length, stdout) < length || fflush(stdout) != 0)
        nb_interrupt(cx);
}

static void write_warning(void *unused, const nb_diagnostic *warning)
{
    (void)unused;
    nb_write_diagnostic(nb_file_sink(stderr), warning);
}

/* False if there is nothing to run. */
static bool read_request(nb_ctx *cx, nb_arguments *arguments, request *wanted)
{
    nb_execution *execution = &wanted->execution;
    bool trace = false;
    const nb_option options[] = {
        {0, "file", "FILE", "read the goal from FILE, or from standard input if that is -",
         .text = &wanted->file},
        {'n', NULL, "K", "print up to K answers, with an empty line between two",
         .read = read_answers, .into = &execution->most_answers},
        {0, "all", NULL, "print every answer", .read = read_all, .into = &execution->most_answers},
        {0, "trace", NULL, "show each goal that is tried, on standard error", .flag = &trace},
        {0, "max-memory", "SIZE", "stop at SIZE megabytes, or at 500K, 64M, 8G (default: 2G)",
         .read = read_size, .into = &execution->max_memory},
        {0, "timeout", "SECONDS", "stop after that time (default: never)", .read = read_seconds,
         .into = &execution->timeout},
        {0, "dialect", "D", "read names as Abella 2.0 (the default), 2.1 or 2.1.0 does",
         .read = nb_read_dialect, .into = &wanted->dialect},
        {0},
    };
    const nb_usage usage = {
        "Usage: nabella run [OPTION]... SPEC GOAL\n"
        "       nabella run [OPTION]... SPEC --file FILE\n\n"
        "Runs the module SPEC (a .sig and a .mod file) as a lambda Prolog program, and prints the\n"
        "first answer to GOAL as lines `X = term`. GOAL is written like the body of a clause.\n",
        "Exit code: 0 an answer, 1 none, 2 an error or a limit reached.\n", options};
    NB_TRY(nb_read_options(cx, arguments, usage));
    const size_t operands = arguments->operands.count;
    wanted->specification = operands > 0 ? arguments->operands.at[0] : NULL;
    wanted->goal = operands > 1 ? arguments->operands.at[1] : NULL;
    execution->trace = trace ? nb_file_sink(stderr) : (nb_sink){0};
    if (operands > 2)
        nb_complain(arguments, "the goal must be one argument: put it in quotes");
    else if (!wanted->specification || (!wanted->goal && !wanted->file))
        nb_complain(arguments, "`run` needs a specification and a goal");
    else if (wanted->goal && wanted->file)
        nb_complain(arguments, "give a goal or --file, not both");
    return !arguments->wrong;
}

static const char *without_suffix(nb_ctx *cx, const char *path)
{
    const char *suffix = strrchr(nb_base_name(path), '.');
    if (!suffix || (strcmp(suffix, ".mod") != 0 && strcmp(suffix, ".sig") != 0))
        return path;
    return nb_format(cx, "%.*s", (int)(suffix - path), path);
}

static bool read_goal_text(nb_ctx *cx, const request *wanted, nb_source **source)
{
    if (wanted->file)
        return nb_source_read(cx, strcmp(wanted->file, "-") == 0 ? "/dev/stdin" : wanted->file,
                              source);
    *source = nb_source_new(cx, "<goal>");
    nb_source_append(cx, *source, wanted->goal, strlen(wanted->goal));
    return true;
}

static bool run(nb_ctx *cx, void *data)
{
    request *wanted = data;
    const char *name = without_suffix(cx, wanted->specification);
    const nb_loading how = {wanted->dialect, nb_find_source(cx, NULL, NULL, name, ".sig"),
                            .only_links = true};
    nb_specification loaded;
    NB_TRY(nb_load_modules(cx, how, &loaded));
    nb_emit_module_warnings(cx, loaded.warnings);
    wanted->execution.program = loaded.linked;
    wanted->execution.theory = loaded.linked->initial;
    nb_source *source = NULL;
    return read_goal_text(cx, wanted, &source) &&
           nb_read_goal(cx, source, wanted->dialect, &wanted->execution) &&
           nb_execute(cx, &wanted->execution, &wanted->result);
}

int nb_cli_run(nb_ctx *cx, nb_arguments *arguments)
{
    request wanted = {
        .execution = {.most_answers = 1, .performs_io = true, .answers = {write_answers, cx}}};
    if (!read_request(cx, arguments, &wanted))
        return arguments->wrong || !nb_finish_output(stdout) ? EXIT_ERROR : EXIT_ANSWERED;
    cx->listener = (nb_listener){write_warning, NULL};
    const bool ran = nb_protect(cx, run, &wanted);
    if (!nb_finish_output(stdout))
        return EXIT_ERROR;
    if (!ran) {
        nb_describe_error(nb_file_sink(stderr), &cx->error);
        return EXIT_ERROR;
    }
    if (wanted.result.hidden)
        (void)fprintf(stderr,
                      "An answer is left out, as in Teyjus: it holds %s, which the signature does "
                      "not declare.\n",
                      wanted.result.hidden->text);
    if (wanted.result.found > 0 || wanted.result.ending == NB_RUN_HALTED)
        return EXIT_ANSWERED;
    (void)fputs("No answer.\n", stderr);
    return EXIT_NO_ANSWER;
}
