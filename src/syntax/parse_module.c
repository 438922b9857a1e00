#include "syntax/prolog.h"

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

nb_module_reading nb_abella_reading(nb_ctx *cx, nb_source *source, nb_dialect dialect)
{
    nb_lexer *lexer = NB_NEW(cx, nb_lexer);
    nb_lexer_init(lexer, cx, source, (nb_input){0}, dialect);
    return (nb_module_reading){cx, source, .lexer = lexer};
}

nb_token nb_token_after(const nb_module_reading *reading, nb_token token)
{
    reading->lexer->position = token.end;
    return nb_next_token(reading->lexer);
}

nb_span nb_sentence_reached(const nb_module_reading *reading)
{
    const uint32_t start = reading->lexer->sentence.at[0].start;
    return (nb_span){reading->source, start, start};
}

static nb_token condense(nb_lexer *lexer, nb_token open)
{
    nb_module_reading *reading = lexer->condenser;
    const nb_token token =
        reading->condense(reading, (nb_tokens){lexer->sentence.at, lexer->sentence.count}, open);
    lexer->position = token.end;
    return token;
}

static nb_parser next_abella_sentence(nb_module_reading *reading)
{
    reading->lexer->condense = reading->condense ? condense : NULL;
    reading->lexer->condenser = reading;
    return nb_parser_start(reading->lexer);
}

nb_parser nb_next_sentence(nb_module_reading *reading, const nb_notation *notation)
{
    nb_parser p = reading->lexer ? next_abella_sentence(reading) : nb_next_teyjus_sentence(reading);
    p.notation = notation;
    p.module = reading;
    reading->commas = 0;
    reading->binders = (nb_symbol_table){0};
    return p;
}

/* Declarations */

enum { IN_SIGNATURE = 1, IN_MODULE = 2 };

static const struct declaration_word {
    const char *word;
    nb_declaration_kind kind;
    nb_fixity_kind fixity;
    unsigned in_abella; /* Where Abella's syntax has it. */
} declaration_words[] = {
    {"type", NB_DECLARE_TYPE, .in_abella = IN_SIGNATURE},
    {"kind", NB_DECLARE_KIND, .in_abella = IN_SIGNATURE},
    {"accum_sig", NB_DECLARE_SIGNATURES, .in_abella = IN_SIGNATURE},
    {"accumulate", NB_DECLARE_ACCUMULATE, .in_abella = IN_MODULE},
    {"use_sig", .kind = NB_DECLARE_SIGNATURES},
    {"import", .kind = NB_DECLARE_IMPORT},
    {"typeabbrev", .kind = NB_DECLARE_ABBREVIATION},
    {"local", .kind = NB_DECLARE_LOCAL},
    {"localkind", .kind = NB_DECLARE_KIND},
    {"exportdef", .kind = NB_DECLARE_EXPORTDEF},
    {"useonly", .kind = NB_DECLARE_USEONLY},
    {"closed", .kind = NB_DECLARE_TYPE},
    {"infix", NB_DECLARE_FIXITY, .fixity = NB_INFIX},
    {"infixl", NB_DECLARE_FIXITY, .fixity = NB_INFIXL},
    {"infixr", NB_DECLARE_FIXITY, .fixity = NB_INFIXR},
    {"prefix", NB_DECLARE_FIXITY, .fixity = NB_PREFIX},
    {"prefixr", NB_DECLARE_FIXITY, .fixity = NB_PREFIXR},
    {"postfix", NB_DECLARE_FIXITY, .fixity = NB_POSTFIX},
    {"postfixl", NB_DECLARE_FIXITY, .fixity = NB_POSTFIXL},
};

