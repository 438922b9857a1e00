#include "automation/auto/forward.h"

#include "kernel/compare.h"
#include "kernel/judgment.h"
#include "kernel/substitute.h"
#include "search/match.h"

enum {
    MOST_USES = 6,
    MOST_CUTS = 2,
    STEPS_OF_A_USE = 2000,
    STEPS_OF_A_TEST = 300,
    LARGEST_CONCLUSION = 400,
    MOST_GUESSED = 2,
    MOST_DEFERRING_USES = 2
};

typedef struct use {
    nba_search *s;
    nba_branch *branch;
    const nba_limits *limits;
    const nba_fact *trigger;
    nba_side_prover sides;
    size_t round;
    const nba_backward *search; /* For the other premises. */
    size_t blind_steps;         /* That it had at first. */
    size_t failures;            /* Of deferred premises. */
    nba_derivation root;
    const nb_formula *conclusion;
} use;

static bool is_known(nba_search *s, const nba_branch *b, const nb_formula *formula)
{
    const nb_checkpoint start = nb_checkpoint_here(s->cx);
    nba_backward d = {s, b, .limit = s->steps + STEPS_OF_A_TEST};
    const bool known = nba_solve(&d, 1, &(nba_derivation){.goal = formula}, NULL);
    nb_backtrack(s->cx, start);
    return known;
}

/* That of the farthest hypothesis in use. */
static size_t distance_of(const nba_derivation *node)
{
    size_t distance = node->fact ? node->fact->distance : 0;
    for (size_t i = 0; i < node->count; i++) {
        const size_t part = distance_of(&node->parts[i]);
        distance = part > distance ? part : distance;
    }
    return distance;
}

static size_t lag_of(const nba_limits *limits, const nba_lemma *lemma)
{
    if (lemma->is_hypothesis || lemma->yield == NBA_YIELDS_EQUATIONS)
        return 0;
    return lemma->yield == NBA_YIELDS_WITNESSES ? limits->witness_lag : limits->fact_lag;
}

static size_t count_constructors(nb_ctx *cx, const nb_term *term)
{
    nb_guard(cx);
    size_t count = nb_head(term)->kind == NB_CONSTANT;
    for (size_t i = 0; i < term->argc; i++)
        count += count_constructors(cx, term->args[i]);
    return count;
}

static bool is_larger_than_premises(const use *u, const nb_formula *conclusion)
{
    nb_ctx *cx = u->s->cx;
    const nba_lemma *lemma = u->root.lemma;
    NB_TRY(nba_atom_of(conclusion));
    const size_t size = count_constructors(cx, nba_atom_of(lemma->conclusion));
    for (size_t i = 0; i < lemma->premises.count; i++)
        NB_TRY(!nba_atom_of(lemma->premises.at[i]) ||
               count_constructors(cx, nba_atom_of(lemma->premises.at[i])) < size);
    return true;
}

/* Whether the branch has seen the same tactic on the same hypotheses. The test for news misses that
 * when the conclusion is too intricate to match. */
static bool repeats_step(const nba_branch *b, const nba_step *step)
{
    const nb_symbols names = step->action.names;
    NB_TRY(step->action.terms.count == 0 && !nb_symbols_have(&names, NULL));
    for (const nba_path *path = b->path; path; path = path->previous) {
        const nba_action *old = &path->step->action;
        if (old->kind == step->action.kind && old->terms.count == 0 &&
            old->names.count == names.count &&
            memcmp(old->names.at, names.at, names.count * sizeof *names.at) == 0)
            return true;
    }
    return false;
}

static bool add_conclusion(use *u, const nb_formula *conclusion, size_t round)
{
    NB_TRY(!(conclusion->flags & NB_HAS_UNKNOWN_TYPE) &&
           nb_size_of(conclusion) <= LARGEST_CONCLUSION);
    /* A fact that only wraps its premises in more structure is better found backward. */
    const bool grows = !u->root.lemma->is_hypothesis && u->root.lemma->yield == NBA_YIELDS_FACTS &&
                       is_larger_than_premises(u, conclusion);
    round += grows;
    NB_TRY(conclusion->kind == NB_FALSE ||
           (round <= u->limits->rounds && !is_known(u->s, u->branch, conclusion)));
    nba_emitter e = {u->s, *u->branch,
                     .distance = (round + 1) * NBA_ROUND + !u->root.lemma->is_hypothesis};
    if (nba_defers(&u->root, false)) {
        NB_TRY(u->failures++ < MOST_DEFERRING_USES);
        e.sides = u->sides;
    }
    NB_TRY(nba_emit_lemma(&e, &u->root) &&
           (e.branch.end || !repeats_step(u->branch, e.branch.path->step)));
    *u->branch = e.branch;
    return true;
}

