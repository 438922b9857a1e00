#include "kernel/count.h"

#include <string.h>

static_assert(sizeof(mp_limb_t) == 8 && sizeof(uintptr_t) == 8, "counts need 64-bit words");

mpz_srcptr nb_count_view(nb_count count, mpz_ptr view, mp_limb_t *limb)
{
    *limb = count.bits >> 1;
    return count.bits & 1 ? mpz_roinit_n(view, limb, 1)
                          : mpz_roinit_n(view, count.large + 1, (mp_size_t)count.large[0]);
}

nb_count nb_count_from_limbs(nb_ctx *cx, const mp_limb_t *limbs, size_t size)
{
    while (size > 0 && limbs[size - 1] == 0)
        size--;
    if (size == 0 || (size == 1 && limbs[0] >> 62 == 0))
        return nb_count_of(size ? limbs[0] : 0);
    mp_limb_t *large = NB_ARRAY(cx, mp_limb_t, size + 1);
    large[0] = size;
    memcpy(large + 1, limbs, size * sizeof *limbs);
    return (nb_count){.large = large};
}

int nb_count_compare(nb_count left, nb_count right)
{
    if (left.bits & right.bits & 1)
        return (left.bits > right.bits) - (left.bits < right.bits);
    mpz_t a, b;
    mp_limb_t limbs[2];
    return mpz_cmp(nb_count_view(left, a, &limbs[0]), nb_count_view(right, b, &limbs[1]));
}

/* `larger` plus or minus `smaller`. */
static nb_count combine(nb_ctx *cx, nb_count larger, nb_count smaller, bool add)
{
    if (nb_count_is(smaller, 0))
        return larger;
    mpz_t a, b;
    mp_limb_t limbs[2];
    const size_t size = mpz_size(nb_count_view(larger, a, &limbs[0]));
    const size_t less = mpz_size(nb_count_view(smaller, b, &limbs[1]));
    mp_limb_t *result = NB_ARRAY(cx, mp_limb_t, size + 1);
    result[size] = (add ? mpn_add : mpn_sub)(result, mpz_limbs_read(a), (mp_size_t)size,
                                             mpz_limbs_read(b), (mp_size_t)less);
    return nb_count_from_limbs(cx, result, size + 1);
}

nb_count nb_count_add(nb_ctx *cx, nb_count left, nb_count right)
{
    if ((left.bits & right.bits & 1) && (left.bits + right.bits - 1) >> 63 == 0)
        return (nb_count){left.bits + right.bits - 1};
    return nb_count_compare(left, right) >= 0 ? combine(cx, left, right, true)
                                              : combine(cx, right, left, true);
}

nb_count nb_count_subtract(nb_ctx *cx, nb_count left, nb_count right)
{
    assert(nb_count_compare(left, right) >= 0);
    return left.bits & right.bits & 1 ? (nb_count){left.bits - right.bits + 1}
                                      : combine(cx, left, right, false);
}
