#include "syntax/lexer.h"

#include "syntax/vocabulary.h"

enum { END_OF_INPUT = 0x04, LONGEST_READ = 1 << 16 };

static const char opening_quote[] = "\u201C";
static const char closing_quote[] = "\u201D";

static const char *const spellings[NB_TOKEN_KINDS] = {
    [NB_TOKEN_DOT] = ".",
    [NB_TOKEN_COMMA] = ",",
    [NB_TOKEN_SEMICOLON] = ";",
    [NB_TOKEN_COLON] = ":",
    [NB_TOKEN_CONS] = "::",
    [NB_TOKEN_DEFINED_AS] = ":=",
    [NB_TOKEN_NECK] = ":-",
    [NB_TOKEN_EQUALS] = "=",
    [NB_TOKEN_IMPLIES] = "=>",
    [NB_TOKEN_IF] = "<=",
    [NB_TOKEN_ARROW] = "->",
    [NB_TOKEN_AMPERSAND] = "&",
    [NB_TOKEN_BACKSLASH] = "\\",
    [NB_TOKEN_AND] = "/\\",
    [NB_TOKEN_OR] = "\\/",
    [NB_TOKEN_OPEN] = "(",
    [NB_TOKEN_CLOSE] = ")",
    [NB_TOKEN_OPEN_BRACKET] = "[",
    [NB_TOKEN_CLOSE_BRACKET] = "]",
    [NB_TOKEN_OPEN_BRACE] = "{",
    [NB_TOKEN_CLOSE_BRACE] = "}",
    [NB_TOKEN_UNDERSCORE] = "_",
    [NB_TOKEN_STAR] = "*",
    [NB_TOKEN_AT] = "@",
    [NB_TOKEN_PLUS] = "+",
    [NB_TOKEN_HASH] = "#",
    [NB_TOKEN_CARET] = "^",
    [NB_TOKEN_TURNSTILE] = "|-",
    [NB_TOKEN_BAR] = "|",
    [NB_TOKEN_OR_ELSE] = "||",
    [NB_TOKEN_BANG] = "!",
    [NB_TOKEN_BACK] = "#back",
    [NB_TOKEN_RESET] = "#reset",
    [NB_KEY_CLOSE] = "Close",
    [NB_KEY_AXIOM] = "Axiom",
    [NB_KEY_CODEFINE] = "CoDefine",
    [NB_KEY_DEFINE] = "Define",
    [NB_KEY_END_COMMAND] = "End",
    [NB_KEY_IMPORT] = "Import",
    [NB_KEY_MODULE_COMMAND] = "Module",
    [NB_KEY_QUERY] = "Query",
    [NB_KEY_QUIT] = "Quit",
    [NB_KEY_SET] = "Set",
    [NB_KEY_SHOW] = "Show",
    [NB_KEY_SPECIFICATION] = "Specification",
    [NB_KEY_SPLIT_THEOREM] = "Split",
    [NB_KEY_SUSPEND] = "Suspend",
    [NB_KEY_THEOREM] = "Theorem",
    [NB_KEY_TYPE_COMMAND] = "Type",
    [NB_KEY_ACCUM_SIG] = "accum_sig",
    [NB_KEY_ACCUMULATE] = "accumulate",
    [NB_KEY_BY] = "by",
    [NB_KEY_END] = "end",
    [NB_KEY_EXISTS] = "exists",
    [NB_KEY_FALSE] = "false",
    [NB_KEY_FORALL] = "forall",
    [NB_KEY_KIND] = "kind",
    [NB_KEY_MODULE] = "module",
    [NB_KEY_NABLA] = "nabla",
    [NB_KEY_SIG] = "sig",
    [NB_KEY_SPLIT_STAR] = "split*",
    [NB_KEY_TRUE] = "true",
    [NB_KEY_TYPE] = "type",
    [NB_KEY_KIND_COMMAND] = "Kind",
    [NB_KEY_ABBREV] = "abbrev",
    [NB_KEY_ABORT] = "abort",
    [NB_KEY_ALL] = "all",
    [NB_KEY_APPLY] = "apply",
    [NB_KEY_AS] = "as",
    [NB_KEY_ASSERT] = "assert",
    [NB_KEY_BACKCHAIN] = "backchain",
    [NB_KEY_CASE] = "case",
    [NB_KEY_CLEAR] = "clear",
    [NB_KEY_COINDUCTION] = "coinduction",
    [NB_KEY_COMPUTE] = "compute",
    [NB_KEY_CUT] = "cut",
    [NB_KEY_FCHAIN] = "fchain",
    [NB_KEY_FROM] = "from",
    [NB_KEY_INDUCTION] = "induction",
    [NB_KEY_INST] = "inst",
    [NB_KEY_INTROS] = "intros",
    [NB_KEY_KEEP] = "keep",
    [NB_KEY_LEFT] = "left",
    [NB_KEY_MONOTONE] = "monotone",
    [NB_KEY_ON] = "on",
    [NB_KEY_PERMUTE] = "permute",
    [NB_KEY_RENAME] = "rename",
    [NB_KEY_REPEAT] = "repeat",
    [NB_KEY_RIGHT] = "right",
    [NB_KEY_SEARCH] = "search",
    [NB_KEY_SKIP] = "skip",
    [NB_KEY_SPLIT] = "split",
    [NB_KEY_TO] = "to",
    [NB_KEY_TRY] = "try",
    [NB_KEY_UNABBREV] = "unabbrev",
    [NB_KEY_UNDO] = "undo",
    [NB_KEY_UNFOLD] = "unfold",
    [NB_KEY_WITH] = "with",
    [NB_KEY_WITNESS] = "witness",
};

