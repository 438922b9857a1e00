/* The page of one file: its source, highlighted and linked, and the states of its proofs. */
#include "cli/doc/site.h"
#include "cli/json.h"
#include "session/output.h"

typedef struct writer {
    nb_text *html;
    const nb_site *site;
    const nb_page *page;
    nb_mentions mentions;
    nb_shown_steps steps;
    size_t written; /* Bytes of the source. */
    size_t next_mention, next_declaration, next_step;
    bool in_step;
} writer;

static void write_up_to(writer *w, size_t end, const char *class)
{
    if (end <= w->written)
        return;
    if (class)
        nb_text_add(w->html, nb_format(w->html->cx, "<span class=\"%s\">", class));
    nb_html_bytes(w->html, w->page->source->text + w->written, end - w->written);
    nb_text_add(w->html, class ? "</span>" : "");
    w->written = end;
}

/* Between tokens, whatever is not blank is a comment. */
static void write_gap(writer *w, size_t end)
{
    const char *text = w->page->source->text;
    size_t start = w->written;
    while (start < end && text[start] && strchr(" \t\n", text[start]))
        start++;
    write_up_to(w, start, NULL);
    write_up_to(w, end, "comment");
}

static const char *class_of(nb_token token, bool leading)
{
    if (token.kind == NB_TOKEN_STRING || token.kind == NB_TOKEN_CLAUSE_LABEL)
        return "string";
    if (token.kind == NB_TOKEN_NUMBER)
        return "number";
    if (token.kind == NB_KEY_SKIP && leading)
        return "bad";
    if (token.kind == NB_KEY_KIND_COMMAND ||
        (token.kind >= NB_KEY_CLOSE && token.kind < NB_TOKEN_NAME))
        return "keyword";
    return token.kind > NB_TOKEN_NAME ? "tactic" : NULL;
}

/* The name in `token`, if it leads to another place of the site. */
static const nb_mention *take_link(writer *w, nb_token token)
{
    const nb_mention *link = NULL;
    while (w->next_mention < w->mentions.count &&
           w->mentions.at[w->next_mention].name.span.start < token.end)
        link = &w->mentions.at[w->next_mention++];
    const bool is_global = link && link->declared && (int)link->space < NB_GLOBAL_SPACES;
    return is_global || (link && link->file) ? link : NULL;
}

static void write_token(writer *w, nb_token token, bool leading)
{
    const nb_page *page = w->page;
    const nb_declared *anchor = NULL;
    while (w->next_declaration < page->names->declarations.count &&
           page->names->declarations.at[w->next_declaration].name.span.start < token.end)
        anchor = &page->names->declarations.at[w->next_declaration++];
    const nb_mention *link = take_link(w, token);
    if (anchor) {
        nb_html_open_link(w->html, page, page, &anchor->name.span);
        nb_text_add(w->html, nb_format(w->html->cx, " id=\"at%u\" class=\"declared\">",
                                       anchor->name.span.start));
    } else if (link) {
        const nb_indexed_file *file = link->declared ? link->declared->file : link->file;
        nb_html_open_link(w->html, page, nb_page_of(w->site, file->origin),
                          link->declared ? &link->declared->name.span : NULL);
        nb_text_add(w->html, ">");
    }
    const bool named = link && link->declared && token.kind != NB_TOKEN_CLAUSE_LABEL;
    write_up_to(w, token.end, named ? NULL : class_of(token, leading));
    nb_text_add(w->html, anchor || link ? "</a>" : "");
}

static void close_step(writer *w)
{
    nb_text_add(w->html, w->in_step ? "</span>" : "");
    w->in_step = false;
}

/* A step is a sentence, unless a missing period has made two run together. */
static void write_tokens(writer *w, const nb_token *tokens, size_t count)
{
    bool leading = true;
    for (size_t i = 0; i < count; i++) {
        const nb_shown_step *step =
            w->next_step < w->steps.count ? w->steps.at[w->next_step] : NULL;
        const bool starts_step = step && step->command.start <= tokens[i].start;
        if (leading || starts_step)
            close_step(w);
        write_gap(w, tokens[i].start);
        if (starts_step) {
            nb_text_add(w->html, nb_format(w->html->cx, "<span class=\"step%s\" data-step=\"%zu\">",
                                           step->failed ? " failed" : "", w->next_step++));
            w->in_step = true;
        }
        write_token(w, tokens[i], leading);
        leading = nb_ends_command(tokens[i]);
    }
    close_step(w);
}

