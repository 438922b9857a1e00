#include "elab/infer.h"

#include "elab/advice.h"
#include "elab/module.h"
#include "syntax/items.h"
#include "syntax/print.h"
#include "syntax/prolog_literal.h"
#include "syntax/spelling.h"

#include <stdlib.h>

enum { LONGEST_NOMINAL_NAME = 10, FEW_LOOKUPS = 32 };

void nb_push_binder(nb_ctx *cx, nb_binder_table *table, nb_binder binder)
{
    NB_PUSH(cx, table->all, binder);
    NB_PUSH(cx, table->hidden,
            nb_symbol_table_set(cx, &table->positions, binder.name, table->all.count));
}

static void pop_binders(nb_ctx *cx, nb_binder_table *table, size_t count)
{
    for (; count > 0; count--)
        nb_symbol_table_set(cx, &table->positions, table->all.at[--table->all.count].name,
                            table->hidden.at[--table->hidden.count]);
}

const nb_binder *nb_find_binder(const nb_binder_table *table, const nb_symbol *name)
{
    const size_t position = nb_symbol_table_get(&table->positions, name);
    return position ? &table->all.at[position - 1] : NULL;
}

static nb_typed *new_node(nb_typing *in, nb_kind kind, nb_span span, size_t argc)
{
    const size_t size = sizeof(nb_typed) + argc * sizeof(nb_typed *);
    nb_typed *node = nb_arena_has_room(&in->room, size) ? nb_arena_bump(&in->room, size)
                                                        : nb_alloc(in->cx, size);
    *node = (nb_typed){kind, span, .argc = argc};
    return node;
}

const nb_type *nb_infer_unknown(nb_typing *in)
{
    NB_PUSH(in->cx, in->unknowns, nb_type_unknown(in->cx));
    return in->unknowns.at[in->unknowns.count - 1];
}

void nb_generalise(const nb_typing *in)
{
    size_t made = 0;
    for (size_t i = 0; i < in->unknowns.count; i++) {
        if (nb_shorten_type(in->cx, in->unknowns.at[i])->kind != NB_TYPE_UNKNOWN)
            continue;
        const nb_symbol *name = nb_intern(in->cx, nb_format(in->cx, "?T%zu", ++made));
        nb_type_unify(in->cx, in->unknowns.at[i], nb_type_parameter(in->cx, name));
    }
}

/* In Teyjus, a type variable of an annotation stands for some type, the same in all the clause. */
static const nb_type *with_unknowns(nb_typing *in, const nb_type *type)
{
    nb_binders *known = &in->module->type_variables;
    nb_symbols names = {0};
    nb_types types = {0};
    nb_type_parameters(in->cx, type, &names);
    for (size_t i = 0; i < names.count; i++) {
        size_t k = 0;
        while (k < known->count && known->at[k].name != names.at[i])
            k++;
        if (k == known->count)
            NB_PUSH(in->cx, *known, (nb_binder){names.at[i], nb_infer_unknown(in)});
        NB_PUSH(in->cx, types, known->at[k].type);
    }
    return nb_type_substitute(in->cx, type,
                              &(nb_type_instance){names.count, names.at, types.at, NULL});
}

static bool read_annotation(nb_typing *in, const nb_ast_type *ast, const nb_type **type)
{
    if (ast && in->module) {
        NB_TRY(nb_read_module_type(in->cx, in->module, ast, type));
        *type = in->module->teyjus ? with_unknowns(in, *type) : *type;
        return true;
    }
    if (ast)
        return nb_read_type(in->cx, in->environment, in->setting == NB_IN_PROGRAM, ast, type);
    *type = nb_infer_unknown(in);
    return true;
}

