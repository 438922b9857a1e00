/* The names of the files that a script refers to. */
#pragma once
#include "base/symbol.h"

/* `name` if it is absolute; else `name` in the folder of the file `beside`, which may be NULL. */
const char *nb_path_beside(nb_ctx *cx, const char *beside, const char *name);
const char *nb_base_name(const char *path);
/* One symbol for all spellings of the path of a file that exists. */
const nb_symbol *nb_canonical_path(nb_ctx *cx, const char *path);
bool nb_file_exists(const char *path);
