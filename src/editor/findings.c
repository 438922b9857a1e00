/* What a round has found out about one open file. */
#include "base/symbol_table.h"
#include "editor/round.h"
#include "os/paths.h"

typedef struct gatherer {
    const nb_round *round;
    const nb_open_file *file;
    nb_diagnostics found;
} gatherer;

static void add(gatherer *g, nb_diagnostic diagnostic)
{
    NB_PUSH(g->round->cx, g->found, diagnostic);
}

/* An editor shows as a warning what is accepted, and only keeps a theorem from counting. */
static nb_diagnostic softened(nb_diagnostic diagnostic)
{
    const nb_error_kind kind = diagnostic.kind;
    if (kind == NB_ERROR_ASSUMPTION || kind == NB_ERROR_UNSTRATIFIED || kind == NB_ERROR_ABORT ||
        kind == NB_ERROR_CHANGED)
        diagnostic.severity = NB_SEVERITY_WARNING;
    return diagnostic;
}

/* An error in a specification is in the report of the first file that reads it. */
static void add_findings(gatherer *g, const nb_file_report *report)
{
    nb_ctx *cx = g->round->cx;
    for (size_t i = 0; i < report->findings.count; i++) {
        const nb_diagnostic *diagnostic = &report->findings.at[i].diagnostic;
        const nb_source *source = diagnostic->span.source;
        const nb_symbol *origin = source && source != report->source
                                      ? nb_canonical_path(cx, source->path)
                                      : report->origin;
        if (nb_buffer_at(g->round->buffers, origin->text) == g->file->buffer)
            add(g, softened(*diagnostic));
    }
}

static void add_fault_elsewhere(gatherer *g, nb_span command, const nb_diagnostic *fault)
{
    const nb_span place = fault->span;
    const char *message = nb_format(
        g->round->cx, "There is an error in %s, line %zu: %s", nb_base_name(place.source->path),
        nb_source_position(place.source, place.start).line, fault->message);
    add(g, (nb_diagnostic){.span = command,
                           .message = message,
                           .note_count = 1,
                           .notes = {{place, "The error is here"}}});
}

/* The first error in a file or in what it imports; NULL if there is none. */
static const nb_diagnostic *first_error(const nb_round *round, const nb_symbol *origin,
                                        nb_symbol_table *seen)
{
    const nb_report_list *list = round->reports;
    while (list && list->report->origin != origin)
        list = list->earlier;
    if (!origin || !list || nb_symbol_table_set(round->cx, seen, origin, 1))
        return NULL;
    const nb_file_report *report = list->report;
    for (size_t i = 0; i < report->findings.count; i++) {
        const nb_diagnostic *diagnostic = &report->findings.at[i].diagnostic;
        if (diagnostic->span.source && softened(*diagnostic).severity == NB_SEVERITY_ERROR)
            return diagnostic;
    }
    const nb_diagnostic *found = NULL;
    for (size_t i = 0; !found && i < report->uses.count; i++)
        found = first_error(round, report->uses.at[i].import, seen);
    return found;
}

static void add_faults_of_imports(gatherer *g, const nb_file_report *report)
{
    nb_symbol_table seen = {0};
    nb_symbol_table_set(g->round->cx, &seen, report->origin, 1);
    for (size_t i = 0; report->document && i < report->uses.count; i++) {
        const nb_use_report *use = &report->uses.at[i];
        const nb_diagnostic *fault = first_error(g->round, use->import, &seen);
        if (fault)
            add_fault_elsewhere(
                g,
                nb_command_span(report->document, nb_command_after(report->document, use->end - 1)),
                fault);
    }
}

/* The command at which the record of a proof stops. */
static nb_span next_step(const gatherer *g, const nb_marked_command *command)
{
    const nb_document *document = g->file->report->document;
    const nb_proof_record *record = command->record;
    const size_t reached = command->span.start + record->steps.at[record->steps.count - 1].end;
    return nb_command_span(document, nb_command_after(document, reached));
}

