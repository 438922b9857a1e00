#include "session/module.h"

#include "os/paths.h"
#include "session/commands.h"

/* Scopes */

static const nb_module_level *scope_of(const nb_state *state)
{
    static const nb_module_level empty;
    return state->modules ? state->modules : &empty;
}

nb_module_level *nb_edit_scope(nb_ctx *cx, nb_state *state)
{
    nb_module_level *scope = nb_copy(cx, scope_of(state), sizeof *scope);
    state->modules = scope;
    return scope;
}

void nb_add_known_module(nb_ctx *cx, nb_state *state, nb_known_module module)
{
    nb_module_level *scope = nb_edit_scope(cx, state);
    module.earlier = scope->known;
    scope->known = nb_copy(cx, &module, sizeof module);
}

static const nb_known_module *find_known(const nb_module_level *scope, const nb_symbol *name,
                                         bool instance)
{
    const nb_known_module *known = scope->known;
    while (known && (known->name != name || (known->before != NULL) != instance))
        known = known->earlier;
    return known;
}

static const nb_module_level *top_level(const nb_state *state)
{
    const nb_module_level *scope = scope_of(state);
    while (scope->outer)
        scope = scope->outer;
    return scope;
}

const nb_known_module *nb_find_template(const nb_state *state, const nb_symbol *name)
{
    const nb_known_module *nested = find_known(scope_of(state), name, false);
    return nested ? nested : find_known(top_level(state), name, false);
}

const nb_known_module *nb_find_instance(const nb_state *state, const nb_symbol *name)
{
    return find_known(scope_of(state), name, true);
}

bool nb_is_module_parameter(const nb_state *state, const nb_symbol *name)
{
    const nb_entry *kind = nb_find_kind(state->theory, name);
    return kind && kind->abstract;
}

const nb_module_template *nb_module_of_file(const nb_state *state)
{
    const nb_known_module *known = top_level(state)->known;
    return known && !known->before ? known->template : NULL;
}

const nb_symbol *nb_full_name(nb_ctx *cx, const nb_state *state, const nb_symbol *name)
{
    const char *text = name->text;
    for (const nb_module_level *scope = scope_of(state); scope->outer; scope = scope->outer)
        text = nb_format(cx, "%s.%s", scope->name.symbol->text, text);
    return text == name->text ? name : nb_intern(cx, text);
}

nb_item_note nb_note_on(nb_ctx *cx, nb_map notes, const nb_symbol *item)
{
    const nb_item_note *note = nb_map_find(notes, nb_written_name(cx, item));
    return note ? *note : (nb_item_note){0};
}

void nb_set_note(nb_ctx *cx, nb_map *notes, const nb_symbol *item, nb_item_note note)
{
    *notes = nb_map_with(cx, *notes, nb_written_name(cx, item),
                         nb_keep_with_theory(cx, &note, sizeof note));
}

/* Module and End */

bool nb_do_module(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    const nb_name name = command->name;
    const bool instance = nb_find_instance(state, name.symbol) != NULL;
    if (instance || find_known(scope_of(state), name.symbol, false))
        return nb_fail_at(cx, NB_ERROR_GENERAL, name.span, "There is already %s named %s here",
                          instance ? "an instance" : "a module", name.symbol->text);
    nb_module_level scope = {name, .outer_hints = state->hints, .outer = scope_of(state)};
    for (size_t i = 0; i < command->names.count; i++) {
        const nb_name parameter = command->names.at[i];
        if (nb_is_module_parameter(state, parameter.symbol))
            return nb_fail_at(cx, NB_ERROR_GENERAL, parameter.span,
                              "%s is already a parameter of an enclosing module",
                              parameter.symbol->text);
        NB_PUSH(cx, scope.parameters, parameter.symbol);
    }
    state->modules = nb_copy(cx, &scope, sizeof scope);
    return nb_module_begin(cx, &state->theory, scope.parameters);
}

