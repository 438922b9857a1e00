/* Search under antecedents. They are decomposed as by `case`; what their equations instantiate holds
 * only while the consequent is being proved. */
#include "derived/unify.h"
#include "kernel/judgment.h"
#include "kernel/substitute.h"
#include "kernel/support.h"
#include "search/searcher.h"

typedef struct assumptions {
    nb_searcher *s;
    const nb_ast_witness *witness;
    nb_search_scope surroundings; /* Its locals are those of this chain alone. */
    nb_terms instantiated;
    bool contradictory;
    bool may_expect_clash, expects_clash;
} assumptions;

static nb_place next_place(const assumptions *a)
{
    return (nb_place){a->surroundings.added, true};
}

static nb_move *propose_left(const assumptions *a, nb_move_kind kind)
{
    nb_move *move = nb_propose(a->s, kind);
    move->place = next_place(a);
    return move;
}

static void add_local(assumptions *a, const nb_formula *formula)
{
    nb_ctx *cx = a->s->cx;
    const size_t count = a->surroundings.locals.count;
    const nb_symbol *name = NULL;
    if (a->witness && count < a->witness->names.count)
        name = a->witness->names.at[count].symbol;
    else if (a->s->problem->name_binders)
        name = nb_intern(cx, nb_format(cx, "h%zu", ++a->s->locals_named));
    propose_left(a, NB_MOVE_NAME)->name = name;
    NB_PUSH(cx, a->surroundings.locals, (nb_fact){formula, name, .place = next_place(a)});
    a->surroundings.added++;
    a->surroundings.has_unknowns |= (formula->flags & (NB_HAS_LOGIC | NB_HAS_UNKNOWN_TYPE)) != 0;
}

/* Logic variables count as constants here. */
static bool clashes(nb_ctx *cx, const nb_formula *equation)
{
    const nb_checkpoint start = nb_checkpoint_here(cx);
    nb_unifier unifier = {.cx = cx, .sets_aside = true};
    const nb_outcome outcome = nb_unify(&unifier, equation->args[0], equation->args[1], NULL);
    nb_backtrack(cx, start);
    return outcome == NB_CLASH;
}

static bool clashes_hold_since(nb_ctx *cx, const nb_plan *plan, size_t since)
{
    for (const nb_move *move = plan; move && move->length > since; move = move->previous) {
        if (move->kind != NB_MOVE_EQUAL_LEFT || !move->term)
            continue;
        const nb_checkpoint start = nb_checkpoint_here(cx);
        nb_terms open = {0};
        nb_collect(cx, move->term, NB_LOGIC, &open);
        for (size_t i = 0; i < open.count; i++)
            nb_assign(cx, open.at[i], nb_variable(cx, NB_EIGEN, NULL, open.at[i]->type, 0));
        const bool confirmed = clashes(cx, nb_resolve(cx, move->term));
        nb_backtrack(cx, start);
        NB_TRY(confirmed);
    }
    return true;
}

bool nb_clashes_hold(nb_ctx *cx, const nb_plan *plan)
{
    return clashes_hold_since(cx, plan, 0);
}

bool nb_confirm_clashes(nb_searcher *s, size_t since)
{
    return !s->expects_clashes || clashes_hold_since(s->cx, s->plan, since);
}

/* An equation with a logic variable is not solved, since its value is still to be chosen. If it
 * looks contradictory, the search goes on as if it were, and confirms that once the value is known. */
static void assume_open_equation(assumptions *a, const nb_formula *equation)
{
    if (!a->may_expect_clash || (equation->flags & NB_HAS_UNKNOWN_TYPE) ||
        !clashes(a->s->cx, equation)) {
        add_local(a, equation);
        return;
    }
    propose_left(a, NB_MOVE_EQUAL_LEFT)->term = equation;
    a->contradictory = a->expects_clash = a->s->expects_clashes = true;
}

