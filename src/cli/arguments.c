#include "cli/arguments.h"

#include "session/output.h"

#include <getopt.h>
#include <stdarg.h>

/* getopt_long gives OPERAND for what is no option, and FIRST_LONG + i for the long name of row i. */
enum { OPERAND = 1, FIRST_LONG = 256, HELP_WIDTH = 100 };

static const nb_option help_option = {'h', "help", NULL, .help = "show this help"};

typedef NB_VECTOR(const nb_option *) option_table;

void nb_complain(nb_arguments *arguments, const char *format, ...)
{
    const char *program = arguments->program;
    va_list values;
    va_start(values, format);
    (void)fprintf(stderr, "%s: ", program);
    (void)vfprintf(stderr, format, values);
    (void)fprintf(stderr, "\nTry `%s --help` for the usage.\n", program);
    va_end(values);
    arguments->wrong = true;
}

void nb_read_dialect(nb_arguments *arguments, const char *value, void *into)
{
    for (nb_dialect dialect = NB_DIALECT_2_0; dialect <= NB_DIALECT_2_1_0; dialect++) {
        if (strcmp(value, nb_dialect_text(dialect)) == 0) {
            *(nb_dialect *)into = dialect;
            return;
        }
    }
    nb_complain(arguments, "the dialect must be 2.0, 2.1 or 2.1.0, not `%s`", value);
}

/* As in `-o, --output F`. */
static const char *spelling_of(nb_ctx *cx, const nb_option *option)
{
    const char *letter = option->letter ? nb_format(cx, "-%c", option->letter) : "";
    const char *name = option->name ? nb_format(cx, "--%s", option->name) : "";
    return nb_format(cx, "%s%s%s%s%s", letter, *letter && *name ? ", " : "", name,
                     option->value ? " " : "", option->value ? option->value : "");
}

static void write_help(nb_ctx *cx, nb_usage usage, option_table table)
{
    size_t column = 0;
    for (size_t i = 0; i < table.count; i++)
        if (table.at[i]->help && strlen(spelling_of(cx, table.at[i])) > column)
            column = strlen(spelling_of(cx, table.at[i]));
    printf("%s\n", usage.before);
    for (size_t i = 0; i < table.count; i++) {
        if (!table.at[i]->help)
            continue;
        nb_text line = {.cx = cx, .width = HELP_WIDTH};
        nb_text_add(&line, nb_format(cx, "  %-*s  ", (int)column, spelling_of(cx, table.at[i])));
        nb_add_prose(&line, table.at[i]->help);
        printf("%s", nb_text_finish(&line));
    }
    if (usage.after)
        printf("\n%s", usage.after);
}

/* NULL if getopt_long's `code` stands for no row. */
static const nb_option *option_of(option_table table, int code)
{
    if (code >= FIRST_LONG)
        return table.at[code - FIRST_LONG];
    for (size_t i = 0; code && i < table.count; i++)
        if (table.at[i]->letter == code)
            return table.at[i];
    return NULL;
}

/* `written` is the argument in which getopt_long has found a fault. */
static void refuse(nb_ctx *cx, nb_arguments *arguments, option_table table, const char *written)
{
    const bool is_long = written[1] == '-';
    const nb_option *option = option_of(table, optopt);
    const char *name = is_long  ? nb_format(cx, "%.*s", (int)strcspn(written, "="), written)
                       : option ? nb_format(cx, "-%c", option->letter)
                                : written;
    if (option) {
        nb_complain(arguments, "the option %s %s", name,
                    option->value ? "needs a value" : "takes no value");
        return;
    }
    const char *meant = "";
    const char *start = name + 2;
    for (size_t i = 0; is_long && i < table.count; i++)
        if (table.at[i]->name && strncmp(table.at[i]->name, start, strlen(start)) == 0)
            meant = nb_format(cx, "%s%s--%s", meant, *meant ? " or " : "", table.at[i]->name);
    if (*meant)
        nb_complain(arguments, "the option %s could be %s", name, meant);
    else
        nb_complain(arguments, "unknown option %s", name);
}

static void take(nb_arguments *arguments, const nb_option *option)
{
    if (option->flag)
        *option->flag = true;
    else if (option->text)
        *option->text = optarg;
    else if (option->read)
        option->read(arguments, option->value ? optarg : NULL, option->into);
}

/* The table in the two forms that getopt_long wants. */
static const char *letters_of(nb_ctx *cx, option_table table)
{
    /* Operands come in their order, and a fault makes no message. */
    const char *letters = "-:";
    for (size_t i = 0; i < table.count; i++)
        if (table.at[i]->letter)
            letters = nb_format(cx, "%s%c%s", letters, table.at[i]->letter,
                                table.at[i]->value ? ":" : "");
    return letters;
}

static const struct option *names_of(nb_ctx *cx, option_table table)
{
    struct option *names = nb_alloc_zeroed(cx, (table.count + 1) * sizeof *names);
    for (size_t i = 0, count = 0; i < table.count; i++)
        if (table.at[i]->name)
            names[count++] = (struct option){table.at[i]->name,
                                             table.at[i]->value ? required_argument : no_argument,
                                             NULL, FIRST_LONG + (int)i};
    return names;
}

bool nb_read_options(nb_ctx *cx, nb_arguments *arguments, nb_usage usage)
{
    option_table table = {0};
    for (const nb_option *option = usage.options; option->letter || option->name; option++)
        NB_PUSH(cx, table, option);
    NB_PUSH(cx, table, &help_option);
    const char *letters = letters_of(cx, table);
    const struct option *names = names_of(cx, table);
    const int count = arguments->argc + 1;
    char **words = nb_alloc_zeroed(cx, ((size_t)count + 1) * sizeof *words);
    words[0] = nb_format(cx, "%s", arguments->program);
    memcpy(words + 1, arguments->argv, (size_t)(count - 1) * sizeof *words);

    bool wants_help = false;
    for (int current = 1, code = 0;
         !arguments->wrong && (code = getopt_long(count, words, letters, names, NULL)) != -1;
         current = optind) {
        const nb_option *option = option_of(table, code);
        if (code == OPERAND)
            NB_PUSH(cx, arguments->operands, optarg);
        else if (!option)
            refuse(cx, arguments, table, words[current]);
        else
            take(arguments, option);
        wants_help |= option == &help_option;
    }
    for (int i = optind; i < count; i++)
        NB_PUSH(cx, arguments->operands, words[i]);
    if (wants_help && !arguments->wrong)
        write_help(cx, usage, table);
    return !wants_help && !arguments->wrong;
}
