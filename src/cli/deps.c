/* `nabella deps PATH...`: a makefile for the .thc files of scripts and of all that they import. */
#include "cli/batch.h"
#include "os/build.h"
#include "os/paths.h"
#include "project/graph.h"
#include "project/imports.h"
#include "session/output.h"

#include <stdlib.h>
#include <unistd.h>

static const char synopsis[] =
    "Usage: nabella deps [OPTION]... PATH...\n"
    "\n"
    "Writes a makefile that runs the scripts, those in the folders, and all that they import,\n"
    "each after what it needs. Its paths start from the current folder.\n";
static const char exit_codes[] =
    "Exit code: 0 success, 1 a file that a script names is at fault, 2 wrong usage or unreadable\n"
    "input.\n";

/* Make has no way of writing these in the name of a file. */
static const char unwritable[] = "\n\r\t\\;=%|*?[";

typedef struct planner {
    nb_ctx *cx;
    nb_dialect dialect;
    nb_graph graph;
    nb_text makefile;
} planner;

typedef struct needs {
    const char *script;
    nb_paths signatures, modules, imports;
} needs;

/* No .thc file can be made in a read-only folder, such as that of the installed library. */
static bool can_be_made(nb_ctx *cx, const nb_file *file)
{
    return access(nb_path_beside(cx, file->path, "."), W_OK) == 0;
}

static bool add_need(nb_ctx *cx, needs *n, const nb_edge *edge)
{
    if (edge->file) {
        const char *path = edge->file->path;
        NB_PUSH(cx, n->imports, can_be_made(cx, edge->file) ? nb_compiled_name(cx, path) : path);
        return nb_file_exists(path) || nb_fail(cx, "Cannot find \"%s\"", path);
    }
    if (!edge->specification || edge->specification->failure)
        return nb_fail_with(cx, edge->specification ? edge->specification->failure
                                                    : edge->syntax_error);
    const nb_sources sources = edge->specification->loaded.specification.sources;
    for (size_t i = 0; i < sources.count; i++) {
        const char *path = nb_tidy_path(cx, sources.at[i]->path);
        nb_paths *list = nb_has_suffix(path, ".sig") ? &n->signatures : &n->modules;
        NB_PUSH(cx, *list, path);
    }
    return true;
}

static bool find_needs(planner *p, nb_file *file, needs *n)
{
    NB_TRY(nb_read_file(&p->graph, file));
    const nb_script *script = nb_script_of(&p->graph, file, p->dialect);
    for (size_t i = 0; i < script->edges.count; i++)
        NB_TRY(add_need(p->cx, n, &script->edges.at[i]) ||
               nb_locate(p->cx, script->edges.at[i].name));
    return true;
}

static bool write_name(planner *p, const char *path)
{
    if (path[strcspn(path, unwritable)] || path[0] == '~')
        return nb_fail(p->cx, "Make cannot handle the name \"%s\"", path);
    for (; *path; path++) {
        nb_text_add(&p->makefile, *path == '$' ? "$" : strchr(" #:", *path) ? "\\" : "");
        nb_text_bytes(&p->makefile, path, 1);
    }
    return true;
}

static bool write_rule(planner *p, const needs *n)
{
    const char *target = nb_compiled_name(p->cx, n->script);
    if (!target)
        return nb_fail(p->cx, "The name of \"%s\" does not end in .thm or .thmod", n->script);
    nb_text_add(&p->makefile, "\nall: ");
    NB_TRY(write_name(p, target));
    nb_text_add(&p->makefile, "\n");
    if (n->signatures.count + n->imports.count == 0)
        return true;
    NB_TRY(write_name(p, target));
    nb_text_add(&p->makefile, ":");
    const nb_paths lists[] = {n->signatures, n->modules, n->imports};
    for (size_t i = 0; i < NB_COUNT_OF(lists); i++) {
        for (size_t k = 0; k < lists[i].count; k++) {
            nb_text_add(&p->makefile, " ");
            NB_TRY(write_name(p, lists[i].at[k]));
        }
    }
    nb_text_add(&p->makefile, "\n");
    return true;
}

