/* What is kept of each theorem while scripts are checked. It lasts as long as the context. */
#pragma once
#include "derived/rules.h"
#include "project/export/export.h"
#include "project/export/template.h"

typedef struct nb_recorded nb_recorded;

/* An axiom, and the copy that an import or an instance has made of it. */
typedef struct nb_axiom_copy {
    const nb_recorded *axiom, *copy;
    const struct nb_axiom_copy *earlier;
} nb_axiom_copy;

struct nb_recorded {
    const nb_symbol *name;
    bool is_axiom;              /* Or a copy of one, which nothing discharges. */
    const nb_template *closure; /* The closed types of its theory. */
    nb_template text;           /* All that follows the name; empty for a copy. */
    /* Of a copy: */
    const nb_recorded *original, *value;
    nb_translation translation;
    const nb_axiom_copy *axioms; /* Those copied so far by the same import or instance. */
};

struct nb_recorder {
    nb_proof_observer observer;
    nb_ctx *cx;
    nb_digest_table theorems; /* By the address of the kernel's. */
    nb_digest_table closures; /* By the origin and the closed types. */
    nb_digest_table rules;    /* Their names, by the origin, the head and the position. */
    const nb_symbol *origin;
    const nb_axiom_copy *axioms;
};

const nb_recorded *nb_find_recorded(const nb_recorder *recorder, const nb_theorem *theorem);
/* steps.c */
void nb_write_steps(nb_writer *w, nb_recorder *recorder, const nb_recorded_inference *last);
