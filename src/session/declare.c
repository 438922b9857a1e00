/* Kind, Type, Close, Define and Suspend. */
#include "elab/declarations.h"
#include "session/commands.h"
#include "session/module.h"

static bool check_lower_case(nb_ctx *cx, const char *what, nb_name name)
{
    return !nb_is_capitalised(name.symbol) ||
           nb_fail_at(cx, NB_ERROR_GENERAL, name.span, "%s may not begin with a capital letter: %s",
                      what, name.symbol->text);
}

static bool check_no_constant(nb_ctx *cx, const nb_theory *theory, nb_name name)
{
    return !nb_find_constant(theory, name.symbol) ||
           nb_fail_at(cx, NB_ERROR_GENERAL, name.span, "Predicate or constant %s already exists",
                      name.symbol->text);
}

bool nb_add_kind(nb_ctx *cx, const nb_theory **theory, nb_name name, size_t arity)
{
    return check_lower_case(cx, "Types", name) &&
           (nb_declare_kind(cx, theory, name.symbol, arity) || nb_locate(cx, name.span));
}

bool nb_add_constant(nb_ctx *cx, const nb_theory **theory, nb_name name, const nb_type *type)
{
    return check_lower_case(cx, "Constants", name) && check_no_constant(cx, *theory, name) &&
           (nb_declare_constant(cx, theory, name.symbol, type) || nb_locate(cx, name.span));
}

bool nb_same_scheme(nb_ctx *cx, const nb_type *left, const nb_type *right)
{
    if (left == right)
        return true;
    nb_symbols from = {0};
    nb_symbols to = {0};
    nb_type_parameters(cx, left, &from);
    nb_type_parameters(cx, right, &to);
    if (from.count != to.count)
        return false;
    const nb_type **types = NB_ARRAY(cx, const nb_type *, to.count);
    for (size_t i = 0; i < to.count; i++)
        types[i] = nb_type_parameter(cx, to.at[i]);
    return nb_type_substitute(cx, left, &(nb_type_instance){from.count, from.at, types, NULL}) ==
           right;
}

static const char release_allows[] = "; `--dialect 2.1.0` allows this";

bool nb_do_kind(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    for (size_t i = 0; i < command->names.count; i++) {
        const nb_name name = command->names.at[i];
        if (command->dialect < NB_DIALECT_2_1_0 && !nb_in_module(state) &&
            !check_no_constant(cx, state->theory, name))
            return nb_extend_message(cx, release_allows);
        NB_TRY(nb_add_kind(cx, &state->theory, name, command->arity));
    }
    return true;
}

/* In dialect 2.1.0 a declaration may be repeated. That changes nothing. */
static bool check_repetition(nb_ctx *cx, const nb_theory *theory, const nb_command *command,
                             nb_name name, const nb_type *type)
{
    const nb_declaration *earlier = nb_find_constant(theory, name.symbol);
    if (!earlier)
        return true;
    const bool agrees = nb_same_scheme(cx, earlier->type, type);
    if (command->dialect < NB_DIALECT_2_1_0)
        return check_no_constant(cx, theory, name) ||
               (agrees && nb_extend_message(cx, release_allows));
    return agrees ||
           nb_fail_at(cx, NB_ERROR_GENERAL, name.span,
                      "Constant %s has inconsistent type declarations: it has type %s already",
                      name.symbol->text, nb_show_type(cx, earlier->type));
}

/* Abella's rule for the undefined predicates of a module. */
static bool check_first_order(nb_ctx *cx, const nb_command *command, const nb_type *type)
{
    const nb_type *prop = cx->store->prop;
    for (; nb_type_result(type) == prop && type != prop; type = type->args[1])
        if (nb_type_mentions(type->args[0], prop))
            return nb_fail_at(cx, NB_ERROR_GENERAL, command->types.at[0]->span,
                              "Declared predicate %s may not take an argument containing prop "
                              "inside a module",
                              command->names.at[0].symbol->text);
    return true;
}

bool nb_do_type(const nb_session *session, const nb_command *command, nb_state *state)
{
    const nb_theory *before = state->theory;
    const nb_type *type = NULL;
    NB_TRY(nb_elab_declared_type(session->cx, before, command->types.at[0], &type));
    NB_TRY(!nb_in_module(state) || check_first_order(session->cx, command, type));
    for (size_t i = 0; i < command->names.count; i++) {
        const nb_name name = command->names.at[i];
        NB_TRY(check_repetition(session->cx, before, command, name, type));
        const bool repeated = nb_find_constant(state->theory, name.symbol);
        NB_TRY(repeated || nb_add_constant(session->cx, &state->theory, name, type));
    }
    return true;
}

bool nb_do_close(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    nb_types types = {0};
    for (size_t i = 0; i < command->types.count; i++) {
        const nb_ast_type *ast = command->types.at[i];
        const nb_type *type = NULL;
        NB_TRY(nb_elab_declared_type(cx, state->theory, ast, &type));
        if (type->kind != NB_TYPE_CONSTRUCTOR || (type->flags & NB_HAS_PARAMETER))
            return nb_fail_at(
                cx, NB_ERROR_GENERAL, ast->span,
                "Cannot close %s: only a base type without type variables can be closed",
                nb_show_type(cx, type));
        NB_PUSH(cx, types, type);
    }
    return nb_close(cx, &state->theory, types);
}

bool nb_do_define(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_definition *block = NB_NEW(session->cx, nb_definition);
    NB_TRY(nb_elab_definition(session->cx, state->theory, command, block));
    NB_TRY(nb_define(session->cx, &state->theory, block));
    const nb_declaration *first = nb_find_constant(state->theory, block->predicates.at[0].name);
    nb_warn_about_definition(session, first->definition, command->predicates.at[0].name.span);
    return true;
}

bool nb_do_suspend(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_open_term pattern;
    const bool *watched = NULL;
    NB_TRY(nb_elab_suspension(session->cx, state->theory, command, &pattern, &watched));
    const nb_suspension added = {pattern.variables, watched, pattern.body, state->suspensions};
    state->suspensions = nb_copy(session->cx, &added, sizeof added);
    return true;
}
