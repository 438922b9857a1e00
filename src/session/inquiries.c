/* Commands that only look: Find, Assumptions, Print and Check. */
#include "kernel/substitute.h"
#include "kernel/support.h"
#include "os/paths.h"
#include "session/commands.h"
#include "session/output.h"
#include "syntax/items.h"
#include "syntax/spelling.h"
#include "tactics/table.h"

static bool mentions(nb_ctx *cx, const nb_term *term, const nb_symbol *constant)
{
    nb_guard(cx);
    const nb_term *head = nb_head(term);
    if (head->kind == NB_CONSTANT && head->name == constant)
        return true;
    for (size_t i = 0; !nb_kind_is_leaf(term->kind) && i < term->argc; i++)
        if (mentions(cx, term->args[i], constant))
            return true;
    return false;
}

static bool is_wanted(nb_ctx *cx, const nb_theory *theory, const nb_command *find,
                      const nb_theorem *theorem)
{
    for (size_t i = 0; i < find->texts.count; i++)
        NB_TRY(strstr(theorem->name->text, find->texts.at[i].text));
    for (size_t i = 0; i < find->names.count; i++)
        NB_TRY(mentions(cx, theorem->statement,
                        nb_meant_name(cx, theory, NB_CONSTANT_NAMES, find->names.at[i].symbol)));
    return true;
}

static bool check_constant(nb_ctx *cx, const nb_theory *theory, nb_name name)
{
    if (nb_meant_constant(cx, theory, name.symbol))
        return true;
    const char *text = name.symbol->text;
    if (nb_find_theorem(theory, name.symbol))
        return nb_fail_at(cx, NB_ERROR_GENERAL, name.span,
                          "%s is a theorem, not a constant. To search by name, write \"%s\"", text,
                          text);
    nb_fail_at(cx, NB_ERROR_GENERAL, name.span, "Unknown constant: %s", text);
    return nb_suggest_from(cx, name.symbol, theory, nb_list_constants);
}

bool nb_do_find(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    for (size_t i = 0; i < command->names.count; i++)
        NB_TRY(check_constant(cx, state->theory, command->names.at[i]));
    const nb_entries entries = nb_theory_entries(cx, state->theory);
    size_t found = 0;
    for (size_t i = 0; i < entries.count; i++) {
        if (entries.at[i]->kind != NB_ENTRY_THEOREM)
            continue;
        const nb_theorem *theorem = entries.at[i]->theorem;
        const bool overridden = nb_meant_theorem(cx, state->theory, theorem->name) != theorem;
        if (overridden || !is_wanted(cx, state->theory, command, theorem))
            continue;
        nb_show_theorem(session, state, theorem);
        found++;
    }
    nb_say(session, found == 0
                        ? "Found no theorem.\n"
                        : nb_format(cx, "Found %zu theorem%s.\n", found, found > 1 ? "s" : ""));
    return true;
}

const char *nb_assumption_phrase(nb_ctx *cx, const nb_theory *theory, nb_assumption assumption)
{
    static const struct {
        const char *before, *after;
    } phrases[] = {
        [NB_ASSUMES_SKIP] = {"a skip in the proof of", ""},
        [NB_ASSUMES_UNCHECKED] = {"the definition of", ", which is not known to be stratified"},
        [NB_ASSUMES_INDUCTION] = {"(co)induction on", ", which is only ground-stratified"},
        [NB_ASSUMES_BROKEN] = {"the broken proof of", ""},
        [NB_ASSUMES_AXIOM] = {"the axiom", ""},
    };
    const bool imported = assumption.origin != nb_theory_origin(theory);
    return nb_format(cx, "%s %s%s%s", phrases[assumption.kind].before, assumption.name->text,
                     imported ? nb_format(cx, " (in %s)", assumption.origin->text) : "",
                     phrases[assumption.kind].after);
}

bool nb_do_assumptions(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    const nb_theorem *theorem = NULL;
    NB_TRY(nb_theorem_named(cx, state, command->name, &theorem));
    const nb_assumptions assumptions = theorem->assumptions;
    nb_say(session, nb_format(cx, "Theorem %s rests on%s\n", theorem->name->text,
                              assumptions.count == 0 ? " no assumptions." : ""));
    for (size_t i = 0; i < assumptions.count; i++) {
        nb_assumption shown = assumptions.at[i];
        if (shown.origin != nb_theory_origin(state->theory))
            shown.origin = nb_intern(cx, nb_tidy_path(cx, shown.origin->text));
        nb_say(session, nb_format(cx, "  %s\n", nb_assumption_phrase(cx, state->theory, shown)));
    }
    return true;
}

/* Print */

