/* Theories: a signature, definitions, a λProlog program and theorems.
 *
 * A theory is immutable. Each operation checks its arguments and, on success only, replaces
 * `*theory` by a larger one. Theories live in the theory arena, but point to the terms that they
 * were given: the caller must not release those while the theory is in use.
 */
#pragma once
#include "kernel/term.h"

typedef struct nb_theory nb_theory;

/* `nabla nablas, head := body`, for all `variables`. The head lies under the variables and then
 * the nablas, each outermost first; the body lies under the variables alone. */
typedef struct nb_clause {
    nb_binders variables, nablas;
    const nb_term *head;
    const nb_formula *body;
} nb_clause;

typedef NB_VECTOR(nb_clause) nb_clauses;

/* From best to worst. */
typedef enum nb_stratification {
    NB_STRATIFIED,
    NB_GROUND_STRATIFIED,
    NB_UNCHECKED
} nb_stratification;

/* What one component of a measure gives one predicate: a rank, or the size of an argument. */
typedef struct nb_weight {
    bool is_argument;
    size_t value; /* The rank, or the argument's position from 0. */
} nb_weight;

/* A block of mutually recursive predicates. */
typedef struct nb_definition {
    bool coinductive;
    nb_binders predicates;
    nb_clauses clauses;
    /* Lexicographic: a weight for each predicate, component after component. The first component is
     * a rank below the number of predicates, and those of one rank are classified together. */
    NB_VECTOR(nb_weight) measure;
    /* Filled in by nb_define: */
    nb_symbols parameters;
    const nb_stratification *classes; /* That of each predicate. */
} nb_definition;

/* One way to use a specification formula: `head` holds if `premises` do, for all `variables`.
 * Premises and head lie under all the variables, outermost first. */
typedef struct nb_rule {
    nb_binders variables;
    nb_terms premises;
    const nb_term *head;
    nb_symbols parameters;  /* Of a program clause: its type parameters, */
    const nb_symbol *label; /* and its label, if it has one. */
} nb_rule;

typedef NB_VECTOR(nb_rule) nb_rules;

/* `pi V1\ ... pi Vk\ G1 => ... => Gn => H`, closed, whose type parameters are its own. */
typedef struct nb_program_clause {
    const nb_term *formula;
    const nb_symbol *label;
} nb_program_clause;

typedef NB_VECTOR(nb_program_clause) nb_program;

typedef struct nb_declaration {
    const nb_symbol *name;
    const nb_type *type;
    const nb_definition *definition; /* NULL unless it is a defined predicate. */
    nb_rules rules;                  /* The program's rules with this head, in order. */
    size_t theorems_before;
} nb_declaration;

typedef enum nb_assumption_kind {
    NB_ASSUMES_SKIP,      /* The proof of theorem `name` used skip. */
    NB_ASSUMES_UNCHECKED, /* The predicate `name` was opened, and is not known to be consistent. */
    NB_ASSUMES_INDUCTION, /* (Co)induction on `name`, which is only ground-stratified. */
    NB_ASSUMES_BROKEN,    /* The proof of theorem `name` failed, and checking went on. */
    NB_ASSUMES_AXIOM,     /* `name` is an axiom. */
} nb_assumption_kind;

typedef struct nb_assumption {
    nb_assumption_kind kind;
    const nb_symbol *name;
    const nb_symbol *origin; /* Of the theory in which the assumption was first made. */
} nb_assumption;

typedef NB_VECTOR(nb_assumption) nb_assumptions;

typedef struct nb_theorem {
    const nb_symbol *name;
    nb_symbols parameters;
    const nb_formula *statement;
    /* The theorems that its proof uses directly, in order of first use, as they were named in the
     * theory where it was stated. */
    nb_symbols lemmas;
    nb_assumptions own_assumptions; /* Those that its own steps make. */
    nb_assumptions assumptions;     /* Those of each lemma in turn, and then its own. */
    /* The function types and parameters at which its proof may use nominals. A later Close, or an
     * instance of its parameters, can outlaw one. */
    nb_types nominal_types;
} nb_theorem;

typedef enum nb_entry_kind {
    NB_ENTRY_KIND,
    NB_ENTRY_CONSTANT,
    NB_ENTRY_DEFINITION,
    NB_ENTRY_CLOSE,
    NB_ENTRY_THEOREM,
} nb_entry_kind;

/* One addition to a theory. The built-ins and the program have no entries. */
typedef struct nb_entry {
    nb_entry_kind kind;
    const nb_symbol *origin; /* A label for the file that made it; imports keep it. */
    const nb_symbol *name;   /* Of a kind or a constant, */
    size_t arity;            /* with its arity */
    const nb_type *type;     /* or its type. */
    bool abstract;           /* The kind is a parameter of a module: see NB_TYPE_ABSTRACT. */
    const nb_definition *definition;
    nb_types closed;
    const nb_theorem *theorem;
    const struct nb_entry *previous;
} nb_entry;

typedef NB_VECTOR(const nb_entry *) nb_entries;

/* What anyone may read of a theory. */
typedef struct nb_contents {
    const nb_symbol *origin; /* A label for the entries to come. */
    nb_map imported; /* The caller's note of origins: an import leaves their theorems out. */
    const nb_theory *outside; /* Of a module: the theory in which it began, which may be one too. */
    const nb_entry *last;
    bool has_program;
    nb_program program;
} nb_contents;

/* A theorem in the making, with the theory that it is for. */
typedef struct nb_claim {
    const nb_theory *theory;
    nb_theorem theorem;
    /* Only an observer reads these: */
    const void *label;                 /* That of the last step of its proof. */
    const nb_theorem *original;        /* Of a copy that an import makes, */
    const nb_translation *translation; /* with how it was translated, */
    const nb_theorem *value;           /* and the theorem that discharges it, if one does. */
} nb_claim;