static void add_subterms(nb_ctx *cx, const nb_term *term, const nb_type *type, nb_terms *found)
{
    nb_guard(cx);
    bool is_new = term->loose == 0 && !nb_kind_is_formula(term->kind) &&
                  nb_types_equal(nb_type_of(cx, term, NULL), type);
    for (size_t i = 0; is_new && i < found->count; i++)
        is_new = !nb_equal(cx, found->at[i], term);
    if (is_new)
        NB_PUSH(cx, *found, term);
    for (size_t i = 0; i < term->argc; i++)
        add_subterms(cx, term->args[i], type, found);
}

/* A variable of an induction hypothesis mostly keeps the value that it has in the goal, which is
 * that of its namesake. Otherwise it is some part of the goal. */
static nb_terms likely_values(const use *u, const nb_symbol *name, const nb_type *type)
{
    nb_ctx *cx = u->s->cx;
    const nb_table *table = &u->branch->state.subgoals->table;
    nb_terms values = {0};
    for (size_t i = 0; i < table->count; i++)
        if (table->at[i].name == name && nb_type_of(cx, table->at[i].term, NULL) == type)
            NB_PUSH(cx, values, table->at[i].term);
    add_subterms(cx, nba_goal(u->branch), type, &values);
    return values;
}

/* Guesses, from `first` on, the variables of the conclusion that the premises have left open. */
static bool complete_conclusion(use *u, size_t first, size_t round)
{
    nb_ctx *cx = u->s->cx;
    const nba_lemma *lemma = u->root.lemma;
    const nb_formula *conclusion = nb_resolve(cx, u->conclusion);
    if (!(conclusion->flags & NB_HAS_LOGIC))
        return add_conclusion(u, conclusion, round);
    nb_terms open = {0};
    nb_collect(cx, conclusion, NB_LOGIC, &open);
    const size_t guesses = lemma->is_hypothesis ? u->limits->guesses : u->limits->guesses / 2;
    NB_TRY(open.count <= MOST_GUESSED && guesses > 0);
    size_t index = first;
    while (index < lemma->universals &&
           !nb_has_leaf(open, nb_head(nb_expose(cx, u->root.values.at[index]))))
        index++;
    NB_TRY(index < lemma->universals);
    const nb_term *variable = u->root.values.at[index];
    const nb_terms values = likely_values(u, lemma->variables.at[index].name,
                                          nb_type_resolve(cx, nb_type_of(cx, variable, NULL)));
    const nb_checkpoint start = nb_checkpoint_here(cx);
    for (size_t i = 0; i < values.count && i < guesses; i++, nb_backtrack(cx, start))
        if (nba_spend(u->s, 4) && nb_match_terms(cx, variable, values.at[i], NULL) &&
            complete_conclusion(u, index + 1, round))
            return true;
    return false;
}

/* Whether one hypothesis serves two premises, or the subject of the induction serves its own
 * hypothesis. Both are seldom meant. */
static bool is_unusual(const nba_derivation *use)
{
    for (size_t i = 0; i < use->count; i++) {
        const nba_derivation *part = &use->parts[i];
        if (part->reason != NBA_BY_FACT)
            continue;
        if (use->lemma->is_hypothesis && nb_mark_of(part->fact->formula).sign == NB_AT_MOST &&
            nb_mark_of(part->goal).sign == NB_PLAIN)
            return true;
        for (size_t j = 0; j < i; j++)
            if (use->parts[j].reason == NBA_BY_FACT && use->parts[j].fact->name == part->fact->name)
                return true;
    }
    return false;
}

