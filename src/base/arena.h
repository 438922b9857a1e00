/* Bump allocation. Memory is given back by returning to a mark, never piece by piece. */
#pragma once
#include <stddef.h>

typedef struct nb_chunk nb_chunk;

typedef struct nb_arena {
    char *next, *end;
    nb_chunk *chunk;
    nb_chunk *spare; /* Released chunks, kept so that backtracking does not call malloc. */
    size_t reserved; /* Bytes held, spares included. */
} nb_arena;

typedef struct nb_arena_mark {
    char *next, *end;
    nb_chunk *chunk;
} nb_arena_mark;

/* Starts a chunk with room for `size` bytes and takes them; NULL if memory has run out. */
void *nb_arena_grow(nb_arena *arena, size_t size);
void nb_arena_drop_chunks(nb_arena *arena, const nb_chunk *keep);
void nb_arena_free(nb_arena *arena);

/* Uninitialised and aligned for pointers; NULL if memory has run out. */
static inline void *nb_arena_take(nb_arena *arena, size_t size)
{
    size = (size + 7) & ~(size_t)7;
    if (size >= (size_t)(arena->end - arena->next))
        return nb_arena_grow(arena, size);
    void *taken = arena->next;
    arena->next += size;
    return taken;
}

static inline nb_arena_mark nb_arena_here(const nb_arena *arena)
{
    return (nb_arena_mark){arena->next, arena->end, arena->chunk};
}

static inline void nb_arena_release(nb_arena *arena, nb_arena_mark mark)
{
    if (arena->chunk != mark.chunk)
        nb_arena_drop_chunks(arena, mark.chunk);
    arena->next = mark.next;
    arena->end = mark.end;
}
