/* Type checking. */
#include "kernel/theory_private.h"

bool nb_check_type(const nb_checker *checker, const nb_type *type)
{
    nb_ctx *cx = checker->cx;
    nb_guard(cx);
    if (type->flags & NB_HAS_UNKNOWN_TYPE)
        return nb_refuse(cx, "A type is not fully determined");
    if (type->kind == NB_TYPE_PARAMETER && !nb_symbols_have(&checker->parameters, type->name))
        return nb_refuse(cx, "The type variable %s is not a parameter here", type->name->text);
    if (type->kind == NB_TYPE_CONSTRUCTOR || type->kind == NB_TYPE_ABSTRACT) {
        const nb_entry *kind = nb_find_kind(checker->theory, type->name);
        if (!kind || kind->abstract != (type->kind == NB_TYPE_ABSTRACT))
            return nb_refuse(cx, "Unknown type constructor: %s", type->name->text);
        if (kind->arity != type->argc)
            return nb_refuse(cx, "%s takes %zu type arguments, not %u", type->name->text,
                             kind->arity, type->argc);
    }
    for (size_t i = 0; i < type->argc; i++)
        NB_TRY(nb_check_type(checker, type->args[i]));
    return true;
}

bool nb_admit_nominal_type(const nb_checker *checker, const nb_type *type)
{
    nb_ctx *cx = checker->cx;
    nb_types *known = checker->nominal_types;
    if (!known)
        return nb_fail(cx, "A clause may not mention a nominal constant");
    if (type->kind == NB_TYPE_CONSTRUCTOR || nb_type_position(*known, type) < known->count)
        return true;
    NB_TRY(nb_check_subordination(cx, checker->theory, type, NB_AS_NOMINAL));
    NB_COPY_ON_PUSH(*known);
    NB_PUSH(cx, *known, type);
    return true;
}

static bool check_constant(const nb_checker *checker, const nb_term *constant)
{
    nb_ctx *cx = checker->cx;
    const nb_declaration *declared = nb_find_constant(checker->theory, constant->name);
    if (!declared)
        return nb_refuse(cx, "Unknown constant: %s", constant->name->text);
    if (declared->type == constant->type && !(constant->flags & NB_HAS_PARAMETER))
        return true;
    /* Matching looks through a solved unknown, which backtracking can give another value. */
    if (constant->flags & NB_HAS_UNKNOWN_TYPE)
        return nb_refuse(cx, "A type is not fully determined");
    nb_type_instance instance;
    if (!nb_type_match(cx, declared->type, constant->type, &instance))
        return nb_refuse(cx, "The constant %s is used at a wrong type", constant->name->text);
    for (size_t i = 0; i < instance.count; i++)
        NB_TRY(nb_check_type(checker, instance.types[i]));
    if (constant->name == cx->store->pi && nb_type_mentions(constant->type, cx->store->prop))
        return nb_fail(cx, "Cannot quantify over type prop");
    return true;
}

static bool check_head(nb_checker *checker, const nb_term *head, const nb_type **type)
{
    nb_ctx *cx = checker->cx;
    *type = head->type;
    switch (head->kind) {
    case NB_BOUND:
        if (head->index >= checker->bound.count)
            return nb_refuse(cx, "A bound variable is outside its binder");
        *type = checker->bound.at[checker->bound.count - 1 - head->index];
        return true;
    case NB_CONSTANT:
        return check_constant(checker, head);
    case NB_NOMINAL:
        return nb_check_type(checker, head->type) && nb_admit_nominal_type(checker, head->type);
    case NB_EIGEN:
        return (!nb_value_of(head) && nb_term_set_has(cx, &checker->variables, head)) ||
               nb_refuse(cx, "A variable is not in scope");
    case NB_LOGIC:
        return nb_refuse(cx, "A term holds a logic variable");
    default:
        return nb_refuse(cx, "A term was expected");
    }
}

static bool leave_binder(nb_checker *checker, bool result)
{
    checker->bound.count--;
    return result;
}

bool nb_check_term(nb_checker *checker, const nb_term *term, const nb_type *type)
{
    nb_ctx *cx = checker->cx;
    nb_guard(cx);
    if (term->kind == NB_LAMBDA) {
        if (type->kind != NB_TYPE_ARROW || type->args[0] != term->type)
            return nb_refuse(cx, "An abstraction is ill typed");
        NB_PUSH(cx, checker->bound, term->type);
        return leave_binder(checker, nb_check_term(checker, term->args[0], type->args[1]));
    }
    const nb_type *found;
    NB_TRY(check_head(checker, nb_head(term), &found));
    if (nb_is_iterated(term) && !nb_makes_chains(term->head))
        return nb_refuse(cx, "Only a constant from a base type to itself can be iterated");
    for (size_t i = 0; i < term->argc; i++, found = found->args[1]) {
        if (found->kind != NB_TYPE_ARROW)
            return nb_refuse(cx, "A term has too many arguments");
        NB_TRY(nb_check_term(checker, term->args[i], found->args[0]));
    }
    return found == type || nb_refuse(cx, "A term is ill typed");
}

bool nb_check_formula(nb_checker *checker, const nb_formula *formula)
{
    nb_ctx *cx = checker->cx;
    const nb_store *store = cx->store;
    const nb_term *const *args = formula->args;
    nb_guard(cx);
    if (nb_mark_of(formula).sign != NB_PLAIN && !checker->in_proof)
        return nb_refuse(cx, "Only induction and coinduction may put *, @, + or # on a formula");
    if (formula->kind == NB_EQUAL)
        return nb_check_type(checker, formula->type) &&
               nb_check_term(checker, args[0], formula->type) &&
               nb_check_term(checker, args[1], formula->type);
    if (nb_kind_is_connective(formula->kind))
        return nb_check_formula(checker, args[0]) && nb_check_formula(checker, args[1]);
    if (nb_kind_is_quantifier(formula->kind)) {
        NB_TRY(nb_check_type(checker, formula->type));
        if (nb_type_mentions(formula->type, store->prop))
            return nb_fail(cx, "Cannot quantify over type prop");
        NB_PUSH(cx, checker->bound, formula->type);
        return leave_binder(checker, nb_check_formula(checker, args[0]));
    }
    if (formula->kind == NB_ATOM)
        return nb_check_term(checker, args[0], store->prop);
    for (size_t i = 0; formula->kind == NB_JUDGMENT && i < formula->argc; i++)
        NB_TRY(nb_check_term(checker, args[i], i == 0 ? store->olist : store->o));
    return formula->kind == NB_JUDGMENT || formula->kind == NB_TRUE || formula->kind == NB_FALSE ||
           nb_refuse(cx, "A formula was expected");
}
