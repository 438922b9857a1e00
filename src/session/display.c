/* Proof states. */
#include "session/output.h"

#include <stdlib.h>

/* With types on, a line of variables is cut once its names are this long. */
enum { LONGEST_VARIABLE_LINE = 30 };

typedef struct typed_variable {
    const nb_symbol *name;
    const nb_type *type;
    size_t age;
} typed_variable;

static int compare_sizes(size_t left, size_t right)
{
    return (left > right) - (left < right);
}

/* By the types of the arguments, and then by the result: type variables, then constructors. */
static int compare_types(const nb_type *left, const nb_type *right)
{
    if (left == right)
        return 0;
    int order = compare_sizes(left->kind == NB_TYPE_ARROW, right->kind == NB_TYPE_ARROW);
    if (order == 0)
        order =
            compare_sizes(left->kind == NB_TYPE_CONSTRUCTOR, right->kind == NB_TYPE_CONSTRUCTOR);
    if (order == 0 && left->name && right->name)
        order = strcmp(left->name->text, right->name->text);
    for (size_t i = 0; order == 0 && i < left->argc && i < right->argc; i++)
        order = compare_types(left->args[i], right->args[i]);
    return order;
}

static int compare_variables(const void *left, const void *right)
{
    const typed_variable *first = left;
    const typed_variable *second = right;
    const int order = compare_types(first->type, second->type);
    return order ? order : compare_sizes(first->age, second->age);
}

static void print_typed_variables(nb_printer *printer, typed_variable *variables, size_t count)
{
    nb_text *text = &printer->text;
    qsort(variables, count, sizeof *variables, compare_variables);
    nb_text_add(text, " ");
    nb_text_newline(text);
    for (size_t i = 0, length = 0; i < count; i++) {
        nb_text_add(text, length == 0 ? "  " : ",");
        nb_text_symbol(text, variables[i].name);
        length += variables[i].name->length + 1;
        if (i + 1 < count && variables[i + 1].type == variables[i].type &&
            length < LONGEST_VARIABLE_LINE)
            continue;
        nb_text_add(text, " : ");
        nb_print_type(printer, variables[i].type);
        nb_text_newline(text);
        length = 0;
    }
}

static void print_variables(nb_printer *printer, nb_table table)
{
    nb_text *text = &printer->text;
    typed_variable *live = NB_ARRAY(text->cx, typed_variable, table.count);
    size_t count = 0;
    for (size_t i = 0; i < table.count; i++)
        if (!table.at[i].retired)
            live[count++] =
                (typed_variable){table.at[i].name, nb_type_of(text->cx, table.at[i].term, NULL), i};
    if (count == 0)
        return;
    nb_text_add(text, "Variables:");
    if (printer->style.types) {
        print_typed_variables(printer, live, count);
        return;
    }
    nb_text_open(text, 1);
    for (size_t i = 0; i < count; i++) {
        nb_text_gap(text);
        nb_text_symbol(text, live[i].name);
    }
    nb_text_close(text);
    nb_text_newline(text);
}

static void print_instantiations(nb_printer *printer, nb_table table)
{
    for (size_t i = 0; i < table.count; i++) {
        if (!table.at[i].retired)
            continue;
        nb_text_symbol(&printer->text, table.at[i].name);
        nb_text_add(&printer->text, " <-- ");
        nb_print_term(printer, table.at[i].term);
        nb_text_newline(&printer->text);
    }
}

/* The least abbreviation that comes after `previous`, which may be NULL; or else NULL. */
static const char *next_abbreviation(const nb_subgoal *subgoal, const char *previous)
{
    const char *least = NULL;
    for (size_t i = 0; i < nb_hypothesis_count(subgoal); i++) {
        const char *text = nb_hypothesis_at(subgoal, i).abbreviation;
        if (text && (!previous || strcmp(text, previous) > 0) &&
            (!least || strcmp(text, least) < 0))
            least = text;
    }
    return least;
}

