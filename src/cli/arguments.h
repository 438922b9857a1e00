/* Each subcommand has one table of options, which both reads them and writes `--help`. Options may
 * come anywhere up to a `--`. Letters combine, as in `-aN`, and a long name may be cut short. */
#pragma once
#include "cli/cli.h"

/* Reads the value of an option, which is NULL if it takes none. It may call nb_complain. */
typedef void nb_option_reader(nb_arguments *arguments, const char *value, void *into);

typedef struct nb_option {
    char letter;       /* Or 0. */
    const char *name;  /* Or NULL. */
    const char *value; /* What the help calls its value; NULL if it takes none. */
    const char *help;  /* NULL leaves it out of the help. */
    /* At most one of these. With none, the option is accepted and ignored. */
    bool *flag;
    const char **text;
    nb_option_reader *read;
    void *into; /* For `read`. */
} nb_option;

typedef struct nb_usage {
    const char *before, *after; /* The help, around the list of options. */
    const nb_option *options;   /* Up to one without a letter or a name. `--help` is added. */
} nb_usage;

/* False if there is nothing more to do: the help has been written, or `wrong` is set. */
NB_MUST_USE bool nb_read_options(nb_ctx *cx, nb_arguments *arguments, nb_usage usage);

/* Into an nb_dialect. */
nb_option_reader nb_read_dialect;

void nb_complain(nb_arguments *arguments, const char *format, ...) NB_PRINTF(2, 3);

/* main.c: a line for each subcommand, to follow `Usage: nabella …`. */
const char *nb_subcommand_synopses(nb_ctx *cx);
