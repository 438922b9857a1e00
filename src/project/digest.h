/* 128-bit hashes, of what a proof may depend on. They are cryptographic, since whoever could write
 * two scripts with one hash would have the verdict on the first taken for that on the second. */
#pragma once
#include "base/vector.h"

typedef struct nb_digest {
    uint64_t high, low;
} nb_digest;

typedef NB_VECTOR(nb_digest) nb_digests;

nb_digest nb_digest_of(const void *bytes, size_t length);
/* Each depends on the order of its arguments, and on where one addition ends and the next starts. */
nb_digest nb_digest_of_all(nb_digests parts);
nb_digest nb_digest_join(nb_digest first, nb_digest second);
nb_digest nb_digest_with_text(nb_digest digest, const char *text);
nb_digest nb_digest_with_number(nb_digest digest, uint64_t number);

static inline bool nb_same_digest(nb_digest left, nb_digest right)
{
    return left.high == right.high && left.low == right.low;
}
