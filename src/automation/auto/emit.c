#include "automation/auto/emit.h"

#include "derived/unify.h"
#include "kernel/compare.h"
#include "kernel/judgment.h"
#include "kernel/substitute.h"

/* What `search` needs to find a derivation again. */
typedef struct support {
    nb_symbols uses;
    size_t depth;
} support;

static bool prepare(nba_emitter *e, const nba_derivation *node, bool stepwise, support *needed);

/* A closed term without nominals, or NULL. */
static const nb_term *some_term(const nba_emitter *e, const nb_type *type)
{
    nb_ctx *cx = e->s->cx;
    type = nb_type_resolve(cx, type);
    const nb_type *result = nb_type_result(type);
    size_t arity = 0;
    while (nb_type_after(type, arity) != result)
        arity++;
    const nb_term *body = result == cx->store->olist ? cx->store->empty_context : NULL;
    const nb_table *table = &e->branch.state.subgoals->table;
    for (size_t i = 0; !body && i < table->count; i++)
        if (!table->at[i].retired && table->at[i].term->type == result)
            body = table->at[i].term;
    const nb_entries entries = body ? (nb_entries){0} : nb_theory_entries(cx, e->s->theory);
    for (size_t i = 0; !body && i < entries.count; i++)
        if (entries.at[i]->kind == NB_ENTRY_CONSTANT && entries.at[i]->type == result)
            body = nb_constant(cx, entries.at[i]->name, result);
    return body ? nb_abstraction(cx, type, arity, body) : NULL;
}

/* Resolves `*term`, after giving any value to the logic variables that the derivation left open. */
static bool make_ground(const nba_emitter *e, const nb_term **term)
{
    nb_ctx *cx = e->s->cx;
    nb_terms open = {0};
    nb_collect(cx, *term, NB_LOGIC, &open);
    for (size_t i = 0; i < open.count; i++) {
        const nb_term *value = some_term(e, open.at[i]->type);
        NB_TRY(value);
        nb_assign(cx, open.at[i], value);
    }
    *term = nb_resolve(cx, *term);
    return !((*term)->flags & NB_HAS_UNKNOWN_TYPE);
}

static bool ground_values(const nba_emitter *e, nb_terms values, nb_terms *ground)
{
    *ground = (nb_terms){0};
    for (size_t i = 0; i < values.count; i++) {
        NB_PUSH(e->s->cx, *ground, values.at[i]);
        NB_TRY(make_ground(e, &ground->at[i]));
    }
    return true;
}

static const nba_fact *fact_that_gives(const nba_emitter *e, const nb_formula *formula)
{
    for (size_t i = 0; i < e->branch.facts.count; i++)
        if (nb_entails(e->s->cx, e->branch.facts.at[i].formula, formula))
            return &e->branch.facts.at[i];
    return NULL;
}

static const nb_symbol *last_name(const nba_emitter *e)
{
    assert(e->branch.facts.count > 0);
    return e->branch.facts.at[e->branch.facts.count - 1].name;
}

/* Without the types of binders if they can be inferred. */
static bool advance(nba_emitter *e, nba_action action, nb_symbols uses)
{
    if (nba_advance(e->s, &e->branch, action, uses, e->distance))
        return true;
    action.typed = true;
    return e->s->cx->error.kind == NB_ERROR_TYPING && action.terms.count > 0 &&
           nba_advance(e->s, &e->branch, action, uses, e->distance);
}

static nba_action assertion(nb_ctx *cx, const nb_formula *formula, size_t depth)
{
    nba_action action = {NB_TACTIC_ASSERT, .has_number = true, .number = depth};
    NB_PUSH(cx, action.terms, formula);
    return action;
}

static bool assert_by_search(nba_emitter *e, const nb_formula *formula, support needed)
{
    return make_ground(e, &formula) &&
           advance(e, assertion(e->s->cx, formula, needed.depth + !needed.depth), needed.uses);
}

static bool open_assertion(nba_emitter *e, const nb_formula *formula, nba_fork *fork)
{
    nba_action action = assertion(e->s->cx, formula, 0);
    action.typed = true;
    return nba_fork_by(e->s, &e->branch, action, (nb_symbols){0}, e->distance, fork);
}

