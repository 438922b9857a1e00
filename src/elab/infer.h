/* Inside the elaborator. Inference gives a tree whose types may hold unknowns; once all parts of a
 * command have been inferred, building checks the solution and makes kernel terms. */
#pragma once
#include "base/symbol_table.h"
#include "elab/budget.h"
#include "elab/elab.h"

/* Like a term, but with redexes and iterations, and with places. */
typedef struct nb_typed {
    nb_kind kind; /* NB_EIGEN stands for any local name. */
    nb_span span;
    const nb_symbol *name;
    const nb_type *type; /* Of a leaf, of a bound variable, or of the sides of `=`. */
    size_t index;
    const nb_term *local;
    const struct nb_notation_word *word; /* Of a constant of a module. */
    nb_count count;                      /* Of an application, whose function is args[0]. */
    nb_mark mark;
    bool joins_block;
    bool has_tail, has_focus; /* A judgment's args: tail, entries, focus, goal. */
    size_t argc;
    const struct nb_typed *args[];
} nb_typed;

typedef enum nb_surroundings {
    NB_IN_STATEMENT,
    NB_IN_QUERY,      /* Marks are allowed. */
    NB_IN_DEFINITION, /* Nominal constants are not. */
    NB_IN_PROGRAM,    /* Any type variable is; `member` is hidden, and `pi` is restricted. */
} nb_surroundings;

/* Binders that are found by name in constant time. Of several with one name, the last counts. */
typedef struct nb_binder_table {
    nb_binders all;
    NB_VECTOR(size_t) hidden;  /* For each binder, what `positions` held before it. */
    nb_symbol_table positions; /* Counted from 1. */
} nb_binder_table;

void nb_push_binder(nb_ctx *cx, nb_binder_table *table, nb_binder binder);
/* NULL if there is none. */
const nb_binder *nb_find_binder(const nb_binder_table *table, const nb_symbol *name);

typedef struct nb_typing {
    nb_ctx *cx;
    const nb_environment *environment;
    nb_surroundings setting;
    nb_binder_table predicates; /* Being defined, and so monomorphic. */
    nb_binder_table scope;      /* Outermost first. */
    nb_binder_table nominals;
    size_t local_lookups;
    nb_symbol_table locals; /* Their positions from 1, once there have been many lookups. */
    nb_types unknowns;
    nb_budget budget;
    nb_arena room; /* May be empty. The tree goes there as far as it fits; see NB_ROOM_FOR_TREE. */
    struct nb_module_context *module; /* Set in a module, and in a goal for one. */
    const nb_ast_term *predicate;     /* The head of the latest atomic formula. */
} nb_typing;

/* An arena on the caller's stack. In the work arena, a tree would outlast the term built from it. */
typedef uint64_t nb_tree_space[2048];
#define NB_ROOM_FOR_TREE(space)                                                                    \
    ((nb_arena){.next = (char *)(space), .end = (char *)(space) + sizeof(space)})

const nb_type *nb_infer_unknown(nb_typing *in);
/* Turns each type that inference left open into a parameter, named as no user can name one. */
void nb_generalise(const nb_typing *in);
/* With `any_variable`, type variables need not be parameters of the environment. */
NB_MUST_USE bool nb_read_type(nb_ctx *cx, const nb_environment *environment, bool any_variable,
                              const nb_ast_type *ast, const nb_type **type);
NB_MUST_USE bool nb_infer_term(nb_typing *in, const nb_ast_term *ast, const nb_type **type,
                               const nb_typed **typed);
NB_MUST_USE bool nb_infer_against(nb_typing *in, const nb_ast_term *ast, const nb_type *expected,
                                  const nb_typed **typed);
NB_MUST_USE bool nb_infer_formula(nb_typing *in, const nb_ast_formula *ast, const nb_typed **typed);

NB_MUST_USE bool nb_build(nb_typing *in, const nb_typed *typed, const nb_term **term);
/* Resolves the type of a variable, which must be determined and respect `Close`. */
NB_MUST_USE bool nb_settle_binder(nb_typing *in, nb_span span, nb_binder *binder);
/* Fails if the setting does not allow a quantifier over this variable. */
NB_MUST_USE bool nb_check_quantifiable(const nb_typing *in, nb_span span, nb_binder binder);
