/* Specification. */
#include "session/commands.h"
#include "session/loader.h"
#include "session/output.h"

static void warn_about_teyjus_keywords(const nb_session *session, const nb_theory *signature)
{
    static const char *const keywords[] = {
        "closed",  "exportdef", "import", "infix",   "infixl", "infixr",     "local",   "localkind",
        "postfix", "posfixl",   "prefix", "prefixr", "sigma",  "typeabbrev", "use_sig", "useonly",
    };
    bool warned = false;
    for (size_t i = 0; i < NB_COUNT_OF(keywords); i++) {
        const nb_symbol *name = nb_intern(session->cx, keywords[i]);
        if (!nb_find_constant(signature, name) && !nb_find_kind(signature, name))
            continue;
        nb_say(session, warned ? ", " : "Warning: The following tokens are keywords in Teyjus: ");
        nb_say(session, keywords[i]);
        warned = true;
    }
    if (warned)
        nb_say(session, ".\n");
}

bool nb_do_specification(const nb_session *session, const nb_command *command, nb_state *state)
{
    nb_ctx *cx = session->cx;
    if (state->signature)
        return nb_fail(cx, "A development can have only one specification, and one has been read");
    const char *stem = nb_find_file(session, command->value.text, ".sig");
    if (session->config.interactive)
        nb_say(session, nb_format(cx, "Reading specification \"%s\".\n", stem));
    nb_specification loaded;
    if (!nb_load_specification(cx, session->config.dialect, stem, &loaded))
        return nb_locate(cx, command->value.span);
    NB_TRY(nb_merge_signature(cx, &state->theory, loaded.signature));
    NB_TRY(nb_specify(cx, &state->theory, loaded.program));
    state->signature = loaded.signature;
    warn_about_teyjus_keywords(session, loaded.signature);
    return true;
}
