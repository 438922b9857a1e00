/* The public interface: a session, with its output and its errors kept for the caller to read. */
#include "derived/theory.h"
#include "nabella/nabella.h"
#include "os/stack.h"
#include "project/imports.h"
#include "session/output.h"

#include <stdlib.h>

enum { LINE_WIDTH = 78 };

/* The text of a run. States may point to its source for ever, but only the history reads it. */
typedef struct held_text {
    nb_source *source;
    struct held_text *earlier;
    char bytes[];
} held_text;

struct nb_assistant {
    nb_session session;
    nb_script_reader reader;
    held_text *texts; /* Latest first. */
    nb_heap_text output, proof_state;
    bool proof_state_known, failed;
    nb_failure failure;
    nb_error error; /* Behind `failure`; the context's own is scratch space. */
};

static const char *text_of(const nb_heap_text *from)
{
    return from->length > 0 ? from->bytes : "";
}

typedef struct request {
    nb_assistant *assistant;
    bool (*body)(nb_ctx *cx, void *request);
    const char *text, *path;
    bool succeeded;
} request;

static void serve(void *data, size_t stack_budget)
{
    request *wanted = data;
    nb_ctx *cx = wanted->assistant->session.cx;
    cx->stack_budget = stack_budget;
    wanted->succeeded = nb_protect(cx, wanted->body, wanted);
}

/* The caller's stack may be small, so the work is done on another. */
static bool perform(request wanted, nb_heap_text *output)
{
    nb_session *session = &wanted.assistant->session;
    output->length = 0;
    output->incomplete = false;
    session->config.sink = nb_heap_text_sink(output);
    nb_forget_interrupt(session->cx);
    if (nb_call_on_large_stack(serve, &wanted) && !output->incomplete)
        return wanted.succeeded;
    return nb_fail_at(session->cx, NB_ERROR_RESOURCE, (nb_span){0}, "Out of memory or of threads");
}

const char *nb_version(void)
{
    return NB_VERSION;
}

nb_assistant *nb_assistant_new(unsigned flags)
{
    const nb_session_config config = {
        .dialect = flags & NB_ASSISTANT_DIALECT_2_1_0 ? NB_DIALECT_2_1_0
                   : flags & NB_ASSISTANT_DIALECT_2_1 ? NB_DIALECT_2_1
                                                      : NB_DIALECT_2_0,
        .width = LINE_WIDTH,
        .interactive = true,
        .keep_history = flags & NB_ASSISTANT_UNDO,
        .resolver =
            nb_disk_resolver(flags & NB_ASSISTANT_NO_CACHE ? NB_IGNORE_CACHE : NB_USE_CACHE),
    };
    nb_assistant *assistant = calloc(1, sizeof *assistant);
    nb_ctx *cx = nb_ctx_new();
    if (assistant && cx && nb_session_init(&assistant->session, cx, config))
        return assistant;
    nb_ctx_free(cx);
    free(assistant);
    return NULL;
}

static void free_first_text(held_text **texts)
{
    held_text *text = *texts;
    assert(text->source->text == text->bytes);
    *text->source = (nb_source){.path = text->source->path};
    *texts = text->earlier;
    free(text);
}

/* Steps are undone latest first. So a run can only have made its own text needless, and some of
 * those just before it. */
static void free_needless_texts(nb_assistant *assistant)
{
    const nb_history *step = assistant->session.history;
    held_text **texts = &assistant->texts;
    if (*texts && step && step->command.source == (*texts)->source) {
        while (step && step->command.source == (*texts)->source)
            step = step->earlier;
        texts = &(*texts)->earlier;
    }
    while (*texts && !(step && step->command.source == (*texts)->source))
        free_first_text(texts);
}

void nb_assistant_free(nb_assistant *assistant)
{
    if (!assistant)
        return;
    while (assistant->texts)
        free_first_text(&assistant->texts);
    nb_ctx_free(assistant->session.cx);
    free(assistant->output.bytes);
    free(assistant->proof_state.bytes);
    free(assistant);
}

void nb_assistant_limit_memory(nb_assistant *assistant, size_t bytes)
{
    assistant->session.cx->memory_limit = bytes;
}

static bool read_text(nb_ctx *cx, void *data)
{
    const request *wanted = data;
    nb_source *read = NULL;
    if (wanted->path) {
        NB_TRY(nb_source_read_with_theory(cx, wanted->path, &read));
    } else {
        read = nb_source_new_with_theory(cx, "<text>");
        nb_source_feed(cx, read, wanted->text, strlen(wanted->text));
        nb_source_feed(cx, read, "", 0);
    }
    nb_source *source = nb_source_new(cx, read->path);
    held_text *text = malloc(sizeof *text + read->length);
    if (!text)
        nb_exhausted(cx, "Out of memory");
    *text = (held_text){source, wanted->assistant->texts};
    wanted->assistant->texts = text;
    source->text = read->length ? memcpy(text->bytes, read->text, read->length) : text->bytes;
    source->length = read->length;
    return true;
}

