/* The names that are taken, for choosing one new name after another. */
#pragma once
#include "base/symbol_table.h"

/* In the work arena. Set `names`, which may be pushed onto at any time, and leave the rest zero. */
typedef struct nb_name_set {
    nb_symbols names;
    size_t searches;
    /* Once many names have been searched often: */
    size_t indexed;           /* So many of them are in `index`. */
    nb_symbol_table index;    /* 1 for each. */
    nb_symbol_table numbered; /* For a stem, a number up to which all its names are taken. */
} nb_name_set;

bool nb_name_set_has(nb_ctx *cx, nb_name_set *set, const nb_symbol *name);
/* Adds `hint` if it is free; otherwise `hint` without its trailing digits, and the least free
 * number. Gives the name added. */
const nb_symbol *nb_take_name(nb_ctx *cx, nb_name_set *set, const nb_symbol *hint);
/* Undoes the latest nb_take_name. Nothing may have been added since. */
void nb_give_back_name(nb_ctx *cx, nb_name_set *set);

const nb_symbol *nb_numbered(nb_ctx *cx, const char *stem, size_t length, size_t number);
