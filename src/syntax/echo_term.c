#include "syntax/echo.h"
#include "syntax/precedence.h"

static void echo_type(nb_text *text, const nb_ast_type *type, bool bracket_compound)
{
    nb_guard(text->cx);
    const bool olist =
        !text->exact && type->kind == NB_AST_CONSTRUCTOR && strcmp(type->name->text, "olist") == 0;
    const bool bracketed = bracket_compound && (type->args.count > 0 || olist);
    nb_text_add(text, bracketed ? "(" : "");
    if (type->kind == NB_AST_ARROW) {
        echo_type(text, type->args.at[0], true);
        nb_text_add(text, " -> ");
        echo_type(text, type->args.at[1], type->args.at[1]->kind != NB_AST_ARROW);
    } else {
        nb_text_add(text, olist ? "list o" : type->name->text);
        for (size_t i = 0; i < type->args.count; i++) {
            nb_text_add(text, " ");
            echo_type(text, type->args.at[i], true);
        }
    }
    nb_text_add(text, bracketed ? ")" : "");
}

void nb_echo_type(nb_text *text, const nb_ast_type *type)
{
    echo_type(text, type, false);
}

static nb_infix infix_of(const nb_ctx *cx, const nb_ast_term *term)
{
    if (term->kind != NB_AST_APPLY || term->inner->kind != NB_AST_NAME)
        return (nb_infix){0};
    const nb_ast_term *head = term->inner;
    const nb_infix infix =
        head->word ? nb_word_operator(head->word) : nb_term_infix(cx, head->name);
    return nb_operand_count(infix) == term->args.count ? infix : (nb_infix){0};
}

/* Outside brackets, a script would read these operators of a specification otherwise. */
static bool is_always_bracketed(nb_infix infix)
{
    return infix.sign && (!infix.right || (!infix.sign[1] && strchr("=;,", infix.sign[0])));
}

static bool is_pi_over_lambda(const nb_ctx *cx, const nb_ast_term *term)
{
    return term->kind == NB_AST_APPLY && term->inner->kind == NB_AST_NAME &&
           term->inner->name == cx->store->pi && term->args.count == 1 &&
           term->args.at[0]->kind == NB_AST_LAMBDA;
}

static nb_level level_of(const nb_text *text, const nb_ast_term *term)
{
    const nb_ctx *cx = text->cx;
    if (text->exact && term->kind == NB_AST_LAMBDA)
        return NB_LEVEL_BINDER;
    while (term->kind == NB_AST_LAMBDA)
        term = term->inner;
    if (term->kind == NB_AST_NAME)
        return NB_LEVEL_ATOMIC;
    if (is_pi_over_lambda(cx, term))
        return NB_LEVEL_BINDER;
    const nb_infix infix = infix_of(cx, term);
    if (is_always_bracketed(infix))
        return NB_LEVEL_ATOMIC;
    return infix.sign ? infix.level : NB_LEVEL_APPLICATION;
}

static void echo_operand(nb_text *text, const nb_ast_term *term, bool bracketed)
{
    nb_text_add(text, bracketed ? "(" : "");
    nb_echo_term(text, term);
    nb_text_add(text, bracketed ? ")" : "");
}

static void echo_operator(nb_text *text, const nb_ast_term *term, nb_infix infix)
{
    const nb_ast_term *first = term->args.at[0];
    const nb_ast_term *last = term->args.at[term->args.count - 1];
    nb_text_add(text, is_always_bracketed(infix) ? "(" : "");
    if (infix.left) {
        echo_operand(text, first, level_of(text, first) < infix.left);
        nb_text_add(text, " ");
    }
    nb_text_add(text, infix.sign);
    if (infix.right) {
        nb_text_add(text, " ");
        echo_operand(text, last, level_of(text, last) < infix.right);
    }
    nb_text_add(text, is_always_bracketed(infix) ? ")" : "");
}

static void write_out_iteration(nb_text *text, const nb_ast_term *term)
{
    const size_t count = nb_count_clamped(term->count);
    for (size_t i = 0; i < count; i++) {
        nb_echo_term(text, term->inner);
        nb_text_add(text, i + 1 < count ? " (" : " ");
    }
    echo_operand(text, term->args.at[0], level_of(text, term->args.at[0]) < NB_LEVEL_ATOMIC);
    for (size_t i = 1; i < count; i++)
        nb_text_add(text, ")");
}

