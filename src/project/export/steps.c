/* The kernel's steps as those of a certificate. The kernel puts the results of a left rule where
 * its hypothesis stood, and a certificate puts them last, so the two orders are tracked apart. */
#include "kernel/definition.h"
#include "kernel/support.h"
#include "project/export/record.h"

typedef NB_VECTOR(size_t) numbers;

typedef struct open_sequent {
    const nb_sequent *sequent;
    numbers places; /* For each of the kernel's hypotheses, its number in the certificate. */
} open_sequent;

typedef struct stepper {
    nb_writer *w;
    nb_recorder *recorder;
    const nb_recorded_inference *record;
    const nb_inference *step;
    numbers places;               /* Of the conclusion. */
    NB_VECTOR(open_sequent) open; /* The next one is last. */
} stepper;

static const nb_formula *formula_at(const nb_sequent *sequent, size_t which)
{
    return which == NB_GOAL ? nb_sequent_goal(sequent)
                            : nb_sequent_hypotheses(sequent)[which].formula;
}

/* ---- Premises ---- */

/* Opens a premise, in which the hypothesis `removed`, unless that is NB_GOAL, has given way to the
 * new ones. */
static void open_premise(stepper *s, const nb_sequent *premise, size_t removed)
{
    const numbers old = s->places;
    const size_t size = nb_sequent_size(premise), kept = old.count - (removed != NB_GOAL);
    const size_t first_new = removed == NB_GOAL ? kept : removed, added = size - kept;
    const size_t gone = removed == NB_GOAL ? SIZE_MAX : old.at[removed];
    if (removed == NB_GOAL && added == 0) {
        NB_PUSH(s->w->cx, s->open, (open_sequent){premise, old});
        return;
    }
    const numbers places = NB_BORROWED(numbers, NB_ARRAY(s->w->cx, size_t, size), size);
    for (size_t i = 0; i < size; i++) {
        if (i >= first_new && i < first_new + added) {
            places.at[i] = kept + 1 + i - first_new;
        } else {
            const size_t place = old.at[i < first_new ? i : i - added + 1];
            places.at[i] = place - (place > gone);
        }
    }
    NB_PUSH(s->w->cx, s->open, (open_sequent){premise, places});
}

static void open_premises(stepper *s, size_t removed)
{
    /* A tactic may have sorted the cases, which are then not in the order of the premises. */
    const nb_cases cases = s->record->cases;
    for (size_t i = cases.count; i-- > 0;)
        open_premise(s, cases.at[i].sequent, removed);
    if (cases.count > 0)
        return;
    /* A side premise comes first in a certificate. It has fewer hypotheses than the main one. */
    const nb_sequents premises = s->record->premises;
    const bool swap =
        premises.count == 2 && nb_sequent_size(premises.at[0]) > nb_sequent_size(premises.at[1]);
    for (size_t i = premises.count; i-- > 0;)
        open_premise(s, premises.at[swap ? 1 - i : i], removed);
}

/* ---- Arguments ---- */

static void write_place(stepper *s, size_t hypothesis)
{
    nb_write_number(s->w, s->places.at[hypothesis]);
}

/* Starts a step, on a hypothesis unless `which` is NB_GOAL. */
static void begin(stepper *s, const char *opening, size_t which)
{
    nb_write_word(s->w, "\n");
    nb_write_word(s->w, opening);
    if (which != NB_GOAL)
        write_place(s, which);
}

static void write_terms(nb_writer *w, nb_terms terms)
{
    for (size_t i = 0; i < terms.count; i++)
        nb_write_term(w, terms.at[i]);
}

static void write_types(nb_writer *w, nb_types types)
{
    for (size_t i = 0; i < types.count; i++)
        nb_write_type(w, types.at[i]);
}

static void write_instance(nb_writer *w, nb_types types, nb_terms values, nb_terms nominals)
{
    nb_write_word(w, "(");
    write_types(w, types);
    nb_write_word(w, ") (");
    write_terms(w, values);
    write_terms(w, nominals);
    nb_write_word(w, ")");
}

