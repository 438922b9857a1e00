#include "elab/advice.h"

#include "syntax/habits.h"
#include "syntax/spelling.h"

static const char operator_signs[] = "=*@+#/";

/* `M=N` as `M = N`, and `P*` as `P *`. */
static const char *with_spaces(nb_ctx *cx, const nb_symbol *name)
{
    nb_text text = {.cx = cx};
    for (size_t i = 0; i < name->length; i++) {
        if (i > 0 &&
            !strchr(operator_signs, name->text[i]) != !strchr(operator_signs, name->text[i - 1]))
            nb_text_add(&text, " ");
        nb_text_bytes(&text, &name->text[i], 1);
    }
    return nb_text_finish(&text);
}

static bool is_in_braces(nb_span span)
{
    for (size_t i = span.start; span.source && i-- > 0;)
        if (strchr("{}.", span.source->text[i]))
            return span.source->text[i] == '{';
    return false;
}

bool nb_fail_unknown_constant(const nb_typing *in, const nb_typed *leaf, nb_symbols known)
{
    nb_ctx *cx = in->cx;
    const nb_symbol *name = leaf->name;
    nb_fail_at(cx, NB_ERROR_GENERAL, leaf->span, "Unknown constant: %s", name->text);
    NB_TRY(!nb_advise_on_name(cx));
    const char *spaced = with_spaces(cx, name);
    if (strlen(spaced) > name->length)
        return nb_extend_message(
                   cx, ". An operator or a mark needs a space between it and a name: `%s`",
                   spaced) ||
               nb_add_repair(cx, leaf->span, spaced);
    if (nb_is_capitalised(name))
        nb_extend_message(
            cx, in->predicates.all.count > 0
                    ? ". A variable that is not in the head of its clause needs a quantifier"
                    : ". No quantifier binds it, and there is no variable of that name");
    else if (in->setting != NB_IN_PROGRAM &&
             nb_theory_program(in->environment->theory).count == 0 && is_in_braces(leaf->span))
        nb_extend_message(cx, ". No specification has been read: `Specification \"NAME\".`, for "
                              "NAME.sig and NAME.mod, is missing before this");
    return nb_suggest(cx, name, known);
}

/* `p/\q` is a function of the variable `p/`. */
static bool advise_on_binder(nb_ctx *cx, const nb_symbol *name, nb_span span)
{
    if (!name || name->text[name->length - 1] != '/')
        return false;
    const uint32_t slash = span.start + (uint32_t)name->length - 1;
    return nb_extend_message(cx, ". Put a space before `/\\`, since a name may end in `/`") ||
           nb_add_repair(cx, (nb_span){span.source, slash, slash}, " ");
}

static bool advise_braces(nb_ctx *cx, nb_span span)
{
    NB_TRY(span.source);
    const char *braced =
        nb_format(cx, "{%.*s}", (int)(span.end - span.start), span.source->text + span.start);
    return nb_extend_message(
               cx, ". A goal of the specification becomes a formula in braces: write `%s`",
               braced) ||
           nb_add_repair(cx, span, braced);
}

bool nb_advise_on_types(const nb_typing *in, const nb_typed *node, const nb_type *actual,
                        const nb_type *expected)
{
    nb_ctx *cx = in->cx;
    if (node->kind == NB_LAMBDA)
        return advise_on_binder(cx, node->name, node->span);
    actual = nb_type_head(actual);
    expected = nb_type_head(expected);
    const nb_typed *head = node;
    while (head->kind == NB_APP)
        head = head->args[0];
    if (actual == cx->store->o && expected == cx->store->prop)
        return advise_braces(cx, node->span);
    if (actual == cx->store->prop && expected == cx->store->o && in->setting != NB_IN_PROGRAM)
        return nb_extend_message(
            cx, is_in_braces(node->span)
                    ? ". Only goals of the specification stand in braces; write this outside them"
                    : ". `=>`, `&` and `pi` make goals of the specification; for formulas write "
                      "`->`, `/\\` and `nabla`");
    NB_TRY(head->kind != NB_LAMBDA && expected->kind != NB_TYPE_ARROW &&
           expected->kind != NB_TYPE_UNKNOWN);
    size_t missing = 0;
    for (; actual->kind == NB_TYPE_ARROW; actual = nb_type_head(actual->args[1]))
        missing++;
    const bool would_fit =
        actual->name == expected->name || (actual == cx->store->o && expected == cx->store->prop);
    return missing > 0 && would_fit &&
           nb_extend_message(cx, ". %s needs %zu more argument%s", head->name->text, missing,
                             missing == 1 ? "" : "s");
}

bool nb_advise_on_argument(nb_ctx *cx, const nb_ast_term *argument)
{
    return argument->kind == NB_AST_LAMBDA && advise_on_binder(cx, argument->name, argument->span);
}
