#include "base/symbol_table.h"

static void grow(nb_ctx *cx, nb_symbol_table *table)
{
    const size_t capacity = table->capacity ? 4 * table->capacity : 16;
    const nb_symbol_table larger = {nb_alloc_zeroed(cx, capacity * sizeof(nb_symbol_slot)),
                                    table->count, capacity};
    for (size_t i = 0; i < table->capacity; i++)
        if (table->slots[i].key)
            *nb_symbol_table_slot(&larger, table->slots[i].key) = table->slots[i];
    *table = larger;
}

size_t nb_symbol_table_set(nb_ctx *cx, nb_symbol_table *table, const nb_symbol *key, size_t value)
{
    if (2 * table->count >= table->capacity)
        grow(cx, table);
    nb_symbol_slot *slot = nb_symbol_table_slot(table, key);
    const size_t old = slot->value;
    table->count += !slot->key;
    *slot = (nb_symbol_slot){key, value};
    return old;
}
