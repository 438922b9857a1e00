/* What the names of a specification mean: their types, their fixities, and the constants of the
 * linked program that they stand for. Each module has a notation of its own, and so do scripts. */
#pragma once
#include "base/symbol_table.h"
#include "derived/terms.h"

typedef enum nb_fixity_kind {
    NB_NO_FIXITY,
    NB_INFIX,
    NB_INFIXL,
    NB_INFIXR,
    NB_PREFIX,
    NB_PREFIXR,
    NB_POSTFIX,
    NB_POSTFIXL,
} nb_fixity_kind;

enum { NB_MAX_PRECEDENCE = 255 };

typedef struct nb_fixity {
    uint8_t kind;
    uint16_t precedence; /* Higher binds tighter. Only `~` is above NB_MAX_PRECEDENCE. */
} nb_fixity;

/* Why a name has no meaning in proofs. */
typedef struct nb_impurity {
    nb_span clause;             /* The one responsible; no place for a built-in. */
    const nb_symbol *predicate; /* Of that clause. */
    const char *reason;         /* A phrase such as "uses `!`". */
} nb_impurity;

typedef struct nb_notation_word {
    const nb_symbol *spelling;
    const nb_symbol *name; /* Unlike the spelling, it is unique in the program. */
    const nb_type *type;
    nb_span place; /* Of its first declaration. */
    nb_fixity fixity;
    uint8_t builtin; /* An nb_builtin; 0 for a declared constant. */
    bool exported;   /* The signature of the outermost module has it. */
    bool local;      /* It is declared `local`. */
    bool closed;     /* This module may have no clause for it. */
    const nb_impurity *impurity;
} nb_notation_word;

/* A zeroed one is empty. */
typedef struct nb_notation {
    NB_VECTOR(nb_notation_word *) words;
    nb_symbol_table positions;       /* In `words`, counted from 1. */
    const struct nb_notation *outer; /* For the names that it lacks; may be NULL. */
    bool brackets;                   /* Lists are printed as `[a, b | L]`. */
} nb_notation;

/* NULL if there is none. `notation` may be NULL. */
static inline nb_notation_word *nb_notation_find(const nb_notation *notation, const nb_symbol *key)
{
    for (; notation; notation = notation->outer) {
        const size_t position = nb_symbol_table_get(&notation->positions, key);
        if (position)
            return notation->words.at[position - 1];
    }
    return NULL;
}

static inline void nb_notation_add(nb_ctx *cx, nb_notation *notation, const nb_symbol *key,
                                   nb_notation_word *word)
{
    NB_PUSH(cx, notation->words, word);
    nb_symbol_table_set(cx, &notation->positions, key, notation->words.count);
}
