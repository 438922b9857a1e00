#include "cli/annotate.h"

#include "os/paths.h"
#include "syntax/echo.h"

#include <stdlib.h>

static json_t *new_element(nb_annotator *a, const char *type)
{
    return json_pack("{sIss}", "id", (json_int_t)a->next_id++, "type", type);
}

static void set(nb_annotator *a, json_t *object, const char *key, json_t *value)
{
    a->out_of_memory |= json_object_set_new(object, key, value) != 0;
}

static void append(nb_annotator *a, json_t *array, json_t *value)
{
    a->out_of_memory |= json_array_append_new(array, value) != 0;
}

static void end_message(nb_annotator *a, const char *severity)
{
    while (a->partial.length > 0 && a->partial.bytes[a->partial.length - 1] == '\n')
        a->partial.bytes[--a->partial.length] = '\0';
    if (a->partial.length == 0)
        return;
    json_t *element = new_element(a, "system_message");
    set(a, element, "severity", json_string(severity));
    set(a, element, "message", nb_json_text(a->partial.bytes));
    append(a, a->messages, element);
    a->partial.length = 0;
}

/* A message may be said in pieces, of which the last ends a line. */
static void hear(void *annotator, const char *bytes, size_t length)
{
    const nb_sink partial = nb_heap_text_sink(&((nb_annotator *)annotator)->partial);
    partial.write(partial.data, bytes, length);
    if (length > 0 && bytes[length - 1] == '\n')
        end_message(annotator, "info");
}

static void add_position(nb_annotator *a, json_t *range, const nb_source *source, size_t offset)
{
    size_t line_start = offset;
    while (line_start > 0 && source->text[line_start - 1] != '\n')
        line_start--;
    const size_t numbers[] = {offset, line_start, nb_source_position(source, offset).line};
    for (size_t i = 0; i < NB_COUNT_OF(numbers); i++)
        append(a, range, json_integer((json_int_t)numbers[i]));
}

static void set_range(nb_annotator *a, json_t *element, const char *key, nb_span span)
{
    if (!a->session->config.path)
        return;
    json_t *range = json_array();
    add_position(a, range, span.source, span.start);
    add_position(a, range, span.source, span.end);
    set(a, element, key, range);
}

static json_t *add_array(nb_annotator *a, json_t *object, const char *key)
{
    set(a, object, key, json_array());
    return json_object_get(object, key);
}

static void append_pair(nb_annotator *a, json_t *array, const nb_symbol *name, const char *text)
{
    append(a, array, json_pack("[oo]", nb_json_text(name->text), nb_json_text(text)));
}

static void set_unfocused_state(nb_annotator *a, json_t *element, const char *key)
{
    const nb_proof_state *proof = &a->session->state.proof;
    const char *message = nb_unfocused_message(a->session->cx, proof);
    const json_int_t more = (json_int_t)nb_count_subgoals(proof->subgoals);
    set(a, element, key,
        json_pack("{sIsss[]s[]ssso}", "more", more, "goal", "", "hyps", "vars", "name", "",
                  "unfocused", nb_json_text(message)));
}

/* Each part is owned by the element before anything can unwind. */
static void set_state(nb_annotator *a, json_t *element, const char *key)
{
    nb_ctx *cx = a->session->cx;
    const nb_style style = nb_session_printer(a->session, &a->session->state).style;
    const nb_proof_state *proof = &a->session->state.proof;
    const nb_subgoal *subgoal = proof->subgoals;
    if (nb_focused_count(proof) == 0) {
        set_unfocused_state(a, element, key);
        return;
    }
    set(a, element, key, json_pack("{sI}", "more", (json_int_t)nb_focused_count(proof) - 1));
    json_t *state = json_object_get(element, key);
    set(a, state, "goal", nb_json_text(nb_show_formula(cx, style, nb_goal_of(subgoal))));
    json_t *hypotheses = add_array(a, state, "hyps");
    for (size_t i = 0; i < nb_hypothesis_count(subgoal); i++) {
        const nb_named_hypothesis hypothesis = nb_hypothesis_at(subgoal, i);
        append_pair(a, hypotheses, hypothesis.name, nb_show_formula(cx, style, hypothesis.formula));
    }
    json_t *variables = add_array(a, state, "vars");
    for (size_t i = 0; i < subgoal->table.count; i++) {
        const nb_table_entry entry = subgoal->table.at[i];
        append_pair(a, variables, entry.name,
                    entry.retired ? nb_show_term(cx, style, entry.term, NULL) : NULL);
    }
    set(a, state, "name", json_string(subgoal->label));
}

