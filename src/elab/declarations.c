#include "elab/declarations.h"

#include "elab/clause_nominals.h"
#include "elab/implicit.h"
#include "elab/infer.h"
#include "elab/measure.h"
#include "elab/open_lists.h"
#include "syntax/habits.h"
#include "syntax/print.h"

static void declare_variables(nb_typing *in, nb_names names)
{
    for (size_t i = 0; i < names.count; i++)
        nb_push_binder(in->cx, &in->scope, (nb_binder){names.at[i].symbol, nb_infer_unknown(in)});
}

/* Settles the outermost variables in scope, which `names` declared. */
static bool settle_variables(nb_typing *in, nb_names names, nb_binders *variables)
{
    *variables = NB_BORROWED(nb_binders, in->scope.all.at, names.count);
    for (size_t i = 0; i < names.count; i++)
        NB_TRY(nb_settle_binder(in, names.at[i].span, &variables->at[i]));
    return true;
}

static bool check_quantifiable(const nb_typing *in, nb_names names, nb_binders variables)
{
    for (size_t i = 0; i < names.count; i++)
        NB_TRY(nb_check_quantifiable(in, names.at[i].span, variables.at[i]));
    return true;
}

/* Definitions */

static bool add_predicate(nb_ctx *cx, const nb_theory *theory, nb_ast_binder ast,
                          nb_binder_table *predicates)
{
    const nb_name name = ast.name;
    nb_binder predicate = {name.symbol, NULL};
    NB_TRY(nb_elab_declared_type(cx, theory, ast.type, &predicate.type));
    if (nb_is_capitalised(name.symbol))
        return nb_fail_at(cx, NB_ERROR_GENERAL, name.span,
                          "A predicate may not begin with a capital letter: %s", name.symbol->text);
    const nb_ast_type *result = ast.type;
    while (result->kind == NB_AST_ARROW)
        result = result->args.at[1];
    if (nb_type_result(predicate.type) != cx->store->prop) {
        nb_fail_at(cx, NB_ERROR_GENERAL, result->span,
                   "The type of the predicate %s must end in prop", name.symbol->text);
        nb_advise_on_name(cx);
        return false;
    }
    const nb_binder *twin = nb_find_binder(predicates, name.symbol);
    if (nb_find_constant(theory, name.symbol) || (twin && twin->type != predicate.type))
        return nb_fail_at(cx, NB_ERROR_GENERAL, name.span,
                          "Predicate or constant %s already exists", name.symbol->text);
    if (!twin)
        nb_push_binder(cx, predicates, predicate);
    return true;
}

static bool check_shared_parameters(nb_ctx *cx, const nb_command *define,
                                    const nb_binder_table *predicates, nb_symbols parameters)
{
    for (size_t i = 0; i < define->predicates.count; i++) {
        const nb_name name = define->predicates.at[i].name;
        nb_symbols own = {0};
        nb_type_parameters(cx, nb_find_binder(predicates, name.symbol)->type, &own);
        for (size_t k = 0; own.count < parameters.count && k < parameters.count; k++)
            if (!nb_symbols_have(&own, parameters.at[k]))
                return nb_fail_at(cx, NB_ERROR_GENERAL, name.span,
                                  "The type of %s lacks the type variable %s, which another "
                                  "predicate of this definition has",
                                  name.symbol->text, parameters.at[k]->text);
    }
    return true;
}

static bool check_head_shape(nb_ctx *cx, const nb_ast_formula *head)
{
    const nb_ast_formula *atom = head->kind == NB_NABLA ? head->right : head;
    return atom->kind == NB_ATOM ||
           nb_fail_at(cx, NB_ERROR_GENERAL, atom->span,
                      "The head of a clause must be an atom, under at most one `nabla`");
}

