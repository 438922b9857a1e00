/* Theorem, tactics and abort; Split, Show and Query. */
#include "automation/auto.h"
#include "automation/refute/refute.h"
#include "elab/declarations.h"
#include "kernel/substitute.h"
#include "session/commands.h"
#include "session/module.h"
#include "session/output.h"
#include "syntax/spelling.h"

static nb_symbols symbols_of(nb_ctx *cx, nb_names names)
{
    nb_symbols symbols = {0};
    for (size_t i = 0; i < names.count; i++)
        NB_PUSH(cx, symbols, names.at[i].symbol);
    return symbols;
}

static void say_line(void *listener, const char *message)
{
    nb_say(listener, message);
    nb_say(listener, "\n");
}

static nb_settings settings_of(const nb_session *session, const nb_state *state)
{
    return (nb_settings){
        .style = nb_session_printer(session, state).style,
        .search_depth = state->options.search_depth,
        .witnesses = state->options.witnesses && !nb_is_silent(session),
        .suspensions = state->suspensions,
        .hints = state->hints,
        .refute = nb_tactic_refute,
        .names = session->config.names,
        .automate = nb_automate,
        .say = say_line,
        .listener = (void *)session,
        .record = session->config.record,
        .recorder = session->config.listener,
    };
}

/* In the theory arena, since the memory of the proof may be about to go. */
void nb_add_stated(nb_ctx *cx, nb_state *state, nb_stated_theorem stated)
{
    stated.full_name = nb_full_name(cx, state, stated.name.symbol);
    stated.earlier = state->stated;
    state->stated = nb_keep_with_theory(cx, &stated, sizeof stated);
}

/* Leaves the open proof. If it has `proved` its theorem, that is in the theory already. */
static void close_proof(nb_ctx *cx, nb_state *state, bool proved, bool skipped, uint32_t end)
{
    const nb_name name = {state->claim.name, state->proof_place};
    const nb_theorem *theorem = proved ? nb_find_theorem(state->theory, name.symbol) : NULL;
    nb_add_stated(cx, state, (nb_stated_theorem){name, theorem, skipped, .end = end});
    state->proof = (nb_proof_state){0};
}

bool nb_admit_proof(nb_session *session, const nb_theorem *basis, bool skipped, uint32_t end)
{
    nb_ctx *cx = session->cx;
    nb_state state = session->state;
    assert(nb_in_proof(&state) && !session->config.keep_history);
    if (basis) {
        nb_theorem theorem = state.claim;
        theorem.lemmas = basis->lemmas;
        theorem.own_assumptions = basis->own_assumptions;
        theorem.nominal_types = basis->nominal_types;
        NB_COPY_ON_PUSH(theorem.nominal_types);
        NB_TRY(nb_admit_theorem(cx, &state.theory, &theorem) || nb_locate(cx, state.proof_place));
    }
    close_proof(cx, &state, basis != NULL, skipped, end);
    session->state = state;
    nb_backtrack(cx, state.proof_start);
    return true;
}

static void announce(const nb_session *session, nb_proof_outcome outcome)
{
    static const char *const lines[] = {[NB_OUTCOME_PROVED] = "Proof completed",
                                        [NB_OUTCOME_SKIPPED] = "Proof completed *** USING skip ***",
                                        [NB_OUTCOME_ABORTED] = "Proof ABORTED"};
    if (session->config.announce)
        session->config.announce(session->config.listener, outcome, lines[outcome]);
    else if (!session->config.quiet)
        say_line((void *)session, lines[outcome]);
}

static bool read_claim(const nb_session *session, const nb_command *command,
                       const nb_theory *theory, nb_theorem *claim)
{
    nb_ctx *cx = session->cx;
    const nb_environment environment = {.theory = theory,
                                        .parameters = symbols_of(cx, command->names)};
    *claim = (nb_theorem){command->name.symbol, .parameters = environment.parameters};
    NB_TRY(nb_elab_formula(cx, &environment, command->formula, &claim->statement));
    return session->config.dialect < NB_DIALECT_2_1_0 ||
           nb_check_prop_is_no_data(cx, theory, claim->statement) ||
           nb_locate(cx, command->formula->span);
}

bool nb_do_theorem(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    const nb_theorem *claim = &state->claim;
    NB_TRY(read_claim(session, command, state->theory, &state->claim));
    state->proof_place = command->name.span;
    NB_TRY(nb_start_proof(cx, state->theory, claim->name, claim->parameters, claim->statement,
                          &state->proof));
    state->proof_start = nb_checkpoint_here(cx);
    return true;
}

