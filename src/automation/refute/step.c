/* One step on one goal: its options, their order and their cost. */
#include "automation/refute/goal.h"
#include "derived/unify.h"
#include "kernel/compare.h"
#include "kernel/definition.h"
#include "kernel/judgment.h"
#include "kernel/support.h"
#include "search/unfold.h"

enum {
    LEVELS_PER_STEP = 3, /* Below each binder, variables have one more argument to unify. */
    CONTEXT_NODES_PER_STEP = 24,
    ROUNDS_PER_GUESS = 6,
    FREE_IDLE_STEPS = 3, /* More steps in a row that take no input apart may be a loop. */
};

typedef struct step {
    nb_walk *walk;
    nb_open_goals all;
    size_t position;
    nb_open_goal model; /* For the subgoals. */
    nb_walk_progress progress;
    bool recursive, guessed, matched;
} step;

static bool is_recursive_call(const nb_open_goal *call, const nb_open_goal *caller)
{
    return call->predicate && caller->predicate &&
           (call->predicate == caller->predicate ||
            (call->predicate->block && call->predicate->block == caller->predicate->block));
}

/* The recursive calls share what is left. What a guess needs besides, a type say, stays small. */
static void share_fuel(const step *s, nb_open_goals made)
{
    nb_finder *f = s->walk->f;
    const nb_open_goal *parent = s->all.at[s->position];
    size_t calls = 0;
    for (size_t i = s->position; i < made.count; i++)
        calls += is_recursive_call(made.at[i], parent);
    size_t left = parent->fuel - (parent->fuel > 0);
    for (size_t i = s->position; i < made.count; i++) {
        nb_open_goal *child = made.at[i];
        if (is_recursive_call(child, parent)) {
            child->fuel = calls > 1 ? nb_random_below(f, 2 * left / calls + 1) : left;
            left -= child->fuel;
            calls--;
        } else if (parent->predicate) {
            const size_t most = s->recursive ? 2 + parent->fuel / 4 : 3 + parent->fuel;
            child->fuel = s->recursive && nb_random_below(f, 4) > 0 ? 0 : nb_random_below(f, most);
        }
    }
}

static bool go_on(step *s, nb_open_goals made)
{
    s->matched = true;
    if (s->walk->random_size && s->guessed)
        share_fuel(s, made);
    return nb_solve_rest(s->walk, made, s->all, s->position, s->progress);
}

static bool use_rule(step *s, const nb_rule *generic, const nb_term *atom)
{
    nb_finder *f = s->walk->f;
    nb_ctx *cx = f->cx;
    const nb_type_instance types = nb_type_unknowns(cx, generic->parameters);
    const nb_rule rule = nb_rule_instance(cx, generic, &types);
    nb_head_match match = {f->theory, rule.variables, .level = s->model.level};
    NB_TRY(nb_match_head(cx, &match, rule.head, atom));
    nb_open_goals made = nb_goals_before(cx, s->all, s->position);
    nb_add_equations(cx, &made, s->model, match.set_aside);
    const nb_open_goal **premises = NB_ARRAY(cx, const nb_open_goal *, rule.premises.count);
    for (size_t i = 0; i < rule.premises.count; i++) {
        const size_t first = made.count;
        nb_add_judgment(
            f, &made, s->model,
            nb_instantiate(cx, rule.premises.at[i], match.values.count, match.values.at));
        premises[i] = made.count == first + 1 ? made.at[first] : NULL;
    }
    s->all.at[s->position]->premises = premises;
    return go_on(s, made);
}

/* `M x` in a head is no pattern while M could hold the name x itself. So in each argument that has
 * begun to be built, both sides get a name for x that no variable can hold. */
