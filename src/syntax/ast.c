#include "syntax/ast.h"

const nb_ast_term *nb_ast_head(const nb_ast_term *term)
{
    while (term->kind == NB_AST_APPLY)
        term = term->inner;
    return term;
}

bool nb_is_capitalised(const nb_symbol *name)
{
    return name && name->text[0] >= 'A' && name->text[0] <= 'Z';
}

bool nb_is_nominal_name(const nb_symbol *name)
{
    return name->text[0] == 'n' && name->length > 1 &&
           strspn(name->text + 1, "0123456789") == name->length - 1;
}
