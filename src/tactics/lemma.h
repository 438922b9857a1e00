/* What apply and backchain share: a statement `forall Xs, nabla ys, P1 -> ... -> Pm -> C`, its
 * instance, and the replay of that instance through the kernel. */
#pragma once
#include "kernel/support.h"
#include "tactics/run.h"

typedef struct nb_premise {
    const nb_formula *formula;
    nb_statement *argument; /* The hypothesis that proves it, */
    const nb_plan *plan;    /* or the search that does; with neither, it is a side goal. */
} nb_premise;

typedef struct nb_lemma {
    nb_run *run;
    nb_statement statement;
    const nb_formula *plain;   /* The statement after `with`, as the kernel will have it, */
    const nb_formula *formula; /* and reduced and renamed. */
    nb_terms given;  /* For each of its leading binders: the value from `with`, or NULL. */
    nb_terms pinned; /* The nominals among those. */
    nb_binders universals, nablas;
    const nb_formula *body; /* Under those two blocks. */
    bool rewritten;         /* The body or the conclusion is not as the kernel will have it. */
    size_t premise_count;
    nb_terms nominals, candidates;
    nb_arrangement arrangement;
    bool explains;   /* Every instance has failed, and they are being made again for an error. */
    size_t progress; /* How far the current one has got; the furthest gives the error. */
    /* The current instance: */
    nb_terms values;
    nb_premise *premises;
    const nb_formula *conclusion; /* NULL until nb_lemma_conclude. */
} nb_lemma;

/* Looks up the tactic's statement. */
NB_MUST_USE bool nb_lemma_find(nb_run *run, nb_lemma *lemma);
/* Puts in the values of `with`, in which the nominals of `typed_by`, unless NULL, keep their types. */
NB_MUST_USE bool nb_lemma_take_bindings(nb_lemma *lemma, const nb_formula *typed_by);
/* Reads the blocks and counts the premises. Without `opens_nabla`, a nabla block stays in the body. */
void nb_lemma_read_shape(nb_lemma *lemma, bool opens_nabla);

/* Tries instances whose logic variables may mention `nominals`, one for each choice of nominals for
 * the nablas, until `fits` accepts one. `fits` must record an error if `explains` is set. */
NB_MUST_USE bool nb_lemma_choose_instance(nb_lemma *lemma, nb_terms nominals,
                                          bool (*fits)(nb_lemma *lemma, void *data), void *data);
/* Makes the conclusion of the current instance. */
void nb_lemma_conclude(nb_lemma *lemma);
/* Whether the arguments have settled all, so that the kernel alone need make the conclusion. */
bool nb_lemma_is_settled(nb_lemma *lemma);
/* Searches for the premises that have no argument. */
void nb_lemma_search_premises(nb_lemma *lemma, bool last_first);
/* Leaves the conclusion as the last hypothesis, and adds the side goals in the premises' order. */
NB_MUST_USE bool nb_lemma_replay(nb_lemma *lemma, nb_subgoals *sides);
