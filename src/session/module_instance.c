/* Import Module. Its tests give the errors a place and a reason; the kernel's are what counts. */
#include "elab/elab.h"
#include "kernel/compare.h"
#include "kernel/substitute.h"
#include "kernel/support.h"
#include "session/commands.h"
#include "session/module.h"
#include "session/output.h"
#include "syntax/spelling.h"

typedef struct item {
    const nb_symbol *name; /* The kernel's. */
    nb_name_space space;
    const nb_entry *entry;
} item;

typedef NB_VECTOR(item) items;

static items items_of(nb_ctx *cx, const nb_module_template *module)
{
    const nb_entries entries = nb_module_items(cx, module->theory);
    items all = {0};
    for (size_t i = module->parameters.count; i < entries.count; i++) {
        const nb_entry *entry = entries.at[i];
        if (entry->theorem)
            NB_PUSH(cx, all, (item){entry->theorem->name, NB_THEOREM_NAMES, entry});
        else if (!entry->definition)
            NB_PUSH(cx, all,
                    (item){entry->name, entry->type ? NB_CONSTANT_NAMES : NB_TYPE_NAMES, entry});
        for (size_t k = 0; entry->definition && k < entry->definition->predicates.count; k++)
            NB_PUSH(cx, all,
                    (item){entry->definition->predicates.at[k].name, NB_CONSTANT_NAMES, entry});
    }
    return all;
}

/* `names` is a map from each item to the name of its copy. */
static bool copy_items(nb_ctx *cx, const nb_theory **theory, const nb_module_template *module,
                       nb_instance arguments, nb_map names)
{
    arguments.names = names;
    return nb_import_entries(cx, theory, module->theory, &arguments);
}

/* A copy keeps the note of its item, but for what the arguments change. */
static void copy_notes(nb_ctx *cx, const nb_known_module *instance, nb_map names, nb_map *notes)
{
    const nb_instance *given = &instance->arguments;
    const items all = items_of(cx, instance->template);
    bool list_has_begun = false;
    for (size_t i = 0; i < all.count; i++) {
        const nb_symbol *name = all.at[i].name;
        nb_item_note note = nb_note_on(cx, instance->template->notes, name);
        note.continues_list &= list_has_begun;
        list_has_begun = note.continues_list || !nb_symbols_have(&given->predicates.from, name);
        for (size_t k = 0; k < given->axioms.from.count; k++)
            if (given->axioms.from.at[k] == name)
                note.assumed =
                    nb_is_axiom(nb_find_theorem(instance->before, given->axioms.to.at[k]));
        nb_set_note(cx, notes, nb_map_find(names, name), note);
    }
}

/* The source */

/* Makes the same instance again, without its prefix, as all that a new module holds. */
static bool template_of_instance(nb_ctx *cx, const nb_known_module *instance,
                                 nb_module_template *module)
{
    *module = (nb_module_template){instance->name, .theory = instance->before};
    NB_TRY(nb_module_begin(cx, &module->theory, module->parameters));
    const items all = items_of(cx, instance->template);
    nb_map names = {0};
    for (size_t i = 0; i < all.count; i++)
        names = nb_map_with(cx, names, all.at[i].name,
                            nb_new_item_name(cx, instance->before, all.at[i].space,
                                             nb_written_name(cx, all.at[i].name)));
    copy_notes(cx, instance, names, &module->notes);
    return copy_items(cx, &module->theory, instance->template, instance->arguments, names);
}

