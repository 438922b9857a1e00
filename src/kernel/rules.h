/* The kernel: the only code that can make a theorem. It checks what it is given and never searches.
 * doc/kernel.md states the logic, and draws each rule as a sequent.
 *
 *   syntax     store, type, term, count: the nodes; substitute, support, compare, term_set, judgment,
 *              unify: operations on them, which the other folders use too
 *   theories   check: what is well formed; theory, builtins, definition, stratify, subordination:
 *              what may be declared; import, merges: one theory carried into another
 *   proofs     proof: the open sequents; rules_*: the rules, with cases for those that unify;
 *              copy: to free memory
 *
 * step.h and theory_private.h show the insides of proofs and theories, and stay in this folder.
 */
#pragma once
#include "kernel/compare.h"
#include "kernel/theory.h"
#include "kernel/unify.h"

typedef struct nb_hypothesis {
    const nb_formula *formula;
    const void *label; /* The caller's, never read here; NULL on what a rule has just added. */
} nb_hypothesis;

/* Σ; Γ ⊢ C. It is immutable, and counts only as the very one that a proof has open. */
typedef struct nb_sequent {
    nb_terms variables;
    const nb_hypothesis *hypotheses;
    size_t size;
    const nb_formula *goal;
} nb_sequent;

typedef NB_VECTOR(const nb_sequent *) nb_sequents;

/* A claim and its open sequents. It is immutable, and yields a theorem once none is open. */
typedef struct nb_proof nb_proof;

/* Each rule, with the fields of nb_inference that hold its arguments. */
typedef enum nb_rule_kind {
    NB_RULE_IDENTITY,     /* The hypothesis, renamed by terms ↦ nominals, entails the goal. */
    NB_RULE_CUT,          /* term, which is the goal of the first premise. */
    NB_RULE_ARRANGE,      /* The premise has just the hypotheses `picks`. */
    NB_RULE_RESTATE,      /* term has the same reduct, up to nb_variants. */
    NB_RULE_ADD_VARIABLE, /* term, a new eigenvariable, replaces `other` unless that is NULL. */
    NB_RULE_USE_THEOREM,  /* name, at types. */
    NB_RULE_SKIP,
    /* The one rule for that formula on that side. On the right, \/ takes the number of a disjunct
     * and -> that of the antecedents to assume, less one. On the left, /\ goes down to the parts
     * that are no conjunctions unless the number is 0. Quantifiers take terms. On the right, a
     * definition takes the number of a clause, terms for its variables, and nominals; a judgment
     * takes a clause as term, or NULL for the program, the number of a rule, types and terms. */
    NB_RULE_OPEN,
    NB_RULE_FLEXIBLE_LEFT, /* For `F s1 ... sn = t`: imitation, then each projection. */
    NB_RULE_INDUCTION,     /* number, a new level; positions, from 1, a premise of each conjunct. */
    NB_RULE_COINDUCTION,   /* number, a new level. */
    NB_RULE_SEQ_FOCUS,     /* number, a hypothesis `member F Δ`. */
    NB_RULE_SEQ_INST,      /* term, for the nominal `other`. */
    NB_RULE_SEQ_CUT,       /* number, the lemma; term, the new context. */
    NB_RULE_SEQ_MONOTONE,  /* term, the new context. The first premise is that it is larger. */
} nb_rule_kind;

typedef struct nb_pick {
    size_t hypothesis;
    const void *label;
} nb_pick;

/* One case of a left rule that unifies, while its variables have their values. */
typedef struct nb_attempt {
    size_t clause; /* The clause or rule that gives it; SIZE_MAX for the context of a judgment. */
    nb_binders nablas; /* Of the clause, */
    nb_terms nominals; /* and what is chosen for them, perhaps at other types. */
    nb_types types;    /* For the type parameters of a program clause. */
    nb_terms raised;   /* New variables that stand for their origins, over new nominals. */
    nb_terms values;   /* What the clause's variables, or other new ones, were opened with. */
    const nb_term *left, *right;
    nb_unifier unifier;
    size_t trail;
    nb_arena_mark memory;
} nb_attempt;

/* In place of a hypothesis. */
#define NB_GOAL SIZE_MAX

typedef struct nb_inference {
    nb_rule_kind rule;
    const nb_sequent *conclusion;
    size_t which; /* The hypothesis that the rule works on, or NB_GOAL. */
    size_t number;
    const nb_term *term, *other;
    nb_terms terms, nominals;
    nb_types types;
    const nb_symbol *name;
    NB_VECTOR(const size_t) positions;
    NB_VECTOR(const nb_pick) picks;
    const void *label; /* The caller's, which the claim keeps until the next step. */
    /* A rule that unifies shows it each case. The hypothesis has given way to the equations that
     * were set aside, last first, and then to the other results. */
    void (*see_case)(void *data, const nb_attempt *attempt, const nb_sequent *premise);
    void *data;
} nb_inference;

/* Opens ⊢ statement, which must be closed and well typed, and have no marks. */
NB_MUST_USE bool nb_proof_begin(nb_ctx *cx, const nb_theory *theory, const nb_symbol *name,
                                nb_symbols parameters, const nb_formula *statement,
                                const nb_proof **proof, const nb_sequent **goal);
/* Runs a rule backward: replaces an open sequent by its premises. Every choice is an argument, and
 * is checked. A left rule puts its results where its hypothesis stood, and other new hypotheses go
 * last. A rule that fails changes nothing. */
NB_MUST_USE bool nb_apply_inference(nb_ctx *cx, const nb_proof **proof,
                                    const nb_inference *inference, nb_sequents *premises);
/* The proof's own theory with the theorem added. Fails while a sequent is open. */
NB_MUST_USE bool nb_proof_finish(nb_ctx *cx, const nb_proof *proof, const nb_theory **theory);
const nb_claim *nb_claim_of(const nb_proof *proof);

/* Adds the parts of `formula` that are not built by the connective `kind`, left to right. */
void nb_flatten(nb_ctx *cx, const nb_formula *formula, nb_kind kind, nb_terms *parts);

/* Copies to the top of the work arena, so that the memory of past steps can be freed. One copier
 * has one copy of each term and open sequent. No variable may have a value, and none keeps its
 * origin. Labels and the statement are not copied. */
typedef struct nb_copier nb_copier;
const nb_proof *nb_copy_proof(nb_ctx *cx, const nb_proof *proof, nb_copier **made);
const nb_term *nb_copy_term(nb_ctx *cx, nb_copier *copier, const nb_term *term);
const void *nb_copy_of(const nb_copier *copier, const void *original);
