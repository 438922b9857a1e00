/* How operators are written, for the printer of terms and for the echo of parsed text. */
#pragma once
#include "derived/terms.h"
#include "syntax/notation.h"

/* From loosest to tightest. A term operator and a connective never compete.
 *
 * Each precedence of λProlog has three levels: for the operators that group to the right, for those
 * that do not group, and for those that group to the left. So operators of one level group alike. */
#define NB_LEVEL_OF(precedence, grouping) (3 * ((precedence) + 1) + (grouping))

enum { NB_GROUPS_RIGHT, NB_GROUPS_NOT, NB_GROUPS_LEFT };

typedef enum nb_level {
    NB_LEVEL_BINDER,
    NB_LEVEL_IMPLIES = NB_LEVEL_OF(120, NB_GROUPS_RIGHT), /* `=>` and `->` */
    NB_LEVEL_OR,
    NB_LEVEL_AND = NB_LEVEL_OF(125, NB_GROUPS_LEFT), /* `&`, and conjunction */
    NB_LEVEL_CONS = NB_LEVEL_OF(140, NB_GROUPS_RIGHT),
    NB_LEVEL_APPLICATION = NB_LEVEL_OF(NB_MAX_PRECEDENCE + 2, NB_GROUPS_LEFT),
    NB_LEVEL_ATOMIC,
} nb_level;

/* An operator. A prefix one has no left operand, and a postfix one no right one. */
typedef struct nb_infix {
    const char *sign; /* NULL for what is no operator. */
    nb_level level;
    /* The lowest level that each operand may have without brackets; 0 if there is no operand. */
    nb_level left, right;
} nb_infix;

static inline nb_infix nb_operator(const char *sign, nb_fixity fixity)
{
    const nb_fixity_kind kind = fixity.kind;
    if (kind == NB_NO_FIXITY)
        return (nb_infix){0};
    const bool leftward = kind == NB_INFIXL || kind == NB_POSTFIXL;
    const bool rightward = kind == NB_INFIXR || kind == NB_PREFIXR;
    const nb_level level = NB_LEVEL_OF(fixity.precedence, NB_GROUPS_NOT + leftward - rightward);
    return (nb_infix){sign, level, kind == NB_PREFIX || kind == NB_PREFIXR ? 0 : level + !leftward,
                      kind == NB_POSTFIX || kind == NB_POSTFIXL ? 0 : level + !rightward};
}

/* `word` may be NULL. */
static inline nb_infix nb_word_operator(const nb_notation_word *word)
{
    return word ? nb_operator(word->spelling->text, word->fixity) : (nb_infix){0};
}

static inline size_t nb_operand_count(nb_infix infix)
{
    return (size_t)(infix.left > 0) + (infix.right > 0);
}

/* The built-in operators, as Abella reads them. */
static inline nb_infix nb_term_infix(const nb_ctx *cx, const nb_symbol *name)
{
    if (name == cx->store->implies)
        return nb_operator("=>", (nb_fixity){NB_INFIXR, 120});
    if (name == cx->store->conjoin)
        return nb_operator("&", (nb_fixity){NB_INFIXL, 125});
    if (name == cx->store->cons)
        return nb_operator("::", (nb_fixity){NB_INFIXR, 140});
    return (nb_infix){0};
}

/* The same, as Teyjus reads them: there `=>` binds tighter than `&`. */
static inline nb_infix nb_teyjus_infix(const nb_ctx *cx, const nb_symbol *name)
{
    if (name == cx->store->implies)
        return nb_operator("=>", (nb_fixity){NB_INFIXR, 130});
    if (name == cx->store->conjoin)
        return nb_operator("&", (nb_fixity){NB_INFIXR, 120});
    return nb_term_infix(cx, name);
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
    return nb_kind_is_quantifier(kind) ? NB_LEVEL_BINDER : NB_LEVEL_ATOMIC;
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
