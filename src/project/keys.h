/* Digests of what a proof can depend on, as a file is gone through from its start.
 *
 * Commands count by their tokens, so comments and layout change nothing. No proof counts, but for
 * whether it was aborted and the types of its nominals. What a theorem rests on does not count
 * either: the kernel works that out anew from its lemmas.
 */
#pragma once
#include "base/map.h"
#include "project/graph.h"

typedef struct nb_keys {
    nb_ctx *cx;
    const nb_document *document;
    nb_digest declarations; /* The dialect, and all but the theorems. */
    nb_digest statements;   /* Of all the theorems. */
    nb_map by_name;         /* That of the latest theorem of each name. */
} nb_keys;

nb_keys nb_start_keys(nb_ctx *cx, const nb_document *document);
/* A command that has succeeded, and is no `Theorem`. `read` is the digest of its edge, or zero. */
void nb_add_command_to_keys(nb_keys *keys, size_t index, nb_digest read);
/* `theorem` is NULL if the proof was aborted. */
void nb_add_theorem_to_keys(nb_keys *keys, size_t index, const nb_symbol *name,
                            const nb_theorem *theorem);

/* For the `Theorem` at `index`, before it is added. */
nb_digest nb_key_of_proof(const nb_keys *keys, size_t index);
nb_digest nb_key_of_statement(const nb_keys *keys, size_t index);
/* At the end: all that can matter to an importer. */
nb_digest nb_interface_of(const nb_keys *keys);

/* `interface` is that of the edge's file, if it has one. Two copies of a file are two imports, so
 * the way to it counts too; and so does the way back, since another import may come down through
 * the folders that this one leaves by `..`. */
nb_digest nb_digest_of_edge(nb_ctx *cx, const nb_file *importer, const nb_edge *edge,
                            nb_digest interface);
/* Of the build, the dialect and the text. With the digests of its edges, it is a file's key. */
nb_digest nb_digest_of_script(const nb_script *script);

/* Whether the commands from `first` up to `end` may look at theorems that they do not name. */
bool nb_may_use_automation(const nb_document *document, size_t first, size_t end);
