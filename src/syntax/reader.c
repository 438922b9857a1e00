#include "syntax/reader.h"

void nb_start_reading(nb_script_reader *reader, nb_ctx *cx, nb_source *source, nb_dialect dialect,
                      nb_input input)
{
    reader->source = source;
    nb_lexer_init(&reader->lexer, cx, source, input, dialect);
}

void nb_restart_reading(nb_script_reader *reader, nb_ctx *cx, nb_source *source, nb_dialect dialect)
{
    const nb_lexer earlier = reader->lexer;
    nb_start_reading(reader, cx, source, dialect, (nb_input){0});
    /* Its room for tokens lasts as long as the context, so it is handed on. */
    reader->lexer.sentence = earlier.sentence;
}

typedef struct opening {
    nb_script_reader *reader;
    const char *path;
    nb_dialect dialect;
    nb_input input;
} opening;

static bool open_source(nb_ctx *cx, void *data)
{
    const opening *job = data;
    nb_source *source = NULL;
    if (job->input.read)
        source = nb_source_new(cx, job->path);
    else
        NB_TRY(nb_source_read(cx, job->path, &source));
    nb_start_reading(job->reader, cx, source, job->dialect, job->input);
    return true;
}

bool nb_open_script(nb_script_reader *reader, nb_ctx *cx, const char *path, nb_dialect dialect,
                    nb_input input)
{
    return nb_protect(cx, open_source, &(opening){reader, path, dialect, input});
}

void nb_replace_unread(nb_script_reader *reader, const char *text)
{
    reader->lexer.position = reader->source->length;
    nb_source_feed(reader->lexer.cx, reader->source, text, strlen(text));
}

bool nb_read_command(nb_script_reader *reader, nb_command_context context,
                     const nb_command **command)
{
    nb_lexer *lexer = &reader->lexer;
    const nb_command *parsed = NULL;
    lexer->notation = context.notation;
    if (!nb_parse_command(lexer, context.in_proof, &parsed)) {
        NB_TRY(context.undo_anywhere && lexer->sentence.at[0].kind == NB_KEY_UNDO);
        lexer->position = lexer->sentence.at[0].start;
        NB_TRY(nb_parse_command(lexer, true, &parsed));
    }
    *command = parsed;
    return true;
}

nb_span nb_abandon_command(nb_script_reader *reader)
{
    const nb_tokens read = nb_tokens_read(reader);
    const uint32_t here = (uint32_t)reader->lexer.position;
    nb_skip_line(&reader->lexer);
    return read.count ? (nb_span){reader->source, read.at[0].start, read.at[read.count - 1].end}
                      : (nb_span){reader->source, here, here};
}

static nb_scanned_text scan(nb_ctx *cx, nb_dialect dialect, bool clauses, const char *text,
                            size_t length)
{
    /* The lexer's own room for tokens goes in the arena of its source, and is given back. */
    const nb_arena_mark scratch = nb_arena_here(&cx->theory);
    nb_source source = {.text = (char *)text, .length = length, .with_theory = true};
    nb_lexer lexer;
    nb_lexer_init(&lexer, cx, &source, (nb_input){0}, dialect);
    lexer.reads_clauses = clauses;
    nb_scanned_text scanned = {.text = text};
    for (;;) {
        nb_read_sentence(&lexer);
        for (size_t i = 0; i < lexer.sentence.count; i++) {
            const nb_token token = lexer.sentence.at[i];
            if (token.kind == NB_TOKEN_END) {
                scanned.in_comment = lexer.unclosed_comment.source != NULL;
                nb_arena_release(&cx->theory, scratch);
                return scanned;
            }
            NB_PUSH(cx, scanned.tokens, token);
            scanned.in_string = token.kind == NB_TOKEN_ILLEGAL && text[token.start] == '"';
            if (nb_ends_command(token)) {
                scanned.commands++;
                scanned.unfinished = scanned.tokens.count;
            }
        }
    }
}

nb_scanned_text nb_scan_script(nb_ctx *cx, nb_dialect dialect, const char *text, size_t length)
{
    return scan(cx, dialect, false, text, length);
}

nb_scanned_text nb_scan_clauses(nb_ctx *cx, nb_dialect dialect, const char *text, size_t length)
{
    return scan(cx, dialect, true, text, length);
}
