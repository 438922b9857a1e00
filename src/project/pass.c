/* One run through a file: its commands in turn, with what they read already checked. */
#include "project/pass.h"

#include "session/module.h"

enum { STATE_WIDTH = 78 };

static void fill_slots(nb_pass *pass)
{
    const nb_pass *earlier = pass->earlier;
    nb_ctx *cx = pass->project->cx;
    for (size_t i = 0; i < pass->document->commands.count; i++) {
        if (pass->document->commands.at[i].kind != NB_COMMAND_THEOREM)
            continue;
        const size_t number = pass->proofs.count;
        nb_proof_slot slot = earlier && earlier->document == pass->document
                                 ? earlier->proofs.at[number]
                                 : (nb_proof_slot){0};
        if (!slot.result && number < pass->entry.proofs.count &&
            pass->entry.proofs.at[number].result)
            slot = (nb_proof_slot){pass->entry.proofs.at[number].key,
                                   .result = pass->entry.proofs.at[number].result};
        slot.job = NULL;
        slot.index = i;
        NB_PUSH(cx, pass->proofs, slot);
    }
}

static void list_uses(nb_pass *pass)
{
    for (size_t i = 0; i < pass->script->edges.count; i++) {
        const nb_edge *edge = &pass->script->edges.at[i];
        nb_use_report use = {.end = edge->end};
        if (pass->edges[i].imported) {
            use.import = edge->file->origin;
        } else if (edge->specification &&
                   edge->specification->loaded.specification.sources.count > 0) {
            use.loaded = &edge->specification->loaded.specification;
            use.specification = use.loaded->sources;
        }
        if (use.import || use.loaded)
            NB_PUSH(pass->project->cx, pass->report.uses, use);
    }
}

void nb_prepare_pass(nb_pass *pass)
{
    const nb_project *project = pass->project;
    const nb_file *file = pass->file;
    if (nb_needs_keys(project))
        pass->key = nb_digest_of_script(pass->script);
    for (size_t i = 0; nb_needs_keys(project) && i < pass->script->edges.count; i++) {
        nb_followed_edge *followed = &pass->edges[i];
        if (!followed->failure)
            followed->digest = nb_digest_of_edge(
                project->cx, file, &pass->script->edges.at[i],
                followed->imported ? followed->imported->interface : (nb_digest){0});
        pass->key = nb_digest_join(pass->key, followed->digest);
    }
    if (!project->config->no_cache && !file->source->unsaved)
        pass->entry = nb_read_cache(project->cx, pass->key);
    pass->report =
        (nb_file_report){file->path, file->origin, file->source, .dialect = pass->script->dialect};
    list_uses(pass);
}

static bool has_flawless_imports(const nb_pass *pass)
{
    for (size_t i = 0; i < pass->script->edges.count; i++)
        NB_TRY(!pass->edges[i].imported || pass->edges[i].imported->flawless);
    return true;
}

bool nb_recall_pass(nb_pass *pass)
{
    const nb_project *project = pass->project;
    NB_TRY(pass->entry.flawless && has_flawless_imports(pass) && !project->for_session &&
           !project->config->observe);
    for (size_t i = 0; i < pass->entry.theorems.count; i++) {
        const nb_cached_theorem theorem = pass->entry.theorems.at[i];
        const nb_name name = {theorem.name, {pass->file->source, theorem.start, theorem.end}};
        NB_PUSH(project->cx, pass->report.theorems,
                (nb_theorem_report){name, NB_VERDICT_PROVED, .has_proof = theorem.has_proof});
    }
    pass->interface = pass->entry.interface;
    pass->flawless = true;
    return true;
}

/* The resolver of its session */

/* The session asks just when the graph has found an edge, as both have parsed the same command. */
static const nb_followed_edge *current_edge(const nb_session *session, const nb_command *command)
{
    const nb_pass *pass = session->config.resolver.data;
    const size_t next = pass->next_edge;
    if (next == pass->script->edges.count ||
        pass->script->edges.at[next].name.end != command->value.span.end) {
        nb_fail(session->cx, "This command cannot read a file here");
        return NULL;
    }
    if (pass->edges[next].failure) {
        nb_fail_with(session->cx, pass->edges[next].failure);
        return NULL;
    }
    return &pass->edges[next];
}

static bool resolve_import(const nb_session *session, const nb_command *command, nb_state *state,
                           const nb_checked_file **file)
{
    (void)state;
    const nb_followed_edge *edge = current_edge(session, command);
    NB_TRY(edge);
    *file = edge->imported->checked;
    return true;
}

static bool resolve_specification(const nb_session *session, const nb_command *command,
                                  nb_state *state, const nb_loaded_specification **specification)
{
    (void)state;
    const nb_pass *pass = session->config.resolver.data;
    NB_TRY(current_edge(session, command));
    *specification = &pass->script->edges.at[pass->next_edge].specification->loaded;
    return true;
}

/* Running */

static void keep_warning(void *data, const nb_diagnostic *warning)
{
    nb_pass *pass = data;
    nb_add_warning(pass->project->cx, &pass->warnings, warning);
}

static void start_session(nb_pass *pass)
{
    const nb_project_config *config = pass->project->config;
    nb_ctx *cx = pass->project->cx;
    const nb_session_config wanted = {
        .dialect = pass->document->dialect,
        .path = pass->file->path,
        .origin = pass->file->origin,
        .resolver = {resolve_import, resolve_specification, pass},
        .width = STATE_WIDTH,
        .warnings = {keep_warning, pass},
        .observe = pass->model ? NULL : config->observe,
        .record = pass->model ? NULL : config->record,
        .listener = config->listener,
    };
    if (!nb_session_init(&pass->session, cx, wanted))
        nb_exhausted(cx, nb_keep_error(cx)->message);
    pass->keys = nb_start_keys(cx, pass->document);
    pass->flawless = has_flawless_imports(pass);
    pass->report.theorems.count = 0;
}

