/* Import. The kernel sees to it that imported theorems stay true; the rules on names are here. */
#include "kernel/compare.h"
#include "kernel/substitute.h"
#include "session/commands.h"
#include "session/output.h"
#include "session/paths.h"

/* What checking a file gave. The list is part of the state, since the terms are in the work arena:
 * undoing an import forgets them, and the next import reads the file anew. */
typedef struct nb_checked_file {
    const nb_theory *theory;
    const nb_theory *signature;
    const nb_suspension *suspensions;
    const struct nb_checked_file *next;
} checked_file;

typedef struct replacements {
    nb_symbols from, to;
} replacements;

static bool check_no_cycle(const nb_session *session, const nb_symbol *origin, const char *path)
{
    const nb_session *start = session;
    while (start && nb_theory_origin(start->state.theory) != origin)
        start = start->importer;
    if (!start)
        return true;
    for (const nb_session *link = session; link != start->importer; link = link->importer)
        path = nb_format(session->cx, "%s -> %s", link->config.path, path);
    return nb_fail(session->cx, "These files import each other in a cycle: %s", path);
}

/* Adds to an error in an imported file the place of the import. */
static bool note_import(nb_ctx *cx, nb_span import)
{
    const nb_error *error = &cx->error;
    if (!error->span.source)
        return nb_locate(cx, import);
    const nb_position position = nb_source_position(import.source, import.start);
    return nb_fail_at(cx, error->kind, error->span, "%s\n%s:%zu:%zu: note: imported from here",
                      error->message, import.source->path, position.line, position.column);
}

static bool check_file(const nb_session *session, const char *path, nb_state *state)
{
    nb_session inner;
    nb_lexer lexer;
    const nb_session_config config = {.dialect = session->config.dialect, .path = path};
    NB_TRY(nb_session_init(&inner, session->cx, config));
    inner.importer = session;
    inner.state.checked_files = state->checked_files;
    NB_TRY(nb_session_open(&inner, path, (nb_input){0}, &lexer));
    NB_TRY(nb_session_run(&inner, &lexer) && nb_session_check_finished(&inner));
    const nb_state *end = &inner.state;
    const checked_file checked = {end->theory, end->signature, end->suspensions,
                                  end->checked_files};
    state->checked_files = nb_copy(session->cx, &checked, sizeof checked);
    return true;
}

static const checked_file *find_checked(const nb_state *state, const nb_symbol *origin)
{
    const checked_file *file = state->checked_files;
    while (file && nb_theory_origin(file->theory) != origin)
        file = file->next;
    return file;
}

static bool is_parameter(const nb_ctx *cx, const nb_declaration *constant)
{
    return constant && !constant->definition && nb_type_result(constant->type) == cx->store->prop;
}

static bool check_replacement(nb_ctx *cx, const nb_theory *theory, const nb_declaration *parameter,
                              nb_name to)
{
    const nb_declaration *constant = nb_find_constant(theory, to.symbol);
    if (!constant)
        return nb_fail_at(cx, NB_ERROR_GENERAL, to.span, "Unknown constant: %s", to.symbol->text);
    return !parameter || constant->type == parameter->type ||
           nb_fail_at(cx, NB_ERROR_GENERAL, to.span,
                      "%s has type %s, but must replace %s of type %s", to.symbol->text,
                      nb_show_type(cx, constant->type), parameter->name->text,
                      nb_show_type(cx, parameter->type));
}

/* Keeps the pairs that replace a parameter of the imported file; the others are ignored. */
static bool read_replacements(const nb_session *session, const nb_command *import,
                              const checked_file *file, replacements *pairs)
{
    nb_ctx *cx = session->cx;
    const bool strict = session->config.dialect == NB_DIALECT_2_1;
    for (size_t i = 0; i < import->replacements.count; i++) {
        const nb_ast_replacement pair = import->replacements.at[i];
        for (size_t k = 0; k < i; k++) {
            const nb_ast_replacement earlier = import->replacements.at[k];
            if (earlier.to.symbol == pair.to.symbol)
                return nb_fail_at(cx, NB_ERROR_GENERAL, pair.to.span,
                                  "%s cannot replace two predicates", pair.to.symbol->text);
            if (strict && earlier.from.symbol == pair.from.symbol)
                return nb_fail_at(cx, NB_ERROR_GENERAL, pair.from.span, "%s is replaced twice",
                                  pair.from.symbol->text);
        }
        const nb_declaration *from = nb_find_constant(file->theory, pair.from.symbol);
        const bool used = is_parameter(cx, from) && !nb_symbols_have(&pairs->from, from->name);
        if (used || strict)
            NB_TRY(check_replacement(cx, session->state.theory, used ? from : NULL, pair.to));
        if (used) {
            NB_PUSH(cx, pairs->from, pair.from.symbol);
            NB_PUSH(cx, pairs->to, pair.to.symbol);
        }
    }
    return true;
}

static bool check_name_free(nb_ctx *cx, const nb_theory *theory, const nb_entry *entry,
                            const nb_symbol *name)
{
    return !nb_find_constant(theory, name) ||
           nb_fail(cx, "Predicate or constant %s already exists, and %s declares it again",
                   name->text, nb_base_name(entry->origin->text));
}

