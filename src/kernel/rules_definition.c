#include "kernel/step.h"

/* At such an instance, a variable of the clause that looked like data can be a predicate. */
static bool is_impredicative(nb_ctx *cx, const nb_definition *block, const nb_term *atom)
{
    const nb_type_instance instance = nb_definition_instance(cx, block, atom);
    bool at_prop = false;
    for (size_t i = 0; i < instance.count; i++)
        at_prop |= nb_type_mentions(instance.types[i], cx->store->prop);
    for (size_t i = 0; at_prop && i < block->clauses.count; i++)
        for (size_t j = 0; j < block->clauses.at[i].variables.count; j++)
            if (nb_type_result(block->clauses.at[i].variables.at[j].type) == cx->store->prop)
                return true;
    return false;
}

void nb_step_use_definition(nb_step *step, const nb_term *atom, bool by_induction)
{
    const nb_definition *block = nb_definition_of(step->checker.theory, atom);
    const nb_stratification class = block->classes[nb_predicate_position(block, atom)];
    if (class == NB_UNCHECKED || is_impredicative(step->cx, block, atom))
        nb_step_assume(step, NB_ASSUMES_UNCHECKED, nb_head(atom)->name);
    else if (class == NB_GROUND_STRATIFIED && by_induction)
        nb_step_assume(step, NB_ASSUMES_INDUCTION, nb_head(atom)->name);
}

typedef struct opening {
    nb_step *step;
    const nb_definition *block;
    const nb_term *atom;
    nb_mark mark; /* What is left of the atom's size after one unfolding. */
    size_t index;
    nb_clause clause;
    /* On the left: */
    nb_terms support;  /* Of the atom. */
    nb_terms unused;   /* The least indices that the sequent lacks, enough for the nablas. */
    nb_terms nominals; /* Chosen so far, for the first nablas of the clause. */
    nb_terms fresh;    /* Those of them that are new to the sequent. */
} opening;

static bool prove_by_clause(const opening *o)
{
    nb_step *step = o->step;
    nb_ctx *cx = step->cx;
    const nb_terms values = step->given->terms;
    const nb_terms nominals = step->given->nominals;
    NB_TRY(nb_step_check_terms(step, o->clause.variables, values));
    NB_TRY(nb_step_check_terms(step, o->clause.nablas, nominals));
    nb_term_set used = {0};
    for (size_t i = 0; nominals.count > 0 && i < values.count; i++)
        nb_add_leaves(cx, values.at[i], NB_NOMINAL, &used);
    NB_TRY(nb_step_add_nominals(step, nominals, &used));
    if (!nb_equal(cx, nb_clause_head(cx, &o->clause, values.at, nominals.at), o->atom))
        return nb_refuse(cx, "The goal is not that instance of the clause's head");
    return nb_premise_with(step, NB_GOAL,
                           nb_clause_body(cx, o->block, &o->clause, values.at, o->mark));
}

/* The case in which each nabla of the clause has the nominal chosen for it. */
static bool try_nominals(const opening *o)
{
    nb_step *step = o->step;
    nb_ctx *cx = step->cx;
    nb_terms others = {0};
    for (size_t i = 0; i < o->support.count; i++)
        if (!nb_has_leaf(o->nominals, o->support.at[i]))
            NB_PUSH(cx, others, o->support.at[i]);
    nb_attempt attempt = nb_attempt_begin(step, o->index, o->clause.variables, others);
    attempt.nablas = o->clause.nablas;
    attempt.nominals = o->nominals;
    /* A nominal that is new to the sequent may be inside the value of any of its variables. */
    for (size_t i = 0; o->fresh.count > 0 && i < step->sequent->variables.count; i++) {
        const nb_term *old = step->sequent->variables.at[i];
        const nb_term *model = nb_raised_variable(cx, step->checker.theory, NB_EIGEN,
                                                  (nb_binder){old->name, old->type}, 0, o->fresh);
        if (model->argc == 0)
            continue;
        const nb_term *variable = nb_derived_variable(cx, old, model->head->type, 0);
        NB_PUSH(cx, attempt.raised, variable);
        nb_assign(cx, old, nb_apply(cx, variable, model->argc, model->args));
    }
    attempt.left = nb_clause_head(cx, &o->clause, attempt.values.at, o->nominals.at);
    attempt.right = nb_resolve(cx, o->atom);
    const nb_outcome outcome = nb_attempt_unify(step, &attempt);
    if (outcome != NB_UNIFIED)
        return outcome == NB_CLASH;
    const nb_formula *body = nb_clause_body(cx, o->block, &o->clause, attempt.values.at, o->mark);
    NB_TRY(nb_attempt_end(step, &attempt, NB_BORROWED(nb_terms, &body, 1)));
    for (size_t i = 0; i < o->fresh.count; i++)
        NB_TRY(nb_admit_nominal_type(&step->checker, o->fresh.at[i]->type));
    return true;
}