static bool agree(nb_typing *in, const nb_typed *node, const nb_type *actual,
                  const nb_type *expected)
{
    const size_t trail = nb_trail_here(in->cx);
    if (actual == expected || nb_pay_to_unify(in->cx, &in->budget, actual, expected))
        return true;
    nb_trail_undo(in->cx, trail);
    nb_printer printer = {.text.cx = in->cx};
    nb_text_add(&printer.text, nb_kind_is_leaf(node->kind) ? node->name->text : "This expression");
    nb_text_add(&printer.text, " has type ");
    nb_print_type(&printer, actual);
    nb_text_add(&printer.text, ", but is used here with type ");
    nb_print_type(&printer, expected);
    return nb_fail_at(in->cx, NB_ERROR_TYPING, node->span, "%s", nb_text_finish(&printer.text)) ||
           nb_advise_on_types(in, node, actual, expected);
}

static const nb_local *find_local(nb_typing *in, const nb_symbol *name)
{
    const nb_locals locals = in->environment->locals;
    if (in->local_lookups++ < FEW_LOOKUPS) {
        for (size_t i = 0; i < locals.count; i++)
            if (locals.at[i].name == name)
                return &locals.at[i];
        return NULL;
    }
    for (size_t i = in->locals.count ? 0 : locals.count; i-- > 0;)
        if (locals.at[i].name)
            nb_symbol_table_set(in->cx, &in->locals, locals.at[i].name, i + 1);
    const size_t position = nb_symbol_table_get(&in->locals, name);
    return position ? &locals.at[position - 1] : NULL;
}

static bool find_variable(nb_typing *in, nb_typed *leaf)
{
    const nb_binder *bound = nb_find_binder(&in->scope, leaf->name);
    if (bound) {
        leaf->kind = NB_BOUND;
        leaf->index = in->scope.all.count - 1 - (size_t)(bound - in->scope.all.at);
        leaf->type = bound->type;
        return true;
    }
    const nb_local *local = find_local(in, leaf->name);
    NB_TRY(local);
    leaf->kind = NB_EIGEN;
    leaf->local = local->term;
    leaf->type = nb_type_of(in->cx, leaf->local, NULL);
    return true;
}

static const nb_type *type_of_new_nominal(nb_typing *in, size_t index)
{
    const nb_terms known = in->environment->nominals;
    for (size_t i = 0; i < known.count; i++)
        if (known.at[i]->index == index)
            return known.at[i]->type;
    return nb_infer_unknown(in);
}

static bool infer_nominal(nb_typing *in, nb_typed *leaf)
{
    const nb_symbol *name = leaf->name;
    if (in->setting == NB_IN_DEFINITION)
        return nb_fail_at(
            in->cx, NB_ERROR_GENERAL, leaf->span,
            "A definition cannot mention the nominal constant %s; bind it with `nabla`",
            name->text);
    if (name->length > LONGEST_NOMINAL_NAME || (name->text[1] == '0' && name->length > 2))
        return nb_fail_at(in->cx, NB_ERROR_GENERAL, leaf->span,
                          "The number of a nominal constant has at most nine digits, and no "
                          "leading zero");
    leaf->kind = NB_NOMINAL;
    leaf->index = strtoul(name->text + 1, NULL, 10);
    const nb_binder *seen = nb_find_binder(&in->nominals, name);
    leaf->type = seen ? seen->type : type_of_new_nominal(in, leaf->index);
    if (!seen)
        nb_push_binder(in->cx, &in->nominals, (nb_binder){name, leaf->type});
    return in->nominals.all.count <= NB_MAX_NESTING ||
           nb_fail_at(in->cx, NB_ERROR_RESOURCE, leaf->span,
                      "Too many nominal constants: the limit is %d", NB_MAX_NESTING);
}

static const nb_type *new_instance(nb_typing *in, const nb_type *scheme)
{
    if (!(scheme->flags & NB_HAS_PARAMETER))
        return scheme;
    nb_pay_for_type(in->cx, &in->budget, scheme);
    nb_symbols parameters = {0};
    nb_type_parameters(in->cx, scheme, &parameters);
    const nb_type_instance instance = nb_type_unknowns(in->cx, parameters);
    for (size_t i = 0; i < instance.count; i++)
        NB_PUSH(in->cx, in->unknowns, instance.types[i]);
    return nb_type_substitute(in->cx, scheme, &instance);
}

