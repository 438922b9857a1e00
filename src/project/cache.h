/* The user's cache: one entry for each script that has been run, named by a key of its content,
 * and one for each specification (see specifications.c).
 *
 * The key covers the build, the dialect, the text, and the interface of all that the script reads.
 * An entry that is missing or damaged is an empty one. The folder has a bound on its size, at which
 * the entries that have gone unused for longest are removed.
 */
#pragma once
#include "project/record.h"
#include "syntax/dialect.h"

typedef struct nb_cached_proof {
    nb_digest key;
    const char *result; /* NULL if there is none. */
} nb_cached_proof;

typedef struct nb_cached_theorem {
    const nb_symbol *name;
    uint32_t start, end; /* Of the name. */
    bool has_proof;
} nb_cached_theorem;

typedef struct nb_cache_entry {
    bool found;
    bool passes;                       /* No command and no proof has an error. */
    NB_VECTOR(nb_cached_proof) proofs; /* One for each `Theorem`, in order. */
    /* The dialect in which the script has the fewest errors, if the others have been tried. */
    bool has_best_dialect;
    nb_dialect best_dialect;
    /* If the same holds of its imports, there is nothing to report but its theorems, all proved. */
    bool flawless;
    NB_VECTOR(nb_cached_theorem) theorems; /* Only then are these two set. */
    nb_digest interface;
    /* Of a specification there are only these names, and as `interface` the digest of the texts. */
    nb_symbols files;
} nb_cache_entry;

nb_cache_entry nb_read_cache(nb_ctx *cx, nb_digest key);
/* Does nothing if that cannot be done. */
void nb_write_cache(nb_ctx *cx, nb_digest key, const nb_cache_entry *entry);

/* Replaces the file at once or not at all. False, with errno set, if it could not be written. */
NB_MUST_USE bool nb_replace_file(nb_ctx *cx, const char *path, const char *bytes, size_t length);
