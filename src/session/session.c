#include "session/session.h"

#include "os/paths.h"
#include "search/memo.h"
#include "session/commands.h"
#include "session/module.h"
#include "session/output.h"
#include "syntax/echo.h"

static void mark_start(nb_session *session)
{
    session->theory_memory = nb_arena_here(&session->cx->theory);
    session->start = (nb_history){.state = session->state,
                                  .memory = nb_checkpoint_here(session->cx),
                                  .theory_memory = session->theory_memory};
}

static bool make_initial_state(nb_ctx *cx, void *data)
{
    nb_session *session = data;
    const char *path = session->config.path;
    const nb_symbol *origin = session->config.origin;
    if (!origin)
        origin = path ? nb_canonical_path(cx, path) : nb_intern(cx, "<stdin>");
    session->state.theory = nb_theory_initial(cx, origin);
    session->state.options = nb_default_options();
    mark_start(session);
    return true;
}

bool nb_session_init(nb_session *session, nb_ctx *cx, nb_session_config config)
{
    *session = (nb_session){.cx = cx, .config = config};
    return nb_protect(cx, make_initial_state, session);
}

nb_session nb_session_branch(nb_ctx *cx, nb_session_config config, const nb_state *state)
{
    config.interactive = config.keep_history = false;
    nb_session branch = {.cx = cx, .config = config, .state = *state};
    branch.state.proof_start = nb_checkpoint_here(cx);
    mark_start(&branch);
    return branch;
}

static void free_theories(nb_ctx *cx, nb_arena_mark mark)
{
    if (cx->theory.next == mark.next)
        return;
    nb_arena_release(&cx->theory, mark);
    nb_forget_index(cx);
}

void nb_drop_branch(const nb_session *branch)
{
    nb_backtrack(branch->cx, branch->start.memory);
    free_theories(branch->cx, branch->start.theory_memory);
}

typedef struct flag_setting {
    nb_session *session;
    const char *flags;
} flag_setting;

static bool set_flags(nb_ctx *cx, void *data)
{
    const flag_setting *job = data;
    nb_commands settings = {0};
    NB_TRY(nb_parse_flags(cx, job->flags, &settings));
    nb_state state = job->session->state;
    for (size_t i = 0; i < settings.count; i++)
        NB_TRY(nb_do_set(job->session, &settings.at[i], &state));
    job->session->state = state;
    mark_start(job->session);
    return true;
}

bool nb_session_set_flags(nb_session *session, const char *flags)
{
    return nb_protect(session->cx, set_flags, &(flag_setting){session, flags});
}

/* One command on its way. Only nb_session_step changes the session, once all has gone well. */
typedef struct step {
    const nb_session *session;
    nb_script_reader *reader;
    nb_checkpoint memory;
    const nb_command *command; /* NULL until it is parsed. */
    nb_span span;
    nb_state state;
    const nb_history *history;
    const nb_checkpoint *release; /* If set, nothing allocated since then is needed any more. */
    const nb_history *gone_back_to;
    const nb_diagnostic *refusal; /* A warning that counts as an error. */
} step;

static void echo(const nb_session *session, const nb_command *command)
{
    if (session->config.on_command)
        session->config.on_command(session->config.listener, command);
    if (session->config.on_command || session->config.interactive || session->config.quiet ||
        nb_is_silent(session))
        return;
    const nb_arena_mark scratch = nb_arena_here(&session->cx->work);
    nb_text text = {.cx = session->cx};
    nb_echo_command(&text, command);
    nb_text_add(&text, nb_is_bullet(command) ? "\n" : ".\n");
    nb_say(session, nb_text_finish(&text));
    nb_arena_release(&session->cx->work, scratch);
}

/* NULL if the history is not that long. */
static const nb_history *steps_ago(const nb_session *session, size_t steps)
{
    const nb_history *history = session->history;
    for (size_t i = 1; history && i < steps; i++)
        history = history->earlier;
    return history;
}