/* The name under which `apply` finds the lemma, or NULL. */
static const nb_symbol *bring_in(nba_emitter *e, const nba_lemma *lemma)
{
    if (!lemma->proof) {
        const bool hidden = nb_hypothesis_named(e->branch.state.subgoals, lemma->name);
        return lemma->is_hypothesis || !hidden ? lemma->name : NULL;
    }
    const nba_fact *fact = fact_that_gives(e, lemma->statement);
    if (fact)
        return fact->name;
    nba_fork fork;
    if (!open_assertion(e, lemma->statement, &fork))
        return NULL;
    fork.step->action.states_lemma = true;
    e->branch = nba_after_side(e->s, fork, lemma->proof);
    e->branch.facts.at[e->branch.facts.count - 1].duplicate = true; /* Of the library's. */
    return last_name(e);
}

static bool emit_deferred(nba_emitter *e, const nb_formula *formula)
{
    nba_fork fork;
    NB_TRY(!(formula->flags & NB_HAS_MARK) && make_ground(e, &formula) &&
           open_assertion(e, formula, &fork));
    const nba_script *side = e->sides.prove(e->sides.data, &fork.branches[0]);
    NB_TRY(side);
    e->branch = nba_after_side(e->s, fork, side);
    return true;
}

static void mark_variables(nb_ctx *cx, const nb_term *term, size_t depth, nb_terms values)
{
    nb_guard(cx);
    const nb_term *head = nb_head(term);
    if (head->kind == NB_BOUND && head->index >= depth)
        values.at[values.count - 1 - (head->index - depth)] = NULL;
    for (size_t i = 0; term->loose > depth && i < term->argc; i++)
        mark_variables(cx, term->args[i], depth + nb_binds(term), values);
}

/* Leaves out the values that `apply` finds by matching its arguments. */
static nb_terms values_to_give(const nba_emitter *e, const nba_derivation *node,
                               const nba_action *action)
{
    nb_ctx *cx = e->s->cx;
    const nba_lemma *lemma = node->lemma;
    nb_terms values = action->terms;
    values.at = nb_copy(cx, values.at, values.count * sizeof *values.at);
    for (size_t i = 0; i < lemma->premises.count; i++) {
        const nb_symbol *name = action->names.at[i + 1];
        if (!name)
            continue;
        const nb_formula *premise = lemma->premises.at[i];
        const nb_formula *given = nb_hypothesis_named(e->branch.state.subgoals, name);
        /* Abella's matching under a quantifier confuses its variable with a free namesake. */
        if (premise->flags & NB_HAS_QUANTIFIER)
            return action->terms;
        if (premise->kind == NB_JUDGMENT &&
            !nb_equal(cx, given->args[0], node->parts[i].goal->args[0]))
            return action->terms;
        /* Abella leaves a context variable open that has nothing to stand for. */
        const bool binds_context =
            premise->kind != NB_JUDGMENT || nb_context_read(cx, given->args[0]).tail;
        mark_variables(cx, binds_context ? premise : premise->args[1], 0, values);
    }
    /* With more than one nominal to choose from, `apply` might take another. */
    if (lemma->universals < values.count && e->branch.nominals.count > 1)
        return action->terms;
    for (size_t i = 0; i < values.count; i++)
        if (values.at[i])
            return lemma->universals < values.count ? action->terms : values;
    return (nb_terms){0};
}

static bool apply_lemma(nba_emitter *e, const nba_derivation *node, bool stepwise)
{
    nb_ctx *cx = e->s->cx;
    const nba_lemma *lemma = node->lemma;
    nba_action action = nba_action_on(cx, NB_TACTIC_APPLY, bring_in(e, lemma));
    NB_TRY(action.names.at[0] && ground_values(e, node->values, &action.terms));
    for (size_t i = 0; i < node->types.count; i++)
        NB_PUSH(cx, action.types, nb_ground_type(cx, node->types.at[i]));
    support needed = {0};
    for (size_t i = 0; i < lemma->premises.count; i++) {
        support own = {0};
        NB_TRY(prepare(e, &node->parts[i], stepwise, &own));
        const nba_fact *fact = fact_that_gives(e, nb_resolve(cx, node->parts[i].goal));
        NB_PUSH(cx, action.names, fact ? fact->name : NULL);
        for (size_t j = 0; !fact && j < own.uses.count; j++)
            NB_PUSH(cx, needed.uses, own.uses.at[j]);
        action.has_number |= !fact;
        action.number = !fact && own.depth > action.number ? own.depth : action.number;
    }
    /* Without arguments, nothing would tell `apply` the types. */
    action.typed = action.types.count > 0 && lemma->premises.count == 0;
    nba_action shorter = action;
    shorter.terms = values_to_give(e, node, &action);
    return advance(e, shorter, needed.uses) ||
           (shorter.terms.at != action.terms.at && advance(e, action, needed.uses));
}

