/* How tactics combine. From loosest to tightest: `;`, then `try` and `repeat`, then `||`. */
#include "syntax/parser.h"

typedef bool production(nb_parser *p, const nb_ast_tactic **tactic);

static nb_ast_tactic *new_tactic(const nb_parser *p, nb_tactic_kind kind, nb_span span)
{
    nb_ast_tactic *tactic = NB_NEW(p->cx, nb_ast_tactic);
    tactic->kind = kind;
    tactic->span = span;
    return tactic;
}

/* operand { sign operand }, which for one operand is that itself. */
static bool parse_chain(nb_parser *p, nb_token_kind sign, production *parse_operand,
                        const nb_ast_tactic **tactic)
{
    const nb_span start = nb_here(p);
    NB_TRY(parse_operand(p, tactic));
    if (!nb_at(p, sign))
        return true;
    nb_ast_tactic *chain =
        new_tactic(p, sign == NB_TOKEN_SEMICOLON ? NB_TACTIC_THEN : NB_TACTIC_OR_ELSE, start);
    NB_PUSH(p->cx, chain->parts, *tactic);
    while (nb_accept(p, sign)) {
        NB_TRY(parse_operand(p, tactic));
        NB_PUSH(p->cx, chain->parts, *tactic);
    }
    chain->span = nb_since(p, start);
    *tactic = chain;
    return true;
}

/* Before `:`, these words name a hypothesis. */
static bool at_prefix(const nb_parser *p)
{
    return (nb_at_word(p, "try") || nb_at_word(p, "repeat")) && nb_peek(p, 1) != NB_TOKEN_COLON;
}

static production parse_sequence;

/* "(" sequence ")" | simple tactic */
static bool parse_unit(nb_parser *p, const nb_ast_tactic **tactic)
{
    if (at_prefix(p))
        return nb_fail_at(p->cx, NB_ERROR_SYNTAX, nb_here(p),
                          "After `||`, put `%s` and its tactic in parentheses",
                          p->next->symbol->text);
    if (!nb_accept(p, NB_TOKEN_OPEN))
        return nb_parse_simple_tactic(p, tactic);
    return parse_sequence(p, tactic) && nb_expect(p, NB_TOKEN_CLOSE);
}

/* "try" stage | "repeat" [ number ] stage | unit { "||" unit } */
static bool parse_stage(nb_parser *p, const nb_ast_tactic **tactic)
{
    if (!at_prefix(p))
        return parse_chain(p, NB_TOKEN_OR_ELSE, parse_unit, tactic);
    nb_ast_tactic *stage =
        new_tactic(p, nb_at_word(p, "try") ? NB_TACTIC_TRY : NB_TACTIC_REPEAT, nb_here(p));
    nb_advance(p);
    stage->has_number = stage->kind == NB_TACTIC_REPEAT && nb_at(p, NB_TOKEN_NUMBER);
    NB_TRY(!stage->has_number || nb_parse_number(p, &stage->number));
    NB_TRY(nb_descend(p) && parse_stage(p, tactic));
    p->depth--;
    NB_PUSH(p->cx, stage->parts, *tactic);
    stage->span = nb_since(p, stage->span);
    *tactic = stage;
    return true;
}

/* stage { ";" stage } */
static bool parse_sequence(nb_parser *p, const nb_ast_tactic **tactic)
{
    NB_TRY(nb_descend(p) && parse_chain(p, NB_TOKEN_SEMICOLON, parse_stage, tactic));
    p->depth--;
    return true;
}

bool nb_at_tactic(const nb_parser *p)
{
    return nb_at_simple_tactic(p) || at_prefix(p) || nb_at(p, NB_TOKEN_BULLET);
}

bool nb_parse_tactic(nb_parser *p, const nb_ast_tactic **tactic)
{
    if (!nb_at(p, NB_TOKEN_BULLET))
        return parse_sequence(p, tactic);
    nb_ast_tactic *bullet = new_tactic(p, NB_TACTIC_BULLET, nb_here(p));
    bullet->text = nb_take_as_name(p).symbol->text;
    *tactic = bullet;
    return true;
}

bool nb_parse_printed_tactic(nb_ctx *cx, nb_style style, const char *text,
                             const nb_ast_tactic **tactic)
{
    const size_t length = strlen(text);
    nb_source *source = NB_NEW(cx, nb_source);
    source->path = "<tactic>";
    source->text = nb_copy(cx, text, length + 1);
    source->length = length;
    nb_lexer lexer;
    nb_lexer_init(&lexer, cx, source, (nb_input){0}, style.dialect);
    lexer.notation = style.notation;
    /* With room for every token, the lexer takes no memory that outlasts the work arena. */
    lexer.sentence.at = NB_ARRAY(cx, nb_token, length + 1);
    lexer.sentence.capacity = length + 1;
    nb_parser p = nb_parser_start_command(&lexer);
    return nb_parse_tactic(&p, tactic) && (nb_at(&p, NB_TOKEN_END) || nb_expect_period(&p));
}
