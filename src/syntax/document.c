#include "syntax/document.h"

/* Tokens take several times the room of their text, so only so many are kept. */
enum { MOST_KEPT_TOKENS = 1 << 17, USUAL_BYTES_PER_TOKEN = 3 };

static void give_reader(nb_ctx *cx, nb_document *document)
{
    document->cx = cx;
    document->reader = NB_ARRAY(cx, nb_script_reader, 1);
    /* A reader without an input never writes to its source. */
    nb_start_reading(document->reader, cx, (nb_source *)document->source, document->dialect,
                     (nb_input){0});
}

nb_script_reader *nb_reader_at(const nb_document *document, size_t index)
{
    assert(index < document->commands.count);
    const nb_extent *extent = &document->commands.at[index];
    nb_lexer *lexer = &document->reader->lexer;
    /* A new lexer has room for tokens only once it has read some itself. */
    lexer->has_sentence =
        extent->token_count > 0 && extent->token_count <= lexer->sentence.capacity;
    lexer->position = lexer->has_sentence ? extent->end : extent->start;
    if (lexer->has_sentence) {
        lexer->sentence.count = extent->token_count;
        memcpy(lexer->sentence.at, &document->tokens.at[extent->first_token],
               extent->token_count * sizeof(nb_token));
    }
    return document->reader;
}

typedef struct parsing {
    const nb_document *document;
    size_t index;
    const nb_command *command;
} parsing;

static bool parse_in_place(nb_ctx *cx, void *data)
{
    (void)cx;
    parsing *job = data;
    const nb_extent *extent = &job->document->commands.at[job->index];
    return nb_parse_command(&nb_reader_at(job->document, job->index)->lexer, extent->in_proof,
                            &job->command);
}

const nb_command *nb_command_at(const nb_document *document, size_t index)
{
    nb_ctx *cx = document->cx;
    const nb_arena_mark before = nb_arena_here(&cx->work);
    parsing job = {document, index, NULL};
    if (nb_protect(cx, parse_in_place, &job))
        return job.command;
    nb_arena_release(&cx->work, before);
    nb_keep_interrupt(cx);
    return NULL;
}

nb_tokens nb_tokens_of(const nb_document *document, size_t index)
{
    const nb_extent *extent = &document->commands.at[index];
    if (extent->token_count > 0)
        return (nb_tokens){&document->tokens.at[extent->first_token], extent->token_count};
    nb_lexer *lexer = &nb_reader_at(document, index)->lexer;
    bool declaration = false;
    (void)nb_skim_command(lexer, extent->in_proof, &declaration);
    size_t count = lexer->sentence.count;
    while (count > 1 && lexer->sentence.at[count - 1].start >= extent->end)
        count--;
    return (nb_tokens){lexer->sentence.at, count};
}

/* The keywords of commands are the reserved words that start with a capital. */
static bool starts_line_with_command(const nb_source *source, const nb_token *token)
{
    return token->symbol && !nb_is_word(token->kind) && token->kind != NB_TOKEN_CLAUSE_LABEL &&
           source->text[token->start - 1] == '\n' && nb_is_capitalised(token->symbol);
}