static bool fail_unknown_module(nb_ctx *cx, const nb_state *state, nb_name name)
{
    nb_fail_at(cx, NB_ERROR_GENERAL, name.span, "Unknown module %s", name.symbol->text);
    nb_symbols visible = {0};
    for (const nb_module_level *scope = state->modules; scope; scope = scope->outer) {
        if (scope->name.symbol == name.symbol)
            return nb_extend_message(cx, ": it cannot be used before its `End`");
        for (const nb_known_module *known = scope->known; known; known = known->earlier) {
            if (known->name == name.symbol)
                return nb_extend_message(cx, ": %s can be used only directly where it was made",
                                         known->before ? "an instance" : "a nested module");
            if (nb_find_template(state, known->name) || nb_find_instance(state, known->name))
                NB_PUSH(cx, visible, known->name);
        }
    }
    nb_suggest(cx, name.symbol, visible);
    return nb_diagnostic_of(&cx->error).repair_count == 0 &&
           nb_extend_message(cx, ". For the file %s.thmod, write \"%s\"", name.symbol->text,
                             name.symbol->text);
}

bool nb_find_source_module(const nb_session *session, const nb_command *command, nb_state *state,
                           const nb_module_template **module)
{
    nb_ctx *cx = session->cx;
    const nb_ast_value source = command->value;
    if (source.kind == NB_VALUE_STRING) {
        const nb_checked_file *file = NULL;
        if (!session->config.resolver.import)
            return nb_fail(cx, "This session cannot read files");
        NB_TRY(session->config.resolver.import(session, command, state, &file) ||
               nb_locate(cx, source.span));
        *module = file->module;
        return *module || nb_fail_at(cx, NB_ERROR_GENERAL, source.span, "%s.thmod holds no module",
                                     source.text);
    }
    const nb_name name = {nb_intern(cx, source.text), source.span};
    const nb_known_module *instance = nb_find_instance(state, name.symbol);
    const nb_known_module *template = nb_find_template(state, name.symbol);
    if (instance && command->types.count == 0) {
        nb_module_template *made = NB_NEW(cx, nb_module_template);
        *module = made;
        return template_of_instance(cx, instance, made);
    }
    if (!template && instance)
        return nb_fail_at(cx, NB_ERROR_GENERAL, name.span,
                          "Module %s is already instantiated, so it takes no types", source.text);
    if (!template)
        return fail_unknown_module(cx, state, name);
    *module = template->template;
    return true;
}

/* The arguments */

typedef struct importing {
    nb_ctx *cx;
    const nb_command *command;
    const nb_state *state;
    const nb_module_template *module;
    items items;
    nb_name name;
    nb_map names; /* Of the copies. */
    nb_instance arguments;
    nb_translation types;
    NB_VECTOR(nb_ast_replacement) axioms; /* With the kernel's names. */
} importing;

static bool check_instance_name(const importing *im)
{
    const nb_symbol *name = im->name.symbol;
    const char *taken_by = NULL;
    if (nb_is_module_parameter(im->state, name))
        taken_by = "a type parameter";
    else if (nb_find_instance(im->state, name))
        taken_by = "an instance";
    else if (im->command->name.symbol && nb_find_template(im->state, name))
        taken_by = "a module";
    return !taken_by ||
           nb_fail_at(im->cx, NB_ERROR_GENERAL, im->name.span,
                      "There is already %s named %s. Choose another name for this instance, as in "
                      "`Import Module %s1 = ...`",
                      taken_by, name->text, name->text);
}

static bool read_types(importing *im)
{
    nb_ctx *cx = im->cx;
    const nb_ast_types written = im->command->types;
    const nb_symbols parameters = im->module->parameters;
    if (written.count != parameters.count)
        return nb_fail_at(cx, NB_ERROR_GENERAL, im->command->value.span,
                          "Module %s expects %zu type argument%s but got %zu",
                          im->module->name->text, parameters.count,
                          parameters.count == 1 ? "" : "s", written.count);
    for (size_t i = 0; i < written.count; i++) {
        const nb_type *type = NULL;
        NB_TRY(
            nb_elab_type(cx, &(nb_environment){.theory = im->state->theory}, written.at[i], &type));
        if (nb_type_mentions(type, cx->store->prop))
            return nb_fail_at(cx, NB_ERROR_GENERAL, written.at[i]->span,
                              "The parameter %s cannot stand for %s, which mentions prop",
                              parameters.at[i]->text, nb_show_type(cx, type));
        NB_PUSH(cx, im->arguments.types, type);
        im->types.types = nb_map_with(cx, im->types.types, parameters.at[i], type);
    }
    return true;
}