static nb_symbols names_in_scope(const nb_typing *in)
{
    nb_symbols names = {0};
    nb_list_binders(in->cx, in->scope.all, &names);
    for (size_t i = in->environment->locals.count; i-- > 0;)
        NB_PUSH(in->cx, names, in->environment->locals.at[i].name);
    nb_list_binders(in->cx, in->predicates.all, &names);
    const nb_module_context *module = in->module;
    for (size_t i = module ? module->scope->constants.words.count : 0; i-- > 0;)
        NB_PUSH(in->cx, names, module->scope->constants.words.at[i]->spelling);
    nb_list_constants(in->cx, in->environment->theory, &names);
    for (size_t i = 0; module && i < module->program->builtins.words.count; i++)
        NB_PUSH(in->cx, names, module->program->builtins.words.at[i]->spelling);
    return names;
}

static bool infer_constant(nb_typing *in, nb_typed *leaf)
{
    const nb_theory *theory = in->environment->theory;
    const nb_binder *predicate = nb_find_binder(&in->predicates, leaf->name);
    if (!predicate && nb_module_outside(theory))
        predicate = nb_find_binder(&in->predicates, nb_hiding_name(in->cx, leaf->name));
    if (predicate) {
        leaf->name = predicate->name;
        leaf->type = predicate->type;
        return true;
    }
    const nb_declaration *declared = nb_meant_constant(in->cx, theory, leaf->name);
    if (declared && !(in->setting == NB_IN_PROGRAM && leaf->name == in->cx->store->member)) {
        leaf->name = declared->name;
        leaf->type = new_instance(in, declared->type);
        return true;
    }
    return nb_fail_unknown_constant(in, leaf, names_in_scope(in));
}

static bool infer_module_constant(nb_typing *in, const nb_notation_word *word, nb_typed *leaf)
{
    nb_module_context *module = in->module;
    if (word->local && module->outside)
        return nb_fail_at(in->cx, NB_ERROR_GENERAL, leaf->span,
                          "%s is local to its module, so a goal cannot name it", leaf->name->text);
    module->saw_hidden |= !word->exported && !word->builtin;
    if (!word->builtin)
        nb_record_use(in->cx, module, NB_PLACE_CONSTANT, word->name, leaf->span);
    leaf->word = word;
    leaf->type = new_instance(in, word->type);
    return true;
}

static bool fail_impure(nb_ctx *cx, const nb_notation_word *word, nb_span span)
{
    const nb_impurity *impurity = word->impurity;
    const char *name = word->spelling->text;
    if (!impurity->predicate)
        return nb_fail_at(cx, NB_ERROR_GENERAL, span,
                          "The built-in `%s` can be run, but has no meaning in proofs", name);
    const char *culprit = impurity->predicate->text;
    return nb_fail_at(cx, NB_ERROR_GENERAL, span,
                      "%s can be run, but has no meaning in proofs: %s %s", name,
                      impurity->predicate == word->name
                          ? "one of its clauses"
                          : nb_format(cx, "it depends on %s, one of whose clauses", culprit),
                      impurity->reason) ||
           nb_add_note(cx, impurity->clause, "this clause for %s %s", culprit, impurity->reason);
}

static bool infer_literal(nb_typing *in, nb_typed *leaf)
{
    nb_literal literal;
    NB_TRY(nb_read_literal(in->cx, leaf->name, leaf->span, &literal));
    leaf->kind = NB_EIGEN;
    leaf->local = nb_literal_term(in->cx, literal);
    leaf->type = nb_type_of(in->cx, leaf->local, NULL);
    return true;
}

/* `ast` is a name that nothing binds. In a script, `member` is the prover's where a formula starts,
 * and the specification's elsewhere. */
