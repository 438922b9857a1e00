/* The subcommands, each in a file or a folder of its name; prove.c is the one without a name. They
 * only read options (arguments.h) and render what the layers above have found. Those that take many
 * files share batch.h. Each returns the exit code.
 *
 * main.c picks the subcommand, and host.c gives it a context and a stack. prove.c goes on in one of
 * interact.c (the plain prompt), terminal/, annotate.c (`-a`) and portion.c (a part of a script).
 * json.c serves all that write JSON. */
#pragma once
#include "session/session.h"

#include <stdio.h>

/* Set the first three, and leave the rest zero. */
typedef struct nb_arguments {
    const char *program; /* The base name under which it was started. */
    int argc;            /* The arguments after the subcommand. */
    char **argv;
    bool wrong;                       /* A complaint has gone to standard error. */
    NB_VECTOR(const char *) operands; /* What is not an option. */
} nb_arguments;

typedef int nb_subcommand(nb_ctx *cx, nb_arguments *arguments);
nb_subcommand nb_cli_prove, nb_cli_run;
/* These are batches: see nb_run_batch. */
nb_subcommand nb_cli_check, nb_cli_deps, nb_cli_doc, nb_cli_expand, nb_cli_export, nb_cli_lsp;

/* Runs `subcommand` with a new context, on a large stack. Unless it is a batch, SIGINT is its
 * interrupt. */
int nb_cli_host(nb_subcommand *subcommand, bool is_batch, nb_arguments arguments);

/* The protocol of prompts and proof states on standard input and output. False if reading failed. */
NB_MUST_USE bool nb_cli_interact(nb_session *session, const char *prompt);

nb_sink nb_file_sink(FILE *file);
/* Flushes and, unless it is standard output, closes. Complains on standard error if that fails. */
NB_MUST_USE bool nb_finish_output(FILE *file);
