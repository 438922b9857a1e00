/* Semantic tokens. They cover keywords and comments too, for editors that have no grammar. */
#include "cli/lsp/server.h"
#include "syntax/vocabulary.h"

typedef enum token_type {
    KEYWORD,
    COMMENT,
    STRING,
    NUMBER,
    TYPE,
    PREDICATE,
    CONSTANT,
    THEOREM,
    LABEL,
    VARIABLE,
    HYPOTHESIS,
    MODULE,
    PLAIN,
} token_type;

json_t *nb_json_token_legend(void)
{
    static const char *const names[PLAIN] = {
        [KEYWORD] = "keyword",
        [COMMENT] = "comment",
        [STRING] = "string",
        [NUMBER] = "number",
        [TYPE] = "type",
        [PREDICATE] = "function",
        [CONSTANT] = "enumMember",
        [THEOREM] = "method",
        [LABEL] = "property",
        [VARIABLE] = "variable",
        [HYPOTHESIS] = "parameter",
        [MODULE] = "namespace",
    };
    json_t *types = json_array();
    for (size_t i = 0; i < PLAIN; i++)
        types = nb_json_appended(types, json_string(names[i]));
    return json_pack("{sos[s]}", "tokenTypes", types, "tokenModifiers", "declaration");
}

typedef struct encoder {
    nb_locator *locator;
    size_t line, column; /* Of the last token. */
    json_t **data;
} encoder;

static bool is_line_break(char byte)
{
    return byte == '\n' || byte == '\r';
}

/* A token for each line, since none may go on to the next. */
static void add(encoder *e, size_t start, size_t end, token_type type, bool declares)
{
    nb_locator *l = e->locator;
    while (type != PLAIN && start < end) {
        if (is_line_break(l->text[start]) || l->text[start] == ' ' || l->text[start] == '\t') {
            start++;
            continue;
        }
        nb_move_to_offset(l, start);
        const size_t column = l->column;
        while (start < end && !is_line_break(l->text[start]))
            start++;
        nb_move_to_offset(l, start);
        const size_t numbers[] = {l->line - e->line, column - (l->line == e->line ? e->column : 0),
                                  l->column - column, type, declares};
        for (size_t i = 0; i < NB_COUNT_OF(numbers); i++)
            *e->data = nb_json_appended(*e->data, json_integer((json_int_t)numbers[i]));
        e->line = l->line;
        e->column = column;
    }
}

static token_type type_of_name(const nb_request *r, const nb_mention *mention)
{
    static const token_type types[] = {
        [NB_SPACE_TYPE] = TYPE,         [NB_SPACE_CONSTANT] = CONSTANT,
        [NB_SPACE_THEOREM] = THEOREM,   [NB_SPACE_LABEL] = LABEL,
        [NB_SPACE_VARIABLE] = VARIABLE, [NB_SPACE_HYPOTHESIS] = HYPOTHESIS,
        [NB_SPACE_FILE] = STRING,       [NB_SPACE_MODULE] = MODULE,
    };
    const nb_declaration *constant = mention->space == NB_SPACE_CONSTANT && r->file->theory
                                         ? nb_find_constant(r->file->theory, mention->name.symbol)
                                         : NULL;
    const nb_store *store = r->cx->store;
    if (constant && constant->name == store->pi)
        return KEYWORD;
    const nb_type *result = constant ? nb_type_result(constant->type) : NULL;
    return result == store->prop || result == store->o ||
                   (mention->declared && mention->declared->by == NB_COMMAND_DEFINE &&
                    mention->space == NB_SPACE_CONSTANT)
               ? PREDICATE
               : types[mention->space];
}

static token_type type_of_token(const nb_request *r, nb_token token)
{
    if (token.kind == NB_TOKEN_STRING || token.kind == NB_TOKEN_NUMBER)
        return token.kind == NB_TOKEN_STRING ? STRING : NUMBER;
    if (token.kind == NB_TOKEN_CLAUSE_LABEL)
        return LABEL;
    if (token.kind != NB_TOKEN_NAME)
        return token.symbol || token.kind == NB_TOKEN_BULLET ? KEYWORD : PLAIN;
    if (nb_is_specification_file(r->buffer->path))
        return nb_is_capitalised(token.symbol) ? VARIABLE : PLAIN;
    const bool is_word = nb_find_word(token.symbol->text) ||
                         strcmp(token.symbol->text, "using") == 0 ||
                         strcmp(token.symbol->text, "except") == 0;
    return is_word ? KEYWORD : PLAIN;
}

bool nb_lsp_semantic_tokens(nb_request *r, json_t **result)
{
    nb_ctx *cx = r->cx;
    const nb_mentions mentions =
        r->file ? nb_mentions_in(&r->outline->index, r->file) : (nb_mentions){0};
    const nb_dialect dialect =
        r->file && r->file->report ? r->file->report->dialect : r->server->options.dialect;
    const nb_buffer *buffer = r->buffer;
    const nb_scanned_text typed = nb_is_specification_file(buffer->path)
                                      ? nb_scan_clauses(cx, dialect, buffer->text, buffer->length)
                                      : nb_scan_script(cx, dialect, buffer->text, buffer->length);
    json_t *data = json_array();
    encoder e = {&r->locator, .data = &data};
    size_t written = 0;
    for (size_t i = 0, next = 0; i < typed.tokens.count; i++) {
        const nb_token token = typed.tokens.at[i];
        /* Between tokens, whatever is not blank is a comment. */
        add(&e, written, token.start, COMMENT, false);
        written = token.end;
        while (next < mentions.count && mentions.at[next].name.span.start < token.start)
            next++;
        /* A dotted name has several. */
        const size_t first = next;
        for (; token.symbol && token.kind != NB_TOKEN_CLAUSE_LABEL && next < mentions.count &&
               mentions.at[next].name.span.end <= token.end;
             next++)
            add(&e, mentions.at[next].name.span.start, mentions.at[next].name.span.end,
                type_of_name(r, &mentions.at[next]), mentions.at[next].declares);
        if (next == first)
            add(&e, token.start, token.end, type_of_token(r, token), false);
    }
    add(&e, written, buffer->length, COMMENT, false);
    *result = json_pack("{so}", "data", data);
    return true;
}