/* The kernel counts the clauses of a block, and a certificate those of a predicate. */
static void write_clause_number(nb_writer *w, const nb_formula *atom, size_t clause)
{
    const nb_definition *block = nb_definition_of(w->theory, atom->args[0]);
    size_t number = 0;
    for (size_t i = 0; i <= clause; i++)
        number += nb_head(block->clauses.at[i].head)->name == nb_head(atom->args[0])->name;
    nb_write_number(w, number);
}

/* `rule` is SIZE_MAX for the case of the context. */
static void write_rule_number(stepper *s, const nb_formula *judgment, size_t rule)
{
    nb_writer *w = s->w;
    const nb_term *head = nb_head(judgment->args[1]);
    if (nb_focus_of(judgment) || head->kind != NB_CONSTANT) {
        nb_write_number(w, rule == SIZE_MAX ? 1 : rule + 1);
        return;
    }
    const nb_digest key =
        nb_digest_with_number(nb_pointer_key(nb_theory_origin(w->theory), head->name), rule);
    nb_rule_name *name = nb_digest_table_get(&s->recorder->rules, key);
    if (!name) {
        name = nb_keep(w->cx, &(nb_rule_name){head->name, .is_context = rule == SIZE_MAX},
                       sizeof *name);
        if (!name->is_context) {
            const nb_rules rules = nb_find_constant(w->theory, head->name)->rules;
            const nb_template text = nb_rule_template(w->cx, w->theory, &rules.at[rule]);
            name->digest = nb_template_digest(&text);
        }
        nb_digest_table_set(w->cx, &s->recorder->rules, key, name);
    }
    nb_write_piece(w, (nb_piece){NB_PIECE_RULE, .rule = name});
}

static void write_case(stepper *s, const nb_case *c)
{
    nb_writer *w = s->w;
    const nb_formula *hypothesis = formula_at(s->step->conclusion, s->step->which);
    const nb_terms variables = nb_sequent_variables(s->step->conclusion);
    nb_write_word(w, "\n (");
    if (hypothesis->kind == NB_EQUAL) {
        nb_write_word(w, "1 () ()");
    } else {
        if (hypothesis->kind == NB_ATOM)
            write_clause_number(w, hypothesis, c->clause);
        else
            write_rule_number(s, hypothesis, c->clause);
        write_instance(w, c->types, c->solved, c->nominals);
    }
    nb_write_word(w, "(");
    for (size_t i = 0; i < c->bindings.count; i++)
        if (nb_has_leaf(variables, c->bindings.at[i].variable)) {
            nb_write_term(w, c->bindings.at[i].variable);
            nb_write_term(w, c->bindings.at[i].value);
        }
    nb_write_word(w, ")");
    for (size_t i = 0; i < c->equations; i++)
        nb_write_term(w, formula_at(c->sequent, s->step->which + i));
    nb_write_word(w, ")");
}

/* ---- Steps ---- */

/* Exchange needs no step. Contraction is `copy`, and weakening is `drop`. */
static void write_arrangement(stepper *s)
{
    nb_ctx *cx = s->w->cx;
    const size_t count = s->step->picks.count;
    size_t size = s->places.count;
    size_t *places = NB_ARRAY(cx, size_t, count);
    size_t *renumbered = nb_alloc_zeroed(cx, (size + count + 1) * sizeof(size_t));
    for (size_t i = 0; i < count; i++) {
        places[i] = s->places.at[s->step->picks.at[i].hypothesis];
        if (renumbered[places[i]]) {
            begin(s, "(copy", s->step->picks.at[i].hypothesis);
            nb_write_word(s->w, ")");
            places[i] = ++size;
        }
        renumbered[places[i]] = 1;
    }
    if (size > count)
        begin(s, "(drop", NB_GOAL);
    for (size_t place = 1, next = 1; place <= size; place++)
        if (renumbered[place])
            renumbered[place] = next++;
        else
            nb_write_number(s->w, next);
    if (size > count)
        nb_write_word(s->w, ")");
    for (size_t i = 0; i < count; i++)
        places[i] = renumbered[places[i]];
    NB_PUSH(cx, s->open,
            (open_sequent){s->record->premises.at[0], NB_BORROWED(numbers, places, count)});
}

