#include "editor/outline.h"
#include "session/commands.h"
#include "syntax/items.h"
#include "syntax/vocabulary.h"

enum { WIDTH = 78, MOST_LINES = 40 };

static const char *shortened(nb_ctx *cx, const char *text)
{
    size_t length = 0;
    for (size_t lines = 0; text[length] && lines < MOST_LINES; length++)
        lines += text[length] == '\n';
    if (text[length])
        return nb_format(cx, "%.*s...", (int)length, text);
    return nb_format(cx, "%.*s", (int)(length - (length > 0 && text[length - 1] == '\n')), text);
}

/* The lines of `%` comments just above a declaration, without their signs; NULL if there are none. */
static const char *comment_above(nb_ctx *cx, nb_span declaration)
{
    const char *text = declaration.source->text;
    const char *comment = NULL;
    size_t end = declaration.start;
    while (end > 0 && (text[end - 1] == ' ' || text[end - 1] == '\t'))
        end--;
    for (size_t lines = 0; end > 0 && text[end - 1] == '\n' && lines < MOST_LINES; lines++) {
        size_t start = end - 1;
        while (start > 0 && text[start - 1] != '\n')
            start--;
        const char *line = nb_format(cx, "%.*s", (int)(end - 1 - start), text + start);
        line += strspn(line, " \t");
        if (line[0] != '%' || line[1] == ':')
            break;
        line += strspn(line, "% ");
        comment = nb_format(cx, "%.*s%s%s", (int)strcspn(line, "\r"), line, comment ? "\n" : "",
                            comment ? comment : "");
        end = start;
    }
    return comment;
}

/* Variables */

static void collect_types(nb_ctx *cx, const nb_term *term, const nb_symbol *name, nb_types *types)
{
    nb_guard(cx);
    if (nb_binds(term) && term->name == name)
        NB_PUSH(cx, *types, term->type);
    for (size_t i = 0; !nb_kind_is_leaf(term->kind) && i < term->argc; i++)
        collect_types(cx, term->args[i], name, types);
}

static void collect_listed(nb_ctx *cx, nb_binders binders, const nb_symbol *name, nb_types *types)
{
    for (size_t i = 0; i < binders.count; i++)
        if (binders.at[i].name == name)
            NB_PUSH(cx, *types, binders.at[i].type);
}

/* Those of all the binders of its name, in the statement or the clause that binds it. */
static nb_types types_named_like(nb_outline *outline, const nb_declared *variable)
{
    nb_ctx *cx = outline->index.cx;
    const nb_symbol *name = variable->name.symbol;
    nb_types types = {0};
    /* The theory at the end of the file may lack it, or have another of its name. */
    const nb_document *document = variable->file->report->document;
    const size_t end = document->commands.at[nb_command_after(document, variable->whole.start)].end;
    const nb_state *state = nb_context_at(outline, variable->file, end, NULL).state;
    if (variable->by == NB_COMMAND_DEFINE) {
        const nb_declaration *predicate = nb_meant_constant(cx, state->theory, variable->owner);
        const nb_definition *block = predicate ? predicate->definition : NULL;
        if (!block || variable->clause >= block->clauses.count)
            return types;
        const nb_clause *clause = &block->clauses.at[variable->clause];
        collect_listed(cx, clause->nablas, name, &types);
        collect_listed(cx, clause->variables, name, &types);
        collect_types(cx, clause->head, name, &types);
        collect_types(cx, clause->body, name, &types);
        return types;
    }
    const nb_theorem *stated =
        nb_in_proof(state) ? &state->claim : nb_meant_theorem(cx, state->theory, variable->owner);
    if (stated && nb_written_name(cx, stated->name) == variable->owner)
        collect_types(cx, stated->statement, name, &types);
    return types;
}

/* NULL if it is not known. */
static const char *type_of_variable(nb_outline *outline, nb_mentions mentions,
                                    const nb_declared *variable)
{
    const nb_types types = variable->owner ? types_named_like(outline, variable) : (nb_types){0};
    size_t binders = 0;
    size_t own = 0;
    for (size_t i = 0; i < mentions.count; i++) {
        const nb_mention *other = &mentions.at[i];
        if (!other->declares || other->name.symbol != variable->name.symbol ||
            other->declared->whole.start != variable->whole.start ||
            other->space != NB_SPACE_VARIABLE)
            continue;
        own = other->declared == variable ? binders : own;
        binders++;
    }
    return binders == types.count && own < binders ? nb_show_type(outline->index.cx, types.at[own])
                                                   : NULL;
}

