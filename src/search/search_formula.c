/* Search by the form of the goal. */
#include "kernel/substitute.h"
#include "search/block.h"
#include "search/match.h"
#include "search/searcher.h"
#include "search/unfold.h"

const nb_ast_witness *nb_witness_part(const nb_task *task, size_t part)
{
    const nb_ast_witness *witness = task->witness;
    if (!witness || part >= witness->parts.count || witness->parts.at[part]->kind == NB_WITNESS_ANY)
        return NULL;
    return witness->parts.at[part];
}

bool nb_witness_allows(const nb_task *task, nb_witness_kind kind)
{
    return !task->witness || task->witness->kind == kind;
}

bool nb_solve_instead(nb_searcher *s, const nb_task *task, const nb_formula *goal, size_t part)
{
    nb_task inner = *task;
    inner.goal = goal;
    inner.witness = nb_witness_part(task, part);
    return nb_solve(s, &inner);
}

const nb_formula *nb_open_fresh(nb_searcher *s, const nb_formula *formula, nb_place place,
                                uint32_t level)
{
    nb_ctx *cx = s->cx;
    nb_binders binders = {0};
    const nb_formula *body = nb_read_block(cx, formula, &binders);
    const nb_terms support = nb_support(cx, formula);
    nb_move *move = nb_propose(s, formula->kind == NB_NABLA ? NB_MOVE_NOMINALS : NB_MOVE_VARIABLES);
    move->place = place;
    move->term = formula;
    if (formula->kind == NB_NABLA)
        move->terms = nb_fresh_nominals(cx, support, binders);
    for (size_t i = 0; formula->kind != NB_NABLA && i < binders.count; i++) {
        const nb_binder nameless = {NULL, binders.at[i].type};
        const nb_term *value =
            nb_raised_variable(cx, s->theory, NB_EIGEN, nameless, level, support);
        NB_PUSH(cx, move->terms, value);
    }
    return nb_instantiate(cx, body, binders.count, move->terms.at);
}

static bool solve_universal(nb_searcher *s, const nb_task *task)
{
    const bool nabla = task->goal->kind == NB_NABLA;
    NB_TRY(nb_witness_allows(task, nabla ? NB_WITNESS_INTROS : NB_WITNESS_FORALL));
    nb_search_scope surroundings = *task->surroundings;
    surroundings.level += !nabla;
    surroundings.number = nb_new_surroundings_number(s->cx);
    const nb_formula *body =
        nb_open_fresh(s, task->goal, (nb_place){NB_GOAL, false}, surroundings.level);
    if (task->witness) {
        const nb_terms values = s->plan->terms;
        NB_TRY(task->witness->names.count == values.count);
        NB_COPY_ON_PUSH(surroundings.names);
        for (size_t i = 0; i < values.count; i++)
            NB_PUSH(s->cx, surroundings.names,
                    (nb_local){task->witness->names.at[i].symbol, nb_head(values.at[i])});
    }
    nb_task inner = *task;
    inner.surroundings = &surroundings;
    return nb_solve_instead(s, &inner, body, 0);
}

/* Makes `value` what the task's witness gives for `binder`, if it gives anything. */
static bool follow_witness(nb_searcher *s, const nb_task *task, nb_binder binder,
                           const nb_term **value)
{
    for (size_t i = 0; task->witness && i < task->witness->bindings.count; i++) {
        const nb_ast_binding binding = task->witness->bindings.at[i];
        if (binding.name.symbol != binder.name)
            continue;
        nb_environment environment = s->problem->environment;
        const nb_locals outer = environment.locals;
        environment.locals = (nb_locals){0};
        for (size_t j = task->surroundings->names.count; j-- > 0;)
            NB_PUSH(s->cx, environment.locals, task->surroundings->names.at[j]);
        for (size_t j = 0; j < outer.count; j++)
            NB_PUSH(s->cx, environment.locals, outer.at[j]);
        environment.nominals = nb_support(s->cx, task->goal);
        return nb_elab_term(s->cx, &environment, binding.value, binder.type, value);
    }
    return true;
}

static bool solve_existential(nb_searcher *s, const nb_task *task)
{
    nb_ctx *cx = s->cx;
    NB_TRY(nb_witness_allows(task, NB_WITNESS_EXISTS));
    nb_terms support = NB_BORROWED(nb_terms, s->fact_support.at, s->fact_support.count);
    for (size_t i = 0; i < task->surroundings->locals.count; i++)
        nb_collect(cx, task->surroundings->locals.at[i].formula, NB_NOMINAL, &support);
    nb_collect(cx, task->goal, NB_NOMINAL, &support);
    nb_binders binders = {0};
    const nb_formula *body = nb_read_block(cx, task->goal, &binders);
    nb_move *move = nb_propose(s, NB_MOVE_TERMS);
    move->term = task->goal;
    for (size_t i = 0; i < binders.count; i++) {
        const nb_term *value = nb_raised_variable(cx, s->theory, NB_LOGIC, binders.at[i],
                                                  task->surroundings->level, support);
        NB_TRY(follow_witness(s, task, binders.at[i], &value));
        NB_PUSH(cx, move->terms, value);
    }
    return nb_solve_instead(s, task, nb_instantiate(cx, body, binders.count, move->terms.at), 0);
}