/* Puts a variable of its name for each binder, so that the printer shows that name. */
static const nb_term *opened(nb_ctx *cx, const nb_term *term, nb_binders binders)
{
    const nb_term **variables = NB_ARRAY(cx, const nb_term *, binders.count);
    for (size_t i = 0; i < binders.count; i++)
        variables[i] = nb_variable(cx, NB_EIGEN, binders.at[i].name, binders.at[i].type, 0);
    return nb_instantiate(cx, term, binders.count, variables);
}

void nb_print_defining_clause(nb_printer *printer, const nb_clause *clause)
{
    nb_ctx *cx = printer->text.cx;
    const nb_formula *head = nb_atom(cx, clause->head, (nb_mark){0});
    for (size_t i = clause->nablas.count; i-- > 0;)
        head = nb_quantifier(cx, NB_NABLA, clause->nablas.at[i], i > 0, head);
    nb_text_open(&printer->text, 2);
    nb_print_formula(printer, opened(cx, head, clause->variables));
    if (clause->body->kind != NB_TRUE) {
        nb_text_add(&printer->text, " :=");
        nb_text_gap(&printer->text);
        nb_print_formula(printer, opened(cx, clause->body, clause->variables));
    }
    nb_text_close(&printer->text);
}

static void print_definition(nb_printer *printer, const nb_definition *block)
{
    nb_text *text = &printer->text;
    nb_text_open(text, 2);
    nb_text_add(text, block->coinductive ? "CoDefine " : "Define ");
    for (size_t i = 0; i < block->predicates.count; i++) {
        if (i > 0) {
            nb_text_add(text, ",");
            nb_text_newline(text);
        }
        nb_text_symbol(text, block->predicates.at[i].name);
        nb_text_add(text, " : ");
        nb_print_type(printer, block->predicates.at[i].type);
    }
    nb_text_close(text);
    for (size_t i = 0; i < block->clauses.count; i++) {
        nb_text_add(text, i == 0 ? " by" : ";");
        nb_text_newline(text);
        nb_text_add(text, "  ");
        nb_print_defining_clause(printer, &block->clauses.at[i]);
    }
    nb_text_add(text, ".");
    nb_text_newline(text);
}

static void print_rule(nb_printer *printer, const nb_rule *rule)
{
    nb_text *text = &printer->text;
    nb_ctx *cx = text->cx;
    if (rule->label) {
        nb_text_add(text, nb_format(cx, "%%:%s:", rule->label->text));
        nb_text_newline(text);
    }
    nb_text_open(text, 2);
    nb_print_term(printer, opened(cx, rule->head, rule->variables));
    for (size_t i = 0; i < rule->premises.count; i++) {
        const nb_term *premise = rule->premises.at[i];
        /* The body of a `pi` would take in the premises after it. */
        const bool bracketed =
            i + 1 < rule->premises.count && nb_is_call(premise, cx->store->pi, 1);
        nb_text_add(text, i == 0 ? " :-" : ",");
        nb_text_gap(text);
        nb_text_add(text, bracketed ? "(" : "");
        nb_print_term(printer, opened(cx, premise, rule->variables));
        nb_text_add(text, bracketed ? ")" : "");
    }
    nb_text_add(text, ".");
    nb_text_close(text);
    nb_text_newline(text);
}

static void print_typing(nb_printer *printer, const nb_declaration *constant)
{
    nb_text_add(&printer->text, nb_format(printer->text.cx, "Type %s ", constant->name->text));
    nb_print_type(printer, constant->type);
    nb_text_add(&printer->text, ".");
    nb_text_newline(&printer->text);
}

void nb_print_kind_declaration(nb_text *text, const nb_entry *kind)
{
    nb_text_add(text, nb_format(text->cx, "Kind %s type", kind->name->text));
    for (size_t i = 0; i < kind->arity; i++)
        nb_text_add(text, " -> type");
    nb_text_add(text, ".");
}

/* With its constructors, oldest first. */
static void print_kind(nb_printer *printer, const nb_theory *theory, const nb_entry *kind)
{
    nb_text *text = &printer->text;
    nb_print_kind_declaration(text, kind);
    nb_text_newline(text);
    nb_symbols names = {0};
    nb_list_constants(text->cx, theory, &names);
    for (size_t i = names.count; i-- > 0;) {
        const nb_declaration *constant = nb_find_constant(theory, names.at[i]);
        const nb_type *result = nb_type_result(constant->type);
        if (result->kind == NB_TYPE_CONSTRUCTOR && result->name == kind->name)
            print_typing(printer, constant);
    }
}

