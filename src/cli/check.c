/* `nabella check FILE`: succeeds only if every theorem is proved and rests on no assumption. */
#include "cli/arguments.h"
#include "session/output.h"

enum { EXIT_PROVED, EXIT_NOT_PROVED, EXIT_USAGE };

static const char usage[] =
    "Usage: nabella check [--dialect D] FILE.thm\n"
    "\n"
    "Checks FILE and its imports quietly. Every theorem must be proved, and must rest on no\n"
    "skipped proof and no definition that is not known to be consistent.\n"
    "\n"
    "Exit code: 0 proved, 1 not proved, 2 wrong usage or unreadable input.\n";

typedef struct audit {
    const nb_session *session;
    nb_lexer *lexer;
    size_t theorems, faults;
} audit;

/* Begins the line of a fault. */
static void start_fault(audit *a, nb_span place)
{
    a->faults++;
    nb_write_place(nb_file_sink(stdout), place);
}

static void describe_assumption(const audit *a, nb_assumption assumption)
{
    static const struct {
        const char *before, *after;
    } phrases[] = {
        [NB_ASSUMES_SKIP] = {"a skip in the proof of", ""},
        [NB_ASSUMES_UNCHECKED] = {"the definition of", ", which is not known to be stratified"},
        [NB_ASSUMES_INDUCTION] = {"(co)induction on", ", which is only ground-stratified"},
        [NB_ASSUMES_BROKEN] = {"the broken proof of", ""},
    };
    printf("  %s %s", phrases[assumption.kind].before, assumption.name->text);
    if (assumption.origin != nb_theory_origin(a->session->state.theory))
        printf(" (in %s)", assumption.origin->text);
    printf("%s\n", phrases[assumption.kind].after);
}

/* An imported theorem has an `origin` and no place. */
static void audit_theorem(audit *a, const nb_theorem *theorem, nb_span place,
                          const nb_symbol *origin)
{
    a->theorems++;
    if (theorem->assumptions.count == 0)
        return;
    start_fault(a, place);
    if (origin)
        printf("%s: ", origin->text);
    printf("Error: Theorem %s rests on\n", theorem->name->text);
    for (size_t i = 0; i < theorem->assumptions.count; i++)
        describe_assumption(a, theorem->assumptions.at[i]);
}

static void audit_attempts(nb_ctx *cx, audit *a)
{
    NB_VECTOR(const nb_attempt *) attempts = {0};
    for (const nb_attempt *attempt = a->session->state.attempts; attempt;
         attempt = attempt->earlier)
        NB_PUSH(cx, attempts, attempt);
    for (size_t i = attempts.count; i-- > 0;) {
        const nb_attempt *attempt = attempts.at[i];
        if (attempt->theorem) {
            audit_theorem(a, attempt->theorem, attempt->name.span, NULL);
        } else {
            start_fault(a, attempt->name.span);
            printf("Error: The proof of %s is aborted\n", attempt->name.symbol->text);
        }
    }
}

/* Neither `Quit` nor an unclosed comment may hide the rest of the file. */
static void audit_ending(audit *a)
{
    nb_read_sentence(a->lexer);
    const nb_source *source = a->lexer->source;
    const nb_token next = a->lexer->sentence.at[0];
    if (next.start < source->length) {
        start_fault(a, (nb_span){source, next.start, next.end});
        printf("Error: The script has quit, so the text from here on is not checked\n");
    } else if (a->lexer->unclosed_comment.source) {
        start_fault(a, a->lexer->unclosed_comment);
        printf("Error: This comment is not closed, and hides the rest of the file\n");
    }
}

static bool audit_all(nb_ctx *cx, void *data)
{
    audit *a = data;
    const nb_theory *theory = a->session->state.theory;
    const nb_entries entries = nb_theory_entries(cx, theory);
    for (size_t i = 0; i < entries.count; i++) {
        const nb_entry *entry = entries.at[i];
        if (entry->kind == NB_ENTRY_THEOREM && entry->origin != nb_theory_origin(theory))
            audit_theorem(a, entry->theorem, (nb_span){0}, entry->origin);
    }
    audit_attempts(cx, a);
    audit_ending(a);
    return nb_session_check_finished(a->session);
}

static int check_file(nb_ctx *cx, const char *file, nb_dialect dialect)
{
    nb_session session;
    nb_lexer lexer;
    if (!nb_session_init(&session, cx, (nb_session_config){.dialect = dialect, .path = file}) ||
        !nb_session_open(&session, file, (nb_input){0}, &lexer)) {
        nb_describe_error(nb_file_sink(stderr), &cx->error);
        return EXIT_USAGE;
    }
    audit a = {.session = &session, .lexer = &lexer};
    if (!nb_session_run(&session, &lexer) || !nb_protect(cx, audit_all, &a)) {
        nb_describe_error(nb_file_sink(stdout), &cx->error);
        return EXIT_NOT_PROVED;
    }
    if (a.faults > 0)
        return EXIT_NOT_PROVED;
    printf("%s: %zu theorem%s proved, with no assumptions\n", file, a.theorems,
           a.theorems == 1 ? "" : "s");
    return EXIT_PROVED;
}

int nb_cli_check(nb_ctx *cx, nb_invocation invocation)
{
    nb_arguments arguments = {.invocation = invocation};
    nb_dialect dialect = NB_DIALECT_2_0;
    const char *file = NULL;
    while (nb_more_arguments(&arguments)) {
        if (nb_take_flag(&arguments, 'h', "help")) {
            (void)fputs(usage, stdout);
            return EXIT_PROVED;
        }
        if (!nb_take_dialect(&arguments, &dialect))
            nb_take_file(&arguments, &file);
    }
    if (!file && !arguments.wrong)
        nb_complain(&arguments, "`check` needs a file");
    if (arguments.wrong)
        return EXIT_USAGE;
    const int status = check_file(cx, file, dialect);
    return nb_finish_output(stdout) ? status : EXIT_USAGE;
}