static bool solve_disjunction(nb_searcher *s, const nb_task *task)
{
    const nb_choice_point point = nb_choice_here(s);
    for (size_t side = 0; side < 2; side++, nb_return_to(s, point)) {
        if (!nb_witness_allows(task, side ? NB_WITNESS_RIGHT : NB_WITNESS_LEFT))
            continue;
        nb_propose(s, side ? NB_MOVE_RIGHT : NB_MOVE_LEFT);
        if (nb_solve_instead(s, task, task->goal->args[side], 0))
            return true;
    }
    return false;
}

static bool solve_conjunction(nb_searcher *s, const nb_task *task)
{
    NB_TRY(nb_witness_allows(task, NB_WITNESS_SPLIT));
    nb_propose(s, NB_MOVE_SPLIT);
    nb_task second = *task;
    second.goal = task->goal->args[1];
    second.witness = nb_witness_part(task, 1);
    nb_task first = *task;
    first.next = &second;
    return nb_solve_instead(s, &first, task->goal->args[0], 0);
}

static bool solve_by_unfolding(nb_searcher *s, const nb_task *task)
{
    const nb_term *atom = task->goal->args[0];
    NB_TRY(nb_may_unfold(s, task) && !nb_is_inductive_mark(nb_mark_of(task->goal)));
    NB_TRY(nb_witness_allows(task, NB_WITNESS_UNFOLD) && nb_head(atom)->kind == NB_CONSTANT);
    const nb_definition *block =
        nb_index_predicate(s->cx, s->theory, nb_head(atom)->name).declaration->definition;
    NB_TRY(block);
    nb_unfolder unfolder =
        nb_unfolder_for(s->cx, s->theory, block, task->goal, task->surroundings->level);
    if (task->witness) {
        NB_TRY(task->witness->names.at[0].symbol == nb_head(atom)->name &&
               task->witness->parts.count <= 1);
        NB_TRY(task->witness->clause >= 1 && task->witness->clause <= block->clauses.count);
        unfolder.next_clause = task->witness->clause - 1;
        unfolder.end_clause = task->witness->clause;
    }
    while (nb_next_candidate(&unfolder)) {
        const nb_choice_point point = nb_choice_here(s);
        const nb_formula *body = nb_try_candidate(&unfolder);
        if (body && nb_may_descend(s, task)) {
            nb_move *move = nb_propose(s, NB_MOVE_UNFOLD);
            move->name = nb_head(atom)->name;
            move->index = unfolder.index;
            move->number = unfolder.index + 1;
            move->premises = 1;
            move->terms = unfolder.match.values;
            move->others = unfolder.nominals;
            const nb_task retry = {NB_TASK_RETRY, .terms = unfolder.match.set_aside,
                                   .next = task->next};
            nb_task inner = *task;
            inner.depth -= !task->witness;
            inner.next = retry.terms.count > 0 ? &retry : task->next;
            if (nb_solve_instead(s, &inner, body, 0))
                return true;
        }
        nb_return_to(s, point);
    }
    return false;
}

bool nb_solve_by_form(nb_searcher *s, const nb_task *task)
{
    const nb_formula *goal = task->goal;
    if (task->kind == NB_TASK_GOAL && nb_solve_by_facts(s, task, false))
        return true;
    switch (goal->kind) {
    case NB_TRUE:
        nb_propose(s, NB_MOVE_TRUE);
        return nb_witness_allows(task, NB_WITNESS_TRUE) && nb_solve(s, task->next);
    case NB_EQUAL:
        nb_propose(s, NB_MOVE_EQUAL);
        return nb_witness_allows(task, NB_WITNESS_EQUAL) &&
               nb_match_terms(s->cx, goal->args[0], goal->args[1], NULL) && nb_solve(s, task->next);
    case NB_AND:
        return solve_conjunction(s, task);
    case NB_OR:
        return solve_disjunction(s, task);
    case NB_IMPLIES:
        return nb_solve_implication(s, task);
    case NB_FORALL:
    case NB_NABLA:
        return solve_universal(s, task);
    case NB_EXISTS:
        return solve_existential(s, task);
    case NB_ATOM:
        return solve_by_unfolding(s, task);
    case NB_JUDGMENT:
        return nb_solve_judgment(s, task);
    default:
        return false;
    }
}