/* The punctuation that starts with each character, longest first. */
static const uint8_t punctuation[128][5] = {
    [','] = {NB_TOKEN_COMMA},
    [';'] = {NB_TOKEN_SEMICOLON},
    [':'] = {NB_TOKEN_CONS, NB_TOKEN_DEFINED_AS, NB_TOKEN_NECK, NB_TOKEN_COLON},
    ['='] = {NB_TOKEN_IMPLIES, NB_TOKEN_EQUALS},
    ['<'] = {NB_TOKEN_IF},
    ['-'] = {NB_TOKEN_ARROW},
    ['&'] = {NB_TOKEN_AMPERSAND},
    ['\\'] = {NB_TOKEN_OR, NB_TOKEN_BACKSLASH},
    ['/'] = {NB_TOKEN_AND},
    ['('] = {NB_TOKEN_OPEN},
    [')'] = {NB_TOKEN_CLOSE},
    ['['] = {NB_TOKEN_OPEN_BRACKET},
    [']'] = {NB_TOKEN_CLOSE_BRACKET},
    ['{'] = {NB_TOKEN_OPEN_BRACE},
    ['}'] = {NB_TOKEN_CLOSE_BRACE},
    ['_'] = {NB_TOKEN_UNDERSCORE},
    ['*'] = {NB_TOKEN_STAR},
    ['@'] = {NB_TOKEN_AT},
    ['+'] = {NB_TOKEN_PLUS},
    ['#'] = {NB_TOKEN_RESET, NB_TOKEN_BACK, NB_TOKEN_HASH},
    ['^'] = {NB_TOKEN_CARET},
    ['|'] = {NB_TOKEN_TURNSTILE, NB_TOKEN_OR_ELSE, NB_TOKEN_BAR},
    ['!'] = {NB_TOKEN_BANG},
};