void nb_end_module(nb_ctx *cx, nb_state *state)
{
    assert(nb_in_module(state));
    const nb_module_level *scope = state->modules;
    const nb_module_template ended = {scope->name.symbol, scope->parameters,
                                      state->theory,      scope->notes,
                                      scope->known,       scope->name.span.source};
    state->theory = nb_module_outside(state->theory);
    state->hints = scope->outer_hints;
    state->modules = scope->outer;
    nb_add_known_module(
        cx, state, (nb_known_module){ended.name, .template = nb_copy(cx, &ended, sizeof ended)});
}

bool nb_do_end_module(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    const nb_name open = scope_of(state)->name;
    if (!open.symbol)
        return nb_fail(cx, "There is no open module to end");
    if (open.symbol != command->name.symbol)
        return nb_fail_at(cx, NB_ERROR_GENERAL, command->name.span,
                          "The module to end is %s, not %s", open.symbol->text,
                          command->name.symbol->text) ||
               nb_add_repair(cx, command->name.span, open.symbol->text);
    nb_end_module(cx, state);
    return true;
}

/* What may stand where */

bool nb_is_module_file(const char *path)
{
    return path && nb_has_suffix(path, ".thmod");
}

static bool check_no_judgment(nb_ctx *cx, const nb_source *source, nb_tokens tokens)
{
    for (size_t i = 0; i < tokens.count; i++) {
        const nb_token token = tokens.at[i];
        if (token.kind == NB_TOKEN_OPEN_BRACE)
            return nb_fail_at(cx, NB_ERROR_GENERAL, (nb_span){source, token.start, token.end},
                              "A .thmod file cannot mention a judgment, since it does not know the "
                              "specification. A module in a .thm file can");
    }
    return true;
}

/* For a command of a .thmod file that is outside its module. */
static bool check_file_is_module(const nb_session *session, const nb_command *command)
{
    nb_ctx *cx = session->cx;
    const char *file = nb_base_name(session->config.path);
    const char *name = nb_format(cx, "%.*s", (int)(strlen(file) - strlen(".thmod")), file);
    const nb_module_template *latest = nb_module_of_file(&session->state);
    if (latest && latest->source == command->span.source)
        return command->kind == NB_COMMAND_END ||
               nb_fail(cx, "In %s, no command may follow the end of the module", file);
    if (command->kind != NB_COMMAND_MODULE)
        return nb_fail(cx, "%s must begin with `Module %s`", file, name);
    return strcmp(command->name.symbol->text, name) == 0 ||
           nb_fail_at(cx, NB_ERROR_GENERAL, command->name.span,
                      "The module in %s must be named %s, not %s", file, name,
                      command->name.symbol->text);
}

/* NULL for a command that a module may hold. */
static const char *refusal_in_module(nb_command_kind kind)
{
    switch (kind) {
    case NB_COMMAND_IMPORT:
        return "`Import` of a script cannot be used inside a module; `Import Module` can";
    case NB_COMMAND_SPECIFICATION:
        return "`Specification` cannot be used inside a module";
    case NB_COMMAND_CLOSE:
        return "`Close` cannot be used inside a module";
    case NB_COMMAND_SUSPEND:
        return "`Suspend` cannot be used inside a module";
    case NB_COMMAND_QUIT:
        return "`Quit` cannot be used inside a module; `End` it first";
    case NB_COMMAND_ABORT:
        return "`abort` cannot be used inside a module; `skip` can";
    default:
        return NULL;
    }
}

bool nb_check_allowed(const nb_session *session, const nb_command *command, nb_tokens tokens)
{
    nb_ctx *cx = session->cx;
    const nb_name open = scope_of(&session->state)->name;
    if (open.symbol && refusal_in_module(command->kind))
        return nb_fail(cx, "%s", refusal_in_module(command->kind));
    if (!nb_is_module_file(session->config.path))
        return true;
    if (!open.symbol)
        return session->config.interactive || check_file_is_module(session, command);
    if (command->kind != NB_COMMAND_END)
        return check_no_judgment(cx, command->span.source, tokens);
    return session->config.interactive || nb_in_proof(&session->state) ||
           nb_fail_at(cx, NB_ERROR_GENERAL, open.span, "The file ends without `End %s.`",
                      open.symbol->text);
}

