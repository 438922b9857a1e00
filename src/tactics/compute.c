/* compute: case analysis, repeated until only suspended hypotheses are left. */
#include "derived/unify.h"
#include "kernel/substitute.h"
#include "kernel/support.h"
#include "tactics/run.h"
#include "tactics/table.h"

enum { DEFAULT_GAS = 1000 };

/* A hypothesis to analyse, known by its label. A derived one has a label without a name. */
typedef struct item {
    const nb_label *label;
    bool consumed;
    size_t first_watch,
        watches; /* Once suspended: its variables, among the table's nameless entries. */
} item;

typedef NB_VECTOR(item) items;

typedef struct computation {
    nb_run *run;
    size_t gas;
    nb_subgoals results;
} computation;

static bool is_flexible(nb_ctx *cx, const nb_term *term)
{
    for (term = nb_expose(cx, term); term->kind == NB_LAMBDA;)
        term = nb_expose(cx, term->args[0]);
    return nb_head(term)->kind == NB_EIGEN;
}

static bool is_guarded_by(nb_ctx *cx, const nb_suspension *guard, const nb_term *atom)
{
    NB_TRY(nb_head(guard->pattern)->name == nb_head(atom)->name &&
           nb_head(atom)->kind == NB_CONSTANT);
    const nb_checkpoint start = nb_checkpoint_here(cx);
    nb_symbols parameters = {0};
    nb_type_parameters(cx, nb_head(guard->pattern)->type, &parameters);
    for (size_t i = 0; i < guard->variables.count; i++)
        nb_type_parameters(cx, guard->variables.at[i].type, &parameters);
    const nb_type_instance types = nb_type_unknowns(cx, parameters);
    nb_terms values = {0};
    for (size_t i = 0; i < guard->variables.count; i++)
        NB_PUSH(cx, values,
                nb_variable(cx, NB_EIGEN, NULL,
                            nb_type_substitute(cx, guard->variables.at[i].type, &types), 0));
    const nb_term *pattern = nb_instantiate(cx, nb_instantiate_types(cx, guard->pattern, &types),
                                            values.count, values.at);
    bool guarded = nb_unify(&(nb_unifier){.cx = cx}, pattern, atom, NULL) == NB_UNIFIED;
    for (size_t i = 0; guarded && i < values.count; i++)
        guarded = !guard->watched[i] || is_flexible(cx, values.at[i]);
    nb_backtrack(cx, start);
    return guarded;
}

static bool is_suspended(const nb_run *run, const nb_formula *formula)
{
    nb_ctx *cx = run->cx;
    if (formula->kind != NB_ATOM && formula->kind != NB_JUDGMENT)
        return false;
    if (nb_focus_of(formula))
        return nb_focus_of(formula)->argc == 0;
    const nb_term *atom = formula->args[formula->kind == NB_JUDGMENT];
    if (nb_is_call(atom, cx->store->member, 2) && is_flexible(cx, atom->args[1]))
        return true;
    for (const nb_suspension *guard = run->settings->suspensions; guard; guard = guard->next)
        if (is_guarded_by(cx, guard, atom))
            return true;
    return false;
}

static nb_terms watched_terms(nb_ctx *cx, const nb_table *table)
{
    nb_terms terms = {0};
    for (size_t i = 0; i < table->count; i++)
        if (!table->at[i].name)
            NB_PUSH(cx, terms, table->at[i].term);
    return terms;
}

static void suspend(nb_ctx *cx, nb_subgoal *goal, item waiting, const nb_formula *formula,
                    items *suspended)
{
    nb_terms variables = {0};
    nb_collect(cx, formula, NB_EIGEN, &variables);
    waiting.first_watch = watched_terms(cx, &goal->table).count;
    waiting.watches = variables.count;
    NB_COPY_ON_PUSH(goal->table);
    NB_COPY_ON_PUSH(*suspended);
    for (size_t i = 0; i < variables.count; i++)
        NB_PUSH(cx, goal->table, (nb_table_entry){.term = variables.at[i], .pending = true});
    NB_PUSH(cx, *suspended, waiting);
}

static bool wakes_up(item waiting, nb_terms watched)
{
    for (size_t i = waiting.first_watch;
         i < waiting.first_watch + waiting.watches && i < watched.count; i++)
        if (watched.at[i]->kind != NB_EIGEN)
            return true;
    return false;
}

/* The derived hypotheses go last, newest first as in Abella, and lose their labels so that they get names. */
static bool finish_branch(computation *c, nb_subgoal goal)
{
    nb_ctx *cx = c->run->cx;
    const size_t size = nb_size(&goal);
    nb_pick *picks = nb_all_picks(cx, &goal);
    size_t named = 0;
    for (size_t i = 0, derived = size; i < size; i++) {
        const nb_label *label = nb_label_at(&goal, i);
        if (label->name || label->hidden)
            picks[named++] = (nb_pick){i, label};
        else
            picks[--derived] = (nb_pick){i, NULL};
    }
    NB_TRY(nb_arrange(&c->run->prover, &goal.sequent, size, picks));
    const nb_table old = goal.table;
    goal.table = (nb_table){0};
    for (size_t i = 0; i < old.count; i++)
        if (old.at[i].name)
            NB_PUSH(cx, goal.table, old.at[i]);
    NB_PUSH(cx, c->results, goal);
    return true;
}

