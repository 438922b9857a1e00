/* Save: the history as a script. */
#include "os/paths.h"
#include "session/commands.h"
#include "session/output.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct script {
    const nb_session *session;
    const char *path;
    nb_text text;
    size_t commands;
    const nb_history *last;
} script;

/* Canonical, and ending in a slash. */
static const char *folder_of(nb_ctx *cx, const char *file)
{
    const char *folder = nb_canonical_path(cx, nb_path_beside(cx, file, "."))->text;
    return nb_format(cx, "%s/", folder[1] ? folder : "");
}

/* Just inside the opening quote of a command that names a file, and what must go there for the
 * saved script to find the same file. */
static size_t redirection(const script *s, const nb_history *step, const char **way)
{
    nb_ctx *cx = s->text.cx;
    const char *base = s->session->config.path;
    const char *command = step->command.source->text + step->command.start;
    const nb_token *token = nb_scan_script(cx, s->session->config.dialect, command,
                                           step->command.end - step->command.start)
                                .tokens.at;
    while (token->kind != NB_TOKEN_STRING && token->kind != NB_TOKEN_DOT)
        token++;
    if (token->kind == NB_TOKEN_DOT)
        return step->command.start;
    const nb_token string = *token;
    const char *name = nb_format(cx, "%.*s%s", (int)(string.end - string.start - 2),
                                 command + string.start + 1, nb_suffix_read_by(step->kind));
    if (name[0] != '/' && nb_file_exists(nb_path_beside(cx, base, name)))
        *way = nb_relative_path(cx, folder_of(cx, s->path), folder_of(cx, base));
    return step->command.start + string.start + 1;
}

static void add_command(script *s, const nb_history *step)
{
    const nb_span span = step->command;
    const char *way = "";
    const size_t middle = nb_suffix_read_by(step->kind) ? redirection(s, step, &way) : span.start;
    nb_text_bytes(&s->text, span.source->text + span.start, middle - span.start);
    nb_text_add(&s->text, way);
    nb_text_bytes(&s->text, span.source->text + middle, span.end - middle);
    s->commands++;
    s->last = step;
}

/* In a stretch between two accepted commands, where the text of the others ends. From there on it
 * holds only blanks and comments. */
static size_t end_of_code(const script *s, const char *text, size_t length)
{
    const nb_scanned_text code =
        nb_scan_script(s->text.cx, s->session->config.dialect, text, length);
    if (code.in_comment)
        return length;
    return code.tokens.count > 0 ? code.tokens.at[code.tokens.count - 1].end : 0;
}

/* Starts the line of a typed command. A tactic is indented by the depth of its subgoal. */
static void add_line_break(script *s, const nb_history *step)
{
    const bool apart = !nb_in_proof(&step->state) &&
                       (step->kind == NB_COMMAND_THEOREM || step->kind == NB_COMMAND_DEFINE ||
                        (s->last && nb_in_proof(&s->last->state)));
    if (s->last)
        nb_text_add(&s->text, apart ? "\n\n" : "\n");
    const nb_subgoal *subgoal = step->state.proof.subgoals;
    for (size_t depth = subgoal ? nb_depth_of_label(subgoal->label) : 0; depth > 0; depth--)
        nb_text_add(&s->text, "  ");
}

/* The author's own layout and comments where there are any, and else one command a line. */
static void add_separation(script *s, const nb_history *step)
{
    const nb_source *source = step->command.source;
    const bool follows = s->last && s->last->command.source == source;
    const size_t start = follows ? s->last->command.end : 0;
    const char *gap = source->text + start;
    const char *end = source->text + step->command.start;
    const char *kept = gap + end_of_code(s, gap, (size_t)(end - gap));
    const char *file = s->session->config.path;
    const bool from_file = file && strcmp(file, source->path) == 0;
    const bool laid_out = from_file || end - gap > 1 || (end > gap && *gap != '\n');
    if (laid_out && kept == gap && (follows || !s->last)) {
        nb_text_bytes(&s->text, gap, (size_t)(end - gap));
        return;
    }
    while (kept < end && strchr(" \t\n", *kept))
        kept++;
    add_line_break(s, step);
    nb_text_bytes(&s->text, kept, (size_t)(end - kept));
}