/* `-` and `^` depend on the dialect; see in_name. */
enum { BLANK = 1, CONTINUES_NAME, STARTS_NAME };
static const uint8_t roles[256] = {
    [' '] = BLANK,
    ['\n'] = BLANK,
    ['\t'] = BLANK,
    ['\r'] = BLANK,
    ['\f'] = BLANK,
    ['a' ... 'z'] = STARTS_NAME,
    ['A' ... 'Z'] = STARTS_NAME,
    ['='] = STARTS_NAME,
    ['`'] = STARTS_NAME,
    ['\''] = STARTS_NAME,
    ['?'] = STARTS_NAME,
    ['$'] = STARTS_NAME,
    ['0' ... '9'] = CONTINUES_NAME,
    ['_'] = CONTINUES_NAME,
    ['/'] = CONTINUES_NAME,
    ['*'] = CONTINUES_NAME,
    ['@'] = CONTINUES_NAME,
    ['+'] = CONTINUES_NAME,
    ['#'] = CONTINUES_NAME,
    ['!'] = CONTINUES_NAME,
    ['~'] = CONTINUES_NAME,
    ['-'] = CONTINUES_NAME,
};

const char *nb_token_spelling(nb_token_kind kind)
{
    assert(spellings[kind]);
    return spellings[kind];
}

nb_dialect nb_reserved_since(nb_token_kind kind)
{
    switch (kind) {
    case NB_KEY_SUSPEND:
    case NB_KEY_COMPUTE:
        return NB_DIALECT_2_1;
    case NB_KEY_AXIOM:
    case NB_KEY_MODULE_COMMAND:
    case NB_KEY_END_COMMAND:
    case NB_KEY_FCHAIN:
    case NB_KEY_REPEAT:
    case NB_KEY_TRY:
        return NB_DIALECT_2_1_0;
    default:
        return NB_DIALECT_2_0;
    }
}

static_assert(NB_TOKEN_KINDS <= UINT8_MAX, "symbols and `punctuation` hold kinds in bytes");

void nb_lexer_init(nb_lexer *lexer, nb_ctx *cx, nb_source *source, nb_input input,
                   nb_dialect dialect)
{
    *lexer = (nb_lexer){.cx = cx, .source = source, .input = input, .dialect = dialect};
    /* Only the first lexer of a context writes, so a fork never does to the symbols it shares. */
    if (nb_intern(cx, spellings[NB_TOKEN_KINDS - 1])->keyword)
        return;
    for (nb_token_kind kind = NB_KEY_CLOSE; kind < NB_TOKEN_KINDS; kind++)
        if (kind != NB_TOKEN_NAME)
            ((nb_symbol *)nb_intern(cx, spellings[kind]))->keyword = (uint8_t)kind;
}

static int wait_for_byte(nb_lexer *lexer, size_t offset)
{
    lexer->waiting = true;
    while (offset >= lexer->source->length && lexer->input.read) {
        nb_guard(lexer->cx);
        if (lexer->source->length > NB_MAX_SOURCE_SIZE - LONGEST_READ) {
            lexer->input.read = NULL;
            nb_source_overflow(lexer->cx);
        }
        const bool within_command = lexer->sentence.count > 0;
        if (!lexer->input.read(lexer->cx, lexer->input.data, lexer->source, within_command))
            lexer->input.read = NULL;
    }
    lexer->waiting = false;
    const nb_source *source = lexer->source;
    return offset < source->length ? (unsigned char)source->text[offset] : END_OF_INPUT;
}

static inline int peek(nb_lexer *lexer, size_t ahead)
{
    const size_t offset = lexer->position + ahead;
    if (offset < lexer->source->length)
        return (unsigned char)lexer->source->text[offset];
    return wait_for_byte(lexer, offset);
}

/* Unlike the byte that stands for it, the true end also ends comments and strings. */
static bool exhausted(nb_lexer *lexer)
{
    return peek(lexer, 0) == END_OF_INPUT && lexer->position >= lexer->source->length;
}

/* The length of `text` if it stands there, and else 0. */
static inline size_t match(nb_lexer *lexer, size_t ahead, const char *text)
{
    size_t length = 0;
    for (; text[length]; length++)
        if (peek(lexer, ahead + length) != (unsigned char)text[length])
            return 0;
    return length;
}

static bool is_digit(int byte)
{
    return byte >= '0' && byte <= '9';
}

