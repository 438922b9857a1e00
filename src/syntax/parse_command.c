#include "base/symbol_table.h"
#include "syntax/habits.h"
#include "syntax/parser.h"
#include "syntax/vocabulary.h"

static const char theorem_phrase[] = "the name of a theorem";
static const char path_phrase[] = "a file name in quotes, without its suffix";

/* type,+ */
static bool parse_types(nb_parser *p, nb_command *command)
{
    do {
        const nb_ast_type *type = NULL;
        NB_TRY(nb_parse_type(p, &type));
        NB_PUSH(p->cx, command->types, type);
    } while (nb_accept(p, NB_TOKEN_COMMA));
    return true;
}

/* ( word ":" type ),+ "by" [ ";" ] rule { ";" rule } */
static bool parse_define(nb_parser *p, nb_command *command)
{
    command->coinductive = p->first->kind == NB_KEY_CODEFINE;
    do {
        nb_ast_binder predicate = {0};
        NB_TRY(nb_parse_plain_word(p, "a name for the predicate", &predicate.name) &&
               nb_expect(p, NB_TOKEN_COLON) && nb_parse_type(p, &predicate.type));
        NB_PUSH(p->cx, command->predicates, predicate);
    } while (nb_accept(p, NB_TOKEN_COMMA));
    NB_TRY(nb_expect(p, NB_KEY_BY));
    nb_accept(p, NB_TOKEN_SEMICOLON);
    do {
        nb_ast_rule rule = {0};
        NB_TRY(nb_parse_formula(p, &rule.head));
        NB_TRY(!nb_accept(p, NB_TOKEN_DEFINED_AS) || nb_parse_formula(p, &rule.body));
        NB_PUSH(p->cx, command->rules, rule);
    } while (nb_accept(p, NB_TOKEN_SEMICOLON));
    const bool has_body = command->rules.at[command->rules.count - 1].body;
    return nb_at(p, NB_TOKEN_DOT) ||
           nb_expected(p, has_body ? "`;` or the final `.`" : "`:=`, `;` or the final `.`");
}

/* word [ "[" word,+ "]" ] ":" formula */
static bool parse_theorem(nb_parser *p, nb_command *command)
{
    NB_TRY(nb_parse_plain_word(p, "a name for the theorem", &command->name));
    if (nb_accept(p, NB_TOKEN_OPEN_BRACKET))
        NB_TRY(nb_parse_plain_words(p, "a type variable", &command->names) &&
               nb_expect(p, NB_TOKEN_CLOSE_BRACKET));
    return nb_expect(p, NB_TOKEN_COLON) && nb_parse_formula(p, &command->formula);
}

static bool parse_theorem_name(nb_parser *p, nb_command *command)
{
    return nb_parse_item(p, theorem_phrase, &command->name) &&
           nb_check_not_nominal(p, theorem_phrase, command->name);
}

/* item [ "as" word,+ ] */
static bool parse_split(nb_parser *p, nb_command *command)
{
    NB_TRY(parse_theorem_name(p, command));
    return !nb_accept(p, NB_KEY_AS) ||
           nb_parse_plain_words(p, "a name for the new theorem", &command->names);
}

static bool parse_specification(nb_parser *p, nb_command *command)
{
    return nb_parse_string(p, path_phrase, &command->value);
}

/* [ "with" ( name ":=" name ),+ ] */
static bool parse_replacements(nb_parser *p, nb_command *command,
                               bool (*parse_name)(nb_parser *p, const char *what, nb_name *name),
                               const char *replaced, const char *replacing)
{
    for (bool more = nb_accept(p, NB_KEY_WITH); more; more = nb_accept(p, NB_TOKEN_COMMA)) {
        nb_ast_replacement pair;
        NB_TRY(parse_name(p, replaced, &pair.from) && nb_expect(p, NB_TOKEN_DEFINED_AS) &&
               parse_name(p, replacing, &pair.to));
        NB_PUSH(p->cx, command->replacements, pair);
    }
    return true;
}

/* string replacements */
static bool parse_import(nb_parser *p, nb_command *command)
{
    if (!nb_parse_string(p, path_phrase, &command->value))
        return nb_is_capitalised(p->next->symbol) &&
               nb_extend_message(p->cx, ". For a module, write `Import Module`");
    return parse_replacements(p, command, nb_parse_word, "a predicate of the imported file",
                              "the predicate to replace it");
}

