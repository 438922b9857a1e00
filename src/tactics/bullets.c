#include "tactics/bullets.h"

#include "tactics/subgoals.h"

static size_t hidden_by(const nb_frame *frame)
{
    return frame ? frame->hidden : 0;
}

size_t nb_focused_count(const nb_proof_state *state)
{
    const size_t count = nb_count_subgoals(state->subgoals);
    assert(count >= hidden_by(state->frames));
    return count - hidden_by(state->frames);
}

static bool awaits_bullet(const nb_proof_state *state)
{
    return state->frames && nb_focused_count(state) == 0;
}

const char *nb_unfocused_message(nb_ctx *cx, const nb_proof_state *state)
{
    if (!awaits_bullet(state))
        return NULL;
    const nb_frame *frame = state->frames;
    return nb_format(
        cx, "Subgoal completed. Focus next subgoal with bullet %s (%zu subgoal%s remaining).",
        frame->bullet->text, frame->hidden, frame->hidden == 1 ? "" : "s");
}

bool nb_run_bullet(nb_ctx *cx, const nb_ast_tactic *bullet, nb_proof_state *state)
{
    nb_frame frame = {nb_intern(cx, bullet->text), .outer = state->frames};
    if (awaits_bullet(state)) {
        const char *expected = state->frames->bullet->text;
        if (frame.bullet != state->frames->bullet)
            return nb_fail_at(cx, NB_ERROR_GENERAL, bullet->span, "Wrong bullet %s: expected %s",
                              bullet->text, expected) ||
                   nb_add_repair(cx, bullet->span, expected);
        frame.outer = state->frames->outer;
        frame.hidden = state->frames->hidden - 1;
    } else {
        for (const nb_frame *open = state->frames; open; open = open->outer)
            if (open->bullet == frame.bullet)
                return nb_fail_at(cx, NB_ERROR_GENERAL, bullet->span,
                                  "Bullet %s is already active in an enclosing subgoal: finish the "
                                  "current subgoal first, or use another bullet",
                                  bullet->text);
        frame.hidden = hidden_by(state->frames) + nb_focused_count(state) - 1;
    }
    state->frames = nb_copy(cx, &frame, sizeof frame);
    return true;
}

bool nb_require_focus(nb_ctx *cx, const nb_ast_tactic *tactic, const nb_proof_state *state)
{
    if (!awaits_bullet(state))
        return true;
    const char *expected = state->frames->bullet->text;
    const nb_span start = {tactic->span.source, tactic->span.start, tactic->span.start};
    return nb_fail_at(cx, NB_ERROR_GENERAL, tactic->span,
                      "No focused subgoal. Use bullet %s to focus the next subgoal", expected) ||
           nb_add_repair(cx, start, nb_format(cx, "%s ", expected));
}

void nb_close_frames(nb_proof_state *state)
{
    if (awaits_bullet(state))
        while (state->frames && state->frames->hidden == hidden_by(state->frames->outer))
            state->frames = state->frames->outer;
}
