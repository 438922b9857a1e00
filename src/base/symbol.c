#include "base/symbol.h"

/* The kernel links against libc and GMP alone, so its tables spread their keys themselves. */
static uint32_t spread(const char *text, size_t length)
{
    uint32_t hash = 0;
    for (size_t i = 0; i < length; i++)
        hash = (hash + (unsigned char)text[i]) * 0x9E3779B1U;
    return hash ^ (hash >> 15);
}

static void grow_table(nb_ctx *cx)
{
    const size_t capacity = cx->symbols.capacity ? 2 * cx->symbols.capacity : 1024;
    const nb_symbol **slots = nb_keep(cx, NULL, capacity * sizeof(void *));
    for (size_t i = 0; i < cx->symbols.capacity; i++) {
        const nb_symbol *symbol = cx->symbols.slots[i];
        if (!symbol)
            continue;
        size_t slot = symbol->hash & (capacity - 1);
        while (slots[slot])
            slot = (slot + 1) & (capacity - 1);
        slots[slot] = symbol;
    }
    cx->symbols.slots = slots;
    cx->symbols.capacity = capacity;
}

/* Names are short, and a call of memcmp would cost more than this. */
static inline bool is_spelled(const nb_symbol *symbol, const char *text, size_t length)
{
    NB_TRY(symbol->length == length);
    for (size_t i = 0; i < length; i++)
        NB_TRY(symbol->text[i] == text[i]);
    return true;
}

/* Where the symbol is, or belongs. */
static inline const nb_symbol **slot_of(const nb_ctx *cx, const char *text, size_t length,
                                        uint32_t hash)
{
    const size_t mask = cx->symbols.capacity - 1;
    for (size_t slot = hash & mask;; slot = (slot + 1) & mask) {
        const nb_symbol *old = cx->symbols.slots[slot];
        if (!old || (old->hash == hash && is_spelled(old, text, length)))
            return &cx->symbols.slots[slot];
    }
}

const nb_symbol *nb_find_symbol(const nb_ctx *cx, const char *text)
{
    const size_t length = strlen(text);
    return cx->symbols.capacity ? *slot_of(cx, text, length, spread(text, length)) : NULL;
}

const nb_symbol *nb_intern_bytes(nb_ctx *cx, const char *text, size_t length)
{
    if (2 * cx->symbols.count >= cx->symbols.capacity)
        grow_table(cx);
    const uint32_t hash = spread(text, length);
    const nb_symbol **slot = slot_of(cx, text, length, hash);
    if (*slot)
        return *slot;
    nb_symbol *symbol = nb_keep(cx, NULL, offsetof(nb_symbol, text) + length + 1);
    symbol->id = (uint32_t)cx->symbols.count++;
    symbol->hash = hash;
    symbol->length = length;
    memcpy(symbol->text, text, length);
    *slot = symbol;
    return symbol;
}

const nb_symbol *nb_intern(nb_ctx *cx, const char *text)
{
    return nb_intern_bytes(cx, text, strlen(text));
}
