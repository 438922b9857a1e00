/* Certificates, in the format of doc/certificates.md. Nothing here is trusted: nabella-verify
 * checks what it writes.
 *
 * While scripts are checked, record.c keeps each proof as a template (template.c): text in which
 * the names of types, constants and lemmas are still open. Afterwards flatten.c fills them in, once
 * for each theory, import and instance that gives them another meaning. */
#pragma once
#include "derived/theory.h"

typedef struct nb_recorder nb_recorder;
typedef NB_VECTOR(const nb_theory *) nb_theories;

/* Records every theorem that `cx` makes from now on. */
nb_recorder *nb_start_recording(nb_ctx *cx);

typedef struct nb_certificate {
    const char *text;
    size_t length, theorems;
} nb_certificate;

/* One certificate for all the theorems of `theories`, which must have been recorded. */
nb_certificate nb_write_certificate(nb_ctx *cx, const nb_recorder *recorder, nb_theories theories);
