/* λProlog signatures and modules. */
#include "syntax/parser.h"

static bool at_stop(const nb_parser *p)
{
    return nb_at(p, NB_TOKEN_END) || nb_at(p, NB_KEY_END);
}

/* Text that is dropped unseen would change what the theorems about a specification say. */
static bool check_nothing_hidden(const nb_parser *p)
{
    if (p->unclosed_comment.source)
        return nb_fail_unclosed_comment(p);
    for (size_t i = p->next->start + 1; nb_at(p, NB_TOKEN_END) && i < p->source->length; i++)
        if ((unsigned char)p->source->text[i] > ' ')
            return nb_fail_at(p->cx, NB_ERROR_SYNTAX, nb_here(p),
                              "The byte 0x04 ends the input here, and hides the rest of the file");
    return true;
}

/* keyword word "." { accumulator word,+ "." }; leaves `p` on the sentence after them. */
static bool parse_header(nb_lexer *lexer, nb_parser *p, nb_token_kind keyword,
                         nb_token_kind accumulator, nb_name *name, nb_names *accumulated)
{
    *p = nb_parser_start(lexer);
    NB_TRY(nb_expect(p, keyword) && nb_parse_word(p, "the name of the file", name) &&
           nb_expect_period(p));
    for (*p = nb_parser_start(lexer); nb_accept(p, accumulator); *p = nb_parser_start(lexer)) {
        do {
            nb_name other;
            NB_TRY(nb_parse_word(p, "the name of a file to accumulate", &other));
            NB_PUSH(p->cx, *accumulated, other);
        } while (nb_accept(p, NB_TOKEN_COMMA));
        NB_TRY(nb_expect_period(p));
    }
    return true;
}

bool nb_parse_signature(nb_lexer *lexer, nb_ast_signature *signature)
{
    *signature = (nb_ast_signature){0};
    nb_parser p;
    NB_TRY(parse_header(lexer, &p, NB_KEY_SIG, NB_KEY_ACCUM_SIG, &signature->name,
                        &signature->accumulated));
    for (; !at_stop(&p); p = nb_parser_start(lexer)) {
        nb_command *declaration = NB_NEW(p.cx, nb_command);
        declaration->span = (nb_span){p.source, p.first->start, p.last->end};
        if (nb_accept(&p, NB_KEY_KIND))
            NB_TRY(nb_parse_kind_declaration(&p, declaration));
        else if (nb_accept(&p, NB_KEY_TYPE))
            NB_TRY(nb_parse_type_declaration(&p, declaration));
        else
            return nb_expected(&p, "`kind`, `type` or `end`");
        NB_TRY(nb_expect_period(&p));
        NB_PUSH(p.cx, signature->declarations, declaration);
    }
    return check_nothing_hidden(&p);
}

/* application | "(" head ")" */
static bool parse_head(nb_parser *p, const nb_ast_term **head)
{
    size_t open = 0;
    while (!nb_at_annotated_name(p) && nb_accept(p, NB_TOKEN_OPEN))
        open++;
    NB_TRY(nb_at_term(p) ? nb_parse_application(p, head) : nb_expected(p, "a clause"));
    for (; open > 0; open--)
        NB_TRY(nb_expect(p, NB_TOKEN_CLOSE));
    return true;
}

/* At a parenthesis that holds a comma of its own, and so holds goals and not a term. */
static bool at_goal_group(const nb_parser *p)
{
    if (!nb_at(p, NB_TOKEN_OPEN))
        return false;
    size_t open = 1;
    for (const nb_token *token = p->next + 1; token < p->last && open > 0; token++) {
        if (token->kind == NB_TOKEN_COMMA)
            return open == 1;
        open = open + (token->kind == NB_TOKEN_OPEN) - (token->kind == NB_TOKEN_CLOSE);
    }
    return false;
}

/* term [ "," goals ] | "(" term "," goals ")" */
bool nb_parse_goals(nb_parser *p, nb_ast_terms *goals)
{
    size_t open = 0;
    do {
        if (at_goal_group(p)) {
            nb_advance(p);
            open++;
        }
        const nb_ast_term *goal = NULL;
        NB_TRY(nb_descend(p) && nb_parse_term(p, &goal));
        NB_PUSH(p->cx, *goals, goal);
    } while (nb_accept(p, NB_TOKEN_COMMA));
    for (; open > 0; open--)
        NB_TRY(nb_expect(p, NB_TOKEN_CLOSE));
    return true;
}

/* [ label ] head [ ( ":-" | "<=" ) goals ] "." */
static bool parse_clause(nb_parser *p, nb_ast_clause *clause)
{
    if (nb_at(p, NB_TOKEN_CLAUSE_LABEL)) {
        clause->label = (nb_name){p->next->symbol, nb_here(p)};
        NB_TRY(nb_check_not_nominal(p, "a label for the clause", clause->label));
        nb_advance(p);
    }
    clause->span = (nb_span){p->source, p->next->start, p->last->end};
    NB_TRY(parse_head(p, &clause->head));
    if (nb_accept(p, NB_TOKEN_NECK) || nb_accept(p, NB_TOKEN_IF))
        return nb_parse_goals(p, &clause->goals) && nb_expect_period(p);
    return nb_at(p, NB_TOKEN_DOT) || nb_expected(p, "`:-` or the final `.`");
}

bool nb_parse_module(nb_lexer *lexer, nb_ast_module *module)
{
    *module = (nb_ast_module){0};
    nb_parser p;
    NB_TRY(parse_header(lexer, &p, NB_KEY_MODULE, NB_KEY_ACCUMULATE, &module->name,
                        &module->accumulated));
    for (; !at_stop(&p); p = nb_parser_start(lexer)) {
        nb_ast_clause clause = {0};
        NB_TRY(parse_clause(&p, &clause));
        NB_PUSH(p.cx, module->clauses, clause);
    }
    return check_nothing_hidden(&p);
}
