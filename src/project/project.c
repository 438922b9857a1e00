/* The order in which files are taken and reported, and the choice of their dialects. */
#include "os/paths.h"
#include "project/advice.h"
#include "project/pass.h"

/* Reporting */

/* An error in a specification is met again by each script that reads it. */
static bool was_reported(nb_project *project, const nb_file_report *report, nb_span place)
{
    nb_ctx *cx = project->cx;
    NB_TRY(place.source && place.source != report->source);
    const char *key =
        nb_format(cx, "%s:%u", nb_canonical_path(cx, place.source->path)->text, place.start);
    return nb_symbol_table_set(cx, &project->reported_places, nb_intern(cx, key), 1) != 0;
}

static nb_finding dialect_note(nb_ctx *cx, const nb_file_report *report, bool has_errors)
{
    const char *name = nb_dialect_text(report->dialect);
    const char *message =
        nb_format(cx, "This file %s with the names of Abella %s: use --dialect %s",
                  has_errors ? "has fewer errors" : "passes only", name, name);
    return (nb_finding){.diagnostic = {NB_SEVERITY_NOTE, NB_ERROR_DIALECT,
                                       .span = {report->source, 0, 0}, .message = message}};
}

static void deliver(nb_project *project, const nb_file_report *whole, bool has_errors)
{
    nb_ctx *cx = project->cx;
    const nb_project_config *config = project->config;
    nb_file_report *report = nb_copy(cx, whole, sizeof *whole);
    report->failed |= has_errors;
    report->findings.count = 0;
    NB_COPY_ON_PUSH(report->findings);
    if (whole->source && whole->dialect != config->dialect)
        NB_PUSH(cx, report->findings, dialect_note(cx, whole, has_errors));
    for (size_t i = 0; i < whole->findings.count; i++) {
        const nb_finding *finding = &whole->findings.at[i];
        report->failed |= finding->diagnostic.severity == NB_SEVERITY_ERROR;
        if (!was_reported(project, whole, finding->diagnostic.span))
            NB_PUSH(cx, report->findings, *finding);
    }
    project->files_done++;
    project->checked_any |= report->status == NB_FILE_CHECKED;
    config->report(config->listener, report);
}

static void deliver_error(nb_project *project, nb_file_report report, nb_diagnostic error)
{
    report.dialect = project->config->dialect;
    NB_PUSH(project->cx, report.findings, (nb_finding){.diagnostic = error});
    deliver(project, &report, true);
}

/* Following edges */

static void draft_file(nb_project *project, nb_file *file);

static const nb_diagnostic *cycle_error(const nb_project *project, const nb_edge *import)
{
    const nb_file *start = import->file;
    nb_ctx *cx = project->cx;
    const char *chain = project->graph.tidy ? start->path : import->path;
    for (const nb_file *file = project->current; file; file = file == start ? NULL : file->importer)
        chain = nb_format(cx, "%s -> %s", file->path, chain);
    nb_fail(cx, "These files import each other in a cycle: %s", chain);
    return nb_keep_error(cx);
}

nb_followed_edge nb_follow_import(nb_project *project, const nb_edge *import)
{
    nb_file *file = import->file;
    nb_ctx *cx = project->cx;
    if (file->open)
        return (nb_followed_edge){.failure = cycle_error(project, import)};
    if (!nb_read_file(&project->graph, file))
        return (nb_followed_edge){.failure = nb_keep_error(cx)};
    (project->drafting ? draft_file : nb_settle_file)(project, file);
    if (!project->for_session || !file->pass->first_error)
        return (nb_followed_edge){.imported = file->pass};
    nb_fail_with(cx, file->pass->first_error);
    if (cx->error.span.source)
        nb_add_note(cx, import->name, "imported from here");
    return (nb_followed_edge){.failure = nb_keep_error(cx)};
}

