#include "session/run.h"

#include "elab/declarations.h"
#include "elab/implicit.h"
#include "kernel/judgment.h"
#include "session/commands.h"
#include "session/output.h"
#include "syntax/parser.h"

bool nb_read_goals(nb_lexer *lexer, nb_ast_terms *goals)
{
    nb_parser p = nb_parser_start(lexer);
    *goals = (nb_ast_terms){0};
    NB_TRY(nb_parse_goals(&p, goals));
    if (nb_at(&p, NB_TOKEN_DOT))
        p = nb_parser_start(lexer);
    return nb_at(&p, NB_TOKEN_END) || nb_expected(&p, "the end of the goal");
}

bool nb_set_goal(nb_ctx *cx, nb_ast_terms goals, nb_execution *execution)
{
    const nb_ast_term head = {.kind = NB_AST_NAME, .name = nb_intern(cx, "the goal")};
    const nb_theory *signature = execution->signature;
    nb_program_clause clause;
    NB_TRY(nb_declare_constant(cx, &signature, head.name, cx->store->o));
    NB_TRY(nb_elab_program_clause(cx, signature, &(nb_ast_clause){.head = &head, .goals = goals},
                                  &clause));
    execution->goal = nb_rules_of(cx, clause.formula).at[0];
    const nb_names named = nb_implicit_in_terms(cx, goals).names;
    execution->shown = (nb_symbols){0};
    for (size_t i = 0; i < named.count; i++)
        NB_PUSH(cx, execution->shown, named.at[i].symbol);
    return true;
}

bool nb_do_run(const nb_session *session, const nb_command *command, nb_state *state)
{
    const nb_sink sink = session->config.sink;
    nb_execution execution = {state->theory, nb_theory_program(state->theory), .most_answers = 1,
                              .answers = {sink.write, sink.data}};
    NB_TRY(nb_set_goal(session->cx, command->goals, &execution));
    /* A run only prints, so a silent session need not make it. */
    if (nb_is_silent(session))
        return true;
    size_t found = 0;
    NB_TRY(nb_execute(session->cx, &execution, &found));
    if (found == 0 || execution.shown.count == 0)
        nb_say(session, found ? "Yes.\n" : "No answer.\n");
    return true;
}