static bool is_key(const importing *im, item candidate)
{
    const nb_type *type = candidate.entry->type;
    return type ? nb_type_result(type) == im->cx->store->prop
                : nb_note_on(im->cx, im->module->notes, candidate.name).assumed;
}

static bool find_key(const importing *im, nb_name written, item *key)
{
    nb_ctx *cx = im->cx;
    const char *text = written.symbol->text;
    nb_symbols keys = {0};
    for (size_t i = 0; i < im->items.count; i++) {
        *key = im->items.at[i];
        if (strcmp(key->name->text, text) == 0)
            return is_key(im, *key) ||
                   nb_fail_at(cx, NB_ERROR_GENERAL, written.span,
                              "%s is not a declared predicate or axiom of %s, so `with` cannot "
                              "replace it",
                              text, im->module->name->text);
        if (is_key(im, *key))
            NB_PUSH(cx, keys, nb_written_name(cx, key->name));
    }
    nb_fail_at(cx, NB_ERROR_GENERAL, written.span, "Unknown with key %s: %s has no such item", text,
               im->module->name->text);
    return nb_suggest(cx, written.symbol, keys);
}

/* A type of the module itself that `type` mentions, or NULL. */
static const nb_symbol *own_type_in(const importing *im, const nb_type *type)
{
    nb_guard(im->cx);
    if (type->kind == NB_TYPE_CONSTRUCTOR &&
        !nb_find_kind(nb_module_outside(im->module->theory), type->name))
        return type->name;
    const nb_symbol *found = NULL;
    for (size_t i = 0; !found && i < type->argc; i++)
        found = own_type_in(im, type->args[i]);
    return found;
}

static bool read_predicate(importing *im, item key, nb_ast_replacement pair)
{
    nb_ctx *cx = im->cx;
    const nb_symbol *own = own_type_in(im, key.entry->type);
    if (own)
        return nb_fail_at(
            cx, NB_ERROR_GENERAL, pair.from.span,
            "Predicate key %s mentions the module's own type %s, which is new in each "
            "instance, so nothing can replace it",
            key.name->text, own->text);
    const nb_declaration *value = nb_meant_constant(cx, im->state->theory, pair.to.symbol);
    if (!value)
        return nb_fail_at(cx, NB_ERROR_GENERAL, pair.to.span, "Unknown predicate: %s",
                          pair.to.symbol->text) ||
               nb_suggest_from(cx, pair.to.symbol, im->state->theory, nb_list_constants);
    const nb_type *wanted = nb_translate_type(cx, key.entry->type, &im->types);
    if (!nb_same_scheme(cx, value->type, wanted))
        return nb_fail_at(cx, NB_ERROR_GENERAL, pair.to.span,
                          "Predicate value %s does not have the same type as key %s: it has %s, "
                          "not %s",
                          value->name->text, key.name->text, nb_show_type(cx, value->type),
                          nb_show_type(cx, wanted));
    NB_PUSH(cx, im->arguments.predicates.from, key.name);
    NB_PUSH(cx, im->arguments.predicates.to, value->name);
    return true;
}

/* A proof that `--skip` passes over rests on a skip too, but counts as finished. */
static bool is_written_skip(const nb_state *state, nb_assumption skip)
{
    for (const nb_stated_theorem *stated = state->stated; stated; stated = stated->earlier)
        if (stated->skipped && stated->name.symbol == skip.name)
            return true;
    return skip.origin != nb_theory_origin(state->theory);
}

/* Whether its own proof, or that of the theorem which it was split from, used `skip`. The copy in an
 * instance still names the skip after its original. */