static void echo_application(nb_text *text, const nb_ast_term *term)
{
    const nb_ctx *cx = text->cx;
    const nb_infix infix = infix_of(cx, term);
    if (infix.sign) {
        echo_operator(text, term, infix);
        return;
    }
    if (text->exact && term->kind == NB_AST_ITERATE && term->inner->kind == NB_AST_NAME &&
        nb_count_clamped(term->count) <= NB_LONGEST_WRITTEN_OUT) {
        write_out_iteration(text, term);
        return;
    }
    echo_operand(text, term->inner, term->inner->kind != NB_AST_NAME);
    if (term->kind == NB_AST_ITERATE) {
        text->has_iteration = true;
        nb_text_add(text, "^");
        nb_text_add(text, nb_count_text(text->cx, term->count));
    }
    const nb_level lowest = is_pi_over_lambda(cx, term) ? NB_LEVEL_BINDER : NB_LEVEL_ATOMIC;
    for (size_t i = 0; i < term->args.count; i++) {
        nb_text_add(text, " ");
        echo_operand(text, term->args.at[i], level_of(text, term->args.at[i]) < lowest);
    }
}

static void echo_annotated(nb_text *text, const nb_symbol *name, const nb_ast_type *type,
                           bool bracketed)
{
    const bool annotated = text->exact && type;
    nb_text_add(text, annotated && bracketed ? "(" : "");
    nb_text_add(text, name ? name->text : "_");
    if (!annotated)
        return;
    nb_text_add(text, " : ");
    nb_echo_type(text, type);
    nb_text_add(text, bracketed ? ")" : "");
}

void nb_echo_term(nb_text *text, const nb_ast_term *term)
{
    nb_guard(text->cx);
    for (; term->kind == NB_AST_LAMBDA; term = term->inner) {
        echo_annotated(text, term->name, term->annotation, false);
        nb_text_add(text, text->exact ? "\\ " : "\\");
    }
    if (term->kind == NB_AST_NAME)
        echo_annotated(text, term->name, term->annotation, true);
    else
        echo_application(text, term);
}

static void echo_subformula(nb_text *text, const nb_ast_formula *formula, nb_level lowest)
{
    const bool bracketed = nb_formula_level(formula->kind) < lowest;
    nb_text_add(text, bracketed ? "(" : "");
    nb_echo_formula(text, formula);
    nb_text_add(text, bracketed ? ")" : "");
}

static void echo_judgment(nb_text *text, const nb_ast_formula *judgment)
{
    nb_text_add(text, "{");
    for (size_t i = 0; i < judgment->context.count; i++) {
        nb_echo_term(text, judgment->context.at[i]);
        nb_text_add(text, i + 1 < judgment->context.count || judgment->other ? ", " : " |- ");
    }
    if (judgment->other) {
        nb_text_add(text, "[");
        nb_echo_term(text, judgment->other);
        nb_text_add(text, "] |- ");
    }
    nb_echo_term(text, judgment->term);
    nb_text_add(text, "}");
}

void nb_echo_formula(nb_text *text, const nb_ast_formula *formula)
{
    nb_guard(text->cx);
    const nb_infix infix = nb_connective_infix(formula->kind);
    if (infix.sign) {
        echo_subformula(text, formula->left, infix.left);
        nb_text_add(text, " ");
        nb_text_add(text, infix.sign);
        nb_text_add(text, " ");
        echo_subformula(text, formula->right, infix.right);
    } else if (formula->binders.count > 0) {
        nb_text_add(text, nb_quantifier_spelling(formula->kind));
        for (size_t i = 0; i < formula->binders.count; i++) {
            nb_text_add(text, " ");
            echo_annotated(text, formula->binders.at[i].name.symbol, formula->binders.at[i].type,
                           true);
        }
        nb_text_add(text, ", ");
        nb_echo_formula(text, formula->right);
    } else if (formula->kind == NB_JUDGMENT) {
        echo_judgment(text, formula);
    } else if (formula->kind == NB_EQUAL) {
        nb_echo_term(text, formula->term);
        nb_text_add(text, " = ");
        nb_echo_term(text, formula->other);
    } else if (formula->kind == NB_ATOM) {
        nb_echo_term(text, formula->term);
        nb_text_add(text, formula->mark.sign == NB_PLAIN ? "" : " ");
    } else {
        nb_text_add(text, formula->kind == NB_TRUE ? "true" : "false");
    }
    for (size_t i = 0; i < formula->mark.level; i++)
        nb_text_add(text, nb_sign_spelling(formula->mark.sign));
}
