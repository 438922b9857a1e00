/* Warnings that `Import` gives too. The kernel classifies definitions; this only explains why. */
#include "session/commands.h"
#include "session/module.h"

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
    for (size_t i = 0; !nb_kind_is_leaf(term->kind) && i < term->argc; i++)
        find_negative(search, term->args[i], negative || (term->kind == NB_IMPLIES && i == 0));
}

/* Each gives the warning about a clause, in Abella's words, or NULL. */
static const char *higher_order_warning(nb_ctx *cx, const nb_clause *clause, size_t number)
{
    const char *list = "";
    for (size_t i = 0; i < clause->variables.count; i++) {
        const nb_binder variable = clause->variables.at[i];
        if (nb_type_mentions(variable.type, cx->store->prop))
            list = nb_format(cx, "%s\n  %s : %s", list, variable.name->text,
                             nb_show_type(cx, variable.type));
    }
    return !*list ? NULL
                  : nb_format(cx,
                              "Definition might not be well-formed because of the following\n"
                              "higher-order parameters in clause #%zu:%s",
                              number, list);
}

static const char *negation_warning(nb_ctx *cx, const nb_definition *definition, size_t number)
{
    negative_search search = {cx, definition, NULL};
    find_negative(&search, definition->clauses.at[number - 1].body, false);
    return !search.first ? NULL
                         : nb_format(cx,
                                     "Definition might not be stratified\n"
                                     " (\"%s\" occurs to the left of -> in clause #%zu)",
                                     search.first->text, number);
}

static void warn(nb_ctx *cx, nb_error_kind kind, nb_span place, const char *message)
{
    nb_emit(cx, &(nb_diagnostic){NB_SEVERITY_WARNING, kind, place, .message = message});
}

bool nb_is_strict(const nb_session *session)
{
    return session->config.strict_stratification || nb_in_module(&session->state);
}

void nb_warn_about_definition(const nb_session *session, const nb_definition *definition,
                              nb_span place)
{
    nb_ctx *cx = session->cx;
    /* Where Abella 2.1.0 refuses what it warns of, so does its dialect, whatever the kernel finds. */
    const bool as_abella = session->config.dialect >= NB_DIALECT_2_1_0 && nb_is_strict(session);
    const bool unchecked = nb_worst_class(definition) == NB_UNCHECKED;
    if (!unchecked && !as_abella)
        return;
    bool warned = false;
    for (size_t i = 0; i < definition->clauses.count; i++) {
        const char *message = higher_order_warning(cx, &definition->clauses.at[i], i + 1);
        message = message ? message : negation_warning(cx, definition, i + 1);
        if (message && !unchecked)
            message = nb_format(
                cx, "%s\nIt is known to be consistent, so `--dialect 2.1` allows it", message);
        if (message)
            warn(cx, NB_ERROR_UNSTRATIFIED, place, message);
        warned |= message != NULL;
    }
    if (!warned && unchecked)
        warn(cx, NB_ERROR_UNSTRATIFIED, place,
             nb_format(cx,
                       "Definition might not be stratified\n"
                       " (an argument may carry \"%s\" to the left of ->)",
                       definition->predicates.at[0].name->text));
}

void nb_warn_if_overriding(nb_ctx *cx, const nb_theory *theory, nb_name name)
{
    if (nb_find_theorem(theory, name.symbol))
        warn(cx, NB_ERROR_OVERRIDE, name.span,
             nb_format(cx, "overriding existing lemma named \"%s\".", name.symbol->text));
}