static bool match_with_hidden_names(nb_ctx *cx, nb_head_match *match, const nb_clause *clause,
                                    const nb_term *atom, nb_terms names)
{
    const nb_term **hidden = NB_ARRAY(cx, const nb_term *, names.count);
    for (size_t i = 0; i < names.count; i++)
        hidden[i] = nb_variable(cx, NB_EIGEN, NULL, names.at[i]->type, UINT32_MAX);
    const nb_term **patterns = NB_ARRAY(cx, const nb_term *, atom->argc);
    const nb_term **args = NB_ARRAY(cx, const nb_term *, atom->argc);
    for (size_t i = 0; i < atom->argc; i++) {
        const nb_term *const *used =
            nb_inner_head(cx, atom->args[i])->kind == NB_LOGIC ? names.at : hidden;
        patterns[i] = nb_instantiate(cx, clause->head->args[i], names.count, used);
        args[i] = nb_replace(cx, atom->args[i], names.count, names.at, used);
    }
    return nb_match_head(cx, match, nb_apply(cx, atom->head, atom->argc, patterns),
                         nb_apply(cx, atom->head, atom->argc, args));
}

static bool use_clause_with(step *s, const nb_clause *clause, const nb_term *atom, nb_terms names)
{
    nb_finder *f = s->walk->f;
    nb_ctx *cx = f->cx;
    nb_head_match match = {f->theory, clause->variables, .level = s->model.level};
    const size_t trail = nb_trail_here(cx);
    NB_TRY(
        nb_match_head(cx, &match, nb_instantiate(cx, clause->head, names.count, names.at), atom));
    if (names.count > 0 && match.set_aside.count > 0) {
        nb_trail_undo(cx, trail);
        NB_TRY(match_with_hidden_names(cx, &match, clause, atom, names));
    }
    for (size_t i = 0; i < names.count; i++)
        for (size_t j = 0; j < match.values.count; j++)
            NB_TRY(nb_keep_fresh(f, names.at[i], match.values.at[j]));
    NB_TRY(names.count == 0 || nb_check_freshness(f));
    nb_open_goals made = nb_goals_before(cx, s->all, s->position);
    nb_add_equations(cx, &made, s->model, match.set_aside);
    return nb_add_formula(f, &made, s->model,
                          nb_instantiate(cx, clause->body, match.values.count, match.values.at)) &&
           go_on(s, made);
}

/* Each nabla of the head after those `chosen` is a name that the atom has or may get, or a new one. */
static bool use_clause(step *s, const nb_clause *clause, const nb_term *atom, nb_terms chosen)
{
    if (chosen.count == clause->nablas.count)
        return use_clause_with(s, clause, atom, chosen);
    nb_finder *f = s->walk->f;
    nb_ctx *cx = f->cx;
    const nb_type *type = clause->nablas.at[chosen.count].type;
    nb_terms names = {0};
    nb_collect(cx, atom, NB_EIGEN, &names);
    for (const nb_name_list *list = f->names; list; list = list->next)
        if ((atom->flags & NB_HAS_LOGIC) && !nb_has_leaf(names, list->name))
            NB_PUSH(cx, names, list->name);
    NB_PUSH(cx, names, NULL);
    NB_PUSH(cx, chosen, NULL);
    const nb_terms earlier = {chosen.at, chosen.count - 1, 0};
    const nb_finder_mark mark = nb_finder_here(f);
    for (size_t i = 0; i < names.count && nb_has_steps(f); i++, nb_finder_return(f, mark)) {
        const nb_term *name = names.at[i] ? names.at[i] : nb_new_name(f, type, 0, NULL);
        f->steps++;
        chosen.at[earlier.count] = name;
        if (nb_is_name(f, name) && !nb_has_leaf(earlier, name) &&
            nb_type_unify(cx, name->type, type) && use_clause(s, clause, atom, chosen))
            return true;
    }
    return false;
}

