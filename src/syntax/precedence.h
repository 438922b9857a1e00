/* How operators are written, for the printer of terms and for the echo of parsed text. */
#pragma once
#include "kernel/term.h"

/* From loosest to tightest. A term operator and a connective never compete. */
typedef enum nb_level {
    NB_LEVEL_BINDER,
    NB_LEVEL_IMPLIES, /* `=>` and `->` */
    NB_LEVEL_OR,
    NB_LEVEL_AND, /* `&`, and conjunction */
    NB_LEVEL_CONS,
    NB_LEVEL_APPLICATION,
    NB_LEVEL_ATOMIC,
} nb_level;

typedef struct nb_infix {
    const char *sign; /* NULL for what is no operator. */
    nb_level level;
    nb_level left, right; /* The lowest level that each operand may have without brackets. */
} nb_infix;

static inline nb_infix nb_term_infix(const nb_ctx *cx, const nb_symbol *name)
{
    if (name == cx->store->implies)
        return (nb_infix){"=>", NB_LEVEL_IMPLIES, NB_LEVEL_OR, NB_LEVEL_IMPLIES};
    if (name == cx->store->conjoin)
        return (nb_infix){"&", NB_LEVEL_AND, NB_LEVEL_AND, NB_LEVEL_CONS};
    if (name == cx->store->cons)
        return (nb_infix){"::", NB_LEVEL_CONS, NB_LEVEL_APPLICATION, NB_LEVEL_CONS};
    return (nb_infix){0};
}

static inline nb_infix nb_connective_infix(nb_kind kind)
{
    if (kind == NB_IMPLIES)
        return (nb_infix){"->", NB_LEVEL_IMPLIES, NB_LEVEL_OR, NB_LEVEL_IMPLIES};
    if (kind == NB_OR)
        return (nb_infix){"\\/", NB_LEVEL_OR, NB_LEVEL_OR, NB_LEVEL_AND};
    if (kind == NB_AND)
        return (nb_infix){"/\\", NB_LEVEL_AND, NB_LEVEL_AND, NB_LEVEL_CONS};
    return (nb_infix){0};
}

static inline nb_level nb_formula_level(nb_kind kind)
{
    const nb_infix infix = nb_connective_infix(kind);
    if (infix.sign)
        return infix.level;
    return kind >= NB_FORALL && kind <= NB_NABLA ? NB_LEVEL_BINDER : NB_LEVEL_ATOMIC;
}

static inline const char *nb_quantifier_spelling(nb_kind kind)
{
    return kind == NB_FORALL ? "forall" : kind == NB_EXISTS ? "exists" : "nabla";
}

static inline const char *nb_sign_spelling(nb_sign sign)
{
    static const char *const signs[] = {[NB_PLAIN] = "",
                                        [NB_SMALLER] = "*",
                                        [NB_AT_MOST] = "@",
                                        [NB_GUARDED] = "+",
                                        [NB_UNGUARDED] = "#"};
    return signs[sign];
}