static bool infer_free_name(nb_typing *in, const nb_ast_term *ast, nb_typed *leaf)
{
    const nb_notation_word *word = ast->word;
    if (word && in->module)
        return infer_module_constant(in, word, leaf);
    if (word && !(ast == in->predicate && ast->name == in->cx->store->member)) {
        leaf->name = word->name;
        if (word->impurity && !nb_find_binder(&in->predicates, word->name) &&
            !nb_find_constant(in->environment->theory, word->name))
            return fail_impure(in->cx, word, leaf->span);
    }
    if (nb_spells_literal(leaf->name) &&
        (in->module ? in->module->teyjus : leaf->name->text[0] != '-'))
        return infer_literal(in, leaf);
    return nb_is_nominal_name(leaf->name) ? infer_nominal(in, leaf) : infer_constant(in, leaf);
}

static bool infer_name(nb_typing *in, const nb_ast_term *ast, const nb_type **type,
                       const nb_typed **typed)
{
    if (!ast->name)
        return nb_fail_at(in->cx, NB_ERROR_GENERAL, ast->span,
                          "`_` stands for a term only in a module's clauses and in `Suspend`");
    nb_typed *leaf = new_node(in, NB_CONSTANT, ast->span, 0);
    leaf->name = ast->name;
    in->budget.earned += NB_BUDGET_PER_NAME;
    if (!find_variable(in, leaf))
        NB_TRY(infer_free_name(in, ast, leaf));
    *type = leaf->type;
    *typed = leaf;
    const nb_type *annotated = NULL;
    return !ast->annotation || (read_annotation(in, ast->annotation, &annotated) &&
                                agree(in, leaf, leaf->type, annotated));
}

static bool infer_lambda(nb_typing *in, const nb_ast_term *ast, const nb_type **type,
                         const nb_typed **typed)
{
    nb_typed *lambda = new_node(in, NB_LAMBDA, ast->span, 1);
    lambda->name = ast->name;
    NB_TRY(read_annotation(in, ast->annotation, &lambda->type));
    nb_push_binder(in->cx, &in->scope, (nb_binder){lambda->name, lambda->type});
    NB_TRY(nb_infer_term(in, ast->inner, type, &lambda->args[0]));
    pop_binders(in->cx, &in->scope, 1);
    *type = nb_type_arrow(in->cx, lambda->type, *type);
    *typed = lambda;
    return true;
}

/* Makes `*type` an arrow, if it can be one. */
static bool expose_arrow(nb_typing *in, const nb_type **type)
{
    const nb_type *head = nb_shorten_type(in->cx, *type);
    *type = head;
    if (head->kind != NB_TYPE_UNKNOWN)
        return head->kind == NB_TYPE_ARROW;
    const nb_type *from = nb_infer_unknown(in);
    *type = nb_type_arrow(in->cx, from, nb_infer_unknown(in));
    return nb_type_unify(in->cx, head, *type);
}

static bool infer_application(nb_typing *in, const nb_ast_term *ast, const nb_type **type,
                              const nb_typed **typed)
{
    nb_typed *applied = new_node(in, NB_APP, ast->span, 1 + ast->args.count);
    applied->count = ast->kind == NB_AST_ITERATE ? ast->count : nb_count_of(1);
    NB_TRY(nb_infer_term(in, ast->inner, type, &applied->args[0]));
    const nb_typed *function = applied->args[0];
    const nb_type *whole = *type;
    for (size_t i = 0; i < ast->args.count; i++) {
        if (!expose_arrow(in, type))
            return nb_fail_at(in->cx, NB_ERROR_TYPING, ast->args.at[i]->span,
                              "%s is applied to too many arguments: it has type %s",
                              nb_kind_is_leaf(function->kind) ? function->name->text
                                                              : "This expression",
                              nb_show_type(in->cx, whole)) ||
                   nb_advise_on_argument(in->cx, ast->args.at[i]) ||
                   (in->module && nb_advise_period(in->cx, ast->args.at[i]->span));
        const nb_type *from = (*type)->args[0];
        NB_TRY(nb_infer_against(in, ast->args.at[i], from, &applied->args[i + 1]));
        *type = (*type)->args[1];
        if (!nb_count_is(applied->count, 1))
            NB_TRY(agree(in, function, whole, nb_type_arrow(in->cx, from, from)));
    }
    *typed = applied;
    return true;
}

