/* Simple types with constructors and parameters.
 * A type without unknowns is interned: two are equal just if they are one pointer. */
#pragma once
#include "base/map.h"
#include "kernel/store.h"

typedef enum nb_type_kind {
    NB_TYPE_CONSTRUCTOR, /* name args */
    NB_TYPE_ARROW,       /* args[0] -> args[1] */
    NB_TYPE_PARAMETER,   /* A rigid type variable, by name. */
    NB_TYPE_UNKNOWN,     /* Solved by unification; never part of a sequent or a theory. */
    NB_TYPE_ABSTRACT,    /* A parameter of a module, by name: it may be any type, but just one. */
} nb_type_kind;

/* What a type or a term holds somewhere inside. */
enum {
    NB_HAS_PARAMETER = 1 << 0,
    NB_HAS_UNKNOWN_TYPE = 1 << 1,
    NB_HAS_EIGEN = 1 << 2,
    NB_HAS_LOCAL = 1 << 3, /* An eigenvariable of a level above 0. */
    NB_HAS_LOGIC = 1 << 4,
    NB_HAS_NOMINAL = 1 << 5,
    NB_HAS_QUANTIFIER = 1 << 6,
    NB_HAS_JUDGMENT = 1 << 7,
    NB_HAS_MARK = 1 << 8,
    NB_HAS_ABSTRACT = 1 << 9,
};

struct nb_type {
    uint8_t kind;
    uint16_t flags;
    uint32_t argc, hash;
    uint32_t size; /* Nodes when written out; at most NB_MAX_TYPE_SIZE. */
    const nb_symbol *name;
    const void *value; /* Of a solved unknown; an interned type has here the next of its list. */
    const nb_type *args[];
};

enum { NB_MAX_TYPE_SIZE = 100000 };

typedef NB_VECTOR(const nb_type *) nb_types;

/* New names for some kinds and constants, and types for some parameters of a module. */
typedef struct nb_translation {
    nb_map kinds, constants, types;
} nb_translation;

/* Simultaneous replacement of the parameters `names` by `types`, with a translation unless NULL. */
typedef struct nb_type_instance {
    size_t count;
    const nb_symbol *const *names;
    const nb_type *const *types;
    const nb_translation *translation;
} nb_type_instance;

const nb_type *nb_type_constructor(nb_ctx *cx, const nb_symbol *name, size_t argc,
                                   const nb_type *const *args);
const nb_type *nb_type_arrow(nb_ctx *cx, const nb_type *from, const nb_type *to);
/* `kind` is NB_TYPE_PARAMETER or NB_TYPE_ABSTRACT. With any other, it is a new unknown. */
const nb_type *nb_type_variable(nb_ctx *cx, nb_type_kind kind, const nb_symbol *name);

/* A parameter, an abstract type or an unknown: it may stand for any type. */
static inline bool nb_is_type_variable(const nb_type *type)
{
    return type->kind != NB_TYPE_CONSTRUCTOR && type->kind != NB_TYPE_ARROW;
}

static inline const nb_type *nb_type_head(const nb_type *type)
{
    while (type->kind == NB_TYPE_UNKNOWN && type->value)
        type = type->value;
    return type;
}

/* B, for T1 -> ... -> Tn -> B. */
const nb_type *nb_type_result(const nb_type *type);
/* What is left after `count` arguments; NULL if the type takes fewer. */
const nb_type *nb_type_after(const nb_type *type, size_t count);
bool nb_type_mentions(const nb_type *type, const nb_type *part);
/* The position of `type` in `types`, or types.count. */
size_t nb_type_position(nb_types types, const nb_type *type);
/* Adds the parameters of `type` that `names` lacks, left to right. */
void nb_type_parameters(nb_ctx *cx, const nb_type *type, nb_symbols *names);

/* Both replace solved unknowns by their values. */
const nb_type *nb_type_resolve(nb_ctx *cx, const nb_type *type);
const nb_type *nb_type_substitute(nb_ctx *cx, const nb_type *type,
                                  const nb_type_instance *instance);
/* A new variable of that kind for each of `names`. */
nb_type_instance nb_type_variables(nb_ctx *cx, nb_type_kind kind, nb_symbols names);
/* Finds the instance of the parameters of `pattern` that makes it `type`. */
bool nb_type_match(nb_ctx *cx, const nb_type *pattern, const nb_type *type,
                   nb_type_instance *instance);

bool nb_types_equal(const nb_type *left, const nb_type *right);
/* Solves unknowns, on the trail; parameters are rigid. A failure may leave some solved. */
bool nb_type_unify(nb_ctx *cx, const nb_type *left, const nb_type *right);
/* False only if no instance of their variables makes the two equal. */
bool nb_types_may_meet(const nb_type *left, const nb_type *right);
