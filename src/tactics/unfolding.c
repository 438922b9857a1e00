/* unfold, on a defined atom or with a named program clause. */
#include "kernel/judgment.h"
#include "kernel/substitute.h"
#include "search/block.h"
#include "search/unfold.h"
#include "tactics/names.h"
#include "tactics/run.h"
#include "tactics/table.h"

typedef struct unfolding {
    size_t clause;
    nb_terms values, nominals;
    const nb_formula *body;
} unfolding;

typedef NB_VECTOR(unfolding) unfoldings;

/* False if a logic variable or an unknown type is left. */
static bool resolve_all(nb_ctx *cx, nb_terms terms)
{
    unsigned flags = 0;
    for (size_t i = 0; i < terms.count; i++) {
        terms.at[i] = nb_resolve(cx, terms.at[i]);
        flags |= terms.at[i]->flags;
    }
    return !(flags & (NB_HAS_LOGIC | NB_HAS_UNKNOWN_TYPE));
}

static bool find_unfoldings(nb_run *run, const nb_definition *block, unfoldings *found)
{
    nb_ctx *cx = run->cx;
    const nb_ast_tactic *tactic = run->tactic;
    nb_unfolder unfolder = nb_unfolder_for(cx, run->theory, block, nb_goal_of(&run->goal), 0);
    if (tactic->has_number) {
        if (tactic->number < 1 || tactic->number > block->clauses.count)
            return nb_fail(cx,
                           "The definition has no clause %zu: its clauses are numbered 1 to %zu",
                           tactic->number, block->clauses.count);
        unfolder.next_clause = tactic->number - 1;
        unfolder.end_clause = tactic->number;
    }
    const size_t mark = nb_trail_here(cx);
    while ((tactic->all || found->count == 0) && nb_next_candidate(&unfolder)) {
        const nb_formula *body = nb_try_candidate(&unfolder);
        if (body && unfolder.match.set_aside.count == 0 && resolve_all(cx, unfolder.match.values))
            NB_PUSH(cx, *found,
                    (unfolding){unfolder.index, unfolder.match.values, unfolder.nominals,
                                nb_resolve(cx, body)});
        nb_trail_undo(cx, mark);
    }
    return found->count > 0 || nb_fail(cx, "No clause has a head that matches the goal %s",
                                       nb_shown(run, nb_goal_of(&run->goal)));
}

static bool unfold_by(nb_run *run, const nb_sequent **goal, const unfolding *way)
{
    return nb_definition_right(&run->prover, goal, way->clause, way->values, way->nominals);
}

/* The disjunction of the bodies is a lemma, each case of which gives the goal. */
static bool unfold_by_any(nb_run *run, unfoldings ways)
{
    const nb_formula *any = ways.at[0].body;
    for (size_t i = 1; i < ways.count; i++)
        any = nb_connective(run->cx, NB_OR, any, ways.at[i].body);
    const size_t position = nb_size(&run->goal);
    const nb_sequent *rest = run->goal.sequent;
    NB_TRY(nb_cut(&run->prover, &rest, any, &run->goal.sequent));
    for (size_t i = ways.count; i-- > 0;) {
        const nb_sequent *last = rest;
        NB_TRY(i == 0 || nb_or_left(&run->prover, &rest, position, &last));
        NB_TRY(unfold_by(run, &last, &ways.at[i]) &&
               nb_identity(&run->prover, last, position, (nb_permutation){0}));
    }
    return true;
}

static bool unfold_atom(nb_run *run, const nb_definition *block, nb_subgoals *parts)
{
    unfoldings ways = {0};
    NB_TRY(find_unfoldings(run, block, &ways));
    NB_TRY(ways.count == 1 ? unfold_by(run, &run->goal.sequent, ways.at)
                           : unfold_by_any(run, ways));
    return nb_normalise(run, &run->goal, NB_GOAL) && nb_split_conjuncts(run, run->goal, parts);
}

/* The uses of the named clause, one for each judgment of the goal, with all their premises. */
typedef struct backchaining {
    NB_VECTOR(nb_rule_use) uses;
    nb_terms premises, undetermined;
} backchaining;

