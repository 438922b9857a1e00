#include "session/run.h"

#include "elab/declarations.h"
#include "elab/implicit.h"
#include "kernel/judgment.h"
#include "syntax/parser.h"

bool nb_read_goals(nb_lexer *lexer, nb_ast_terms *goals)
{
    nb_parser p = nb_parser_start(lexer);
    *goals = (nb_ast_terms){0};
    do {
        const nb_ast_term *goal = NULL;
        NB_TRY(nb_descend(&p) && nb_parse_term(&p, &goal));
        NB_PUSH(p.cx, *goals, goal);
    } while (nb_accept(&p, NB_TOKEN_COMMA));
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
    nb_names named = {0};
    for (size_t i = 0; i < goals.count; i++)
        nb_implicit_in_term(cx, goals.at[i], &named);
    execution->shown = (nb_symbols){0};
    for (size_t i = 0; i < named.count; i++)
        NB_PUSH(cx, execution->shown, named.at[i].symbol);
    return true;
}