bool nb_do_axiom(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    const nb_theory *before = state->theory;
    const nb_symbol *name = command->name.symbol;
    nb_theorem claim;
    NB_TRY(read_claim(session, command, before, &claim));
    NB_TRY(nb_add_axiom(cx, &state->theory, name, claim.parameters, claim.statement));
    nb_add_stated(cx, state,
                  (nb_stated_theorem){.name = command->name,
                                      .theorem = nb_find_theorem(state->theory, name)});
    nb_warn_if_overriding(cx, before, command->name);
    return true;
}

bool nb_is_axiom(const nb_theorem *theorem)
{
    return theorem->own_assumptions.count == 1 &&
           theorem->own_assumptions.at[0].kind == NB_ASSUMES_AXIOM &&
           theorem->own_assumptions.at[0].name == theorem->name;
}

bool nb_do_hint(const nb_session *session, const nb_command *command, nb_state *state)
{
    return nb_declare_hint(session->cx, state->theory, command->name, command->names,
                           &state->hints);
}

bool nb_do_tactic(const nb_session *session, const nb_command *command, nb_state *state)
{
    const nb_settings settings = settings_of(session, state);
    NB_TRY(nb_run_tactic(session->cx, &settings, command->tactic, &state->proof));
    if (nb_in_proof(state))
        return true;
    const nb_theory *before = state->theory;
    const nb_proof_state proof = state->proof;
    NB_TRY(nb_finish_proof(session->cx, &proof, &state->theory));
    close_proof(session->cx, state, true, proof.skipped, command->span.end);
    nb_warn_if_overriding(session->cx, before, state->stated->name);
    announce(session, proof.skipped ? NB_OUTCOME_SKIPPED : NB_OUTCOME_PROVED);
    return true;
}

bool nb_do_abort(const nb_session *session, const nb_command *command, nb_state *state)
{
    close_proof(session->cx, state, false, false, command->span.end);
    announce(session, NB_OUTCOME_ABORTED);
    return true;
}

bool nb_theorem_named(nb_ctx *cx, const nb_state *state, nb_name name, const nb_theorem **theorem)
{
    *theorem = nb_meant_theorem(cx, state->theory, name.symbol);
    return *theorem ||
           nb_fail_at(cx, NB_ERROR_GENERAL, name.span, "Could not find theorem named \"%s\"",
                      name.symbol->text) ||
           nb_suggest_from(cx, name.symbol, state->theory, nb_list_theorems);
}

nb_type_instance nb_numbered_parameters(nb_ctx *cx, nb_symbols parameters)
{
    const nb_type **types = NB_ARRAY(cx, const nb_type *, parameters.count);
    for (size_t i = 0; i < parameters.count; i++)
        types[i] = nb_type_parameter(cx, nb_intern(cx, nb_format(cx, "A%zu", i + 1)));
    return (nb_type_instance){parameters.count, parameters.at, types, NULL};
}

nb_theorem nb_with_numbered_parameters(nb_ctx *cx, const nb_theorem *theorem)
{
    const nb_type_instance renaming = nb_numbered_parameters(cx, theorem->parameters);
    nb_theorem renamed = {theorem->name,
                          .statement = nb_instantiate_types(cx, theorem->statement, &renaming)};
    for (size_t i = 0; i < renaming.count; i++)
        NB_PUSH(cx, renamed.parameters, renaming.types[i]->name);
    return renamed;
}

void nb_show_theorem(const nb_session *session, const nb_state *state, const nb_theorem *theorem)
{
    if (nb_is_silent(session))
        return;
    const nb_theorem shown =
        nb_is_dotted(theorem->name) ? nb_with_numbered_parameters(session->cx, theorem) : *theorem;
    theorem = &shown;
    nb_printer printer = nb_session_printer(session, state);
    nb_text *text = &printer.text;
    nb_text_open(text, 2);
    nb_text_add(text, "Theorem ");
    nb_text_symbol(text, theorem->name);
    for (size_t i = 0; i < theorem->parameters.count; i++) {
        nb_text_add(text, i == 0 ? " [" : ",");
        nb_text_symbol(text, theorem->parameters.at[i]);
    }
    nb_text_add(text, theorem->parameters.count > 0 ? "] :" : " :");
    nb_text_gap(text);
    nb_print_formula(&printer, theorem->statement);
    nb_text_add(text, ".");
    nb_text_close(text);
    nb_text_newline(text);
    nb_text_newline(text);
    nb_say_printed(session, &printer);
}