static void assume_equation(assumptions *a, const nb_formula *equation)
{
    nb_ctx *cx = a->s->cx;
    const size_t mark = nb_trail_here(cx);
    nb_unifier unifier = {.cx = cx, .sets_aside = true, .level = a->surroundings.level};
    const nb_outcome outcome = nb_unify(&unifier, equation->args[0], equation->args[1], NULL);
    if (outcome != NB_UNIFIED)
        nb_trail_undo(cx, mark);
    if (outcome != NB_UNIFIED && outcome != NB_CLASH) {
        add_local(a, equation);
        return;
    }
    nb_move *move = propose_left(a, NB_MOVE_EQUAL_LEFT);
    a->contradictory = outcome == NB_CLASH;
    if (a->contradictory)
        return;
    move->number = 1;
    move->terms = unifier.made;
    for (size_t i = mark; i < nb_trail_here(cx); i++) {
        const nb_term *variable = cx->store->trail.at[i].variable;
        if (variable && !nb_has_leaf(unifier.made, variable))
            NB_PUSH(cx, a->instantiated, variable);
    }
    for (size_t i = unifier.set_aside.count; i-- > 0;)
        add_local(a, unifier.set_aside.at[i]);
}

static void assume(assumptions *a, const nb_formula *formula)
{
    nb_ctx *cx = a->s->cx;
    nb_guard(cx);
    const nb_formula *reduced = nb_reduce(cx, formula);
    if (reduced != formula)
        propose_left(a, NB_MOVE_RESTATE)->term = formula = reduced;
    switch (formula->kind) {
    case NB_TRUE:
    case NB_FALSE:
        a->contradictory = formula->kind == NB_FALSE;
        propose_left(a, a->contradictory ? NB_MOVE_FALSE_LEFT : NB_MOVE_TRUE_LEFT);
        break;
    case NB_AND:
        propose_left(a, NB_MOVE_AND_LEFT);
        for (size_t i = 0; i < 2 && !a->contradictory; i++)
            assume(a, formula->args[i]);
        break;
    case NB_EXISTS:
    case NB_NABLA:
        assume(a, nb_open_fresh(a->s, formula, next_place(a), a->surroundings.level));
        break;
    case NB_EQUAL:
        formula = nb_resolve(cx, formula);
        (formula->flags & (NB_HAS_LOGIC | NB_HAS_UNKNOWN_TYPE) ? assume_open_equation
                                                               : assume_equation)(a, formula);
        break;
    default:
        add_local(a, formula);
    }
}

/* `*expects_clash` says first whether an open equation may be taken for false, and then whether one was. */
static bool solve_under_antecedents(nb_searcher *s, const nb_task *task, bool *expects_clash)
{
    assumptions a = {s, task->witness, *task->surroundings, .may_expect_clash = *expects_clash};
    a.surroundings.locals = (nb_facts){0};
    a.surroundings.level++;
    a.surroundings.number = nb_new_surroundings_number(s->cx);
    const nb_formula *goal = task->goal;
    for (; goal->kind == NB_IMPLIES && !a.contradictory; goal = goal->args[1]) {
        nb_propose(s, NB_MOVE_ASSUME);
        assume(&a, goal->args[0]);
    }
    *expects_clash = a.expects_clash;
    const nb_task forget = {NB_TASK_FORGET, .terms = a.instantiated, .next = task->next};
    if (a.contradictory)
        return nb_solve(s, &forget);
    for (size_t i = 0; i < task->surroundings->locals.count; i++)
        NB_PUSH(s->cx, a.surroundings.locals, task->surroundings->locals.at[i]);
    nb_task inner = *task;
    inner.surroundings = &a.surroundings;
    inner.next = &forget;
    return nb_solve_instead(s, &inner, goal, 0);
}

bool nb_solve_implication(nb_searcher *s, const nb_task *task)
{
    NB_TRY(nb_witness_allows(task, NB_WITNESS_INTROS));
    const nb_choice_point point = nb_choice_here(s);
    bool expects_clash = true;
    if (solve_under_antecedents(s, task, &expects_clash))
        return true;
    NB_TRY(expects_clash);
    nb_return_to(s, point);
    expects_clash = false;
    return solve_under_antecedents(s, task, &expects_clash);
}
