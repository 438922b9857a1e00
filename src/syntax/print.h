/* Types, terms and formulas as text, in the work arena. Variables with values are looked through;
 * a logic variable without one prints as `?N`, and an eigenvariable without a name as `_N`. */
#pragma once
#include "derived/terms.h"
#include "syntax/dialect.h"
#include "syntax/text.h"

typedef struct nb_style {
    nb_dialect dialect;
    bool types; /* `Set types on` */
    /* Departs from Abella's format where that would not read back as the same term: brackets every
     * λ operand, and renames every binder that would capture. With `types`, every binder has its
     * type too, so that inference can find the same term. Under dialect 2.0, Abella reads it too. */
    bool parses_back;
    /* For messages: a logic variable is `?X`, after its binder, without the nominals it is raised over. */
    bool names_unknowns;
    const struct nb_notation *notation; /* Of the specification; may be NULL. */
} nb_style;

/* Each gives one line. */
const char *nb_show_type(nb_ctx *cx, const nb_type *type);
/* `scope` names the loose indices, and may be NULL. */
const char *nb_show_term(nb_ctx *cx, nb_style style, const nb_term *term, const nb_scope *scope);
const char *nb_show_formula(nb_ctx *cx, nb_style style, const nb_formula *formula);

/* For several things in one text, where a variable without a name keeps one number throughout.
 * Set `text` and `style`, and leave the rest zero. */
typedef struct nb_printer {
    nb_text text;
    nb_style style;
    NB_VECTOR(const void *) unnamed;
    nb_terms named;
    struct nb_binder_names *binders; /* See binder_names.h. */
    size_t enclosed;                 /* How many brackets of terms and judgments are open. */
    size_t links;                    /* Of the chains `s (s ...)` written out so far. */
    bool annotates_leaf;             /* The next constant is written with its type. */
} nb_printer;

void nb_print_type(nb_printer *printer, const nb_type *type);
void nb_print_term(nb_printer *printer, const nb_term *term);
void nb_print_formula(nb_printer *printer, const nb_formula *formula);
