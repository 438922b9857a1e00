#include "editor/records.h"

#include "session/output.h"

#include <stdlib.h>

/* So many edits can be undone in the editor without a proof being run again. */
enum { REMEMBERED_CHECKS = 32, BUCKETS = 1 << 13 };

typedef struct nb_record_block {
    struct nb_record_block *next;
    void *bytes[];
} block;

static void *allocated(nb_ctx *cx, void *memory)
{
    if (!memory)
        nb_exhausted(cx, "Out of memory");
    return memory;
}

/* Records */

typedef struct keeper {
    nb_ctx *cx;
    nb_proof_record *record;
} keeper;

static void *keep(keeper k, const void *bytes, size_t size)
{
    block *added = allocated(k.cx, malloc(sizeof *added + size));
    added->next = k.record->blocks;
    k.record->blocks = added;
    return size ? memcpy(added->bytes, bytes, size) : added->bytes;
}

/* A step changes little, so most texts are those that the record has already, as `known`. */
static const char *keep_text(keeper k, const char *text, const char *known)
{
    if (!text)
        return NULL;
    return known && strcmp(text, known) == 0 ? known : keep(k, text, strlen(text) + 1);
}

static nb_goal_rows keep_rows(keeper k, nb_goal_rows rows, nb_goal_rows earlier)
{
    bool same = rows.count == earlier.count;
    for (size_t i = 0, position = 0; i < rows.count; i++) {
        const nb_goal_row *found = nb_find_row(earlier, rows.at[i].name, &position);
        const nb_goal_row known = found ? *found : (nb_goal_row){0};
        const nb_goal_row row = rows.at[i];
        rows.at[i] = (nb_goal_row){
            keep_text(k, row.name, known.name), keep_text(k, row.text, known.text),
            keep_text(k, row.abbreviation, known.abbreviation),
            keep_text(k, row.binders, known.binders), keep_text(k, row.nominals, known.nominals)};
        same = same && memcmp(&rows.at[i], &earlier.at[i], sizeof row) == 0;
    }
    return same ? earlier
                : NB_BORROWED(nb_goal_rows, keep(k, rows.at, rows.count * sizeof *rows.at),
                              rows.count);
}

static nb_goal_view *keep_goal(keeper k, nb_style style, const nb_subgoal *subgoal,
                               const nb_goal_view *parent)
{
    const nb_arena_mark scratch = nb_arena_here(&k.cx->work);
    const nb_goal_view view = nb_view_goal(k.cx, style, subgoal);
    const nb_goal_view known = parent ? *parent : (nb_goal_view){0};
    const nb_goal_view kept = {keep_text(k, view.label, known.label),
                               keep_text(k, view.rule, known.rule),
                               keep_rows(k, view.variables, known.variables),
                               keep_rows(k, view.nominals, known.nominals),
                               keep_rows(k, view.hypotheses, known.hypotheses),
                               keep_text(k, view.conclusion, known.conclusion),
                               .parent = parent};
    nb_arena_release(&k.cx->work, scratch);
    return keep(k, &kept, sizeof kept);
}

/* A tactic replaces the first subgoal and leaves the others, which the two lists then share. One
 * that comes to the front is shown anew, since only then is it normalised. */
static void keep_goals(keeper k, const nb_session *after, nb_proof_step before, nb_proof_step *step)
{
    const nb_style style = nb_session_printer(after, &after->state).style;
    const bool moves = step->sort != NB_STEP_BULLET && step->sort != NB_STEP_ASIDE;
    const size_t made = moves ? step->count + (before.count > 0) - before.count : 0;
    const nb_goal_view *rest = moves && before.goals ? before.goals->next : before.goals;
    const nb_goal_view **end = &step->goals;
    const nb_subgoal *subgoal = after->state.proof.subgoals;
    for (size_t i = 0; i < made; i++, subgoal = subgoal->next) {
        nb_goal_view *goal = keep_goal(k, style, subgoal, before.goals);
        *end = goal;
        end = &goal->next;
    }
    if (made == 0) {
        assert(rest);
        nb_goal_view *goal = keep_goal(k, style, subgoal, rest->parent);
        *end = goal;
        end = &goal->next;
        rest = rest->next;
    }
    *end = rest;
}

