#include "cli/arguments.h"

#include <stdarg.h>

void nb_complain(nb_arguments *arguments, const char *format, ...)
{
    const char *program = arguments->invocation.program;
    va_list values;
    va_start(values, format);
    (void)fprintf(stderr, "%s: ", program);
    (void)vfprintf(stderr, format, values);
    (void)fprintf(stderr, "\nTry `%s --help` for the usage.\n", program);
    va_end(values);
    arguments->wrong = true;
}

static const char *next_argument(const nb_arguments *arguments)
{
    return arguments->invocation.argv[arguments->next];
}

bool nb_more_arguments(nb_arguments *arguments)
{
    const int count = arguments->invocation.argc;
    if (arguments->next < count && !arguments->options_ended &&
        strcmp(next_argument(arguments), "--") == 0) {
        arguments->options_ended = true;
        arguments->next++;
    }
    return arguments->next < count && !arguments->wrong;
}

/* What follows the option's name in the next argument; NULL if that is another one. */
static const char *after_option(const nb_arguments *arguments, char letter, const char *name)
{
    const char *text = next_argument(arguments);
    if (arguments->options_ended || text[0] != '-')
        return NULL;
    if (letter && text[1] == letter)
        return text + 2;
    if (!name || text[1] != '-' || strncmp(text + 2, name, strlen(name)) != 0)
        return NULL;
    text += 2 + strlen(name);
    return text[0] == '\0' || text[0] == '=' ? text : NULL;
}

bool nb_take_flag(nb_arguments *arguments, char letter, const char *name)
{
    const char *rest = after_option(arguments, letter, name);
    if (!rest || rest[0])
        return false;
    arguments->next++;
    return true;
}

bool nb_take_option(nb_arguments *arguments, char letter, const char *name, const char **value)
{
    const char *option = next_argument(arguments);
    const char *rest = after_option(arguments, letter, name);
    if (!rest)
        return false;
    arguments->next++;
    if (rest[0])
        *value = option[1] == '-' ? rest + 1 : rest;
    else if (arguments->next < arguments->invocation.argc)
        *value = arguments->invocation.argv[arguments->next++];
    else
        nb_complain(arguments, "the option %s needs a value", option);
    return true;
}

bool nb_take_dialect(nb_arguments *arguments, nb_dialect *dialect)
{
    const char *value = "2.0";
    if (!nb_take_option(arguments, 0, "dialect", &value))
        return false;
    *dialect = strcmp(value, "2.1") == 0 ? NB_DIALECT_2_1 : NB_DIALECT_2_0;
    if (*dialect == NB_DIALECT_2_0 && strcmp(value, "2.0") != 0)
        nb_complain(arguments, "the dialect must be 2.0 or 2.1, not `%s`", value);
    return true;
}

void nb_take_file(nb_arguments *arguments, const char **file)
{
    const char *text = next_argument(arguments);
    arguments->next++;
    if (text[0] == '-' && !arguments->options_ended)
        nb_complain(arguments, "unknown option %s", text);
    else if (*file)
        nb_complain(arguments, "expected one file, but got both %s and %s", *file, text);
    else
        *file = text;
}
