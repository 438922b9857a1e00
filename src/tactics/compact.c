/* Freeing the memory of past steps while a proof is still open. */
#include "tactics/bullets.h"
#include "tactics/run.h"
#include "tactics/table.h"

/* A copy is made once the garbage is likely to be several times its size. */
enum { LEAST_GARBAGE = 1 << 20, GROWTH = 4 };
enum { REMOVALS_KEPT = 16 };

static const char *copy_text(nb_ctx *cx, const char *text)
{
    return text ? nb_copy(cx, text, strlen(text) + 1) : NULL;
}

static bool copy_subgoal(nb_prover *prover, nb_copier *copier, nb_subgoal *goal)
{
    nb_ctx *cx = prover->cx;
    goal->sequent = nb_copy_of(copier, goal->sequent);
    goal->normal = NULL;
    goal->label = copy_text(cx, goal->label);
    const nb_removal **link = &goal->removals;
    for (size_t i = 0; *link && i < REMOVALS_KEPT; i++) {
        nb_removal *removal = nb_copy(cx, *link, sizeof *removal);
        *link = removal;
        link = &removal->earlier;
    }
    *link = NULL;
    nb_table_detach(cx, &goal->table);
    for (size_t i = 0; i < goal->table.count; i++)
        goal->table.at[i].term = nb_copy_term(cx, copier, goal->table.at[i].term);
    nb_pick *picks = nb_all_picks(cx, goal);
    for (size_t i = 0; i < nb_size(goal); i++) {
        nb_label *label = nb_copy(cx, picks[i].label, sizeof *label);
        label->abbreviation = copy_text(cx, label->abbreviation);
        picks[i].label = label;
    }
    return nb_arrange(prover, &goal->sequent, nb_size(goal), picks);
}

static bool copy_state(nb_ctx *cx, void *data)
{
    nb_proof_state *state = data;
    nb_copier *copier;
    nb_prover prover = {cx, nb_copy_proof(cx, state->proof, &copier)};
    for (const nb_subgoal **link = &state->subgoals; *link;) {
        nb_subgoal *goal = nb_copy(cx, *link, sizeof *goal);
        NB_TRY(copy_subgoal(&prover, copier, goal));
        *link = goal;
        link = &goal->next;
    }
    for (const nb_frame **link = &state->frames; *link;) {
        nb_frame *frame = nb_copy(cx, *link, sizeof *frame);
        *link = frame;
        link = &frame->outer;
    }
    state->proof = prover.proof;
    return true;
}

void nb_compact_proof(nb_ctx *cx, nb_proof_state *state, nb_checkpoint start)
{
    const nb_checkpoint now = nb_checkpoint_here(cx);
    /* An observer of the kernel needs the past steps. */
    if (cx->store->observer || now.trail != start.trail ||
        nb_arena_used_since(&cx->work, start.memory) <
            LEAST_GARBAGE + GROWTH * state->compacted_size)
        return;
    nb_proof_state copy = *state;
    if (!nb_protect(cx, copy_state, &copy)) {
        nb_backtrack(cx, now);
        if (cx->error.kind == NB_ERROR_INTERRUPT)
            nb_interrupt(cx);
        return;
    }
    copy.compacted_size = nb_arena_used_since(&cx->work, now.memory);
    nb_arena_cut_out(&cx->work, start.memory, now.memory);
    *state = copy;
}
