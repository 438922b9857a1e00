/* Bump allocation. Memory is given back by returning to a mark, never piece by piece. */
#pragma once
#include <assert.h>
#include <stdbool.h>
#include <stddef.h>

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define NB_WATCHES_MEMORY
#endif
#endif

/* Under AddressSanitizer, only what has been taken may be touched, and a gap follows each piece. */
#if defined(__SANITIZE_ADDRESS__) || defined(NB_WATCHES_MEMORY)
#include <sanitizer/asan_interface.h>
#define NB_ARENA_GAP 8
#define NB_POISON(start, size) ASAN_POISON_MEMORY_REGION(start, size)
#define NB_UNPOISON(start, size) ASAN_UNPOISON_MEMORY_REGION(start, size)
#else
#define NB_ARENA_GAP 0
#define NB_POISON(start, size) ((void)0)
#define NB_UNPOISON(start, size) ((void)0)
#endif

typedef struct nb_chunk nb_chunk;

typedef struct nb_arena {
    char *next, *end;
    nb_chunk *chunk;
    nb_chunk *spare; /* Released chunks, kept so that backtracking does not call malloc. */
    size_t reserved; /* Bytes held, spares included. */
    /* May be NULL. It is told of each new chunk that is likely to be filled. */
    void (*prepare)(void *start, size_t size);
} nb_arena;

typedef struct nb_arena_mark {
    char *next, *end;
    nb_chunk *chunk;
} nb_arena_mark;

/* Starts a chunk with room for `size` bytes and takes them; NULL if memory has run out. */
void *nb_arena_grow(nb_arena *arena, size_t size);
/* What nb_arena_grow would add to `reserved`. */
size_t nb_arena_growth(const nb_arena *arena, size_t size);
void nb_arena_drop_chunks(nb_arena *arena, const nb_chunk *keep);
/* The bytes in the chunks started since `mark`. */
size_t nb_arena_used_since(const nb_arena *arena, nb_arena_mark mark);
/* Frees the whole chunks between two marks. The later mark stays valid, and none between them. */
void nb_arena_cut_out(nb_arena *arena, nb_arena_mark from, nb_arena_mark to);
void nb_arena_free_spares(nb_arena *arena);
void nb_arena_free(nb_arena *arena);

static inline size_t nb_arena_padded(size_t size)
{
    return (size + 7 + NB_ARENA_GAP) & ~(size_t)7;
}

static inline bool nb_arena_has_room(const nb_arena *arena, size_t size)
{
    return nb_arena_padded(size) < (size_t)(arena->end - arena->next);
}

/* The current chunk must have room. */
static inline void *nb_arena_bump(nb_arena *arena, size_t size)
{
    assert(nb_arena_padded(size) <= (size_t)(arena->end - arena->next));
    void *taken = arena->next;
    arena->next += nb_arena_padded(size);
    NB_UNPOISON(taken, size);
    return taken;
}

/* Uninitialised and aligned for pointers; NULL if memory has run out. */
static inline void *nb_arena_take(nb_arena *arena, size_t size)
{
    return nb_arena_has_room(arena, size) ? nb_arena_bump(arena, size) : nb_arena_grow(arena, size);
}

static inline nb_arena_mark nb_arena_here(const nb_arena *arena)
{
    return (nb_arena_mark){arena->next, arena->end, arena->chunk};
}

static inline void nb_arena_release(nb_arena *arena, nb_arena_mark mark)
{
    NB_POISON(mark.next,
              (size_t)((arena->chunk == mark.chunk ? arena->next : mark.end) - mark.next));
    if (arena->chunk != mark.chunk)
        nb_arena_drop_chunks(arena, mark.chunk);
    arena->next = mark.next;
    arena->end = mark.end;
}
