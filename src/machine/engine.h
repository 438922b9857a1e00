/* Runs a specification as a λProlog program: depth first, with no bound. Untrusted, and never
 * part of a proof. This is the only header that other folders use; doc/machine.md is the overview.
 *
 *   translate, compile, control   from kernel terms to templates and instructions (program.h)
 *   solve, instructions, call     the search, and what each instruction does
 *   index, context, modes, bulk   which clauses and hypotheses to try, and short cuts
 *   unify, pattern, occurs, constraint, scope   unification
 *   reduce, rebuild               β-reduction, and rebuilding terms
 *   value, count, arithmetic, builtin, stream   numbers, strings, and the built-in predicates
 *   cell, machine, collect        terms, the heap and its collector
 *   show                          answers and traces
 */
#pragma once
#include "base/sink.h"
#include "elab/module.h"

typedef struct nb_execution {
    const nb_linked_program *program;
    const nb_theory *theory; /* For the constants of the goal that the program lacks. */
    nb_module_query goal;
    size_t most_answers; /* At least 1. */
    size_t max_memory;   /* In bytes; 0 for the default. */
    double timeout;      /* In seconds; 0 for none. */
    bool performs_io;    /* Or else the run ends where it would read or write. */
    nb_sink answers;     /* It is also the program's standard output. */
    nb_sink trace;       /* With `write` NULL there is none. */
} nb_execution;

typedef enum nb_run_ending { NB_RUN_SEARCHED, NB_RUN_HALTED, NB_RUN_NEEDS_IO } nb_run_ending;

typedef struct nb_run_result {
    size_t found;
    nb_run_ending ending;
    bool within_line;        /* The program's output does not end a line. */
    const nb_symbol *hidden; /* If set, an answer was left out, since it holds this constant. */
} nb_run_result;

/* Writes the answers, with an empty line between two. Fails at an error of a built-in, a limit or an
 * interrupt, and does not unwind. It leaves nothing in the work arena. */
NB_MUST_USE bool nb_execute(nb_ctx *cx, const nb_execution *execution, nb_run_result *result);