/* Each of these three writes a step, without its closing parenthesis, if it is of their kind. */

static bool write_structural(stepper *s)
{
    const nb_inference *step = s->step;
    nb_writer *w = s->w;
    switch (step->rule) {
    case NB_RULE_IDENTITY:
        begin(s, "(identity", step->which);
        for (size_t i = 0; i < step->terms.count; i++)
            if (!nb_same_leaf(step->terms.at[i], step->nominals.at[i])) {
                nb_write_term(w, step->terms.at[i]);
                nb_write_term(w, step->nominals.at[i]);
            }
        return true;
    case NB_RULE_CUT:
        begin(s, "(cut", NB_GOAL);
        nb_write_term(w, step->term);
        return true;
    case NB_RULE_RESTATE:
        begin(s, step->which == NB_GOAL ? "(restate goal" : "(restate", step->which);
        nb_write_term(w, step->term);
        return true;
    case NB_RULE_ADD_VARIABLE:
        begin(s, "(rename", NB_GOAL);
        nb_write_term(w, step->other);
        nb_write_term(w, step->term);
        return true;
    case NB_RULE_USE_THEOREM:
        begin(s, "(use", NB_GOAL);
        nb_write_piece(w, (nb_piece){NB_PIECE_LEMMA,
                                     .lemma = nb_find_recorded(
                                         s->recorder, nb_find_theorem(w->theory, step->name))});
        write_types(w, step->types);
        return true;
    case NB_RULE_SKIP:
        begin(s, "(skip", NB_GOAL);
        return true;
    default:
        return false;
    }
}

/* The rule for the goal's form. A certificate assumes one antecedent at a time. */
static void write_right(stepper *s, const nb_formula *goal)
{
    const nb_inference *step = s->step;
    nb_writer *w = s->w;
    if (goal->kind == NB_IMPLIES)
        for (size_t i = s->record->premises.at[0]->size; i > s->places.count + 1; i--)
            begin(s, "(right)", NB_GOAL);
    begin(s, step->term ? "(entry" : "(right", NB_GOAL);
    if (step->term)
        nb_write_term(w, step->term);
    if (step->term || goal->kind == NB_OR)
        nb_write_number(w, step->number + 1);
    else if (goal->kind == NB_ATOM)
        write_clause_number(w, goal, step->number);
    else if (goal->kind == NB_JUDGMENT)
        write_rule_number(s, goal, step->number);
    if (nb_kind_is_atomic(goal->kind))
        write_instance(w, step->types, step->terms, step->nominals);
    else
        write_terms(w, step->terms);
}

static bool write_logical(stepper *s)
{
    const nb_inference *step = s->step;
    nb_writer *w = s->w;
    switch (step->rule) {
    case NB_RULE_OPEN:
    case NB_RULE_FLEXIBLE_LEFT:
        if (step->which == NB_GOAL) {
            write_right(s, step->conclusion->goal);
            return true;
        }
        begin(s, step->rule == NB_RULE_OPEN ? "(left" : "(flexible", step->which);
        write_terms(w, step->terms);
        for (size_t i = 0; i < s->record->cases.count; i++)
            write_case(s, &s->record->cases.at[i]);
        return true;
    case NB_RULE_INDUCTION:
    case NB_RULE_COINDUCTION:
        begin(s, step->rule == NB_RULE_INDUCTION ? "(induction" : "(coinduction", NB_GOAL);
        nb_write_number(w, step->number);
        for (size_t i = 0; i < step->positions.count; i++)
            nb_write_number(w, step->positions.at[i]);
        return true;
    default:
        return false;
    }
}

static bool write_specification(stepper *s)
{
    const nb_inference *step = s->step;
    nb_writer *w = s->w;
    switch (step->rule) {
    case NB_RULE_SEQ_FOCUS:
        begin(s, "(focus", step->number);
        return true;
    case NB_RULE_SEQ_INST:
        begin(s, "(inst", step->which);
        nb_write_term(w, step->other);
        nb_write_term(w, step->term);
        return true;
    case NB_RULE_SEQ_CUT:
        begin(s, "(seq-cut", step->which);
        write_place(s, step->number);
        nb_write_term(w, step->term);
        return true;
    case NB_RULE_SEQ_MONOTONE:
        begin(s, "(monotone", step->which);
        nb_write_term(w, step->term);
        return true;
    default:
        return false;
    }
}

