/* `nabella export -o FILE PATH...`: checks scripts anew, and writes their proofs as a certificate. */
#include "project/export/export.h"
#include "cli/batch.h"
#include "derived/theory.h"
#include "session/output.h"

static const char synopsis[] =
    "Usage: nabella export [OPTION]... -o FILE PATH...\n"
    "\n"
    "Checks the scripts, those in the folders, and all that they import, without the cache. "
    "Writes\n"
    "their theorems and proofs as one certificate, which `nabella-verify FILE` checks on its own.\n"
    "Skipped proofs, axioms and unchecked definitions are written as such.\n";
static const char exit_codes[] =
    "Exit code: 0 written, 1 a script has an error, 2 wrong usage or unreadable input.\n";

typedef struct exporter {
    nb_ctx *cx;
    const char *output;
    int status;
    const struct checked_file *files; /* Latest first. */
} exporter;

typedef struct checked_file {
    const nb_theory *theory;
    const struct checked_file *earlier;
} checked_file;

static void take_report(void *data, const nb_file_report *report)
{
    exporter *e = data;
    for (size_t i = 0; i < report->findings.count; i++)
        nb_write_finding(stderr, &report->findings.at[i]);
    if (report->status == NB_FILE_UNREADABLE)
        e->status = NB_EXIT_USAGE;
    else if (report->failed && e->status == NB_EXIT_PROVED)
        e->status = NB_EXIT_NOT_PROVED;
    /* The theorems of a module are written for each of its instances. */
    if (report->theory && !nb_module_outside(report->theory))
        e->files = nb_keep(e->cx, &(checked_file){report->theory, e->files}, sizeof(checked_file));
}

static nb_theories theories_in_order(const exporter *e)
{
    size_t count = 0;
    for (const checked_file *file = e->files; file; file = file->earlier)
        count++;
    const nb_theories theories =
        NB_BORROWED(nb_theories, NB_ARRAY(e->cx, const nb_theory *, count), count);
    for (const checked_file *file = e->files; file; file = file->earlier)
        theories.at[--count] = file->theory;
    return theories;
}

static bool write_certificate(const exporter *e, const nb_recorder *recorder)
{
    const nb_certificate certificate = nb_write_certificate(e->cx, recorder, theories_in_order(e));
    if (strcmp(e->output, "-") == 0) {
        (void)fwrite(certificate.text, 1, certificate.length, stdout);
        return true;
    }
    NB_TRY(nb_write_file(e->cx, e->output, certificate.text, certificate.length));
    printf("Wrote %zu theorem%s to %s.\n", certificate.theorems,
           certificate.theorems == 1 ? "" : "s", e->output);
    return true;
}

/* A slip such as `-o *.thm` must not cost a script. */
static bool names_a_source(const char *path)
{
    static const char *const suffixes[] = {".thm", ".thmod", ".sig", ".mod"};
    const char *suffix = strrchr(path, '.');
    for (size_t i = 0; suffix && i < NB_COUNT_OF(suffixes); i++)
        if (strcmp(suffix, suffixes[i]) == 0)
            return true;
    return false;
}

int nb_cli_export(nb_ctx *cx, nb_arguments *arguments)
{
    exporter e = {.cx = cx};
    nb_project_config config = nb_lenient_check(take_report, &e);
    const nb_option options[] = {
        {'o', "output", "FILE", "write the certificate there; - is standard output",
         .text = &e.output},
        NB_DIALECT_OPTION(&config),
        NB_TIMEOUT_OPTION(&config),
        {0},
    };
    if (!nb_read_options(cx, arguments, (nb_usage){synopsis, exit_codes, options}))
        return arguments->wrong ? NB_EXIT_USAGE : NB_EXIT_PROVED;
    if (!e.output)
        nb_complain(arguments, "say with -o where to write the certificate");
    else if (names_a_source(e.output))
        nb_complain(arguments, "`%s` is the name of a source file, not of a certificate", e.output);
    else
        config.paths = nb_paths_of_operands(cx, arguments, false);
    if (arguments->wrong)
        return NB_EXIT_USAGE;
    const nb_recorder *recorder = nb_start_recording(cx);
    if (!nb_check_project(cx, &config)) {
        nb_describe_error(nb_file_sink(stderr), &cx->error);
        e.status = NB_EXIT_NOT_PROVED;
    }
    if (e.status != NB_EXIT_PROVED) {
        (void)fputs("No certificate was written.\n", stderr);
        return e.status;
    }
    if (write_certificate(&e, recorder))
        return NB_EXIT_PROVED;
    nb_describe_error(nb_file_sink(stderr), &cx->error);
    return NB_EXIT_USAGE;
}