static nb_pass *new_pass(nb_project *project, nb_file *file, nb_dialect dialect,
                         const nb_pass *earlier)
{
    nb_ctx *cx = project->cx;
    nb_pass *pass = NB_NEW(cx, nb_pass);
    pass->project = project;
    pass->file = file;
    pass->script = nb_script_of(&project->graph, file, dialect);
    pass->earlier = earlier;
    pass->error_limit = project->for_session ? 1 : SIZE_MAX;
    pass->edges = NB_ARRAY(cx, nb_followed_edge, pass->script->edges.count);
    const nb_diagnostic *failure = NULL;
    for (size_t i = 0; i < pass->script->edges.count; i++) {
        const nb_edge *edge = &pass->script->edges.at[i];
        if (failure && project->for_session)
            pass->edges[i] = (nb_followed_edge){.failure = failure};
        else if (edge->file)
            pass->edges[i] = nb_follow_import(project, edge);
        else
            pass->edges[i] = (nb_followed_edge){
                .failure = edge->specification ? edge->specification->failure : edge->syntax_error};
        failure = pass->edges[i].failure;
    }
    pass->cannot_read = failure != NULL;
    nb_prepare_pass(pass);
    return pass;
}

static void open_file(nb_project *project, nb_file *file)
{
    nb_guard(project->cx);
    file->open = true;
    file->importer = project->current;
    project->current = file;
}

static void close_file(nb_project *project, nb_file *file)
{
    file->open = false;
    project->current = file->importer;
}

/* Passes */

static void refuse_uncached(nb_pass *pass)
{
    nb_ctx *cx = pass->project->cx;
    nb_fail(cx, "\"%s\" has not been checked as it is now, and --non-recursive forbids that",
            pass->file->path);
    pass->first_error = nb_keep_error(cx);
    pass->errors++;
    pass->provisional = true;
}

/* In the dialect that the cache knows to be best, or else in the first. It may be a draft. */
static nb_pass *first_pass(nb_project *project, nb_file *file)
{
    const nb_project_config *config = project->config;
    nb_pass *pass = new_pass(project, file, config->dialect, file->pass);
    const nb_cache_entry entry = pass->entry;
    if (config->either_dialect && entry.has_best_dialect && entry.best_dialect != config->dialect)
        pass = new_pass(project, file, entry.best_dialect, file->pass);
    pass->dialect_known = !config->either_dialect || entry.has_best_dialect;
    if (project->only_cached && !pass->entry.passes && !pass->cannot_read) {
        refuse_uncached(pass);
    } else if (!nb_recall_pass(pass)) {
        pass->drafts = project->pool != NULL;
        nb_run_pass(pass);
    }
    return pass;
}

/* The draft if it stands, or else a pass that has its results. A result can change the keys of
 * later proofs, so the second pass is a draft too; the third runs what is left itself. */
static nb_pass *confirm(nb_pass *pass)
{
    for (bool drafts = true; !nb_confirm_draft(pass); drafts = false) {
        const nb_pass *draft = pass;
        pass = new_pass(draft->project, draft->file, draft->script->dialect, draft);
        pass->drafts = drafts;
        pass->error_limit = draft->error_limit;
        pass->model = draft->model;
        pass->dialect_known = draft->dialect_known;
        nb_run_pass(pass);
    }
    return pass;
}

static void draft_file(nb_project *project, nb_file *file)
{
    if (file->pass)
        return;
    open_file(project, file);
    file->pass = first_pass(project, file);
    /* Such a proof often has nominals of a type that its statement does not show. That changes the
     * interface, and would waste the drafts of all importers. */
    if (file->pass->drafted_polymorphism)
        file->pass = confirm(file->pass);
    close_file(project, file);
}

/* Settles the imports of a draft. False if one of them has not stayed as it was. */
static bool settle_imports(nb_pass *draft)
{
    bool unchanged = true;
    for (size_t i = 0; i < draft->script->edges.count; i++) {
        const nb_edge *edge = &draft->script->edges.at[i];
        if (edge->file)
            unchanged &=
                nb_follow_import(draft->project, edge).imported == draft->edges[i].imported;
    }
    return unchanged;
}

