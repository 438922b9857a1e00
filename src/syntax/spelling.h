/* The names in use, and suggestions for one that is nearly among them. */
#pragma once
#include "derived/theory.h"

/* Each adds the theory's names of one sort, latest first, and then the built-in ones. */
void nb_list_types(nb_ctx *cx, const nb_theory *theory, nb_symbols *names);
void nb_list_constants(nb_ctx *cx, const nb_theory *theory, nb_symbols *names);
void nb_list_theorems(nb_ctx *cx, const nb_theory *theory, nb_symbols *names);
/* Last binder first. */
void nb_list_binders(nb_ctx *cx, nb_binders binders, nb_symbols *names);

/* For the error just recorded, about the unknown name `written` (NULL for none): adds "Did you
 * mean ...?" with the nearest candidates, if any is near. Earlier ones win ties. Returns false. */
bool nb_suggest(nb_ctx *cx, const nb_symbol *written, nb_symbols candidates);
/* The same, with the candidates that `list` finds in `theory`. */
bool nb_suggest_from(nb_ctx *cx, const nb_symbol *written, const nb_theory *theory,
                     void (*list)(nb_ctx *cx, const nb_theory *theory, nb_symbols *names));
