#include "base/arena.h"

#include <stdlib.h>

enum { CHUNK_SIZE = 256 * 1024 };

struct nb_chunk {
    nb_chunk *older;
    size_t size;
    char bytes[];
};

void *nb_arena_grow(nb_arena *arena, size_t size)
{
    nb_chunk *chunk = arena->spare;
    if (chunk && size <= chunk->size) {
        arena->spare = chunk->older;
    } else {
        const size_t room = size > CHUNK_SIZE ? size : CHUNK_SIZE;
        chunk = malloc(sizeof *chunk + room);
        if (!chunk)
            return NULL;
        chunk->size = room;
        arena->reserved += room;
    }
    chunk->older = arena->chunk;
    arena->chunk = chunk;
    arena->next = chunk->bytes + size;
    arena->end = chunk->bytes + chunk->size;
    return chunk->bytes;
}

void nb_arena_drop_chunks(nb_arena *arena, const nb_chunk *keep)
{
    for (int dropped = 0; arena->chunk != keep; dropped++) {
        nb_chunk *chunk = arena->chunk;
        arena->chunk = chunk->older;
        /* A large release goes back to the system, so that one runaway command costs nothing later. */
        if (chunk->size == CHUNK_SIZE && dropped < 64) {
            chunk->older = arena->spare;
            arena->spare = chunk;
        } else {
            arena->reserved -= chunk->size;
            free(chunk);
        }
    }
}

void nb_arena_free(nb_arena *arena)
{
    nb_arena_drop_chunks(arena, NULL);
    while (arena->spare) {
        nb_chunk *chunk = arena->spare;
        arena->spare = chunk->older;
        free(chunk);
    }
    *arena = (nb_arena){0};
}