static void make_link(nb_annotator *a, const nb_command *command)
{
    nb_ctx *cx = a->session->cx;
    const nb_state *state = &a->session->state;
    const bool import = command->kind == NB_COMMAND_IMPORT;
    const char *stem = nb_find_source(cx, a->session->config.path, state->options.load_path,
                                      command->value.text, nb_suffix_read_by(command->kind));
    const nb_symbol *origin = nb_canonical_path(cx, nb_format(cx, "%s.thm", stem));
    if (import && nb_has_imported(state->theory, origin))
        return;
    const char *page = import ? "" : command->kind == NB_COMMAND_SPECIFICATION ? ".lp" : ".thmod";
    const char *url = nb_format(cx, "%s%s.html", stem, page);
    a->link = new_element(a, "link");
    set_range(a, a->link, "source", command->value.span);
    set(a, a->link, "url", nb_json_text(url));
}

static void begin_command(void *annotator, const nb_command *command)
{
    nb_annotator *a = annotator;
    nb_ctx *cx = a->session->cx;
    const nb_arena_mark scratch = nb_arena_here(&cx->work);
    if (command->kind == NB_COMMAND_THEOREM)
        a->theorem_id = a->next_id;
    a->command = new_element(a, a->in_proof ? "proof_command" : "top_command");
    set_range(a, a->command, "range", command->span);
    nb_text text = {.cx = cx};
    nb_echo_command(&text, command);
    set(a, a->command, "command", nb_json_text(nb_text_finish(&text)));
    if (a->in_proof) {
        set(a, a->command, "theorem", nb_json_text(a->session->state.proof.name->text));
        set(a, a->command, "thm_id", json_integer((json_int_t)a->theorem_id));
        set_state(a, a->command, "start_state");
    } else if (nb_reads_file(command)) {
        make_link(a, command);
    }
    nb_arena_release(&cx->work, scratch);
}

static bool write_elements(nb_ctx *cx, void *annotator)
{
    nb_annotator *a = annotator;
    for (size_t i = 0; i < json_array_size(a->messages); i++) {
        (void)fputs(a->written++ ? "," : "", a->output);
        nb_write_json(cx, nb_file_sink(a->output), json_incref(json_array_get(a->messages, i)));
    }
    return true;
}

/* The messages of a tactic come before it, but for the one that the proof has ended. */
static void flush(nb_annotator *a, bool ended_proof)
{
    end_message(a, "info");
    const size_t count = json_array_size(a->messages);
    const size_t before = a->in_proof ? count - (ended_proof && count > 0) : 0;
    json_t *elements[] = {a->link, a->command};
    for (size_t i = 0; i < NB_COUNT_OF(elements); i++)
        a->out_of_memory |= elements[i] && json_array_insert_new(a->messages, before, elements[i]);
    a->link = a->command = NULL;
    a->out_of_memory |= !nb_protect(a->session->cx, write_elements, a);
    json_array_clear(a->messages);
}

static bool set_end_state(nb_ctx *cx, void *annotator)
{
    nb_annotator *a = annotator;
    const nb_arena_mark scratch = nb_arena_here(&cx->work);
    if (a->in_proof) {
        set_state(a, a->command, "end_state");
    } else if (a->session->config.dialect >= NB_DIALECT_2_1_0) {
        append(a, a->messages, new_element(a, "theorem_state"));
        json_t *element = json_array_get(a->messages, json_array_size(a->messages) - 1);
        set(a, element, "thm_id", json_integer((json_int_t)a->theorem_id));
        set(a, element, "theorem", nb_json_text(a->session->state.proof.name->text));
        set_state(a, element, "state");
    }
    nb_arena_release(&cx->work, scratch);
    return true;
}

void nb_start_annotating(nb_annotator *annotator, nb_session *session, FILE *output)
{
    *annotator = (nb_annotator){.session = session, .output = output, .messages = json_array()};
    session->config.sink = (nb_sink){hear, annotator};
    session->config.on_command = begin_command;
    session->config.listener = annotator;
    (void)fputs("[", output);
}

bool nb_annotate(nb_annotator *annotator, nb_script_reader *reader)
{
    nb_session *session = annotator->session;
    for (;;) {
        annotator->in_proof = nb_in_proof(&session->state);
        nb_step_outcome outcome = nb_session_step(session, reader);
        const bool in_proof = nb_in_proof(&session->state);
        if (outcome == NB_STEP_DONE && in_proof &&
            !nb_protect(session->cx, set_end_state, annotator))
            outcome = NB_STEP_FAILED;
        flush(annotator, !in_proof);
        if (outcome == NB_STEP_END || (outcome == NB_STEP_FAILED && !session->config.interactive))
            return outcome == NB_STEP_END;
        if (outcome == NB_STEP_FAILED)
            nb_annotate_error(annotator);
    }
}

void nb_annotate_error(nb_annotator *annotator)
{
    nb_describe_error(nb_heap_text_sink(&annotator->partial), &annotator->session->cx->error);
    end_message(annotator, "error");
    flush(annotator, false);
}

bool nb_end_annotating(nb_annotator *annotator)
{
    flush(annotator, false);
    (void)fputs("]", annotator->output);
    json_decref(annotator->messages);
    free(annotator->partial.bytes);
    annotator->session->config.sink = nb_file_sink(annotator->output);
    annotator->session->config.on_command = NULL;
    return !annotator->out_of_memory && !annotator->partial.incomplete;
}