static bool is_unfinished(const nb_state *state, const nb_theorem *theorem)
{
    for (const nb_stated_theorem *stated = state->stated; stated; stated = stated->earlier)
        if (stated->theorem == theorem && stated->whole)
            theorem = stated->whole;
    for (size_t i = 0; i < theorem->own_assumptions.count; i++) {
        const nb_assumption made = theorem->own_assumptions.at[i];
        if (made.kind == NB_ASSUMES_SKIP &&
            strcmp(made.name->text, nb_last_part(theorem->name)) == 0 &&
            is_written_skip(state, made))
            return true;
    }
    return false;
}

static bool read_axiom(importing *im, item key, nb_ast_replacement pair)
{
    const nb_theorem *value = NULL;
    NB_TRY(nb_theorem_named(im->cx, im->state, pair.to, &value));
    if (is_unfinished(im->state, value))
        return nb_fail_at(im->cx, NB_ERROR_GENERAL, pair.to.span,
                          "Axiom key %s cannot use the unfinished theorem %s", key.name->text,
                          value->name->text);
    pair.from.symbol = key.name;
    pair.to.symbol = value->name;
    NB_PUSH(im->cx, im->axioms, pair);
    return true;
}

static bool read_pairs(importing *im)
{
    nb_symbol_table given = {0};
    for (size_t i = 0; i < im->command->replacements.count; i++) {
        const nb_ast_replacement pair = im->command->replacements.at[i];
        item key = {0};
        NB_TRY(find_key(im, pair.from, &key));
        if (nb_symbol_table_set(im->cx, &given, key.name, 1))
            return nb_fail_at(im->cx, NB_ERROR_GENERAL, pair.from.span, "Duplicate with key %s",
                              key.name->text);
        NB_TRY(key.entry->theorem ? read_axiom(im, key, pair) : read_predicate(im, key, pair));
    }
    return true;
}

/* The copies */

static bool name_copies(importing *im)
{
    nb_ctx *cx = im->cx;
    for (size_t i = 0; i < im->items.count; i++) {
        const item original = im->items.at[i];
        const char *text = nb_format(cx, "%s.%s", im->name.symbol->text, original.name->text);
        nb_name copy = {nb_intern(cx, text), im->name.span};
        NB_TRY(nb_name_item(cx, im->state, original.space, &copy));
        if (nb_has_name(im->state->theory, original.space, copy.symbol))
            return nb_fail_at(cx, NB_ERROR_GENERAL, copy.span,
                              "%s already exists, from an imported script. Choose another name for "
                              "this instance",
                              text);
        im->names = nb_map_with(cx, im->names, original.name, copy.symbol);
    }
    return true;
}

static const nb_formula *canonical_statement(nb_ctx *cx, const nb_theorem *theorem)
{
    nb_symbols used = {0};
    nb_term_parameters(cx, theorem->statement, &used);
    const nb_type_instance numbering = nb_numbered_parameters(cx, used);
    return nb_instantiate_types(cx, theorem->statement, &numbering);
}

/* To learn what each axiom says of these arguments, makes the instance once without the theorems. */
static bool add_axiom_values(const nb_session *session, importing *im)
{
    nb_ctx *cx = im->cx;
    const nb_theory *trial = im->state->theory;
    NB_TRY(im->axioms.count == 0 || copy_items(cx, &trial, im->module, im->arguments, im->names));
    for (size_t i = 0; i < im->axioms.count; i++) {
        const nb_ast_replacement pair = im->axioms.at[i];
        const nb_theorem *axiom = nb_find_theorem(trial, nb_map_find(im->names, pair.from.symbol));
        const nb_theorem *value = nb_find_theorem(trial, pair.to.symbol);
        NB_PUSH(cx, im->arguments.axioms.from, pair.from.symbol);
        NB_PUSH(cx, im->arguments.axioms.to, pair.to.symbol);
        if (axiom->parameters.count == value->parameters.count &&
            nb_equal(cx, canonical_statement(cx, axiom), canonical_statement(cx, value)))
            continue;
        nb_style style = nb_session_printer(session, im->state).style;
        style.types = style.parses_back = true;
        nb_fail_at(cx, NB_ERROR_GENERAL, pair.to.span,
                   "Axiom value %s does not have the same statement as key %s\n"
                   "  wanted: %s\n"
                   "  given:  %s",
                   value->name->text, pair.from.symbol->text,
                   nb_show_formula(cx, style, axiom->statement),
                   nb_show_formula(cx, style, value->statement));
        return axiom->parameters.count != value->parameters.count &&
               nb_extend_message(cx, "\n  They have %zu and %zu type parameters",
                                 axiom->parameters.count, value->parameters.count);
    }
    return true;
}

