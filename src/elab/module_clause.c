/* Clauses and goals. Those in Teyjus's syntax are brought into the form that Abella's have: a clause is
 * `pi X\ G1 => ... => Gn => H`, with its goals in the order of solving, and a conjunction is `&`. */
#include "elab/implicit.h"
#include "elab/infer.h"
#include "elab/module.h"
#include "elab/module_terms.h"
#include "kernel/judgment.h"
#include "kernel/substitute.h"

/* The normal form */

/* A goal above the clause in hand, and the number of binders around it. */
typedef struct premise {
    const nb_term *goal;
    size_t depth;
    const struct premise *outer;
} premise;

typedef struct normaliser {
    nb_ctx *cx;
    const nb_module_context *context;
    NB_VECTOR(bool) constant; /* For each binder, whether it is the `pi` of a goal. */
} normaliser;

static bool normal_goal(normaliser *n, const nb_term *goal, const nb_term **normal);

static bool is_conjunction(const normaliser *n, const nb_term *term)
{
    return nb_is_call(term, n->cx->store->conjoin, 2) ||
           nb_builtin_of(n->context->program, term) == NB_BUILTIN_COMMA;
}

/* `term` is `pi` or `sigma` with its argument, and `body` is to replace what that binds. */
static const nb_term *quantify_again(nb_ctx *cx, const nb_term *term, const nb_term *body)
{
    const nb_term *old = term->args[0];
    const nb_binder binder = {old->kind == NB_LAMBDA ? old->name : nb_intern(cx, "x"),
                              term->head->type->args[0]->args[0]};
    const nb_term *function = nb_lambda(cx, binder, body);
    return nb_apply(cx, term->head, 1, &function);
}

static bool check_head(const normaliser *n, const nb_term *atom)
{
    const nb_module_context *context = n->context;
    const nb_term *head = nb_head(atom);
    if (head->kind == NB_BOUND)
        return n->constant.at[n->constant.count - 1 - head->index] ||
               nb_fail(n->cx, "A clause whose head starts with a variable is not supported, unless "
                              "a `pi` of a goal around it binds that");
    const nb_notation_word *word = head->kind == NB_CONSTANT
                                       ? nb_notation_find(&context->program->constants, head->name)
                                       : NULL;
    if (word && word->builtin)
        return nb_fail(n->cx, "The built-in `%s` cannot be the head of a clause%s",
                       word->spelling->text,
                       word->fixity.kind ? "" : ". To define your own, declare its type");
    const nb_notation_word *own =
        word ? nb_notation_find(&context->scope->constants, word->spelling) : NULL;
    return !own || !own->closed || own->name != word->name ||
           nb_fail(n->cx,
                   "This module can have no clause for %s, which is `useonly` here or "
                   "`exportdef` in a module that it uses",
                   word->spelling->text);
}

/* `G1 => ... => Gn => rest`, for the conjuncts of the normal `goal`. */
static const nb_term *assume_conjuncts(nb_ctx *cx, const nb_term *goal, const nb_term *rest)
{
    nb_guard(cx);
    for (; nb_is_call(goal, cx->store->conjoin, 2); goal = goal->args[0])
        rest = assume_conjuncts(cx, goal->args[1], rest);
    return nb_goal_implication(cx, goal, rest);
}

/* As in Teyjus, the innermost of `premises` is solved first. */
static const nb_term *assume_premises(const normaliser *n, const premise *premises,
                                      const nb_term *head)
{
    if (!premises)
        return head;
    nb_guard(n->cx);
    const nb_term *goal = nb_shift(n->cx, premises->goal, n->constant.count - premises->depth);
    return assume_conjuncts(n->cx, goal, assume_premises(n, premises->outer, head));
}

static bool normal_clause(normaliser *n, const nb_term *clause, const premise *premises,
                          const nb_term **normal)
{
    nb_ctx *cx = n->cx;
    const nb_term *parts[2];
    nb_guard(cx);
    if (nb_is_call(clause, cx->store->implies, 2)) {
        NB_TRY(normal_goal(n, clause->args[0], &parts[0]));
        return normal_clause(n, clause->args[1], &(premise){parts[0], n->constant.count, premises},
                             normal);
    }
    if (is_conjunction(n, clause)) {
        NB_TRY(normal_clause(n, clause->args[0], premises, &parts[0]) &&
               normal_clause(n, clause->args[1], premises, &parts[1]));
        *normal = nb_goal_conjunction(cx, parts[0], parts[1]);
    } else if (nb_is_call(clause, cx->store->pi, 1)) {
        NB_PUSH(cx, n->constant, false);
        NB_TRY(normal_clause(n, nb_eta_body(cx, clause->args[0]), premises, &parts[0]));
        n->constant.count--;
        *normal = quantify_again(cx, clause, parts[0]);
    } else {
        NB_TRY(check_head(n, clause));
        *normal = assume_premises(n, premises, clause);
    }
    return true;
}

