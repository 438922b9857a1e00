/* A cursor over a command line. Options may come anywhere, up to a `--`. */
#pragma once
#include "cli/cli.h"

typedef struct nb_arguments {
    nb_invocation invocation;
    int next;
    bool options_ended;
    bool wrong; /* A complaint has gone to standard error. */
} nb_arguments;

bool nb_more_arguments(nb_arguments *arguments);

/* Each takes the next argument if it is of that kind. `letter` may be 0. */
bool nb_take_flag(nb_arguments *arguments, char letter, const char *name);
/* `-x V`, `-xV`, `--name V` or `--name=V` */
bool nb_take_option(nb_arguments *arguments, char letter, const char *name, const char **value);
bool nb_take_dialect(nb_arguments *arguments, nb_dialect *dialect);
/* Takes what is left to take: the only file, or something to complain about. */
void nb_take_file(nb_arguments *arguments, const char **file);

void nb_complain(nb_arguments *arguments, const char *format, ...) NB_PRINTF(2, 3);
