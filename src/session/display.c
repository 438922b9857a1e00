#include "session/display.h"

#include "session/output.h"

#include <stdlib.h>

/* With types on, a line of variables is cut once its names are this long. */
enum { LONGEST_VARIABLE_LINE = 30 };

typedef struct typed_variable {
    const nb_symbol *name;
    const nb_type *type;
    size_t age;
} typed_variable;

typedef struct viewer {
    nb_printer printer;
    size_t width;
    nb_state_view view;
} viewer;

/* What has been printed since the last call. */
static const char *take_text(viewer *v)
{
    const char *text = nb_text_finish(&v->printer.text);
    v->printer.text = (nb_text){.cx = v->printer.text.cx, .width = v->width};
    return text;
}

static void end_row(viewer *v, const char *name, const nb_symbol *hypothesis)
{
    const nb_state_row row = {name, take_text(v), hypothesis};
    NB_PUSH(v->printer.text.cx, v->view.rows, row);
}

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
    for (size_t i = 0, length = 0; i < count; i++) {
        if (length == 0)
            nb_text_newline(text);
        nb_text_add(text, length == 0 ? "  " : ",");
        nb_text_symbol(text, variables[i].name);
        length += variables[i].name->length + 1;
        if (i + 1 < count && variables[i + 1].type == variables[i].type &&
            length < LONGEST_VARIABLE_LINE)
            continue;
        nb_text_add(text, " : ");
        nb_print_type(printer, variables[i].type);
        length = 0;
    }
}

static void add_variables(viewer *v, nb_table table)
{
    nb_text *text = &v->printer.text;
    typed_variable *live = NB_ARRAY(text->cx, typed_variable, table.count);
    size_t count = 0;
    for (size_t i = 0; i < table.count; i++)
        if (!table.at[i].retired)
            live[count++] =
                (typed_variable){table.at[i].name, nb_type_of(text->cx, table.at[i].term, NULL), i};
    if (count == 0)
        return;
    nb_text_add(text, "Variables:");
    if (v->printer.style.types) {
        print_typed_variables(&v->printer, live, count);
    } else {
        nb_text_open(text, 1);
        for (size_t i = 0; i < count; i++) {
            nb_text_gap(text);
            nb_text_symbol(text, live[i].name);
        }
        nb_text_close(text);
    }
    end_row(v, "Variables:", NULL);
}