static bool use_option(step *s, const nb_choice *choice, const nb_term *atom)
{
    nb_finder *f = s->walk->f;
    nb_ctx *cx = f->cx;
    if (choice->kind == NB_ALTERNATIVE && choice->alternative->rule)
        return use_rule(s, choice->alternative->rule, atom);
    if (choice->kind == NB_ALTERNATIVE) {
        const nb_definition *block = s->all.at[s->position]->predicate->block;
        const nb_type_instance types = nb_definition_instance(cx, block, atom);
        const nb_clause clause = nb_clause_instance(cx, choice->alternative->clause, &types);
        return use_clause(s, &clause, atom, (nb_terms){0});
    }
    const nb_formula *formula = choice->term;
    if (choice->kind == NB_SAME_ATOM) {
        formula = nb_equation(cx, cx->store->o, choice->term, atom);
    } else if (choice->kind == NB_OPEN_CONTEXT) {
        const nb_term *rest = nb_variable(cx, NB_LOGIC, NULL, cx->store->olist, s->model.level);
        formula = nb_equation(cx, cx->store->olist, choice->term, nb_context_cons(cx, atom, rest));
    }
    nb_open_goals made = nb_goals_before(cx, s->all, s->position);
    nb_open_goal model = s->model;
    model.context = NULL;
    return nb_add_formula(f, &made, model, formula) && go_on(s, made);
}

static void add_assumed(nb_ctx *cx, nb_choices *found, const nb_term *entry, const nb_term *atom)
{
    entry = nb_expose(cx, entry);
    if (!nb_is_compound_goal(cx, entry)) {
        if (nb_may_unify(cx, NB_LOGIC, entry, atom))
            NB_PUSH(cx, *found, (nb_choice){NB_SAME_ATOM, .term = entry});
        return;
    }
    const nb_rules rules = nb_rules_of(cx, entry);
    for (size_t i = 0; i < rules.count; i++) {
        const nb_rule *rule = &rules.at[i];
        const nb_alternative own = {
            .rule = rule, .head = rule->head, .recursive = rule->premises.count > 0};
        if (nb_may_unify(cx, NB_LOGIC, rule->head, atom))
            NB_PUSH(cx, *found,
                    (nb_choice){NB_ALTERNATIVE, .alternative = nb_copy(cx, &own, sizeof own),
                                .term = entry, .index = i});
    }
}

nb_choices nb_options_for(nb_ctx *cx, const nb_open_goal *g, const nb_term *atom)
{
    nb_choices found = {0};
    if (!g->predicate) {
        NB_PUSH(cx, found, (nb_choice){NB_DISJUNCT, .term = atom->args[0]});
        NB_PUSH(cx, found, (nb_choice){NB_DISJUNCT, .term = atom->args[1]});
        return found;
    }
    if (g->focus) {
        add_assumed(cx, &found, g->focus, atom);
        return found;
    }
    /* A coinductive atom also holds if its derivation comes back to it. */
    const nb_definition *block = g->predicate->block;
    for (const nb_open_goal *above = g->parent; block && block->coinductive && above;
         above = above->parent)
        if (above->predicate == g->predicate)
            add_assumed(cx, &found, above->term, atom);
    const nb_fingerprint fingerprint = nb_atom_fingerprint(atom);
    for (size_t i = 0; i < g->predicate->alternatives.count; i++) {
        const nb_alternative *alternative = &g->predicate->alternatives.at[i];
        if (nb_fingerprints_fit(alternative->fingerprint, fingerprint) &&
            nb_may_unify(cx, NB_LOGIC, alternative->head, atom))
            NB_PUSH(cx, found, (nb_choice){NB_ALTERNATIVE, .alternative = alternative, .index = i});
    }
    if (!g->context)
        return found;
    const nb_term *list = nb_expose(cx, g->context);
    for (; nb_is_call(list, cx->store->cons, 2); list = nb_expose(cx, list->args[1]))
        add_assumed(cx, &found, list->args[0], atom);
    if (nb_head(list)->kind == NB_LOGIC)
        NB_PUSH(cx, found, (nb_choice){NB_OPEN_CONTEXT, .term = list});
    return found;
}

