/* Backward search: a goal from a clause of a definition, the specification or the context. */
#include "automation/auto/solver.h"
#include "derived/unify.h"
#include "kernel/compare.h"
#include "search/unfold.h"

bool nba_solve_by_definition(nba_backward *d, nba_derivation *node, const nb_formula *goal,
                             const nba_agenda *rest)
{
    nb_ctx *cx = d->s->cx;
    const nb_definition *block = nb_definition_of(d->s->theory, goal->args[0]);
    NB_TRY(block);
    nb_unfolder unfolder = nb_unfolder_for(cx, d->s->theory, block, goal, 0);
    while (nb_next_candidate(&unfolder) && nba_may_go_on(d, 2)) {
        const nba_choice_point point = nba_choice_here(d);
        const nb_formula *body = nb_try_candidate(&unfolder);
        if (body) {
            nba_explain(cx, node, NBA_BY_CLAUSE, 1 + unfolder.match.set_aside.count);
            nba_add_part(node, body, node->depth - 1);
            nba_add_equations(node, unfolder.match.set_aside);
            if (nba_solve_parts(d, node, rest))
                return true;
        }
        nba_return_to(d, &point);
    }
    return false;
}

/* `fact` is the hypothesis that puts the rules in the context, or NULL. */
static bool solve_by_rules(nba_backward *d, nba_derivation *node, const nb_formula *goal,
                           nb_rules rules, const nba_fact *fact, const nba_agenda *rest)
{
    nb_ctx *cx = d->s->cx;
    const nb_terms support = nb_support(cx, goal);
    const nba_choice_point point = nba_choice_here(d);
    for (size_t i = 0; i < rules.count; i++) {
        if (!nb_may_unify(cx, NB_LOGIC, rules.at[i].head, goal->args[1]) ||
            nba_is_open(cx, rules.at[i].head))
            continue;
        NB_TRY(nba_may_go_on(d, 2));
        const nb_type_instance types = nb_type_unknowns(cx, rules.at[i].parameters);
        const nb_rule rule = nb_rule_instance(cx, &rules.at[i], &types);
        nb_head_match match = {d->s->theory, rule.variables, .nominals = support};
        if (nb_match_head(cx, &match, rule.head, goal->args[1])) {
            nba_explain(cx, node, NBA_BY_CLAUSE, rule.premises.count + match.set_aside.count);
            node->fact = fact;
            for (size_t j = 0; j < rule.premises.count; j++) {
                const nb_term *premise =
                    nb_instantiate(cx, rule.premises.at[j], match.values.count, match.values.at);
                nba_add_part(node, nb_judgment(cx, goal->args[0], NULL, premise, (nb_mark){0}),
                             node->depth - 1);
            }
            nba_add_equations(node, match.set_aside);
            if (nba_solve_parts(d, node, rest))
                return true;
        }
        nba_return_to(d, &point);
    }
    return false;
}

/* F, if the fact is `member F tail`. */
static const nb_term *member_of(nb_ctx *cx, const nba_fact *fact, const nb_term *tail)
{
    const nb_term *atom = fact->formula->kind == NB_ATOM ? fact->formula->args[0] : NULL;
    const bool fits = atom && !fact->duplicate && nb_is_call(atom, cx->store->member, 2) &&
                      atom->head->type->args[0] == cx->store->o &&
                      nb_equal(cx, atom->args[1], tail);
    return fits ? atom->args[0] : NULL;
}

static nb_rules program_rules(const nba_backward *d, const nb_term *atom)
{
    const nb_term *head = nb_head(atom);
    return head->kind == NB_CONSTANT
               ? nb_index_predicate(d->s->cx, d->s->theory, head->name).declaration->rules
               : (nb_rules){0};
}

bool nba_solve_by_specification(nba_backward *d, nba_derivation *node, const nb_formula *goal,
                                const nba_agenda *rest)
{
    nb_ctx *cx = d->s->cx;
    if (nb_focus_of(goal))
        return solve_by_rules(d, node, goal, nb_rules_of(cx, nb_focus_of(goal)), NULL, rest);
    const nb_context context = nb_context_read(cx, goal->args[0]);
    for (size_t i = 0; i < context.entries.count; i++)
        if (solve_by_rules(d, node, goal, nb_rules_of(cx, context.entries.at[i]), NULL, rest))
            return true;
    for (size_t i = 0; context.tail && i < d->branch->facts.count; i++) {
        const nba_fact *fact = &d->branch->facts.at[i];
        const nb_term *entry = member_of(cx, fact, context.tail);
        if (entry && solve_by_rules(d, node, goal, nb_rules_of(cx, entry), fact, rest))
            return true;
    }
    return solve_by_rules(d, node, goal, program_rules(d, goal->args[1]), NULL, rest);
}