/* A pass that has nothing left open. */
static nb_pass *settle_first_pass(nb_project *project, nb_file *file)
{
    nb_pass *draft = file->pass;
    if (draft && settle_imports(draft))
        return confirm(draft);
    if (draft &&
        nb_same_digest(draft->key, new_pass(project, file, draft->script->dialect, NULL)->key))
        (void)nb_confirm_draft(draft);
    else if (draft)
        nb_withdraw_draft(draft);
    return confirm(first_pass(project, file));
}

static nb_pass *try_dialect(const nb_pass *best, nb_dialect dialect, const nb_pass *model,
                            const nb_pass *earlier)
{
    nb_pass *pass = new_pass(best->project, best->file, dialect, earlier);
    pass->drafts = best->project->pool != NULL;
    pass->error_limit = best->errors;
    pass->model = model;
    nb_run_pass(pass);
    return confirm(pass);
}

/* Another dialect first tries only the proofs that failed, so that a plain mistake costs little. */
static nb_pass *best_of_dialects(nb_pass *first)
{
    nb_pass *best = first;
    for (size_t i = 0; i < NB_DIALECT_COUNT; i++) {
        const nb_dialect dialect = (nb_dialect)i;
        if (dialect == first->script->dialect || best->errors == best->errors_of_any_dialect)
            continue;
        const nb_pass *probe = try_dialect(best, dialect, best, NULL);
        if (probe->errors >= best->errors)
            continue;
        nb_pass *pass = try_dialect(best, dialect, NULL, probe);
        best = pass->errors < best->errors ? pass : best;
    }
    return best;
}

static bool has_error_at(const nb_pass *pass, nb_span place)
{
    for (size_t i = 0; i < pass->report.findings.count; i++) {
        const nb_diagnostic *other = &pass->report.findings.at[i].diagnostic;
        if (other->severity == NB_SEVERITY_ERROR && other->span.source == place.source &&
            other->span.start == place.start)
            return true;
    }
    return false;
}

/* Adds a note to the first error that a better dialect avoids. */
static void advise(nb_pass *pass)
{
    const nb_pass *best = best_of_dialects(pass);
    for (size_t i = 0; best != pass && i < pass->report.findings.count; i++) {
        nb_diagnostic *error = &pass->report.findings.at[i].diagnostic;
        if (error->severity != NB_SEVERITY_ERROR || error->note_count == NB_MAX_NOTES ||
            has_error_at(best, error->span))
            continue;
        error->notes[error->note_count++] =
            (nb_remark){.text = nb_dialect_advice(pass->project->cx, best->script->dialect)};
        return;
    }
}

/* The cache */

static bool ran_proofs(const nb_pass *pass)
{
    for (size_t i = 0; i < pass->proofs.count; i++)
        if (pass->proofs.at[i].ran)
            return true;
    return false;
}

static const nb_symbol *symbol_of_key(nb_ctx *cx, nb_digest key)
{
    return nb_intern_bytes(cx, (const char *)&key, sizeof key);
}

/* Of two files with one content, the second is not called cached, whichever thread was faster. */
static bool was_cached(const nb_pass *pass)
{
    const nb_project *project = pass->project;
    return pass->entry.found && pass->errors == 0 && !ran_proofs(pass) &&
           !nb_symbol_table_get(&project->written_keys, symbol_of_key(project->cx, pass->key));
}

