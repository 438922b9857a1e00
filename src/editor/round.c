#include "editor/round.h"

#include "automation/refute/refute.h"
#include "os/clock.h"
#include "session/commands.h"
#include "session/output.h"

/* In seconds of CPU time. The first limit on a proof, and by how much each later one grows. */
static const double first_limit = 0.25, growth = 8;
/* After so long a round starts no more proofs; none in the files that are not open; and none once
 * it has an error to show for the last edit. */
static const double longest_round = 0.25, longest_for_imports = 0.05, longest_after_error = 0.01;

static double cpu_seconds(void)
{
    return nb_cpu_seconds(nb_own_cpu_clock());
}

/* For a proof that has met `tries` limits before. */
static double limit_after(const nb_round *round, size_t tries)
{
    double limit = first_limit;
    for (size_t i = 0; i < tries; i++)
        limit *= growth;
    return limit < round->options.timeout ? limit : round->options.timeout;
}

static bool has_had_all_its_time(const nb_round *round, const nb_memo_entry *entry)
{
    return entry->tries > 0 && limit_after(round, entry->tries - 1) >= round->options.timeout;
}

static nb_open_file *file_at(const nb_round *round, const nb_symbol *origin)
{
    const nb_buffer *buffer = nb_buffer_at(round->buffers, origin->text);
    return buffer ? &round->files[buffer - round->buffers.at] : NULL;
}

static void set_record(nb_proof_record **place, nb_proof_record *record)
{
    nb_hold_record(record);
    nb_release_record(*place);
    *place = record;
}

/* The proof in hand */

static void postpone(nb_round *round)
{
    const struct nb_proof_in_hand *proof = &round->proof;
    const bool for_good = has_had_all_its_time(round, proof->entry);
    const size_t rank = 2 * proof->entry->tries + !proof->open;
    if (!for_good && rank < round->next_rank)
        round->next_rank = rank;
    if (proof->command) {
        proof->command->postponed = !for_good;
        proof->command->timed_out = for_good;
    }
}

static void drop_proof(nb_round *round)
{
    nb_release_record(round->proof.record);
    round->proof = (struct nb_proof_in_hand){0};
}

/* A proof that ran and left no result has met the time limit, or a limit that is an error.
 * The latter runs again in each round, so its time does not count, lest no other get its turn. */
static void finish_proof(nb_round *round)
{
    const struct nb_proof_in_hand *proof = &round->proof;
    if (proof->running && !*round->cancelled) {
        const double seconds = cpu_seconds() - proof->started;
        if (proof->command)
            set_record(&proof->command->record, proof->record);
        if (seconds >= limit_after(round, round->rank / 2)) {
            round->spent += seconds;
            nb_set_memo_text(round->cx, proof->entry, NULL);
            proof->entry->tries = round->rank / 2 + 1;
            set_record(&proof->entry->record, proof->record);
            postpone(round);
        }
    }
    drop_proof(round);
}

/* A guess from its text, which only decides when it is run. */
static bool may_be_slow(nb_ctx *cx, nb_span proof)
{
    const char *text = nb_text_of(cx, proof);
    return strstr(text, "auto") || strstr(text, "induct ");
}

static bool has_time_for_proof(const nb_round *round)
{
    const struct nb_proof_in_hand *proof = &round->proof;
    if (proof->entry->tries > round->rank / 2 || has_had_all_its_time(round, proof->entry))
        return false;
    /* Another dialect is tried only on what has failed, and must not seem to mend it. */
    if (proof->open && !proof->command)
        return true;
    if (round->is_first && round->has_error)
        return round->spent < longest_after_error && !may_be_slow(round->cx, proof->span);
    if (proof->open || round->rank % 2 == 1)
        return round->spent < longest_round;
    return round->rank == 0 && round->spent < longest_for_imports;
}

static nb_recall recall(void *listener, const nb_proof_place *place, const char **result)
{
    nb_round *round = listener;
    struct nb_proof_in_hand *proof = &round->proof;
    if (proof->entry)
        finish_proof(round);
    /* Steps are found by their offsets, so here even the blanks count. */
    const nb_span span = place->span;
    const nb_digest text = nb_digest_of(span.source->text + span.start, span.end - span.start);
    nb_memo_entry *entry =
        nb_memo_entry_of(round->cx, round->memo, nb_digest_join(place->key, text));
    proof->entry = entry;
    proof->span = span;
    proof->open = file_at(round, place->origin) != NULL;
    proof->started = cpu_seconds();
    if (proof->command) {
        proof->command->last = span.end;
        proof->command->statement_key = place->statement_key;
        set_record(&proof->command->record, entry->record ? entry->record : proof->record);
    }
    *result = entry->text;
    if (entry->text && (entry->record || !proof->command))
        return NB_RECALL_KNOWN;
    proof->running = has_time_for_proof(round);
    if (proof->running)
        return NB_RECALL_RUN;
    postpone(round);
    return NB_RECALL_POSTPONE;
}

