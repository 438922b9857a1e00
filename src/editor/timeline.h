/* The goals at each place of one version of an open file, and the repairs that its errors offer. */
#pragma once
#include "editor/editor.h"
#include "editor/records.h"

/* A command outside proofs, with the proof if it opens one. */
typedef struct nb_timeline_item {
    uint32_t start, end;
    uint32_t last;           /* The end of its last tactic. */
    uint32_t unknown_from;   /* The goals are yet to be found from here on; or UINT32_MAX. */
    nb_proof_record *record; /* NULL if it opens no proof. */
} nb_timeline_item;

typedef struct nb_offered_repair {
    uint32_t error_start, error_end;
    bool mends; /* Otherwise it is only another way to write a command. */
    nb_edit edit;
} nb_offered_repair;

/* It is malloc'd, and does not change. */
typedef struct nb_timeline {
    atomic_size_t holders;
    NB_VECTOR(nb_timeline_item) items;
    NB_VECTOR(nb_offered_repair) repairs;
} nb_timeline;

/* Copies the two vectors of `draft`, and holds the records. NULL if memory has run out. */
nb_timeline *nb_new_timeline(const nb_timeline *draft);
/* Both take NULL too. */
nb_timeline *nb_hold_timeline(nb_timeline *timeline);
void nb_release_timeline(nb_timeline *timeline);

/* What the last command that ends at or before some place has left. */
typedef struct nb_moment {
    const nb_timeline_item *item; /* Both are NULL unless that command belongs to a proof. */
    const nb_proof_step *step;
    bool unknown; /* The proof has not run that far, and `step` is the last that has. */
} nb_moment;

nb_moment nb_moment_at(const nb_timeline *timeline, size_t offset);
