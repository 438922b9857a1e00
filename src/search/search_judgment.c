/* Search in the specification logic. */
#include "derived/unify.h"
#include "kernel/judgment.h"
#include "kernel/substitute.h"
#include "search/match.h"
#include "search/searcher.h"
#include "search/unfold.h"

typedef struct resolution {
    nb_searcher *s;
    const nb_task *task;
    const nb_term *atom;
    nb_terms support;
    size_t number; /* Of the rules with the goal's head so far. */
} resolution;

static bool same_symbol(const nb_term *left, const nb_term *right)
{
    return left->kind == NB_CONSTANT ? right->kind == NB_CONSTANT && left->name == right->name
                                     : nb_same_leaf(left, right);
}

/* False if no rule of `clause` has that head; it saves taking the clause apart. */
static bool may_have_head(nb_ctx *cx, const nb_term *clause, const nb_term *head)
{
    for (;;) {
        nb_guard(cx);
        clause = nb_expose(cx, clause);
        if (clause->kind != NB_LAMBDA && !nb_is_compound_goal(cx, clause))
            return same_symbol(nb_head(clause), head) ||
                   nb_head(clause)->name == cx->store->implies ||
                   nb_head(clause)->name == cx->store->conjoin;
        if (nb_is_call(clause, cx->store->conjoin, 2) && may_have_head(cx, clause->args[0], head))
            return true;
        clause = clause->args[clause->argc - 1];
    }
}

static bool solve_premises(const resolution *r, const nb_rule *rule, const nb_head_match *match)
{
    nb_ctx *cx = r->s->cx;
    const nb_task *task = r->task;
    assert(task->depth > 0 && match->values.count == rule->variables.count);
    const size_t count = rule->premises.count;
    nb_task *tasks = NB_ARRAY(cx, nb_task, count + 1);
    tasks[count] = (nb_task){NB_TASK_RETRY, .terms = match->set_aside, .next = task->next};
    for (size_t i = 0; i < count; i++) {
        const nb_term *premise =
            nb_instantiate(cx, rule->premises.at[i], match->values.count, match->values.at);
        tasks[i] = (nb_task){NB_TASK_PREMISE,
                             task->depth - !task->witness,
                             nb_judgment(cx, task->goal->args[0], NULL, premise, (nb_mark){0}),
                             task->surroundings,
                             nb_witness_part(task, i),
                             .next = &tasks[i + 1]};
    }
    return nb_solve(r->s, tasks);
}

static bool resolve_with(const resolution *r, const nb_term *clause, nb_rules rules, size_t index)
{
    const nb_rule *generic = &rules.at[index];
    nb_searcher *s = r->s;
    nb_ctx *cx = s->cx;
    const nb_type_instance types = nb_type_unknowns(cx, generic->parameters);
    const nb_rule rule = nb_rule_instance(cx, generic, &types);
    nb_head_match match = {s->theory, rule.variables, r->support,
                           .level = r->task->surroundings->level};
    NB_TRY(nb_match_head(cx, &match, rule.head, r->atom) && nb_may_descend(s, r->task));
    nb_move *move = nb_propose(s, NB_MOVE_BACKCHAIN);
    move->term = clause;
    move->rules = rules.at;
    move->index = index;
    move->types = NB_BORROWED(nb_types, (const nb_type **)types.types, types.count);
    move->terms = match.values;
    move->name = nb_head(r->atom)->name;
    move->number = r->number;
    move->premises = rule.premises.count;
    return solve_premises(r, &rule, &match);
}

/* The rules are those of `clause`, or else the program's, which have `fingerprints`. */
static bool try_rules(resolution *r, const nb_term *clause, nb_rules rules,
                      const nb_fingerprint *fingerprints)
{
    const nb_fingerprint fingerprint =
        fingerprints ? nb_atom_fingerprint(r->atom) : (nb_fingerprint){0};
    const nb_ast_witness *witness = r->task->witness;
    const nb_choice_point point = nb_choice_here(r->s);
    for (size_t i = 0; i < rules.count; i++) {
        const nb_rule *rule = &rules.at[i];
        if (clause && !same_symbol(nb_head(rule->head), nb_head(r->atom)))
            continue;
        r->number++;
        if (fingerprints && !nb_fingerprints_fit(fingerprints[i], fingerprint))
            continue;
        if (witness &&
            (witness->clause != r->number || witness->parts.count != rule->premises.count))
            continue;
        if (!nb_may_unify(r->s->cx, NB_LOGIC, rule->head, r->atom))
            continue;
        if (resolve_with(r, clause, rules, i))
            return true;
        nb_return_to(r->s, point);
    }
    return false;
}

static bool try_clause(resolution *r, const nb_term *clause)
{
    nb_ctx *cx = r->s->cx;
    return may_have_head(cx, clause, nb_head(r->atom)) &&
           try_rules(r, clause, nb_rules_of(cx, clause), NULL);
}

static bool solve_by_rules(nb_searcher *s, const nb_task *task, nb_context context)
{
    nb_ctx *cx = s->cx;
    resolution r = {s, task, nb_expose(cx, task->goal->args[1]), .number = 0};
    const nb_term *head = nb_head(r.atom);
    NB_TRY(nb_may_unfold(s, task) && head->kind != NB_LOGIC &&
           nb_witness_allows(task, NB_WITNESS_UNFOLD));
    NB_TRY(!task->witness || task->witness->names.at[0].symbol == head->name);
    r.support = nb_support(cx, task->goal);
    if (nb_focus_of(task->goal))
        return try_clause(&r, nb_focus_of(task->goal));
    for (size_t i = 0; i < context.entries.count; i++)
        if (try_clause(&r, context.entries.at[i]))
            return true;
    NB_TRY(head->kind == NB_CONSTANT);
    const nb_indexed predicate = nb_index_predicate(cx, s->theory, head->name);
    return try_rules(&r, NULL, predicate.declaration->rules, predicate.fingerprints);
}

/* A hypothesis `member F L`, where L is the context's tail, makes F a clause. */
static bool solve_by_members(nb_searcher *s, const nb_task *task, const nb_term *tail)
{
    nb_ctx *cx = s->cx;
    const nb_choice_point point = nb_choice_here(s);
    const nb_fact *fact;
    for (size_t i = 0; (fact = nb_fact_at(s, task, i)); i++, nb_return_to(s, point)) {
        const nb_term *atom = fact->formula->kind == NB_ATOM ? fact->formula->args[0] : NULL;
        if (!atom || !nb_is_call(atom, cx->store->member, 2) ||
            atom->head->type->args[0] != cx->store->o ||
            !nb_match_terms(cx, tail, atom->args[1], NULL))
            continue;
        nb_propose(s, NB_MOVE_FOCUS)->place = fact->place;
        nb_task focused = *task;
        focused.goal =
            nb_judgment(cx, task->goal->args[0], atom->args[0], task->goal->args[1], (nb_mark){0});
        if (nb_solve_judgment(s, &focused))
            return true;
    }
    return false;
}

bool nb_solve_judgment(nb_searcher *s, const nb_task *task)
{
    if (nb_solve_by_facts(s, task, true))
        return true;
    NB_TRY(task->goal->sign == NB_PLAIN);
    const nb_context context = nb_context_read(s->cx, task->goal->args[0]);
    return solve_by_rules(s, task, context) ||
           (context.tail && !nb_focus_of(task->goal) && solve_by_members(s, task, context.tail));
}