static bool build_head(nb_typing *in, const nb_typed *head, nb_clause *clause)
{
    for (; head->kind == NB_NABLA; head = head->args[0]) {
        nb_binder binder = {head->name, head->type};
        NB_TRY(nb_settle_binder(in, head->span, &binder));
        NB_PUSH(in->cx, clause->nablas, binder);
    }
    NB_TRY(nb_build(in, head->args[0], &clause->head));
    const nb_term *predicate = nb_head(clause->head);
    if (predicate->kind != NB_CONSTANT)
        return nb_fail_at(in->cx, NB_ERROR_GENERAL, head->span,
                          "The head of a clause must start with a predicate, not with a variable");
    return nb_find_binder(&in->predicates, predicate->name) ||
           nb_fail_at(in->cx, NB_ERROR_GENERAL, head->span,
                      "Found a stray clause for %s, which is not being defined here",
                      predicate->name->text);
}

static bool elab_rule(nb_typing *in, nb_ast_rule rule, nb_clause *clause)
{
    NB_TRY(check_head_shape(in->cx, rule.head));
    const nb_names names = nb_implicit_in_formula(in->cx, rule.head).names;
    declare_variables(in, names);
    const nb_typed *head = NULL;
    const nb_typed *body = NULL;
    NB_TRY(nb_infer_formula(in, rule.head, &head));
    in->nominals = (nb_binder_table){0}; /* The head and the body type theirs separately. */
    NB_TRY(!rule.body || nb_infer_formula(in, rule.body, &body));
    nb_close_open_lists(in, 2, (const nb_typed *[]){head, body});
    NB_TRY(settle_variables(in, names, &clause->variables) && build_head(in, head, clause));
    clause->body = nb_truth(in->cx, true);
    return !body || nb_build(in, body, &clause->body);
}

/* Where the rules of dialect 2.1.0 differ. */
static bool finish_clause(const nb_typing *in, nb_ast_rule rule, nb_dialect dialect,
                          nb_clause *clause)
{
    nb_ctx *cx = in->cx;
    const nb_theory *theory = in->environment->theory;
    if (dialect < NB_DIALECT_2_1_0)
        return true;
    nb_bind_clause_nominals(cx, theory, clause);
    return (nb_check_prop_is_no_data(cx, theory, clause->head) || nb_locate(cx, rule.head->span)) &&
           (!rule.body || nb_check_prop_is_no_data(cx, theory, clause->body) ||
            nb_locate(cx, rule.body->span));
}

bool nb_elab_definition(nb_ctx *cx, const nb_theory *theory, const nb_command *define,
                        nb_definition *block)
{
    *block = (nb_definition){.coinductive = define->coinductive};
    nb_environment environment = {.theory = theory};
    nb_binder_table predicates = {0};
    for (size_t i = 0; i < define->predicates.count; i++)
        NB_TRY(add_predicate(cx, theory, define->predicates.at[i], &predicates));
    block->predicates = predicates.all;
    for (size_t i = 0; i < block->predicates.count; i++)
        nb_type_parameters(cx, block->predicates.at[i].type, &environment.parameters);
    NB_TRY(check_shared_parameters(cx, define, &predicates, environment.parameters));
    for (size_t i = 0; i < define->rules.count; i++) {
        const size_t trail = nb_trail_here(cx);
        nb_tree_space space;
        nb_typing in = {.cx = cx,
                        .room = NB_ROOM_FOR_TREE(space),
                        .environment = &environment,
                        .setting = define->dialect >= NB_DIALECT_2_1_0 ? NB_IN_STATEMENT
                                                                       : NB_IN_DEFINITION,
                        .predicates = predicates};
        nb_clause clause = {0};
        NB_TRY(elab_rule(&in, define->rules.at[i], &clause));
        nb_trail_undo(cx, trail);
        NB_TRY(finish_clause(&in, define->rules.at[i], define->dialect, &clause));
        NB_PUSH(cx, block->clauses, clause);
    }
    nb_choose_measure(cx, block);
    return true;
}

/* Queries and patterns */

