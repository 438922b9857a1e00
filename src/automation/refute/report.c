/* A counterexample in words. */
#include "automation/refute/finder.h"
#include "tactics/names.h"

#include <stdio.h>

/* A message has limited room, and the proof shows everything in full. */
enum { LONGEST_VALUE = 1500, LONGEST_REASON = 400, MOST_REASONS = 6 };

typedef struct reporter {
    nb_finder *f;
    nb_text *text;
    uint32_t level;
    size_t reasons;
    size_t furthest;
    char dead_end[LONGEST_REASON + sizeof " ..."];
} reporter;

/* The binders of a value were all made by unification, as z1, z2, ... */
static const nb_term *with_plain_binders(nb_ctx *cx, const nb_term *term, size_t depth,
                                         const void *unused)
{
    static const char *const names[] = {"x", "y", "u", "v", "w"};
    if (term->argc == 0)
        return term;
    term = nb_map_children(cx, term, depth, with_plain_binders, unused);
    size_t number;
    if (term->kind != NB_LAMBDA || !nb_read_numbered(term->name, 'z', &number))
        return term;
    const nb_binder binder = {nb_intern(cx, names[depth % NB_COUNT_OF(names)]), term->type};
    return nb_lambda(cx, binder, term->args[0]);
}

const nb_term *nb_presentable(const nb_finder *f, const nb_term *term)
{
    return with_plain_binders(f->cx, nb_with_nominals(f, term), 0, NULL);
}

nb_style nb_exact_style(const nb_finder *f, bool types)
{
    nb_style style = f->style;
    style.types = types;
    style.parses_back = style.names_unknowns = true;
    return style;
}

const char *nb_written_term(const nb_finder *f, const nb_term *term)
{
    return nb_show_term(f->cx, nb_exact_style(f, false), nb_presentable(f, term), NULL);
}

static const char *abridged(nb_ctx *cx, const char *text, size_t most)
{
    if (strlen(text) <= most)
        return text;
    while (most > 0 && text[most] != ' ')
        most--;
    return nb_format(cx, "%.*s ...", (int)most, text);
}

static const char *shown(const reporter *r, const nb_formula *formula)
{
    const nb_finder *f = r->f;
    return abridged(f->cx,
                    nb_show_formula(f->cx, nb_exact_style(f, false), nb_presentable(f, formula)),
                    LONGEST_REASON);
}

static const char *shown_term(const reporter *r, const nb_term *term, size_t most)
{
    return abridged(r->f->cx, nb_written_term(r->f, term), most);
}

static void add_reason(reporter *r, const char *reason)
{
    if (r->reasons++ < MOST_REASONS)
        nb_text_add(r->text, nb_format(r->f->cx, "\n  %s", reason));
}

/* `formula`, an atom or a judgment, with an unknown for the argument at `position`. */
static const nb_formula *without_argument(const reporter *r, const nb_formula *formula,
                                          size_t position)
{
    nb_ctx *cx = r->f->cx;
    const bool judgment = formula->kind == NB_JUDGMENT;
    const nb_term *atom = formula->args[judgment];
    const nb_term **args = nb_copy(cx, atom->args, atom->argc * sizeof *args);
    args[position] = nb_variable(cx, NB_LOGIC, nb_intern(cx, "X"),
                                 nb_type_of(cx, args[position], NULL), r->level);
    atom = nb_apply(cx, atom->head, atom->argc, args);
    return judgment ? nb_judgment(cx, formula->args[0], nb_focus_of(formula), atom, (nb_mark){0})
                    : nb_atom(cx, atom, (nb_mark){0});
}

static const char *failing_instance(const reporter *r, const nb_formula *formula)
{
    nb_finder *f = r->f;
    nb_ctx *cx = f->cx;
    const char *reason = nb_format(cx, "%s does not hold", shown(r, formula));
    nb_conjecture inner = {.conclusion = formula, .level = r->level};
    nb_open_conjecture(f, &inner);
    nb_hunt hunt = nb_hunt_for(f, &inner);
    const size_t outer = nb_limit_to_test(f, formula);
    const bool found = nb_derive_deepening(&hunt.walk, inner.premises, inner.level);
    f->limit = outer;
    const nb_terms values = found ? nb_closed_values(f, &inner) : (nb_terms){0};
    if (found && inner.conclusion->kind == NB_FALSE && inner.premises.count == 1)
        return nb_format(cx, "%s holds, and must not", shown(r, inner.premises.at[0]));
    for (size_t i = 0; i < values.count; i++)
        reason = nb_format(cx, "%s%s %s = %s", reason, i == 0 ? " for" : ",",
                           inner.variables.at[i].name->text,
                           shown_term(r, values.at[i], LONGEST_REASON));
    return reason;
}

static void note_dead_end(nb_walk *walk, const nb_formula *goal, nb_walk_progress progress)
{
    reporter *r = walk->data;
    if (progress.length <= r->furthest)
        return;
    r->furthest = progress.length;
    const nb_finder_mark mark = nb_finder_here(r->f);
    const char *reason = nb_is_universal(goal)
                             ? failing_instance(r, nb_resolve(r->f->cx, goal))
                             : nb_format(r->f->cx, "no rule gives %s", shown(r, goal));
    (void)snprintf(r->dead_end, sizeof r->dead_end, "%s",
                   abridged(r->f->cx, reason, LONGEST_REASON));
    nb_finder_return(r->f, mark);
}

static bool go_on(nb_walk *walk, nb_walk_progress progress)
{
    (void)walk;
    (void)progress;
    return false;
}