/* NULL unless the command at `index` is an edge. Commands must be asked about in order. */
static const nb_followed_edge *edge_at(nb_pass *pass, size_t index)
{
    const size_t count = pass->script->edges.count;
    while (pass->next_edge < count && pass->script->edges.at[pass->next_edge].command < index)
        pass->next_edge++;
    return pass->next_edge < count && pass->script->edges.at[pass->next_edge].command == index
               ? &pass->edges[pass->next_edge]
               : NULL;
}

static void add_to_keys(nb_pass *pass, size_t index, const nb_followed_edge *edge)
{
    if (nb_needs_keys(pass->project))
        nb_add_command_to_keys(&pass->keys, index, edge ? edge->digest : (nb_digest){0});
}

/* For a `Show Module` in a proof, which has not looked for its file. */
static void note_missing_file(nb_pass *pass, size_t index, nb_diagnostic failure)
{
    if (!failure.span.source)
        failure.span = pass->script->edges.at[pass->next_edge].name;
    (void)nb_note_error(pass, index, (nb_finding){.diagnostic = failure});
}

void nb_pass_over(nb_pass *pass, size_t first, size_t end, bool run_settings)
{
    for (size_t i = first; i < end; i++) {
        const nb_followed_edge *edge = edge_at(pass, i);
        if (edge && edge->failure && !pass->script->edges.at[pass->next_edge].syntax_error)
            note_missing_file(pass, i, *edge->failure);
        if (pass->document->commands.at[i].kind != NB_COMMAND_SET)
            continue;
        if (run_settings && nb_session_step_at(&pass->session, pass->document, i) == NB_STEP_FAILED)
            (void)nb_keep_error(pass->project->cx);
        else
            add_to_keys(pass, i, NULL);
    }
}

/* Runs a command outside a proof, and the proof too if it opens one. Gives the next command. */
static size_t run_command(nb_pass *pass, size_t index)
{
    const nb_stated_theorem *stated = pass->session.state.stated;
    const nb_followed_edge *edge = edge_at(pass, index);
    if (edge && edge->imported)
        nb_inherit_losses(pass, edge->imported);
    pass->warnings = NULL;
    if (nb_session_step_at(&pass->session, pass->document, index) == NB_STEP_FAILED)
        return nb_recover(pass, index);
    if (nb_in_proof(&pass->session.state))
        return nb_end_proof(pass, index);
    add_to_keys(pass, index, edge);
    nb_audit_declaration(pass, stated);
    return index + 1;
}

/* The last command may be out of place in a module, or in a module's file. */
static void end_modules(nb_pass *pass, size_t last)
{
    nb_ctx *cx = pass->project->cx;
    nb_state *state = &pass->session.state;
    const bool module_file = nb_is_module_file(pass->file->path);
    if (pass->errors < pass->error_limit &&
        (nb_in_module(state) || (module_file && !pass->errors))) {
        const nb_command *command = nb_command_at(pass->document, last);
        if (!command ||
            !nb_check_allowed(&pass->session, command, nb_tokens_of(pass->document, last))) {
            nb_locate(cx, nb_command_span(pass->document, last));
            (void)nb_note_error(pass, last, (nb_finding){.diagnostic = *nb_keep_error(cx)});
        } else if (nb_in_module(state)) {
            const nb_name name = state->modules->name;
            const char *message =
                nb_format(cx, "The file ends without `End %s.`", name.symbol->text);
            nb_add_finding(pass, (nb_finding){.diagnostic = {NB_SEVERITY_WARNING, .span = name.span,
                                                             .message = message}});
        }
    }
    while (nb_in_module(state))
        nb_end_module(cx, state);
}

/* Runs a pass that was recalled, now that its theory is needed. Only a limit can make it fail. */
static void load(nb_pass *pass)
{
    nb_run_pass(pass);
    if (pass->first_error)
        nb_exhausted(pass->project->cx, pass->first_error->message);
}

void nb_run_pass(nb_pass *pass)
{
    nb_project *project = pass->project;
    nb_ctx *cx = project->cx;
    nb_guard(cx);
    assert(!pass->checked);
    for (size_t i = 0; i < pass->script->edges.count; i++) {
        if (pass->script->edges.at[i].specification)
            nb_need_specification(&project->graph, pass->script->edges.at[i].specification);
        if (pass->edges[i].imported && !pass->edges[i].imported->checked)
            load(pass->edges[i].imported);
    }
    pass->document = pass->report.document = nb_document_of(cx, pass->script);
    fill_slots(pass);
    start_session(pass);
    const size_t last = pass->document->commands.count - 1;
    for (size_t next = 0; next < last && pass->errors < pass->error_limit;) {
        if (project->config->cancelled && *project->config->cancelled)
            nb_interrupt(cx);
        nb_guard(cx);
        next = run_command(pass, next);
        if (project->drafting)
            nb_offer_jobs(project->pool);
    }
    pass->provisional |= pass->errors >= pass->error_limit;
    end_modules(pass, last);
    nb_audit_ending(pass);
    const nb_state *end = &pass->session.state;
    const nb_checked_file checked = {end->theory,
                                     end->specification ? end->specification->signature : NULL,
                                     end->suspensions, end->hints, nb_module_of_file(end)};
    pass->checked = nb_copy(cx, &checked, sizeof checked);
    pass->report.theory = end->theory;
    pass->interface = nb_interface_of(&pass->keys);
}
