/* `nabella doc PATH...`: a static site for browsing a development. */
#include "cli/doc/site.h"
#include "os/paths.h"
#include "session/output.h"

enum { HEAD_SIZE = 16384 };

static const char synopsis[] =
    "Usage: nabella doc [OPTION]... PATH...\n"
    "\n"
    "Writes a site for the scripts and specifications, those in the folders, and all that they\n"
    "read: linked sources, the proof state at each tactic, and what each theorem rests on.\n";
static const char exit_codes[] =
    "Exit code: 0 success, 1 the site shows errors, 2 wrong usage, unreadable input or no site.\n";

static const unsigned char style_sheet[] = {
#include "page.css.inc"
};

static const unsigned char script[] = {
#include "page.js.inc"
};

static const unsigned char search[] = {
#include "search.js.inc"
};

typedef struct builder {
    nb_site site;
    const char *folder;
    int status;
    nb_step_log log;
} builder;

static void add_page(nb_site *site, nb_page page)
{
    nb_ctx *cx = site->cx;
    const nb_symbol *origin =
        page.report ? page.report->origin : nb_canonical_path(cx, page.source->path);
    page.names = nb_indexed_file_of(&site->index, origin);
    if (!page.names || nb_page_of(site, origin))
        return;
    const char *place = nb_place_in_output(cx, site->top, origin);
    page.in_library =
        !nb_is_inside(origin->text, site->top) && nb_is_inside(origin->text, nb_library_folder(cx));
    page.title = page.in_library ? place : nb_relative_path(cx, site->top, origin->text);
    page.file = nb_format(cx, "%s.html", place);
    NB_PUSH(cx, site->pages, nb_copy(cx, &page, sizeof page));
    nb_symbol_table_set(cx, &site->page_numbers, origin, site->pages.count);
}

static void take_report(void *data, const nb_file_report *report)
{
    builder *b = data;
    const int status = nb_write_findings(report);
    b->status = status > b->status ? status : b->status;
    nb_index_report(&b->site.index, report);
    for (size_t i = 0; i < report->uses.count; i++) {
        const nb_sources sources = report->uses.at[i].specification;
        for (size_t k = 0; k < sources.count; k++)
            add_page(&b->site, (nb_page){.source = sources.at[k], .dialect = report->dialect});
    }
    if (report->source)
        add_page(&b->site, (nb_page){.source = report->source,
                                     .dialect = report->dialect,
                                     .report = report,
                                     .steps = nb_take_steps(b->site.cx, &b->log, report)});
}

static void observe(void *data, const nb_session *after, const nb_command *command, nb_span span,
                    bool failed)
{
    nb_log_step(&((builder *)data)->log, after, command, span, failed);
}

static bool write_in_site(const builder *b, const char *file, const void *bytes, size_t length)
{
    nb_ctx *cx = b->site.cx;
    const char *path = nb_format(cx, "%s/%s", b->folder, file);
    return nb_write_file(cx, path, bytes, length);
}

/* Every page that `doc` has ever written names its style sheet near its start. */
static bool check_ours(const builder *b, const char *file)
{
    const char *path = nb_format(b->site.cx, "%s/%s", b->folder, file);
    FILE *old = nb_is_regular_file(path) ? fopen(path, "r") : NULL;
    if (!old)
        return true;
    char start[HEAD_SIZE] = "";
    (void)!fread(start, 1, sizeof start - 1, old);
    (void)fclose(old);
    return !start[0] || strstr(start, "nabella.css\">") ||
           nb_fail(b->site.cx,
                   "\"%s\" was not written by `nabella doc`, and is left alone: choose another "
                   "folder with -o",
                   path);
}

static bool write_site(builder *b)
{
    nb_site *site = &b->site;
    nb_ctx *cx = site->cx;
    NB_TRY(check_ours(b, "index.html"));
    for (size_t i = 0; i < site->pages.count; i++)
        NB_TRY(check_ours(b, site->pages.at[i]->file));
    for (size_t i = 0; i < site->pages.count; i++) {
        const nb_arena_mark scratch = nb_arena_here(&cx->work);
        nb_text html = {.cx = cx};
        nb_html_page(&html, site, site->pages.at[i]);
        NB_TRY(write_in_site(b, site->pages.at[i]->file, html.bytes.at, html.bytes.count));
        nb_arena_release(&cx->work, scratch);
    }
    nb_text index = {.cx = cx};
    nb_text names = {.cx = cx};
    nb_html_index(&index, site);
    nb_script_of_names(&names, site);
    return write_in_site(b, "nabella.css", style_sheet, sizeof style_sheet) &&
           write_in_site(b, "nabella.js", script, sizeof script) &&
           write_in_site(b, "nabella-search.js", search, sizeof search) &&
           write_in_site(b, "nabella-names.js", names.bytes.at, names.bytes.count) &&
           write_in_site(b, "index.html", index.bytes.at, index.bytes.count);
}

int nb_cli_doc(nb_ctx *cx, nb_arguments *arguments)
{
    builder b = {{.cx = cx, .index = {.cx = cx}}, "html", .status = NB_EXIT_PROVED};
    nb_project_config config = nb_lenient_check(take_report, &b);
    config.observe = observe;
    config.keep_places = true;
    bool strict = false;
    const nb_option options[] = {
        {'o', "output", "D", "write it in the folder D (default: html)", .text = &b.folder},
        NB_DIALECT_OPTION(&config),
        NB_TIMEOUT_OPTION(&config),
        {0, "strict-stratification", NULL,
         "count a definition that may not be stratified as an error", .flag = &strict},
        {'r', "recursive", .help = "accepted: folders are always searched"},
        {0},
    };
    if (!nb_read_options(cx, arguments, (nb_usage){synopsis, exit_codes, options}))
        return arguments->wrong ? NB_EXIT_USAGE : NB_EXIT_PROVED;
    config.allow_unstratified = !strict;
    if (!b.folder[0])
        nb_complain(arguments, "the name of the output folder is empty");
    b.site.top = nb_common_folder(cx, arguments);
    config.paths = nb_paths_of_operands(cx, arguments, true);
    if (arguments->wrong)
        return NB_EXIT_USAGE;
    if (!nb_check_project(cx, &config) || (b.site.pages.count > 0 && !write_site(&b))) {
        nb_describe_error(nb_file_sink(stderr), &cx->error);
        return NB_EXIT_USAGE;
    }
    if (b.site.pages.count > 0)
        printf("Wrote %s/index.html, for %zu file%s\n", b.folder, b.site.pages.count,
               b.site.pages.count == 1 ? "" : "s");
    return b.status;
}
