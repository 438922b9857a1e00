/* `nabella check PATH...`: succeeds only if every theorem is proved and rests on no assumption. */
#include "cli/check/progress.h"
#include "cli/check/report.h"
#include "os/threads.h"
#include "session/output.h"

#include <stdlib.h>
#include <unistd.h>

enum { MOST_JOBS = 256, TIMINGS_LISTED = 10 };

static const char synopsis[] =
    "Usage: nabella check [OPTION]... PATH...\n"
    "\n"
    "Checks the scripts, those in the folders, and all that they import. Every theorem must be\n"
    "proved, with no skipped proof, no axiom and no definition that is not known to be "
    "consistent.\n";
static const char exit_codes[] =
    "Exit code: 0 proved, 1 not proved, 2 wrong usage or unreadable input.\n";

typedef struct checker {
    nb_ctx *cx;
    nb_project_config config;
    bool json, verbose;
    size_t reports;
    nb_tally tally;
    nb_progress_line progress;
} checker;

static void read_jobs(nb_arguments *arguments, const char *number, void *jobs)
{
    const unsigned long wanted = strtoul(number, NULL, 10);
    if (wanted == 0 || number[strspn(number, "0123456789")])
        nb_complain(arguments, "the number of jobs must be 1 or more, not `%s`", number);
    *(size_t *)jobs = wanted;
}

static void read_allowances(nb_arguments *arguments, const char *list, void *into)
{
    nb_project_config *config = into;
    const struct {
        const char *word;
        bool *allowed;
    } allowances[] = {{"skip", &config->allow_skip},
                      {"axiom", &config->allow_axiom},
                      {"unstratified", &config->allow_unstratified},
                      {"abort", &config->allow_abort}};
    while (list) {
        const size_t length = strcspn(list, ",");
        size_t i = 0;
        while (i < NB_COUNT_OF(allowances) && (strlen(allowances[i].word) != length ||
                                               memcmp(allowances[i].word, list, length) != 0))
            i++;
        if (i == NB_COUNT_OF(allowances)) {
            nb_complain(arguments, "--allow takes skip, axiom, unstratified and abort, not `%.*s`",
                        (int)length, list);
            return;
        }
        *allowances[i].allowed = true;
        list = list[length] ? list + length + 1 : NULL;
    }
}

static bool read_options(checker *c, nb_arguments *arguments)
{
    nb_project_config *config = &c->config;
    const nb_option options[] = {
        {'j', "jobs", "N", "run N proofs at once (default: one for each core)", .read = read_jobs,
         .into = &config->jobs},
        {0, "allow", "L", "accept some of skip,axiom,unstratified,abort", .read = read_allowances,
         .into = config},
        NB_DIALECT_OPTION(config),
        NB_TIMEOUT_OPTION(config),
        {0, "timings", NULL, "list the slowest proofs; implies --no-cache",
         .flag = &c->tally.timed},
        {0, "no-cache", NULL, "check everything anew, and keep no result",
         .flag = &config->no_cache},
        {0, "json", NULL, "report as one JSON object", .flag = &c->json},
        {'v', "verbose", NULL, "name each file, and whether it was checked or cached",
         .flag = &c->verbose},
        {0},
    };
    NB_TRY(nb_read_options(c->cx, arguments, (nb_usage){synopsis, exit_codes, options}));
    config->timed = c->tally.timed;
    config->no_cache |= config->timed;
    config->jobs = config->jobs < MOST_JOBS ? config->jobs : MOST_JOBS;
    config->paths = nb_paths_of_operands(c->cx, arguments, false);
    return !arguments->wrong;
}

static void count_report(checker *c, const nb_file_report *report)
{
    nb_tally *tally = &c->tally;
    tally->checked += report->status == NB_FILE_CHECKED;
    tally->cached += report->status == NB_FILE_CACHED;
    tally->unreadable += report->status == NB_FILE_UNREADABLE;
    tally->failed |= report->failed;
    tally->theorems += report->theorems.count;
    if (report->status != NB_FILE_CHANGED)
        tally->last_path = report->path;
    for (size_t i = 0; i < report->findings.count; i++)
        tally->errors += report->findings.at[i].diagnostic.severity == NB_SEVERITY_ERROR;
    for (size_t i = 0; i < report->theorems.count; i++) {
        const nb_theorem_report *theorem = &report->theorems.at[i];
        tally->verdicts[theorem->verdict]++;
        if (tally->timed && theorem->has_proof)
            NB_PUSH(c->cx, tally->timings, (nb_timing){theorem, report});
    }
}

static void write_report(checker *c, const nb_file_report *report)
{
    if (!c->verbose && report->findings.count == 0)
        return;
    nb_hide_progress(&c->progress);
    (void)nb_write_findings(report);
    if (c->verbose && (report->status == NB_FILE_CHECKED || report->status == NB_FILE_CACHED))
        printf("%s %s\n", report->status == NB_FILE_CACHED ? "cached " : "checked", report->path);
    nb_allow_progress();
}

static void take_report(void *data, const nb_file_report *report)
{
    checker *c = data;
    count_report(c, report);
    if (c->json)
        nb_write_json_file(c->cx, report, c->reports++ == 0, c->tally.timed);
    else
        write_report(c, report);
}

static void show_progress(void *data, nb_progress progress)
{
    checker *c = data;
    nb_draw_progress(&c->progress, progress);
}

static int compare_timings(const void *left, const void *right)
{
    const double first = ((const nb_timing *)left)->theorem->seconds;
    const double second = ((const nb_timing *)right)->theorem->seconds;
    return (first < second) - (first > second);
}

static void keep_slowest(nb_tally *tally)
{
    if (tally->timings.count > 1)
        qsort(tally->timings.at, tally->timings.count, sizeof(nb_timing), compare_timings);
    if (tally->timings.count > TIMINGS_LISTED)
        tally->timings.count = TIMINGS_LISTED;
}

int nb_cli_check(nb_ctx *cx, nb_arguments *arguments)
{
    checker c = {cx, .config = {.either_dialect = true,
                                .refute = true,
                                .advise = true,
                                .jobs = nb_core_count(),
                                .report = take_report}};
    c.config.listener = &c;
    if (!read_options(&c, arguments))
        return arguments->wrong ? NB_EXIT_USAGE : NB_EXIT_PROVED;
    if (nb_can_show_progress() && !(c.json && isatty(STDOUT_FILENO)))
        c.config.progress = show_progress;
    if (c.json)
        nb_begin_json_report();
    const bool complete = nb_check_project(cx, &c.config);
    nb_hide_progress(&c.progress);
    nb_allow_progress();
    keep_slowest(&c.tally);
    if (c.json)
        nb_end_json_report(cx, &c.tally, complete ? NULL : cx->error.message);
    else if (complete)
        nb_write_summary(&c.tally);
    else
        nb_describe_error(nb_file_sink(stdout), &cx->error);
    if (c.tally.unreadable > 0)
        return NB_EXIT_USAGE;
    return complete && !c.tally.failed ? NB_EXIT_PROVED : NB_EXIT_NOT_PROVED;
}
