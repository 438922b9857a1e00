/* The length of a chain `s (s (... t))`: a machine word, and GMP limbs beyond that. */
#pragma once
#include "base/context.h"

#include <gmp.h>

typedef union nb_count {
    uintptr_t bits; /* If odd, it holds a number below 2^62. */
    const mp_limb_t
        *large; /* Otherwise: the number of limbs and then the limbs, in the work arena. */
} nb_count;

static inline nb_count nb_count_of(uintptr_t value)
{
    assert(value >> 62 == 0);
    return (nb_count){value << 1 | 1};
}

static inline bool nb_count_is(nb_count count, uintptr_t value)
{
    return count.bits == (value << 1 | 1);
}

int nb_count_compare(nb_count left, nb_count right);
nb_count nb_count_add(nb_ctx *cx, nb_count left, nb_count right);
/* `left` must be at least `right`. */
nb_count nb_count_subtract(nb_ctx *cx, nb_count left, nb_count right);
/* A read-only view, which needs no mpz_clear; `limb` is its storage when the count is small. */
mpz_srcptr nb_count_view(nb_count count, mpz_ptr view, mp_limb_t *limb);
nb_count nb_count_from_limbs(nb_ctx *cx, const mp_limb_t *limbs, size_t size);