static bool accept_use(void *data)
{
    use *u = data;
    const size_t distance = distance_of(&u->root);
    const size_t farthest = distance > u->trigger->distance ? distance : u->trigger->distance;
    /* A hypothesis of a later round gets its turn then. So no lemma feeds on its own results. */
    NB_TRY(farthest / NBA_ROUND <= u->round || u->root.lemma->yield == NBA_YIELDS_EQUATIONS);
    const bool guessed =
        u->search->blind_steps < u->blind_steps && u->root.lemma->yield != NBA_YIELDS_EQUATIONS;
    return complete_conclusion(u, 0,
                               farthest / NBA_ROUND + lag_of(u->limits, u->root.lemma) +
                                   2 * (guessed || is_unusual(&u->root)));
}

/* With `premise` beyond the last, the trigger is the lemma itself, and matches none. */
static bool use_instance(use *u, const nba_instances *instances, size_t premise)
{
    nba_search *s = u->s;
    const nba_lemma *lemma = instances->lemma;
    const bool triggered = premise < lemma->premises.count;
    /* A hypothesis of induction, or one that gives a contradiction, is worth more trouble. */
    const bool eager = triggered ? nb_is_inductive_mark(nb_mark_of(lemma->premises.at[premise]))
                                 : lemma->conclusion->kind == NB_FALSE;
    nba_use_lemma(s->cx, &u->root, instances, u->limits->premise_depth + eager);
    nba_derivation *matched = triggered ? &u->root.parts[premise] : NULL;
    if (matched) {
        NB_TRY(nba_match(s->cx, u->trigger->formula, matched->goal));
        matched->reason = NBA_BY_FACT;
        matched->fact = u->trigger;
    }
    u->conclusion = nba_instance_part(s->cx, instances, lemma->conclusion);
    nba_backward d = {s,
                      u->branch,
                      u->limits->library,
                      u->limits->premise_lemmas + eager,
                      .deferrals = eager && u->sides.prove && lemma->has_rule_premise ? 2 : 0,
                      .blind_steps = eager ? u->limits->premise_depth : 0,
                      .guessing = eager ? NBA_GUESSES_SOME : NBA_GUESSES_LITTLE,
                      .limit = s->steps + STEPS_OF_A_USE,
                      .accept = accept_use,
                      .data = u};
    if (!triggered && eager)
        d.guessing = NBA_GUESSES_ALL;
    u->search = &d;
    u->blind_steps = d.blind_steps;
    return nba_solve(&d, u->root.count, u->root.parts, matched);
}

static bool use_once(use *u, const nba_lemma *lemma, size_t premise)
{
    nb_ctx *cx = u->s->cx;
    const nb_checkpoint start = nb_checkpoint_here(cx);
    const nb_terms nominals = u->branch->nominals;
    nba_instances instances = nba_instances_of(cx, u->s->theory, lemma, nominals);
    const nb_checkpoint point = nb_checkpoint_here(cx);
    for (; nba_next_choice(&instances); nb_backtrack(cx, point)) {
        if (!nba_spend(u->s, 3 + lemma->variables.count * (1 + nominals.count) / 2))
            break;
        if (nba_make_instance(cx, &instances) && use_instance(u, &instances, premise)) {
            nb_trail_undo(cx, start.trail);
            return true;
        }
    }
    nb_backtrack(cx, start);
    return false;
}

static bool accept_cut(void *data)
{
    use *u = data;
    const nb_formula *conclusion = nb_resolve(u->s->cx, u->root.goal);
    const size_t round = distance_of(&u->root) / NBA_ROUND + u->limits->witness_lag;
    NB_TRY(u->root.count > 0 && !(conclusion->flags & NB_HAS_LOGIC) && round <= u->limits->rounds &&
           !is_known(u->s, u->branch, conclusion));
    nba_emitter e = {u->s, *u->branch, .distance = (round + 1) * NBA_ROUND};
    NB_TRY(nba_emit_lemma(&e, &u->root));
    /* What was made on the way says no more than the result. */
    for (size_t i = u->branch->facts.count; i + 1 < e.branch.facts.count; i++)
        e.branch.facts.at[i].duplicate = true;
    *u->branch = e.branch;
    return true;
}