bool nb_infer_term(nb_typing *in, const nb_ast_term *ast, const nb_type **type,
                   const nb_typed **typed)
{
    nb_guard(in->cx);
    if (ast->kind == NB_AST_NAME)
        return infer_name(in, ast, type, typed);
    if (ast->kind == NB_AST_LAMBDA)
        return infer_lambda(in, ast, type, typed);
    return infer_application(in, ast, type, typed);
}

bool nb_infer_against(nb_typing *in, const nb_ast_term *ast, const nb_type *expected,
                      const nb_typed **typed)
{
    const nb_type *actual = NULL;
    return nb_infer_term(in, ast, &actual, typed) && agree(in, *typed, actual, expected);
}

static bool infer_quantified(nb_typing *in, const nb_ast_formula *ast, const nb_typed **typed)
{
    for (size_t i = 0; i < ast->binders.count; i++) {
        const nb_ast_binder *binder = &ast->binders.at[i];
        nb_typed *quantifier = new_node(in, ast->kind, binder->name.span, 1);
        quantifier->name = binder->name.symbol;
        quantifier->joins_block = i > 0;
        /* The variables of one group share their type. */
        if (i > 0 && binder->type && binder->type == binder[-1].type)
            quantifier->type = in->scope.all.at[in->scope.all.count - 1].type;
        else
            NB_TRY(read_annotation(in, binder->type, &quantifier->type));
        nb_push_binder(in->cx, &in->scope, (nb_binder){quantifier->name, quantifier->type});
        *typed = quantifier;
        typed = &quantifier->args[0];
    }
    NB_TRY(nb_infer_formula(in, ast->right, typed));
    pop_binders(in->cx, &in->scope, ast->binders.count);
    return true;
}

/* A first item with a capitalised head is the rest of the context, and not an entry. */
static bool infer_judgment(nb_typing *in, const nb_ast_formula *ast, nb_typed *judgment)
{
    const nb_store *store = in->cx->store;
    const nb_typed **next = judgment->args;
    if (ast->context.count > 0) {
        const nb_ast_term *head = nb_ast_head(ast->context.at[0]);
        judgment->has_tail = head->kind == NB_AST_NAME && nb_is_capitalised(head->name);
    }
    for (size_t i = 0; i < ast->context.count; i++)
        NB_TRY(nb_infer_against(in, ast->context.at[i],
                                i == 0 && judgment->has_tail ? store->olist : store->o, next++));
    judgment->has_focus = ast->other != NULL;
    if (judgment->has_focus)
        NB_TRY(nb_infer_against(in, ast->other, store->o, next++));
    return nb_infer_against(in, ast->term, store->o, next);
}

bool nb_infer_formula(nb_typing *in, const nb_ast_formula *ast, const nb_typed **typed)
{
    nb_guard(in->cx);
    if (ast->binders.count > 0)
        return infer_quantified(in, ast, typed);
    if (ast->mark.sign != NB_PLAIN && in->setting != NB_IN_QUERY)
        return nb_fail_at(in->cx, NB_ERROR_GENERAL, ast->span,
                          "Cannot use size restrictions (*, @, #, or +) here: only induction and "
                          "coinduction make them");
    const size_t argc =
        ast->left ? 2 : ast->context.count + (ast->term != NULL) + (ast->other != NULL);
    nb_typed *node = new_node(in, ast->kind, ast->span, argc);
    node->mark = ast->mark;
    *typed = node;
    if (ast->left)
        return nb_infer_formula(in, ast->left, &node->args[0]) &&
               nb_infer_formula(in, ast->right, &node->args[1]);
    switch (ast->kind) {
    case NB_EQUAL:
        return nb_infer_term(in, ast->term, &node->type, &node->args[0]) &&
               nb_infer_against(in, ast->other, node->type, &node->args[1]);
    case NB_ATOM:
        in->predicate = nb_ast_head(ast->term);
        return nb_infer_against(in, ast->term, in->cx->store->prop, &node->args[0]);
    case NB_JUDGMENT:
        return infer_judgment(in, ast, node);
    default:
        return true;
    }
}
