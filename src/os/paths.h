/* The names of the files that a script refers to.
 *
 * This folder holds all that differs between systems, so that no other tests for one: paths here,
 * folders and whole files in files.h, the running code in build.h, and clock.h, threads.h, stack.h
 * and memory.h. */
#pragma once
#include "base/symbol.h"
#include "os/files.h"

/* `name` if it is absolute; else `name` in the folder of the file `beside`, which may be NULL. */
const char *nb_path_beside(nb_ctx *cx, const char *beside, const char *name);
const char *nb_with_suffix(nb_ctx *cx, const char *stem, const char *suffix);
const char *nb_base_name(const char *path);
bool nb_has_suffix(const char *path, const char *suffix);
/* One symbol for all spellings of the path of a file, if at least its folder exists. */
const nb_symbol *nb_canonical_path(nb_ctx *cx, const char *path);
/* A short spelling of `path`. A link to a file stays one, as its imports are found beside it. */
const char *nb_tidy_path(nb_ctx *cx, const char *path);
bool nb_file_exists(const char *path);
bool nb_is_regular_file(const char *path);
/* False unless both are the same plain file. Either may be NULL. */
bool nb_is_same_file(const char *left, const char *right);
/* Makes the folders on the way to the file `path`, as far as that is possible. */
void nb_make_folders_for(nb_ctx *cx, const char *path);

/* The way from the folder of the file `from` to `to`. Both are canonical. */
const char *nb_relative_path(nb_ctx *cx, const char *from, const char *to);

/* The theories that come with the prover: in the build folder or the prefix of the program or
 * of libnabella, which may have been moved. */
const char *nb_library_folder(nb_ctx *cx);
/* Where a file that `script` calls `name` is looked for, in order: beside the script, in the load
 * path, in $NABELLA_PATH and in the library. Each is a prefix for `name`. `script` and `load_path`
 * may be NULL. */
nb_file_names nb_search_folders(nb_ctx *cx, const char *script, const nb_symbol *load_path,
                                const char *name);
/* The path, still without `suffix`, of the first such file that exists, or else of the first. */
const char *nb_find_source(nb_ctx *cx, const char *script, const nb_symbol *load_path,
                           const char *name, const char *suffix);