static inline bool in_name(nb_lexer *lexer, size_t ahead, bool first)
{
    const int byte = peek(lexer, ahead);
    if (byte == '^')
        return lexer->dialect == NB_DIALECT_2_0 && !is_digit(peek(lexer, ahead + 1));
    if (byte == '-' && lexer->dialect < NB_DIALECT_2_1_0)
        return true;
    return roles[byte] >= (first ? STARTS_NAME : CONTINUES_NAME);
}

/* Where the name ends that has started before `ahead`. */
static inline size_t end_of_name(nb_lexer *lexer, size_t ahead)
{
    for (;; ahead++) {
        const unsigned char *text = (const unsigned char *)lexer->source->text + lexer->position;
        const size_t arrived = lexer->source->length - lexer->position;
        while (ahead < arrived && roles[text[ahead]] >= CONTINUES_NAME)
            ahead++;
        if ((ahead < arrived && text[ahead] != '^') || !in_name(lexer, ahead, false))
            return ahead;
    }
}

static inline size_t name_length(nb_lexer *lexer, size_t ahead)
{
    return in_name(lexer, ahead, true) ? end_of_name(lexer, ahead + 1) - ahead : 0;
}

/* The length of the name in `%:name:`, or 0 for an ordinary comment. */
static size_t clause_label_length(nb_lexer *lexer)
{
    const size_t length = peek(lexer, 1) == ':' ? name_length(lexer, 2) : 0;
    return length && peek(lexer, 2 + length) == ':' ? length : 0;
}

static void skip_line_comment(nb_lexer *lexer)
{
    while (!exhausted(lexer) && peek(lexer, 0) != '\n')
        nb_skip_line(lexer);
}

static void skip_block_comment(nb_lexer *lexer)
{
    const uint32_t start = (uint32_t)lexer->position;
    size_t depth = 0;
    do {
        if (exhausted(lexer)) {
            lexer->unclosed_comment = (nb_span){lexer->source, start, start + 2};
            return;
        }
        const bool opens = match(lexer, 0, "/*");
        const bool closes = match(lexer, 0, "*/");
        depth = depth + opens - closes;
        lexer->position += opens || closes ? 2 : 1;
    } while (depth > 0);
}

/* False if none starts here. */
static __attribute__((noinline)) bool skip_comment(nb_lexer *lexer)
{
    if (peek(lexer, 0) == '%' && !clause_label_length(lexer))
        skip_line_comment(lexer);
    else if (match(lexer, 0, "/*"))
        skip_block_comment(lexer);
    else
        return false;
    return true;
}

/* Gives the byte after the blanks and comments. */
static inline int skip_blanks(nb_lexer *lexer)
{
    for (;;) {
        const int byte = peek(lexer, 0);
        if (roles[byte] == BLANK)
            lexer->position++;
        else if ((byte != '%' && byte != '/') || !skip_comment(lexer))
            return byte;
    }
}

static nb_token take(nb_lexer *lexer, nb_token_kind kind, size_t length)
{
    const uint32_t start = (uint32_t)lexer->position;
    lexer->position += length;
    return (nb_token){kind, start, (uint32_t)lexer->position, NULL};
}

/* Passes over white space, but waits for no further line. */
static size_t past_spaces(nb_lexer *lexer, size_t ahead)
{
    for (int byte; (byte = peek(lexer, ahead)) && strchr(" \t\r\n", byte); ahead++)
        if (byte == '\n' && lexer->position + ahead + 1 >= lexer->source->length)
            break;
    return ahead;
}

/* Whether the name that ends there stands before a lone `:`, as one for a new hypothesis does. */
static bool precedes_colon(nb_lexer *lexer, size_t end)
{
    const size_t next = past_spaces(lexer, end);
    return peek(lexer, next) == ':' && !strchr(":=-", peek(lexer, next + 1));
}

static bool may_start_command(nb_lexer *lexer, size_t ahead, size_t length)
{
    const nb_word *word = nb_find_word(
        nb_intern_bytes(lexer->cx, lexer->source->text + lexer->position + ahead, length)->text);
    return (word && nb_starts_command(word)) || peek(lexer, ahead) == '-' ||
           precedes_colon(lexer, ahead + length);
}

