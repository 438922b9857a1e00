#include "syntax/parser.h"

/* How tightly the infix operators bind. */
enum { NO_OPERATOR, LEVEL_IF, LEVEL_IMPLIES, LEVEL_CONJOIN, LEVEL_CONS };

static nb_ast_term *new_term(const nb_parser *p, nb_ast_term_kind kind, nb_span span)
{
    nb_ast_term *term = NB_NEW(p->cx, nb_ast_term);
    term->kind = kind;
    term->span = span;
    return term;
}

static bool is_leaf(nb_token_kind kind)
{
    return nb_is_word(kind) || kind == NB_TOKEN_UNDERSCORE;
}

bool nb_at_term(const nb_parser *p)
{
    return is_leaf(p->next->kind) || nb_at(p, NB_TOKEN_OPEN);
}

static bool at_lambda(const nb_parser *p)
{
    return nb_is_word(p->next->kind) &&
           (nb_peek(p, 1) == NB_TOKEN_BACKSLASH || nb_peek(p, 1) == NB_TOKEN_COLON);
}

/* `(x : i)` and `(x : i\ t)` differ only behind the type. */
bool nb_at_annotated_name(const nb_parser *p)
{
    if (!nb_at(p, NB_TOKEN_OPEN) || !is_leaf(nb_peek(p, 1)) || nb_peek(p, 2) != NB_TOKEN_COLON)
        return false;
    for (size_t ahead = 3, open = 1; open > 0; ahead++) {
        const nb_token_kind kind = nb_peek(p, ahead);
        if (kind == NB_TOKEN_OPEN)
            open++;
        else if (kind == NB_TOKEN_CLOSE)
            open--;
        else if (!nb_is_word(kind) && kind != NB_TOKEN_ARROW)
            return kind != NB_TOKEN_BACKSLASH;
    }
    return true;
}

/* word [ ":" type ] "\" term */
static bool parse_lambda(nb_parser *p, const nb_ast_term **term)
{
    nb_name name;
    NB_TRY(nb_parse_plain_word(p, "a name for the bound variable", &name));
    nb_ast_term *lambda = new_term(p, NB_AST_LAMBDA, name.span);
    lambda->name = name.symbol;
    if (nb_accept(p, NB_TOKEN_COLON))
        NB_TRY(nb_parse_type(p, &lambda->annotation));
    if (!nb_accept(p, NB_TOKEN_BACKSLASH))
        return nb_expected(p, "`\\` (only a name in parentheses of its own can be given a type)");
    NB_TRY(nb_parse_term(p, &lambda->inner));
    lambda->span = nb_since(p, name.span);
    *term = lambda;
    return true;
}

/* word | "_" | "(" ( word | "_" ) ":" type ")" | "(" term ")" */
static bool parse_simple(nb_parser *p, const nb_ast_term **term)
{
    const bool annotated = nb_at_annotated_name(p);
    if (nb_accept(p, NB_TOKEN_OPEN) && !annotated)
        return nb_parse_term(p, term) && nb_expect(p, NB_TOKEN_CLOSE);
    if (!is_leaf(p->next->kind))
        return nb_expected(p, "a term");
    nb_ast_term *leaf = new_term(p, NB_AST_NAME, nb_here(p));
    leaf->name = p->next->symbol;
    nb_advance(p);
    *term = leaf;
    return !annotated || (nb_expect(p, NB_TOKEN_COLON) && nb_parse_type(p, &leaf->annotation) &&
                          nb_expect(p, NB_TOKEN_CLOSE));
}

/* "^" number simple */
static bool parse_iteration(nb_parser *p, const nb_ast_term **term)
{
    if (!nb_at(p, NB_TOKEN_NUMBER))
        return nb_expected(p, "a number after `^`");
    nb_ast_term *iterated = new_term(p, NB_AST_ITERATE, (*term)->span);
    iterated->inner = *term;
    iterated->count =
        nb_count_parse(p->cx, p->source->text + p->next->start, p->next->end - p->next->start);
    nb_advance(p);
    NB_TRY(parse_simple(p, term));
    NB_PUSH(p->cx, iterated->args, *term);
    iterated->span = nb_since(p, iterated->span);
    *term = iterated;
    return true;
}

/* What may follow a simple term: { simple } [ lambda ], or an iteration. */
static bool parse_arguments(nb_parser *p, const nb_ast_term **term)
{
    if (nb_accept(p, NB_TOKEN_CARET))
        return parse_iteration(p, term);
    if (!nb_at_term(p))
        return true;
    nb_ast_term *applied = new_term(p, NB_AST_APPLY, (*term)->span);
    applied->inner = *term;
    while (nb_at_term(p)) {
        if (applied->args.count == NB_MAX_NESTING)
            return nb_fail_at(p->cx, NB_ERROR_RESOURCE, nb_here(p),
                              "Too many arguments: the limit is %d", NB_MAX_NESTING);
        const bool last = at_lambda(p);
        NB_TRY(last ? parse_lambda(p, term) : parse_simple(p, term));
        NB_PUSH(p->cx, applied->args, *term);
        if (last)
            break;
    }
    applied->span = nb_since(p, applied->span);
    *term = applied;
    return true;
}

bool nb_parse_application(nb_parser *p, const nb_ast_term **term)
{
    if (at_lambda(p))
        return parse_lambda(p, term);
    return parse_simple(p, term) && parse_arguments(p, term);
}

static int level_of(nb_token_kind kind)
{
    switch (kind) {
    case NB_TOKEN_IF:
        return LEVEL_IF;
    case NB_TOKEN_IMPLIES:
        return LEVEL_IMPLIES;
    case NB_TOKEN_AMPERSAND:
        return LEVEL_CONJOIN;
    case NB_TOKEN_CONS:
        return LEVEL_CONS;
    default:
        return NO_OPERATOR;
    }
}

/* Extends the operand `*term` by the operators of at least the level `lowest`. */
static bool parse_operators(nb_parser *p, int lowest, const nb_ast_term **term)
{
    const nb_store *store = p->cx->store;
    const size_t depth = p->depth;
    for (int level = level_of(p->next->kind); level >= lowest; level = level_of(p->next->kind)) {
        NB_TRY(nb_descend(p));
        nb_ast_term *sign = new_term(p, NB_AST_NAME, nb_here(p));
        sign->name = level == LEVEL_CONS      ? store->cons
                     : level == LEVEL_CONJOIN ? store->conjoin
                                              : store->implies;
        nb_advance(p);
        const bool groups_left = level == LEVEL_IF || level == LEVEL_CONJOIN;
        const nb_ast_term *right = NULL;
        NB_TRY(nb_parse_application(p, &right) && parse_operators(p, level + groups_left, &right));
        nb_ast_term *applied = new_term(p, NB_AST_APPLY, nb_since(p, (*term)->span));
        applied->inner = sign;
        NB_PUSH(p->cx, applied->args, level == LEVEL_IF ? right : *term);
        NB_PUSH(p->cx, applied->args, level == LEVEL_IF ? *term : right);
        *term = applied;
    }
    p->depth = depth;
    return true;
}

bool nb_continue_term(nb_parser *p, const nb_ast_term **term)
{
    return parse_arguments(p, term) && parse_operators(p, LEVEL_IF, term);
}

bool nb_parse_term(nb_parser *p, const nb_ast_term **term)
{
    NB_TRY(nb_descend(p) && nb_parse_application(p, term) && parse_operators(p, LEVEL_IF, term));
    p->depth--;
    return true;
}
