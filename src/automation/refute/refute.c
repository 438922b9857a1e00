/* The course of `refute`: all small cases in order of size, and then larger ones at random. */
#include "automation/refute/refute.h"

#include "automation/refute/finder.h"
#include "derived/rules.h"
#include "kernel/support.h"

enum {
    USUAL_STEPS = 1000000,
    BRIEF_STEPS = USUAL_STEPS / 10,
    MOST_STEPS_TO_CONFIRM = 4 * USUAL_STEPS, /* A proof keeps all its sequents in memory. */
    MOST_MEMORY = 160 << 20,
    LARGEST_RANDOM_SIZE = 18,
    LENGTH_PER_SIZE = 60,
};

/* One conjunct of the goal, with the hypotheses. */
typedef struct target {
    nb_conjecture whole;
    nb_conjecture searched; /* Without the premises that are the same for all values. */
    const nb_name_list *names;
    bool finished; /* Nothing is left to try. */
} target;

typedef struct result {
    const char *text; /* NULL until something is found. */
    const char *proof;
    nb_terms values;
    bool conditional;   /* Some hypothesis or premise was left out, */
    bool doubtful;      /* and not only an induction hypothesis. */
    bool needs_nominal; /* It has a new nominal where a constructor might do. */
} result;

typedef struct refuter {
    nb_hunt hunt; /* First, so that a hunt leads back here. */
    nb_finder f;
    size_t budget;
    bool brief;
    const nb_subgoal *subgoal; /* Or else */
    const nb_formula *statement;
    nb_symbols induction_hypotheses;
    NB_VECTOR(target) targets;
    const target *current;
    result best;
    size_t size_reached, tested, random_tested;
    bool exhaustive; /* No case was missed. */
} refuter;

/* Reading the subgoal */

/* With a size above all others, an annotation says nothing. */
static const nb_term *without_marks(nb_ctx *cx, const nb_term *formula, size_t depth,
                                    const void *unused)
{
    if (!(formula->flags & NB_HAS_MARK))
        return formula;
    return formula->kind == NB_ATOM || formula->kind == NB_JUDGMENT
               ? nb_with_mark(cx, formula, (nb_mark){0})
               : nb_map_children(cx, formula, depth, without_marks, unused);
}

static nb_conjecture read_subgoal(refuter *r)
{
    nb_finder *f = &r->f;
    nb_ctx *cx = f->cx;
    const nb_subgoal *goal = r->subgoal;
    nb_conjecture conjecture = {.level = 1};
    const nb_terms variables = nb_sequent_variables(goal->sequent);
    nb_terms unknowns = {0};
    for (size_t i = 0; i < variables.count; i++)
        NB_PUSH(cx, unknowns,
                nb_variable(cx, NB_LOGIC, variables.at[i]->name, variables.at[i]->type, 0));
    for (size_t i = 0; i < goal->table.count; i++) {
        const nb_table_entry *entry = &goal->table.at[i];
        const size_t position = nb_leaf_position(variables, entry->term);
        if (!entry->retired && position < variables.count)
            NB_PUSH(cx, conjecture.variables, (nb_local){entry->name, unknowns.at[position]});
    }
    for (size_t i = 0, count = nb_hypothesis_count(goal); i <= count; i++) {
        const nb_formula *formula =
            i < count ? nb_hypothesis_at(goal, i).formula : nb_goal_of(goal);
        if (i < count && !nb_is_usable(formula)) {
            NB_PUSH(cx, r->induction_hypotheses, nb_hypothesis_at(goal, i).name);
            continue;
        }
        formula = nb_with_names(f, without_marks(cx, formula, 0, NULL), 1);
        formula = nb_replace(cx, formula, variables.count, variables.at, unknowns.at);
        if (i < count)
            NB_PUSH(cx, conjecture.premises, formula);
        else
            conjecture.conclusion = formula;
    }
    return conjecture;
}

static bool has_universal_conjunct(nb_ctx *cx, const nb_formula *formula)
{
    nb_terms parts = {0};
    nb_flatten(cx, formula, NB_AND, &parts);
    for (size_t i = 0; i < parts.count; i++)
        if (nb_is_universal(parts.at[i]))
            return true;
    return false;
}

