/* The parser's entry points. Errors are located, and say what was expected.
 *
 * lexer.c cuts a source into sentences, and the parse_*.c files, which share parser.h, make each
 * into the trees of command.h and ast.h. commands.def and tactics.def list all that can start a
 * command; vocabulary.c makes `Help` of them. habits.c, spelling.c and unicode_hints.c add advice to
 * errors. The way back to text is echo.h for trees and print.h for kernel terms, both over text.h. */
#pragma once
#include "syntax/command.h"
#include "syntax/lexer.h"

/* The next command: a tactic if `in_proof`, a declaration if not, or one that is always allowed.
 * Success or not, the lexer is left just behind the command's period. */
NB_MUST_USE bool nb_parse_command(nb_lexer *lexer, bool in_proof, const nb_command **command);

/* Reads as far as nb_parse_command would, and leaves the tokens in `sentence`, but builds nothing
 * and cannot fail. Gives the kind by the keyword, and NB_COMMAND_TACTIC if there is none.
 * `*declaration` says whether the command cannot stand in a proof, or ends the script. */
nb_command_kind nb_skim_command(nb_lexer *lexer, bool in_proof, bool *declaration);

/* One tactic, with or without its period, whose terms were printed in `style`. Its spans point into
 * a copy of `text` in the work arena. */
NB_MUST_USE bool nb_parse_printed_tactic(nb_ctx *cx, nb_style style, const char *text,
                                         const nb_ast_tactic **tactic);

/* `key=value,key=value`, as the `Set` commands that it stands for. */
typedef NB_VECTOR(nb_command) nb_commands;
NB_MUST_USE bool nb_parse_flags(nb_ctx *cx, const char *text, nb_commands *settings);