bool nb_print_declaration(nb_printer *printer, const nb_theory *theory, const nb_symbol *name)
{
    const nb_entry *kind = nb_meant_kind(printer->text.cx, theory, name);
    const nb_declaration *constant = nb_meant_constant(printer->text.cx, theory, name);
    if (kind)
        print_kind(printer, theory, kind);
    if (constant && constant->definition)
        print_definition(printer, constant->definition);
    else if (constant)
        print_typing(printer, constant);
    for (size_t i = 0; constant && i < constant->rules.count; i++)
        print_rule(printer, &constant->rules.at[i]);
    return kind || constant;
}

/* Shows the hypothesis of that name, if there is one. */
static bool show_hypothesis(const nb_session *session, const nb_state *state, const nb_symbol *name)
{
    const nb_subgoal *subgoal = state->proof.subgoals;
    const nb_formula *formula = subgoal ? nb_hypothesis_named(subgoal, name) : NULL;
    NB_TRY(formula);
    nb_printer printer = nb_session_printer(session, state);
    nb_text_add(&printer.text, nb_format(session->cx, "%s : ", name->text));
    nb_print_formula(&printer, formula);
    nb_text_newline(&printer.text);
    nb_say_printed(session, &printer);
    return true;
}

bool nb_do_print(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    const nb_symbol *name = command->name.symbol;
    const nb_theorem *theorem = nb_meant_theorem(cx, state->theory, name);
    const bool is_hypothesis = show_hypothesis(session, state, name);
    nb_printer printer = nb_session_printer(session, state);
    const bool is_declared = nb_print_declaration(&printer, state->theory, name);
    nb_say_printed(session, &printer);
    if (theorem)
        nb_show_theorem(session, state, theorem);
    if (theorem || is_hypothesis || is_declared)
        return true;
    nb_symbols names = {0};
    nb_list_constants(cx, state->theory, &names);
    nb_list_types(cx, state->theory, &names);
    nb_list_theorems(cx, state->theory, &names);
    nb_fail_at(cx, NB_ERROR_GENERAL, command->name.span,
               "There is no type, constant, definition or theorem named %s", name->text);
    return nb_suggest(cx, name, names);
}

/* Check */

/* The variables of the current subgoal, and the nominals in its formulas. */
static nb_environment environment_of(nb_ctx *cx, const nb_state *state)
{
    const nb_subgoal *subgoal = state->proof.subgoals;
    nb_environment environment = {.theory = state->theory};
    if (!subgoal)
        return environment;
    environment.parameters = state->claim.parameters;
    environment.locals = nb_table_locals(cx, &subgoal->table);
    for (size_t i = 0; i <= nb_hypothesis_count(subgoal); i++) {
        const nb_terms support =
            nb_support(cx, i == 0 ? nb_goal_of(subgoal) : nb_hypothesis_at(subgoal, i - 1).formula);
        for (size_t k = 0; k < support.count; k++)
            NB_PUSH(cx, environment.nominals, support.at[k]);
    }
    return environment;
}

static bool is_local(const nb_environment *environment, const nb_symbol *name)
{
    for (size_t i = 0; i < environment->locals.count; i++)
        if (environment->locals.at[i].name == name)
            return true;
    return false;
}

bool nb_do_check(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    const nb_environment environment = environment_of(cx, state);
    const nb_ast_term *written = command->term;
    const bool is_global = written->kind == NB_AST_NAME && written->name && !written->annotation &&
                           !is_local(&environment, written->name);
    const nb_declaration *constant =
        is_global ? nb_meant_constant(cx, state->theory, written->name) : NULL;
    if (is_global && !constant && show_hypothesis(session, state, written->name))
        return true;
    if (is_global && !constant && nb_meant_theorem(cx, state->theory, written->name)) {
        nb_show_theorem(session, state, nb_meant_theorem(cx, state->theory, written->name));
        return true;
    }
    /* A constant alone keeps its type variables, which inference would have to fill in. */
    const size_t trail = nb_trail_here(cx);
    const nb_type *type = constant ? constant->type : nb_type_unknown(cx);
    const nb_term *term = NULL;
    NB_TRY(constant || nb_elab_term(cx, &environment, written, type, &term));
    nb_printer printer = nb_session_printer(session, state);
    nb_text_open(&printer.text, 2);
    if (constant)
        nb_text_symbol(&printer.text, constant->name);
    else
        nb_print_term(&printer, term);
    nb_text_gap(&printer.text);
    nb_text_add(&printer.text, ": ");
    nb_print_type(&printer, type);
    nb_text_close(&printer.text);
    nb_text_newline(&printer.text);
    nb_trail_undo(cx, trail);
    nb_say_printed(session, &printer);
    return true;
}