/* Each walk has its own favourites, since a fault often shows only where a few constructs meet. */
static bool is_favourite(const nb_walk *walk, size_t number)
{
    return ((walk->taste + number) * 0x9E3779B97F4A7C15U >> 20) * walk->taste >> 63;
}

static bool has_compound_argument(const nb_term *atom)
{
    for (size_t i = 0; i < atom->argc; i++)
        if (atom->args[i]->kind == NB_APP && atom->args[i]->head->kind == NB_CONSTANT)
            return true;
    return false;
}

/* A random rank; the least is tried first, so each halving makes a choice twice as likely. Recursive
 * clauses tend to come first while there is fuel, and come last after that. */
static uint64_t random_rank(nb_walk *walk, const nb_choice *choice, const nb_term *atom,
                            size_t fuel)
{
    enum { RANKS = 1 << 20 };
    const nb_alternative *alternative = choice->alternative;
    uint64_t rank = nb_random_below(walk->f, RANKS);
    if (!alternative)
        return rank / (fuel > 0 ? 2 : 64);
    if (is_favourite(walk, alternative->number))
        rank /= 8;
    if (!alternative->recursive)
        return fuel > 0 ? rank * 16 : rank;
    /* A clause made for the goal, as a λ is for an arrow type, ends sooner than a general one. */
    const uint64_t known = nb_atom_fingerprint(atom).rigid;
    const uint64_t unused = (uint64_t)__builtin_popcountll(known & ~alternative->fingerprint.rigid);
    if (fuel == 0)
        return rank + RANKS * (1 + unused);
    /* It also makes a redex of the application above it. */
    return unused == 0 && has_compound_argument(atom) ? rank / 16 : rank;
}

static void shuffle(nb_walk *walk, nb_choices all, const nb_term *atom, size_t fuel)
{
    for (size_t i = 0; i < all.count; i++) {
        nb_choice item = all.at[i];
        item.rank = random_rank(walk, &item, atom, fuel);
        size_t place = i;
        for (; place > 0 && all.at[place - 1].rank > item.rank; place--)
            all.at[place] = all.at[place - 1];
        all.at[place] = item;
    }
}

bool nb_has_known_input(nb_ctx *cx, const nb_open_goal *g)
{
    const nb_term *head = nb_input_head(cx, g->predicate, g->term);
    return head && head->kind != NB_LOGIC;
}

/* Whether `pattern` has a constructor where `term` has a variable. */
static bool builds_on(nb_ctx *cx, const nb_term *pattern, const nb_term *term)
{
    NB_TRY(nb_head(pattern)->kind == NB_CONSTANT && (term->flags & NB_HAS_LOGIC));
    nb_guard(cx);
    if (nb_head(term)->kind == NB_LOGIC ||
        (pattern->argc > 0 && term->argc > 0 && nb_count_compare(pattern->count, term->count) > 0))
        return true;
    for (size_t i = 0; i < pattern->argc && i < term->argc; i++)
        if (builds_on(cx, pattern->args[i], term->args[i]))
            return true;
    return false;
}

static bool takes_input_apart(nb_ctx *cx, const nb_predicate *predicate, const nb_term *atom,
                              const nb_alternative *alternative)
{
    const nb_term *head = nb_input_head(cx, predicate, alternative->head);
    const size_t input = predicate->input;
    return head && head->kind == NB_CONSTANT &&
           !(predicate->block && predicate->block->coinductive) &&
           !builds_on(cx, alternative->head->args[input], atom->args[input]);
}

bool nb_is_iteration(const nb_open_goal *g, const nb_term *atom)
{
    NB_TRY(g->source > 0 && g->predicate && g->predicate->alternatives.count == 2);
    const nb_alternative *both = g->predicate->alternatives.at;
    NB_TRY(both[0].recursive != both[1].recursive && both[0].head->argc == atom->argc);
    for (size_t i = 0; i < atom->argc; i++)
        if (!(atom->args[i]->flags & NB_HAS_LOGIC) && both[0].head->args[i]->kind == NB_BOUND &&
            both[1].head->args[i]->kind == NB_BOUND)
            return true;
    return false;
}

