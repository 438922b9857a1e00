#include "elab/elab.h"

#include "elab/infer.h"

bool nb_elab_term(nb_ctx *cx, const nb_environment *environment, const nb_ast_term *ast,
                  const nb_type *expected, const nb_term **term)
{
    const size_t trail = nb_trail_here(cx);
    nb_inference in = {.cx = cx, .environment = environment};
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
    nb_inference in = {.cx = cx, .environment = environment};
    const nb_typed *typed = NULL;
    const bool built = nb_infer_formula(&in, ast, &typed) && nb_build(&in, typed, formula);
    nb_trail_undo(cx, trail);
    return built;
}
