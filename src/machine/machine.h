/* The state of one execution: heap, trail, stacks and limits.
 *
 * Nodes move only between two calls (see collect.c), so everything else may hold plain pointers.
 * A limit unwinds to nb_execute, which frees the machine.
 */
#pragma once
#include "machine/cell.h"
#include "machine/engine.h"

#include <stdio.h>

#define NBM_STACK(type)                                                                            \
    struct {                                                                                       \
        type *at; /* NOLINT(bugprone-macro-parentheses) */                                         \
        size_t count, capacity;                                                                    \
    }

/* Makes room for `wanted` items in all. Both evaluate `stack` several times. */
#define NBM_RESERVE(m, stack, wanted)                                                              \
    do {                                                                                           \
        if (NBM_RARELY((wanted) > (stack).capacity))                                               \
            (stack).at = nbm_grow(m, (stack).at, &(stack).capacity, wanted, sizeof(*(stack).at));  \
    } while (0)

#define NBM_PUSH(m, stack, ...)                                                                    \
    do {                                                                                           \
        NBM_RESERVE(m, stack, (stack).count + 1);                                                  \
        (stack).at[(stack).count++] = (__VA_ARGS__);                                               \
    } while (0)

typedef struct nbm_pair {
    nbm_cell first, second;
} nbm_pair;

typedef struct nbm_change {
    nbm_cell *place;
    nbm_cell old;
} nbm_change;

/* What is still to be tried for a goal: hypotheses first, then clauses up to a NULL. */
typedef struct nbm_alternatives {
    nbm_cell hypothesis;
    const struct nbm_clause *const *clauses;
} nbm_alternatives;

/* From `saved` on lie the fields of its goal, and then the hypothesis to try next. */
typedef struct nbm_choice {
    nbm_cell goal; /* The header. */
    const struct nbm_clause *const *clauses;
    nbm_cell *top;
    size_t trail, saved;
} nbm_choice;

/* One that the program has opened. The text of a string stream lies in its term. */
typedef struct nbm_stream {
    FILE *file; /* NULL for a string. */
    size_t position;
    bool open;
} nbm_stream;

enum { NBM_OUTPUT_SIZE = 8192 };

typedef struct nbm_machine {
    /* The heap, in rising order: the program's terms, the old generation, the young one. */
    nbm_cell *heap, *permanent, *old, *top, *end;
    nbm_cell *trailed; /* A change below this goes on the trail. */
    nbm_cell *next_collection, *next_full_collection;
    size_t young_words;            /* How many may be allocated until the next one. */
    size_t old_trail, old_choices; /* So many have not changed since the last collection. */

    /* The goal in hand. Its arguments are the first registers. */
    struct nbm_symbol *predicate;
    nbm_cell *registers, *next_registers;
    nbm_cell context, continuation;
    uint32_t depth;

    uint32_t fuel; /* Steps until the clock and the interrupt are looked at. */
    const uint32_t *arities;
    struct nbm_program *program;
    nbm_cell answer; /* A tuple: the list of constraints, and then the shown variables. */

    NBM_STACK(nbm_change) trail;
    NBM_STACK(nbm_choice) choices;
    NBM_STACK(nbm_cell) saved;
    NBM_STACK(nbm_cell) woken; /* Constraints to try again before the next call. */

    NBM_STACK(nbm_stream) streams;

    /* Work space. Whoever pushes above what it finds there pops it again. */
    NBM_STACK(nbm_cell) cells;
    NBM_STACK(nbm_cell) seen;
    NBM_STACK(nbm_pair) pairs;
    NBM_STACK(nbm_pair) spine;
    NBM_STACK(char) text;
    NBM_STACK(nbm_pair) marks; /* See collect.c. */
    NBM_STACK(struct nbm_rebuild_frame) frames;
    NBM_STACK(uint32_t) binder_of; /* By level; see rebuild.c. */
    uint32_t binders;
    uint32_t abstractions_closed; /* Closing one may give values to the variables in it. */
    nbm_cell target;              /* The variable for which a value is being checked. */
    mpz_t number;

    nbm_cell site; /* Of the built-in in hand, as an integer. */
    bool faulted;  /* That one has met an error. */
    nb_run_result result;

    nb_ctx *cx;
    const nb_execution *execution;
    size_t memory_limit, heap_size;
    double deadline;
    nb_sink writer; /* For whom `output` is. */
    size_t output_length;
    char output[NBM_OUTPUT_SIZE];
} nbm_machine;

