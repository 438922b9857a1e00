/* The names under which the printer shows bound variables. */
#pragma once
#include "syntax/print.h"

typedef struct nb_shown_binder {
    const nb_symbol *name;
    bool lambda; /* Bound by a λ, and not by a quantifier or by the caller's scope. */
} nb_shown_binder;

/* Chooses a name for the variable of `binder`, a λ or a quantifier, and brings it into scope. */
const nb_symbol *nb_enter_binder(nb_printer *printer, const nb_term *binder);
/* NULL if the index is bound by nothing that the printer knows. */
const nb_shown_binder *nb_shown_binder_at(const nb_printer *printer, size_t index);