/* `inst` replaces one nominal after another, so none may be in an earlier value. */
static bool order_instances(nb_ctx *cx, nb_terms pairs, nb_terms *ordered)
{
    nb_terms waiting = {0};
    for (size_t i = 0; i < pairs.count; i += 2)
        if (!nb_equal(cx, pairs.at[i], pairs.at[i + 1]))
            NB_PUSH(cx, waiting, pairs.at[i]);
    while (waiting.count > 0) {
        size_t i = 0;
        for (; i < pairs.count; i += 2) {
            const nb_terms mentioned = nb_support(cx, pairs.at[i + 1]);
            bool ready = nb_has_leaf(waiting, pairs.at[i]);
            for (size_t j = 0; j < waiting.count; j++)
                ready &= waiting.at[j] == pairs.at[i] || !nb_has_leaf(mentioned, waiting.at[j]);
            if (ready)
                break;
        }
        NB_TRY(i < pairs.count);
        NB_PUSH(cx, *ordered, pairs.at[i]);
        NB_PUSH(cx, *ordered, pairs.at[i + 1]);
        const size_t position = nb_leaf_position(waiting, pairs.at[i]);
        waiting.at[position] = waiting.at[--waiting.count];
    }
    return true;
}

static bool cut_entry(nba_emitter *e, const nba_derivation *part, bool stepwise,
                      const nb_symbol **major)
{
    nb_ctx *cx = e->s->cx;
    support needed = {0};
    const nb_formula *wanted = part->goal;
    NB_TRY(make_ground(e, &wanted));
    if (nb_context_includes(cx, wanted->args[0],
                            nb_context_cons(cx, wanted->args[1], cx->store->empty_context)))
        return true;
    NB_TRY(prepare(e, part, stepwise, &needed));
    nba_action cut = nba_action_on(cx, NB_TACTIC_CUT, *major);
    /* A hypothesis would have a compound goal reduced, so that is left to `cut`'s own search. */
    if (!nb_is_compound_goal(cx, wanted->args[1])) {
        const nba_fact *minor = fact_that_gives(e, wanted);
        NB_TRY(minor || assert_by_search(e, wanted, needed));
        NB_PUSH(cx, cut.names, minor ? minor->name : last_name(e));
        needed.uses.count = 0;
    }
    NB_TRY(advance(e, cut, needed.uses));
    *major = last_name(e);
    return true;
}

static bool emit_cut(nba_emitter *e, const nba_derivation *node, bool stepwise,
                     const nb_symbol **result)
{
    nb_ctx *cx = e->s->cx;
    nb_terms pairs;
    nba_action inst = nba_action_on(cx, NB_TACTIC_INST, node->fact->name);
    NB_TRY(ground_values(e, node->values, &pairs) && order_instances(cx, pairs, &inst.terms));
    NB_TRY(inst.terms.count == 0 || advance(e, inst, (nb_symbols){0}));
    *result = inst.terms.count > 0 ? last_name(e) : node->fact->name;
    for (size_t i = 0; i < node->count; i++)
        NB_TRY(cut_entry(e, &node->parts[i], stepwise, result));
    return true;
}

static bool prepare_parts(nba_emitter *e, const nba_derivation *node, bool stepwise,
                          support *needed)
{
    nb_ctx *cx = e->s->cx;
    support own = {0};
    if (node->fact)
        NB_PUSH(cx, own.uses, node->fact->name);
    for (size_t i = 0; i < node->count; i++)
        NB_TRY(prepare(e, &node->parts[i], stepwise, &own));
    own.depth += node->reason == NBA_BY_CLAUSE;
    if (stepwise && node->reason == NBA_BY_CLAUSE && !(node->goal->flags & NB_HAS_MARK)) {
        NB_TRY(assert_by_search(e, node->goal, own));
        NB_PUSH(cx, needed->uses, last_name(e));
        return true;
    }
    for (size_t i = 0; i < own.uses.count; i++)
        NB_PUSH(cx, needed->uses, own.uses.at[i]);
    needed->depth = own.depth > needed->depth ? own.depth : needed->depth;
    return true;
}

/* Adds the hypotheses from which `search` finds the derivation. `stepwise` adds one for each clause
 * too, for when `search` would be lost in its own order. */
