/* `nabella check PATH...`: succeeds only if every theorem is proved and rests on no assumption. */
#define _GNU_SOURCE /* sched_getaffinity */
#include "cli/check/progress.h"
#include "cli/check/report.h"
#include "session/output.h"

#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_JOBS = 256, TIMINGS_LISTED = 10 };

static const char usage[] =
    "Usage: nabella check [OPTION]... PATH...\n"
    "\n"
    "Checks the scripts, those in the folders, and all that they import. Every theorem must be\n"
    "proved, with no skipped proof and no definition that is not known to be consistent.\n"
    "\n"
    "  -j, --jobs N   run N proofs at once (default: one for each core)\n"
    "  --allow L      accept some of skip,unstratified,abort\n"
    "  --dialect D    use only the names of Abella 2.0 or 2.1 (default: what each file needs)\n"
    "  --timeout S    give each proof S seconds of CPU time\n"
    "  --timings      list the slowest proofs; implies --no-cache\n"
    "  --no-cache     check everything anew, and write no .thc file\n"
    "  --json         report as one JSON object\n"
    "  -v, --verbose  name each file, and whether it was checked or cached\n"
    "\n"
    "Exit code: 0 proved, 1 not proved, 2 wrong usage or unreadable input.\n";

typedef struct checker {
    nb_ctx *cx;
    nb_project_config config;
    bool json, verbose, help;
    size_t reports;
    nb_tally tally;
    nb_progress_line progress;
} checker;

static size_t count_cores(void)
{
    cpu_set_t cores;
    const long count = sched_getaffinity(0, sizeof cores, &cores) == 0
                           ? CPU_COUNT(&cores)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    return count < 1 ? 1 : count > MOST_JOBS ? MOST_JOBS : (size_t)count;
}

static bool take_jobs(nb_arguments *arguments, size_t *jobs)
{
    const char *number = "1";
    NB_TRY(nb_take_option(arguments, 'j', "jobs", &number));
    const unsigned long wanted = strtoul(number, NULL, 10);
    if (wanted == 0 || number[strspn(number, "0123456789")])
        nb_complain(arguments, "the number of jobs must be 1 or more, not `%s`", number);
    *jobs = wanted > MOST_JOBS ? MOST_JOBS : wanted;
    return true;
}

static bool take_allowances(nb_ctx *cx, nb_arguments *arguments, nb_project_config *config)
{
    const char *list = NULL;
    NB_TRY(nb_take_option(arguments, 0, "allow", &list));
    while (list && !arguments->wrong) {
        const size_t length = strcspn(list, ",");
        const char *word = nb_format(cx, "%.*s", (int)length, list);
        if (strcmp(word, "skip") == 0)
            config->allow_skip = true;
        else if (strcmp(word, "unstratified") == 0)
            config->allow_unstratified = true;
        else if (strcmp(word, "abort") == 0)
            config->allow_abort = true;
        else
            nb_complain(arguments, "--allow takes skip, unstratified and abort, not `%s`", word);
        list = list[length] ? list + length + 1 : NULL;
    }
    return true;
}

static void read_options(checker *c, nb_arguments *arguments)
{
    nb_project_config *config = &c->config;
    while (nb_more_arguments(arguments)) {
        if (nb_take_flag(arguments, 'h', "help"))
            c->help = true;
        else if (nb_take_flag(arguments, 0, "json"))
            c->json = true;
        else if (nb_take_flag(arguments, 'v', "verbose"))
            c->verbose = true;
        else if (nb_take_flag(arguments, 0, "timings"))
            c->tally.timed = config->no_cache = true;
        else if (nb_take_flag(arguments, 0, "no-cache"))
            config->no_cache = true;
        else if (!take_jobs(arguments, &config->jobs) &&
                 !take_allowances(c->cx, arguments, config) &&
                 !nb_take_project_option(arguments, config))
            nb_take_path(c->cx, arguments, &config->paths);
    }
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
        tally->errors += report->findings.at[i].kind != NB_FINDING_DIALECT;
    for (size_t i = 0; i < report->theorems.count; i++) {
        const nb_theorem_report *theorem = &report->theorems.at[i];
        tally->verdicts[theorem->verdict]++;
        if (tally->timed && theorem->has_proof)
            NB_PUSH(c->cx, tally->timings, (nb_timing){theorem, report});
    }
}

static void write_report(checker *c, const nb_file_report *report)
{
    const bool unreadable = report->status == NB_FILE_UNREADABLE;
    if (!c->verbose && report->findings.count == 0)
        return;
    nb_hide_progress(&c->progress);
    for (size_t i = 0; i < report->findings.count; i++)
        nb_write_finding(unreadable ? stderr : stdout, &report->findings.at[i]);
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

static int check(nb_ctx *cx, nb_arguments *arguments)
{
    checker c = {cx,
                 .config = {.either_dialect = true, .jobs = count_cores(), .report = take_report}};
    c.config.listener = &c;
    read_options(&c, arguments);
    if (c.help && !arguments->wrong) {
        (void)fputs(usage, stdout);
        return NB_EXIT_PROVED;
    }
    nb_expand_folders(cx, arguments, false, &c.config.paths);
    if (arguments->wrong)
        return NB_EXIT_USAGE;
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

int nb_cli_check(nb_ctx *cx, nb_invocation invocation)
{
    return nb_run_batch(cx, invocation, check);
}