static void add_targets(refuter *r, nb_conjecture conjecture)
{
    nb_finder *f = &r->f;
    nb_guard(f->cx);
    nb_open_conjecture(f, &conjecture);
    const nb_formula *conclusion = conjecture.conclusion;
    const nb_name_list *names = f->names;
    if (has_universal_conjunct(f->cx, conclusion)) {
        for (size_t i = 0; i < 2; i++, f->names = names) {
            conjecture.conclusion = conclusion->args[i];
            add_targets(r, conjecture);
        }
        return;
    }
    target made = {conjecture, conjecture, .names = names};
    made.searched.premises = (nb_terms){0};
    for (size_t i = 0; i < conjecture.premises.count; i++) {
        const nb_formula *premise = conjecture.premises.at[i];
        if (premise->flags & NB_HAS_LOGIC)
            NB_PUSH(f->cx, made.searched.premises, premise);
        else
            made.finished |= nb_test(f, premise, conjecture.level).value == NB_FAILS;
    }
    NB_PUSH(f->cx, r->targets, made);
}

/* Confirming a find */

static bool confirm(refuter *r, nb_terms formulas, nb_confirmation *confirmation)
{
    nb_finder *f = &r->f;
    const size_t outer = f->limit;
    f->limit =
        f->steps + (r->budget < MOST_STEPS_TO_CONFIRM ? r->budget : MOST_STEPS_TO_CONFIRM) / 2;
    const bool confirmed = nb_confirm(f, formulas, confirmation);
    f->limit = outer;
    return confirmed;
}

static bool has_avoidable_name(refuter *r)
{
    for (const nb_name_list *list = r->f.names; list != r->current->names; list = list->next)
        if (nb_has_constructor(&r->f, list->name->type))
            return true;
    return false;
}

static void record(refuter *r, nb_terms left_out, const nb_confirmation *confirmation)
{
    nb_finder *f = &r->f;
    const bool needs_nominal = has_avoidable_name(r);
    nb_text text = {.cx = f->cx};
    const size_t outer = f->limit;
    f->limit = f->steps + r->budget / 2;
    nb_text_add(&text,
                nb_describe_counterexample(f, &r->current->whole,
                                           (nb_left_out){r->induction_hypotheses, left_out}));
    f->limit = outer;
    for (size_t i = 0; i < confirmation->assumptions.count; i++)
        nb_text_add(&text,
                    nb_format(f->cx, "\nThis rests on the definition of %s being consistent.",
                              confirmation->assumptions.at[i].name->text));
    r->best = (result){nb_text_finish(&text),
                       confirmation->script,
                       nb_closed_values(f, &r->current->whole),
                       left_out.count + r->induction_hypotheses.count > 0,
                       left_out.count > 0,
                       needs_nominal};
}

/* The variables have values that seem to refute the current target. True if that is recorded. */
static bool try_to_confirm(refuter *r)
{
    nb_finder *f = &r->f;
    nb_ctx *cx = f->cx;
    const nb_conjecture *conjecture = &r->current->whole;
    nb_closed_values(f, conjecture);
    const nb_formula *negation =
        nb_connective(cx, NB_IMPLIES, conjecture->conclusion, nb_truth(cx, false));
    nb_fill_smallest(f, negation);
    nb_terms kept = {0};
    nb_terms left_out = {0};
    nb_confirmation confirmation;
    for (size_t i = 0; i < conjecture->premises.count; i++) {
        const nb_formula *premise = conjecture->premises.at[i];
        nb_fill_smallest(f, premise);
        const size_t outer = f->limit;
        f->limit = f->steps + r->budget / 8;
        const nb_truth_value value = nb_test(f, premise, conjecture->level).value;
        f->limit = f->steps + r->budget / 100;
        const bool holds =
            value == NB_HOLDS || (value == NB_UNSETTLED &&
                                  nb_confirm(f, NB_BORROWED(nb_terms, &premise, 1), &confirmation));
        f->limit = outer;
        NB_TRY(holds || (value == NB_UNSETTLED && !r->brief && !r->best.text));
        if (holds)
            NB_PUSH(cx, kept, premise);
        else
            NB_PUSH(cx, left_out, premise);
    }
    NB_PUSH(cx, kept, negation);
    NB_TRY(confirm(r, kept, &confirmation));
    record(r, left_out, &confirmation);
    return true;
}

static bool confirm_and_record(refuter *r)
{
    r->f.confirming = true;
    const bool recorded = try_to_confirm(r);
    r->f.confirming = false;
    return recorded;
}

static bool accept_small(nb_hunt *hunt)
{
    refuter *r = (refuter *)hunt;
    const nb_finder_mark mark = nb_finder_here(&r->f);
    if (!(r->best.needs_nominal && !r->best.doubtful && has_avoidable_name(r)) &&
        confirm_and_record(r))
        return true;
    nb_finder_return(&r->f, mark);
    hunt->walk.unsure = true;
    return false;
}

/* The two searches */

