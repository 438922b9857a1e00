/* Terms and formulas: immutable, β-normal, in spine form, with de Bruijn indices.
 *
 * Formulas are nodes of the same tree, so that one substitution and one comparison serve both.
 * Anyone may build a node; check.c decides whether it may enter a sequent or a theory.
 * A node has just the fields that its kind lists: a constructor unwinds, as on a size limit, if it
 * is given a kind or a sign that it does not make.
 * Names are labels for printing: only a constant is identified by its name.
 */
#pragma once
#include "kernel/count.h"
#include "kernel/type.h"

typedef enum nb_kind {
    NB_BOUND,    /* index */
    NB_CONSTANT, /* name, type (the instance, if it is polymorphic) */
    NB_NOMINAL,  /* index (n1 has 1), type; the same index at another type is another nominal */
    NB_EIGEN,    /* name, type, index (its level: 0 unless a search made it) */
    NB_LOGIC,    /* type, index (it may hold the eigenvariables up to that level) */
    NB_APP,      /* head (one of the five above), args, count */
    NB_LAMBDA,   /* name, type of the variable, args[0] */

    NB_TRUE,
    NB_FALSE,
    NB_EQUAL, /* type, args[0], args[1] */
    NB_AND,
    NB_OR,
    NB_IMPLIES,
    NB_FORALL, /* The three quantifiers: name, type, args[0], joins_block */
    NB_EXISTS,
    NB_NABLA,
    NB_ATOM,     /* args[0], mark */
    NB_JUDGMENT, /* args[0] the context, a `list o`; args[1] the goal; args[2] any focus; mark */
} nb_kind;

/* Only these tests rely on the order of the kinds. */
static_assert(NB_BOUND == 0 && NB_LOGIC == 4 && NB_APP == 5, "the five leaves come first");
static_assert(NB_OR == NB_AND + 1 && NB_IMPLIES == NB_AND + 2, "the connectives are adjacent");
static_assert(NB_EXISTS == NB_FORALL + 1 && NB_NABLA == NB_FORALL + 2, "so are the quantifiers");

/* An index, a constant, a nominal or a variable. */
static inline bool nb_kind_is_leaf(nb_kind kind)
{
    return kind < NB_APP;
}

/* `/\`, `\/` or `->`. */
static inline bool nb_kind_is_connective(nb_kind kind)
{
    return kind >= NB_AND && kind <= NB_IMPLIES;
}

static inline bool nb_kind_is_quantifier(nb_kind kind)
{
    return kind >= NB_FORALL && kind <= NB_NABLA;
}

/* An atom or a judgment: the formulas that take a mark. */
static inline bool nb_kind_is_atomic(nb_kind kind)
{
    return kind == NB_ATOM || kind == NB_JUDGMENT;
}

/* `*` is below and `@` at most the size `level`; `+` and `#` are their coinductive duals. */
typedef enum nb_sign { NB_PLAIN, NB_SMALLER, NB_AT_MOST, NB_GUARDED, NB_UNGUARDED } nb_sign;

typedef struct nb_mark {
    nb_sign sign;
    uint32_t level;
} nb_mark;

struct nb_term {
    uint8_t kind;
    union {
        uint8_t sign;
        uint8_t joins_block; /* Written in one block with the quantifier just outside it. */
    };
    uint16_t flags; /* NB_HAS_..., of it and all below, but not of variables' values. */
    uint16_t argc;
    uint16_t loose;      /* One more than the highest loose index; 0 if there is none. */
    uint32_t eigen_mask; /* One of 32 bits for each eigenvariable inside. */
    union {
        uint32_t index;
        uint32_t size; /* Of an inner node that takes no mark; read it through nb_size_of. */
    };
    union {
        const nb_type *type;
        const nb_term *head;
    };
    union {
        const nb_symbol *name;
        nb_count count; /* How often the head is applied: above 1 only in a chain. */
    };
    const nb_term *args[];
};

typedef nb_term nb_formula;
typedef NB_VECTOR(const nb_term *) nb_terms;

enum { NB_MAX_ARITY = 60000, NB_MAX_BINDERS = 60000, NB_MAX_TERM_SIZE = 10000000 };

typedef struct nb_binder {
    const nb_symbol *name;
    const nb_type *type;
} nb_binder;

typedef NB_VECTOR(nb_binder) nb_binders;

/* The types of the loose indices, innermost first. */
typedef struct nb_scope {
    nb_binder binder;
    const struct nb_scope *outer;
} nb_scope;

const nb_term *nb_bound(nb_ctx *cx, size_t index);
const nb_term *nb_constant(nb_ctx *cx, const nb_symbol *name, const nb_type *type);
const nb_term *nb_nominal(nb_ctx *cx, uint32_t index, const nb_type *type);
/* A variable unlike any other. `kind` is NB_EIGEN or NB_LOGIC; `name` may be NULL. */
const nb_term *nb_variable(nb_ctx *cx, nb_kind kind, const nb_symbol *name, const nb_type *type,
                           uint32_t level);
