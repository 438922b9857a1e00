/* Mutable maps from symbols to numbers, in the work arena. A zeroed one maps every symbol to 0. */
#pragma once
#include "base/symbol.h"

typedef struct nb_symbol_slot {
    const nb_symbol *key;
    size_t value;
} nb_symbol_slot;

typedef struct nb_symbol_table {
    nb_symbol_slot *slots;
    size_t count, capacity;
} nb_symbol_table;

/* Returns the value that `key` had. */
size_t nb_symbol_table_set(nb_ctx *cx, nb_symbol_table *table, const nb_symbol *key, size_t value);

static inline nb_symbol_slot *nb_symbol_table_slot(const nb_symbol_table *table,
                                                   const nb_symbol *key)
{
    size_t slot = key->hash & (table->capacity - 1);
    while (table->slots[slot].key && table->slots[slot].key != key)
        slot = (slot + 1) & (table->capacity - 1);
    return &table->slots[slot];
}

static inline size_t nb_symbol_table_get(const nb_symbol_table *table, const nb_symbol *key)
{
    return table->count ? nb_symbol_table_slot(table, key)->value : 0;
}