static bool prepare(nba_emitter *e, const nba_derivation *node, bool stepwise, support *needed)
{
    nb_ctx *cx = e->s->cx;
    nb_guard(cx);
    const size_t first = e->branch.facts.count;
    if (node->reason == NBA_BY_CUT) {
        const nb_symbol *result;
        NB_TRY(emit_cut(e, node, stepwise, &result));
        NB_PUSH(cx, needed->uses, result);
        return true;
    }
    if (node->reason != NBA_BY_LEMMA && node->reason != NBA_BY_DEFERRING)
        return prepare_parts(e, node, stepwise, needed);
    NB_TRY(node->reason == NBA_BY_LEMMA ? apply_lemma(e, node, stepwise)
                                        : emit_deferred(e, node->goal));
    NB_TRY(!e->branch.end);
    for (size_t i = first; i < e->branch.facts.count; i++)
        if (e->branch.facts.at[i].born == e->branch.length)
            NB_PUSH(cx, needed->uses, e->branch.facts.at[i].name);
    return true;
}

static bool mentions_witness(nb_ctx *cx, const nb_term *term)
{
    nb_terms variables = {0};
    nb_collect(cx, term, NB_EIGEN, &variables);
    for (size_t i = 0; i < variables.count; i++)
        if (!variables.at[i]->name)
            return true;
    return false;
}

/* Whether the derivation needs a witness. `*first` gets a use of a lemma that gives one and needs
 * none, if there is one. */
static bool needs_witness(nb_ctx *cx, const nba_derivation *node, const nba_derivation **first)
{
    nb_guard(cx);
    bool needs = node->reason == NBA_BY_WITNESS;
    for (size_t i = 0; i < node->count; i++)
        needs |= needs_witness(cx, &node->parts[i], first);
    if (node->reason != NBA_BY_LEMMA || !node->lemma->has_witnesses)
        return needs;
    for (size_t i = 0; i < node->values.count; i++)
        needs |= mentions_witness(cx, node->values.at[i]);
    if (!needs && !*first)
        *first = node;
    return true;
}

static bool close_by_search(nba_emitter *e, const nba_derivation *node, bool stepwise)
{
    support needed = {0};
    NB_TRY(prepare(e, node, stepwise, &needed));
    const nba_action search = {NB_TACTIC_SEARCH, .has_number = true, .number = needed.depth};
    return advance(e, search, needed.uses);
}

static bool emit_either_way(nba_emitter *e, const nba_derivation *node,
                            bool (*emit)(nba_emitter *e, const nba_derivation *node, bool stepwise))
{
    const nba_branch before = e->branch;
    const nb_checkpoint start = nb_checkpoint_here(e->s->cx);
    if (emit(e, node, false))
        return true;
    nb_backtrack(e->s->cx, start);
    e->branch = before;
    return !e->sides.prove && emit(e, node, true);
}

bool nba_emit_lemma(nba_emitter *e, const nba_derivation *node)
{
    return node->reason == NBA_BY_CUT ? emit_cut(e, node, false, &(const nb_symbol *){NULL})
                                      : emit_either_way(e, node, apply_lemma);
}

bool nba_defers(const nba_derivation *node, bool marked)
{
    bool found = node->reason == NBA_BY_DEFERRING && (!marked || (node->goal->flags & NB_HAS_MARK));
    for (size_t i = 0; i < node->count; i++)
        found |= nba_defers(&node->parts[i], marked);
    return found;
}

/* A mark cannot be written in an assertion. So only the first choice of the derivation is taken,
 * which brings the marked formula nearer to being the goal. */
static bool close_after_choice(nba_emitter *e, const nba_derivation *node)
{
    const nb_formula *goal = node->goal;
    NB_TRY(node->reason == NBA_BY_LOGIC && (goal->kind == NB_EXISTS || goal->kind == NB_OR));
    nba_action choice = {.kind = NB_TACTIC_EXISTS};
    if (goal->kind == NB_OR)
        choice.kind = node->parts[0].goal == goal->args[0] ? NB_TACTIC_LEFT : NB_TACTIC_RIGHT;
    else
        NB_TRY(ground_values(e, node->values, &choice.terms));
    NB_TRY(advance(e, choice, (nb_symbols){0}));
    e->branch.end = e->sides.prove(e->sides.data, &e->branch);
    return e->branch.end != NULL;
}

bool nba_emit_proof(nba_emitter *e, const nba_derivation *node)
{
    if (nba_defers(node, true))
        return close_after_choice(e, node);
    const nba_derivation *first = NULL;
    if (needs_witness(e->s->cx, node, &first))
        return first && nba_emit_lemma(e, first);
    return emit_either_way(e, node, close_by_search);
}
