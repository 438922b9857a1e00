/* The count of a chain, in decimal. */
#pragma once
#include "derived/terms.h"

/* `digits` is a non-empty run of decimal digits. */
nb_count nb_count_parse(nb_ctx *cx, const char *digits, size_t length);
const char *nb_count_text(nb_ctx *cx, nb_count count);