/* The length of the `.part` of a name at this period, or 0. Before 2.1.0 a period always ended the command, so
 * there it still does unless the name starts like a module's and no command can follow. */
static size_t dotted_part_length(nb_lexer *lexer, size_t ahead)
{
    const bool always = lexer->dialect >= NB_DIALECT_2_1_0;
    const bool has_arrived = lexer->position + ahead + 1 < lexer->source->length;
    const bool capital = peek(lexer, 0) >= 'A' && peek(lexer, 0) <= 'Z';
    if (!always && (lexer->reads_clauses || !capital || !has_arrived))
        return 0;
    const size_t length = name_length(lexer, ahead + 1);
    return length && (always || !may_start_command(lexer, ahead + 1, length)) ? 1 + length : 0;
}

static inline __attribute__((always_inline)) nb_token take_word(nb_lexer *lexer, size_t length)
{
    for (size_t part; peek(lexer, length) == '.' && (part = dotted_part_length(lexer, length));)
        length += part;
    nb_token token = take(lexer, NB_TOKEN_NAME, length);
    token.symbol = nb_intern_bytes(lexer->cx, lexer->source->text + token.start, length);
    if (token.symbol->keyword && lexer->dialect >= nb_reserved_since(token.symbol->keyword))
        token.kind = token.symbol->keyword;
    return token;
}

static nb_token take_clause_label(nb_lexer *lexer)
{
    const size_t length = clause_label_length(lexer);
    nb_token token = take(lexer, NB_TOKEN_CLAUSE_LABEL, length + 3);
    token.symbol = nb_intern_bytes(lexer->cx, lexer->source->text + token.start + 2, length);
    skip_line_comment(lexer);
    return token;
}

/* A string may span lines, unless its first one ends it with a curly quote, which is illegal. */
static nb_token take_string(nb_lexer *lexer)
{
    size_t length = 1;
    size_t curly = 0;
    for (bool may_be_curly = true; peek(lexer, length) != '"'; length++) {
        const bool at_end = lexer->position + length >= lexer->source->length;
        const bool ends_line = at_end || peek(lexer, length) == '\n';
        if (ends_line && curly) {
            lexer->position += curly;
            return take(lexer, NB_TOKEN_ILLEGAL, strlen(closing_quote));
        }
        if (at_end)
            return take(lexer, NB_TOKEN_ILLEGAL, length);
        may_be_curly &= !ends_line && !match(lexer, length, opening_quote);
        if (may_be_curly && match(lexer, length, closing_quote))
            curly = length;
    }
    return take(lexer, NB_TOKEN_STRING, length + 1);
}

static nb_token take_number(nb_lexer *lexer)
{
    size_t length = 1;
    while (is_digit(peek(lexer, length)))
        length++;
    return take(lexer, NB_TOKEN_NUMBER, length);
}

/* What a curly quote opens is one token, so that no period or quote in it is taken for real. */
static nb_token take_curly_string(nb_lexer *lexer)
{
    size_t length = strlen(opening_quote);
    for (; peek(lexer, length) != '\n' && peek(lexer, length) != END_OF_INPUT; length++) {
        if (match(lexer, length, opening_quote))
            break;
        const size_t closing = match(lexer, length, "\"") + match(lexer, length, closing_quote);
        if (closing)
            return take(lexer, NB_TOKEN_ILLEGAL, length + closing);
    }
    return take(lexer, NB_TOKEN_ILLEGAL, strlen(opening_quote));
}

/* A whole UTF-8 sequence, so that a message can show it. */
static nb_token take_illegal(nb_lexer *lexer)
{
    if (match(lexer, 0, opening_quote))
        return take_curly_string(lexer);
    size_t length = 1;
    while (peek(lexer, 0) >= 0xC0 && length < 4 && (peek(lexer, length) & 0xC0) == 0x80)
        length++;
    return take(lexer, NB_TOKEN_ILLEGAL, length);
}

