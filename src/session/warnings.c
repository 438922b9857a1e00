/* Warnings that `Import` gives too. The kernel classifies definitions; this only explains why. */
#include "session/commands.h"
#include "session/output.h"

typedef struct negative_search {
    nb_ctx *cx;
    const nb_definition *definition;
    const nb_symbol *first; /* In alphabetical order. */
} negative_search;

static void find_negative(negative_search *search, const nb_term *term, bool negative)
{
    nb_guard(search->cx);
    if (term->kind == NB_EQUAL || term->kind == NB_JUDGMENT)
        return;
    const nb_term *head = nb_head(term);
    const nb_binders predicates = search->definition->predicates;
    for (size_t i = 0; negative && head->kind == NB_CONSTANT && i < predicates.count; i++)
        if (predicates.at[i].name == head->name &&
            (!search->first || strcmp(head->name->text, search->first->text) < 0))
            search->first = head->name;
    for (size_t i = 0; term->kind >= NB_APP && i < term->argc; i++)
        find_negative(search, term->args[i], negative || (term->kind == NB_IMPLIES && i == 0));
}

static bool warn_if_higher_order(const nb_session *session, const nb_clause *clause, size_t number)
{
    nb_ctx *cx = session->cx;
    bool warned = false;
    for (size_t i = 0; i < clause->variables.count; i++) {
        const nb_binder variable = clause->variables.at[i];
        if (!nb_type_mentions(variable.type, cx->store->prop))
            continue;
        if (!warned)
            nb_say(session, nb_format(cx,
                                      "Warning: Definition might not be well-formed because of the "
                                      "following\nhigher-order parameters in clause #%zu:\n",
                                      number));
        warned = true;
        nb_say(session,
               nb_format(cx, "  %s : %s\n", variable.name->text, nb_show_type(cx, variable.type)));
    }
    if (warned)
        nb_say(session, "\n");
    return warned;
}

static bool warn_if_negative(const nb_session *session, const nb_definition *definition,
                             size_t number)
{
    negative_search search = {session->cx, definition, NULL};
    find_negative(&search, definition->clauses.at[number - 1].body, false);
    if (search.first)
        nb_say(session, nb_format(session->cx,
                                  "Warning: Definition might not be stratified\n"
                                  " (\"%s\" occurs to the left of -> in clause #%zu)\n\n",
                                  search.first->text, number));
    return search.first != NULL;
}

void nb_warn_about_definition(const nb_session *session, const nb_definition *definition)
{
    if (definition->stratification != NB_UNCHECKED || nb_is_silent(session))
        return;
    bool warned = false;
    for (size_t i = 0; i < definition->clauses.count; i++)
        warned |= warn_if_higher_order(session, &definition->clauses.at[i], i + 1) ||
                  warn_if_negative(session, definition, i + 1);
    if (!warned)
        nb_say(session, nb_format(session->cx,
                                  "Warning: Definition might not be stratified\n"
                                  " (an argument may carry \"%s\" to the left of ->)\n\n",
                                  definition->predicates.at[0].name->text));
}

void nb_warn_if_overriding(const nb_session *session, const nb_theory *theory,
                           const nb_symbol *name)
{
    if (nb_find_theorem(theory, name))
        nb_say(session, nb_format(session->cx, "Warning: overriding existing lemma named \"%s\".\n",
                                  name->text));
}