/* As when a statement is written, a variable of a function type must respect `Close`. */
static bool check_binders(nb_ctx *cx, const nb_theory *theory, const nb_term *term)
{
    nb_guard(cx);
    NB_TRY(!nb_binds(term) ||
           nb_check_subordination(cx, theory, nb_binder_of(term).type, NB_AS_WRITTEN));
    for (size_t i = 0; !nb_kind_is_leaf(term->kind) && i < term->argc; i++)
        NB_TRY(check_binders(cx, theory, term->args[i]));
    return true;
}

static bool check_copied_definition(nb_ctx *cx, const nb_theory *theory, const nb_definition *block)
{
    if (nb_worst_class(block) == NB_UNCHECKED)
        return nb_fail(cx, "The definition of %s is not known to be stratified",
                       block->predicates.at[0].name->text);
    for (size_t i = 0; i < block->clauses.count; i++) {
        const nb_clause *clause = &block->clauses.at[i];
        for (size_t k = 0; k < clause->variables.count; k++)
            NB_TRY(nb_check_subordination(cx, theory, clause->variables.at[k].type, NB_AS_WRITTEN));
        NB_TRY(check_binders(cx, theory, clause->head) && check_binders(cx, theory, clause->body));
    }
    return true;
}

/* The axioms that are left count as stated by this command. */
static bool accept_copies(const importing *im, nb_state *state)
{
    nb_ctx *cx = im->cx;
    for (size_t i = 0; i < im->items.count; i++) {
        const nb_entry *original = im->items.at[i].entry;
        const nb_symbol *name = nb_map_find(im->names, im->items.at[i].name);
        if (original->definition &&
            original->definition->predicates.at[0].name == im->items.at[i].name)
            NB_TRY(check_copied_definition(cx, state->theory,
                                           nb_find_constant(state->theory, name)->definition));
        if (!original->theorem)
            continue;
        const nb_theorem *copy = nb_find_theorem(state->theory, name);
        NB_TRY(check_binders(cx, state->theory, copy->statement) ||
               nb_extend_message(cx, ", in the statement of %s", name->text));
        if (nb_is_axiom(copy))
            nb_add_stated(cx, state,
                          (nb_stated_theorem){.name = {name, im->name.span}, .theorem = copy});
    }
    return true;
}

bool nb_do_import_module(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    importing im = {cx, command, state, .name = command->name};
    NB_TRY(nb_find_source_module(session, command, state, &im.module));
    if (!im.name.symbol)
        im.name = (nb_name){im.module->name, command->value.span};
    im.items = items_of(cx, im.module);
    NB_TRY(read_types(&im) && check_instance_name(&im) && read_pairs(&im) && name_copies(&im));
    NB_TRY(add_axiom_values(session, &im));
    const nb_known_module instance = {im.name.symbol, im.module, state->theory,
                                      .arguments = im.arguments};
    NB_TRY(copy_items(cx, &state->theory, im.module, im.arguments, im.names) &&
           accept_copies(&im, state));
    nb_add_known_module(cx, state, instance);
    copy_notes(cx, &instance, im.names, &nb_edit_scope(cx, state)->notes);
    if (!session->config.quiet)
        nb_say(session, nb_format(cx, "Imported module %s.\n", im.name.symbol->text));
    return true;
}
