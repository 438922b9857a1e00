#include "automation/auto/cases.h"

#include "derived/unify.h"

bool nba_analyse(nba_search *s, const nba_branch *b, size_t position, size_t further,
                 nba_fork *fork)
{
    const nba_fact *fact = &b->facts.at[position];
    nba_action action = nba_action_on(s->cx, NB_TACTIC_CASE, fact->name);
    action.keep = nba_atom_of(fact->formula) != NULL;
    NB_TRY(nba_fork_by(s, b, action, (nb_symbols){0}, fact->distance + further, fork));
    for (size_t i = 0; action.keep && i < fork->step->count; i++)
        fork->branches[i].facts.at[position].analysed = true;
    return true;
}

static const nb_declaration *predicate_of(const nba_search *s, const nb_formula *formula)
{
    const nb_term *atom = nba_atom_of(formula);
    return atom && nb_head(atom)->kind == NB_CONSTANT
               ? nb_index_predicate(s->cx, s->theory, nb_head(atom)->name).declaration
               : NULL;
}

size_t nba_count_clauses(nba_search *s, const nb_formula *formula, bool fitting)
{
    const nb_declaration *predicate = predicate_of(s, formula);
    if (!predicate)
        return 0;
    const nb_definition *block = predicate->definition;
    size_t count = 0;
    for (size_t i = 0; i < (block ? block->clauses.count : predicate->rules.count); i++) {
        const nb_term *head = block ? block->clauses.at[i].head : predicate->rules.at[i].head;
        count += nb_head(head)->name == predicate->name &&
                 (!fitting || nb_may_unify(s->cx, NB_EIGEN, head, nba_atom_of(formula)));
    }
    return count;
}

static bool has_context_case(const nb_ctx *cx, const nb_formula *formula)
{
    return formula->kind == NB_JUDGMENT && !nb_focus_of(formula) &&
           !nb_is_call(formula->args[0], cx->store->nil, 0);
}

/* Whether its cases are among those of its predicate's clauses, and that of the context. */
static bool goes_by_clauses(const nba_search *s, const nb_formula *formula)
{
    const nb_declaration *predicate = predicate_of(s, formula);
    return predicate &&
           (formula->kind == NB_ATOM ? predicate->definition && formula->sign != NB_GUARDED
                                     : !nb_focus_of(formula));
}

static bool may_have_cases(const nba_search *s, const nb_formula *formula)
{
    if (formula->kind == NB_JUDGMENT && nb_focus_of(formula))
        return predicate_of(s, formula) && nb_head(nb_focus_of(formula))->kind != NB_EIGEN;
    return !nba_atom_of(formula) || goes_by_clauses(s, formula);
}

bool nba_count_cases(nba_search *s, nba_branch *b, size_t position)
{
    enum { FEW = 3 };
    nba_fact *fact = &b->facts.at[position];
    if (fact->analysed || fact->found.counted)
        return !fact->analysed;
    const nb_formula *formula = fact->formula;
    fact->found.counted = true;
    fact->found.has_context_case = has_context_case(s->cx, formula);
    s->steps += 2;
    if (!may_have_cases(s, formula)) {
        /* Its predicate or its focus may yet be instantiated. */
        fact->found.cases = UINT16_MAX;
        return true;
    }
    if (goes_by_clauses(s, formula)) {
        /* With many clauses, or with all that there are, a trial would tell little more. */
        const size_t count = nba_count_clauses(s, formula, true);
        fact->found.cases = count < UINT16_MAX ? (uint16_t)count : UINT16_MAX;
        if (count == 0 || count > FEW ||
            (count == 1 && fact->distance < NBA_ROUND && !(formula->flags & NB_HAS_NOMINAL)))
            return true;
    }
    const nb_checkpoint start = nb_checkpoint_here(s->cx);
    nba_fork fork;
    const bool applies = nba_analyse(s, b, position, 0, &fork);
    fact->found.cases = applies ? (uint16_t)(fork.step->count - fact->found.has_context_case) : 0;
    nb_backtrack(s->cx, start);
    fact->analysed = !applies;
    return !fact->analysed;
}

size_t nba_count_survivors(nba_search *s, nba_fork fork)
{
    size_t survivors = 0;
    for (size_t i = 0; i < fork.step->count; i++) {
        const nba_branch *b = &fork.branches[i];
        bool survives =
            b->state.subgoals->origin.kind != NB_ORIGIN_CONTEXT || i + 1 < fork.step->count;
        for (size_t j = 0; survives && j < b->facts.count; j++) {
            const nba_fact *fact = &b->facts.at[j];
            if (fact->born == b->length && !fact->analysed && nba_spend(s, 1))
                survives = !goes_by_clauses(s, fact->formula) ||
                           nba_count_clauses(s, fact->formula, true) > 0;
        }
        survivors += survives;
    }
    return survivors;
}

bool nba_recurs(nba_fork fork, const nb_formula *formula)
{
    const size_t old = nb_hypothesis_count(fork.step->before);
    for (size_t i = 0; i < fork.step->count; i++) {
        for (size_t j = old; j < fork.branches[i].facts.count; j++) {
            const nb_term *atom = nba_atom_of(fork.branches[i].facts.at[j].formula);
            if (atom && nb_head(atom)->name == nb_head(nba_atom_of(formula))->name)
                return true;
        }
    }
    return false;
}