/* `best` is the pass in the best dialect, if the others have just been tried. */
static void store(const nb_pass *pass, const nb_pass *best)
{
    nb_project *project = pass->project;
    nb_ctx *cx = project->cx;
    const nb_cache_entry *old = &pass->entry;
    const bool chosen = best && pass->errors > 0 && !pass->provisional && !best->provisional;
    if (project->config->no_cache || pass->file->source->unsaved || !pass->checked ||
        (old->found && !ran_proofs(pass) && !chosen && (old->flawless || !pass->flawless)))
        return;
    nb_cache_entry entry = {
        .passes = pass->errors == 0 && !pass->provisional,
        .has_best_dialect = chosen || old->has_best_dialect,
        .best_dialect = chosen ? best->script->dialect : old->best_dialect,
        .flawless = pass->flawless && !pass->provisional,
        .interface = pass->interface,
    };
    for (size_t i = 0; i < pass->proofs.count; i++) {
        const nb_proof_slot *slot = &pass->proofs.at[i];
        NB_PUSH(cx, entry.proofs,
                (nb_cached_proof){slot->key, slot->timed_out ? NULL : slot->result});
    }
    for (size_t i = 0; entry.flawless && i < pass->report.theorems.count; i++) {
        const nb_theorem_report *theorem = &pass->report.theorems.at[i];
        NB_PUSH(cx, entry.theorems,
                (nb_cached_theorem){theorem->name.symbol, theorem->name.span.start,
                                    theorem->name.span.end, theorem->has_proof});
    }
    nb_write_cache(cx, pass->key, &entry);
    if (!old->found)
        nb_symbol_table_set(cx, &project->written_keys, symbol_of_key(cx, pass->key), 1);
}

static void show_progress(const nb_project *project, const nb_file *file)
{
    if (project->watch)
        nb_note_progress(
            project->watch,
            (nb_progress){project->files_done, project->graph.files.count, file->path, NULL});
}

void nb_settle_file(nb_project *project, nb_file *file)
{
    if (file->settled)
        return;
    open_file(project, file);
    show_progress(project, file);
    nb_pass *first = settle_first_pass(project, file);
    const nb_project_config *config = project->config;
    const bool chooses =
        !first->dialect_known && !(first->errors > 0 && config->keeps_dialect &&
                                   config->keeps_dialect(config->listener, file->origin));
    nb_pass *best = chooses ? best_of_dialects(first) : first;
    if (config->advise && !config->either_dialect)
        advise(best);
    close_file(project, file);
    file->pass = best;
    file->settled = true;
    best->report.status = was_cached(best) ? NB_FILE_CACHED : NB_FILE_CHECKED;
    store(first, chooses ? best : NULL);
    if (best != first)
        store(best, NULL);
    if (config->refute)
        nb_refute_suspects(best);
    if (!project->for_session)
        deliver(project, &best->report, best->errors > 0);
}

/* The files that were asked for */

static bool is_script(const nb_file *file)
{
    return !nb_has_suffix(file->path, ".sig") && !nb_has_suffix(file->path, ".mod");
}

static void check_specification(nb_project *project, const nb_file *file)
{
    nb_ctx *cx = project->cx;
    const nb_dialect dialect = project->config->dialect;
    const char *stem =
        nb_format(cx, "%.*s", (int)(strlen(file->path) - strlen(".sig")), file->path);
    nb_specification_node *node = nb_specification_at(&project->graph, dialect, stem);
    nb_need_specification(&project->graph, node);
    nb_file_report report = {file->path, file->origin, .dialect = dialect};
    const nb_specification *loaded = &node->loaded.specification;
    if (loaded->sources.count > 0)
        NB_PUSH(cx, report.uses,
                (nb_use_report){.specification = loaded->sources, .loaded = loaded});
    for (size_t i = 0; i < loaded->warnings.count; i++)
        NB_PUSH(
            cx, report.findings,
            (nb_finding){.diagnostic = {NB_SEVERITY_WARNING, .span = loaded->warnings.at[i].span,
                                        .message = loaded->warnings.at[i].text}});
    if (node->failure)
        deliver_error(project, report, *node->failure);
    else
        deliver(project, &report, false);
}

static void check_root(nb_project *project, nb_file *file)
{
    if (!nb_read_file(&project->graph, file))
        deliver_error(project,
                      (nb_file_report){file->path, file->origin, .status = NB_FILE_UNREADABLE},
                      (nb_diagnostic){.kind = NB_ERROR_UNREADABLE, .message = file->unreadable});
    else if (is_script(file))
        nb_settle_file(project, file);
    else
        check_specification(project, file);
}

