/* Reads a λProlog specification: a .sig and a .mod file, with all that they accumulate. */
#pragma once
#include "base/source.h"
#include "kernel/theory.h"
#include "syntax/print.h"

typedef NB_VECTOR(const nb_source *) nb_sources;

typedef struct nb_specification {
    const nb_theory *signature; /* The built-ins and the declarations; it has no program. */
    nb_program program;
    nb_sources sources;          /* Every file that was read, in order. */
    bool used_working_directory; /* Some accumulated file was found there, and not beside. */
} nb_specification;

/* `stem` is the path without a suffix. An error in a file is located there. */
NB_MUST_USE bool nb_load_specification(nb_ctx *cx, nb_dialect dialect, const char *stem,
                                       nb_specification *specification);
/* Declares what `*theory` lacks of `signature`; what it has already must be the same. */
NB_MUST_USE bool nb_merge_signature(nb_ctx *cx, const nb_theory **theory,
                                    const nb_theory *signature);