static void write_source(writer *w)
{
    const nb_source *source = w->page->source;
    const size_t lines = nb_source_position(source, source->length ? source->length - 1 : 0).line;
    nb_text_add(w->html, "<div class=\"listing\"><pre class=\"lines\" aria-hidden=\"true\">\n");
    for (size_t line = 1; line <= lines; line++)
        nb_text_add(w->html, nb_format(w->html->cx, "<span id=\"L%zu\">%zu</span>\n", line, line));
    /* A parser drops the first newline of a `pre`, so the source's own must not be that. */
    nb_text_add(w->html, "</pre><pre id=\"source\">\n");
    const nb_scanned_text scanned =
        nb_scan_script(w->html->cx, w->page->dialect, source->text, source->length);
    write_tokens(w, scanned.tokens.at, scanned.tokens.count);
    write_gap(w, source->length);
    nb_text_add(w->html, "</pre></div>\n");
}

static void write_findings(nb_text *html, const nb_site *site, const nb_file_report *report)
{
    for (size_t i = 0; i < report->findings.count; i++) {
        const nb_diagnostic *finding = &report->findings.at[i].diagnostic;
        const nb_span place = finding->span;
        const size_t line = place.source ? nb_source_position(place.source, place.start).line : 0;
        nb_text_add(html, finding->severity != NB_SEVERITY_ERROR ? "<p class=\"note\">"
                                                                 : "<p class=\"error\">");
        if (place.source == report->source && finding->kind != NB_ERROR_DIALECT)
            nb_text_add(html, nb_format(html->cx, "<a href=\"#L%zu\">Line %zu</a>: ", line, line));
        else if (place.source && place.source != report->source)
            nb_html_text(html, nb_format(html->cx, "%s, line %zu: ",
                                         nb_without_library(site, place.source->path), line));
        nb_html_text(html, nb_without_library(site, finding->message));
        for (size_t k = 0; k < finding->note_count; k++)
            nb_html_text(html, nb_format(html->cx, "\n%s", finding->notes[k].text));
        nb_text_add(html, "</p>\n");
    }
}

static const char *error_of(const nb_file_report *report, const nb_shown_step *step)
{
    for (size_t i = 0; step->failed && i < report->findings.count; i++) {
        const nb_diagnostic *finding = &report->findings.at[i].diagnostic;
        const nb_span place = finding->span;
        if (finding->severity == NB_SEVERITY_ERROR && place.source == report->source &&
            place.start >= step->command.start && place.start <= step->command.end)
            return finding->message;
    }
    return step->failed ? "This needs a declaration that has an error." : NULL;
}

/* `lines` holds each line of a proof state once, and a step lists their numbers. */
static void write_states(writer *w)
{
    nb_ctx *cx = w->html->cx;
    const nb_sink sink = nb_text_sink(w->html);
    nb_symbol_table numbers = {0};
    nb_symbols lines = {0};
    nb_write(sink, "<script type=\"application/json\" id=\"states\">{\"steps\":[");
    for (size_t i = 0; i < w->steps.count; i++) {
        const nb_shown_step *step = w->steps.at[i];
        for (size_t k = 0; k < step->state.count; k++) {
            if (nb_symbol_table_get(&numbers, step->state.at[k]))
                continue;
            NB_PUSH(cx, lines, step->state.at[k]);
            nb_symbol_table_set(cx, &numbers, step->state.at[k], lines.count);
        }
        json_t *state = json_array();
        for (size_t k = 0; k < step->state.count; k++)
            state = nb_json_appended(
                state,
                json_integer((json_int_t)nb_symbol_table_get(&numbers, step->state.at[k]) - 1));
        nb_write(sink, i > 0 ? ",\n" : "\n");
        nb_write_json(cx, sink,
                      json_pack("{sosbso}", "state", state, "opens", step->opens, "error",
                                nb_json_text(error_of(w->page->report, step))));
    }
    json_t *texts = json_array();
    for (size_t i = 0; i < lines.count; i++)
        texts = nb_json_appended(texts, nb_json_text(lines.at[i]->text));
    nb_write(sink, "],\n\"lines\":");
    nb_write_json(cx, sink, texts);
    nb_write(sink, "}</script>\n");
}

void nb_html_page(nb_text *html, nb_site *site, const nb_page *page)
{
    writer w = {html, site, page, nb_mentions_in(&site->index, page->names), .steps = page->steps};
    nb_html_begin(html, page, page->title);
    nb_text_add(html, "<main>\n<article>\n");
    if (page->report)
        write_findings(html, site, page->report);
    write_source(&w);
    nb_text_add(html, "</article>\n");
    if (page->report && page->report->theorems.count > 0) {
        nb_text_add(html, "<aside>\n<section id=\"state\" aria-live=\"polite\"></section>\n"
                          "<section id=\"outline\">\n<p class=\"faint\">Click a tactic, or use the "
                          "arrow keys, to see the proof state. Escape comes back here.</p>\n"
                          "<h2>Theorems</h2>\n");
        nb_html_theorems(html, site, page, page);
        nb_text_add(html, "</section>\n</aside>\n");
        write_states(&w);
    }
    nb_text_add(html, "</main>\n</body>\n</html>\n");
}
