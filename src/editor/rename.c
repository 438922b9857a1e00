#include "editor/outline.h"
#include "os/paths.h"

bool nb_check_renamable(nb_ctx *cx, const nb_mention *mention)
{
    if (!mention || mention->space == NB_SPACE_FILE)
        return nb_fail(cx, "There is no name here to rename");
    const char *name = mention->name.symbol->text;
    if ((int)mention->space >= NB_GLOBAL_SPACES)
        return nb_fail(cx,
                       "%s is a variable or a hypothesis. Proofs make further names from those, so "
                       "only types, constants, theorems and labels can be renamed",
                       name);
    if (mention->space == NB_SPACE_MODULE)
        return nb_fail(
            cx, "%s is a module, which also names files and instances, and cannot be renamed",
            name);
    if (!mention->declared)
        return nb_fail(cx, "%s is built in, or is not declared", name);
    return !mention->declared->unwritten ||
           nb_fail(cx, "`Split` has chosen the name %s: name the parts with `as` first", name);
}

static bool check_spelling(nb_ctx *cx, const nb_mention *mention, const char *name)
{
    const nb_scanned_text typed = nb_scan_script(cx, NB_DIALECT_2_1_0, name, strlen(name));
    const nb_token *token = typed.tokens.count == 1 ? typed.tokens.at : NULL;
    if (!token || token->kind != NB_TOKEN_NAME || token->end - token->start != strlen(name) ||
        nb_is_dotted(token->symbol))
        return nb_fail(cx, "`%s` is not a name, or is a keyword", name);
    if (mention->space != NB_SPACE_TYPE && mention->space != NB_SPACE_CONSTANT)
        return true;
    return !(nb_is_capitalised(token->symbol) || nb_is_nominal_name(token->symbol)) ||
           nb_fail(cx, "`%s` would be read as a variable or a nominal constant", name);
}

static bool refuse_clash(nb_ctx *cx, const nb_symbol *name, nb_span place)
{
    return nb_fail(cx, "The name %s is in use in %s, line %zu", name->text,
                   nb_base_name(place.source->path),
                   nb_source_position(place.source, place.start).line);
}

/* In a file that sees the old name, the new one must not be seen, nor be bound. */
static bool check_free_in(nb_name_index *index, const nb_indexed_file *file,
                          const nb_mention *mention, const nb_symbol *name)
{
    nb_ctx *cx = index->cx;
    const nb_namespace space = mention->space;
    const nb_namespace hider = space == NB_SPACE_CONSTANT  ? NB_SPACE_VARIABLE
                               : space == NB_SPACE_THEOREM ? NB_SPACE_HYPOTHESIS
                                                           : space;
    /* The items of a module share one. */
    const bool shares_space = mention->declared->module && file == mention->declared->file;
    const nb_mentions all = nb_mentions_in(index, file);
    /* That has marked the files that this one reads. */
    if (file != mention->declared->file && mention->declared->file->seen != index->scopes_made)
        return true;
    for (size_t i = 0; i < all.count; i++)
        if (all.at[i].name.symbol == name &&
            (all.at[i].space == space || all.at[i].space == hider || shares_space))
            return refuse_clash(cx, name, all.at[i].name.span);
    const nb_theory *theory = file->theory;
    const bool taken = theory && (space == NB_SPACE_THEOREM ? nb_find_theorem(theory, name) != NULL
                                                            : space != NB_SPACE_LABEL &&
                                                                  (nb_find_kind(theory, name) ||
                                                                   nb_find_constant(theory, name)));
    return !taken || nb_fail(cx, "The name %s is in use in %s, or in a file that it reads",
                             name->text, nb_base_name(file->source->path));
}

/* `Split t.` names the parts after t. They keep the names that they have. */
static void keep_parts(nb_name_index *index, nb_span subject, nb_rename_edits *replacements)
{
    nb_ctx *cx = index->cx;
    const nb_indexed_file *file =
        nb_indexed_file_of(index, nb_canonical_path(cx, subject.source->path));
    nb_text names = {.cx = cx};
    nb_span command = {0};
    bool has_list = false;
    for (size_t i = 0; file && file->report && i < file->report->theorems.count; i++) {
        const nb_name part = file->report->theorems.at[i].name;
        const nb_document *document = file->report->document;
        const size_t number = nb_command_after(document, subject.start);
        command = nb_command_span(document, number);
        if (document->commands.at[number].kind != NB_COMMAND_SPLIT ||
            part.span.start < command.start || part.span.start >= command.end)
            continue;
        if (part.span.start == command.start)
            nb_text_add(&names, nb_format(cx, "%s%s", has_list ? ", " : " as ", part.symbol->text));
        has_list = true;
    }
    if (names.bytes.count > 0)
        NB_PUSH(cx, *replacements,
                (nb_remark){{command.source, command.end - 1, command.end - 1},
                            nb_text_finish(&names)});
}

bool nb_rename(nb_name_index *index, nb_mentions others, const nb_mention *mention,
               const char *name, nb_rename_edits *replacements)
{
    nb_ctx *cx = index->cx;
    NB_TRY(nb_check_renamable(cx, mention) && check_spelling(cx, mention, name));
    const nb_symbol *symbol = nb_intern(cx, name);
    for (size_t i = 0; symbol != mention->name.symbol && i < index->files.count; i++)
        NB_TRY(check_free_in(index, index->files.at[i], mention, symbol));
    const nb_mentions references = nb_references_to(index, others, mention);
    for (size_t i = 0; i < references.count; i++) {
        NB_PUSH(cx, *replacements, (nb_remark){references.at[i].name.span, symbol->text});
        if (mention->space == NB_SPACE_THEOREM && !references.at[i].declares)
            keep_parts(index, references.at[i].name.span, replacements);
    }
    return true;
}
