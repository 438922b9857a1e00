/* Import. The kernel sees to it that imported theorems stay true; the rules on names are here. */
#include "derived/theory.h"
#include "kernel/compare.h"
#include "kernel/substitute.h"
#include "os/paths.h"
#include "session/commands.h"
#include "session/module.h"
#include "session/output.h"
#include "syntax/spelling.h"

static bool is_parameter(const nb_ctx *cx, const nb_declaration *constant)
{
    return constant && !constant->definition && nb_type_result(constant->type) == cx->store->prop;
}

static bool check_replacement(nb_ctx *cx, const nb_theory *theory, const nb_declaration *parameter,
                              nb_name to)
{
    const nb_declaration *constant = nb_find_constant(theory, to.symbol);
    if (!constant)
        return nb_fail_at(cx, NB_ERROR_GENERAL, to.span, "Unknown constant: %s", to.symbol->text) ||
               nb_suggest_from(cx, to.symbol, theory, nb_list_constants);
    return !parameter || constant->type == parameter->type ||
           nb_fail_at(cx, NB_ERROR_GENERAL, to.span,
                      "%s has type %s, but must replace %s of type %s", to.symbol->text,
                      nb_show_type(cx, constant->type), parameter->name->text,
                      nb_show_type(cx, parameter->type));
}

