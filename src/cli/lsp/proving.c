/* The requests that need the goals: nabella/goals, hover, completion and code actions. */
#include "cli/lsp/server.h"
#include "editor/actions.h"
#include "editor/changes.h"

static nb_moment moment_at(const nb_request *r, size_t offset)
{
    return r->timeline ? nb_moment_at(r->timeline, offset) : (nb_moment){0};
}

/* Goals */

/* Adds to `object` how `text` differs from `earlier`, which is NULL for a new hypothesis. */
static json_t *with_change(nb_ctx *cx, json_t *object, const char *text, const char *earlier)
{
    if (!earlier)
        return nb_json_with(object, "change", json_string("added"));
    if (strcmp(text, earlier) == 0)
        return object;
    const nb_arena_mark scratch = nb_arena_here(&cx->work);
    const nb_shown_words words = nb_words_of(cx, text);
    (void)nb_mark_changes(cx, earlier, words);
    json_t *parts = json_array();
    for (size_t first = 0, end = 0; first < words.count; first = end + 1) {
        for (end = first; end < words.count && words.at[end].is_new;)
            end++;
        if (end > first)
            parts = nb_json_appended(
                parts,
                json_pack("[II]", (json_int_t)(words.at[first].text - text),
                          (json_int_t)(words.at[end - 1].text + words.at[end - 1].length - text)));
    }
    nb_arena_release(&cx->work, scratch);
    return nb_json_with(nb_json_with(object, "change", json_string("changed")), "newParts", parts);
}

static json_t *json_hypotheses(nb_ctx *cx, const nb_goal_view *goal)
{
    json_t *list = json_array();
    for (size_t i = 0, position = 0; i < goal->hypotheses.count; i++) {
        const nb_goal_row *row = &goal->hypotheses.at[i];
        json_t *item = json_pack("{sososo*}", "name", nb_json_text(row->name), "formula",
                                 nb_json_text(row->text), "abbreviation",
                                 row->abbreviation ? nb_json_text(row->abbreviation) : NULL);
        const nb_goal_row *earlier =
            goal->parent ? nb_find_row(goal->parent->hypotheses, row->name, &position) : row;
        list = nb_json_appended(list,
                                with_change(cx, item, row->text, earlier ? earlier->text : NULL));
    }
    return list;
}

static json_t *json_goal(nb_ctx *cx, const nb_goal_view *goal)
{
    json_t *names = json_array();
    json_t *types = json_array();
    for (size_t i = 0; i < goal->variables.count; i++) {
        names = nb_json_appended(names, nb_json_text(goal->variables.at[i].name));
        types = nb_json_appended(types, nb_json_text(goal->variables.at[i].text));
    }
    const nb_goal_view *parent = goal->parent ? goal->parent : goal;
    json_t *removed = json_array();
    for (size_t i = 0, position = 0; i < parent->hypotheses.count; i++)
        if (!nb_find_row(goal->hypotheses, parent->hypotheses.at[i].name, &position))
            removed = nb_json_appended(removed, nb_json_text(parent->hypotheses.at[i].name));
    json_t *object = json_pack("{ssso*sososososo}", "label", goal->label, "rule",
                               goal->rule ? nb_json_text(goal->rule) : NULL, "variables", names,
                               "types", types, "hypotheses", json_hypotheses(cx, goal), "removed",
                               removed, "conclusion", nb_json_text(goal->conclusion));
    return with_change(cx, object, goal->conclusion, parent->conclusion);
}

bool nb_lsp_goals(nb_request *r, json_t **result)
{
    const nb_moment moment = moment_at(r, r->start);
    const nb_proof_step *step = moment.step;
    if (!step || (step->sort == NB_STEP_ABORT && !step->error)) {
        *result = json_pack("{s[]ss}", "goals", "status", r->timeline ? "outside" : "running");
        return true;
    }
    json_t *goals = json_array();
    for (const nb_goal_view *goal = step->goals; goal; goal = goal->next)
        goals = nb_json_appended(goals, json_goal(r->cx, goal));
    const char *status = moment.unknown    ? "running"
                         : step->error     ? "failed"
                         : step->count > 0 ? "open"
                                           : "complete";
    *result =
        json_pack("{sosssosIso*}", "goals", goals, "status", status, "theorem",
                  nb_json_text(moment.item->record->name), "focused", (json_int_t)step->focused,
                  "error", step->error ? nb_json_text(step->error) : NULL);
    return true;
}

/* Hover */

/* A name may hold backquotes, so the fence is longer than all of them. */
static void add_fenced(nb_text *text, const char *code)
{
    const char *fence = "```";
    while (strstr(code, fence))
        fence = nb_format(text->cx, "%s`", fence);
    nb_text_add(text, nb_format(text->cx, "%snabella\n%s\n%s", fence, code, fence));
}

static void add_escaped(nb_text *text, const char *prose)
{
    for (; *prose; prose++) {
        nb_text_add(text, strchr("\\`*_[]<>#|&!~$:", *prose) ? "\\" : "");
        nb_text_bytes(text, prose, 1);
    }
}

