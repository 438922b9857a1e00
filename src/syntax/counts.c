#include "syntax/counts.h"

/* GMP takes its scratch space for a conversion from malloc, and aborts if it gets none. */
enum { MAX_DIGITS = 1000000, SCRATCH_PER_DIGIT = 16 };

nb_count nb_count_parse(nb_ctx *cx, const char *digits, size_t length)
{
    if (length > MAX_DIGITS)
        nb_exhausted(cx, "A number is too long: the limit is 1000000 digits");
    unsigned char *values = nb_alloc(cx, length);
    for (size_t i = 0; i < length; i++)
        values[i] = (unsigned char)(digits[i] - '0');
    mp_limb_t *limbs = NB_ARRAY(cx, mp_limb_t, length / 19 + 2);
    nb_expect_memory(cx, SCRATCH_PER_DIGIT * length);
    return nb_count_from_limbs(cx, limbs, (size_t)mpn_set_str(limbs, values, length, 10));
}

const char *nb_count_text(nb_ctx *cx, nb_count count)
{
    mpz_t view;
    mp_limb_t limb;
    mpz_srcptr number = nb_count_view(count, view, &limb);
    char *text = nb_alloc(cx, mpz_sizeinbase(number, 10) + 2);
    nb_expect_memory(cx, SCRATCH_PER_DIGIT * mpz_sizeinbase(number, 10));
    return mpz_get_str(text, 10, number);
}
