/* Backward search: which goal is solved next. */
#include "automation/auto/abstraction.h"
#include "automation/auto/solver.h"
#include "derived/unify.h"

size_t nba_count_matching_clauses(const nba_backward *d, const nb_formula *goal,
                                  const nb_term *atom)
{
    nb_ctx *cx = d->s->cx;
    if (nb_is_inductive_mark(nb_mark_of(goal)) || nb_head(atom)->kind != NB_CONSTANT)
        return 0;
    const nb_declaration *predicate =
        nb_index_predicate(cx, d->s->theory, nb_head(atom)->name).declaration;
    const nb_definition *block = predicate->definition;
    size_t count = goal->kind == NB_JUDGMENT && !nb_is_call(goal->args[0], cx->store->nil, 0);
    for (size_t i = 0; i < (block ? block->clauses.count : predicate->rules.count); i++)
        count += nb_may_unify(
            cx, NB_LOGIC, block ? block->clauses.at[i].head : predicate->rules.at[i].head, atom);
    return count;
}

/* A guess at the number of solutions, or of ways to fail. */
static size_t breadth_of(const nba_backward *d, const nba_derivation *node)
{
    enum { OF_A_DISJUNCTION = 8, OF_A_RULE = 10000, OF_A_POSTPONED_EQUATION = 1000 };
    nb_ctx *cx = d->s->cx;
    const nb_formula *goal = node->goal;
    if (goal->kind == NB_OR)
        return OF_A_DISJUNCTION;
    if (node->postponed)
        return nba_is_ready(cx, goal) ? 0 : OF_A_POSTPONED_EQUATION;
    if (nba_is_rule(goal))
        return OF_A_RULE;
    const nb_term *atom = nba_atom_of(goal) ? nb_expose(cx, nba_atom_of(goal)) : NULL;
    if (!atom || nb_is_compound_goal(cx, atom))
        return 0;
    const nb_fingerprint fingerprint = nb_formula_fingerprint(goal);
    size_t facts = 0;
    for (size_t i = 0; i < d->branch->facts.count; i++)
        facts += nba_may_use_fact(cx, &d->branch->facts.at[i], goal, fingerprint);
    for (const nba_conjunct *c = d->conjuncts; c; c = c->next)
        facts += nba_may_give(cx, c->formula, goal);
    const size_t open = nba_count_open_arguments(cx, atom);
    if (node->depth == 0)
        return facts;
    size_t ways = nba_count_matching_clauses(d, goal, atom);
    for (size_t i = 0, count = d->lemmas > 0 ? nba_lemma_count(d) : 0; i < count; i++)
        ways += nba_may_use_lemma(d, nba_lemma_at(d, i), goal);
    if (open == 0) {
        const nb_formula *now = nb_resolve(cx, goal);
        if (!(now->flags & NB_HAS_LOGIC))
            return facts + ways > 0;
        /* An open context is best filled in by the other goals. */
        return facts +
               ways * (now->kind == NB_JUDGMENT && (now->args[0]->flags & NB_HAS_LOGIC) ? 4 : 1);
    }
    /* A function is better found from an equation that waits for its arguments. */
    for (size_t i = 0; i < atom->argc; i++)
        if (nba_is_open(cx, atom->args[i]) &&
            nb_type_head(nb_type_of(cx, nb_expose(cx, atom->args[i]), NULL))->kind == NB_TYPE_ARROW)
            ways *= 8;
    return facts + ways * (open == atom->argc ? 8 * open : 2 * open);
}

nba_derivation *nba_choose_goal(nba_backward *d, const nba_agenda **goals)
{
    const nba_agenda *best = *goals;
    size_t least = SIZE_MAX;
    for (const nba_agenda *g = *goals; (*goals)->next && g && least > 0; g = g->next) {
        const size_t breadth = breadth_of(d, g->node);
        d->s->steps += 1 + d->branch->facts.count / 32;
        if (breadth < least) {
            least = breadth;
            best = g;
        }
    }
    const nba_agenda **link = goals;
    for (const nba_agenda *g = *goals; g != best; g = g->next) {
        nba_agenda *copy = nb_copy(d->s->cx, g, sizeof *g);
        *link = copy;
        link = &copy->next;
    }
    *link = best->next;
    return best->node;
}