bool nb_elab_query(nb_ctx *cx, const nb_theory *theory, const nb_ast_formula *ast,
                   nb_open_term *query)
{
    const size_t trail = nb_trail_here(cx);
    const nb_environment environment = {.theory = theory};
    nb_typing in = {.cx = cx, .environment = &environment, .setting = NB_IN_QUERY};
    const nb_names names = nb_implicit_in_formula(cx, ast).names;
    declare_variables(&in, names);
    const nb_typed *typed = NULL;
    NB_TRY(nb_infer_formula(&in, ast, &typed));
    nb_close_open_lists(&in, 1, &typed);
    NB_TRY(settle_variables(&in, names, &query->variables));
    NB_TRY(check_quantifiable(&in, names, query->variables) && nb_build(&in, typed, &query->body));
    nb_trail_undo(cx, trail);
    return true;
}

/* `variables` holds the first occurrence of each; any other one is a repetition. */
static bool check_linear(nb_ctx *cx, const nb_ast_term *term, const nb_implicits *variables)
{
    nb_guard(cx);
    if (term->kind == NB_AST_NAME) {
        const size_t position =
            term->name ? nb_symbol_table_get(&variables->positions, term->name) : 0;
        return !position || variables->names.at[position - 1].span.start == term->span.start ||
               nb_fail_at(cx, NB_ERROR_GENERAL, term->span,
                          "Repeated variable %s: a pattern may use each only once",
                          term->name->text);
    }
    NB_TRY(check_linear(cx, term->inner, variables));
    for (size_t i = 0; i < term->args.count; i++)
        NB_TRY(check_linear(cx, term->args.at[i], variables));
    return true;
}

static bool choose_watched(nb_ctx *cx, const nb_command *suspend, const nb_implicits *variables,
                           const bool **watched)
{
    const nb_ast_term *pattern = suspend->term;
    const nb_implicits named = nb_implicit_in_terms(cx, NB_BORROWED(nb_ast_terms, &pattern, 1));
    NB_TRY(check_linear(cx, pattern, &named));
    const nb_names chosen = suspend->names.count > 0 ? suspend->names : named.names;
    bool *flags = nb_alloc_zeroed(cx, variables->names.count);
    for (size_t i = 0; i < chosen.count; i++) {
        const nb_name name = chosen.at[i];
        if (!nb_symbol_table_get(&named.positions, name.symbol))
            return nb_fail_at(cx, NB_ERROR_GENERAL, name.span,
                              "%s is not a variable of the pattern", name.symbol->text);
        flags[nb_symbol_table_get(&variables->positions, name.symbol) - 1] = true;
    }
    *watched = flags;
    return true;
}

bool nb_elab_suspension(nb_ctx *cx, const nb_theory *theory, const nb_command *suspend,
                        nb_open_term *pattern, const bool **watched)
{
    const size_t trail = nb_trail_here(cx);
    const nb_ast_term *ast = suspend->term;
    ast = nb_name_holes(cx, NB_BORROWED(nb_ast_terms, &ast, 1)).at[0];
    const nb_implicits implicit = nb_implicit_in_terms(cx, NB_BORROWED(nb_ast_terms, &ast, 1));
    const nb_names names = implicit.names;
    NB_TRY(choose_watched(cx, suspend, &implicit, watched));

    const nb_environment environment = {.theory = theory};
    nb_typing in = {.cx = cx, .environment = &environment};
    declare_variables(&in, names);
    const nb_type *type = NULL;
    const nb_typed *typed = NULL;
    NB_TRY(nb_infer_term(&in, ast, &type, &typed));
    type = nb_type_resolve(cx, type);
    if (type != cx->store->prop && type != cx->store->o)
        return nb_fail_at(cx, NB_ERROR_TYPING, ast->span,
                          "A pattern must have type prop or o, but this has type %s",
                          nb_show_type(cx, type));
    nb_generalise(&in);
    NB_TRY(settle_variables(&in, names, &pattern->variables) &&
           nb_build(&in, typed, &pattern->body));
    nb_trail_undo(cx, trail);
    return nb_head(pattern->body)->kind == NB_CONSTANT ||
           nb_fail_at(cx, NB_ERROR_GENERAL, ast->span, "A pattern must start with a predicate");
}
