#include "kernel/theory_private.h"

size_t nb_predicate_position(const nb_definition *block, const nb_term *atom)
{
    const nb_term *head = nb_head(atom);
    size_t position = head->kind == NB_CONSTANT ? 0 : block->predicates.count;
    while (position < block->predicates.count && block->predicates.at[position].name != head->name)
        position++;
    return position;
}

static bool check_clause(nb_checker *checker, const nb_definition *block, const nb_clause *clause)
{
    const size_t position = nb_predicate_position(block, clause->head);
    if (position == block->predicates.count ||
        nb_head(clause->head)->type != block->predicates.at[position].type)
        return nb_fail(checker->cx, "A clause is not for a predicate of its definition");
    checker->bound.count = 0;
    const size_t variables = clause->variables.count;
    for (size_t i = 0; i < variables + clause->nablas.count; i++) {
        const nb_binder binder =
            i < variables ? clause->variables.at[i] : clause->nablas.at[i - variables];
        NB_TRY(nb_check_type(checker, binder.type));
        NB_PUSH(checker->cx, checker->bound, binder.type);
    }
    NB_TRY(nb_check_term(checker, clause->head, checker->cx->store->prop));
    checker->bound.count = variables;
    return nb_check_formula(checker, clause->body);
}

static nb_definition *keep_block(nb_ctx *cx, const nb_definition *block)
{
    nb_definition *kept = nb_keep_with_theory(cx, block, sizeof *block);
    kept->parameters = (nb_symbols){0};
    for (size_t i = 0; i < block->predicates.count; i++)
        nb_type_parameters(cx, block->predicates.at[i].type, &kept->parameters);
    NB_KEEP_VECTOR(cx, kept->parameters);
    NB_KEEP_VECTOR(cx, kept->predicates);
    NB_KEEP_VECTOR(cx, kept->measure);
    NB_KEEP_VECTOR(cx, kept->clauses);
    for (size_t i = 0; i < kept->clauses.count; i++) {
        NB_KEEP_VECTOR(cx, kept->clauses.at[i].variables);
        NB_KEEP_VECTOR(cx, kept->clauses.at[i].nablas);
    }
    return kept;
}

bool nb_define(nb_ctx *cx, const nb_theory **theory, const nb_definition *block)
{
    if (block->predicates.count == 0)
        return nb_refuse(cx, "A definition needs a predicate");
    nb_definition *kept = keep_block(cx, block);
    nb_theory *larger =
        nb_theory_extend(cx, *theory, &(nb_entry){NB_ENTRY_DEFINITION, .definition = kept});
    nb_checker checker = {.cx = cx, .theory = larger, .parameters = kept->parameters};
    for (size_t i = 0; i < kept->predicates.count; i++) {
        const nb_binder predicate = kept->predicates.at[i];
        nb_symbols own = {0};
        nb_type_parameters(cx, predicate.type, &own);
        if (own.count != kept->parameters.count)
            return nb_fail(cx, "The type of %s must mention every type variable of its definition",
                           predicate.name->text);
        if (nb_find_constant(larger, predicate.name))
            return nb_fail(cx, "Predicate or constant %s already exists", predicate.name->text);
        /* Anything else would be a constructor that subordination does not know. */
        if (nb_type_result(predicate.type) != cx->store->prop)
            return nb_fail(cx, "The type of the predicate %s must end in prop",
                           predicate.name->text);
        NB_TRY(nb_check_type(&checker, predicate.type));
        nb_theory_set_constant(
            cx, larger, (nb_declaration){predicate.name, predicate.type, .definition = kept});
    }
    for (size_t i = 0; i < kept->clauses.count; i++)
        NB_TRY(check_clause(&checker, kept, &kept->clauses.at[i]));
    NB_TRY(nb_classify(cx, kept));
    *theory = larger;
    return true;
}

nb_type_instance nb_definition_instance(nb_ctx *cx, const nb_definition *block, const nb_term *atom)
{
    nb_type_instance instance = {0};
    assert(nb_predicate_position(block, atom) < block->predicates.count);
    if (block->parameters.count > 0) /* This cannot fail on a well-typed atom. */
        nb_type_match(cx, block->predicates.at[nb_predicate_position(block, atom)].type,
                      nb_head(atom)->type, &instance);
    return instance;
}

nb_clause nb_clause_instance(nb_ctx *cx, const nb_clause *clause, const nb_type_instance *instance)
{
    if (instance->count == 0 && !instance->translation)
        return *clause;
    return (nb_clause){nb_binders_instance(cx, clause->variables, instance),
                       nb_binders_instance(cx, clause->nablas, instance),
                       nb_instantiate_types(cx, clause->head, instance),
                       nb_instantiate_types(cx, clause->body, instance)};
}

const nb_term *nb_clause_head(nb_ctx *cx, const nb_clause *clause, const nb_term *const *values,
                              const nb_term *const *nominals)
{
    const nb_term *head = nb_instantiate(cx, clause->head, clause->nablas.count, nominals);
    return nb_instantiate(cx, head, clause->variables.count, values);
}

static const nb_formula *mark_recursion(nb_ctx *cx, const nb_definition *block,
                                        const nb_formula *formula, nb_mark mark)
{
    nb_guard(cx);
    if (formula->kind == NB_ATOM)
        return nb_predicate_position(block, formula->args[0]) < block->predicates.count
                   ? nb_with_mark(cx, formula, mark)
                   : formula;
    if (!nb_kind_is_connective(formula->kind) && !nb_kind_is_quantifier(formula->kind))
        return formula;
    const nb_term *args[2] = {formula->args[0]};
    for (size_t i = formula->kind == NB_IMPLIES; i < formula->argc; i++)
        args[i] = mark_recursion(cx, block, formula->args[i], mark);
    return nb_rebuild(cx, formula, formula->type, args);
}

/* Marks come before values: a predicate passed as an argument is no recursive call. */
const nb_formula *nb_clause_body(nb_ctx *cx, const nb_definition *block, const nb_clause *clause,
                                 const nb_term *const *values, nb_mark mark)
{
    const nb_formula *body =
        mark.sign == NB_PLAIN ? clause->body : mark_recursion(cx, block, clause->body, mark);
    return nb_instantiate(cx, body, clause->variables.count, values);
}
