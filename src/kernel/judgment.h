/* The specification logic: contexts, goal reduction, and formulas read as rules. */
#pragma once
#include "kernel/theory.h"

/* `{L, A, B |- G}` has the tail L and the entries A, B: the list `B :: A :: L`. */
typedef struct nb_context {
    const nb_term *tail; /* NULL for nil. */
    nb_terms entries;
} nb_context;

nb_context nb_context_read(nb_ctx *cx, const nb_term *list);
const nb_term *nb_context_list(nb_ctx *cx, nb_context context);
const nb_term *nb_context_cons(nb_ctx *cx, const nb_term *entry, const nb_term *list);
/* Drops each entry that is identical to an earlier one. */
const nb_term *nb_context_without_repeats(nb_ctx *cx, const nb_term *list);
bool nb_context_includes(nb_ctx *cx, const nb_term *larger, const nb_term *smaller);
/* The atom `member entry list`. */
const nb_formula *nb_membership(nb_ctx *cx, const nb_term *entry, const nb_term *list);

/* An equivalent formula whose judgments have atomic goals and no repeated entries. A `pi` becomes a
 * nominal fresh for its judgment; under a quantifier, which could capture that, it stays. */
const nb_formula *nb_reduce(nb_ctx *cx, const nb_formula *formula);

/* `pi` adds a variable, `A => D` a premise, and `D1 & D2` has the rules of both. */
nb_rules nb_rules_of(nb_ctx *cx, const nb_term *clause);
nb_rule nb_rule_instance(nb_ctx *cx, const nb_rule *rule, const nb_type_instance *instance);
