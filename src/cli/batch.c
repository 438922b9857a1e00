#include "cli/batch.h"

#include "os/files.h"
#include "os/paths.h"
#include "project/graph.h"
#include "session/output.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>

void nb_read_only_dialect(nb_arguments *arguments, const char *value, void *into)
{
    nb_project_config *config = into;
    nb_read_dialect(arguments, value, &config->dialect);
    config->either_dialect = false;
}

void nb_read_timeout(nb_arguments *arguments, const char *value, void *into)
{
    nb_project_config *config = into;
    char *rest = NULL;
    config->timeout = strtod(value, &rest);
    if (!isfinite(config->timeout) || config->timeout <= 0 || (*rest && strcmp(rest, "s") != 0))
        nb_complain(arguments, "the time limit must be a positive number of seconds, not `%s`",
                    value);
}

static bool is_whole_specification(nb_ctx *cx, const char *path)
{
    return nb_has_suffix(path, ".sig") &&
           nb_file_exists(nb_format(cx, "%.*smod", (int)(strlen(path) - strlen("sig")), path));
}

void nb_list_scripts(nb_ctx *cx, const char *path, bool specifications, nb_paths *found)
{
    nb_guard(cx);
    const char *prefix = strcmp(path, ".") == 0     ? ""
                         : nb_has_suffix(path, "/") ? path
                                                    : nb_format(cx, "%s/", path);
    nb_file_names names = {0};
    if (!nb_list_folder(cx, path, &names)) {
        if (errno == ENOMEM)
            nb_exhausted(cx, "Out of memory");
        NB_PUSH(cx, *found, path);
        return;
    }
    for (size_t i = 0; i < names.count; i++) {
        if (names.at[i][0] == '.')
            continue;
        const char *entry = nb_format(cx, "%s%s", prefix, names.at[i]);
        struct stat status;
        const bool seen = lstat(entry, &status) == 0;
        if (seen && S_ISDIR(status.st_mode))
            nb_list_scripts(cx, entry, specifications, found);
        else if (!seen || nb_has_suffix(entry, ".thm") || nb_is_module_file(entry) ||
                 (specifications && is_whole_specification(cx, entry)))
            NB_PUSH(cx, *found, entry);
    }
}

nb_paths nb_paths_of_operands(nb_ctx *cx, nb_arguments *arguments, bool specifications)
{
    if (arguments->operands.count == 0 && !arguments->wrong)
        nb_complain(arguments, "expected a file or a folder");
    nb_paths found = {0};
    for (size_t i = 0; i < arguments->operands.count && !arguments->wrong; i++) {
        const char *path = arguments->operands.at[i];
        const size_t before = found.count;
        nb_file_facts facts;
        if (nb_facts_of_file(path, &facts) && facts.is_folder)
            nb_list_scripts(cx, path, specifications, &found);
        else
            NB_PUSH(cx, found, path);
        if (found.count == before)
            nb_complain(arguments, "there is no .thm file in %s", path);
    }
    return found;
}

/* Indented, so that no editor takes a line of it for a message. */
static void write_state(FILE *file, const char *state)
{
    while (*state) {
        const size_t length = strcspn(state, "\n");
        if (length > 0)
            (void)fprintf(file, "    %.*s\n", (int)length, state);
        state += length + (state[length] == '\n');
    }
}

void nb_write_finding(FILE *file, const nb_finding *finding)
{
    nb_write_diagnostic(nb_file_sink(file), &finding->diagnostic);
    if (finding->state) {
        (void)fprintf(file, "  In the proof of %s:\n", finding->theorem->text);
        write_state(file, finding->state);
    }
}

int nb_write_findings(const nb_file_report *report)
{
    const bool unreadable = report->status == NB_FILE_UNREADABLE;
    for (size_t i = 0; i < report->findings.count; i++)
        nb_write_finding(unreadable ? stderr : stdout, &report->findings.at[i]);
    return unreadable ? NB_EXIT_USAGE : report->failed ? NB_EXIT_NOT_PROVED : NB_EXIT_PROVED;
}

const char *nb_common_folder(nb_ctx *cx, const nb_arguments *arguments)
{
    const char *common = NULL;
    for (size_t i = 0; i < arguments->operands.count; i++) {
        const char *operand = arguments->operands.at[i];
        nb_file_facts facts;
        if (!nb_facts_of_file(operand, &facts))
            continue;
        const char *path = facts.is_folder
                               ? nb_format(cx, "%s/", nb_canonical_path(cx, operand)->text)
                               : nb_location_of(cx, operand)->text;
        size_t length = 1;
        for (size_t k = 0; path[k] && (!common || common[k] == path[k]); k++)
            if (path[k] == '/')
                length = k + 1;
        common = nb_format(cx, "%.*s", (int)length, path);
    }
    return common ? common : "/";
}

bool nb_is_inside(const char *path, const char *folder)
{
    const size_t length = strlen(folder) - nb_has_suffix(folder, "/");
    return strncmp(path, folder, length) == 0 && path[length] == '/';
}

const char *nb_place_in_output(nb_ctx *cx, const char *top, const nb_symbol *origin)
{
    const char *way = nb_relative_path(cx, top, origin->text);
    size_t levels = 0;
    for (; strncmp(way, "../", 3) == 0; way += 3)
        levels++;
    if (levels == 0)
        return way;
    const char *library = nb_library_folder(cx);
    return nb_is_inside(origin->text, library)
               ? nb_format(cx, "_library%s", origin->text + strlen(library))
               : nb_format(cx, "_up%zu/%s", levels, way);
}

bool nb_make_folder(nb_ctx *cx, const char *path)
{
    const char *whole = nb_format(cx, "%s/", path);
    for (const char *slash = strchr(whole + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        const char *folder = nb_format(cx, "%.*s", (int)(slash - whole), whole);
        if (mkdir(folder, 0777) == 0)
            continue;
        const int reason = errno;
        nb_file_facts facts;
        if (!nb_facts_of_file(folder, &facts) || !facts.is_folder)
            return nb_fail(cx, "Cannot make the folder \"%s\": %s", folder,
                           reason == EEXIST ? "something else has that name" : strerror(reason));
    }
    return true;
}

bool nb_write_file(nb_ctx *cx, const char *path, const char *bytes, size_t length)
{
    NB_TRY(nb_make_folder(cx, nb_path_beside(cx, path, ".")));
    FILE *file = fopen(path, "w");
    const bool complete = file && (length == 0 || fwrite(bytes, 1, length, file) == length);
    return (file && fclose(file) == 0 && complete) ||
           nb_fail(cx, "Cannot write \"%s\": %s", path, strerror(errno));
}

typedef struct batch {
    nb_subcommand *subcommand;
    nb_arguments *arguments;
    int status;
} batch;

static bool run_body(nb_ctx *cx, void *data)
{
    batch *job = data;
    job->status = job->subcommand(cx, job->arguments);
    return true;
}

int nb_run_batch(nb_ctx *cx, nb_subcommand *subcommand, nb_arguments *arguments)
{
    (void)signal(SIGINT, SIG_DFL);
    batch job = {subcommand, arguments, NB_EXIT_USAGE};
    if (!nb_protect(cx, run_body, &job))
        nb_describe_error(nb_file_sink(stderr), &cx->error);
    return nb_finish_output(stdout) ? job.status : NB_EXIT_USAGE;
}
