/* Set. */
#include "session/commands.h"
#include "syntax/vocabulary.h"

#include <stdlib.h>

nb_options nb_default_options(void)
{
    return (nb_options){.search_depth = 5, .subgoals = true};
}

static bool wrong_value(nb_ctx *cx, const nb_command *set, const char *expected)
{
    return nb_fail_at(cx, NB_ERROR_GENERAL, set->value.span,
                      "Unknown value \"%s\" for key \"%s\"; expected %s", set->value.text,
                      set->name.symbol->text, expected);
}

static bool read_switch(nb_ast_value value, bool *on)
{
    *on = strcmp(value.text, "on") == 0;
    return value.kind == NB_VALUE_WORD && (*on || strcmp(value.text, "off") == 0);
}

static bool accept_character(const char **text, char wanted)
{
    *text += strspn(*text, " \t\r\n");
    if (**text != wanted)
        return false;
    ++*text;
    return true;
}

static bool read_number(const char **text, size_t *number)
{
    *text += strspn(*text, " \t\r\n");
    const size_t digits = strspn(*text, "0123456789");
    *number = strtoul(*text, NULL, 10);
    *text += digits;
    return digits > 0;
}

/* Entries `depth` or `depth[most]`, separated by semicolons. They may outlive a proof's memory. */
static bool read_subgoal_limits(nb_ctx *cx, const char *text, nb_options *options)
{
    do {
        nb_subgoal_limit limit = {.most = SIZE_MAX, .next = options->subgoal_limits};
        NB_TRY(read_number(&text, &limit.depth));
        if (accept_character(&text, '['))
            NB_TRY(read_number(&text, &limit.most) && accept_character(&text, ']'));
        options->subgoal_limits = nb_keep_with_theory(cx, &limit, sizeof limit);
    } while (accept_character(&text, ';'));
    return accept_character(&text, '\0');
}

static bool set_subgoals(nb_ctx *cx, nb_ast_value value, nb_options *options)
{
    if (value.kind == NB_VALUE_STRING)
        return read_subgoal_limits(cx, value.text, options);
    options->subgoal_limits = NULL;
    options->subgoals = true;
    return value.kind == NB_VALUE_NUMBER || read_switch(value, &options->subgoals);
}

static bool *switch_named(const char *key, nb_options *options)
{
    if (strcmp(key, "types") == 0)
        return &options->types;
    if (strcmp(key, "instantiations") == 0)
        return &options->instantiations;
    return strcmp(key, "witnesses") == 0 ? &options->witnesses : NULL;
}

bool nb_can_be_switched(const char *key)
{
    return switch_named(key, &(nb_options){0}) || strcmp(key, "subgoals") == 0;
}

bool nb_do_set(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    const char *key = command->name.symbol->text;
    const nb_ast_value value = command->value;
    bool *on = switch_named(key, &state->options);
    if (on)
        return read_switch(value, on) || wrong_value(cx, command, "`on` or `off`");
    if (strcmp(key, "search_depth") == 0) {
        state->options.search_depth = value.number;
        return value.kind == NB_VALUE_NUMBER || wrong_value(cx, command, "a number");
    }
    if (strcmp(key, "subgoals") == 0)
        return set_subgoals(cx, value, &state->options) ||
               wrong_value(cx, command, "`on`, `off`, a number, or limits such as \"0[2];1\"");
    if (strcmp(key, "load_path") == 0) {
        if (value.kind != NB_VALUE_STRING)
            return wrong_value(cx, command, "a folder in quotes");
        state->options.load_path = nb_intern(cx, value.text);
        return true;
    }
    nb_fail_at(cx, NB_ERROR_GENERAL, command->name.span,
               "Unknown key `%s`; expected search_depth, types, instantiations, witnesses, "
               "subgoals or load_path",
               key);
    return nb_suggest_word(cx, command->name.symbol, NB_USE_OPTION);
}