/* `m` must be zero but for `cx` and `execution`. Freeing is right even if starting unwound. */
void nbm_start(nbm_machine *m);
void nbm_free(nbm_machine *m);

_Noreturn void nbm_out_of_memory(nbm_machine *m);
/* Ends the run with an error at `site`. */
_Noreturn void nbm_fault(nbm_machine *m, const char *format, ...) NB_PRINTF(2, 3);
/* Ends the run, without an error. */
_Noreturn void nbm_end(nbm_machine *m, nb_run_ending ending);
void *nbm_grow(nbm_machine *m, void *items, size_t *capacity, size_t wanted, size_t item_size);
/* Passes on the output so far, and unwinds at an interrupt or when the time is up. */
void nbm_poll(nbm_machine *m);

void nbm_write(nbm_machine *m, const char *bytes, size_t length);
void nbm_flush(nbm_machine *m);

/* Frees what the goal in hand and the choices cannot reach. */
void nbm_collect(nbm_machine *m);
/* Makes all that is on the heap permanent. */
void nbm_start_collecting(nbm_machine *m);
/* The heap below `top` is the old generation from now on. */
void nbm_set_old(nbm_machine *m, nbm_cell *top);

/* Call in every loop that may be long. */
NBM_INLINE void nbm_tick(nbm_machine *m)
{
    if (NBM_RARELY(--m->fuel == 0))
        nbm_poll(m);
}

/* For work that is not short: the next tick comes that much sooner to its poll. */
NBM_INLINE void nbm_count_steps(nbm_machine *m, size_t steps)
{
    m->fuel = m->fuel > steps ? m->fuel - (uint32_t)steps : 1;
}

NBM_INLINE nbm_cell *nbm_allocate(nbm_machine *m, size_t words)
{
    nbm_cell *taken = m->top;
    if (NBM_RARELY(taken + words > m->end))
        nbm_out_of_memory(m);
    m->top = taken + words;
    return taken;
}

NBM_INLINE nbm_cell nbm_node(nbm_machine *m, nbm_cell header, nbm_cell first, nbm_cell second)
{
    nbm_cell *node = nbm_allocate(m, 3);
    node[0] = header;
    node[1] = first;
    node[2] = second;
    return nbm_pointer(node);
}

/* The one way to change a word that is in use. The trail also tells the collector of it. */
NBM_INLINE void nbm_change_to(nbm_machine *m, nbm_cell *place, nbm_cell value)
{
    if (place < m->trailed)
        NBM_PUSH(m, m->trail, (nbm_change){place, *place});
    *place = value;
}

NBM_INLINE void nbm_undo(nbm_machine *m, size_t trail)
{
    assert(trail <= m->trail.count);
    for (size_t i = m->trail.count; i-- > trail;)
        *m->trail.at[i].place = m->trail.at[i].old;
    m->trail.count = trail;
}

/* Trails just what the last choice or the collector needs. */
NBM_INLINE void nbm_reset_trailing(nbm_machine *m)
{
    nbm_cell *chosen = m->choices.count ? m->choices.at[m->choices.count - 1].top : m->old;
    m->trailed = chosen > m->old ? chosen : m->old;
}

/* Drops the choices but for the first `kept`. */
NBM_INLINE void nbm_cut(nbm_machine *m, size_t kept)
{
    if (kept >= m->choices.count)
        return;
    m->saved.count = m->choices.at[kept].saved;
    m->choices.count = kept;
    m->old_choices = kept < m->old_choices ? kept : m->old_choices;
    nbm_reset_trailing(m);
}

/* Records what a walk has found out about a node. */
NBM_INLINE void nbm_refine(nbm_machine *m, nbm_cell *node, nbm_cell summary)
{
    const nbm_cell known = *node & NBM_SUMMARY;
    const nbm_cell level = (summary < known ? summary : known) & ~NBM_OPEN;
    const nbm_cell better = level | (summary & known & NBM_OPEN);
    if (better != known)
        nbm_change_to(m, node, (*node & ~NBM_SUMMARY) | better);
}

/* How many of the first fields of a term's node are terms or environments. */
NBM_INLINE size_t nbm_children(const nbm_machine *m, nbm_cell header)
{
    const nbm_kind kind = nbm_kind_of(header);
    assert(kind <= NBM_ENVIRONMENT);
    if (kind == NBM_STRUCTURE)
        return m->arities[nbm_label(header)];
    return kind == NBM_CHAIN || kind == NBM_LAMBDA || kind == NBM_ABSTRACTION ? 1 : 2;
}