static void remember(void *listener, const nb_proof_place *place, const char *result)
{
    (void)place;
    nb_round *round = listener;
    const struct nb_proof_in_hand *proof = &round->proof;
    assert(proof->entry);
    if (proof->damaged)
        return;
    nb_set_memo_text(round->cx, proof->entry, result);
    set_record(&proof->entry->record, proof->record);
    if (proof->command)
        set_record(&proof->command->record, proof->record);
    round->spent += cpu_seconds() - proof->started;
    drop_proof(round);
}

/* Commands */

/* A check is silent, but whoever writes one of these in a script wants to see the answer. */
static const char *output_of(const nb_session *after, const nb_command *command)
{
    if (command->kind != NB_COMMAND_PRINT && command->kind != NB_COMMAND_CHECK &&
        command->kind != NB_COMMAND_FIND && command->kind != NB_COMMAND_HELP)
        return NULL;
    nb_text text = {.cx = after->cx};
    nb_session speaker = *after;
    speaker.config.sink = nb_text_sink(&text);
    if (!nb_do_command(&speaker, command, &speaker.state))
        return NULL;
    while (text.bytes.count > 0 && text.bytes.at[text.bytes.count - 1] == '\n')
        text.bytes.count--;
    return nb_text_finish(&text);
}

static nb_step_sort sort_of(const nb_command *command)
{
    if (command && command->kind != NB_COMMAND_TACTIC)
        return command->kind == NB_COMMAND_ABORT ? NB_STEP_ABORT : NB_STEP_ASIDE;
    if (command && nb_is_bullet(command))
        return NB_STEP_BULLET;
    return command && command->tactic->kind == NB_TACTIC_SKIP ? NB_STEP_SKIP : NB_STEP_TACTIC;
}

static void observe_step(nb_round *round, const nb_session *after, const nb_command *command,
                         nb_span span, bool failed, nb_plain_steps plain)
{
    nb_ctx *cx = round->cx;
    struct nb_proof_in_hand *proof = &round->proof;
    const uint32_t start = proof->span.start;
    /* A result that was known may have turned out to be out of date. */
    proof->running = true;
    if (!proof->command || proof->damaged || (failed && cx->error.kind == NB_ERROR_INTERRUPT))
        return;
    proof->damaged = true;
    nb_proof_step step = {sort_of(command), span.start - start, .end = span.end - start};
    if (failed)
        step.error = cx->error.message;
    else
        step.output = output_of(after, command);
    if (!failed && command->tactic && nb_uses_automation(command->tactic))
        step.script = nb_tactics_of_steps(cx, plain);
    nb_record_step(cx, proof->record, after, step);
    proof->damaged = false;
}

static nb_marked_command *mark_command(nb_round *round, const nb_marked_command **list,
                                       nb_span span)
{
    /* The file may be run again from its start. */
    while (*list && (*list)->span.start >= span.start)
        *list = (*list)->earlier;
    const nb_marked_command marked = {span, .last = span.end, .earlier = *list,
                                      .made_before = round->last_made};
    round->last_made = nb_keep(round->cx, &marked, sizeof marked);
    *list = round->last_made;
    return round->last_made;
}

static void observe(void *listener, const nb_session *after, const nb_command *command,
                    nb_span span, bool failed)
{
    nb_round *round = listener;
    nb_ctx *cx = round->cx;
    const nb_state *state = &after->state;
    const nb_plain_steps plain = round->plain;
    round->plain = (nb_plain_steps){0};
    const nb_open_file *edited = failed ? file_at(round, nb_theory_origin(state->theory)) : NULL;
    round->has_error |= edited && edited->buffer->edited;
    const nb_span proof = round->proof.span;
    const bool opens = !failed && command->kind == NB_COMMAND_THEOREM;
    const bool ends = !failed && (command->tactic || command->kind == NB_COMMAND_ABORT);
    if (!opens && (ends || nb_in_proof(state))) {
        if (span.source == proof.source && span.start < proof.end)
            observe_step(round, after, command, span, failed, plain);
        return;
    }
    /* A `Set` inside a proof that is not run. */
    if (!opens && span.source == proof.source && span.start > proof.start && span.start < proof.end)
        return;
    finish_proof(round);
    nb_open_file *file = file_at(round, nb_theory_origin(state->theory));
    if (!file || span.start == span.end)
        return;
    nb_marked_command *marked = mark_command(round, &file->commands[after->config.dialect], span);
    const char *output = failed ? NULL : output_of(after, command);
    if (output)
        marked->output = nb_keep(cx, output, strlen(output) + 1);
    if (failed && cx->error.span.source && cx->error.span.source != span.source) {
        const nb_diagnostic failure = {.span = cx->error.span,
                                       .message = nb_intern(cx, cx->error.message)->text};
        marked->failure = nb_keep(cx, &failure, sizeof failure);
    }
    if (!opens)
        return;
    marked->theory = state->theory;
    marked->claim = state->claim;
    marked->name = command->name.span;
    marked->style = nb_session_printer(after, state).style;
    round->proof.record = nb_new_record(cx);
    nb_record_step(cx, round->proof.record, after,
                   (nb_proof_step){NB_STEP_STATEMENT, 0, .end = span.end - span.start});
    round->proof.command = marked;
}