/* Gives the next nabla a new nominal, and then each one of the atom that is still free. */
static bool choose_nominals(opening *o)
{
    nb_ctx *cx = o->step->cx;
    nb_guard(cx);
    const size_t chosen = o->nominals.count;
    if (chosen == o->clause.nablas.count)
        return try_nominals(o);
    const nb_type *type = o->clause.nablas.at[chosen].type;
    const nb_term *fresh = nb_nominal(cx, o->unused.at[o->fresh.count]->index, type);
    NB_PUSH(cx, o->nominals, fresh);
    NB_PUSH(cx, o->fresh, fresh);
    NB_TRY(choose_nominals(o));
    o->fresh.count--;
    for (size_t i = 0; i < o->support.count; i++) {
        o->nominals.count = chosen;
        if (nb_has_leaf(o->nominals, o->support.at[i]) ||
            !nb_types_may_meet(o->support.at[i]->type, type))
            continue;
        NB_PUSH(cx, o->nominals, o->support.at[i]);
        NB_TRY(choose_nominals(o));
    }
    o->nominals.count = chosen;
    return true;
}

static nb_terms sequent_support(nb_ctx *cx, const nb_sequent *sequent)
{
    nb_term_set support = {.terms = nb_support(cx, sequent->goal)};
    for (size_t i = 0; i < sequent->size; i++)
        nb_add_leaves(cx, sequent->hypotheses[i].formula, NB_NOMINAL, &support);
    return support.terms;
}

bool nb_definition_rule(nb_step *step)
{
    nb_ctx *cx = step->cx;
    const nb_term *atom = step->formula->args[0];
    opening o = {step, nb_definition_of(step->checker.theory, atom), atom,
                 .mark = nb_mark_of(step->formula)};
    if (!o.block ||
        (o.block->coinductive ? nb_is_inductive_mark(o.mark) : nb_is_coinductive_mark(o.mark)))
        return nb_refuse(cx, "The atom has no definition that suits its annotation");
    if (step->which == NB_GOAL ? nb_is_inductive_mark(o.mark) : o.mark.sign == NB_GUARDED)
        return nb_refuse(cx,
                         "Neither a goal marked * or @ nor a hypothesis marked + can be opened");
    if (o.mark.sign != NB_PLAIN)
        o.mark.sign = nb_is_inductive_mark(o.mark) ? NB_SMALLER : NB_GUARDED;
    nb_step_use_definition(step, atom, false);
    const nb_type_instance types = nb_definition_instance(cx, o.block, atom);
    const nb_clauses clauses = o.block->clauses;
    if (step->which == NB_GOAL) {
        if (step->given->number >= clauses.count)
            return nb_refuse(cx, "There is no such clause");
        o.clause = nb_clause_instance(cx, &clauses.at[step->given->number], &types);
        return prove_by_clause(&o);
    }
    for (o.support = nb_support(cx, atom); o.index < clauses.count; o.index++) {
        if (nb_surely_clash(cx, clauses.at[o.index].head, atom))
            continue;
        o.clause = nb_clause_instance(cx, &clauses.at[o.index], &types);
        if (o.clause.nablas.count > o.unused.count)
            o.unused = nb_fresh_nominals(cx, sequent_support(cx, step->sequent), o.clause.nablas);
        NB_TRY(choose_nominals(&o));
    }
    return true;
}
