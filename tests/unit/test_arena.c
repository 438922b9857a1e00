/* What AddressSanitizer is told about an arena. */
#include "base/arena.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

static void only_what_is_taken_may_be_touched(void **state)
{
    (void)state;
#if NB_ARENA_GAP
    nb_arena arena = {0};
    char *kept = nb_arena_take(&arena, 13);
    const nb_arena_mark mark = nb_arena_here(&arena);
    char *pieces[100];
    for (size_t i = 0; i < 100; i++) {
        pieces[i] = nb_arena_take(&arena, 4000);
        assert_null(__asan_region_is_poisoned(pieces[i], 4000));
    }
    assert_ptr_not_equal(arena.chunk, mark.chunk);
    assert_true(__asan_address_is_poisoned(pieces[0] + 4000));
    nb_arena_release(&arena, mark);
    for (size_t i = 0; i < 100; i++)
        assert_true(__asan_address_is_poisoned(pieces[i]));
    assert_ptr_equal(__asan_region_is_poisoned(kept, 14), kept + 13);
    nb_arena_free(&arena);
#else
    skip();
#endif
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_what_is_taken_may_be_touched)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