/* Discharges all the entries of a hypothetical judgment by other hypotheses. */
static bool cut_once(use *u)
{
    nb_ctx *cx = u->s->cx;
    const nb_formula *given = u->trigger->formula;
    NB_TRY(given->kind == NB_JUDGMENT && nb_is_call(given->args[0], cx->store->cons, 2));
    const nb_checkpoint start = nb_checkpoint_here(cx);
    const nb_term *head = nb_head(given->args[1]);
    nb_terms args = {0};
    for (size_t i = 0; i < given->args[1]->argc; i++) {
        const nb_binder binder = {NULL, nb_type_of(cx, given->args[1]->args[i], NULL)};
        NB_PUSH(cx, args,
                nb_raised_variable(cx, u->s->theory, NB_LOGIC, binder, 0, u->branch->nominals));
    }
    const nb_term *tail = nb_context_read(cx, given->args[0]).tail;
    u->root = (nba_derivation){nb_judgment(cx, tail ? tail : cx->store->empty_context, NULL,
                                           nb_apply(cx, head, args.count, args.at), (nb_mark){0}),
                               .depth = 1};
    nba_backward d = {u->s,
                      u->branch,
                      .lemmas = 1,
                      .limit = u->s->steps + STEPS_OF_A_TEST,
                      .accept = accept_cut,
                      .data = u};
    const bool cut = head->kind == NB_CONSTANT && nba_solve_by_cut(&d, &u->root, u->trigger);
    if (cut)
        nb_trail_undo(cx, start.trail);
    else
        nb_backtrack(cx, start);
    return cut;
}

bool nba_reason_forward(nba_search *s, nba_branch *b, const nba_limits *limits, size_t position,
                        nba_yield kind, size_t round, nba_side_prover sides)
{
    const size_t length = b->length;
    const size_t locals = kind == NBA_YIELDS_EQUATIONS ? b->facts.count : 0;
    const size_t theorems =
        nba_library_size(s, limits->library * (kind == NBA_YIELDS_EQUATIONS ? 2 : 1));
    const nba_fact trigger = b->facts.at[position];
    b->facts.at[position].found.applied |= 1U << kind;
    s->steps += 1 + theorems / 8;
    use cut = {s, b, limits, .trigger = &trigger};
    for (size_t uses = 0; kind == NBA_YIELDS_WITNESSES && uses < MOST_CUTS && cut_once(&cut);
         uses++)
        continue;
    for (size_t i = 0; i < locals + theorems; i++) {
        const nba_lemma *lemma = i < locals ? b->facts.at[i].lemma : s->library.at[i - locals];
        if (!lemma || (i < locals ? b->facts.at[i].duplicate : lemma->yield != kind))
            continue;
        for (size_t j = 0; j <= lemma->premises.count; j++) {
            if (j < lemma->premises.count
                    ? !nba_may_give(s->cx, trigger.formula, lemma->premises.at[j])
                    : lemma != trigger.lemma || (lemma->statement->flags & NB_HAS_MARK))
                continue;
            use u = {s, b, limits, &trigger, sides, .round = round};
            for (size_t uses = 0; uses < MOST_USES && use_once(&u, lemma, j); uses++) {
                /* An instantiation makes the hypothesis due again, or may have changed the lemma. */
                if (b->end || b->facts.at[position].born != trigger.born)
                    return true;
                lemma = i < locals ? b->facts.at[i].lemma : lemma;
            }
        }
    }
    return b->length > length;
}

static bool holds_lemmas(const nba_search *s, const nba_lemma *lemma)
{
    const nb_formula *statement = lemma->statement;
    NB_TRY(!lemma->proof && lemma->parameters.count == 0);
    if (statement->kind != NB_ATOM)
        return !nba_is_rule(statement) && lemma->premises.count == 0;
    const nb_definition *block = nb_definition_of(s->theory, statement->args[0]);
    return block && block->clauses.count == 1 && nba_has_rule(s->cx, block->clauses.at[0].body);
}

void nba_unpack_theorems(nba_search *s, nba_branch *b, const nba_limits *limits)
{
    size_t left = limits->library / 12;
    for (size_t i = 0; !b->end && left > 0 && i < nba_library_size(s, limits->library); i++) {
        const nba_lemma *lemma = s->library.at[i];
        if (holds_lemmas(s, lemma) && !nb_hypothesis_named(b->state.subgoals, lemma->name))
            left -= nba_advance(s, b, nba_action_on(s->cx, NB_TACTIC_APPLY, lemma->name),
                                (nb_symbols){0}, 1);
    }
}