static void add_output(gatherer *g, nb_span span, const char *output)
{
    if (output)
        add(g, (nb_diagnostic){NB_SEVERITY_NOTE, .span = span, .message = output});
}

static void add_about_command(gatherer *g, const nb_marked_command *command)
{
    nb_ctx *cx = g->round->cx;
    const nb_span span = command->span;
    add_output(g, span, command->output);
    if (command->failure)
        add_fault_elsewhere(g, span, command->failure);
    if (!command->record)
        return;
    for (size_t i = 0; i < command->record->steps.count; i++) {
        const nb_proof_step *step = &command->record->steps.at[i];
        add_output(g, (nb_span){span.source, span.start + step->start, span.start + step->end},
                   step->output);
    }
    if (command->timed_out)
        add(g, (nb_diagnostic){
                   .kind = NB_ERROR_TIMEOUT,
                   .span = next_step(g, command),
                   .message = nb_format(cx, "The proof of %s has reached the time limit of %g s",
                                        command->record->name, g->round->options.timeout)});
    const char *counterexample = nb_memo_entry_of(cx, g->round->memo, command->statement_key)->text;
    if (counterexample)
        add(g, (nb_diagnostic){.kind = NB_ERROR_COUNTEREXAMPLE,
                               .span = command->name,
                               .message = counterexample});
}

/* By their places. The order of two in one place is kept. */
static void sort(nb_diagnostics list)
{
    for (size_t i = 1; i < list.count; i++) {
        const nb_diagnostic moved = list.at[i];
        size_t k = i;
        for (; k > 0 && list.at[k - 1].span.start > moved.span.start; k--)
            list.at[k] = list.at[k - 1];
        list.at[k] = moved;
    }
}

nb_diagnostics nb_diagnostics_of(const nb_round *round, const nb_open_file *file)
{
    gatherer g = {round, file, {0}};
    for (const nb_report_list *list = round->reports; list; list = list->earlier)
        add_findings(&g, list->report);
    if (file->report)
        add_faults_of_imports(&g, file->report);
    for (const nb_marked_command *c = nb_marked_commands(file); c; c = c->earlier)
        add_about_command(&g, c);
    sort(g.found);
    return g.found;
}

nb_spans nb_postponed_proofs(const nb_round *round, const nb_open_file *file)
{
    const gatherer g = {round, file, {0}};
    nb_spans spans = {0};
    for (const nb_marked_command *c = nb_marked_commands(file); c; c = c->earlier)
        if (c->postponed)
            NB_PUSH(round->cx, spans, (nb_span){c->span.source, next_step(&g, c).start, c->last});
    return spans;
}

nb_timeline *nb_timeline_from(const nb_round *round, const nb_open_file *file,
                              nb_diagnostics diagnostics)
{
    const gatherer g = {round, file, {0}};
    nb_timeline draft = {0};
    for (const nb_marked_command *c = nb_marked_commands(file); c; c = c->earlier)
        draft.items.count++;
    draft.items.at = NB_ARRAY(round->cx, nb_timeline_item, draft.items.count);
    size_t left = draft.items.count;
    for (const nb_marked_command *c = nb_marked_commands(file); c; c = c->earlier)
        draft.items.at[--left] =
            (nb_timeline_item){c->span.start, c->span.end, c->last,
                               c->postponed ? next_step(&g, c).end : UINT32_MAX, c->record};
    for (size_t i = 0; i < diagnostics.count; i++) {
        const nb_diagnostic *d = &diagnostics.at[i];
        for (size_t k = 0; k < d->repair_count; k++) {
            const nb_remark repair = d->repairs[k];
            const nb_edit edit = {repair.span.start, repair.span.end, repair.text};
            if (repair.span.source == d->span.source)
                NB_PUSH(round->cx, draft.repairs,
                        (nb_offered_repair){d->span.start, d->span.end, !nb_is_offer(d), edit});
        }
    }
    return nb_new_timeline(&draft);
}
