/* What a written name means inside a module.
 *
 * The kernel wants an item to differ by name from all that is outside its module, but a user may
 * hide an outside name. Such an item gets a hiding name: the written one with a NUL byte behind it.
 * That is another symbol, which no script can spell, and it prints the same.
 */
#pragma once
#include "derived/theory.h"

typedef enum nb_name_space { NB_TYPE_NAMES, NB_CONSTANT_NAMES, NB_THEOREM_NAMES } nb_name_space;

/* `theory` without any of its open modules. */
const nb_theory *nb_outside_all_modules(const nb_theory *theory);
bool nb_has_name(const nb_theory *theory, nb_name_space space, const nb_symbol *name);

const nb_symbol *nb_hiding_name(nb_ctx *cx, const nb_symbol *name);
const nb_symbol *nb_written_name(nb_ctx *cx, const nb_symbol *name);
/* The kernel's name for a new item: `written` if that is free, and else one that hides it. */
const nb_symbol *nb_new_item_name(nb_ctx *cx, const nb_theory *theory, nb_name_space space,
                                  const nb_symbol *written);
/* The kernel's name for what `written` means. The theory lacks it if it means nothing, as does a
 * dotted name from outside all modules when it is written inside one. */
const nb_symbol *nb_meant_name(nb_ctx *cx, const nb_theory *theory, nb_name_space space,
                               const nb_symbol *written);

/* Whether a script can refer to what has this name in the kernel. */
static inline bool nb_is_visible(nb_ctx *cx, const nb_theory *theory, nb_name_space space,
                                 const nb_symbol *name)
{
    return nb_meant_name(cx, theory, space, name) == name;
}

/* Each is NULL if `written` means no such thing. */
const nb_entry *nb_meant_kind(nb_ctx *cx, const nb_theory *theory, const nb_symbol *written);
const nb_declaration *nb_meant_constant(nb_ctx *cx, const nb_theory *theory,
                                        const nb_symbol *written);
const nb_theorem *nb_meant_theorem(nb_ctx *cx, const nb_theory *theory, const nb_symbol *written);

/* `t`, for `A.B.t`. */
const char *nb_last_part(const nb_symbol *name);
