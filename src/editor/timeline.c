#include "editor/timeline.h"

#include <stdlib.h>

nb_timeline *nb_new_timeline(const nb_timeline *draft)
{
    const size_t items = draft->items.count * sizeof(nb_timeline_item);
    const size_t repairs = draft->repairs.count * sizeof(nb_offered_repair);
    size_t texts = 0;
    for (size_t i = 0; i < draft->repairs.count; i++)
        texts += strlen(draft->repairs.at[i].edit.text) + 1;
    nb_timeline *timeline = calloc(1, sizeof *timeline + items + repairs + texts);
    if (!timeline)
        return NULL;
    char *const after = (char *)(timeline + 1);
    timeline->items.at = (nb_timeline_item *)after;
    timeline->repairs.at = (nb_offered_repair *)(after + items);
    for (size_t i = 0; i < draft->items.count; i++) {
        timeline->items.at[timeline->items.count++] = draft->items.at[i];
        nb_hold_record(draft->items.at[i].record);
    }
    char *text = after + items + repairs;
    for (size_t i = 0; i < draft->repairs.count; i++) {
        nb_offered_repair repair = draft->repairs.at[i];
        const size_t size = strlen(repair.edit.text) + 1;
        repair.edit.text = memcpy(text, repair.edit.text, size);
        text += size;
        timeline->repairs.at[timeline->repairs.count++] = repair;
    }
    return nb_hold_timeline(timeline);
}

nb_timeline *nb_hold_timeline(nb_timeline *timeline)
{
    if (timeline)
        timeline->holders++;
    return timeline;
}

void nb_release_timeline(nb_timeline *timeline)
{
    if (!timeline || --timeline->holders > 0)
        return;
    for (size_t i = 0; i < timeline->items.count; i++)
        nb_release_record(timeline->items.at[i].record);
    free(timeline);
}

nb_moment nb_moment_at(const nb_timeline *timeline, size_t offset)
{
    size_t items = 0;
    while (items < timeline->items.count && timeline->items.at[items].end <= offset)
        items++;
    const nb_timeline_item *item = items > 0 ? &timeline->items.at[items - 1] : NULL;
    if (!item || !item->record)
        return (nb_moment){0};
    assert(item->record->steps.count > 0);
    const nb_proof_step *step = item->record->steps.at;
    const nb_proof_step *end = step + item->record->steps.count;
    while (step + 1 < end && item->start + step[1].end <= offset)
        step++;
    return (nb_moment){item, step, offset >= item->unknown_from};
}