nb_proof_record *nb_new_record(nb_ctx *cx)
{
    return nb_hold_record(allocated(cx, calloc(1, sizeof(nb_proof_record))));
}

void nb_record_step(nb_ctx *cx, nb_proof_record *record, const nb_session *after,
                    nb_proof_step step)
{
    const keeper k = {cx, record};
    const nb_proof_state *proof = &after->state.proof;
    const size_t count = record->steps.count;
    const nb_proof_step before = count > 0 ? record->steps.at[count - 1] : (nb_proof_step){0};
    if (count == 0)
        record->name = keep_text(k, proof->name->text, NULL);
    step.count = nb_count_subgoals(proof->subgoals);
    if (step.error)
        step.goals = before.goals;
    else if (step.count > 0)
        keep_goals(k, after, before, &step);
    step.focused = step.count > 0 ? nb_focused_count(proof) : 0;
    step.error = keep_text(k, step.error, NULL);
    step.output = keep_text(k, step.output, NULL);
    step.script = keep_text(k, step.script, NULL);
    if (count == record->steps.capacity) {
        record->steps.at = allocated(cx, realloc(record->steps.at, (2 * count + 8) * sizeof step));
        record->steps.capacity = 2 * count + 8;
    }
    record->steps.at[record->steps.count++] = step;
}

nb_proof_record *nb_hold_record(nb_proof_record *record)
{
    if (record)
        record->holders++;
    return record;
}

void nb_release_record(nb_proof_record *record)
{
    if (!record || --record->holders > 0)
        return;
    for (block *next, *b = record->blocks; b; b = next) {
        next = b->next;
        free(b);
    }
    free(record->steps.at);
    free(record);
}

/* The memo */

nb_memo_entry *nb_memo_entry_of(nb_ctx *cx, nb_memo *memo, nb_digest key)
{
    if (!memo->buckets)
        memo->buckets = allocated(cx, calloc(BUCKETS, sizeof *memo->buckets));
    nb_memo_entry **place = &memo->buckets[key.low % BUCKETS];
    while (*place && !nb_same_digest((*place)->key, key))
        place = &(*place)->next;
    if (!*place) {
        *place = allocated(cx, calloc(1, sizeof **place));
        (*place)->key = key;
    }
    (*place)->last_used = memo->check;
    return *place;
}

void nb_set_memo_text(nb_ctx *cx, nb_memo_entry *entry, const char *text)
{
    char *copy = text ? allocated(cx, strdup(text)) : NULL;
    free(entry->text);
    entry->text = copy;
}

/* Gives the next one. */
static nb_memo_entry *free_entry(nb_memo_entry *entry)
{
    nb_memo_entry *next = entry->next;
    nb_release_record(entry->record);
    free(entry->text);
    free(entry);
    return next;
}

void nb_end_memo_check(nb_memo *memo, bool complete)
{
    for (size_t i = 0; memo->buckets && i < BUCKETS; i++) {
        for (nb_memo_entry **place = &memo->buckets[i]; *place;) {
            nb_memo_entry *entry = *place;
            if (complete)
                entry->needed = entry->last_used == memo->check;
            if (entry->needed || entry->last_used + REMEMBERED_CHECKS > memo->check)
                place = &entry->next;
            else
                *place = free_entry(entry);
        }
    }
    memo->check++;
}

void nb_free_memo(nb_memo *memo)
{
    for (size_t i = 0; memo->buckets && i < BUCKETS; i++)
        while (memo->buckets[i])
            memo->buckets[i] = free_entry(memo->buckets[i]);
    free(memo->buckets);
    *memo = (nb_memo){0};
}
