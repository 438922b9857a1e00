#include "base/arena.h"

#include <stdlib.h>

/* AddressSanitizer makes large blocks slow to get and to poison. */
enum { CHUNK_SIZE = (NB_ARENA_GAP ? 32 : 256) * 1024, MOST_SPARED_BYTES = 16 << 20 };

struct nb_chunk {
    nb_chunk *older;
    size_t size;
    char bytes[];
};

size_t nb_arena_growth(const nb_arena *arena, size_t size)
{
    size = nb_arena_padded(size);
    return size > CHUNK_SIZE ? size : arena->spare ? 0 : CHUNK_SIZE;
}

void *nb_arena_grow(nb_arena *arena, size_t size)
{
    nb_chunk *chunk = arena->spare;
    const size_t room = nb_arena_growth(arena, size);
    if (room == 0) {
        arena->spare = chunk->older;
    } else {
        chunk = malloc(sizeof *chunk + room);
        if (!chunk)
            return NULL;
        chunk->size = room;
        arena->reserved += room;
        if (arena->prepare && arena->chunk && room == CHUNK_SIZE)
            arena->prepare(chunk->bytes, room);
        NB_POISON(chunk->bytes, room);
    }
    chunk->older = arena->chunk;
    arena->chunk = chunk;
    arena->next = chunk->bytes;
    arena->end = chunk->bytes + chunk->size;
    return nb_arena_bump(arena, size);
}

void nb_arena_drop_chunks(nb_arena *arena, const nb_chunk *keep)
{
    for (int dropped = 0; arena->chunk != keep; dropped++) {
        nb_chunk *chunk = arena->chunk;
        assert(chunk); /* Otherwise `keep` was released before. */
        arena->chunk = chunk->older;
        /* A large release goes back to the system, so that one runaway command costs nothing later. */
        if (chunk->size == CHUNK_SIZE && dropped < MOST_SPARED_BYTES / CHUNK_SIZE) {
            NB_POISON(chunk->bytes, CHUNK_SIZE);
            chunk->older = arena->spare;
            arena->spare = chunk;
        } else {
            arena->reserved -= chunk->size;
            free(chunk);
        }
    }
}

size_t nb_arena_used_since(const nb_arena *arena, nb_arena_mark mark)
{
    size_t used = 0;
    for (const nb_chunk *chunk = arena->chunk; chunk != mark.chunk; chunk = chunk->older)
        used += chunk->size;
    return used;
}

void nb_arena_cut_out(nb_arena *arena, nb_arena_mark from, nb_arena_mark to)
{
    if (to.chunk == from.chunk)
        return;
    nb_chunk *newest = arena->chunk;
    arena->chunk = to.chunk->older;
    nb_arena_drop_chunks(arena, from.chunk);
    to.chunk->older = from.chunk;
    arena->chunk = newest;
}

void nb_arena_free_spares(nb_arena *arena)
{
    while (arena->spare) {
        nb_chunk *chunk = arena->spare;
        arena->spare = chunk->older;
        arena->reserved -= chunk->size;
        free(chunk);
    }
}

void nb_arena_free(nb_arena *arena)
{
    nb_arena_drop_chunks(arena, NULL);
    nb_arena_free_spares(arena);
    *arena = (nb_arena){0};
}