static bool normal_goal(normaliser *n, const nb_term *goal, const nb_term **normal)
{
    nb_ctx *cx = n->cx;
    const nb_builtin builtin = nb_builtin_of(n->context->program, goal);
    const bool implies = nb_is_call(goal, cx->store->implies, 2);
    const nb_term *parts[2];
    nb_guard(cx);
    *normal = goal;
    if (implies || is_conjunction(n, goal) || builtin == NB_BUILTIN_OR) {
        NB_TRY(implies ? normal_clause(n, goal->args[0], NULL, &parts[0])
                       : normal_goal(n, goal->args[0], &parts[0]));
        NB_TRY(normal_goal(n, goal->args[1], &parts[1]));
        *normal = builtin == NB_BUILTIN_COMMA ? nb_goal_conjunction(cx, parts[0], parts[1])
                                              : nb_apply(cx, goal->head, 2, parts);
    } else if (builtin == NB_BUILTIN_SIGMA || nb_is_call(goal, cx->store->pi, 1)) {
        NB_PUSH(cx, n->constant, builtin != NB_BUILTIN_SIGMA);
        NB_TRY(normal_goal(n, nb_eta_body(cx, goal->args[0]), &parts[0]));
        n->constant.count--;
        *normal = quantify_again(cx, goal, parts[0]);
    } else if (builtin == NB_BUILTIN_NOT) {
        NB_TRY(normal_goal(n, goal->args[0], &parts[0]));
        *normal = nb_chain(cx, goal->head, goal->count, parts[0]);
    }
    return true;
}

/* Inference */

/* Terms under the variables that they have without declaring them. */
typedef struct open_terms {
    nb_binders variables;
    nb_terms terms;
} open_terms;

static bool infer_open(nb_typing *in, nb_ast_terms parts, const nb_type *type, open_terms *open)
{
    nb_ctx *cx = in->cx;
    parts = nb_name_holes(cx, parts);
    const nb_names names = nb_implicit_in_terms(cx, parts).names;
    for (size_t i = 0; i < names.count; i++)
        nb_push_binder(cx, &in->scope, (nb_binder){names.at[i].symbol, nb_infer_unknown(in)});
    const nb_typed **typed = NB_ARRAY(cx, const nb_typed *, parts.count);
    for (size_t i = 0; i < parts.count; i++)
        NB_TRY(nb_infer_against(in, parts.at[i], type, &typed[i]));
    nb_generalise(in);
    open->variables = NB_BORROWED(nb_binders, in->scope.all.at, names.count);
    for (size_t i = 0; i < names.count; i++)
        NB_TRY(nb_settle_binder(in, names.at[i].span, &open->variables.at[i]) &&
               nb_check_quantifiable(in, names.at[i].span, open->variables.at[i]));
    open->terms = NB_BORROWED(nb_terms, NB_ARRAY(cx, const nb_term *, parts.count), parts.count);
    for (size_t i = 0; i < parts.count; i++)
        NB_TRY(nb_build(in, typed[i], &open->terms.at[i]));
    return true;
}

/* With `type` NULL, the one part may have any type. */
static bool elab_open(nb_ctx *cx, nb_module_context *context, nb_ast_terms parts,
                      const nb_type *type, open_terms *open)
{
    const size_t trail = nb_trail_here(cx);
    const nb_environment environment = {.theory = context->theory, .locals = context->data};
    nb_typing in = {
        .cx = cx, .environment = &environment, .setting = NB_IN_PROGRAM, .module = context};
    context->type_variables = (nb_binders){0};
    const bool inferred = infer_open(&in, parts, type ? type : nb_infer_unknown(&in), open);
    nb_trail_undo(cx, trail);
    return inferred && (context->teyjus || !context->saw_extension ||
                        nb_fail(cx, "Abella's syntax has no such type"));
}

static bool check_abella_head(nb_ctx *cx, const nb_ast_term *term)
{
    const nb_ast_term *head = nb_ast_head(term);
    return (head->kind == NB_AST_NAME && head->name && !nb_is_capitalised(head->name) &&
            head->name->text[0] != '_' && head->name != cx->store->pi) ||
           nb_fail_at(cx, NB_ERROR_GENERAL, head->span,
                      "The head of a clause must start with a predicate of the signature");
}

static void mark_head(nb_module_places *places, size_t first, const nb_term *head)
{
    for (size_t i = first; places && i < places->count; i++) {
        if (places->at[i].sort == NB_PLACE_CONSTANT && places->at[i].name == nb_head(head)->name &&
            !places->at[i].heads_clause) {
            places->at[i].heads_clause = true;
            return;
        }
    }
}