/* Is told of each theorem that is made. An import that translates nothing shares them instead. */
typedef struct nb_proof_observer {
    void (*see_theorem)(void *data, const nb_claim *claim, const nb_theorem *made);
    void *data;
} nb_proof_observer;

/* prop, o, list, nil, ::, =>, &, pi and member. */
const nb_theory *nb_theory_initial(nb_ctx *cx, const nb_symbol *origin);
/* The same theory, with other labels. */
const nb_theory *nb_relabel(nb_ctx *cx, const nb_theory *theory, const nb_symbol *origin,
                            nb_map imported);

const nb_contents *nb_contents_of(const nb_theory *theory);
/* Those after `start`, which is one of them or NULL, oldest first. */
nb_entries nb_entries_after(nb_ctx *cx, const nb_theory *theory, const nb_entry *start);
/* Each is NULL if the name is not known. */
const nb_entry *nb_find_kind(const nb_theory *theory, const nb_symbol *name);
const nb_declaration *nb_find_constant(const nb_theory *theory, const nb_symbol *name);
const nb_theorem *nb_find_theorem(const nb_theory *theory, const nb_symbol *name);
/* The definition of the predicate at the head of `atom`, or NULL. */
const nb_definition *nb_definition_of(const nb_theory *theory, const nb_term *atom);

/* Declaring a kind again, with the same arity, changes nothing. */
NB_MUST_USE bool nb_declare_kind(nb_ctx *cx, const nb_theory **theory, const nb_symbol *name,
                                 size_t arity);
/* Fails if the name is taken, or if the constant would give a closed type a new subordinate. */
NB_MUST_USE bool nb_declare_constant(nb_ctx *cx, const nb_theory **theory, const nb_symbol *name,
                                     const nb_type *type);
/* Declares the predicates, checks the clauses, and classifies the block. */
NB_MUST_USE bool nb_define(nb_ctx *cx, const nb_theory **theory, const nb_definition *block);
/* Fixes for good which types are subordinate to `types`. */
NB_MUST_USE bool nb_close(nb_ctx *cx, const nb_theory **theory, nb_types types);
/* Sets the program, once. Its constants must be declared. Fails if a clause holds a nominal, or is
 * for a predicate that was declared before some theorem, whose proof may have used its absence. */
NB_MUST_USE bool nb_specify(nb_ctx *cx, const nb_theory **theory, nb_program program);

/* Adds a theorem without a proof: the cache's record of an earlier check, or a broken proof, which
 * must list itself among its assumptions. This is the one operation that the kernel cannot check.
 * The theorem also rests on all that its lemmas, which must exist, rest on in `*theory`. */
NB_MUST_USE bool nb_admit_theorem(nb_ctx *cx, const nb_theory **theory, const nb_theorem *theorem);
/* Adds a theorem that rests on itself, as NB_ASSUMES_AXIOM. */
NB_MUST_USE bool nb_add_axiom(nb_ctx *cx, const nb_theory **theory, const nb_symbol *name,
                              nb_symbols parameters, const nb_formula *statement);

/* Makes `*theory` a module, whose first items are abstract types with these new names. Its items are
 * its entries beyond those outside it. To end it, go on from the theory outside.
 * A module cannot import a theory, set the program or close a type; its theorems need new names. */
NB_MUST_USE bool nb_module_begin(nb_ctx *cx, const nb_theory **theory, nb_symbols parameters);

/* Pairs of a name in the source of an import, and a name in the theory that gets it. */
typedef struct nb_replacements {
    nb_symbols from, to;
} nb_replacements;

typedef struct nb_instance {
    nb_replacements predicates; /* For undefined predicates, which are then not copied. */
    /* Only for a module: */
    nb_types types;         /* One for each parameter, without prop or type parameters. */
    nb_replacements axioms; /* Theorems with the same statements, which discharge them. */
    nb_map names;           /* For the copy of each item, a name that is new. */
} nb_instance;

/* Adds all of `source` to `*theory`, or if it is a module, a copy of each item. Then `*theory` must
 * have grown from the theory outside the module, unless that has no entries.
 *
 * What both already have must be the same in both. Fails unless the theorems of `source` stay true:
 * a predicate is replaced by one of its type; two that `source` uses as terms stay different; the
 * constants of `source` have the same program clauses in both; and its closed types have no more
 * subordinates. What rested on an axiom of a module rests on its copy, or on all that the theorem
 * which discharges it rests on. A pair that names no undefined predicate or axiom has no effect. */
NB_MUST_USE bool nb_import_entries(nb_ctx *cx, const nb_theory **theory, const nb_theory *source,
                                   const nb_instance *instance);

/* False only if no term of type `outer` can hold one of type `inner`. `theory` may be NULL. */
bool nb_may_occur(nb_ctx *cx, const nb_theory *theory, const nb_type *inner, const nb_type *outer);

typedef enum nb_head_kind {
    NB_AS_CONSTANT, /* At each instance of its type parameters. */
    NB_AS_NOMINAL,  /* A type parameter is an open type; each instance of the theorem is tested. */
    NB_AS_WRITTEN /* Abella's laxer test of what a script writes: any closed type may be inside. */
} nb_head_kind;

/* Fails if a head of this type would give a closed type a new subordinate. */
NB_MUST_USE bool nb_check_subordination(nb_ctx *cx, const nb_theory *theory, const nb_type *type,
                                        nb_head_kind head);