static bool run_commands(nb_ctx *cx, void *data)
{
    const request *wanted = data;
    nb_session *session = &wanted->assistant->session;
    nb_script_reader *reader = &wanted->assistant->reader;
    const nb_arena_mark scratch = nb_arena_here(&cx->theory);
    const bool read = nb_protect(cx, read_text, data);
    nb_arena_release(&cx->theory, scratch);
    NB_TRY(read);
    nb_source *source = wanted->assistant->texts->source;
    session->config.path = wanted->path ? source->path : NULL;
    nb_restart_reading(reader, cx, source, session->config.dialect);
    NB_TRY(nb_session_run(session, reader));
    const nb_span comment = nb_unclosed_comment(reader);
    return !comment.source ||
           nb_fail_at(cx, NB_ERROR_SYNTAX, comment, "This comment is not closed");
}

static nb_failure failure_of(const nb_error *error)
{
    static const nb_failure_kind kinds[NB_ERROR_KINDS] = {
        [NB_ERROR_GENERAL] = NB_FAILURE_COMMAND,        [NB_ERROR_SYNTAX] = NB_FAILURE_SYNTAX,
        [NB_ERROR_TYPING] = NB_FAILURE_TYPING,          [NB_ERROR_REFUSED] = NB_FAILURE_COMMAND,
        [NB_ERROR_RESOURCE] = NB_FAILURE_LIMIT,         [NB_ERROR_INTERRUPT] = NB_FAILURE_INTERRUPT,
        [NB_ERROR_COUNTEREXAMPLE] = NB_FAILURE_COMMAND,
    };
    const nb_source *source = error->span.source;
    const nb_position position =
        source ? nb_source_position(source, error->span.start) : (nb_position){0};
    return (nb_failure){kinds[error->kind], error->message, source ? source->path : NULL,
                        position.line, position.column};
}

static void add_to_message(void *data, const char *bytes, size_t length)
{
    char *message = ((nb_error *)data)->message;
    const size_t used = strlen(message);
    if (used + length < NB_MESSAGE_SIZE) {
        memcpy(message + used, bytes, length);
        message[used + length] = '\0';
    }
}

/* The public message ends with the notes, a line each. */
static void add_notes(nb_error *error)
{
    const nb_diagnostic diagnostic = nb_diagnostic_of(error);
    if (diagnostic.note_count == 0)
        return;
    add_to_message(error, "\n", 1);
    nb_write_notes((nb_sink){add_to_message, error}, &diagnostic);
    char *last = error->message + strlen(error->message) - 1;
    if (*last == '\n')
        *last = '\0';
}

static bool run(nb_assistant *assistant, const char *text, const char *path)
{
    assistant->proof_state_known = false;
    assistant->failed =
        !perform((request){assistant, run_commands, text, path, false}, &assistant->output);
    if (assistant->failed) {
        assistant->error = assistant->session.cx->error;
        assistant->failure = failure_of(&assistant->error);
        add_notes(&assistant->error);
    }
    free_needless_texts(assistant);
    return !assistant->failed;
}

bool nb_assistant_run(nb_assistant *assistant, const char *text)
{
    return run(assistant, text, NULL);
}

bool nb_assistant_run_file(nb_assistant *assistant, const char *path)
{
    return run(assistant, NULL, path);
}

void nb_assistant_interrupt(nb_assistant *assistant)
{
    nb_interrupt(assistant->session.cx);
}

const nb_failure *nb_assistant_failure(const nb_assistant *assistant)
{
    return assistant->failed ? &assistant->failure : NULL;
}

const char *nb_assistant_output(const nb_assistant *assistant)
{
    return text_of(&assistant->output);
}

bool nb_assistant_in_proof(const nb_assistant *assistant)
{
    return nb_in_proof(&assistant->session.state);
}

static bool show_state(nb_ctx *cx, void *data)
{
    (void)cx;
    return nb_session_show_state(&((const request *)data)->assistant->session);
}

const char *nb_assistant_proof_state(nb_assistant *assistant)
{
    if (!assistant->proof_state_known)
        assistant->proof_state_known =
            perform((request){.assistant = assistant, .body = show_state}, &assistant->proof_state);
    return assistant->proof_state_known ? text_of(&assistant->proof_state) : NULL;
}

/* In an open module an item may hide a theorem from outside, and then has another symbol. */
static const nb_theorem *theorem_named(const nb_session *session, const char *name)
{
    const nb_theory *theory = session->state.theory;
    const nb_entry *entry = nb_module_outside(theory) ? nb_theory_last_entry(theory) : NULL;
    for (; entry; entry = entry->previous)
        if (entry->theorem && strcmp(entry->theorem->name->text, name) == 0)
            return entry->theorem;
    const nb_symbol *symbol = nb_find_symbol(session->cx, name);
    return symbol ? nb_find_theorem(theory, symbol) : NULL;
}

nb_theorem_status nb_assistant_theorem(const nb_assistant *assistant, const char *name)
{
    const nb_session *session = &assistant->session;
    const nb_theorem *theorem = theorem_named(session, name);
    if (!theorem)
        return NB_THEOREM_UNKNOWN;
    return theorem->assumptions.count > 0 ? NB_THEOREM_CONDITIONAL : NB_THEOREM_PROVED;
}
