#include "automation/auto/action.h"

#include "derived/rules.h"
#include "syntax/echo.h"
#include "syntax/items.h"
#include "syntax/parse.h"
#include "tactics/run.h"

#include <assert.h>

void nba_focus_on(nb_ctx *cx, const nb_subgoal *goal, nb_proof_state *state)
{
    nb_subgoal *alone = nb_copy(cx, goal, sizeof *goal);
    nb_run run = {cx, .theory = nb_proof_theory(state->proof), .prover = {cx, state->proof}};
    /* If this fails, so does the next tactic. */
    if (goal->is_raw && nb_normalise_all(&run, alone))
        state->proof = run.prover.proof;
    else
        *alone = *goal;
    alone->next = NULL;
    state->subgoals = alone;
}

static nb_ast_tactic *without_terms(nb_ctx *cx, const nba_action *action)
{
    nb_ast_tactic *tactic = NB_NEW(cx, nb_ast_tactic);
    tactic->kind = action->kind;
    tactic->has_number = action->has_number;
    tactic->number = action->number;
    tactic->keep = action->keep;
    for (size_t i = 0; i < action->premises.count; i++)
        NB_PUSH(cx, tactic->numbers, action->premises.at[i]);
    tactic->extrude = action->extrude;
    for (size_t i = 0; i < action->names.count; i++) {
        const nb_name name = {.symbol = action->names.at[i]};
        if (action->kind == NB_TACTIC_CLEAR)
            NB_PUSH(cx, tactic->names, name);
        else
            NB_PUSH(cx, tactic->references, (nb_ast_reference){.name = name});
    }
    return tactic;
}

/* `apply N L[types] to ...` */
static void print_typed_use(nb_printer *printer, const nba_action *action)
{
    nb_text *text = &printer->text;
    nb_text_add(text,
                action->has_number ? nb_format(text->cx, "apply %zu ", action->number) : "apply ");
    nb_text_symbol(text, action->names.at[0]);
    for (size_t i = 0; i < action->types.count; i++) {
        nb_text_add(text, i == 0 ? "[" : ", ");
        nb_print_type(printer, action->types.at[i]);
    }
    nb_text_add(text, "]");
    for (size_t i = 1; i < action->names.count; i++) {
        nb_text_add(text, i == 1 ? " to " : " ");
        nb_text_add(text, action->names.at[i] ? action->names.at[i]->text : "_");
    }
}

static void print_values(nb_printer *printer, const nb_formula *statement, nb_terms values)
{
    const char *separator = " with ";
    for (size_t i = 0; i < values.count; i++, statement = statement->args[0]) {
        assert(nb_is_quantifier(statement));
        if (!values.at[i])
            continue;
        nb_text_add(&printer->text, separator);
        nb_text_symbol(&printer->text, statement->name);
        nb_text_add(&printer->text, " = ");
        nb_print_term(printer, values.at[i]);
        separator = ", ";
    }
}

static void print_terms(nb_printer *printer, const nba_action *action, const nb_proof_state *state)
{
    if (action->kind == NB_TACTIC_ASSERT) {
        nb_text_add(&printer->text, " ");
        nb_print_formula(printer, action->terms.at[0]);
    } else if (action->kind == NB_TACTIC_EXISTS) {
        for (size_t i = 0; i < action->terms.count; i++) {
            nb_text_add(&printer->text, i == 0 ? " " : ", ");
            nb_print_term(printer, action->terms.at[i]);
        }
    } else if (action->kind == NB_TACTIC_INST) {
        for (size_t i = 0; i < action->terms.count; i++) {
            nb_text_add(&printer->text, i == 0 ? " with " : i % 2 ? " = " : ", ");
            nb_print_term(printer, action->terms.at[i]);
        }
    } else {
        const nb_symbol *name = action->names.at[0];
        const nb_formula *statement = nb_hypothesis_named(state->subgoals, name);
        if (!statement)
            statement =
                nb_meant_theorem(printer->text.cx, nb_proof_theory(state->proof), name)->statement;
        print_values(printer, statement, action->terms);
    }
}

/* Terms go through their text, since that is how `nabella expand` will give them to Abella. */
bool nba_run_action(nb_ctx *cx, const nb_settings *settings, const nba_action *action,
                    nb_proof_state *state, const nb_ast_tactic **tactic)
{
    *tactic = without_terms(cx, action);
    if (action->terms.count > 0) {

        nb_printer printer = {.text = {.cx = cx},
                              .style = {settings->style.dialect, action->typed, .parses_back = true,
                                        .notation = settings->style.notation}};
        if (action->typed && action->types.count > 0)
            print_typed_use(&printer, action);
        else
            nb_echo_tactic(&printer.text, *tactic);
        print_terms(&printer, action, state);
        NB_TRY(nb_parse_printed_tactic(cx, printer.style, nb_text_finish(&printer.text), tactic));
    }
    return nb_run_tactic(cx, settings, *tactic, state);
}
