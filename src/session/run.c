#include "session/run.h"

#include "elab/declarations.h"
#include "elab/implicit.h"
#include "kernel/judgment.h"
#include "session/commands.h"
#include "session/literal.h"
#include "session/output.h"
#include "syntax/parser.h"

static bool set_goal(nb_ctx *cx, nb_ast_terms goals, nb_locals literals, nb_execution *execution)
{
    const nb_ast_term head = {.kind = NB_AST_NAME, .name = nb_intern(cx, "the goal")};
    nb_environment environment = {.theory = execution->signature, .locals = literals};
    nb_program_clause clause;
    NB_TRY(nb_declare_constant(cx, &environment.theory, head.name, cx->store->o));
    NB_TRY(nb_elab_program_clause(cx, &environment, &(nb_ast_clause){.head = &head, .goals = goals},
                                  &clause));
    execution->goal = nb_rules_of(cx, clause.formula).at[0];
    const nb_names named = nb_implicit_in_terms(cx, goals).names;
    execution->shown = (nb_symbols){0};
    for (size_t i = 0; i < named.count; i++)
        NB_PUSH(cx, execution->shown, named.at[i].symbol);
    return true;
}

bool nb_read_goal(nb_lexer *lexer, nb_execution *execution)
{
    nb_literals *literals = NB_NEW(lexer->cx, nb_literals);
    nb_read_literals(lexer, execution->signature, literals);
    nb_parser p = nb_parser_start(lexer);
    nb_ast_terms goals = {0};
    NB_TRY(nb_parse_goals(&p, &goals));
    if (nb_at(&p, NB_TOKEN_DOT))
        p = nb_parser_start(lexer);
    NB_TRY(nb_at(&p, NB_TOKEN_END) || nb_expected(&p, "the end of the goal"));
    return set_goal(lexer->cx, goals, literals->found, execution);
}

bool nb_do_run(const nb_session *session, const nb_command *command, nb_state *state)
{
    const nb_sink sink = session->config.sink;
    nb_execution execution = {state->theory, nb_theory_program(state->theory), .most_answers = 1,
                              .answers = {sink.write, sink.data}};
    NB_TRY(set_goal(session->cx, command->goals, (nb_locals){0}, &execution));
    /* A run only prints, so a silent session need not make it. */
    if (nb_is_silent(session))
        return true;
    size_t found = 0;
    NB_TRY(nb_execute(session->cx, &execution, &found));
    if (found == 0 || execution.shown.count == 0)
        nb_say(session, found ? "Yes.\n" : "No answer.\n");
    return true;
}
