/* Large data in a module or a goal, such as a generated program.
 *
 * Tokens, syntax and inferred types take several times the time and the memory of the term that
 * they describe. So a long bracketed term that is closed, and whose types follow from its constants,
 * is read straight from the text into a kernel term. The parser sees one name in its place. Anything
 * else, and so every mistake, takes the usual way. This is only for Abella's syntax.
 */
#pragma once
#include "elab/elab.h"
#include "syntax/prolog.h"

typedef struct nb_data_terms {
    const nb_notation *notation;
    nb_locals found;     /* The names that stand for them. */
    size_t next_attempt; /* The text before this has been tried. */
    /* Whether the first `scanned` tokens of the sentence bind the name of a constant. */
    size_t scanned;
    bool shadowed;
} nb_data_terms;

/* `reading` puts those of its next sentence in `data`. */
void nb_expect_data_terms(nb_module_reading *reading, const nb_notation *notation,
                          nb_data_terms *data);