/* NULL if the sentence is no declaration. In Teyjus's syntax, a label before one is a comment. */
static const struct declaration_word *declaration_at(nb_parser *p, unsigned file)
{
    nb_parser after = *p;
    if (nb_reads_teyjus(p))
        nb_accept(&after, NB_TOKEN_CLAUSE_LABEL);
    for (size_t i = 0; i < NB_COUNT_OF(declaration_words); i++) {
        const struct declaration_word *row = &declaration_words[i];
        if ((nb_reads_teyjus(p) || (row->in_abella & file)) && nb_at_word(&after, row->word)) {
            *p = after;
            return row;
        }
    }
    return NULL;
}

static bool parse_name(nb_parser *p, const char *what, nb_names *names)
{
    nb_name name;
    NB_TRY(nb_reads_teyjus(p) ? nb_parse_word(p, what, &name)
                              : nb_parse_plain_word(p, what, &name));
    NB_PUSH(p->cx, *names, name);
    return true;
}

/* "type" { "->" "type" } */
static bool parse_kind(nb_parser *p, size_t *arity)
{
    NB_TRY(nb_expect(p, NB_KEY_TYPE));
    for (; nb_accept(p, NB_TOKEN_ARROW); ++*arity)
        NB_TRY(nb_expect(p, NB_KEY_TYPE));
    return true;
}

/* ( word | "(" word+ ")" ) type */
static bool parse_abbreviation(nb_parser *p, nb_ast_declaration *declaration)
{
    const bool bracketed = nb_accept(p, NB_TOKEN_OPEN);
    NB_TRY(parse_name(p, "a name for the abbreviation", &declaration->names));
    while (bracketed && !nb_accept(p, NB_TOKEN_CLOSE))
        NB_TRY(parse_name(p, "a type variable or `)`", &declaration->names));
    return nb_parse_type(p, &declaration->type);
}

static bool parse_precedence(nb_parser *p, nb_fixity *fixity)
{
    const nb_span span = nb_here(p);
    const char *text = p->source->text + span.start;
    size_t precedence = 0;
    NB_TRY(nb_parse_number(p, &precedence));
    fixity->precedence = (uint16_t)precedence;
    return (precedence <= NB_MAX_PRECEDENCE && *text != '-' &&
            !memchr(text, '.', span.end - span.start)) ||
           nb_fail_at(p->cx, NB_ERROR_GENERAL, span, "A precedence is a whole number from 0 to %d",
                      NB_MAX_PRECEDENCE);
}

static bool parse_declaration(nb_parser *p, const struct declaration_word *row,
                              nb_ast_declaration *declaration)
{
    const nb_declaration_kind kind = row->kind;
    const bool may_be_bare = strcmp(row->word, "kind") != 0 && strcmp(row->word, "type") != 0;
    *declaration = (nb_ast_declaration){
        kind, {(uint8_t)row->fixity, 0}, .span = {p->source, p->next->start, p->last->end}};
    nb_advance(p);
    if (kind == NB_DECLARE_ABBREVIATION)
        return parse_abbreviation(p, declaration);
    const bool files = nb_declares_files(declaration);
    do {
        nb_name file;
        if (!files)
            NB_TRY(parse_name(
                p, kind == NB_DECLARE_KIND ? "a name for the type" : "a name for the constant",
                &declaration->names));
        else if (nb_parse_word(p, "the name of a file to accumulate", &file))
            NB_PUSH(p->cx, declaration->names, file);
        else
            return false;
    } while (nb_accept(p, NB_TOKEN_COMMA));
    if (files)
        return p->source->text[p->next->start - nb_at(p, NB_TOKEN_END)] != '{' ||
               nb_fail_at(p->cx, NB_ERROR_GENERAL, nb_here(p), "Renaming in `%s` is not supported",
                          row->word);
    if (kind == NB_DECLARE_FIXITY)
        return parse_precedence(p, &declaration->fixity);
    if (may_be_bare && nb_at(p, NB_TOKEN_DOT)) {
        declaration->kind = kind == NB_DECLARE_KIND ? NB_DECLARE_NOTHING : kind;
        return true;
    }
    return kind == NB_DECLARE_KIND ? parse_kind(p, &declaration->arity)
                                   : nb_parse_type(p, &declaration->type);
}