/* Keeps the pairs that replace a parameter of the imported file; the others are ignored. */
static bool read_replacements(const nb_session *session, const nb_command *import,
                              const nb_checked_file *file, nb_replacements *pairs)
{
    nb_ctx *cx = session->cx;
    const bool strict = session->config.dialect != NB_DIALECT_2_0;
    for (size_t i = 0; i < import->replacements.count; i++) {
        const nb_ast_replacement pair = import->replacements.at[i];
        for (size_t k = 0; k < i; k++) {
            const nb_ast_replacement earlier = import->replacements.at[k];
            if (strict && earlier.from.symbol == pair.from.symbol)
                return nb_fail_at(cx, NB_ERROR_GENERAL, pair.from.span, "%s is replaced twice",
                                  pair.from.symbol->text);
        }
        const nb_declaration *from = nb_find_constant(file->theory, pair.from.symbol);
        if (from && from->definition && session->config.dialect >= NB_DIALECT_2_1_0)
            return nb_fail_at(cx, NB_ERROR_GENERAL, pair.from.span,
                              "The imported file defines %s, so `with` cannot replace it",
                              from->name->text);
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

/* Dialect 2.1.0 lets a constant be declared again, and imports an undefined predicate as it is. */
static bool check_constant_entry(nb_ctx *cx, const nb_theory *theory, const nb_replacements *pairs,
                                 const nb_entry *entry)
{
    const nb_declaration *ours = nb_find_constant(theory, entry->name);
    return !ours || nb_symbols_have(&pairs->from, entry->name) ||
           nb_same_scheme(cx, ours->type, entry->type) ||
           nb_fail(cx, "Constant %s has inconsistent type declarations: %s here, and %s in %s",
                   entry->name->text, nb_show_type(cx, ours->type), nb_show_type(cx, entry->type),
                   nb_base_name(entry->origin->text));
}

static bool check_entry(const nb_session *session, const nb_checked_file *file,
                        const nb_replacements *pairs, const nb_entry *entry)
{
    nb_ctx *cx = session->cx;
    const nb_theory *theory = session->state.theory;
    if (entry->kind == NB_ENTRY_DEFINITION) {
        const nb_binders predicates = entry->definition->predicates;
        for (size_t i = 0; i < predicates.count; i++)
            NB_TRY(check_name_free(cx, theory, entry, predicates.at[i].name));
        return true;
    }
    if (session->config.dialect >= NB_DIALECT_2_1_0)
        return entry->kind != NB_ENTRY_CONSTANT || check_constant_entry(cx, theory, pairs, entry);
    if (entry->kind == NB_ENTRY_KIND)
        return nb_find_kind(theory, entry->name) || check_name_free(cx, theory, entry, entry->name);
    if (entry->kind != NB_ENTRY_CONSTANT ||
        (file->signature && nb_find_constant(file->signature, entry->name)))
        return true;
    /* `with` cannot name the predicate of an instance. */
    if (!is_parameter(cx, nb_find_constant(file->theory, entry->name)) || nb_is_dotted(entry->name))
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
    const nb_entry *shared = nb_shared_entry(theory, source);
    size_t count = 0;
    for (const nb_entry *entry = nb_theory_last_entry(source); entry != shared;
         entry = entry->previous)
        count += !nb_has_imported(theory, entry->origin);
    const nb_entries fresh = NB_BORROWED(nb_entries, NB_ARRAY(cx, const nb_entry *, count), count);
    for (const nb_entry *entry = nb_theory_last_entry(source); count > 0; entry = entry->previous)
        if (!nb_has_imported(theory, entry->origin))
            fresh.at[--count] = entry;
    return fresh;
}

/* For a file that has all that `theory` has: whether it has it from the same place, overrides no
 * theorem, and needs no `with`. Then its entries need no checks, which along a chain of imports
 * would be made many times. */
static bool cannot_clash(nb_ctx *cx, const nb_theory *theory, const nb_checked_file *file)
{
    const nb_entry *shared = nb_shared_entry(theory, file->theory);
    for (const nb_entry *own = nb_theory_last_entry(theory); own != shared; own = own->previous)
        NB_TRY(own->kind != NB_ENTRY_CONSTANT || nb_has_imported(file->theory, own->origin) ||
               (file->signature && nb_find_constant(file->signature, own->name)));
    for (const nb_entry *entry = nb_theory_last_entry(file->theory); entry != shared;
         entry = entry->previous) {
        const nb_theorem *ours =
            entry->theorem ? nb_find_theorem(theory, entry->theorem->name) : NULL;
        NB_TRY(!ours || ours == entry->theorem);
        NB_TRY(entry->kind != NB_ENTRY_CONSTANT || nb_type_result(entry->type) != cx->store->prop);
    }
    return true;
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

static void import_suspensions(nb_ctx *cx, const nb_checked_file *file,
                               const nb_replacements *pairs, nb_state *state)
{
    if (!state->suspensions && pairs->from.count == 0)
        state->suspensions = file->suspensions;
    if (state->suspensions == file->suspensions && pairs->from.count == 0)
        return;
    for (const nb_suspension *theirs = file->suspensions; theirs; theirs = theirs->next) {
        nb_suspension ours = *theirs;
        ours.pattern = nb_rename_constants(cx, theirs->pattern, pairs->from.count, pairs->from.at,
                                           pairs->to.at);
        ours.next = state->suspensions;
        if (!has_suspension(cx, state->suspensions, &ours))
            state->suspensions = nb_copy(cx, &ours, sizeof ours);
    }
}

static bool has_hint(const nb_hint_set *list, const nb_hint_set *wanted)
{
    for (; list; list = list->next)
        if (list->name == wanted->name && list->lemmas.at == wanted->lemmas.at)
            return true;
    return false;
}

/* Oldest first, so that a later set still hides an earlier one of its name. */
static void import_hints(nb_ctx *cx, const nb_hint_set *theirs, nb_state *state)
{
    nb_guard(cx);
    if (!state->hints)
        state->hints = theirs;
    if (!theirs || theirs == state->hints)
        return;
    import_hints(cx, theirs->next, state);
    const nb_hint_set ours = {theirs->name, theirs->lemmas, state->hints};
    if (!has_hint(state->hints, &ours))
        state->hints = nb_copy(cx, &ours, sizeof ours);
}

static bool import_checked(const nb_session *session, const nb_command *command,
                           const nb_checked_file *file, nb_state *state)
{
    nb_ctx *cx = session->cx;
    const nb_theory *before = state->theory;
    nb_replacements pairs = {0};
    NB_TRY(read_replacements(session, command, file, &pairs));
    NB_TRY(!file->signature ||
           (state->specification && state->specification->signature == file->signature) ||
           check_specified(cx, before, file->signature));
    const bool continues = pairs.from.count == 0 && !(state->modules && state->modules->known) &&
                           nb_continue_from(cx, &state->theory, file->theory);
    const nb_entries entries = continues && nb_is_silent(session) && cannot_clash(cx, before, file)
                                   ? (nb_entries){0}
                                   : new_entries(cx, before, file->theory);
    for (size_t i = 0; i < entries.count; i++)
        NB_TRY(check_entry(session, file, &pairs, entries.at[i]));
    NB_TRY(continues || nb_import(cx, &state->theory, file->theory, pairs.from, pairs.to));
    import_suspensions(cx, file, &pairs, state);
    import_hints(cx, file->hints, state);
    for (size_t i = 0; i < entries.count; i++) {
        const nb_entry *entry = entries.at[i];
        /* A check, which is silent, has reported the definition with its own file. */
        if (entry->kind == NB_ENTRY_DEFINITION && !nb_is_silent(session))
            nb_warn_about_definition(session, entry->definition, command->value.span);
        else if (entry->kind == NB_ENTRY_THEOREM)
            nb_warn_if_overriding(cx, before, (nb_name){entry->theorem->name, command->value.span});
    }
    return true;
}

static void say_import(const nb_session *session, const char *stem, bool repeated)
{
    nb_say(session, nb_format(session->cx, "%s: \"%s\".\n",
                              repeated ? "Ignoring repeated import" : "Importing", stem));
    if (session->config.flush)
        session->config.flush();
}

bool nb_do_import(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    if (!session->config.resolver.import)
        return nb_fail(cx, "This session cannot read files");
    const char *stem = nb_is_silent(session) || session->config.quiet
                           ? NULL
                           : nb_find_source(cx, session->config.path, state->options.load_path,
                                            command->value.text, ".thm");
    /* A file that is surely new is named before the time that its check takes. */
    const bool is_new =
        stem &&
        !nb_has_imported(state->theory, nb_canonical_path(cx, nb_format(cx, "%s.thm", stem)));
    if (is_new)
        say_import(session, stem, false);
    const nb_checked_file *file = NULL;
    NB_TRY(session->config.resolver.import(session, command, state, &file) ||
           nb_locate(cx, command->value.span));
    const bool repeated = nb_has_imported(state->theory, nb_theory_origin(file->theory));
    if (stem && !is_new)
        say_import(session, stem, repeated);
    state->has_imports = true;
    return repeated || import_checked(session, command, file, state);
}
