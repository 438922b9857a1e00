/* Runs the input as an interactive session, which goes on after errors and shows every state.
 *
 * An input is a script. After a form feed each, it may hold spec.sig, spec.mod and base.thm. */
#include "harness.h"
#include "project/imports.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const char *const file_names[] = {"main.thm", "spec.sig", "spec.mod", "base.thm"};

typedef struct scratch {
    char folder[PATH_MAX / 2];
    char paths[NB_COUNT_OF(file_names)][PATH_MAX];
} scratch;

static void write_files(scratch *files, const uint8_t *data, size_t size)
{
    const char *temporary = getenv("TMPDIR");
    (void)snprintf(files->folder, sizeof files->folder, "%s/nabella-fuzz-XXXXXX",
                   temporary ? temporary : "/tmp");
    if (!mkdtemp(files->folder))
        report_finding("cannot make", files->folder);
    for (size_t i = 0; i < NB_COUNT_OF(file_names); i++) {
        const uint8_t *end = memchr(data, '\f', size);
        const size_t length = end ? (size_t)(end - data) : size;
        (void)snprintf(files->paths[i], PATH_MAX, "%s/%s", files->folder, file_names[i]);
        FILE *file = fopen(files->paths[i], "wb");
        if (!file || fwrite(data, 1, length, file) < length || fclose(file) != 0)
            report_finding("cannot write", files->paths[i]);
        data += length + (end != NULL);
        size -= length + (end != NULL);
    }
}

static void remove_files(const scratch *files)
{
    for (size_t i = 0; i < NB_COUNT_OF(file_names); i++)
        unlink(files->paths[i]);
    rmdir(files->folder);
}

/* A string with a slash could lead out of the scratch folder, and `Save` would write a file. */
static bool stays_in_folder(nb_ctx *cx, void *data)
{
    const nb_script_reader *reader = data;
    const nb_source *source = reader->source;
    const nb_scanned_text scanned =
        nb_scan_script(cx, reader->lexer.dialect, source->text, source->length);
    for (size_t i = 0; i < scanned.tokens.count; i++) {
        const nb_token token = scanned.tokens.at[i];
        NB_TRY(token.kind != NB_TOKEN_NAME || strcmp(token.symbol->text, "Save") != 0);
        NB_TRY(token.kind != NB_TOKEN_STRING ||
               !memchr(source->text + token.start, '/', token.end - token.start));
    }
    return true;
}

static void discard(void *data, const char *bytes, size_t length)
{
    (void)data;
    (void)bytes;
    (void)length;
}

static void run_commands(nb_session *session, nb_script_reader *reader)
{
    nb_error *error = &session->cx->error;
    for (nb_step_outcome outcome = NB_STEP_DONE; outcome != NB_STEP_END;) {
        error->kind = NB_ERROR_GENERAL;
        error->message[0] = '\0';
        outcome = nb_session_step(session, reader);
        if (outcome == NB_STEP_FAILED || !nb_session_show_state(session))
            examine_error(error);
        if (error->kind == NB_ERROR_INTERRUPT)
            return;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    scratch files;
    write_files(&files, data, size);
    const nb_session_config config = {.dialect = size % 4 == 0 ? NB_DIALECT_2_1 : NB_DIALECT_2_0,
                                      .path = files.paths[0],
                                      .sink = {.write = discard},
                                      .width = 78,
                                      .interactive = true,
                                      .resolver = nb_disk_resolver(NB_IGNORE_CACHE),
                                      .keep_history = size % 3 != 0};
    nb_ctx *cx = start_context();
    nb_session session;
    nb_script_reader reader;
    if (nb_session_init(&session, cx, config) &&
        nb_open_script(&reader, cx, config.path, config.dialect, (nb_input){0}) &&
        nb_protect(cx, stays_in_folder, &reader))
        run_commands(&session, &reader);
    end_context(cx);
    remove_files(&files);
    return 0;
}