static bool match_named_clause(nb_run *run, const nb_formula *judgment, backchaining *b)
{
    nb_ctx *cx = run->cx;
    const nb_symbol *label = run->tactic->names.at[0].symbol;
    const nb_term *head = nb_head(judgment->args[1]);
    const nb_rules rules = head->kind == NB_CONSTANT
                               ? nb_find_constant(run->theory, head->name)->rules
                               : (nb_rules){0};
    size_t index = 0;
    while (index < rules.count && rules.at[index].label != label)
        index++;
    if (index == rules.count)
        return nb_fail(cx, "No clause named %s is for the predicate of %s", label->text,
                       nb_shown(run, judgment));
    const nb_type_instance types = nb_type_unknowns(cx, rules.at[index].parameters);
    const nb_rule rule = nb_rule_instance(cx, &rules.at[index], &types);
    nb_head_match match = {run->theory, rule.variables, nb_support(cx, judgment), .level = 0};
    if (!nb_match_head(cx, &match, rule.head, judgment->args[1]) || !nb_retry(cx, match.set_aside))
        return nb_fail(cx, "The head of the clause %s does not match %s", label->text,
                       nb_shown(run, judgment));
    nb_rule_use use = {.index = index, .values = match.values};
    for (size_t i = 0; i < types.count; i++) {
        NB_PUSH(cx, use.types, nb_type_resolve(cx, types.types[i]));
        if (use.types.at[i]->flags & NB_HAS_UNKNOWN_TYPE)
            return nb_fail(cx, "The goal does not determine the types in the clause %s",
                           label->text);
    }
    for (size_t i = 0; i < use.values.count; i++) {
        nb_settle_type(cx, nb_head(use.values.at[i]));
        use.values.at[i] = nb_resolve(cx, use.values.at[i]);
        nb_collect(cx, use.values.at[i], NB_LOGIC, &b->undetermined);
    }
    for (size_t i = 0; i < rule.premises.count; i++) {
        const nb_term *premise =
            nb_instantiate(cx, rule.premises.at[i], use.values.count, use.values.at);
        NB_PUSH(cx, b->premises,
                nb_resolve(cx, nb_judgment(cx, judgment->args[0], NULL, premise, (nb_mark){0})));
    }
    NB_PUSH(cx, b->uses, use);
    return true;
}

/* Backchains on each judgment, with `values` for what matching left open. */
static bool backchain_all(nb_run *run, nb_subgoal goal, const backchaining *b, nb_terms values,
                          nb_sequents *premises)
{
    nb_subgoals judgments = {0};
    NB_TRY(nb_split_conjuncts(run, goal, &judgments));
    for (size_t i = 0; i < judgments.count; i++) {
        const nb_rule_use *use = &b->uses.at[i];
        for (size_t j = 0; j < use->values.count; j++)
            use->values.at[j] =
                nb_replace(run->cx, use->values.at[j], values.count, b->undetermined.at, values.at);
        nb_sequents own;
        NB_TRY(nb_seq_right(&run->prover, judgments.at[i].sequent, use, &own));
        for (size_t j = 0; j < own.count; j++)
            NB_PUSH(run->cx, *premises, own.at[j]);
    }
    return true;
}

/* `exists ..., P1 /\ ... /\ Pn`. A pi in a premise stays closed, so that no witness can mention its
 * variable. */
static const nb_formula *close_premises(nb_run *run, const backchaining *b, nb_binders *binders)
{
    nb_ctx *cx = run->cx;
    const size_t count = b->undetermined.count;
    nb_name_set taken = nb_table_names(cx, &run->goal.table);
    nb_terms indices = {0};
    for (size_t i = 0; i < count; i++) {
        const nb_term *variable = b->undetermined.at[i];
        const nb_symbol *name = NULL;
        for (size_t number = 1; !name || nb_name_set_has(cx, &taken, name); number++)
            name = nb_numbered(cx, variable->name->text, variable->name->length, number);
        NB_PUSH(cx, taken.names, name);
        NB_PUSH(cx, *binders, (nb_binder){name, nb_type_resolve(cx, variable->type)});
        NB_PUSH(cx, indices, nb_bound(cx, count - 1 - i));
    }
    const nb_formula *all = b->premises.count > 0 ? b->premises.at[0] : nb_truth(cx, true);
    for (size_t i = 1; i < b->premises.count; i++)
        all = nb_connective(cx, NB_AND, all, b->premises.at[i]);
    return nb_make_block(cx, NB_EXISTS, *binders,
                         nb_replace(cx, all, count, b->undetermined.at, indices.at));
}