/* As one word for the shell, in a variable of make. */
static void write_own_path(planner *p, const char *program)
{
    const char *self = nb_program_path(p->cx);
    nb_text_add(&p->makefile, "'");
    for (const char *c = self ? self : program; *c; c++) {
        nb_text_add(&p->makefile, *c == '\'' ? "'\\'" : *c == '$' ? "$" : *c == '#' ? "\\" : "");
        nb_text_bytes(&p->makefile, c, 1);
    }
    nb_text_add(&p->makefile, "'");
}

static void write_preamble(planner *p, const char *command, const char *program)
{
    nb_text *text = &p->makefile;
    nb_text_add(text,
                "# Written by `nabella deps`. Write it again when imports change.\nPROVER = ");
    if (command)
        nb_text_add(text, command);
    else
        write_own_path(p, program);
    if (p->dialect != NB_DIALECT_2_0)
        nb_text_add(text, nb_format(p->cx, " --dialect %s", nb_dialect_text(p->dialect)));
    nb_text_add(text, "\nstem = '$(subst ','\\'',$*)'\n"
                      "\n"
                      ".PHONY: all\n"
                      "all:\n"
                      "\n"
                      "%.thc: %.thm\n"
                      "\t$(PROVER) --output=$(stem).out -- $(stem).thm || "
                      "{ tail -- $(stem).out >&2; exit 1; }\n"
                      "\n"
                      "%.thmodc: %.thmod\n"
                      "\t$(PROVER) --output=$(stem).thmod.out -- $(stem).thmod || "
                      "{ tail -- $(stem).thmod.out >&2; exit 1; }\n");
}

typedef struct request {
    nb_paths paths;
    const char *output, *command;
    bool clobber;
} request;

static bool read_request(planner *p, nb_arguments *arguments, request *wanted)
{
    const nb_option options[] = {
        {'o', "output", "F", "write it to F, which must not exist; - is standard output",
         .text = &wanted->output},
        {'c', "clobber", NULL, "replace F if it exists", .flag = &wanted->clobber},
        {'a', "abella", "C", "the command that runs a script (default: $ABELLA, or this program)",
         .text = &wanted->command},
        {0, "dialect", "D", "have the scripts run with the names of Abella 2.0, 2.1 or 2.1.0",
         .read = nb_read_dialect, .into = &p->dialect},
        {'r', "recursive", .help = "accepted: folders are always searched"},
        {0},
    };
    NB_TRY(nb_read_options(p->cx, arguments, (nb_usage){synopsis, exit_codes, options}));
    const char *usual = getenv("ABELLA");
    if (!wanted->command && usual && *usual)
        wanted->command = usual;
    if (wanted->output && strcmp(wanted->output, "-") == 0)
        wanted->output = NULL;
    if (wanted->output && !wanted->clobber && nb_is_regular_file(wanted->output))
        nb_complain(arguments, "%s exists; add -c to replace it", wanted->output);
    wanted->paths = nb_paths_of_operands(p->cx, arguments, false);
    return !arguments->wrong;
}

static int fail(nb_ctx *cx)
{
    nb_describe_error(nb_file_sink(stderr), &cx->error);
    return cx->error.span.source ? NB_EXIT_NOT_PROVED : NB_EXIT_USAGE;
}

int nb_cli_deps(nb_ctx *cx, nb_arguments *arguments)
{
    planner p = {.cx = cx, .makefile = {.cx = cx}};
    request wanted = {0};
    if (!read_request(&p, arguments, &wanted))
        return arguments->wrong ? NB_EXIT_USAGE : NB_EXIT_PROVED;
    p.graph = (nb_graph){cx, p.dialect, .tidy = true};
    write_preamble(&p, wanted.command, arguments->program);
    for (size_t i = 0; i < wanted.paths.count; i++)
        nb_file_at(&p.graph, nb_tidy_path(cx, wanted.paths.at[i]));
    /* The graph grows as imports are met. */
    for (size_t i = 0, roots = p.graph.files.count; i < p.graph.files.count; i++) {
        nb_file *file = p.graph.files.at[i];
        needs n = {.script = file->path};
        if ((i < roots || can_be_made(cx, file)) &&
            (!find_needs(&p, file, &n) || !write_rule(&p, &n)))
            return fail(cx);
    }
    const char *makefile = nb_text_finish(&p.makefile);
    if (!wanted.output)
        (void)fputs(makefile, stdout);
    else if (!nb_write_file(cx, wanted.output, makefile, strlen(makefile)))
        return fail(cx);
    return NB_EXIT_PROVED;
}
