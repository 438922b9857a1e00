/* Inside the session: what runs each command. Each works on `state`, a copy that the session adopts
 * on success. An error without a place gets that of the command. */
#pragma once
#include "session/session.h"

typedef bool nb_handler(const nb_session *session, const nb_command *command, nb_state *state);

/* Any command that moves forward: it picks one of those below. */
nb_handler nb_do_command;

nb_handler nb_do_kind, nb_do_type, nb_do_close, nb_do_define, nb_do_suspend;
nb_handler nb_do_theorem, nb_do_tactic, nb_do_abort, nb_do_split, nb_do_show, nb_do_query;
nb_handler nb_do_specification, nb_do_import, nb_do_set, nb_do_run;
nb_handler nb_do_help, nb_do_find, nb_do_assumptions, nb_do_print, nb_do_check, nb_do_save;
nb_handler nb_do_axiom, nb_do_hint;
nb_handler nb_do_module, nb_do_end_module, nb_do_import_module, nb_do_show_module;

nb_options nb_default_options(void);
/* Whether the option of that name takes `on` and `off`. */
bool nb_can_be_switched(const char *key);

/* Declares a type or a constant, after the tests on its name that all declarations share. */
NB_MUST_USE bool nb_add_kind(nb_ctx *cx, const nb_theory **theory, nb_name name, size_t arity);
NB_MUST_USE bool nb_add_constant(nb_ctx *cx, const nb_theory **theory, nb_name name,
                                 const nb_type *type);
NB_MUST_USE bool nb_add_specification(nb_ctx *cx, const nb_theory **theory,
                                      const nb_specification *read);
/* If the file that a failed command names does not exist, adds what may have been meant. */
void nb_explain_missing_file(const nb_session *session, const nb_command *command);
/* Equal up to the names of their type variables. */
bool nb_same_scheme(nb_ctx *cx, const nb_type *left, const nb_type *right);

/* Fails, with a suggestion, if there is none of that name. */
NB_MUST_USE bool nb_theorem_named(nb_ctx *cx, const nb_state *state, nb_name name,
                                  const nb_theorem **theorem);
void nb_show_theorem(const nb_session *session, const nb_state *state, const nb_theorem *theorem);

/* Prints the type or the constant of that name, with its constructors or clauses. False if there is
 * none. */
bool nb_print_declaration(nb_printer *printer, const nb_theory *theory, const nb_symbol *name);
void nb_print_kind_declaration(nb_text *text, const nb_entry *kind);
void nb_print_defining_clause(nb_printer *printer, const nb_clause *clause);

bool nb_is_axiom(const nb_theorem *theorem);
void nb_add_stated(nb_ctx *cx, nb_state *state, nb_stated_theorem stated);
/* A1, A2 and so on, for `parameters`. */
nb_type_instance nb_numbered_parameters(nb_ctx *cx, nb_symbols parameters);
/* As Abella shows the copy of a theorem in an instance. */
nb_theorem nb_with_numbered_parameters(nb_ctx *cx, const nb_theorem *theorem);

/* Such as "a skip in the proof of t", with the file unless it is that of `theory`. */
const char *nb_assumption_phrase(nb_ctx *cx, const nb_theory *theory, nb_assumption assumption);

/* Whether a warning about a definition is an error. */
bool nb_is_strict(const nb_session *session);
/* Unless it is known to be stratified. `place` may have no source. */
void nb_warn_about_definition(const nb_session *session, const nb_definition *definition,
                              nb_span place);
void nb_warn_if_overriding(nb_ctx *cx, const nb_theory *theory, nb_name name);
