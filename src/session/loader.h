/* Reads a λProlog specification: a .sig and a .mod file, with all that they accumulate.
 *
 * A module is read as Abella reads it if that succeeds, and otherwise as Teyjus does. */
#pragma once
#include "base/source.h"
#include "elab/module.h"

typedef NB_VECTOR(const nb_source *) nb_sources;

/* Nothing changes it once it is loaded, so threads can share it. */
typedef struct nb_specification {
    /* For proofs; see nb_pure_part. */
    const nb_theory *signature;
    nb_program program;
    const nb_notation *notation;

    const nb_linked_program *linked; /* For running. It also has the places of names. */
    nb_module_warnings warnings;
    nb_sources sources; /* Every file that was read, in order. */
} nb_specification;

typedef struct nb_loading {
    nb_dialect dialect;
    const char *stem;  /* The path without a suffix. */
    bool records_uses; /* Of names, among the places. */
    bool only_links;   /* What is for proofs and editors is left out. */
} nb_loading;

/* An error in a file is located there. After one, `linked`, `warnings` and `sources` have what was
 * read before it. */
NB_MUST_USE bool nb_load_modules(nb_ctx *cx, nb_loading how, nb_specification *specification);
/* Hands the warnings to the listener. */
void nb_emit_module_warnings(nb_ctx *cx, nb_module_warnings warnings);

/* Whether the error just recorded leaves any point in another reading. */
static inline bool nb_may_read_again(const nb_ctx *cx)
{
    return cx->error.kind != NB_ERROR_RESOURCE && cx->error.kind != NB_ERROR_INTERRUPT;
}