static size_t *position_of(nb_module_reading *reading)
{
    return reading->lexer ? &reading->lexer->position : &reading->position;
}

/* ( "sig" | "module" ) word "." */
static bool parse_header(nb_module_reading *reading, bool signature, nb_name *name)
{
    nb_parser p = nb_next_sentence(reading, NULL);
    if (nb_reads_teyjus(&p))
        nb_accept(&p, NB_TOKEN_CLAUSE_LABEL);
    NB_TRY(nb_accept_word(&p, signature ? "sig" : "module") ||
           nb_expected(&p, signature ? "`sig`" : "`module`"));
    return nb_parse_word(&p, "the name of the file", name) && nb_expect_period(&p);
}

bool nb_parse_outline(nb_module_reading *reading, bool signature, nb_ast_outline *outline)
{
    nb_ctx *cx = reading->cx;
    *outline = (nb_ast_outline){0};
    NB_TRY(parse_header(reading, signature, &outline->name));
    size_t first_clause = SIZE_MAX;
    for (bool more = true; more;) {
        const size_t start = *position_of(reading);
        /* In Abella's syntax, the rest of a module is clauses, which may be too large to read twice. */
        if (reading->lexer && !signature) {
            const bool accumulates = nb_next_token(reading->lexer).kind == NB_KEY_ACCUMULATE;
            reading->lexer->position = start;
            if (!accumulates)
                return true;
        }
        const nb_arena_mark scratch = nb_arena_here(&cx->work);
        nb_parser p = nb_next_sentence(reading, NULL);
        const struct declaration_word *row =
            declaration_at(&p, signature ? IN_SIGNATURE : IN_MODULE);
        if (row) {
            nb_ast_declaration *declaration = NB_NEW(cx, nb_ast_declaration);
            NB_TRY(parse_declaration(&p, row, declaration) && nb_expect_period(&p));
            if (signature && nb_declares_files(declaration) && row->kind != NB_DECLARE_SIGNATURES)
                return nb_fail_at(cx, NB_ERROR_GENERAL, declaration->span,
                                  "A signature can only `accum_sig` or `use_sig` another");
            NB_PUSH(cx, outline->declarations, declaration);
            continue;
        }
        if (signature)
            return at_stop(&p) ? check_nothing_hidden(&p)
                               : nb_expected(&p, "`kind`, `type` or `end`");
        first_clause = start < first_clause ? start : first_clause;
        more = p.last->kind == NB_TOKEN_DOT;
        nb_arena_release(&cx->work, scratch);
    }
    *position_of(reading) = first_clause;
    return true;
}

/* Clauses */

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

/* At a parenthesis that holds a comma of its own, which in Abella's syntax no term does. */
static bool at_goal_group(const nb_parser *p)
{
    if (!nb_at(p, NB_TOKEN_OPEN) || nb_reads_teyjus(p))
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
static bool parse_goals(nb_parser *p, nb_ast_terms *goals)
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
        if (p->module)
            p->module->commas++;
    } while (nb_accept(p, NB_TOKEN_COMMA));
    for (; open > 0; open--)
        NB_TRY(nb_expect(p, NB_TOKEN_CLOSE));
    return true;
}

/* head [ ( ":-" | "<=" ) goals ] */
static bool parse_abella_clause(nb_parser *p, nb_ast_clause *clause)
{
    NB_TRY(parse_head(p, &clause->head));
    if (nb_accept(p, NB_TOKEN_NECK) || nb_accept(p, NB_TOKEN_IF))
        return parse_goals(p, &clause->goals) && nb_expect_period(p);
    return nb_at(p, NB_TOKEN_DOT) || nb_expected(p, "`:-` or the final `.`");
}