/* A capital, and then letters, digits and `_`. */
static bool parse_capitalised(nb_parser *p, const char *what, nb_name *name)
{
    static const char allowed[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_";
    NB_TRY(nb_parse_word(p, what, name));
    const nb_symbol *symbol = name->symbol;
    if (nb_is_capitalised(symbol) && strspn(symbol->text, allowed) == symbol->length)
        return true;
    return nb_fail_at(
        p->cx, NB_ERROR_SYNTAX, name->span, "Expected %s, but found `%s`: %s", what, symbol->text,
        strchr(symbol->text, '=') ? "put spaces around `=`"
                                  : "that is a capital, and then letters, digits and `_`");
}

static bool parse_module_name(nb_parser *p, nb_command *command)
{
    return parse_capitalised(p, "the name of a module", &command->name);
}

/* modname [ "[" word,+ "]" ] */
static bool parse_module(nb_parser *p, nb_command *command)
{
    NB_TRY(parse_module_name(p, command));
    if (!nb_accept(p, NB_TOKEN_OPEN_BRACKET))
        return true;
    NB_TRY(nb_parse_plain_words(p, "a type variable", &command->names));
    nb_symbol_table listed = {0};
    for (size_t i = 0; i < command->names.count; i++) {
        const nb_name name = command->names.at[i];
        if (!nb_is_capitalised(name.symbol) || nb_symbol_table_set(p->cx, &listed, name.symbol, 1))
            return nb_fail_at(p->cx, NB_ERROR_SYNTAX, name.span, "The parameter %s %s",
                              name.symbol->text,
                              nb_is_capitalised(name.symbol) ? "is listed twice"
                                                             : "must begin with a capital letter");
    }
    return nb_expect(p, NB_TOKEN_CLOSE_BRACKET);
}

/* string | modname */
static bool parse_module_source(nb_parser *p, nb_command *command)
{
    if (nb_at(p, NB_TOKEN_STRING))
        return nb_parse_string(p, path_phrase, &command->value);
    nb_name name;
    NB_TRY(parse_capitalised(p, "the name of a module, or a file name in quotes", &name));
    command->value = (nb_ast_value){NB_VALUE_WORD, name.span, .text = name.symbol->text};
    return true;
}

/* [ modname "=" ] source [ "[" type,+ "]" ] replacements */
static bool parse_import_module(nb_parser *p, nb_command *command)
{
    if (nb_peek(p, 1) == NB_TOKEN_EQUALS)
        NB_TRY(parse_capitalised(p, "a name for the instance", &command->name) &&
               nb_expect(p, NB_TOKEN_EQUALS));
    NB_TRY(parse_module_source(p, command));
    if (nb_accept(p, NB_TOKEN_OPEN_BRACKET))
        NB_TRY(parse_types(p, command) && nb_expect(p, NB_TOKEN_CLOSE_BRACKET));
    return parse_replacements(p, command, nb_parse_item, "a predicate or an axiom of the module",
                              "the predicate or the theorem to replace it");
}

static bool parse_query(nb_parser *p, nb_command *command)
{
    return nb_parse_formula(p, &command->formula);
}

/* term [ ":=" word,+ ] */
static bool parse_suspend(nb_parser *p, nb_command *command)
{
    NB_TRY(nb_parse_term(p, &command->term));
    return !nb_accept(p, NB_TOKEN_DEFINED_AS) ||
           nb_parse_plain_words(p, "a variable of the pattern", &command->names);
}

/* word ( word | number | string ) */
static bool parse_set(nb_parser *p, nb_command *command)
{
    NB_TRY(nb_parse_word(p, "the name of an option", &command->name));
    nb_ast_value *value = &command->value;
    if (!nb_at(p, NB_TOKEN_NUMBER) && !nb_is_word(p->next->kind))
        return nb_parse_string(p, "a value: a word, a number or a string", value);
    value->span = nb_here(p);
    value->text = nb_format(p->cx, "%.*s", (int)(value->span.end - value->span.start),
                            p->source->text + value->span.start);
    value->kind = nb_at(p, NB_TOKEN_NUMBER) ? NB_VALUE_NUMBER : NB_VALUE_WORD;
    if (value->kind == NB_VALUE_NUMBER)
        return nb_parse_number(p, &value->number);
    nb_advance(p);
    return true;
}

/* [ ( word | keyword ) [ "Module" ] ] */
static bool parse_help(nb_parser *p, nb_command *command)
{
    if (nb_at(p, NB_TOKEN_DOT))
        return true;
    if (!p->next->symbol && !nb_at(p, NB_TOKEN_BACK) && !nb_at(p, NB_TOKEN_RESET))
        return nb_expected(p, "the name of a command, a tactic or an option");
    command->name = nb_take_as_name(p);
    if (nb_accept_word(p, "Module")) {
        command->name.symbol =
            nb_intern(p->cx, nb_format(p->cx, "%s Module", command->name.symbol->text));
        command->name.span = nb_since(p, command->name.span);
    }
    return true;
}

/* ( word | "::" | "=>" | "&" | string )+, with or without commas */
static bool parse_find(nb_parser *p, nb_command *command)
{
    do {
        if (nb_is_word(p->next->kind) || nb_at(p, NB_TOKEN_CONS) || nb_at(p, NB_TOKEN_IMPLIES) ||
            nb_at(p, NB_TOKEN_AMPERSAND)) {
            NB_PUSH(p->cx, command->names, nb_take_as_name(p));
            continue;
        }
        nb_ast_value text;
        NB_TRY(nb_parse_string(p, "a constant, or a part of a theorem's name in quotes", &text));
        NB_PUSH(p->cx, command->texts, text);
    } while (nb_accept(p, NB_TOKEN_COMMA) || p->next < p->last);
    return true;
}

static bool parse_save(nb_parser *p, nb_command *command)
{
    return nb_parse_string(p, "a file name in quotes", &command->value);
}

/* [ number ] */
static bool parse_back(nb_parser *p, nb_command *command)
{
    const nb_span count = nb_here(p);
    return !nb_at(p, NB_TOKEN_NUMBER) ||
           (nb_parse_number(p, &command->steps) &&
            (command->steps > 0 ||
             nb_fail_at(p->cx, NB_ERROR_GENERAL, count, "Expected at least 1 step to take back")));
}

static bool parse_run(nb_parser *p, nb_command *command)
{
    return nb_parse_goals(p, &command->goals);
}

/* word ":=" { word }, with or without commas */
static bool parse_hint(nb_parser *p, nb_command *command)
{
    return nb_parse_plain_word(p, "a name for the set of lemmas", &command->name) &&
           nb_expect(p, NB_TOKEN_DEFINED_AS) && nb_parse_lemma_names(p, &command->names);
}

static bool parse_print(nb_parser *p, nb_command *command)
{
    if (!nb_at(p, NB_TOKEN_CONS) && !nb_is_word(p->next->kind))
        return nb_expected(p, "the name of a predicate, a constant, a type or a theorem");
    command->name = nb_take_as_name(p);
    return true;
}

static bool parse_check(nb_parser *p, nb_command *command)
{
    return nb_parse_term(p, &command->term);
}

typedef struct command_syntax {
    bool (*parse_operands)(nb_parser *p, nb_command *command); /* NULL if it has none. */
    const char *word;
    nb_command_kind kind;
    nb_word_use use;
} command_syntax;

static const command_syntax commands[] = {
#define COMMAND(kind, word, parse, use, ...) {parse, word, kind, use},
#define SYNONYM COMMAND
#include "syntax/commands.def"
};

/* The row for `Import Module` or `Show Module`, if that is what `first` begins. Before 2.1.0, a
 * theorem may be named `Module`. */
static const command_syntax *with_second_word(const nb_parser *p, const command_syntax *first)
{
    const nb_symbol *second = p->next < p->last ? p->next[1].symbol : NULL;
    if ((first->kind != NB_COMMAND_IMPORT && first->kind != NB_COMMAND_SHOW) || !second ||
        strcmp(second->text, "Module") != 0 ||
        (first->kind == NB_COMMAND_SHOW && nb_peek(p, 1) == NB_TOKEN_NAME &&
         nb_peek(p, 2) == NB_TOKEN_DOT))
        return first;
    const command_syntax *row = commands;
    while (row->kind !=
           (first->kind == NB_COMMAND_SHOW ? NB_COMMAND_SHOW_MODULE : NB_COMMAND_IMPORT_MODULE))
        row++;
    return row;
}

/* Before `:`, a word that is not reserved names a hypothesis. */
static const command_syntax *syntax_here(const nb_parser *p)
{
    const bool sign = nb_at(p, NB_TOKEN_BACK) || nb_at(p, NB_TOKEN_RESET);
    if (nb_at(p, NB_TOKEN_NAME) && nb_peek(p, 1) == NB_TOKEN_COLON)
        return NULL;
    /* Nearly all commands are tactics, and start with one of the other soft keywords. */
    if (p->next->kind > NB_KEY_KIND_COMMAND && !nb_at(p, NB_KEY_UNDO) && !nb_at(p, NB_KEY_ABORT))
        return NULL;
    const char *text = p->next->symbol ? p->next->symbol->text : "#";
    for (size_t i = 0; i < NB_COUNT_OF(commands); i++)
        if (commands[i].word[0] == text[0] &&
            (sign ? strcmp(commands[i].word, nb_token_spelling(p->next->kind)) == 0
                  : nb_at_word(p, commands[i].word)))
            return with_second_word(p, &commands[i]);
    return NULL;
}

/* Lean's `#check` is two tokens. */
static nb_span word_here(const nb_parser *p)
{
    nb_span span = nb_here(p);
    if (nb_at(p, NB_TOKEN_HASH) && p->next < p->last)
        span.end = p->next[1].end;
    return span;
}

bool nb_expected_command(const nb_parser *p, const char *wanted, unsigned uses)
{
    const nb_span word = word_here(p);
    if (nb_is_foreign_command(word)) {
        nb_fail_at(p->cx, NB_ERROR_SYNTAX, word, "Expected %s, but found `%.*s`", wanted,
                   (int)(word.end - word.start), p->source->text + word.start);
        nb_advise_on_command(p->cx, word);
        return false;
    }
    nb_expected(p, wanted);
    const bool misspelt = p->cx->error.kind == NB_ERROR_SYNTAX && !nb_is_dotted(p->next->symbol);
    return misspelt && nb_suggest_word(p->cx, p->next->symbol, uses);
}

static bool parse_before_period(nb_parser *p, bool in_proof, nb_command *command)
{
    const command_syntax *syntax = syntax_here(p);
    if (!syntax && in_proof) {
        command->kind = NB_COMMAND_TACTIC;
        return nb_parse_tactic(p, &command->tactic);
    }
    if (!syntax && !nb_at_tactic(p))
        return nb_expected_command(p, "a command, such as `Theorem` or `Define`",
                                   nb_command_uses(false));
    if (!syntax || (syntax->use == NB_USE_TACTIC && !in_proof))
        return nb_expected(p, nb_at(p, NB_KEY_UNDO)
                                  ? "a command (no proof is in progress; `#back` undoes anything)"
                                  : "a command (no proof is in progress)");
    if (syntax->use == NB_USE_DECLARATION && in_proof)
        return nb_expected(p, "a tactic (the proof is not finished)");
    nb_advance(p);
    if (strchr(syntax->word, ' '))
        nb_advance(p);
    command->kind = syntax->kind;
    return !syntax->parse_operands || syntax->parse_operands(p, command);
}

bool nb_parse_command(nb_lexer *lexer, bool in_proof, const nb_command **command)
{
    nb_parser p = nb_parser_start_command(lexer);
    nb_command *parsed = NB_NEW(p.cx, nb_command);
    parsed->kind = NB_COMMAND_END;
    parsed->dialect = p.dialect;
    parsed->span = (nb_span){p.source, p.first->start, p.last->end};
    *command = parsed;
    return nb_at(&p, NB_TOKEN_END) ||
           (parse_before_period(&p, in_proof, parsed) && nb_expect_period(&p));
}

nb_command_kind nb_skim_command(nb_lexer *lexer, bool in_proof, bool *declaration)
{
    (void)in_proof;
    nb_parser p = nb_parser_start_command(lexer);
    p.next = p.first;
    const command_syntax *syntax = syntax_here(&p);
    const nb_command_kind kind = syntax                    ? syntax->kind
                                 : nb_at(&p, NB_TOKEN_END) ? NB_COMMAND_END
                                                           : NB_COMMAND_TACTIC;
    *declaration = kind == NB_COMMAND_END || kind == NB_COMMAND_QUIT ||
                   (syntax && syntax->use == NB_USE_DECLARATION);
    return kind;
}

bool nb_parse_flags(nb_ctx *cx, const char *text, nb_commands *settings)
{
    /* A name would swallow the `=`, so it becomes a space. */
    nb_source *source = nb_source_new(cx, "<flags>");
    nb_source_append(cx, source, text, strlen(text));
    bool quoted = false;
    for (size_t i = 0; i < source->length; i++) {
        quoted ^= text[i] == '"';
        if (text[i] == '=' && !quoted)
            source->text[i] = ' ';
    }
    nb_lexer lexer;
    nb_lexer_init(&lexer, cx, source, (nb_input){0}, NB_DIALECT_2_0);
    nb_parser p = nb_parser_start(&lexer);
    while (!nb_at(&p, NB_TOKEN_END)) {
        nb_command setting = {.kind = NB_COMMAND_SET, .span = nb_here(&p)};
        NB_TRY(parse_set(&p, &setting));
        NB_PUSH(cx, *settings, setting);
        NB_TRY(nb_at(&p, NB_TOKEN_END) || nb_expect(&p, NB_TOKEN_COMMA));
    }
    return true;
}