/* The names of items */

/* Whether `theory` has an item written so, beyond those of `base`. All share one name space. */
static bool has_item(nb_ctx *cx, const nb_theory *theory, const nb_theory *base,
                     const nb_symbol *written)
{
    for (nb_name_space space = NB_TYPE_NAMES; space <= NB_THEOREM_NAMES; space++) {
        const nb_symbol *name = nb_meant_name(cx, theory, space, written);
        if (nb_has_name(theory, space, name) && !nb_has_name(base, space, name))
            return true;
    }
    return false;
}

static bool fail_repeated_item(nb_ctx *cx, nb_name name)
{
    return nb_fail_at(cx, NB_ERROR_GENERAL, name.span,
                      "Declaration %s already exists in this module", name.symbol->text);
}

bool nb_name_item(nb_ctx *cx, const nb_state *state, nb_name_space space, nb_name *name)
{
    const nb_theory *theory = state->theory;
    if (!nb_in_module(state))
        return true;
    if (has_item(cx, theory, nb_module_outside(theory), name->symbol))
        return fail_repeated_item(cx, *name);
    if (has_item(cx, theory, nb_outside_all_modules(theory), name->symbol))
        return nb_fail_at(cx, NB_ERROR_GENERAL, name->span,
                          "Declaration %s shadows a declaration in an enclosing module",
                          name->symbol->text);
    name->symbol = nb_new_item_name(cx, theory, space, name->symbol);
    return true;
}

/* For one of several names that a command declares. */
static bool name_listed_item(nb_ctx *cx, const nb_state *state, nb_name_space space,
                             nb_symbol_table *listed, nb_name *name)
{
    return nb_symbol_table_set(cx, listed, name->symbol, 1) ? fail_repeated_item(cx, *name)
                                                            : nb_name_item(cx, state, space, name);
}

static bool name_claim(nb_ctx *cx, nb_state *state, nb_command *claim)
{
    for (size_t i = 0; i < claim->names.count; i++)
        if (nb_is_module_parameter(state, claim->names.at[i].symbol))
            return nb_fail_at(cx, NB_ERROR_GENERAL, claim->names.at[i].span,
                              "%s is a parameter of the module, so a theorem uses it without "
                              "listing it",
                              claim->names.at[i].symbol->text);
    if (claim->kind == NB_COMMAND_AXIOM)
        nb_set_note(cx, &nb_edit_scope(cx, state)->notes, claim->name.symbol,
                    (nb_item_note){.assumed = true});
    return nb_name_item(cx, state, NB_THEOREM_NAMES, &claim->name);
}

bool nb_name_items(nb_ctx *cx, nb_state *state, const nb_command **command)
{
    const nb_command_kind kind = (*command)->kind;
    const bool claims = kind == NB_COMMAND_THEOREM || kind == NB_COMMAND_AXIOM;
    const bool declares =
        kind == NB_COMMAND_KIND || kind == NB_COMMAND_TYPE || kind == NB_COMMAND_DEFINE;
    if (!nb_in_module(state) || (!claims && !declares))
        return true;
    nb_command *copy = nb_copy(cx, *command, sizeof *copy);
    *command = copy;
    if (claims)
        return name_claim(cx, state, copy);
    const nb_name_space space = kind == NB_COMMAND_KIND ? NB_TYPE_NAMES : NB_CONSTANT_NAMES;
    nb_symbol_table listed = {0};
    NB_COPY_VECTOR(cx, copy->names);
    NB_COPY_VECTOR(cx, copy->predicates);
    for (size_t i = 0; i < copy->names.count; i++) {
        NB_TRY(name_listed_item(cx, state, space, &listed, &copy->names.at[i]));
        if (i > 0 && kind == NB_COMMAND_TYPE)
            nb_set_note(cx, &nb_edit_scope(cx, state)->notes, copy->names.at[i].symbol,
                        (nb_item_note){.continues_list = true});
    }
    for (size_t i = 0; i < copy->predicates.count; i++)
        NB_TRY(name_listed_item(cx, state, space, &listed, &copy->predicates.at[i].name));
    return true;
}

