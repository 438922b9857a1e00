#include "tactics/table.h"

#include "kernel/substitute.h"
#include "kernel/support.h"
#include "tactics/names.h"

size_t nb_table_find(const nb_table *table, const nb_symbol *name)
{
    size_t position = 0;
    while (position < table->count && table->at[position].name != name)
        position++;
    return position;
}

nb_name_set nb_table_names(nb_ctx *cx, const nb_table *table)
{
    const size_t capacity = table->count + 8;
    nb_symbols names = {NB_ARRAY(cx, const nb_symbol *, capacity), 0, capacity};
    for (size_t i = 0; i < table->count; i++)
        if (table->at[i].name)
            names.at[names.count++] = table->at[i].name;
    return (nb_name_set){.names = names};
}

nb_locals nb_table_locals(nb_ctx *cx, const nb_table *table)
{
    const nb_locals locals =
        NB_BORROWED(nb_locals, NB_ARRAY(cx, nb_local, table->count), table->count);
    for (size_t i = 0; i < table->count; i++)
        locals.at[i] = (nb_local){table->at[i].name, table->at[i].term};
    return locals;
}

static void detach_with_room(nb_ctx *cx, nb_table *table, size_t room)
{
    nb_table_entry *copy = NB_ARRAY(cx, nb_table_entry, table->count + room);
    if (table->count > 0)
        memcpy(copy, table->at, table->count * sizeof *copy);
    table->at = copy;
    NB_COPY_ON_PUSH(*table);
}

void nb_table_detach(nb_ctx *cx, nb_table *table)
{
    detach_with_room(cx, table, 0);
}

void nb_table_remove(nb_table *table, size_t position)
{
    assert(position < table->count);
    table->count--;
    memmove(&table->at[position], &table->at[position + 1],
            (table->count - position) * sizeof *table->at);
}

void nb_name_afresh(nb_ctx *cx, const nb_term *raised, nb_name_set *taken)
{
    const nb_term *variable = nb_head(raised);
    assert(variable->kind == NB_EIGEN);
    const nb_symbol *hint = nb_origin_of(variable) ? nb_origin_of(variable)->name : variable->name;
    nb_name_variable(variable, nb_take_name(cx, taken, hint ? hint : nb_intern(cx, "X")));
}

/* Drops the entries that have no term. */
static void close_gaps(nb_table *table)
{
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++)
        if (table->at[i].term)
            table->at[kept++] = table->at[i];
    table->count = kept;
}

void nb_table_enter(nb_ctx *cx, nb_table *table, const nb_term *term, bool pending)
{
    enum { FEW_VARIABLES = 64 };
    nb_terms variables = {0};
    nb_collect(cx, term, NB_EIGEN, &variables);
    const bool many = variables.count > FEW_VARIABLES;
    nb_symbol_table places = {0}; /* With many: the position of each name, counted from 1. */
    for (size_t i = table->count; many && i > 0; i--)
        if (table->at[i - 1].name)
            nb_symbol_table_set(cx, &places, table->at[i - 1].name, i);
    const size_t old_count = table->count;
    bool moved = false;
    for (size_t i = 0; i < variables.count; i++) {
        const nb_term *variable = variables.at[i];
        const size_t position = many ? nb_symbol_table_get(&places, variable->name) - 1
                                     : nb_table_find(table, variable->name);
        const bool known = position < table->count;
        if (!variable->name || (known && (pending || !table->at[position].pending)))
            continue;
        if (table->count == old_count)
            detach_with_room(cx, table, variables.count - i);
        if (known)
            table->at[position] = (nb_table_entry){0};
        moved |= known;
        table->at[table->count++] = (nb_table_entry){variable->name, variable, .pending = pending};
        if (many)
            nb_symbol_table_set(cx, &places, variable->name, table->count);
    }
    if (moved)
        close_gaps(table);
}

/* A nameless entry is pending for good. */
static bool awaits_place(const nb_table_entry *entry)
{
    return entry->pending && entry->name;
}

void nb_table_settle(nb_ctx *cx, nb_table *table)
{
    size_t waiting = 0;
    for (size_t i = 0; i < table->count; i++)
        waiting += awaits_place(&table->at[i]);
    if (waiting == 0)
        return;
    nb_table_entry *settled = NB_ARRAY(cx, nb_table_entry, table->count);
    nb_table_entry *front = settled;
    nb_table_entry *back = settled + table->count - waiting;
    for (size_t i = 0; i < table->count; i++) {
        const nb_table_entry entry = table->at[i];
        if (awaits_place(&entry))
            *back++ =
                (nb_table_entry){entry.name, entry.term, entry.retired, .chosen = entry.chosen};
        else
            *front++ = entry;
    }
    *table = NB_BORROWED(nb_table, settled, table->count);
}

void nb_table_follow(nb_ctx *cx, nb_table *table, const nb_case *outcome)
{
    const size_t count = outcome->bindings.count;
    if (count == 0)
        return;
    const nb_term **from = NB_ARRAY(cx, const nb_term *, 2 * count);
    const nb_term **to = from + count;
    nb_address_table numbers = {0}; /* Of the bindings, counted from 1. */
    uint32_t affected = 0;
    for (size_t i = 0; i < count; i++) {
        from[i] = outcome->bindings.at[i].variable;
        to[i] = outcome->bindings.at[i].value;
        nb_address_table_set(cx, &numbers, from[i], i + 1);
        affected |= from[i]->eigen_mask;
    }
    nb_table_detach(cx, table);
    for (size_t i = 0; i < table->count; i++) {
        nb_table_entry *entry = &table->at[i];
        if (!(entry->term->eigen_mask & affected))
            continue;
        /* A name passes to the raised variable, unless that is solved too: then it keeps its type. */
        for (size_t j = 0; entry->name && !entry->retired && j < outcome->raised.count; j++)
            if (nb_origin_of(outcome->raised.at[j]) == entry->term &&
                !nb_address_table_get(&numbers, outcome->raised.at[j]))
                entry->term = outcome->raised.at[j];
        const size_t number = nb_address_table_get(&numbers, entry->term);
        const nb_term *value = number ? to[number - 1]
                               : nb_is_variable(entry->term)
                                   ? entry->term
                                   : nb_replace(cx, entry->term, count, from, to);
        entry->retired |= value != entry->term;
        entry->term = value;
    }
}
