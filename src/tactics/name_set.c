#include "tactics/name_set.h"

#include <ctype.h>
#include <stdlib.h>

/* Below either, an index does not pay. */
enum { FEW_NAMES = 64, FEW_SEARCHES = 16 };

const nb_symbol *nb_numbered(nb_ctx *cx, const char *stem, size_t length, size_t number)
{
    enum { MAX_DIGITS = 20 };
    char few[64];
    char *end = (length + MAX_DIGITS <= sizeof few ? few : nb_alloc(cx, length + MAX_DIGITS)) +
                length + MAX_DIGITS;
    char *start = end;
    do
        *--start = (char)('0' + number % 10);
    while (number /= 10);
    start = memcpy(start - length, stem, length);
    return nb_intern_bytes(cx, start, (size_t)(end - start));
}

bool nb_name_set_has(nb_ctx *cx, nb_name_set *set, const nb_symbol *name)
{
    if (set->names.count < FEW_NAMES || ++set->searches < FEW_SEARCHES)
        return nb_symbols_have(&set->names, name);
    for (; set->indexed < set->names.count; set->indexed++)
        if (set->names.at[set->indexed])
            nb_symbol_table_set(cx, &set->index, set->names.at[set->indexed], 1);
    return nb_symbol_table_get(&set->index, name);
}

static size_t stem_length(const nb_symbol *name)
{
    size_t length = name->length;
    while (length > 0 && isdigit((unsigned char)name->text[length - 1]))
        length--;
    return length;
}

const nb_symbol *nb_take_name(nb_ctx *cx, nb_name_set *set, const nb_symbol *hint)
{
    const nb_symbol *name = hint;
    if (nb_name_set_has(cx, set, hint)) {
        const size_t length = stem_length(hint);
        const nb_symbol *stem = set->indexed ? nb_intern_bytes(cx, hint->text, length) : NULL;
        size_t number = stem ? nb_symbol_table_get(&set->numbered, stem) : 0;
        do
            name = nb_numbered(cx, hint->text, length, ++number);
        while (nb_name_set_has(cx, set, name));
        if (stem)
            nb_symbol_table_set(cx, &set->numbered, stem, number);
    }
    NB_PUSH(cx, set->names, name);
    return name;
}

void nb_give_back_name(nb_ctx *cx, nb_name_set *set)
{
    const nb_symbol *name = set->names.at[--set->names.count];
    if (set->index.count == 0)
        return;
    set->indexed -= set->indexed > set->names.count;
    nb_symbol_table_set(cx, &set->index, name, 0);
    const nb_symbol *stem = nb_intern_bytes(cx, name->text, stem_length(name));
    const size_t number = strtoul(name->text + stem->length, NULL, 10);
    if (number > 0 && number <= nb_symbol_table_get(&set->numbered, stem))
        nb_symbol_table_set(cx, &set->numbered, stem, number - 1);
}
