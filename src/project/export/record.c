#include "project/export/record.h"

const nb_recorded *nb_find_recorded(const nb_recorder *recorder, const nb_theorem *theorem)
{
    const nb_recorded *recorded =
        nb_digest_table_get(&recorder->theorems, nb_pointer_key(theorem, NULL));
    if (!recorded)
        nb_exhausted(recorder->cx, "The proof of a theorem was not recorded");
    return recorded;
}

static const nb_template *closure_of(nb_recorder *recorder, const nb_theory *theory)
{
    nb_ctx *cx = recorder->cx;
    nb_types closed = {0};
    for (const nb_entry *entry = nb_theory_last_entry(theory); entry; entry = entry->previous)
        for (size_t i = 0; entry->kind == NB_ENTRY_CLOSE && i < entry->closed.count; i++)
            if (nb_type_position(closed, entry->closed.at[i]) == closed.count)
                NB_PUSH(cx, closed, entry->closed.at[i]);
    /* Within one script, a closed type keeps its subordinates. */
    nb_digest key = nb_pointer_key(nb_theory_origin(theory), NULL);
    for (size_t i = 0; i < closed.count; i++)
        key = nb_digest_with_number(key, (uintptr_t)closed.at[i]);
    nb_template *closure = nb_digest_table_get(&recorder->closures, key);
    if (!closure) {
        const nb_template made = nb_closure_template(cx, theory, closed);
        closure = nb_keep(cx, &made, sizeof made);
        nb_digest_table_set(cx, &recorder->closures, key, closure);
    }
    return closure;
}

static void record_copy(nb_recorder *recorder, const nb_claim *claim, nb_recorded *copy)
{
    copy->original = nb_find_recorded(recorder, claim->original);
    copy->value = claim->value ? nb_find_recorded(recorder, claim->value) : NULL;
    copy->is_axiom = copy->original->is_axiom && !copy->value;
    copy->translation = *claim->translation;
    if (copy->original->is_axiom) {
        const nb_axiom_copy pair = {copy->original, copy, recorder->axioms};
        recorder->axioms = nb_keep(recorder->cx, &pair, sizeof pair);
    }
    copy->axioms = recorder->axioms;
}

static void record_proof(nb_recorder *recorder, const nb_claim *claim, nb_recorded *into)
{
    const nb_theorem *theorem = &claim->theorem;
    nb_writer w = {recorder->cx, claim->theory, .parameters = theorem->parameters};
    nb_write_parameters(&w);
    nb_write_term(&w, theorem->statement);
    if (claim->label)
        nb_write_steps(&w, recorder, claim->label);
    /* So is a broken proof, but then no certificate is written. */
    into->is_axiom = !claim->label;
    into->text = nb_finish_template(&w);
}

static void see_theorem(void *data, const nb_claim *claim, const nb_theorem *made)
{
    nb_recorder *recorder = data;
    nb_ctx *cx = recorder->cx;
    const nb_arena_mark mark = nb_arena_here(&cx->work);
    nb_recorded *recorded = nb_keep(cx, NULL, sizeof(nb_recorded));
    recorded->name = made->name;
    recorded->closure = closure_of(recorder, claim->theory);
    /* The copies of one import or instance come in a row. */
    if (!claim->original || recorder->origin != nb_theory_origin(claim->theory))
        recorder->axioms = NULL;
    recorder->origin = nb_theory_origin(claim->theory);
    if (claim->original)
        record_copy(recorder, claim, recorded);
    else
        record_proof(recorder, claim, recorded);
    nb_digest_table_set(cx, &recorder->theorems, nb_pointer_key(made, NULL), recorded);
    nb_arena_release(&cx->work, mark);
}

nb_recorder *nb_start_recording(nb_ctx *cx)
{
    nb_recorder *recorder = nb_keep(cx, NULL, sizeof(nb_recorder));
    *recorder = (nb_recorder){{see_theorem, recorder},
                              cx,
                              .theorems.lasting = true,
                              .closures.lasting = true,
                              .rules.lasting = true};
    cx->store->observer = &recorder->observer;
    return recorder;
}