bool nb_lsp_hover(nb_request *r, json_t **result)
{
    const nb_moment before = moment_at(r, r->start);
    const nb_proof_step *step = before.unknown ? NULL : before.step;
    nb_hover hover = {0};
    if (r->file)
        hover = nb_hover_at(r->outline, r->file, r->start, step ? step->goals : NULL);
    /* A name that this very command gives is in the goal after it. */
    const nb_proof_record *record = step ? before.item->record : NULL;
    if (r->file && !hover.code && record && step + 1 < record->steps.at + record->steps.count)
        hover = nb_hover_at(r->outline, r->file, r->start, step[1].goals);
    if (!hover.code)
        return true;
    const bool markdown = r->server->client.markdown;
    nb_text text = {.cx = r->cx};
    (markdown ? add_fenced : nb_text_add)(&text, hover.code);
    nb_text_add(&text, hover.comment || hover.help ? "\n\n" : "");
    (markdown ? add_escaped : nb_text_add)(&text, hover.comment ? hover.comment : "");
    nb_text_add(&text, hover.help ? hover.help : "");
    *result = json_pack("{s{ssso}so}", "contents", "kind", markdown ? "markdown" : "plaintext",
                        "value", nb_json_text(nb_text_finish(&text)), "range",
                        nb_json_range(&r->locator, hover.start, hover.end));
    return true;
}

/* Completion */

bool nb_lsp_completion(nb_request *r, json_t **result)
{
    /* The protocol's CompletionItemKind. */
    enum {
        TEXT = 1,
        METHOD,
        VARIABLE = 6,
        CLASS,
        KEYWORD = 14,
        FILE_NAME = 17,
        REFERENCE,
        FOLDER,
        CONSTANT = 21
    };
    static const int kinds[] = {[NB_SORT_OTHER] = TEXT,           [NB_SORT_WORD] = KEYWORD,
                                [NB_SORT_HYPOTHESIS] = REFERENCE, [NB_SORT_THEOREM] = METHOD,
                                [NB_SORT_CONSTANT] = CONSTANT,    [NB_SORT_TYPE] = CLASS,
                                [NB_SORT_VARIABLE] = VARIABLE,    [NB_SORT_FILE] = FILE_NAME,
                                [NB_SORT_OPENING] = FOLDER};
    nb_ctx *cx = r->cx;
    const nb_moment moment = moment_at(r, r->start);
    const nb_completing at = r->file ? nb_complete_at(r->outline, r->file, r->start,
                                                      moment.step ? moment.step->goals : NULL)
                                     : (nb_completing){0};
    json_t *range = nb_json_range(&r->locator, at.start, r->start);
    json_t *items = json_array();
    nb_symbol_table seen = {0};
    for (size_t i = 0; i < at.found.count; i++) {
        const nb_completion found = at.found.at[i];
        if (nb_symbol_table_set(cx, &seen, nb_intern(cx, found.text), 1))
            continue;
        const char *detail = at.around.state ? nb_describe_completion(&at.around, found) : "";
        items = nb_json_appended(
            items, json_pack("{sosiso*sss{sOso}}", "label", nb_json_text(found.text), "kind",
                             kinds[found.sort], "detail", *detail ? nb_json_text(detail) : NULL,
                             "sortText", nb_format(cx, "%06zu", i), "textEdit", "range", range,
                             "newText", nb_json_text(found.text)));
    }
    json_decref(range);
    /* Keywords are offered only after their first letter, so the client must ask again. */
    *result = json_pack("{sbso}", "isIncomplete", true, "items", items);
    return true;
}

/* Code actions */

/* Those of the request that the action mends. */
static json_t *json_mended(nb_request *r, const nb_offered_repair *repair)
{
    json_t *range = nb_json_range(&r->locator, repair->error_start, repair->error_end);
    const json_t *known = nb_json_at(r->params, "context.diagnostics");
    json_t *mended = json_array();
    for (size_t i = 0; i < json_array_size(known); i++)
        if (json_equal(range, json_object_get(json_array_get(known, i), "range")))
            mended = nb_json_appended(mended, json_incref(json_array_get(known, i)));
    json_decref(range);
    return mended;
}

static bool is_wanted(const nb_request *r, const char *kind)
{
    const json_t *only = nb_json_at(r->params, "context.only");
    for (size_t i = 0; i < json_array_size(only); i++) {
        const char *wanted = json_string_value(json_array_get(only, i));
        if (wanted && strncmp(kind, wanted, strlen(wanted)) == 0)
            return true;
    }
    return json_array_size(only) == 0;
}

bool nb_lsp_code_actions(nb_request *r, json_t **result)
{
    const nb_actions actions = r->timeline
                                   ? nb_actions_at(r->cx, r->buffer, r->timeline, r->start, r->end)
                                   : (nb_actions){0};
    *result = json_array();
    for (size_t i = 0; i < actions.count; i++) {
        const nb_action *action = &actions.at[i];
        const char *kind = action->is_fix ? "quickfix" : "refactor.rewrite";
        if (!is_wanted(r, kind))
            continue;
        json_t *edits = json_array();
        for (size_t k = 0; k < action->edits.count; k++) {
            const nb_edit edit = action->edits.at[k];
            edits =
                nb_json_appended(edits, json_pack("{soso}", "range",
                                                  nb_json_range(&r->locator, edit.start, edit.end),
                                                  "newText", nb_json_text(edit.text)));
        }
        *result = nb_json_appended(
            *result, json_pack("{sosssbso*s{s{so}}}", "title", nb_json_text(action->title), "kind",
                               kind, "isPreferred", action->mends && i == 0, "diagnostics",
                               action->mends ? json_mended(r, action->mends) : NULL, "edit",
                               "changes", r->buffer->name, edits));
    }
    return true;
}