static bool unfold_to_existential(nb_run *run, const backchaining *b, nb_subgoals *parts)
{
    nb_ctx *cx = run->cx;
    nb_binders binders = {0};
    const nb_formula *lemma = close_premises(run, b, &binders);
    nb_subgoal rest = run->goal;
    const size_t position = nb_size(&rest);
    NB_TRY(nb_cut(&run->prover, &rest.sequent, lemma, &run->goal.sequent));
    NB_PUSH(cx, *parts, run->goal);
    nb_terms values = {0};
    for (size_t i = 0; i < binders.count; i++)
        NB_PUSH(
            cx, values,
            nb_raised_variable(cx, run->theory, NB_EIGEN, binders.at[i], 0, nb_support(cx, lemma)));
    NB_TRY(nb_open_with_variables(&run->prover, &rest.sequent, position, values));
    for (size_t i = 1; i < b->premises.count; i++)
        NB_TRY(nb_and_left(&run->prover, &rest.sequent, position));
    nb_sequents premises = {0};
    NB_TRY(backchain_all(run, rest, b, values, &premises));
    for (size_t i = 0; i < premises.count; i++)
        NB_TRY(nb_identity(&run->prover, premises.at[i], position + i, (nb_permutation){0}));
    return true;
}

static bool unfold_judgment(nb_run *run, nb_subgoals *parts)
{
    NB_TRY(nb_normalise(run, &run->goal, NB_GOAL));
    nb_terms judgments = {0};
    nb_flatten(run->cx, nb_goal_of(&run->goal), NB_AND, &judgments);
    backchaining b = {.uses = {0}};
    for (size_t i = 0; i < judgments.count; i++)
        NB_TRY(match_named_clause(run, judgments.at[i], &b));
    if (b.undetermined.count > 0)
        return unfold_to_existential(run, &b, parts);
    nb_sequents premises = {0};
    NB_TRY(backchain_all(run, run->goal, &b, (nb_terms){0}, &premises));
    for (size_t i = 0; i < premises.count; i++) {
        nb_subgoal premise = nb_with_sequent(&run->goal, premises.at[i]);
        NB_TRY(nb_normalise(run, &premise, NB_GOAL) && nb_split_conjuncts(run, premise, parts));
    }
    return true;
}

bool nb_tactic_unfold(nb_run *run)
{
    const nb_formula *goal = nb_goal_of(&run->goal);
    const nb_definition *block =
        goal->kind == NB_ATOM ? nb_definition_of(run->theory, goal->args[0]) : NULL;
    const bool by_name = run->tactic->names.count > 0;
    if (nb_is_inductive_mark(nb_mark_of(goal)))
        return nb_fail(run->cx,
                       "A goal marked * or @ cannot be unfolded: only a hypothesis can give it");
    if (by_name && block)
        return nb_fail(
            run->cx,
            "Cannot unfold %s by name: write `unfold.`, or `unfold 2.` for the second clause",
            nb_shown(run, goal));
    if (by_name ? goal->kind != NB_JUDGMENT || nb_focus_of(goal) : !block)
        return nb_fail(run->cx,
                       "Cannot unfold %s: unfold takes a defined atom, or a judgment without a "
                       "focus and the name of a clause",
                       nb_shown(run, goal));
    nb_subgoals parts = {0};
    NB_TRY(by_name ? unfold_judgment(run, &parts) : unfold_atom(run, block, &parts));
    return nb_branch(run, parts);
}