static void begin_hunt(refuter *r, const target *t)
{
    r->current = t;
    r->f.names = t->names;
    r->f.freshness = NULL;
    r->hunt = nb_hunt_for(&r->f, &t->searched);
}

/* Gives the open variables of the current target these values for the time of the attempt. */
static bool confirm_values(refuter *r, nb_terms values)
{
    nb_ctx *cx = r->f.cx;
    const size_t trail = nb_trail_here(cx);
    const nb_locals variables = r->current->whole.variables;
    for (size_t i = 0; i < values.count; i++)
        if (variables.at[i].term->kind == NB_LOGIC)
            nb_assign(cx, variables.at[i].term, values.at[i]);
    const bool recorded = confirm_and_record(r);
    nb_trail_undo(cx, trail);
    return recorded;
}

static nb_terms shrunk(refuter *r, nb_terms values, size_t steps)
{
    nb_finder *f = &r->f;
    const size_t outer = f->limit;
    f->freshness = NULL;
    f->limit = f->steps + steps;
    values = nb_shrink(f, &r->current->searched, values);
    f->limit = outer;
    return values;
}

static bool is_satisfied(const refuter *r)
{
    return r->best.text && !r->best.doubtful && !r->best.needs_nominal;
}

/* A find that leaves out a premise, or has a nominal for a number, is worth a try for a better one. */
static bool search_by_size(nb_ctx *cx, void *data)
{
    refuter *r = data;
    nb_finder *f = &r->f;
    for (size_t size = 0, open = 1; open > 0; r->size_reached = size++) {
        open = 0;
        for (size_t i = 0; i < r->targets.count; i++) {
            target *t = &r->targets.at[i];
            if (t->finished)
                continue;
            const size_t trail = nb_trail_here(cx);
            begin_hunt(r, t);
            r->hunt.accept = accept_small;
            r->hunt.walk.longest = LENGTH_PER_SIZE * (size + 1);
            const bool found = nb_derive(&r->hunt.walk, t->searched.premises, t->whole.level, size);
            nb_trail_undo(cx, trail);
            r->tested += r->hunt.tested;
            const nb_terms smaller =
                found ? shrunk(r, r->best.values, r->budget / 50) : r->best.values;
            if (smaller.at != r->best.values.at)
                confirm_values(r, smaller);
            if (is_satisfied(r) || !nb_has_steps(f))
                return true;
            if (found && !r->best.doubtful) {
                f->avoids_names = true;
                nb_limit_steps(f, r->budget / 20);
            }
            if (found) {
                i--;
                continue;
            }
            t->finished = !r->hunt.walk.too_small;
            r->exhaustive &= !t->finished || !r->hunt.walk.unsure;
            open += !t->finished;
        }
    }
    return true;
}

static bool try_at_random(refuter *r, const target *t, size_t size)
{
    nb_finder *f = &r->f;
    const nb_conjecture *conjecture = &t->searched;
    begin_hunt(r, t);
    const nb_finder_mark mark = nb_finder_here(f);
    nb_walk *walk = &r->hunt.walk;
    walk->random_size = size;
    walk->taste = (uint64_t)nb_random_below(f, INT32_MAX) << 31 | nb_random_below(f, INT32_MAX) | 1;
    walk->choices = 20 + 4 * size;
    const size_t outer = nb_limit_steps(f, r->budget / 20);
    const bool found = nb_derive(walk, conjecture->premises, conjecture->level, walk->choices);
    f->limit = outer;
    r->random_tested += r->hunt.tested > 0;
    NB_TRY(found);
    const nb_terms values = nb_closed_values(f, conjecture);
    nb_trail_undo(f->cx, mark.checkpoint.trail);
    if (confirm_values(r, shrunk(r, values, r->budget)))
        return true;
    nb_finder_return(f, mark);
    return false;
}

/* Large values are slow to test, so they come in only as the rounds go by. */
static size_t random_size(nb_finder *f, size_t round)
{
    const size_t spread = 6 + round / 16;
    return 3 + nb_random_below(f, spread < LARGEST_RANDOM_SIZE ? spread : LARGEST_RANDOM_SIZE);
}

static bool search_at_random(nb_ctx *cx, void *data)
{
    (void)cx;
    refuter *r = data;
    r->f.avoids_names = true;
    for (size_t round = 0, open = 1; open > 0 && nb_has_steps(&r->f); round++) {
        open = 0;
        for (size_t i = 0; i < r->targets.count; i++) {
            open += !r->targets.at[i].finished;
            if (!r->targets.at[i].finished &&
                try_at_random(r, &r->targets.at[i], random_size(&r->f, round)))
                return true;
        }
    }
    return true;
}

