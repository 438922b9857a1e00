/* The last lines of a check. */
#include "cli/check/report.h"

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static void write_timings(const nb_tally *tally)
{
    if (tally->timings.count > 0)
        printf("The slowest proofs, in CPU time:\n");
    for (size_t i = 0; i < tally->timings.count; i++) {
        const nb_name name = tally->timings.at[i].theorem->name;
        printf("%10.3f s  %s (%s, line %zu)\n", tally->timings.at[i].theorem->seconds,
               name.symbol->text, tally->timings.at[i].file->path,
               nb_source_position(name.span.source, name.span.start).line);
    }
}

static void write_subject(const nb_tally *tally)
{
    const size_t files = tally->checked + tally->cached + tally->unreadable;
    if (files == 1) {
        printf("%s%s: ", tally->last_path, tally->cached ? " (cached)" : "");
        return;
    }
    printf("%zu files (%zu checked, %zu cached", files, tally->checked, tally->cached);
    if (tally->unreadable > 0)
        printf(", %zu unreadable", tally->unreadable);
    printf("): ");
}

static void write_failure(const nb_tally *tally)
{
    static const char *const phrases[NB_VERDICT_COUNT] = {
        [NB_VERDICT_PROVED] = "proved",
        [NB_VERDICT_ALLOWED] = "resting on allowed assumptions",
        [NB_VERDICT_ASSUMED] = "resting on assumptions",
        [NB_VERDICT_ABORTED] = "aborted",
        [NB_VERDICT_BROKEN] = "broken",
        [NB_VERDICT_DEPENDENT] = "depending on an error",
    };
    printf("FAILED with %zu error%s", tally->errors, plural(tally->errors));
    if (tally->theorems > 0)
        printf("; of %zu theorem%s", tally->theorems, plural(tally->theorems));
    for (size_t i = 0; i < NB_VERDICT_COUNT; i++)
        if (tally->verdicts[i] > 0)
            printf(", %zu %s", tally->verdicts[i], phrases[i]);
}

static void write_success(const nb_tally *tally)
{
    const size_t allowed = tally->verdicts[NB_VERDICT_ALLOWED];
    const size_t proved = tally->verdicts[NB_VERDICT_PROVED] + allowed;
    printf("%zu theorem%s proved, ", proved, plural(proved));
    if (allowed > 0)
        printf("%zu of them resting on allowed assumptions", allowed);
    else
        printf("with no assumptions");
    if (tally->verdicts[NB_VERDICT_ABORTED] > 0)
        printf("; %zu aborted", tally->verdicts[NB_VERDICT_ABORTED]);
}

void nb_write_summary(const nb_tally *tally)
{
    write_timings(tally);
    write_subject(tally);
    if (tally->failed)
        write_failure(tally);
    else
        write_success(tally);
    printf("\n");
}