/* An import never loads a specification, so the names of the file's own must be here already. */
static bool check_specified(nb_ctx *cx, const nb_theory *theory, const nb_theory *signature)
{
    const nb_entries entries = nb_theory_entries(cx, signature);
    for (size_t i = 0; i < entries.count; i++) {
        const nb_entry *entry = entries.at[i];
        const bool kind = entry->kind == NB_ENTRY_KIND;
        if (kind ? !nb_find_kind(theory, entry->name) : !nb_find_constant(theory, entry->name))
            return nb_fail(cx,
                           "The imported file has a specification with the %s %s, which is unknown "
                           "here: read that specification first",
                           kind ? "type" : "constant", entry->name->text);
    }
    return true;
}

static bool check_entry(nb_ctx *cx, const nb_theory *theory, const checked_file *file,
                        const replacements *pairs, const nb_entry *entry)
{
    if (entry->kind == NB_ENTRY_DEFINITION) {
        const nb_binders predicates = entry->definition->predicates;
        for (size_t i = 0; i < predicates.count; i++)
            NB_TRY(check_name_free(cx, theory, entry, predicates.at[i].name));
        return true;
    }
    if (entry->kind == NB_ENTRY_KIND)
        return nb_find_kind(theory, entry->name) || check_name_free(cx, theory, entry, entry->name);
    if (entry->kind != NB_ENTRY_CONSTANT ||
        (file->signature && nb_find_constant(file->signature, entry->name)))
        return true;
    if (!is_parameter(cx, nb_find_constant(file->theory, entry->name)))
        return check_name_free(cx, theory, entry, entry->name);
    return nb_symbols_have(&pairs->from, entry->name) ||
           nb_fail(
               cx,
               "Missing instantiation for %s: add `with %s := ...`, naming a predicate of type %s",
               entry->name->text, entry->name->text, nb_show_type(cx, entry->type));
}

/* The entries of `source` that did not come in by an earlier import. */
static nb_entries new_entries(nb_ctx *cx, const nb_theory *theory, const nb_theory *source)
{
    const nb_entries all = nb_theory_entries(cx, source);
    nb_entries fresh = {0};
    for (size_t i = 0; i < all.count; i++)
        if (!nb_has_imported(theory, all.at[i]->origin))
            NB_PUSH(cx, fresh, all.at[i]);
    return fresh;
}

static bool has_suspension(nb_ctx *cx, const nb_suspension *list, const nb_suspension *wanted)
{
    const size_t count = wanted->variables.count;
    for (; list; list = list->next)
        if (list->variables.count == count && memcmp(list->watched, wanted->watched, count) == 0 &&
            nb_identical(cx, list->pattern, wanted->pattern))
            return true;
    return false;
}

static void import_suspensions(nb_ctx *cx, const checked_file *file, const replacements *pairs,
                               nb_state *state)
{
    for (const nb_suspension *theirs = file->suspensions; theirs; theirs = theirs->next) {
        nb_suspension ours = *theirs;
        ours.pattern = nb_rename_constants(cx, theirs->pattern, pairs->from.count, pairs->from.at,
                                           pairs->to.at);
        ours.next = state->suspensions;
        if (!has_suspension(cx, state->suspensions, &ours))
            state->suspensions = nb_copy(cx, &ours, sizeof ours);
    }
}

static bool import_checked(const nb_session *session, const nb_command *command,
                           const checked_file *file, nb_state *state)
{
    nb_ctx *cx = session->cx;
    const nb_theory *before = state->theory;
    replacements pairs = {0};
    NB_TRY(read_replacements(session, command, file, &pairs));
    NB_TRY(!file->signature || check_specified(cx, before, file->signature));
    const nb_entries entries = new_entries(cx, before, file->theory);
    for (size_t i = 0; i < entries.count; i++)
        NB_TRY(check_entry(cx, before, file, &pairs, entries.at[i]));
    NB_TRY(nb_import(cx, &state->theory, file->theory, pairs.from, pairs.to));
    import_suspensions(cx, file, &pairs, state);
    for (size_t i = 0; i < entries.count; i++) {
        if (entries.at[i]->kind == NB_ENTRY_DEFINITION)
            nb_warn_about_definition(session, entries.at[i]->definition);
        else if (entries.at[i]->kind == NB_ENTRY_THEOREM)
            nb_warn_if_overriding(session, before, entries.at[i]->theorem->name);
    }
    return true;
}

bool nb_do_import(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    const char *stem = nb_find_file(session, command->value.text, ".thm");
    const char *path = nb_format(cx, "%s.thm", stem);
    const nb_symbol *origin = nb_canonical_path(cx, path);
    if (nb_has_imported(state->theory, origin)) {
        nb_say(session, nb_format(cx, "Ignoring repeated import: \"%s\".\n", stem));
        return true;
    }
    nb_say(session, nb_format(cx, "Importing: \"%s\".\n", stem));
    NB_TRY(check_no_cycle(session, origin, path));
    if (!find_checked(state, origin) && !check_file(session, path, state))
        return note_import(cx, command->value.span);
    return import_checked(session, command, find_checked(state, origin), state);
}
