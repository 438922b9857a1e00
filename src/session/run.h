/* The goal of `nabella run` and of `Run`. */
#pragma once
#include "search/engine/engine.h"
#include "syntax/parse.h"

/* The whole input: goals separated by commas, with or without a final period. */
NB_MUST_USE bool nb_read_goals(nb_lexer *lexer, nb_ast_terms *goals);
/* Checks `goals` as the body of a clause, against the signature of `execution`, and sets its goal
 * and its shown variables: those that have a name. */
NB_MUST_USE bool nb_set_goal(nb_ctx *cx, nb_ast_terms goals, nb_execution *execution);