const nb_term *nb_lambda(nb_ctx *cx, nb_binder binder, const nb_term *body);
/* `function` applied to `args`, with every redex reduced. The types must fit. */
const nb_term *nb_apply(nb_ctx *cx, const nb_term *function, size_t argc,
                        const nb_term *const *args);
/* Whether applications of `head` are counted: it is a constant from a base type to itself. */
bool nb_makes_chains(const nb_term *head);
/* `head` applied `count` times to `base`. Unless the count is 0 or 1, `head` must make chains. */
const nb_term *nb_chain(nb_ctx *cx, const nb_term *head, nb_count count, const nb_term *base);
/* Takes off the rounds that two applications of one head have in common. */
void nb_strip_chains(nb_ctx *cx, const nb_term **left, const nb_term **right);

const nb_formula *nb_truth(nb_ctx *cx, bool value);
const nb_formula *nb_equation(nb_ctx *cx, const nb_type *type, const nb_term *left,
                              const nb_term *right);
const nb_formula *nb_connective(nb_ctx *cx, nb_kind kind, const nb_formula *left,
                                const nb_formula *right);
const nb_formula *nb_quantifier(nb_ctx *cx, nb_kind kind, nb_binder binder, bool joins_block,
                                const nb_formula *body);
const nb_formula *nb_atom(nb_ctx *cx, const nb_term *atom, nb_mark mark);
/* `focus` may be NULL. */
const nb_formula *nb_judgment(nb_ctx *cx, const nb_term *context, const nb_term *focus,
                              const nb_term *goal, nb_mark mark);
const nb_formula *nb_with_mark(nb_ctx *cx, const nb_formula *atom_or_judgment, nb_mark mark);

/* A node like `model`, which is no application, with other children and, if it is a constant, a
 * nominal, a binder or an equation, with another type. */
const nb_term *nb_rebuild(nb_ctx *cx, const nb_term *model, const nb_type *type,
                          const nb_term *const *args);
_Noreturn void nb_term_too_large(nb_ctx *cx);

/* Nodes when written out. Its limit bounds every walk, however much the term shares. */
static inline size_t nb_size_of(const nb_term *term)
{
    if (!nb_kind_is_atomic(term->kind))
        return nb_kind_is_leaf(term->kind) ? 1 : term->size;
    size_t size = 0;
    for (size_t i = 0; i < term->argc; i++)
        size += nb_kind_is_leaf(term->args[i]->kind) ? 1 : term->args[i]->size;
    return size;
}

static inline bool nb_is_variable(const nb_term *term)
{
    return term->kind == NB_EIGEN || term->kind == NB_LOGIC;
}

static inline bool nb_binds(const nb_term *term)
{
    return term->kind == NB_LAMBDA || nb_kind_is_quantifier(term->kind);
}

static inline const nb_term *nb_head(const nb_term *term)
{
    return term->kind == NB_APP ? term->head : term;
}

/* Whether `term` is the constant `name` applied to `argc` arguments. */
static inline bool nb_is_call(const nb_term *term, const nb_symbol *name, size_t argc)
{
    const nb_term *head = nb_head(term);
    return head->kind == NB_CONSTANT && head->name == name && term->argc == argc;
}

/* `d (d P)` is one node, whose child P is not the argument of the outer d. */
static inline bool nb_is_iterated(const nb_term *term)
{
    return term->kind == NB_APP && !nb_count_is(term->count, 1);
}

static inline nb_terms nb_args_of(const nb_term *term)
{
    return NB_BORROWED(nb_terms, (const nb_term **)term->args, term->argc);
}

static inline nb_mark nb_mark_of(const nb_formula *formula)
{
    return nb_kind_is_atomic(formula->kind) ? (nb_mark){formula->sign, formula->index}
                                            : (nb_mark){NB_PLAIN, 0};
}

static inline bool nb_is_inductive_mark(nb_mark mark)
{
    return mark.sign == NB_SMALLER || mark.sign == NB_AT_MOST;
}

static inline bool nb_is_coinductive_mark(nb_mark mark)
{
    return mark.sign == NB_GUARDED || mark.sign == NB_UNGUARDED;
}

static inline const nb_term *nb_focus_of(const nb_formula *judgment)
{
    return judgment->argc == 3 ? judgment->args[2] : NULL;
}

static inline const nb_term *nb_value_of(const nb_term *variable)
{
    assert(nb_is_variable(variable));
    return variable->args[0];
}

/* A new variable of the kind of `origin`, which also suggests its name, and is its args[1]. */
const nb_term *nb_derived_variable(nb_ctx *cx, const nb_term *origin, const nb_type *type,
                                   uint32_t level);
/* Gives `variable` a closed value, or none, until the trail is undone. */
void nb_assign(nb_ctx *cx, const nb_term *variable, const nb_term *value);
/* Fixes the solved unknowns in the type of a variable, which no sequent can hold before that. */
void nb_settle_type(nb_ctx *cx, const nb_term *variable);

/* The type of a well-typed term. */
const nb_type *nb_type_of(nb_ctx *cx, const nb_term *term, const nb_scope *scope);