static bool go_back(nb_ctx *cx, step *s, const nb_history *to)
{
    if (!s->session->config.interactive)
        return nb_fail(cx, "Cannot use interactive commands in non-interactive mode");
    if (!to)
        return nb_fail(cx, "Cannot go that far back: %s",
                       s->history ? "there are fewer commands to undo"
                                  : "there is no command left to undo");
    s->state = to->state;
    s->history = to->earlier;
    s->release = &to->memory;
    s->gone_back_to = to;
    return true;
}

static bool is_show(const nb_command *command)
{
    return command->kind == NB_COMMAND_SHOW || command->kind == NB_COMMAND_SHOW_MODULE;
}

static bool go_forward(nb_ctx *cx, step *s, const nb_command *command)
{
    const nb_session *session = s->session;
    const bool aside = nb_is_aside(command->kind);
    s->state.after_show = is_show(command) || aside;
    NB_TRY(nb_do_command(session, command, &s->state));
    if (s->refusal)
        return nb_fail_at(cx, NB_ERROR_UNSTRATIFIED, s->refusal->span, "%s", s->refusal->message);
    const bool only_looks =
        s->state.after_show || command->kind == NB_COMMAND_QUERY || command->kind == NB_COMMAND_RUN;
    if (session->config.keep_history && !(aside && session->config.forget_asides)) {
        const nb_history before = {session->state,  s->memory,     session->theory_memory,
                                   command->span,   command->kind, nb_is_bullet(command),
                                   session->history};
        s->history = nb_copy(cx, &before, sizeof before);
    } else if (nb_in_proof(&session->state) && !nb_in_proof(&s->state)) {
        s->release = &s->state.proof_start;
    } else if (only_looks) {
        s->release = &s->memory;
    }
    return true;
}

static bool read_and_run(nb_ctx *cx, void *data)
{
    step *s = data;
    const nb_session *session = s->session;
    const bool in_proof = nb_in_proof(&session->state);
    const nb_specification *specification = session->state.specification;
    const nb_command_context context = {in_proof, session->config.undo_anywhere,
                                        specification ? specification->notation : NULL};
    NB_TRY(nb_read_command(s->reader, context, &s->command));
    const nb_command *command = s->command;
    s->span = command->span;
    nb_guard(cx);
    if (command->kind == NB_COMMAND_END) {
        if (nb_unclosed_comment(s->reader).source)
            nb_warn(cx, nb_unclosed_comment(s->reader), "comment not closed at end of file");
        return nb_check_allowed(session, command, nb_tokens_read(s->reader));
    }
    echo(session, command);
    if (session->config.flush)
        session->config.flush();
    NB_TRY(nb_check_allowed(session, command, nb_tokens_read(s->reader)));
    if (command->kind == NB_COMMAND_QUIT)
        return true;
    if (command->kind == NB_COMMAND_RESET)
        NB_TRY(go_back(cx, s, &session->start));
    else if (command->kind == NB_COMMAND_UNDO || command->kind == NB_COMMAND_BACK)
        NB_TRY(go_back(cx, s, steps_ago(session, command->steps)));
    else
        NB_TRY(go_forward(cx, s, command));
    /* An editor that goes back by a count needs to be shown where that leads. */
    if (command->steps > 0)
        s->state.after_show = false;
    if ((!in_proof && !session->config.quiet) || (is_show(command) && session->config.interactive))
        nb_say(session, "\n");
    return true;
}

static void pass_on_warning(void *data, const nb_diagnostic *warning)
{
    step *s = data;
    const nb_listener listener = s->session->config.warnings;
    nb_diagnostic placed = *warning;
    placed.span = warning->span.source ? warning->span : s->span;
    if (nb_is_strict(s->session) && placed.kind == NB_ERROR_UNSTRATIFIED) {
        placed = nb_keep_diagnostic(s->session->cx, placed);
        s->refusal = s->refusal ? s->refusal : nb_copy(s->session->cx, &placed, sizeof placed);
    } else if (listener.hear) {
        listener.hear(listener.data, &placed);
    } else {
        nb_show_warning(s->session, &placed);
    }
}