static const char *describe_local(nb_outline *outline, nb_mentions mentions,
                                  const nb_mention *mention, const nb_goal_view *goal)
{
    const char *name = mention->name.symbol->text;
    const char *text = NULL;
    if (mention->space == NB_SPACE_VARIABLE && mention->declared) {
        text = type_of_variable(outline, mentions, mention->declared);
    } else if (goal) {
        const nb_goal_rows lists[] = {goal->hypotheses, goal->variables, goal->nominals};
        for (size_t i = 0; !text && i < NB_COUNT_OF(lists); i++) {
            const nb_goal_row *row = nb_find_row(lists[i], name, NULL);
            text = row ? row->text : NULL;
        }
    }
    return text ? nb_format(outline->index.cx, "%s : %s", name, text) : NULL;
}

/* Declarations */

/* A type or a constant with its constructors or clauses, which other places declare. The rest is
 * best as its author wrote it. */
static const char *describe_global(nb_outline *outline, const nb_indexed_file *file,
                                   const nb_mention *mention)
{
    nb_ctx *cx = outline->index.cx;
    const nb_declared *declared = mention->declared;
    const nb_symbol *name = mention->name.symbol;
    nb_printer printer = {.text = {.cx = cx, .width = WIDTH}};
    if (file->report)
        printer.style = nb_context_at(outline, file, mention->name.span.start, NULL).style;
    const bool is_listed =
        (mention->space == NB_SPACE_TYPE || mention->space == NB_SPACE_CONSTANT) &&
        !(declared && (declared->by == NB_COMMAND_DEFINE || declared->module));
    if (is_listed && file->theory && nb_print_declaration(&printer, file->theory, name))
        return nb_text_finish(&printer.text);
    const nb_theorem *part = declared && declared->by == NB_COMMAND_SPLIT && !declared->module
                                 ? nb_find_theorem(declared->file->theory, name)
                                 : NULL;
    if (!part)
        return declared ? nb_text_of(cx, declared->whole) : NULL;
    nb_text_add(&printer.text, nb_format(cx, "Theorem %s : ", name->text));
    nb_print_formula(&printer, part->statement);
    nb_text_add(&printer.text, ".");
    return nb_text_finish(&printer.text);
}

static nb_hover explain_word(nb_ctx *cx, const nb_document *document, size_t offset)
{
    const nb_tokens tokens = nb_tokens_of(document, nb_command_after(document, offset));
    for (size_t i = 0; i < tokens.count; i++) {
        const nb_token token = tokens.at[i];
        const nb_word *word = token.symbol ? nb_find_word(token.symbol->text) : NULL;
        if (word && token.start <= offset && offset <= token.end)
            return (nb_hover){token.start, token.end, word->forms,
                              .help = nb_format(cx, "%s: %s.%s%s", word->name, word->summary,
                                                word->details ? "\n\n" : "",
                                                word->details ? word->details : "")};
    }
    return (nb_hover){0};
}

nb_hover nb_hover_at(nb_outline *outline, const nb_indexed_file *file, size_t offset,
                     const nb_goal_view *goal)
{
    nb_ctx *cx = outline->index.cx;
    const nb_mentions mentions = nb_mentions_in(&outline->index, file);
    const nb_mention *mention = nb_mention_at(mentions, offset);
    if (!mention)
        return file->report ? explain_word(cx, file->report->document, offset) : (nb_hover){0};
    nb_hover hover = {mention->name.span.start, mention->name.span.end, .code = NULL};
    if (mention->space == NB_SPACE_FILE) {
        hover.code = mention->file->origin->text;
    } else if ((int)mention->space >= NB_GLOBAL_SPACES) {
        hover.code = describe_local(outline, mentions, mention, goal);
    } else {
        const char *code = describe_global(outline, file, mention);
        hover.code = code ? shortened(cx, code) : NULL;
        hover.comment = mention->declared ? comment_above(cx, mention->declared->whole) : NULL;
    }
    return hover;
}