/* A conjunction that the kernel splits in one step, and a certificate one `/\` at a time. */
typedef struct splitting {
    size_t size;     /* Of the certificate's sequent so far. */
    size_t numbered; /* How many of its hypotheses have their final numbers. */
    size_t *place;   /* Behind that of the next part; the parts are met from right to left. */
} splitting;

static void write_split(stepper *s, splitting *split, const nb_formula *conjunction, size_t number)
{
    nb_guard(s->w->cx);
    begin(s, "(left", NB_GOAL);
    nb_write_number(s->w, number);
    nb_write_word(s->w, ")");
    const size_t first = split->size++;
    const nb_formula *const *sides = conjunction->args;
    const size_t place_of_first = sides[0]->kind == NB_AND ? 0 : ++split->numbered;
    if (sides[1]->kind == NB_AND)
        write_split(s, split, sides[1], first + 1);
    else
        *--split->place = ++split->numbered;
    if (sides[0]->kind == NB_AND)
        write_split(s, split, sides[0], first);
    else
        *--split->place = place_of_first;
}

static bool splits_repeatedly(const stepper *s)
{
    const nb_inference *step = s->step;
    return step->rule == NB_RULE_OPEN && step->which != NB_GOAL &&
           formula_at(step->conclusion, step->which)->kind == NB_AND &&
           s->record->premises.at[0]->size > step->conclusion->size + 1;
}

static void write_splits(stepper *s)
{
    const size_t which = s->step->which;
    const size_t size = s->places.count;
    open_premises(s, which);
    const numbers after = s->open.at[s->open.count - 1].places;
    splitting split = {size, size - 1, after.at + which + (after.count - size + 1)};
    write_split(s, &split, formula_at(s->step->conclusion, which), s->places.at[which]);
}

/* Whether the premise is the conclusion, as far as a certificate tells them apart. */
static bool changes_nothing(stepper *s)
{
    const nb_inference *step = s->step;
    if (step->rule == NB_RULE_RESTATE)
        return nb_same_digest(nb_term_digest(s->w, step->term),
                              nb_term_digest(s->w, formula_at(step->conclusion, step->which)));
    return step->rule == NB_RULE_ADD_VARIABLE && !step->other;
}

/* The hypothesis that gives way to others in the premises, or NB_GOAL. */
static size_t removed_by(const nb_inference *step)
{
    const bool adds = step->rule == NB_RULE_SEQ_CUT || step->rule == NB_RULE_SEQ_MONOTONE;
    return adds ? NB_GOAL : step->which;
}

void nb_write_steps(nb_writer *w, nb_recorder *recorder, const nb_recorded_inference *last)
{
    stepper s = {w, .recorder = recorder};
    nb_digest_table by_conclusion = {0};
    for (const nb_recorded_inference *step = last; step; step = step->previous) {
        nb_digest_table_set(w->cx, &by_conclusion, nb_pointer_key(step->given.conclusion, NULL),
                            (void *)step);
        if (!step->previous)
            NB_PUSH(w->cx, s.open, (open_sequent){.sequent = step->given.conclusion});
    }
    while (s.open.count > 0) {
        nb_guard(w->cx);
        const open_sequent next = s.open.at[--s.open.count];
        s.record = nb_digest_table_get(&by_conclusion, nb_pointer_key(next.sequent, NULL));
        s.places = next.places;
        assert(s.record && "a finished proof has a step for each of its sequents");
        s.step = &s.record->given;
        if (s.step->rule == NB_RULE_ARRANGE) {
            write_arrangement(&s);
        } else if (splits_repeatedly(&s)) {
            write_splits(&s);
        } else if (changes_nothing(&s)) {
            open_premises(&s, NB_GOAL);
        } else if (write_structural(&s) || write_logical(&s) || write_specification(&s)) {
            nb_write_word(w, ")");
            open_premises(&s, removed_by(s.step));
        }
    }
}