static void take_plain_step(void *listener, const nb_plain_step *step)
{
    nb_round *round = listener;
    NB_PUSH(round->cx, round->plain, *step);
}

static nb_memo_entry *entry_of_file(const nb_round *round, const nb_open_file *file)
{
    const char *path = file->buffer->path;
    return nb_memo_entry_of(round->cx, round->memo, nb_digest_of(path, strlen(path)));
}

/* An edit seldom changes the dialect, so its errors come first, and the others are tried after. */
static bool keeps_dialect(void *listener, const nb_symbol *origin)
{
    nb_round *round = listener;
    const nb_open_file *file = file_at(round, origin);
    NB_TRY(round->is_first && file && file->buffer->edited &&
           entry_of_file(round, file)->dialect == round->options.dialect);
    round->next_rank = 0;
    return true;
}

static void take_report(void *listener, const nb_file_report *report)
{
    nb_round *round = listener;
    finish_proof(round);
    const nb_report_list added = {report, round->reports};
    round->reports = nb_keep(round->cx, &added, sizeof added);
    nb_open_file *file = file_at(round, report->origin);
    if (!file || report->status == NB_FILE_CHANGED)
        return;
    file->report = report;
    entry_of_file(round, file)->dialect = report->dialect;
    round->on_report(round, file);
}

static bool unsaved(void *listener, const char *origin, const char **text, size_t *length)
{
    return nb_unsaved_text(((const nb_round *)listener)->buffers, origin, text, length);
}

bool nb_run_round(nb_round *round)
{
    nb_ctx *cx = round->cx;
    nb_project_config config = {
        .dialect = round->options.dialect,
        .either_dialect = round->options.either_dialect,
        .no_cache = true,
        .jobs = 1,
        .timeout = limit_after(round, round->rank / 2),
        .postpone_at_timeout = true,
        .report = take_report,
        .listener = round,
        .unsaved = unsaved,
        .recall = recall,
        .remember = remember,
        .observe = observe,
        .keeps_dialect = keeps_dialect,
        .record = take_plain_step,
        .cancelled = round->cancelled,
    };
    round->next_rank = NB_NO_RANK;
    round->files = nb_keep(cx, NULL, round->buffers.count * sizeof *round->files);
    for (size_t i = 0; i < round->buffers.count; i++) {
        round->files[i].buffer = &round->buffers.at[i];
        NB_PUSH(cx, config.paths, round->buffers.at[i].path);
    }
    return nb_check_project(cx, &config);
}

static bool is_unproved(const nb_proof_record *record)
{
    for (size_t i = 0; i < record->steps.count; i++)
        if (record->steps.at[i].sort == NB_STEP_SKIP)
            return true;
    return record->steps.at[record->steps.count - 1].count > 0;
}

void nb_refute_failures(nb_round *round, const nb_open_file *file)
{
    nb_ctx *cx = round->cx;
    for (const nb_marked_command *c = nb_marked_commands(file); c; c = c->earlier) {
        if (!c->record || !is_unproved(c->record))
            continue;
        nb_memo_entry *entry = nb_memo_entry_of(cx, round->memo, c->statement_key);
        if (entry->tries > 0)
            continue;
        const char *found = nb_refute_statement(cx, &(nb_settings){.style = c->style}, c->theory,
                                                c->claim.parameters, c->claim.statement);
        if (*round->cancelled)
            return;
        nb_set_memo_text(cx, entry, found);
        entry->tries = 1;
    }
}

void nb_end_round(nb_round *round)
{
    drop_proof(round);
    for (nb_marked_command *c = round->last_made; c; c = c->made_before)
        nb_release_record(c->record);
}