static bool label_derived(nb_run *run, nb_subgoal *goal, items *agenda)
{
    nb_pick *picks = nb_all_picks(run->cx, goal);
    for (size_t i = 0; i < nb_size(goal); i++) {
        if (!picks[i].label) {
            picks[i].label = NB_NEW(run->cx, nb_label);
            NB_PUSH(run->cx, *agenda, (item){.label = picks[i].label, .consumed = true});
        }
    }
    return nb_arrange(&run->prover, &goal->sequent, nb_size(goal), picks);
}

static bool work_through(computation *c, nb_subgoal goal, items agenda, items suspended);

static bool pursue_case(computation *c, nb_subgoal goal, items rest, items suspended)
{
    nb_ctx *cx = c->run->cx;
    const nb_terms watched = watched_terms(cx, &goal.table);
    items agenda = {0};
    items asleep = {0};
    for (size_t i = 0; i < suspended.count; i++) {
        items *list = wakes_up(suspended.at[i], watched) ? &agenda : &asleep;
        NB_PUSH(cx, *list, suspended.at[i]);
    }
    NB_TRY(label_derived(c->run, &goal, &agenda));
    for (size_t i = 0; i < rest.count; i++)
        NB_PUSH(cx, agenda, rest.at[i]);
    return work_through(c, goal, agenda, asleep);
}

/* If `case` fails on the hypothesis, the proof stays as it was and `*analysed` is false. */
static bool try_analysis(nb_run *run, nb_subgoal goal, item next, size_t position,
                         nb_subgoals *cases, bool *analysed)
{
    const nb_prover before = run->prover;
    nb_pick *picks = nb_all_picks(run->cx, &goal);
    size_t count = nb_size(&goal);
    if (next.consumed)
        memmove(picks + position, picks + position + 1, (--count - position) * sizeof *picks);
    picks[count++] = (nb_pick){position, NULL};
    NB_TRY(nb_arrange(&run->prover, &goal.sequent, count, picks));
    *analysed = nb_analyse_last(run, goal, cases);
    if (!*analysed)
        run->prover = before;
    return *analysed || run->cx->error.kind != NB_ERROR_REFUSED;
}

static bool work_through(computation *c, nb_subgoal goal, items agenda, items suspended)
{
    nb_ctx *cx = c->run->cx;
    nb_guard(cx);
    for (size_t i = 0; i < agenda.count; i++) {
        const size_t position = nb_find_label(&goal, agenda.at[i].label);
        if (position == nb_size(&goal))
            continue;
        const nb_formula *formula = nb_formula_at(&goal, position);
        nb_subgoals cases = {0};
        bool analysed = false;
        if (!is_suspended(c->run, formula))
            NB_TRY(try_analysis(c->run, goal, agenda.at[i], position, &cases, &analysed));
        if (!analysed) {
            suspend(cx, &goal, agenda.at[i], formula, &suspended);
            continue;
        }
        if (c->gas == 0)
            return nb_fail(
                cx, "compute ran out of gas at %s; give it more, or add a Suspend declaration",
                nb_shown(c->run, formula));
        c->gas -= cases.count < c->gas ? cases.count : c->gas;
        const items rest = NB_BORROWED(items, agenda.at + i + 1, agenda.count - i - 1);
        for (size_t j = 0; j < cases.count; j++)
            NB_TRY(pursue_case(c, cases.at[j], rest, suspended));
        return true;
    }
    return finish_branch(c, goal);
}

bool nb_tactic_compute(nb_run *run)
{
    const nb_ast_tactic *tactic = run->tactic;
    items agenda = {0};
    for (size_t i = 0; tactic->all && i < nb_size(&run->goal); i++)
        NB_PUSH(run->cx, agenda,
                (item){.label = nb_label_at(&run->goal, i), .consumed = tactic->starred_all});
    for (size_t i = 0; i < tactic->references.count; i++) {
        nb_ast_reference reference = tactic->references.at[i];
        reference.starred = false;
        nb_statement statement;
        NB_TRY(nb_look_up(run, &reference, &statement) && nb_require_known_types(run, &statement));
        if (statement.theorem)
            NB_TRY(nb_bring_in(run, &run->goal, &statement) &&
                   label_derived(run, &run->goal, &agenda));
        else
            NB_PUSH(run->cx, agenda,
                    (item){.label = nb_label_at(&run->goal, statement.position),
                           .consumed = tactic->references.at[i].starred});
    }
    computation c = {run, tactic->has_number ? tactic->number : DEFAULT_GAS, {0}};
    return work_through(&c, run->goal, agenda, (items){0}) && nb_branch(run, c.results);
}