static bool still_holds_text(nb_ctx *cx, void *data)
{
    const nb_source *old = data;
    nb_source *now = NULL;
    if (nb_file_exists(old->path) && !nb_is_regular_file(old->path))
        return true;
    return nb_source_read_with_theory(cx, old->path, &now) && old->length == now->length &&
           (old->length == 0 || memcmp(old->text, now->text, old->length) == 0);
}

/* The verdict is on the texts that were read, and must not pass for one on others. */
static void report_changes(nb_project *project)
{
    nb_ctx *cx = project->cx;
    nb_symbol_table changed = {0};
    for (size_t i = 0; i < project->graph.sources.count; i++) {
        const nb_source *source = project->graph.sources.at[i];
        const nb_arena_mark scratch = nb_arena_here(&cx->theory);
        const bool same = nb_protect(cx, still_holds_text, (void *)source);
        nb_arena_release(&cx->theory, scratch);
        if (!same && !nb_symbol_table_set(cx, &changed, nb_canonical_path(cx, source->path), 1))
            deliver_error(
                project, (nb_file_report){source->path, .status = NB_FILE_CHANGED},
                (nb_diagnostic){.kind = NB_ERROR_CHANGED,
                                .span = {source, 0, 0},
                                .message = "This file changed while it was being checked"});
    }
}

static bool check_all(nb_ctx *cx, void *data)
{
    (void)cx;
    nb_project *project = data;
    nb_graph *graph = &project->graph;
    /* All of these first, so that each keeps the spelling that was given. */
    for (size_t i = 0; i < project->config->paths.count; i++)
        nb_file_at(graph, project->config->paths.at[i]);
    const size_t roots = graph->files.count;
    if (project->pool) {
        project->drafting = true;
        for (size_t i = 0; i < roots; i++)
            if (is_script(graph->files.at[i]) && nb_read_file(graph, graph->files.at[i]))
                draft_file(project, graph->files.at[i]);
        project->drafting = false;
        nb_release_jobs(project->pool, false);
    }
    for (size_t i = 0; i < roots; i++)
        check_root(project, graph->files.at[i]);
    if (project->checked_any && !project->config->unsaved)
        report_changes(project);
    return true;
}

static bool find_unsaved(void *data, const char *path, const char **text, size_t *length)
{
    const nb_project *project = data;
    const nb_project_config *config = project->config;
    return config->unsaved(config->listener, nb_canonical_path(project->cx, path)->text, text,
                           length);
}

bool nb_check_project(nb_ctx *cx, const nb_project_config *config)
{
    assert(config->jobs == 1 || !(config->recall || config->observe || config->record));
    nb_project project = {
        cx, config,
        .graph = {cx, config->dialect, .tidy = true, .keep_places = config->keep_places,
                  .defers = !config->no_cache && !config->keep_places && !config->unsaved},
        .watch = nb_watch_new(config)};
    if (!project.watch)
        return nb_fail(cx, "Cannot start a thread: out of memory or of processes");
    project.pool = nb_pool_new(cx, config->jobs, project.watch);
    cx->unsaved.find = config->unsaved ? find_unsaved : NULL;
    cx->unsaved.data = &project;
    const bool complete = nb_protect(cx, check_all, &project);
    cx->unsaved.find = NULL;
    nb_pool_free(project.pool);
    nb_watch_free(project.watch);
    return complete;
}

nb_project_config nb_lenient_check(void (*report)(void *listener, const nb_file_report *report),
                                   void *listener)
{
    return (nb_project_config){
        .either_dialect = true,
        .no_cache = true,
        .allow_skip = true,
        .allow_unstratified = true,
        .allow_abort = true,
        .allow_axiom = true,
        .jobs = 1,
        .report = report,
        .listener = listener,
    };
}
