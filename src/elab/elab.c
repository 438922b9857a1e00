#include "elab/elab.h"

#include "elab/infer.h"
#include "elab/open_lists.h"
#include "syntax/print.h"

bool nb_elab_term(nb_ctx *cx, const nb_environment *environment, const nb_ast_term *ast,
                  const nb_type *expected, const nb_term **term)
{
    const size_t trail = nb_trail_here(cx);
    nb_tree_space space;
    nb_typing in = {.cx = cx, .environment = environment, .room = NB_ROOM_FOR_TREE(space)};
    const nb_typed *typed = NULL;
    const bool built = nb_infer_against(&in, ast, expected, &typed) && nb_build(&in, typed, term);
    if (!built || !(expected->flags & NB_HAS_UNKNOWN_TYPE))
        nb_trail_undo(cx, trail);
    return built;
}

bool nb_elab_formula(nb_ctx *cx, const nb_environment *environment, const nb_ast_formula *ast,
                     const nb_formula **formula)
{
    const size_t trail = nb_trail_here(cx);
    nb_tree_space space;
    nb_typing in = {.cx = cx, .environment = environment, .room = NB_ROOM_FOR_TREE(space)};
    const nb_typed *typed = NULL;
    const bool inferred = nb_infer_formula(&in, ast, &typed);
    if (inferred)
        nb_close_open_lists(&in, 1, &typed);
    const bool built = inferred && nb_build(&in, typed, formula);
    nb_trail_undo(cx, trail);
    return built;
}

static const char older_dialects[] =
    "in dialect 2.1.0; `--dialect 2.0` and `--dialect 2.1` allow it";

static bool check_instance(nb_ctx *cx, const nb_theory *theory, const nb_term *constant)
{
    const nb_declaration *declared = nb_find_constant(theory, constant->name);
    nb_type_instance instance;
    if (!declared || declared->type == constant->type ||
        !nb_type_match(cx, declared->type, constant->type, &instance))
        return true;
    for (size_t i = 0; i < instance.count; i++)
        if (nb_type_mentions(instance.types[i], cx->store->prop))
            return nb_fail(cx, "The type variable %s of %s cannot be instantiated with %s %s",
                           instance.names[i]->text, constant->name->text,
                           nb_show_type(cx, instance.types[i]), older_dialects);
    return true;
}

bool nb_check_prop_is_no_data(nb_ctx *cx, const nb_theory *theory, const nb_term *term)
{
    nb_guard(cx);
    if (term->kind == NB_EQUAL && nb_type_mentions(term->type, cx->store->prop))
        return nb_fail(cx, "Equality cannot be used to compare terms of type %s %s",
                       nb_show_type(cx, term->type), older_dialects);
    NB_TRY(nb_head(term)->kind != NB_CONSTANT || check_instance(cx, theory, nb_head(term)));
    for (size_t i = 0; i < term->argc; i++)
        NB_TRY(nb_check_prop_is_no_data(cx, theory, term->args[i]));
    return true;
}