/* Of the settings on the command line, those that decide whether a script checks. */
static void add_initial_settings(script *s)
{
    nb_ctx *cx = s->text.cx;
    const nb_options *options = &s->session->start.state.options;
    if (options->search_depth != nb_default_options().search_depth)
        nb_text_add(&s->text, nb_format(cx, "Set search_depth %zu.\n", options->search_depth));
    if (options->load_path)
        nb_text_add(&s->text, nb_format(cx, "Set load_path \"%s\".\n", options->load_path->text));
}

static void compose(script *s)
{
    NB_VECTOR(const nb_history *) steps = {0};
    for (const nb_history *step = s->session->history; step; step = step->earlier)
        if (!nb_is_aside(step->kind))
            NB_PUSH(s->text.cx, steps, step);
    add_initial_settings(s);
    for (size_t i = steps.count; i-- > 0;) {
        add_separation(s, steps.at[i]);
        add_command(s, steps.at[i]);
    }
    nb_text_add(&s->text, s->last ? "\n" : "");
}

/* Whether the file's text, its last byte aside, is how the new one starts. */
static bool is_extended_by(const char *path, const nb_text *text)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    size_t same = 0;
    int byte = getc(file);
    for (; same < text->bytes.count && byte == (unsigned char)text->bytes.at[same]; same++)
        byte = getc(file);
    const bool extended = (byte == EOF || (byte == '\n' && getc(file) == EOF)) && !ferror(file);
    (void)fclose(file);
    return extended;
}

static const char *free_backup_name(nb_ctx *cx, const char *path)
{
    for (size_t number = 1;; number++) {
        const char *name = nb_format(cx, "%s.~%zu~", path, number);
        if (!nb_file_exists(name))
            return name;
    }
}

static bool write_whole(const char *path, const nb_text *text, const struct stat *model)
{
    FILE *file = fopen(path, "wbx");
    NB_TRY(file);
    const bool written = fwrite(text->bytes.at, 1, text->bytes.count, file) == text->bytes.count &&
                         (!model || fchmod(fileno(file), model->st_mode) == 0);
    return fclose(file) == 0 && written;
}

/* The old file stays as it is until the new one is whole. */
static bool replace_file(const script *s, const char **backup)
{
    nb_ctx *cx = s->text.cx;
    const char *target = nb_canonical_path(cx, s->path)->text;
    struct stat old;
    const bool exists = stat(target, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return nb_fail(cx, "Cannot write \"%s\": it is not an ordinary file", s->path);
    if (exists && !is_extended_by(target, &s->text))
        *backup = free_backup_name(cx, target);
    const char *draft = nb_format(cx, "%s.%ld.tmp", target, (long)getpid());
    if ((!exists || access(target, W_OK) == 0) &&
        write_whole(draft, &s->text, exists ? &old : NULL) &&
        (!*backup || rename(target, *backup) == 0) && rename(draft, target) == 0)
        return true;
    nb_fail(cx, "Cannot write \"%s\": %s", s->path, strerror(errno));
    (void)unlink(draft);
    return false;
}

bool nb_do_save(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    if (!session->config.interactive || !session->config.keep_history)
        return nb_fail(cx, "Cannot use interactive commands in non-interactive mode");
    const char *name = command->value.text;
    if (!*nb_base_name(name))
        return nb_fail_at(cx, NB_ERROR_GENERAL, command->value.span, "Expected the name of a file");
    if (!strchr(nb_base_name(name), '.'))
        name = nb_format(cx, "%s.thm", name);
    script s = {session, nb_path_beside(cx, session->config.path, name), .text.cx = cx};
    compose(&s);
    const char *backup = NULL;
    NB_TRY(replace_file(&s, &backup) || nb_locate(cx, command->value.span));
    nb_say(session, nb_format(cx, "Saved %zu command%s to \"%s\".\n", s.commands,
                              s.commands == 1 ? "" : "s", s.path));
    if (backup)
        nb_say(session, nb_format(cx, "Its earlier text is in \"%s\".\n", nb_base_name(backup)));
    if (nb_in_proof(state))
        nb_say(session, nb_format(cx, "The proof of %s is not finished; `nabella -i` resumes it.\n",
                                  state->proof.name->text));
    return true;
}
