/* Modules. The kernel makes instances, and sees to it that their theorems stay true. The rules on
 * names, and on what may stand where, are here.
 *
 * module.c opens and ends a module, and admits the commands inside it. module_instance.c is
 * `Import Module`, and module_show.c is `Show Module`. For the names of items, see syntax/items.h.
 */
#pragma once
#include "base/map.h"
#include "session/session.h"
#include "syntax/items.h"

/* What the kernel does not keep about an item. */
typedef struct nb_item_note {
    bool continues_list; /* As `d` does in `Type c, d T`. */
    bool assumed;        /* An axiom, a part of one, or one that another axiom stands in for. */
} nb_item_note;

/* A module that has ended. */
typedef struct nb_module_template {
    const nb_symbol *name;
    nb_symbols parameters;
    const nb_theory *theory;
    nb_map notes;                        /* By the written names of its items. */
    const struct nb_known_module *inner; /* What was known inside it. */
    const nb_source *source;
} nb_module_template;

/* A template or an instance. Latest first. */
typedef struct nb_known_module {
    const nb_symbol *name;
    const nb_module_template *template; /* Itself, or what it is an instance of. */
    /* Of an instance: */
    const nb_theory *before; /* The theory to which it was added. */
    nb_instance arguments;
    const struct nb_known_module *earlier;
} nb_known_module;

/* An open module, or the top level. */
typedef struct nb_module_level {
    nb_name name; /* None at the top level. */
    nb_symbols parameters;
    nb_map notes;
    const nb_known_module *known;
    const nb_hint_set *outer_hints;
    const struct nb_module_level *outer;
} nb_module_level;

static inline bool nb_in_module(const nb_state *state)
{
    return nb_module_outside(state->theory) != NULL;
}

/* Fails if a module, or a module's file, has no place for `command`, which has these tokens. */
NB_MUST_USE bool nb_check_allowed(const nb_session *session, const nb_command *command,
                                  nb_tokens tokens);
/* Ends the innermost module, whatever its name. */
void nb_end_module(nb_ctx *cx, nb_state *state);
/* The module of a .thmod file that has been run. May be NULL. */
const nb_module_template *nb_module_of_file(const nb_state *state);
/* `M.N.name`, inside those modules. */
const nb_symbol *nb_full_name(nb_ctx *cx, const nb_state *state, const nb_symbol *name);
/* All that were declared or imported, oldest first, by their full names. */
nb_symbols nb_list_axioms(nb_ctx *cx, const nb_state *state);
/* Whether it is an axiom of an open module, which an instance may discharge. */
bool nb_is_module_axiom(const nb_state *state, nb_assumption assumption);

/* The rest is for the session's own files. */

/* Inside a module, tests that `*name` is no item yet, and makes it the kernel's name for one. */
NB_MUST_USE bool nb_name_item(nb_ctx *cx, const nb_state *state, nb_name_space space,
                              nb_name *name);
/* Inside a module, puts a copy in place of a declaration, with the kernel's names for its items. */
NB_MUST_USE bool nb_name_items(nb_ctx *cx, nb_state *state, const nb_command **command);
/* After a failure: if the error is at a dotted name that is out of reach, says why. */
void nb_explain_dotted_name(nb_ctx *cx, const nb_state *state);

/* Puts a copy of the current scope in its place, and gives that. */
nb_module_level *nb_edit_scope(nb_ctx *cx, nb_state *state);
void nb_add_known_module(nb_ctx *cx, nb_state *state, nb_known_module module);
nb_item_note nb_note_on(nb_ctx *cx, nb_map notes, const nb_symbol *item);
void nb_set_note(nb_ctx *cx, nb_map *notes, const nb_symbol *item, nb_item_note note);
/* Each is NULL if none of that name can be seen from here. */
const nb_known_module *nb_find_template(const nb_state *state, const nb_symbol *name);
const nb_known_module *nb_find_instance(const nb_state *state, const nb_symbol *name);
bool nb_is_module_parameter(const nb_state *state, const nb_symbol *name);

/* What the source of `Import Module` or `Show Module` stands for. An instance gives a module
 * without parameters, whose items are like its own. */
NB_MUST_USE bool nb_find_source_module(const nb_session *session, const nb_command *command,
                                       nb_state *state, const nb_module_template **module);
