/* Reading a theory, and imports. */
#pragma once
#include "derived/terms.h"
#include "kernel/theory.h"

static inline const nb_symbol *nb_theory_origin(const nb_theory *theory)
{
    return nb_contents_of(theory)->origin;
}

static inline const nb_entry *nb_theory_last_entry(const nb_theory *theory)
{
    return nb_contents_of(theory)->last;
}

static inline nb_program nb_theory_program(const nb_theory *theory)
{
    return nb_contents_of(theory)->program;
}

/* NULL unless `theory` is a module. */
static inline const nb_theory *nb_module_outside(const nb_theory *theory)
{
    return nb_contents_of(theory)->outside;
}

/* The worst class of any of its predicates. */
nb_stratification nb_worst_class(const nb_definition *block);

/* Both come oldest first. */
nb_entries nb_theory_entries(nb_ctx *cx, const nb_theory *theory);
nb_entries nb_module_items(nb_ctx *cx, const nb_theory *module);

/* Whether `origin` came in by some import, directly or not. */
bool nb_has_imported(const nb_theory *theory, const nb_symbol *origin);
/* The same theory as `base`, where `origin` labels the entries to come. */
const nb_theory *nb_theory_after(nb_ctx *cx, const nb_theory *base, const nb_symbol *origin);

/* As nb_import_entries, for a source that is no module. Notes the origins that come in. */
NB_MUST_USE bool nb_import(nb_ctx *cx, const nb_theory **theory, const nb_theory *source,
                           nb_symbols from, nb_symbols to);
/* The last entry of `theory`, if `source` starts with those very entries; otherwise NULL. */
const nb_entry *nb_shared_entry(const nb_theory *theory, const nb_theory *source);
/* If `source` has all that `*theory` has, the import can go on from `source` itself and copy
 * nothing. Does that and returns true if so. The result has not grown from the old theory, so no
 * module that began there can be instantiated in it. */
bool nb_continue_from(nb_ctx *cx, const nb_theory **theory, const nb_theory *source);