/* A shortest derivation of an inductive atom does not use that atom. Looking now and then is enough,
 * since a loop comes round again. */
static bool repeats_ancestor(nb_ctx *cx, const nb_open_goal *g, const nb_term *atom)
{
    enum { INTERVAL = 4, REACH = 24 };
    NB_TRY(g->predicate && g->depth % INTERVAL == INTERVAL - 1 && !g->focus);
    NB_TRY(!g->predicate->block || !g->predicate->block->coinductive);
    const nb_open_goal *above = g->parent;
    for (size_t i = 0; above && i < REACH; i++, above = above->parent)
        if (above->predicate == g->predicate && above->context == g->context &&
            nb_identical(cx, above->term, atom))
            return true;
    return false;
}

bool nb_take_step(nb_walk *walk, nb_open_goals all, size_t position, nb_walk_progress progress)
{
    nb_finder *f = walk->f;
    nb_ctx *cx = f->cx;
    const nb_open_goal *g = all.at[position];
    const nb_term *atom = g->term;
    NB_TRY(nb_look_at(walk, &atom, NB_NODES_PER_STEP));
    if (repeats_ancestor(cx, g, atom)) {
        f->has_met_loop = true;
        return false;
    }
    const nb_choices choices = nb_options_for(cx, g, atom);
    f->steps +=
        choices.count / 32 + (g->context ? nb_size_of(g->context) / CONTEXT_NODES_PER_STEP : 0);
    const bool known = g->predicate && nb_has_known_input(cx, g);
    step s = {walk, all, position, *g, .guessed = !known && choices.count > 1};
    s.model.predicate = NULL;
    s.model.focus = NULL;
    s.model.used = NULL;
    s.model.parent = g;
    s.model.depth += g->predicate != NULL;
    s.model.height += g->predicate != NULL;
    progress.height = s.model.height > progress.height ? s.model.height : progress.height;
    const bool free_round = nb_is_iteration(g, atom) && ++progress.rounds % ROUNDS_PER_GUESS != 0;
    if (walk->random_size && choices.count > 1)
        shuffle(walk, choices, atom, known ? 0 : g->fuel);
    const nb_finder_mark mark = nb_finder_here(f);
    for (size_t i = 0; i < choices.count; i++, nb_finder_return(f, mark)) {
        const nb_choice *choice = &choices.at[i];
        const bool idle =
            choice->alternative &&
            !(known && takes_input_apart(cx, g->predicate, atom, choice->alternative));
        s.recursive = choice->alternative && choice->alternative->recursive;
        const bool costs = !free_round && ((s.guessed && g->predicate) ||
                                           (idle && (s.recursive || g->idle >= FREE_IDLE_STEPS)));
        if (costs && progress.size == 0) {
            walk->too_small = s.matched = true;
            continue;
        }
        if (costs && walk->random_size && (walk->choices == 0 || --walk->choices == 0))
            f->limit = 0;
        if (!nb_has_steps(f))
            return nb_give_up(walk);
        f->steps += 1 + g->level / LEVELS_PER_STEP;
        s.model.idle = idle || !g->predicate ? g->idle + idle : 0;
        all.at[position]->used = choice;
        s.progress = progress;
        s.progress.size -= costs;
        if (use_option(&s, choice, atom))
            return true;
    }
    if (walk->dead_end && !s.matched && g->predicate)
        walk->dead_end(walk,
                       g->context ? nb_judgment(cx, g->context, g->focus, atom, (nb_mark){0})
                                  : nb_atom(cx, atom, (nb_mark){0}),
                       progress);
    return false;
}
