/* Saying why two formulas do not match, in terms of their smallest parts that differ. */
#pragma once
#include "tactics/lemma.h"

/* Matches `pattern`, a part of the lemma's instance, with `actual`, up to the first obstacle, and
 * describes that in a line that starts with a line break. The lemma's
 * progress grows with each pair of parts that agree. */
const char *nb_describe_mismatch(nb_lemma *lemma, const nb_formula *pattern,
                                 const nb_formula *actual);

/* A line on why a formula marked `given` does not give one marked `wanted`. */
const char *nb_describe_marks(nb_ctx *cx, nb_mark given, nb_mark wanted);