static bool prepare(nb_ctx *cx, void *data)
{
    (void)cx;
    refuter *r = data;
    nb_index_theory(&r->f);
    add_targets(r, r->subgoal ? read_subgoal(r) : (nb_conjecture){.conclusion = r->statement});
    return true;
}

/* Values that outgrow the memory or the stack only end the phase. False after an interrupt. */
static bool run_phase(refuter *r, bool (*phase)(nb_ctx *cx, void *data), size_t limit)
{
    nb_ctx *cx = r->f.cx;
    const nb_checkpoint start = nb_checkpoint_here(cx);
    const result before = r->best;
    const size_t memory_limit = cx->memory_limit;
    if (nb_memory_held(cx) + MOST_MEMORY < memory_limit)
        cx->memory_limit = nb_memory_held(cx) + MOST_MEMORY;
    r->f.limit = limit;
    r->f.confirming = false;
    r->f.above = NULL;
    const bool ended = nb_protect(cx, phase, r);
    cx->memory_limit = memory_limit;
    nb_trail_undo(cx, start.trail);
    if (ended)
        return true;
    r->exhaustive = false;
    r->targets.count *= phase != prepare;
    if (r->best.text == before.text)
        nb_backtrack(cx, start);
    return cx->error.kind != NB_ERROR_INTERRUPT;
}

static bool search(refuter *r)
{
    r->exhaustive = true;
    NB_TRY(run_phase(r, prepare, r->budget / 10) &&
           run_phase(r, search_by_size, r->budget / 5 * 2));
    for (size_t i = 0; i < r->targets.count; i++)
        r->exhaustive &= r->targets.at[i].finished;
    return (r->best.text && !r->best.doubtful) || run_phase(r, search_at_random, r->budget);
}

/* The entry points */

static refuter refuter_for(nb_ctx *cx, const nb_settings *settings, const nb_proof_state *state)
{
    return (refuter){.f = {cx, nb_proof_theory(state->proof), nb_proof_parameters(state->proof),
                           .style = settings->style},
                     .subgoal = state->subgoals};
}

static const char *how_far(const refuter *r)
{
    nb_ctx *cx = r->f.cx;
    if (r->exhaustive)
        return "No counterexample found, and no case is left to try.";
    return nb_format(cx,
                     "No counterexample found in %zu steps: %zu tests of the cases up to size %zu, "
                     "and %zu of larger ones at random.",
                     r->f.steps, r->tested, r->size_reached, r->random_tested);
}

bool nb_tactic_refute(nb_ctx *cx, const nb_settings *settings, const nb_ast_tactic *tactic,
                      nb_proof_state *state)
{
    const nb_checkpoint start = nb_checkpoint_here(cx);
    refuter r = refuter_for(cx, settings, state);
    const size_t times = tactic->has_number ? tactic->number : 1;
    r.budget = times < SIZE_MAX / 4 / USUAL_STEPS ? times * USUAL_STEPS : SIZE_MAX / 4;
    NB_TRY(search(&r));
    if (r.best.text && settings->witnesses)
        settings->say(settings->listener, r.best.proof);
    if (r.best.text && !r.best.conditional)
        return nb_fail_at(cx, NB_ERROR_COUNTEREXAMPLE, tactic->span, "%s", r.best.text);
    nb_emit(cx, &(nb_diagnostic){NB_SEVERITY_NOTE, NB_ERROR_GENERAL, tactic->span,
                                 .message = r.best.text ? r.best.text : how_far(&r)});
    nb_backtrack(cx, start);
    return true;
}

static const char *refute_briefly(refuter *r)
{
    nb_ctx *cx = r->f.cx;
    const nb_error error = cx->error;
    const nb_checkpoint start = nb_checkpoint_here(cx);
    r->budget = BRIEF_STEPS;
    r->brief = true;
    if (!search(r)) {
        r->best.text = NULL;
        nb_interrupt(cx);
    }
    if (!r->best.text)
        nb_backtrack(cx, start);
    cx->error = error;
    return r->best.text;
}

const char *nb_refute_statement(nb_ctx *cx, const nb_settings *settings, const nb_theory *theory,
                                nb_symbols parameters, const nb_formula *statement)
{
    return refute_briefly(&(refuter){.f = {cx, theory, parameters, .style = settings->style},
                                     .statement = statement});
}

const char *nb_refute_subgoal(nb_ctx *cx, const nb_settings *settings, const nb_proof_state *state)
{
    refuter r = refuter_for(cx, settings, state);
    return refute_briefly(&r);
}
