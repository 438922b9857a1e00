/* The state that every layer shares: memory, symbols and the last error.
 *
 * This folder has no logic in it. Beside the context are arena.h and vector.h for memory; symbol.h
 * for interned names; map.h (immutable), symbol_table.h and address_table.h (mutable); and source.h,
 * encoding.h and diagnostic.h for texts and what is said about them.
 *
 * What can fail returns false after recording one message. Only three things leave by another way,
 * since any allocation or recursion can meet them: exhausted memory, exhausted stack, and an
 * interrupt. They unwind to the nearest nb_protect; with arenas and immutable state, nothing needs
 * cleaning up on the way. So hold no malloc'd memory or open file across a call that takes `cx`.
 */
#pragma once
#include "base/arena.h"
#include "base/diagnostic.h"

#include <setjmp.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#define NB_MUST_USE __attribute__((warn_unused_result))
#define NB_PRINTF(text, first) __attribute__((format(printf, text, first)))
#define NB_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define NB_TRY(call)                                                                               \
    do {                                                                                           \
        if (!(call))                                                                               \
            return false;                                                                          \
    } while (0)

typedef struct nb_ctx {
    nb_arena work;    /* Terms, sequents, syntax: released like a stack, by whoever took a mark. */
    nb_arena theory;  /* Theories and the files that they came from: released only by undo. */
    nb_arena lasting; /* Symbols, types, the input: lives as long as the context. */
    size_t memory_limit;
    size_t stack_budget; /* Bytes of stack that the outermost nb_protect may use. */
    uintptr_t true_floor;
    /* Only these two are written by other threads and by signal handlers. */
    atomic_uintptr_t stack_floor;
    atomic_int interrupted;
    jmp_buf *escape;
    nb_error error;
    nb_listener listener; /* For warnings. The session sets it for each command; zero it to mute. */
    /* If set, it is asked before a file is read, and may give the text that stands for it. */
    struct {
        bool (*find)(void *data, const char *path, const char **text, size_t *length);
        void *data;
    } unsaved;
    struct {
        const struct nb_symbol **slots;
        size_t count, capacity;
    } symbols;
    struct nb_store *store; /* The kernel's tables; see kernel/store.h. */
} nb_ctx;

void nb_ctx_init(nb_ctx *cx);
void nb_ctx_destroy(nb_ctx *cx);

/* Each records the message and returns false. The message may quote the previous one. */
bool nb_fail(nb_ctx *cx, const char *format, ...) NB_PRINTF(2, 3);
bool nb_refuse(nb_ctx *cx, const char *format, ...) NB_PRINTF(2, 3);
bool nb_fail_at(nb_ctx *cx, nb_error_kind kind, nb_span span, const char *format, ...)
    NB_PRINTF(4, 5);

/* Records an error again. Its texts must not be the context's own. */
bool nb_fail_with(nb_ctx *cx, const nb_diagnostic *error);

/* Each of these adds to the recorded error, as far as there is room, and returns false. */
/* A place, if it has none yet. */
bool nb_locate(nb_ctx *cx, nb_span span);
/* More text at the end of the message. Unlike a new nb_fail, it keeps notes and repairs. */
bool nb_extend_message(nb_ctx *cx, const char *format, ...) NB_PRINTF(2, 3);
/* Shown after the error as `note: ...`, behind its place if `span` has a source. */
bool nb_add_note(nb_ctx *cx, nb_span span, const char *format, ...) NB_PRINTF(3, 4);
/* An edit that an editor may offer. It is not shown, so the message should name it too. */
bool nb_add_repair(nb_ctx *cx, nb_span span, const char *replacement);

/* Hands a warning or a note to the listener. One without a place is about the whole command. */
void nb_emit(nb_ctx *cx, const nb_diagnostic *diagnostic);
void nb_warn(nb_ctx *cx, nb_span span, const char *format, ...) NB_PRINTF(3, 4);
/* The same diagnostic, with its texts in the theory arena. */
nb_diagnostic nb_keep_diagnostic(nb_ctx *cx, nb_diagnostic diagnostic);

/* Returns what `body` returns, or false with an error recorded if it was unwound. */
NB_MUST_USE bool nb_protect(nb_ctx *cx, bool (*body)(nb_ctx *cx, void *data), void *data);
_Noreturn void nb_exhausted(nb_ctx *cx, const char *message);
_Noreturn void nb_guard_tripped(nb_ctx *cx);

/* Makes the next nb_guard unwind. Safe in a signal handler. */
void nb_interrupt(nb_ctx *cx);
/* After an nb_protect whose failure is not passed on: an interrupt that caused it is pending again. */
void nb_keep_interrupt(nb_ctx *cx);
/* Withdraws an interrupt that no nb_guard has met yet. */
void nb_forget_interrupt(nb_ctx *cx);

/* Call in every recursion and unbounded loop. An interrupt raises the floor, so one test does. */
static inline void nb_guard(nb_ctx *cx)
{
    const uintptr_t lowest = atomic_load_explicit(&cx->stack_floor, memory_order_relaxed);
    if (__builtin_expect((uintptr_t)__builtin_frame_address(0) < lowest, 0))
        nb_guard_tripped(cx);
}

/* What counts against `memory_limit`. */
static inline size_t nb_memory_held(const nb_ctx *cx)
{
    return cx->work.reserved + cx->theory.reserved + cx->lasting.reserved;
}

void *nb_alloc_slowly(nb_ctx *cx, nb_arena *arena, size_t size) __attribute__((returns_nonnull));

/* Uninitialised memory from the work arena; never NULL. */
static inline void *nb_alloc(nb_ctx *cx, size_t size)
{
    if (__builtin_expect(!nb_arena_has_room(&cx->work, size), 0))
        return nb_alloc_slowly(cx, &cx->work, size);
    return nb_arena_bump(&cx->work, size);
}

/* Unwinds unless malloc can give `size` bytes now. Call it before GMP, which would abort. */
void nb_expect_memory(nb_ctx *cx, size_t size);

void *nb_alloc_zeroed(nb_ctx *cx, size_t size) __attribute__((returns_nonnull));
void *nb_copy(nb_ctx *cx, const void *bytes, size_t size) __attribute__((returns_nonnull));
/* A copy in the lasting arena, or zeroes there if `bytes` is NULL. */
void *nb_keep(nb_ctx *cx, const void *bytes, size_t size) __attribute__((returns_nonnull));
/* Likewise, in the theory arena. */
void *nb_keep_with_theory(nb_ctx *cx, const void *bytes, size_t size)
    __attribute__((returns_nonnull));
char *nb_format(nb_ctx *cx, const char *format, ...) NB_PRINTF(2, 3);
/* `length` bytes of `first`, and then `second`; much faster than nb_format. */
char *nb_concatenate(nb_ctx *cx, const char *first, size_t length, const char *second);

#define NB_NEW(cx, type) ((type *)nb_alloc_zeroed(cx, sizeof(type)))
#define NB_ARRAY(cx, type, count) ((type *)nb_alloc(cx, sizeof(type) * (count)))