/* To Teyjus, `<=` compares. Where only Abella's `:-` could be meant, it is that. */
static void read_arrow_as_neck(const nb_parser *p)
{
    size_t open = 0;
    for (nb_token *token = (nb_token *)p->next; token < p->last; token++) {
        open = open + (token->kind == NB_TOKEN_OPEN) - (token->kind == NB_TOKEN_CLOSE);
        if (token->kind == NB_TOKEN_NECK || token->kind == NB_TOKEN_IMPLIES)
            return;
        if (open == 0 && token->kind == NB_TOKEN_NAME && strcmp(token->symbol->text, "<=") == 0 &&
            nb_notation_find(p->notation, token->symbol)->builtin) {
            token->kind = NB_TOKEN_NECK;
            return;
        }
    }
}

/* The head comes apart from the body, so that its types are inferred first. */
static bool parse_teyjus_clause(nb_parser *p, nb_ast_clause *clause)
{
    read_arrow_as_neck(p);
    NB_TRY(nb_at_term(p) ? nb_parse_term(p, &clause->head) : nb_expected(p, "a clause"));
    const nb_ast_term *whole = clause->head;
    if (whole->kind == NB_AST_APPLY && whole->inner->name == p->cx->store->implies &&
        whole->args.count == 2 && whole->args.at[0]->span.start > whole->args.at[1]->span.start) {
        clause->head = whole->args.at[1];
        clause->goals = NB_BORROWED(nb_ast_terms, whole->args.at, 1);
    }
    return nb_expect_period(p);
}

bool nb_parse_clause(nb_module_reading *reading, const nb_notation *notation, nb_ast_clause *clause)
{
    *clause = (nb_ast_clause){0};
    nb_parser p = nb_next_sentence(reading, notation);
    while (nb_reads_teyjus(&p) && declaration_at(&p, IN_MODULE))
        p = nb_next_sentence(reading, notation);
    if (nb_at(&p, NB_TOKEN_CLAUSE_LABEL)) {
        clause->label = (nb_name){p.next->symbol, nb_here(&p)};
        NB_TRY(nb_check_not_nominal(&p, "a label for the clause", clause->label));
        nb_advance(&p);
    }
    if (at_stop(&p) && (!clause->label.symbol || nb_reads_teyjus(&p)))
        return check_nothing_hidden(&p);
    clause->span = (nb_span){p.source, p.next->start, p.last->end};
    return nb_reads_teyjus(&p) ? parse_teyjus_clause(&p, clause) : parse_abella_clause(&p, clause);
}

/* Goals */

bool nb_parse_query(nb_module_reading *reading, const nb_notation *notation, bool whole,
                    nb_ast_terms *goals)
{
    nb_parser p = nb_next_sentence(reading, notation);
    NB_TRY(parse_goals(&p, goals));
    if (nb_at(&p, NB_TOKEN_DOT) && !whole)
        return true;
    if (nb_at(&p, NB_TOKEN_DOT))
        p = nb_next_sentence(reading, notation);
    return nb_at(&p, NB_TOKEN_END) || nb_expected(&p, "the end of the goal");
}

/* A goal that is not in Abella's syntax is read when it is run. Until then it is one name. */
bool nb_parse_goals(nb_parser *p, nb_ast_terms *goals)
{
    nb_parser trial = *p;
    trial.notation = NULL;
    if (parse_goals(&trial, goals) && nb_at(&trial, NB_TOKEN_DOT)) {
        p->next = trial.next;
        return true;
    }
    if (p->next == p->last || p->last->kind != NB_TOKEN_DOT)
        return nb_expected(&trial, p->next == p->last ? "a goal" : "the final `.`");
    nb_ast_term *text = NB_NEW(p->cx, nb_ast_term);
    text->kind = NB_AST_NAME;
    text->span = (nb_span){p->source, p->next->start, p->last[-1].end};
    text->name = nb_intern_bytes(p->cx, p->source->text + text->span.start,
                                 text->span.end - text->span.start);
    *goals = (nb_ast_terms){0};
    NB_PUSH(p->cx, *goals, text);
    p->next = p->last;
    return true;
}