/* Adds the command at the lexer's place, and moves on to its end. */
static void cut_command(nb_ctx *cx, nb_document *document, bool in_proof)
{
    nb_lexer *lexer = &document->reader->lexer;
    nb_extent extent = {.first_word = (uint32_t)document->words.count};
    extent.kind = nb_skim_command(lexer, in_proof, &extent.declaration);
    extent.in_proof = in_proof && !extent.declaration;
    const nb_token *tokens = lexer->sentence.at;
    /* `Help` takes any keyword as its operand, and some commands begin with two. */
    const bool two_words = extent.kind == NB_COMMAND_HELP ||
                           extent.kind == NB_COMMAND_IMPORT_MODULE ||
                           extent.kind == NB_COMMAND_SHOW_MODULE;
    const size_t least = two_words ? 2 : 1;
    size_t count = 0;
    for (; count < lexer->sentence.count; count++) {
        if (count >= least && starts_line_with_command(document->source, &tokens[count]))
            break;
        if (nb_is_word(tokens[count].kind))
            NB_PUSH(cx, document->words, tokens[count].symbol);
    }
    if (count == lexer->sentence.count &&
        document->tokens.count + count <= document->tokens.capacity) {
        extent.first_token = (uint32_t)document->tokens.count;
        extent.token_count = (uint32_t)count;
        memcpy(document->tokens.at + document->tokens.count, tokens, count * sizeof *tokens);
        document->tokens.count += count;
    }
    extent.start = tokens[0].start;
    lexer->position = extent.end = tokens[count - 1].end;
    if (extent.kind == NB_COMMAND_QUIT && (count != 2 || tokens[1].kind != NB_TOKEN_DOT))
        extent.kind = NB_COMMAND_TACTIC;
    NB_PUSH(cx, document->commands, extent);
}

const nb_document *nb_cut_beginning(nb_ctx *cx, const nb_source *source, nb_dialect dialect,
                                    size_t offset)
{
    nb_document *document = NB_NEW(cx, nb_document);
    *document = (nb_document){source, .dialect = dialect};
    give_reader(cx, document);
    const size_t likely =
        (offset < source->length ? offset : source->length) / USUAL_BYTES_PER_TOKEN + 1;
    document->tokens.capacity = likely < MOST_KEPT_TOKENS ? likely : MOST_KEPT_TOKENS;
    document->tokens.at = NB_ARRAY(cx, nb_token, document->tokens.capacity);
    /* What a vector has outgrown is not freed. */
    document->words.capacity = document->tokens.capacity * 2 / 3;
    document->words.at = NB_ARRAY(cx, const nb_symbol *, document->words.capacity);
    for (bool in_proof = false;;) {
        nb_guard(cx);
        cut_command(cx, document, in_proof);
        const nb_extent *last = &document->commands.at[document->commands.count - 1];
        if (last->kind == NB_COMMAND_END || last->kind == NB_COMMAND_QUIT)
            break;
        if (last->end > offset)
            return document;
        in_proof =
            last->kind == NB_COMMAND_THEOREM || (last->in_proof && last->kind != NB_COMMAND_ABORT);
    }
    const nb_token next = nb_next_token(&document->reader->lexer);
    if (next.start < source->length)
        document->after_quit = (nb_span){source, next.start, next.end};
    document->unclosed_comment = nb_unclosed_comment(document->reader);
    return document;
}

const nb_document *nb_cut_document(nb_ctx *cx, const nb_source *source, nb_dialect dialect)
{
    return nb_cut_beginning(cx, source, dialect, SIZE_MAX);
}

const nb_document *nb_share_document(nb_ctx *cx, const nb_document *document)
{
    nb_document *copy = nb_copy(cx, document, sizeof *document);
    give_reader(cx, copy);
    copy->reader->lexer.unclosed_comment = document->unclosed_comment;
    return copy;
}

nb_span nb_command_span(const nb_document *document, size_t index)
{
    const nb_extent *extent = &document->commands.at[index];
    return (nb_span){document->source, extent->start, extent->end};
}

size_t nb_command_after(const nb_document *document, size_t offset)
{
    size_t low = 0;
    for (size_t high = document->commands.count - 1; low < high;) {
        const size_t middle = (low + high) / 2;
        if (document->commands.at[middle].end <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t nb_end_of_tactics(const nb_document *document, size_t index)
{
    assert(index + 1 < document->commands.count);
    const nb_extent *commands = document->commands.at;
    for (index++; !commands[index].declaration; index++)
        if (commands[index].kind == NB_COMMAND_ABORT)
            return index + 1;
    return index;
}

nb_symbols nb_words_between(const nb_document *document, size_t first, size_t end)
{
    const size_t start = document->commands.at[first].first_word;
    const size_t count = document->commands.at[end].first_word - start;
    return NB_BORROWED(nb_symbols, count ? document->words.at + start : NULL, count);
}