void nb_explain_dotted_name(nb_ctx *cx, const nb_state *state)
{
    const nb_span place = cx->error.span;
    if (!place.source || cx->error.kind != NB_ERROR_GENERAL)
        return;
    const char *text = nb_text_of(cx, place);
    const char *dot = strchr(text, '.');
    if (!dot || !dot[1] || dot > text + strcspn(text, " \t\r\n(\""))
        return;
    const nb_symbol *prefix = nb_intern_bytes(cx, text, (size_t)(dot - text));
    const nb_module_level *scope = scope_of(state);
    for (; scope->outer; scope = scope->outer) {
        if (find_known(scope, prefix, true))
            return;
        if (scope->name.symbol == prefix) {
            nb_extend_message(cx, ". Inside %s, its items are written without `%s.`", prefix->text,
                              prefix->text);
            return;
        }
    }
    const nb_symbol *name = nb_intern_bytes(cx, text, strcspn(text, " \t\r\n("));
    const nb_theory *outside = nb_outside_all_modules(state->theory);
    if (nb_find_kind(outside, name) || nb_find_constant(outside, name) ||
        nb_find_theorem(outside, name)) {
        if (nb_in_module(state))
            nb_extend_message(cx,
                              ". The instance %s was made outside all modules, so it is out of "
                              "reach inside one",
                              prefix->text);
    } else if (nb_find_template(state, prefix) && !nb_find_instance(state, prefix)) {
        nb_extend_message(cx, ". The module %s has no instance yet: see `Import Module`",
                          prefix->text);
    }
}

/* Axioms */

bool nb_is_module_axiom(const nb_state *state, nb_assumption assumption)
{
    return assumption.kind == NB_ASSUMES_AXIOM && nb_find_theorem(state->theory, assumption.name) &&
           !nb_find_theorem(nb_outside_all_modules(state->theory), assumption.name);
}

/* `entries` are those of one scope, in which the modules `known` were made. */
static void list_axioms(nb_ctx *cx, const char *prefix, nb_entries entries,
                        const nb_known_module *known, nb_symbols *names)
{
    nb_guard(cx);
    NB_VECTOR(const nb_module_template *) templates = {0}; /* Those still to come, latest first. */
    for (; known; known = known->earlier)
        if (!known->before)
            NB_PUSH(cx, templates, known->template);
    for (size_t i = 0; i <= entries.count; i++) {
        while (templates.count > 0) {
            const nb_module_template *next = templates.at[templates.count - 1];
            const nb_theory *outside = nb_module_outside(next->theory);
            if (i < entries.count && nb_theory_last_entry(outside) != entries.at[i]->previous)
                break;
            list_axioms(cx, nb_format(cx, "%s%s.", prefix, next->name->text),
                        nb_module_items(cx, next->theory), next->inner, names);
            templates.count--;
        }
        const nb_theorem *theorem = i < entries.count ? entries.at[i]->theorem : NULL;
        if (!theorem || !nb_is_axiom(theorem))
            continue;
        const nb_symbol *name = nb_intern(cx, nb_format(cx, "%s%s", prefix, theorem->name->text));
        if (!nb_symbols_have(names, name))
            NB_PUSH(cx, *names, name);
    }
}

nb_symbols nb_list_axioms(nb_ctx *cx, const nb_state *state)
{
    nb_state ended = *state;
    while (nb_in_module(&ended))
        nb_end_module(cx, &ended);
    nb_symbols names = {0};
    list_axioms(cx, "", nb_theory_entries(cx, ended.theory), scope_of(&ended)->known, &names);
    return names;
}
