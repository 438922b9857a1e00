#include "base/context.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void nb_ctx_init(nb_ctx *cx)
{
    *cx = (nb_ctx){.memory_limit = (size_t)4 << 30, .stack_budget = (size_t)4 << 20};
}

void nb_ctx_destroy(nb_ctx *cx)
{
    nb_arena_free(&cx->work);
    nb_arena_free(&cx->theory);
    nb_arena_free(&cx->lasting);
}

static uintptr_t floor_below(const nb_ctx *cx, uintptr_t frame)
{
    return frame > cx->stack_budget ? frame - cx->stack_budget : 0;
}

bool nb_protect(nb_ctx *cx, bool (*body)(nb_ctx *cx, void *data), void *data)
{
    jmp_buf here;
    jmp_buf *const outer = cx->escape;
    if (!outer)
        cx->true_floor = floor_below(cx, (uintptr_t)__builtin_frame_address(0));
    if (cx->stack_floor != cx->true_floor)
        cx->stack_floor = cx->true_floor;
    if (cx->interrupted)
        cx->stack_floor = UINTPTR_MAX;
    cx->escape = &here;
    volatile bool succeeded = false;
    if (setjmp(here) == 0)
        succeeded = body(cx, data);
    cx->escape = outer;
    if (!outer)
        cx->stack_floor = cx->true_floor = 0;
    return succeeded;
}

static _Noreturn void unwind(nb_ctx *cx, nb_error_kind kind, const char *message)
{
    nb_fail_at(cx, kind, (nb_span){0}, "%s", message);
    if (cx->escape)
        longjmp(*cx->escape, 1);
    (void)fprintf(stderr, "Error: %s\n", message);
    exit(2);
}

void nb_exhausted(nb_ctx *cx, const char *message)
{
    unwind(cx, NB_ERROR_RESOURCE, message);
}

void nb_guard_tripped(nb_ctx *cx)
{
    if (!cx->interrupted)
        nb_exhausted(cx,
                     "A term or a proof is nested too deeply: the limit is the size of the stack");
    nb_forget_interrupt(cx);
    unwind(cx, NB_ERROR_INTERRUPT, "Interrupted");
}

void nb_interrupt(nb_ctx *cx)
{
    cx->interrupted = 1;
    cx->stack_floor = UINTPTR_MAX;
}

void nb_keep_interrupt(nb_ctx *cx)
{
    if (cx->error.kind == NB_ERROR_INTERRUPT)
        nb_interrupt(cx);
}

void nb_forget_interrupt(nb_ctx *cx)
{
    cx->interrupted = 0;
    cx->stack_floor = cx->true_floor;
}

static _Noreturn void memory_refused(nb_ctx *cx)
{
    nb_exhausted(cx, "Out of memory: the system gives no more");
}

static bool may_grow(const nb_ctx *cx, const nb_arena *arena, size_t size)
{
    const size_t growth = nb_arena_growth(arena, size);
    return growth == 0 || nb_memory_held(cx) + growth <= cx->memory_limit;
}

void *nb_alloc_slowly(nb_ctx *cx, nb_arena *arena, size_t size)
{
    void *taken = nb_arena_has_room(arena, size) || may_grow(cx, arena, size)
                      ? nb_arena_take(arena, size)
                      : NULL;
    if (taken)
        return taken;
    nb_arena_free_spares(&cx->work);
    nb_arena_free_spares(&cx->theory);
    if (!may_grow(cx, arena, size)) {
        char message[64];
        (void)snprintf(message, sizeof message, "Out of memory: the limit is %zu MiB",
                       cx->memory_limit >> 20);
        nb_exhausted(cx, message);
    }
    taken = nb_arena_grow(arena, size);
    if (!taken)
        memory_refused(cx);
    return taken;
}

void nb_expect_memory(nb_ctx *cx, size_t size)
{
    void *volatile trial = malloc(size);
    if (!trial)
        memory_refused(cx);
    free(trial);
}

void *nb_alloc_zeroed(nb_ctx *cx, size_t size)
{
    return memset(nb_alloc(cx, size), 0, size);
}

void *nb_copy(nb_ctx *cx, const void *bytes, size_t size)
{
    void *copy = nb_alloc(cx, size);
    return size ? memcpy(copy, bytes, size) : copy;
}

static void *keep_in(nb_ctx *cx, nb_arena *arena, const void *bytes, size_t size)
{
    void *copy = nb_alloc_slowly(cx, arena, size);
    return bytes ? memcpy(copy, bytes, size) : memset(copy, 0, size);
}

void *nb_keep(nb_ctx *cx, const void *bytes, size_t size)
{
    return keep_in(cx, &cx->lasting, bytes, size);
}

void *nb_keep_with_theory(nb_ctx *cx, const void *bytes, size_t size)
{
    return keep_in(cx, &cx->theory, bytes, size);
}

char *nb_format(nb_ctx *cx, const char *format, ...)
{
    char usual[256];
    va_list args;
    va_start(args, format);
    const size_t size = (size_t)vsnprintf(usual, sizeof usual, format, args) + 1;
    va_end(args);
    if (size <= sizeof usual)
        return nb_copy(cx, usual, size);
    char *text = nb_alloc(cx, size);
    va_start(args, format);
    (void)vsnprintf(text, size, format, args);
    va_end(args);
    return text;
}

char *nb_concatenate(nb_ctx *cx, const char *first, size_t length, const char *second)
{
    const size_t size = strlen(second) + 1;
    char *text = memcpy(nb_alloc(cx, length + size), first, length);
    memcpy(text + length, second, size);
    return text;
}
