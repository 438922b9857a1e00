/* JSON for the subcommands, through jansson. */
#pragma once
#include "cli/cli.h"

#include <jansson.h>

/* Null for NULL. Bytes that are not UTF-8, as a path may hold, are read as Latin-1. */
json_t *nb_json_text(const char *text);
/* Each gives NULL, and frees its arguments, if anything is missing for lack of memory. */
json_t *nb_json_with(json_t *object, const char *key, json_t *value);
json_t *nb_json_appended(json_t *array, json_t *value);
/* Writes `value` compactly, and frees it. `<` is escaped, so that the text can stand in a page.
 * Unwinds if jansson ran out of memory. */
void nb_write_json(nb_ctx *cx, nb_sink sink, json_t *value);