static void print_abbreviated(nb_text *text, const nb_subgoal *subgoal)
{
    for (const char *shown = next_abbreviation(subgoal, NULL); shown;
         shown = next_abbreviation(subgoal, shown)) {
        const char *separator = "";
        for (size_t i = 0; i < nb_hypothesis_count(subgoal); i++) {
            const nb_named_hypothesis hypothesis = nb_hypothesis_at(subgoal, i);
            if (!hypothesis.abbreviation || strcmp(hypothesis.abbreviation, shown) != 0)
                continue;
            nb_text_add(text, separator);
            nb_text_symbol(text, hypothesis.name);
            separator = ",";
        }
        nb_text_add(text, " : ");
        nb_text_add(text, shown);
        nb_text_newline(text);
    }
}

static void print_hypotheses(nb_printer *printer, const nb_subgoal *subgoal)
{
    print_abbreviated(&printer->text, subgoal);
    for (size_t i = 0; i < nb_hypothesis_count(subgoal); i++) {
        const nb_named_hypothesis hypothesis = nb_hypothesis_at(subgoal, i);
        if (hypothesis.abbreviation)
            continue;
        nb_text_symbol(&printer->text, hypothesis.name);
        nb_text_add(&printer->text, " : ");
        nb_print_formula(printer, hypothesis.formula);
        nb_text_newline(&printer->text);
    }
}

/* Ends the line before it, and leaves an empty one behind it. */
static void print_goal(nb_printer *printer, const nb_subgoal *subgoal)
{
    nb_text_newline(&printer->text);
    nb_text_add(&printer->text, " ");
    nb_print_formula(printer, nb_goal_of(subgoal));
    nb_text_newline(&printer->text);
    nb_text_newline(&printer->text);
}

static size_t depth_of(const nb_subgoal *subgoal)
{
    size_t dots = 0;
    for (const char *next = subgoal->label; *next; next++)
        dots += *next == '.';
    return dots;
}

static size_t most_listed_at(const nb_options *options, size_t depth)
{
    for (const nb_subgoal_limit *limit = options->subgoal_limits; limit; limit = limit->next)
        if (limit->depth == depth)
            return limit->most;
    return options->subgoals ? SIZE_MAX : 0;
}

static void print_pending(nb_printer *printer, const nb_options *options, const nb_subgoal *pending)
{
    nb_text *text = &printer->text;
    NB_VECTOR(size_t) seen_at = {0};
    size_t hidden = 0;
    for (; pending; pending = pending->next) {
        const size_t depth = depth_of(pending);
        while (seen_at.count <= depth)
            NB_PUSH(text->cx, seen_at, 0);
        if (seen_at.at[depth]++ >= most_listed_at(options, depth)) {
            hidden++;
            continue;
        }
        nb_text_add(text, pending->label[0] ? "Subgoal " : "Subgoal");
        nb_text_add(text, pending->label);
        nb_text_add(text, " is:");
        print_goal(printer, pending);
    }
    if (hidden > 0) {
        nb_text_number(text, hidden);
        nb_text_add(text, hidden == 1 ? " other subgoal.\n\n" : " other subgoals.\n\n");
    }
}

static bool show_state(nb_ctx *cx, void *data)
{
    const nb_session *session = data;
    const nb_state *state = &session->state;
    const nb_subgoal *current = state->proof.subgoals;
    nb_printer printer = nb_session_printer(session, state);
    if (current->label[0]) {
        nb_text_add(&printer.text, nb_format(cx, "Subgoal %s:", current->label));
        nb_text_newline(&printer.text);
    }
    nb_text_newline(&printer.text);
    print_variables(&printer, current->table);
    if (state->options.instantiations)
        print_instantiations(&printer, current->table);
    print_hypotheses(&printer, current);
    nb_text_add(&printer.text, "============================");
    print_goal(&printer, current);
    print_pending(&printer, &state->options, current->next);
    nb_say_printed(session, &printer);
    return true;
}

bool nb_session_show_state(const nb_session *session)
{
    if (!nb_in_proof(&session->state))
        return true;
    const nb_checkpoint scratch = nb_checkpoint_here(session->cx);
    const bool shown = nb_protect(session->cx, show_state, (void *)session);
    nb_backtrack(session->cx, scratch);
    return shown || nb_locate(session->cx, session->state.proof_place);
}
