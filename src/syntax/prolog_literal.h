/* Numbers and strings as kernel terms, with no rule or declaration of their own.
 *
 * Each sort has two constants, a base and a step, and a literal is a chain: 3 is `int'next^3 0`. The
 * count of a string is its bytes as one number, and that of a real its bits. So two literals unify
 * just if they are equal, and any of them is one node.
 */
#pragma once
#include "derived/terms.h"
#include "syntax/text.h"

typedef enum nb_literal_sort {
    NB_LITERAL_NATURAL,
    NB_LITERAL_STRING,
    NB_LITERAL_NEGATIVE,
    NB_LITERAL_REAL,
} nb_literal_sort;

typedef struct nb_literal {
    nb_literal_sort sort;
    nb_count count;
} nb_literal;

typedef struct nb_bytes {
    const char *at;
    size_t length;
} nb_bytes;

const nb_term *nb_literal_base(nb_ctx *cx, nb_literal_sort sort);
const nb_term *nb_literal_step(nb_ctx *cx, nb_literal_sort sort);
const nb_term *nb_literal_term(nb_ctx *cx, nb_literal literal);
/* False if the exposed `term` is no literal. */
bool nb_as_literal(nb_ctx *cx, const nb_term *term, nb_literal *literal);

/* Whether a name in parsed text is `12`, `-12`, `1.5`, `.5` or a string with its quotes. */
bool nb_spells_literal(const nb_symbol *spelling);
/* `span` is where the spelling stands, for an error. */
NB_MUST_USE bool nb_read_literal(nb_ctx *cx, const nb_symbol *spelling, nb_span span,
                                 nb_literal *literal);

nb_bytes nb_literal_bytes(nb_ctx *cx, nb_literal string);
double nb_literal_real(nb_literal real);

/* With quotes and escapes. `quote` is how to write a quote inside. */
void nb_text_string(nb_text *text, nb_bytes string, const char *quote);
/* As a script writes it. */
void nb_text_literal(nb_text *text, nb_literal literal);
