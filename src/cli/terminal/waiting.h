/* Standard input and interrupts, without a race between the two. */
#pragma once
#include "base/context.h"

#include <sys/types.h>

/* Waits for input and reads it, as `read` does. Fails with EINTR if a signal came first, or with
 * EAGAIN if the input went away. `is_signalled`, if given, tells of signals that `cx` does not. */
ssize_t nb_read_input(const nb_ctx *cx, int (*is_signalled)(void), void *bytes, size_t most);
bool nb_input_is_ready(void);
/* Whether an interrupt was pending. It then is no longer, and is the context's error. */
bool nb_take_interrupt(nb_ctx *cx);
