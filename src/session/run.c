/* Like a module, a goal is read as Abella reads it if that succeeds, and otherwise as Teyjus does. A
 * goal for a module in Teyjus's syntax is always read so. */
#include "session/run.h"

#include "elab/module_data.h"
#include "session/commands.h"
#include "session/output.h"

static nb_module_context context_for(const nb_execution *execution, bool teyjus, bool outside)
{
    const nb_linked_program *program = execution->program;
    return (nb_module_context){program, &program->root, execution->theory, .teyjus = teyjus,
                               .outside = outside};
}

/* A goal in a script may name all that the script can. Any other is `outside`, and a whole source. */
static bool read_goal(nb_module_reading *reading, bool outside, nb_execution *execution)
{
    nb_ctx *cx = reading->cx;
    nb_module_context context = context_for(execution, nb_is_teyjus_reading(reading), outside);
    const nb_notation notation = nb_notation_of(context.program, context.scope, context.teyjus);
    nb_data_terms data;
    nb_ast_terms goals = {0};
    nb_expect_data_terms(reading, &notation, &data);
    NB_TRY(nb_parse_query(reading, &notation, outside, &goals));
    context.data = data.found;
    NB_TRY(nb_elab_goals(cx, &context, goals, &execution->goal));
    nb_emit_module_warnings(cx, reading->warnings);
    return true;
}

bool nb_read_goal(nb_ctx *cx, nb_source *source, nb_dialect dialect, nb_execution *execution)
{
    if (!execution->program->root.teyjus) {
        nb_module_reading abella = nb_abella_reading(cx, source, dialect);
        if (read_goal(&abella, true, execution))
            return true;
        NB_TRY(nb_may_read_again(cx));
    }
    return read_goal(&(nb_module_reading){.cx = cx, .source = source}, true, execution);
}

static bool read_command(nb_ctx *cx, const nb_command *command, nb_execution *execution)
{
    if (!execution->program->teyjus) {
        nb_module_context context = context_for(execution, false, false);
        if (nb_elab_goals(cx, &context, command->goals, &execution->goal))
            return true;
        NB_TRY(nb_may_read_again(cx));
    }
    const nb_source *source = command->span.source;
    return read_goal(
        &(nb_module_reading){cx, source, .position = command->span.start + strlen("Run")}, false,
        execution);
}

bool nb_do_run(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    nb_execution execution = {state->specification
                                  ? state->specification->linked
                                  : nb_new_linked_program(cx, nb_theory_origin(state->theory)),
                              state->theory, .most_answers = 1, .answers = session->config.sink,
                              .performs_io = session->config.performs_io};
    NB_TRY(read_command(cx, command, &execution));
    /* A run only prints, so a silent session need not make it. */
    if (nb_is_silent(session))
        return true;
    nb_run_result result;
    NB_TRY(nb_execute(cx, &execution, &result));
    nb_say(session, result.within_line ? "\n" : "");
    if (result.ending == NB_RUN_NEEDS_IO)
        nb_say(session, "The run ends here, since it would read or write.\n");
    else if (result.ending == NB_RUN_HALTED)
        nb_say(session, "Halted.\n");
    else if (result.found == 0 || execution.goal.shown.count == 0)
        nb_say(session, result.found ? "Yes.\n" : "No answer.\n");
    return true;
}
