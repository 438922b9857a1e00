/* The variable table of a subgoal, whose order is Abella's. Tables share their storage, so every change copies.
 * While `compute` runs, pending entries without a name hold terms that it watches. */
#pragma once
#include "derived/rules.h"
#include "tactics/name_set.h"
#include "tactics/tactics.h"

/* The position of `name`, or the table's size. */
size_t nb_table_find(const nb_table *table, const nb_symbol *name);
nb_name_set nb_table_names(nb_ctx *cx, const nb_table *table);
nb_locals nb_table_locals(nb_ctx *cx, const nb_table *table);
/* Gives the table storage of its own, which may then be changed in place. */
void nb_table_detach(nb_ctx *cx, nb_table *table);
/* In place, so the table must have been detached. */
void nb_table_remove(nb_table *table, size_t position);

/* Names the new variable at the head of `raised` after its hint, and adds the name to `taken`. */
void nb_name_afresh(nb_ctx *cx, const nb_term *raised, nb_name_set *taken);
/* Enters the variables of `term` that have no place yet, from right to left. Pending ones only
 * reserve their names, until they are entered or nb_table_settle places them last. */
void nb_table_enter(nb_ctx *cx, nb_table *table, const nb_term *term, bool pending);
void nb_table_settle(nb_ctx *cx, nb_table *table);

/* Follows the raising and the instantiation that led to `outcome`. */
void nb_table_follow(nb_ctx *cx, nb_table *table, const nb_case *outcome);
