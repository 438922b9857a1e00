/* From a derivation to steps: each lemma is applied, innermost first, and `search` does the rest. */
#pragma once
#include "automation/auto/backward.h"

/* Closes the branch of a deferred formula, or gives NULL. Without `prove`, nothing is deferred. */
typedef struct nba_side_prover {
    const nba_script *(*prove)(void *data, nba_branch *side);
    void *data;
} nba_side_prover;

typedef struct nba_emitter {
    nba_search *s;
    nba_branch branch; /* It moves on. After a failure it is of no use. */
    size_t distance;   /* Of the new hypotheses. */
    nba_side_prover sides;
} nba_emitter;

/* Whether the derivation defers some formula; with `marked`, one that has a mark. */
bool nba_defers(const nba_derivation *node, bool marked);
/* Closes the branch by a derivation of its goal. If that speaks of witnesses which have no names
 * yet, it only applies a lemma that gives the first of them. */
NB_MUST_USE bool nba_emit_proof(nba_emitter *e, const nba_derivation *node);
/* Adds the conclusion of a lemma's use, or of a cut. */
NB_MUST_USE bool nba_emit_lemma(nba_emitter *e, const nba_derivation *node);
