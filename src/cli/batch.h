/* What the subcommands for many files share: their paths and options, and how findings are shown. */
#pragma once
#include "cli/arguments.h"
#include "project/project.h"

enum { NB_EXIT_PROVED, NB_EXIT_NOT_PROVED, NB_EXIT_USAGE };

/* Into an nb_project_config. */
nb_option_reader nb_read_only_dialect, nb_read_timeout;

#define NB_DIALECT_OPTION(config)                                                                  \
    {                                                                                              \
        0, "dialect", "D",                                                                         \
            "use only the names of Abella 2.0, 2.1 or 2.1.0 (default: what each file needs)",      \
            .read = nb_read_only_dialect, .into = (config)                                         \
    }
#define NB_TIMEOUT_OPTION(config)                                                                  \
    {                                                                                              \
        0, "timeout", "S", "give each proof S seconds of CPU time", .read = nb_read_timeout,       \
                                                                    .into = (config)               \
    }

/* Adds the scripts in a folder, at any depth, in the order of their names; with `specifications`,
 * also each .sig file that has a .mod file. Hidden entries and links to folders are left out. A
 * folder that cannot be listed is put down as a file, which then cannot be read. */
void nb_list_scripts(nb_ctx *cx, const char *path, bool specifications, nb_paths *found);
/* The operands, with the scripts of each folder in its place. Complains if there is no operand, or
 * a folder without a script. */
nb_paths nb_paths_of_operands(nb_ctx *cx, nb_arguments *arguments, bool specifications);

/* In the form `file:line:column: Error: ...`, with the proof state. */
void nb_write_finding(FILE *file, const nb_finding *finding);

/* Writes the findings of a file, and gives its exit code. That of a run is the greatest. */
int nb_write_findings(const nb_file_report *report);

/* The longest folder that holds all the operands: canonical, and with a final slash. */
const char *nb_common_folder(nb_ctx *cx, const nb_arguments *arguments);
/* Both are canonical, but `folder` may end in a slash. */
bool nb_is_inside(const char *path, const char *folder);
/* Where a file goes in an output folder that stands for `top`. Of those outside it, the theories
 * that come with Nabella go in `_library`, and others in `_up1`, `_up2` and so on. */
const char *nb_place_in_output(nb_ctx *cx, const char *top, const nb_symbol *origin);

/* Each is false, with the error recorded, if it cannot be done. */
/* Also makes those above it. */
NB_MUST_USE bool nb_make_folder(nb_ctx *cx, const char *path);
/* Also makes its folder. */
NB_MUST_USE bool nb_write_file(nb_ctx *cx, const char *path, const char *bytes, size_t length);

/* Runs `subcommand` so that Ctrl-C ends the process, and unwinding is an error. */
int nb_run_batch(nb_ctx *cx, nb_subcommand *subcommand, nb_arguments *arguments);