bool nb_elab_clause(nb_ctx *cx, nb_module_context *context, const nb_ast_clause *ast,
                    nb_linked_clauses *clauses)
{
    const nb_ast_term *head = nb_ast_head(ast->head);
    const bool compound =
        context->teyjus && (head->kind != NB_AST_NAME || head->name == cx->store->pi);
    NB_TRY(compound || check_abella_head(cx, ast->head));
    nb_ast_terms parts = {0};
    for (size_t i = 0; i <= ast->goals.count; i++)
        NB_PUSH(cx, parts, i == 0 ? ast->head : ast->goals.at[i - 1]);
    const size_t first_place = context->places ? context->places->count : 0;
    context->whole = ast->span;
    open_terms open;
    NB_TRY(elab_open(cx, context, parts, cx->store->o, &open));
    const nb_rule whole = {open.variables,
                           NB_BORROWED(nb_terms, open.terms.at + 1, open.terms.count - 1),
                           .head = open.terms.at[0]};
    nb_linked_clause clause = {nb_rule_formula(cx, &whole), ast->label.symbol, ast->span,
                               .teyjus = context->teyjus};
    if (clause.formula->flags & NB_HAS_NOMINAL)
        return nb_fail(cx, "A clause cannot mention a nominal constant");
    if (!context->teyjus) {
        mark_head(context->places, first_place, whole.head);
        NB_PUSH(cx, *clauses, clause);
        return true;
    }
    NB_TRY(normal_clause(&(normaliser){.cx = cx, .context = context}, clause.formula, NULL,
                         &clause.formula));
    const nb_rules rules = nb_rules_of(cx, clause.formula);
    for (size_t i = 0; i < rules.count; i++) {
        mark_head(context->places, first_place, rules.at[i].head);
        clause.formula = rules.count > 1 ? nb_rule_formula(cx, &rules.at[i]) : clause.formula;
        NB_PUSH(cx, *clauses, clause);
    }
    return true;
}

bool nb_elab_goals(nb_ctx *cx, nb_module_context *context, nb_ast_terms goals,
                   nb_module_query *query)
{
    assert(goals.count > 0);
    *query = (nb_module_query){.span = goals.at[0]->span, .sites = context->program->sites};
    query->span.end = goals.at[goals.count - 1]->span.end;
    NB_COPY_ON_PUSH(query->sites);
    context->sites = &query->sites;
    open_terms open;
    NB_TRY(elab_open(cx, context, goals, cx->store->o, &open));
    normaliser n = {.cx = cx, .context = context};
    for (size_t i = 0; i < open.variables.count; i++)
        NB_PUSH(cx, n.constant, false);
    for (size_t i = 0; context->teyjus && i < open.terms.count; i++)
        NB_TRY(normal_goal(&n, open.terms.at[i], &open.terms.at[i]) || nb_locate(cx, query->span));
    query->variables = open.variables;
    query->goals = open.terms;
    query->only_exported = context->outside && !context->saw_hidden;
    const nb_names named = nb_implicit_in_terms(cx, goals).names;
    for (size_t i = 0; i < named.count; i++)
        NB_PUSH(cx, query->shown, named.at[i].symbol);
    return true;
}

/* `type`, with a new unknown for each parameter. */
static const nb_type *any_instance(nb_ctx *cx, const nb_type *type, nb_type_instance *instance)
{
    nb_symbols parameters = {0};
    nb_type_parameters(cx, type, &parameters);
    *instance = nb_type_unknowns(cx, parameters);
    return nb_type_substitute(cx, type, instance);
}

bool nb_read_module_term(nb_ctx *cx, const nb_linked_program *program, const nb_source *source,
                         const nb_type *type, const nb_term **term, size_t *variables)
{
    const nb_notation notation = nb_notation_of(program, &program->root, true);
    nb_module_reading reading = {.cx = cx, .source = source};
    nb_module_context context = {program,        &program->root,  program->initial,
                                 .teyjus = true, .outside = true, .sites = &(nb_call_sites){0}};
    nb_ast_terms parts = {0};
    open_terms open;
    NB_TRY(nb_parse_query(&reading, &notation, false, &parts) &&
           elab_open(cx, &context, parts, NULL, &open));
    *term = open.terms.at[0];
    *variables = open.variables.count;
    if ((*term)->flags & NB_HAS_NOMINAL)
        return nb_fail(cx, "A term that is read cannot mention a nominal constant");
    for (size_t i = open.variables.count; i-- > 0;)
        *term = nb_lambda(cx, open.variables.at[i], *term);
    const size_t trail = nb_trail_here(cx);
    nb_type_instance instance;
    nb_type_instance unused;
    const nb_type *own = any_instance(cx, nb_type_of(cx, *term, NULL), &instance);
    const bool fits =
        nb_type_unify(cx, nb_type_after(own, *variables), any_instance(cx, type, &unused));
    *term = fits ? nb_resolve(cx, nb_instantiate_types(cx, *term, &instance)) : NULL;
    nb_trail_undo(cx, trail);
    return true;
}