bool nb_do_show(const nb_session *session, const nb_command *command, nb_state *state)
{
    const nb_symbol *name = command->name.symbol;
    nb_ctx *cx = session->cx;
    if (!nb_meant_theorem(cx, state->theory, name) &&
        (nb_meant_constant(cx, state->theory, name) || nb_meant_kind(cx, state->theory, name)))
        return nb_do_print(session, command, state);
    const nb_theorem *theorem = NULL;
    if (!nb_theorem_named(cx, state, command->name, &theorem))
        return (nb_find_instance(state, name) || nb_find_template(state, name)) &&
               nb_extend_message(cx, ". For the module, write `Show Module %s.`", name->text);
    nb_show_theorem(session, state, theorem);
    return true;
}

/* The parts that `as` leaves unnamed are numbered after the theorem, without its instance. */
static bool name_parts(nb_ctx *cx, const nb_command *split, const nb_theorem *whole,
                       nb_state *state, nb_symbols *names)
{
    const nb_formula *conclusion = whole->statement;
    while (conclusion->kind == NB_FORALL || conclusion->kind == NB_NABLA ||
           conclusion->kind == NB_IMPLIES)
        conclusion = conclusion->args[conclusion->kind == NB_IMPLIES];
    nb_terms parts = {0};
    nb_flatten(cx, conclusion, NB_AND, &parts);
    for (size_t i = 0; parts.count > 1 && i < parts.count; i++) {
        const char *numbered = nb_format(cx, "%s%zu", nb_last_part(whole->name), i + 1);
        nb_name name = i < split->names.count ? split->names.at[i]
                                              : (nb_name){nb_intern(cx, numbered), split->span};
        NB_TRY(nb_name_item(cx, state, NB_THEOREM_NAMES, &name));
        NB_PUSH(cx, *names, name.symbol);
        if (nb_in_module(state) && nb_note_on(cx, state->modules->notes, whole->name).assumed)
            nb_set_note(cx, &nb_edit_scope(cx, state)->notes, name.symbol,
                        (nb_item_note){.assumed = true});
    }
    return true;
}

bool nb_do_split(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    const nb_theory *before = state->theory;
    const nb_theorem *whole = NULL;
    nb_symbols made = {0};
    NB_TRY(nb_theorem_named(cx, state, command->name, &whole));
    nb_symbols names = {0};
    NB_TRY(name_parts(cx, command, whole, state, &names) &&
           nb_split_theorem(cx, &state->theory, whole, names, &made));
    for (size_t i = 0; i < made.count; i++) {
        const nb_theorem *part = nb_find_theorem(state->theory, made.at[i]);
        const nb_span place = i < command->names.count ? command->names.at[i].span : command->span;
        nb_add_stated(
            cx, state,
            (nb_stated_theorem){.name = {made.at[i], place}, .theorem = part, .whole = whole});
        nb_show_theorem(session, state, part);
        nb_warn_if_overriding(cx, before, state->stated->name);
    }
    return true;
}

typedef struct solution_writer {
    const nb_session *session;
    const nb_state *state;
    nb_binders variables;
} solution_writer;

static void write_solution(void *listener, const nb_term *const *values)
{
    const solution_writer *writer = listener;
    nb_printer printer = nb_session_printer(writer->session, writer->state);
    nb_text_add(&printer.text, "Found solution:");
    nb_text_newline(&printer.text);
    for (size_t i = 0; i < writer->variables.count; i++) {
        nb_text_symbol(&printer.text, writer->variables.at[i].name);
        nb_text_add(&printer.text, " = ");
        nb_print_term(&printer, values[i]);
        nb_text_newline(&printer.text);
    }
    nb_text_newline(&printer.text);
    nb_say_printed(writer->session, &printer);
}

bool nb_do_query(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_open_term query;
    NB_TRY(nb_elab_query(session->cx, state->theory, command->formula, &query));
    /* A query only prints, so a silent session need not run it. */
    if (nb_is_silent(session))
        return true;
    const nb_settings settings = settings_of(session, state);
    solution_writer writer = {session, state, query.variables};
    NB_TRY(nb_query(session->cx, state->theory, &settings, query.variables, query.body,
                    write_solution, &writer));
    nb_say(session, "No more solutions.\n");
    return true;
}