/* Names the goal at which the longest attempt at `formula` ends, unless that is its first step. */
static void add_dead_end(reporter *r, const nb_formula *formula)
{
    nb_finder *f = r->f;
    const size_t outer = nb_limit_to_test(f, formula);
    nb_walk walk = {f, go_on, r, NB_LONGEST_TEST, .dead_end = note_dead_end};
    r->furthest = 1;
    r->f->has_met_loop = false;
    nb_derive_deepening(&walk, NB_BORROWED(nb_terms, &formula, 1), r->level);
    f->limit = outer;
    if (f->has_met_loop)
        add_reason(r, "  its rules lead round in a circle");
    else if (r->furthest > 1)
        add_reason(r, nb_format(f->cx, "  %s", r->dead_end));
}

/* The last argument is mostly a result: a type, a value, a length. */
static void explain_atom(reporter *r, const nb_formula *formula)
{
    nb_finder *f = r->f;
    nb_ctx *cx = f->cx;
    const nb_term *atom = formula->args[formula->kind == NB_JUDGMENT];
    const nb_predicate *predicate = nb_predicate_of(f, atom);
    add_reason(r, nb_format(cx, "%s does not hold", shown(r, formula)));
    if (predicate && atom->argc > 1 && predicate->input != atom->argc - 1U) {
        const nb_formula *relaxed = without_argument(r, formula, atom->argc - 1U);
        if (nb_satisfy(f, relaxed, r->level, NULL)) {
            nb_fill_smallest(f, relaxed);
            add_reason(r, nb_format(cx, "  instead, %s", shown(r, relaxed)));
            return;
        }
    }
    add_dead_end(r, formula);
}

static void explain(reporter *r, const nb_formula *formula)
{
    nb_ctx *cx = r->f->cx;
    nb_guard(cx);
    const nb_term *const *parts = formula->args;
    switch (formula->kind) {
    case NB_FALSE:
        add_reason(r, "it is false");
        break;
    case NB_EQUAL:
        add_reason(r, nb_format(cx, "%s differs from %s", shown_term(r, parts[0], LONGEST_REASON),
                                shown_term(r, parts[1], LONGEST_REASON)));
        break;
    case NB_AND:
        explain(r, parts[nb_test(r->f, parts[0], r->level).value != NB_FAILS]);
        break;
    case NB_OR:
        explain(r, parts[0]);
        explain(r, parts[1]);
        break;
    case NB_ATOM:
    case NB_JUDGMENT:
        explain_atom(r, formula);
        break;
    case NB_EXISTS:
        add_reason(r, nb_format(cx, "nothing satisfies %s", shown(r, formula)));
        add_dead_end(r, formula);
        break;
    default:
        add_reason(r, failing_instance(r, formula));
    }
}

/* Adds the names of `term` that `*ordered` lacks, from left to right. */
static void order_names(nb_finder *f, const nb_term *term, const nb_name_list **ordered)
{
    nb_guard(f->cx);
    const nb_name_list *old = nb_find_name(f->names, nb_head(term));
    if (old && !nb_find_name(*ordered, old->name))
        *ordered = nb_copy(f->cx, &(nb_name_list){old->name, old->nominal, *ordered}, sizeof *old);
    for (size_t i = 0; i < term->argc; i++)
        order_names(f, term->args[i], ordered);
}

/* So that nominals are numbered as they are read. */
static void renumber_names(nb_finder *f, nb_locals variables)
{
    const nb_name_list *ordered = NULL;
    for (size_t i = 0; i < variables.count; i++)
        order_names(f, nb_resolve(f->cx, variables.at[i].term), &ordered);
    for (const nb_name_list *list = f->names; list; list = list->next)
        order_names(f, list->name, &ordered);
    f->names = ordered;
}

static void add_heading(const reporter *r, nb_left_out left_out)
{
    const size_t named = left_out.hypotheses.count;
    const size_t count = named + left_out.premises.count;
    nb_text_add(r->text, "Counterexample");
    for (size_t i = 0; i < count; i++) {
        nb_text_add(r->text, i == 0 ? ", leaving out " : i + 1 < count ? ", " : " and ");
        nb_text_add(r->text, i < named ? left_out.hypotheses.at[i]->text
                                       : nb_format(r->f->cx, "`%s`",
                                                   shown(r, left_out.premises.at[i - named])));
    }
    nb_text_add(r->text, count > 0 ? ", which could not be established:" : ":");
}

const char *nb_describe_counterexample(nb_finder *f, const nb_conjecture *conjecture,
                                       nb_left_out left_out)
{
    nb_ctx *cx = f->cx;
    const nb_finder_mark mark = nb_finder_here(f);
    renumber_names(f, conjecture->variables);
    nb_text text = {.cx = cx};
    reporter r = {f, &text, .level = conjecture->level};
    add_heading(&r, left_out);
    for (size_t i = 0; i < conjecture->variables.count; i++) {
        const nb_local variable = conjecture->variables.at[i];
        nb_text_add(&text, nb_format(cx, "\n  %s = %s", variable.name->text,
                                     shown_term(&r, variable.term, LONGEST_VALUE)));
    }
    const bool all = left_out.premises.count + left_out.hypotheses.count == 0;
    if (conjecture->premises.count == left_out.premises.count)
        nb_text_add(&text, "\nThe conclusion");
    else
        nb_text_add(
            &text, nb_format(cx, "\nThe %spremises hold, but the conclusion", all ? "" : "other "));
    const bool is_false = conjecture->conclusion->kind == NB_FALSE;
    nb_text_add(&text, is_false ? " is false." : " fails:");
    if (!is_false)
        explain(&r, nb_resolve(cx, conjecture->conclusion));
    nb_undo_bindings(f, mark);
    return nb_text_finish(&text);
}