/* The longest token wins, and `=` wins its tie with a name. */
static inline nb_token take_word_or_punctuation(nb_lexer *lexer, int first)
{
    const size_t name = name_length(lexer, 0);
    for (const uint8_t *kind = punctuation[first]; *kind; kind++) {
        const size_t length = match(lexer, 0, spellings[*kind]);
        if (length > name || (length == name && first == '='))
            return take(lexer, *kind, length);
    }
    return name ? take_word(lexer, name) : take_illegal(lexer);
}

static inline __attribute__((always_inline)) nb_token next_token(nb_lexer *lexer)
{
    const int first = skip_blanks(lexer);
    if (roles[first] == STARTS_NAME && first != '=')
        return take_word(lexer, end_of_name(lexer, 1));
    switch (first) {
    case END_OF_INPUT:
        return take(lexer, NB_TOKEN_END, 0);
    case '.':
        return take(lexer, NB_TOKEN_DOT, 1);
    case '%':
        return take_clause_label(lexer);
    case '"':
        return take_string(lexer);
    default:
        if (first >= (int)NB_COUNT_OF(punctuation))
            return take_illegal(lexer);
        return is_digit(first) ? take_number(lexer) : take_word_or_punctuation(lexer, first);
    }
}

nb_token nb_next_token(nb_lexer *lexer)
{
    return next_token(lexer);
}

/* At the start of a command. Before 2.1.0, a name for a hypothesis may start with `-`. */
static size_t bullet_length(nb_lexer *lexer)
{
    const int sign = peek(lexer, 0);
    if (lexer->reads_clauses || (sign != '-' && sign != '+' && sign != '*'))
        return 0;
    const size_t name = name_length(lexer, 0);
    if (name && precedes_colon(lexer, name))
        return 0;
    size_t length = 1;
    while (peek(lexer, length) == sign)
        length++;
    return length;
}

static inline void add_token(nb_lexer *lexer, nb_token token)
{
    const size_t count = lexer->sentence.count;
    if (count == lexer->sentence.capacity) {
        const size_t capacity = count ? 2 * count : 32;
        nb_token *larger = nb_alloc_slowly(lexer->cx, nb_arena_of_source(lexer->cx, lexer->source),
                                           capacity * sizeof token);
        if (count)
            memcpy(larger, lexer->sentence.at, count * sizeof token);
        lexer->sentence.at = larger;
        lexer->sentence.capacity = capacity;
    }
    lexer->sentence.at[lexer->sentence.count++] = token;
}

void nb_read_sentence(nb_lexer *lexer)
{
    if (lexer->has_sentence) {
        lexer->has_sentence = false;
        return;
    }
    /* An interrupt abandons the part of a command that had been typed. */
    if (lexer->waiting)
        lexer->position = lexer->source->length;
    lexer->waiting = false;
    lexer->sentence.count = 0;
    (void)skip_blanks(lexer);
    const size_t bullet = bullet_length(lexer);
    if (bullet) {
        add_token(lexer, take(lexer, NB_TOKEN_BULLET, bullet));
        return;
    }
    for (;;) {
        nb_token token = next_token(lexer);
        if (token.kind == NB_TOKEN_OPEN && lexer->condense)
            token = lexer->condense(lexer, token);
        const size_t count = lexer->sentence.count;
        const bool ends_module = token.kind == NB_KEY_END && count == 0 && !lexer->input.read;
        const bool last = token.kind == NB_TOKEN_DOT || token.kind == NB_TOKEN_END || ends_module;
        if (last || count < NB_MAX_TOKENS)
            add_token(lexer, token);
        else if (count == NB_MAX_TOKENS)
            add_token(lexer, (nb_token){NB_TOKEN_EXCESS, token.start, token.end, NULL});
        if (last)
            return;
    }
}

void nb_skip_line(nb_lexer *lexer)
{
    const nb_source *source = lexer->source;
    if (lexer->position >= source->length)
        return;
    const char *end =
        memchr(source->text + lexer->position, '\n', source->length - lexer->position);
    lexer->position = end ? (size_t)(end - source->text) : source->length;
}
