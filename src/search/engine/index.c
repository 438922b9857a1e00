#include "search/engine/index.h"

enum { FIRST_BRANCHES = 8, DEEPEST_TEST = 6 };

/* A place in a call. Those that are still to be considered form a list. */
typedef struct position {
    const struct position *outer; /* NULL for an argument of the predicate. */
    uint32_t parent, argument, depth;
    const struct position *next;
} position;

/* What a clause has at a position: a template, of which `taken` rounds are gone if it is a chain. */
typedef struct part {
    nbm_cell template;
    uint64_t taken;
} part;

/* What a clause asks of the key at a position: to be `key`, or to pass its first goal's `guard`. */
typedef struct demand {
    uint32_t key, guard;
} demand;

enum { NO_GUARD = INT32_MAX };

typedef struct nbm_growth {
    const position *position;
    const demand *demands; /* For each clause. */
    size_t clauses, branches;
    nbm_selector *other; /* For every key that no clause asks for. */
} growth;

static part part_at(const nbm_clause *clause, const position *place)
{
    if (!place->outer)
        return (part){clause->head[place->argument], 0};
    const part outer = part_at(clause, place->outer);
    if (nbm_template_key(outer.template) == NBM_KEY_ANY)
        return (part){NBM_NONE, 0};
    const nbm_cell *node = nbm_at(outer.template);
    if (nbm_is(*node, NBM_CHAIN) && node[NBM_COUNT] != nbm_number(outer.taken + 1))
        return (part){outer.template, outer.taken + 1};
    return (part){node[1 + place->argument], 0};
}

static bool any_has_key(nbm_clauses clauses, uint32_t argument, uint32_t key)
{
    for (size_t i = 0; i < clauses.count; i++)
        if (clauses.at[i]->keys[argument] == key)
            return true;
    return false;
}

static bool has_clause_for(const nbm_symbol *predicate, uint32_t argument, uint32_t key)
{
    return any_has_key(predicate->clauses, argument, key) ||
           any_has_key(predicate->hypothetical, argument, key);
}

/* A trace shows every goal that the program asks for, so it has no guards. */
static demand demand_at(const nbm_machine *m, const nbm_clause *clause, const position *place)
{
    const nbm_cell template = part_at(clause, place).template;
    if (nbm_tag_of(template) == NBM_INDEX && clause->first && !m->execution->trace.write)
        for (uint32_t i = 0; i < clause->first->arity; i++)
            if (clause->first_arguments[i] == template &&
                !has_clause_for(clause->first, i, NBM_KEY_ANY))
                return (demand){NBM_KEY_ANY, i};
    return (demand){nbm_template_key(template), NO_GUARD};
}

/* Sets the test of `index` to the first position of which some clause asks something. */
static void choose_test(nbm_machine *m, nbm_selector *index, size_t count, const position *place)
{
    demand *demands = NB_ARRAY(m->cx, demand, count);
    for (; place; place = place->next) {
        bool useful = false;
        for (size_t i = 0; i < count; i++) {
            demands[i] = demand_at(m, index->clauses[i], place);
            useful |= demands[i].key != NBM_KEY_ANY || demands[i].guard != NO_GUARD;
        }
        if (useful) {
            index->parent = place->parent;
            index->argument = place->argument;
            index->growth = NB_NEW(m->cx, growth);
            *index->growth = (growth){place, demands, count, 0, NULL};
            return;
        }
    }
}

static void clear_branches(nb_ctx *cx, nbm_selector *index, size_t count)
{
    index->branches = NB_ARRAY(cx, nbm_branch, count);
    index->mask = (uint32_t)count - 1;
    for (size_t i = 0; i < count; i++)
        index->branches[i].key = NBM_NO_KEY;
}

static nbm_selector *new_index(nbm_machine *m, nbm_clauses clauses, uint32_t test,
                               const position *pending)
{
    nbm_selector *index = NB_NEW(m->cx, nbm_selector);
    const size_t count = clauses.count;
    for (size_t i = 0; i < count; i++)
        if (clauses.at[i]->strides)
            index->peeling = clauses.at[i];
    NB_PUSH(m->cx, clauses, NULL);
    index->clauses = clauses.at;
    index->test = test;
    if (count > 1 && test < NBM_MOST_TESTS)
        choose_test(m, index, count, pending);
    if (index->growth)
        clear_branches(m->cx, index, FIRST_BRANCHES);
    return index;
}

/* Puts the arguments of a term before the positions `next`. */
static const position *arguments_before(nb_ctx *cx, const position *outer, uint32_t parent,
                                        uint32_t arity, const position *next)
{
    while (arity-- > 0) {
        const position place = {outer, parent, arity, outer ? outer->depth + 1 : 0, next};
        next = nb_copy(cx, &place, sizeof place);
    }
    return next;
}

nbm_selector *nbm_new_selector(nbm_machine *m, const nbm_symbol *predicate)
{
    const nbm_clauses borrowed = {predicate->clauses.at, predicate->clauses.count, 0};
    return new_index(m, borrowed, 0,
                     arguments_before(m->cx, NULL, NBM_IN_REGISTERS, predicate->arity, NULL));
}

static nbm_selector *grow_branch(nbm_machine *m, const nbm_selector *index, uint32_t key)
{
    growth *g = index->growth;
    const nb_arena_mark start = nb_arena_here(&m->cx->work);
    nbm_clauses left = {0};
    bool asked = key == NBM_KEY_ANY;
    for (size_t i = 0; i < g->clauses; i++) {
        const demand wanted = g->demands[i];
        const bool free = wanted.key == NBM_KEY_ANY && wanted.guard == NO_GUARD;
        const bool fits = key == NBM_KEY_ANY || wanted.key == key ||
                          (wanted.guard != NO_GUARD &&
                           has_clause_for(index->clauses[i]->first, wanted.guard, key));
        if (free || fits)
            NB_PUSH(m->cx, left, index->clauses[i]);
        asked |= fits;
    }
    if (!asked && g->other) {
        nb_arena_release(&m->cx->work, start);
        return g->other;
    }
    const position *pending = g->position->next;
    if (asked && g->position->depth < DEEPEST_TEST)
        pending = arguments_before(m->cx, g->position, index->test, m->arities[key], pending);
    nbm_selector *branch = new_index(m, left, index->test + 1, pending);
    g->other = asked ? g->other : branch;
    return branch;
}

static nbm_branch *place_of(const nbm_selector *index, uint32_t key)
{
    uint32_t place = key & index->mask;
    while (index->branches[place].key != key && index->branches[place].key != NBM_NO_KEY)
        place = (place + 1) & index->mask;
    return &index->branches[place];
}

nbm_selector *nbm_find_branch(nbm_machine *m, nbm_selector *index, uint32_t key)
{
    if (place_of(index, key)->key == key)
        return place_of(index, key)->index;
    const size_t size = index->mask + 1;
    if (4 * ++index->growth->branches > size) {
        const nbm_branch *old = index->branches;
        clear_branches(m->cx, index, 4 * size);
        for (size_t i = 0; i < size; i++)
            if (old[i].key != NBM_NO_KEY)
                *place_of(index, old[i].key) = old[i];
    }
    nbm_selector *branch = grow_branch(m, index, key);
    *place_of(index, key) = (nbm_branch){key, branch};
    return branch;
}