static void add_instantiations(viewer *v, nb_table table)
{
    for (size_t i = 0; i < table.count; i++) {
        if (!table.at[i].retired)
            continue;
        const char *name = nb_format(v->printer.text.cx, "%s <--", table.at[i].name->text);
        nb_text_add(&v->printer.text, name);
        nb_text_add(&v->printer.text, " ");
        nb_print_term(&v->printer, table.at[i].term);
        end_row(v, name, NULL);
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

static void add_abbreviated(viewer *v, const nb_subgoal *subgoal)
{
    nb_text *text = &v->printer.text;
    for (const char *shown = next_abbreviation(subgoal, NULL); shown;
         shown = next_abbreviation(subgoal, shown)) {
        for (size_t i = 0; i < nb_hypothesis_count(subgoal); i++) {
            const nb_named_hypothesis hypothesis = nb_hypothesis_at(subgoal, i);
            if (!hypothesis.abbreviation || strcmp(hypothesis.abbreviation, shown) != 0)
                continue;
            nb_text_add(text, text->bytes.count > 0 ? "," : "");
            nb_text_symbol(text, hypothesis.name);
        }
        const char *names = take_text(v);
        nb_text_add(text, nb_format(text->cx, "%s : %s", names, shown));
        end_row(v, names, NULL);
    }
}

static void add_hypotheses(viewer *v, const nb_subgoal *subgoal)
{
    add_abbreviated(v, subgoal);
    for (size_t i = 0; i < nb_hypothesis_count(subgoal); i++) {
        const nb_named_hypothesis hypothesis = nb_hypothesis_at(subgoal, i);
        if (hypothesis.abbreviation)
            continue;
        nb_text_symbol(&v->printer.text, hypothesis.name);
        nb_text_add(&v->printer.text, " : ");
        nb_print_formula(&v->printer, hypothesis.formula);
        end_row(v, hypothesis.name->text, hypothesis.name);
    }
}

static const char *take_with_goal(viewer *v, const nb_subgoal *subgoal)
{
    nb_text_add(&v->printer.text, " ");
    nb_print_formula(&v->printer, nb_goal_of(subgoal));
    return take_text(v);
}

static size_t most_listed_at(const nb_options *options, size_t depth)
{
    for (const nb_subgoal_limit *limit = options->subgoal_limits; limit; limit = limit->next)
        if (limit->depth == depth)
            return limit->most;
    return options->subgoals ? SIZE_MAX : 0;
}

static const char *title_of(nb_ctx *cx, const nb_subgoal *subgoal)
{
    const char *label = subgoal->label;
    return subgoal->case_name
               ? nb_format(cx, "%s%s(%s)", label, label[0] ? " " : "", subgoal->case_name->text)
               : label;
}

static void add_pending(viewer *v, const nb_options *options, const nb_subgoal *pending,
                        size_t count)
{
    nb_text *text = &v->printer.text;
    NB_VECTOR(size_t) seen_at = {0};
    for (; count > 0; count--, pending = pending->next) {
        /* `Set subgoals` counts from 0. */
        const size_t depth = pending->label[0] ? nb_depth_of_label(pending->label) - 1 : 0;
        while (seen_at.count <= depth)
            NB_PUSH(text->cx, seen_at, 0);
        if (seen_at.at[depth]++ >= most_listed_at(options, depth)) {
            v->view.hidden++;
            continue;
        }
        const char *title = title_of(text->cx, pending);
        nb_text_add(text, title[0] ? "Subgoal " : "Subgoal");
        nb_text_add(text, title);
        nb_text_add(text, " is:");
        nb_text_newline(text);
        const char *listed = take_with_goal(v, pending);
        NB_PUSH(text->cx, v->view.pending, listed);
    }
}

nb_state_view nb_view_state(const nb_session *session, const nb_state *state, size_t width)
{
    assert(nb_in_proof(state));
    const nb_subgoal *current = state->proof.subgoals;
    viewer v = {
        nb_session_printer(session, state), width, {.label = title_of(session->cx, current)}};
    v.printer.text.width = width;
    const char *unfocused = nb_unfocused_message(session->cx, &state->proof);
    if (unfocused)
        return (nb_state_view){"", .goal = "", .unfocused = unfocused};
    add_variables(&v, current->table);
    if (state->options.instantiations)
        add_instantiations(&v, current->table);
    add_hypotheses(&v, current);
    v.view.goal = take_with_goal(&v, current);
    add_pending(&v, &state->options, current->next, nb_focused_count(&state->proof) - 1);
    return v.view;
}

const char *nb_other_subgoals(nb_ctx *cx, size_t count)
{
    return nb_format(cx, "%zu other subgoal%s.", count, count == 1 ? "" : "s");
}

static void say_with(const nb_session *session, const char *text, const char *ending)
{
    nb_say(session, text);
    nb_say(session, ending);
}

/* Nothing is written until all is printed, so a failure leaves no half of a state. */
static bool show_state(nb_ctx *cx, void *data)
{
    const nb_session *session = data;
    const nb_state_view view = nb_view_state(session, &session->state, session->config.width);
    if (view.unfocused) {
        say_with(session, "\n", nb_format(cx, "%s\n\n", view.unfocused));
        return true;
    }
    const char *others = nb_other_subgoals(cx, view.hidden);
    say_with(session, view.label[0] ? nb_format(cx, "Subgoal %s:\n", view.label) : "", "\n");
    for (size_t i = 0; i < view.rows.count; i++)
        say_with(session, view.rows.at[i].text, "\n");
    say_with(session, NB_GOAL_RULE, "\n");
    say_with(session, view.goal, "\n\n");
    for (size_t i = 0; i < view.pending.count; i++)
        say_with(session, view.pending.at[i], "\n\n");
    if (view.hidden > 0)
        say_with(session, others, "\n\n");
    return true;
}

bool nb_session_show_state(const nb_session *session)
{
    if (!nb_in_proof(&session->state))
        return true;
    return nb_protect_briefly(session->cx, show_state, (void *)session) ||
           nb_locate(session->cx, session->state.proof_place);
}