bool nb_protect_briefly(nb_ctx *cx, bool (*body)(nb_ctx *cx, void *data), void *data)
{
    const nb_checkpoint scratch = nb_checkpoint_here(cx);
    const bool succeeded = nb_protect(cx, body, data);
    nb_backtrack(cx, scratch);
    return succeeded;
}

typedef struct observation {
    const step *step;
    bool failed;
} observation;

static bool call_observer(nb_ctx *cx, void *data)
{
    (void)cx;
    const observation *seen = data;
    const step *s = seen->step;
    const nb_session_config *config = &s->session->config;
    config->observe(config->listener, s->session, s->command, s->span, seen->failed);
    return true;
}

/* Whatever becomes of the observer, the step stands as it is. */
static void observe(const step *s, bool failed)
{
    nb_ctx *cx = s->session->cx;
    if (!s->session->config.observe)
        return;
    const nb_error error = cx->error;
    if (!nb_protect_briefly(cx, call_observer, &(observation){s, failed}))
        nb_keep_interrupt(cx);
    cx->error = error;
}

static void abandon(step *s)
{
    nb_ctx *cx = s->session->cx;
    if (!s->command) {
        s->span = nb_abandon_command(s->reader);
        nb_locate(cx, (nb_span){s->span.source, s->span.start, s->span.start});
    }
    nb_locate(cx, s->span);
    nb_trail_undo(cx, s->memory.trail);
    observe(s, true);
    nb_backtrack(cx, s->memory);
}

static void adopt(nb_session *session, const step *s)
{
    nb_ctx *cx = session->cx;
    assert(session->config.keep_history || !s->history);
    const bool was_in_proof = nb_in_proof(&session->state);
    session->state = s->state;
    session->history = s->history;
    observe(s, false);
    session->theory_memory =
        s->gone_back_to ? s->gone_back_to->theory_memory : nb_arena_here(&cx->theory);
    if (s->release)
        nb_backtrack(cx, *s->release);
    if (!session->config.keep_history && was_in_proof && nb_in_proof(&s->state))
        nb_compact_proof(cx, &session->state.proof, s->state.proof_start);
}

nb_step_outcome nb_session_step(nb_session *session, nb_script_reader *reader)
{
    nb_ctx *cx = session->cx;
    /* What the last step undid, or left when it failed. Until now its error could point there. */
    if (session->config.keep_history || session->config.interactive)
        free_theories(cx, session->theory_memory);
    step s = {.session = session,
              .reader = reader,
              .memory = nb_checkpoint_here(cx),
              .state = session->state,
              .history = session->history};
    const nb_listener outer = cx->listener;
    cx->listener = (nb_listener){pass_on_warning, &s};
    const bool succeeded = nb_protect(cx, read_and_run, &s);
    cx->listener = outer;
    if (!succeeded) {
        abandon(&s);
        return NB_STEP_FAILED;
    }
    if (s.command->kind == NB_COMMAND_END || s.command->kind == NB_COMMAND_QUIT)
        return NB_STEP_END;
    adopt(session, &s);
    return NB_STEP_DONE;
}

nb_step_outcome nb_session_step_at(nb_session *session, const nb_document *document, size_t index)
{
    return nb_session_step(session, nb_reader_at(document, index));
}

bool nb_session_run(nb_session *session, nb_script_reader *reader)
{
    nb_step_outcome outcome = NB_STEP_DONE;
    while (outcome == NB_STEP_DONE)
        outcome = nb_session_step(session, reader);
    return outcome == NB_STEP_END;
}

bool nb_session_check_finished(const nb_session *session)
{
    const nb_state *state = &session->state;
    return !nb_in_proof(state) ||
           nb_fail_at(session->cx, NB_ERROR_GENERAL, state->proof_place,
                      "The input ends before the proof of %s does", state->proof.name->text);
}
