/* Help. */
#include "session/commands.h"
#include "session/output.h"
#include "syntax/vocabulary.h"

enum { NAME_COLUMN = 15 };

void nb_add_prose(nb_text *text, const char *prose)
{
    nb_text_open(text, 0);
    while (*prose) {
        const size_t length = strcspn(prose, " \n");
        nb_text_bytes(text, prose, length);
        prose += length;
        if (*prose == ' ')
            nb_text_gap(text);
        else if (*prose == '\n')
            nb_text_newline(text);
        prose += *prose != '\0';
    }
    nb_text_close(text);
    nb_text_newline(text);
}

static void add_listing(nb_text *text, const char *heading, nb_word_use use)
{
    nb_add_prose(text, heading);
    for (const nb_word *word = nb_vocabulary; word->name; word++) {
        if (word->use != use)
            continue;
        nb_text_add(text, nb_format(text->cx, "  %-*s ", NAME_COLUMN - 1, word->name));
        nb_add_prose(text, word->summary);
    }
    nb_text_newline(text);
}

static void add_names(nb_text *text, const char *heading, nb_word_use use)
{
    nb_add_prose(text, heading);
    nb_text_add(text, " ");
    nb_text_open(text, 1);
    for (const nb_word *word = nb_vocabulary; word->name; word++) {
        if (word->use != use)
            continue;
        nb_text_gap(text);
        nb_text_add(text, word->name);
    }
    nb_text_close(text);
    nb_text_newline(text);
}

/* What can be used here is explained; the rest is only named. */
static void add_overview(nb_text *text, bool in_proof)
{
    if (in_proof) {
        add_listing(text, "Tactics", NB_USE_TACTIC);
        add_names(text, "Anywhere", NB_USE_ANYWHERE);
        add_names(text, "Outside proofs", NB_USE_DECLARATION);
    } else {
        add_listing(text, "Outside proofs", NB_USE_DECLARATION);
        add_listing(text, "Anywhere", NB_USE_ANYWHERE);
        add_names(text, "Tactics", NB_USE_TACTIC);
    }
    add_names(text, "Other topics", NB_USE_TOPIC);
    nb_text_newline(text);
    nb_add_prose(text, "Every command ends with a period. For more on one: `Help apply.`");
}

static void add_entry(nb_text *text, const nb_word *word)
{
    nb_add_prose(text, nb_format(text->cx, "%s: %s", word->name, word->summary));
    nb_text_newline(text);
    for (const char *form = word->forms; *form; form += *form == '\n') {
        const size_t length = strcspn(form, "\n");
        nb_text_add(text, "  ");
        nb_text_bytes(text, form, length);
        nb_text_newline(text);
        form += length;
    }
    if (word->details) {
        nb_text_newline(text);
        nb_add_prose(text, word->details);
    }
}

bool nb_do_help(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    const nb_symbol *name = command->name.symbol;
    const nb_word *word = name ? nb_find_word(name->text) : NULL;
    if (name && !word) {
        nb_fail_at(cx, NB_ERROR_GENERAL, command->name.span,
                   "There is no command, tactic or option named %s", name->text);
        return nb_suggest_word(cx, name, NB_USE_ANY);
    }
    nb_printer printer = nb_session_printer(session, state);
    if (word)
        add_entry(&printer.text, word);
    else
        add_overview(&printer.text, nb_in_proof(state));
    nb_say_printed(session, &printer);
    return true;
}
