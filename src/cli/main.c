/* The subcommands by name. */
#include "cli/arguments.h"
#include "os/paths.h"
#include "syntax/spelling.h"

enum { EXIT_USAGE = 124 };

static const struct {
    const char *name;
    nb_subcommand *run;
    bool is_batch;
    const char *operands, *summary;
} subcommands[] = {
    {"check", nb_cli_check, true, "PATH...", "check files and folders strictly"},
    {"run", nb_cli_run, false, "SPEC GOAL", "run a specification as a program"},
    {"doc", nb_cli_doc, true, "PATH...", "write a site with every proof state"},
    {"export", nb_cli_export, true, "PATH...", "write a certificate of all proofs"},
    {"deps", nb_cli_deps, true, "PATH...", "write a makefile"},
    {"lsp", nb_cli_lsp, true, "", "serve an editor"},
    {"expand", nb_cli_expand, true, "-o DIR PATH...", "write the same in plain Abella 2.0.8"},
};

static int refuse_word(nb_ctx *cx, nb_arguments *arguments)
{
    const char *word = arguments->argv[0];
    nb_symbols names = {0};
    for (size_t i = 0; i < NB_COUNT_OF(subcommands); i++)
        NB_PUSH(cx, names, nb_intern(cx, subcommands[i].name));
    nb_fail(cx, "`%s` is neither a subcommand nor a file", word);
    if (nb_file_exists(nb_format(cx, "%s.thm", word)))
        nb_extend_message(cx, ". Did you mean `%s.thm`?", word);
    else
        nb_suggest(cx, nb_intern(cx, word), names);
    nb_complain(arguments, "%s", cx->error.message);
    return EXIT_USAGE;
}

const char *nb_subcommand_synopses(nb_ctx *cx)
{
    const char *lines = "";
    for (size_t i = 0; i < NB_COUNT_OF(subcommands); i++) {
        const char *form = nb_format(cx, "%s %s", subcommands[i].name, subcommands[i].operands);
        lines = nb_format(cx, "%s       nabella %-22s %s\n", lines, form, subcommands[i].summary);
    }
    return lines;
}

int main(int argc, char **argv)
{
    if (argc < 1)
        return nb_cli_host(nb_cli_prove, false, (nb_arguments){"nabella", .argv = argv});
    const char *program = nb_base_name(argv[0]);
    const char *word = argc > 1 ? argv[1] : "";
    for (size_t i = 0; i < NB_COUNT_OF(subcommands); i++)
        if (strcmp(word, subcommands[i].name) == 0)
            return nb_cli_host(subcommands[i].run, subcommands[i].is_batch,
                               (nb_arguments){program, argc - 2, .argv = argv + 2});
    const bool is_bare_word = word[0] && word[0] != '-' && !strpbrk(word, "./");
    return nb_cli_host(is_bare_word && !nb_file_exists(word) ? refuse_word : nb_cli_prove, false,
                       (nb_arguments){program, argc - 1, .argv = argv + 1});
}
