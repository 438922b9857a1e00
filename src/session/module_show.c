/* Show Module. */
#include "session/commands.h"
#include "session/module.h"
#include "session/output.h"

typedef struct listing {
    nb_printer printer;
    const nb_module_template *module;
    bool is_instance;
} listing;

static void print_names(nb_text *text, const char *before, nb_symbols names, const char *between)
{
    for (size_t i = 0; i < names.count; i++) {
        nb_text_add(text, i == 0 ? before : between);
        nb_text_symbol(text, names.at[i]);
    }
    nb_text_add(text, names.count > 0 ? "]" : "");
}

/* The type variables of a copy are shown as A1, A2 and so on. */
static nb_type_instance renaming_of(const listing *l, const nb_symbol *item, nb_symbols parameters)
{
    const bool is_copy = l->is_instance || nb_is_dotted(item);
    return is_copy ? nb_numbered_parameters(l->printer.text.cx, parameters) : (nb_type_instance){0};
}

static void print_constants(listing *l, nb_entries entries, size_t *index)
{
    nb_text *text = &l->printer.text;
    nb_ctx *cx = text->cx;
    const nb_entry *first = entries.at[*index];
    nb_text_add(text, nb_format(cx, "Type %s", first->name->text));
    while (*index + 1 < entries.count && entries.at[*index + 1]->type &&
           nb_note_on(cx, l->module->notes, entries.at[*index + 1]->name).continues_list)
        nb_text_add(text, nb_format(cx, ", %s", entries.at[++*index]->name->text));
    nb_symbols parameters = {0};
    nb_type_parameters(cx, first->type, &parameters);
    const nb_type_instance renaming = renaming_of(l, first->name, parameters);
    nb_text_add(text, " ");
    nb_print_type(&l->printer, nb_type_substitute(cx, first->type, &renaming));
    nb_text_add(text, ".");
}

static void print_definition(listing *l, const nb_definition *block)
{
    nb_text *text = &l->printer.text;
    nb_ctx *cx = text->cx;
    const nb_type_instance renaming =
        renaming_of(l, block->predicates.at[0].name, block->parameters);
    for (size_t i = 0; i < block->predicates.count; i++) {
        const nb_binder predicate = block->predicates.at[i];
        nb_text_add(text, i > 0 ? ", " : block->coinductive ? "CoDefine " : "Define ");
        nb_text_add(text, nb_format(cx, "%s : ", predicate.name->text));
        nb_print_type(&l->printer, nb_type_substitute(cx, predicate.type, &renaming));
    }
    nb_text_add(text, " by");
    for (size_t i = 0; i < block->clauses.count; i++) {
        nb_text_newline(text);
        nb_text_add(text, "    ");
        nb_print_defining_clause(&l->printer, &block->clauses.at[i]);
        nb_text_add(text, ".");
    }
}

static void print_theorem(listing *l, const nb_theorem *theorem)
{
    nb_text *text = &l->printer.text;
    nb_ctx *cx = text->cx;
    const bool assumed = nb_note_on(cx, l->module->notes, theorem->name).assumed;
    const nb_theorem shown = l->is_instance || nb_is_dotted(theorem->name)
                                 ? nb_with_numbered_parameters(cx, theorem)
                                 : *theorem;
    nb_text_open(text, 2);
    nb_text_add(text, nb_format(cx, "%s %s", assumed ? "Axiom" : "Theorem", shown.name->text));
    print_names(text, " [", shown.parameters, ", ");
    nb_text_add(text, " :");
    nb_text_gap(text);
    nb_print_formula(&l->printer, shown.statement);
    nb_text_add(text, ".");
    nb_text_close(text);
}

static void print_module(listing *l)
{
    nb_text *text = &l->printer.text;
    const nb_module_template *module = l->module;
    nb_text_add(text, nb_format(text->cx, "Module %s", module->name->text));
    print_names(text, "[", module->parameters, ", ");
    nb_text_add(text, ".");
    const nb_entries entries = nb_module_items(text->cx, module->theory);
    for (size_t i = module->parameters.count; i < entries.count; i++) {
        const nb_entry *entry = entries.at[i];
        nb_text_newline(text);
        nb_text_add(text, "  ");
        if (entry->theorem)
            print_theorem(l, entry->theorem);
        else if (entry->definition)
            print_definition(l, entry->definition);
        else if (entry->type)
            print_constants(l, entries, &i);
        else
            nb_print_kind_declaration(text, entry);
    }
    nb_text_newline(text);
    nb_text_add(text, nb_format(text->cx, "End %s.", module->name->text));
    nb_text_newline(text);
}

bool nb_do_show_module(const nb_session *session, const nb_command *command, nb_state *state)
{
    const bool names_file = command->value.kind == NB_VALUE_STRING;
    /* A proof may run in any thread, and reads no file. The project reports on that one itself. */
    if (names_file && nb_in_proof(state) && nb_is_silent(session))
        return true;
    /* The memory of a command that only looks is freed, so the resolver must remember nothing. */
    nb_state scratch = *state;
    listing l = {.printer = nb_session_printer(session, state)};
    NB_TRY(nb_find_source_module(session, command, &scratch, &l.module));
    l.is_instance = !names_file && nb_find_instance(state, l.module->name);
    if (!nb_is_silent(session)) {
        print_module(&l);
        nb_say_printed(session, &l.printer);
    }
    return true;
}
