#include "project/keys.h"

#include "os/build.h"
#include "os/paths.h"
#include "syntax/items.h"

/* What a module's file may hold depends on its name. */
static nb_digest with_module_name(nb_digest digest, const nb_source *source)
{
    return nb_is_module_file(source->path) ? nb_digest_with_text(digest, nb_base_name(source->path))
                                           : digest;
}

nb_keys nb_start_keys(nb_ctx *cx, const nb_document *document)
{
    const nb_digest dialect = {0, document->dialect};
    return (nb_keys){cx, document, .declarations = with_module_name(dialect, document->source)};
}

/* Whether there is a gap before a token counts, since `s^2` is not `s ^ 2`. */
nb_digest nb_key_of_statement(const nb_keys *keys, size_t index)
{
    const nb_tokens tokens = nb_tokens_of(keys->document, index);
    const nb_arena_mark scratch = nb_arena_here(&keys->cx->work);
    nb_text text = {.cx = keys->cx};
    nb_text_bytes(&text, (const char *)&keys->declarations, sizeof keys->declarations);
    for (size_t i = 0; i < tokens.count; i++) {
        const nb_token token = tokens.at[i];
        if (i > 0 && tokens.at[i - 1].end < token.start)
            nb_text_bytes(&text, "\n", 1);
        nb_text_bytes(&text, keys->document->source->text + token.start, token.end - token.start);
    }
    const nb_digest digest = nb_digest_of(text.bytes.at, text.bytes.count);
    nb_arena_release(&keys->cx->work, scratch);
    return digest;
}

/* Of `first`, `second`, and the statements of the theorems that are among `words`; or of all
 * statements, if that is NULL. */
static nb_digest with_statements(const nb_keys *keys, nb_digest first, nb_digest second,
                                 const nb_symbols *words)
{
    const nb_arena_mark scratch = nb_arena_here(&keys->cx->work);
    nb_digests parts = {0};
    NB_PUSH(keys->cx, parts, first);
    NB_PUSH(keys->cx, parts, second);
    if (!words)
        NB_PUSH(keys->cx, parts, keys->statements);
    for (size_t i = 0; words && i < words->count; i++) {
        const nb_digest *statement = nb_map_find(keys->by_name, words->at[i]);
        if (statement)
            NB_PUSH(keys->cx, parts, *statement);
    }
    const nb_digest digest = nb_digest_of_all(parts);
    nb_arena_release(&keys->cx->work, scratch);
    return digest;
}

static bool changes_nothing(nb_command_kind kind)
{
    return kind == NB_COMMAND_TACTIC || kind == NB_COMMAND_SHOW || kind == NB_COMMAND_QUERY ||
           kind == NB_COMMAND_SHOW_MODULE || kind == NB_COMMAND_RUN || kind == NB_COMMAND_ABORT ||
           nb_is_aside(kind);
}

static bool sees_only_named_theorems(nb_command_kind kind)
{
    return kind == NB_COMMAND_KIND || kind == NB_COMMAND_TYPE || kind == NB_COMMAND_DEFINE ||
           kind == NB_COMMAND_CLOSE || kind == NB_COMMAND_SPLIT || kind == NB_COMMAND_SET;
}

void nb_add_command_to_keys(nb_keys *keys, size_t index, nb_digest read)
{
    const nb_command_kind kind = keys->document->commands.at[index].kind;
    if (changes_nothing(kind))
        return;
    const nb_digest own = nb_key_of_statement(keys, index);
    const nb_symbols words = nb_words_between(keys->document, index, index + 1);
    keys->declarations =
        with_statements(keys, own, read, sees_only_named_theorems(kind) ? &words : NULL);
}

static nb_digest with_type(nb_ctx *cx, nb_digest digest, const nb_type *type)
{
    nb_guard(cx);
    if (type->kind != NB_TYPE_ARROW)
        digest = nb_digest_join(digest, nb_digest_of(type->name->text, type->name->length));
    digest = nb_digest_join(digest, (nb_digest){type->kind, type->argc});
    for (size_t i = 0; i < type->argc; i++)
        digest = with_type(cx, digest, type->args[i]);
    return digest;
}

void nb_add_theorem_to_keys(nb_keys *keys, size_t index, const nb_symbol *name,
                            const nb_theorem *theorem)
{
    nb_ctx *cx = keys->cx;
    if (!theorem)
        return;
    nb_digest digest = nb_key_of_statement(keys, index);
    for (size_t i = 0; i < theorem->nominal_types.count; i++)
        digest = with_type(cx, digest, theorem->nominal_types.at[i]);
    keys->statements = nb_digest_join(keys->statements, digest);
    keys->by_name = nb_map_with(cx, keys->by_name, nb_written_name(cx, name),
                                nb_keep_with_theory(cx, &digest, sizeof digest));
}

bool nb_may_use_automation(const nb_document *document, size_t first, size_t end)
{
    static const char *const tactics[] = {"auto", "induct", "refute"};
    const nb_symbols words = nb_words_between(document, first, end);
    for (size_t i = 0; i < NB_COUNT_OF(tactics); i++) {
        const nb_symbol *tactic = nb_find_symbol(document->cx, tactics[i]);
        if (tactic && nb_symbols_have(&words, tactic))
            return true;
    }
    return false;
}

nb_digest nb_key_of_proof(const nb_keys *keys, size_t index)
{
    const nb_document *document = keys->document;
    const size_t end = nb_end_of_tactics(document, index);
    const uint32_t start = document->commands.at[index].start;
    const nb_digest own =
        nb_digest_of(document->source->text + start, document->commands.at[end - 1].end - start);
    const nb_symbols words = nb_words_between(document, index, end);
    return with_statements(keys, keys->declarations, own,
                           nb_may_use_automation(document, index + 1, end) ? NULL : &words);
}

nb_digest nb_interface_of(const nb_keys *keys)
{
    return nb_digest_join(keys->declarations, keys->statements);
}

nb_digest nb_digest_of_edge(nb_ctx *cx, const nb_file *importer, const nb_edge *edge,
                            nb_digest interface)
{
    if (!edge->file && !edge->specification)
        return (nb_digest){0};
    const char *from = nb_path_beside(cx, importer->origin->text, "");
    const char *to = (edge->file ? edge->file->origin : edge->specification->origin)->text;
    /* No canonical path holds `//`. */
    const char *there = nb_with_suffix(cx, nb_relative_path(cx, from, to), "//");
    return nb_digest_with_text(edge->file ? interface : edge->specification->digest,
                               nb_with_suffix(cx, there, nb_relative_path(cx, to, from)));
}

nb_digest nb_digest_of_script(const nb_script *script)
{
    const nb_digest text = with_module_name(
        nb_digest_of(script->source->text, script->source->length), script->source);
    return nb_digest_with_number(nb_digest_with_text(text, nb_build_identity), script->dialect);
}
