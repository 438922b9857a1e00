/* Standard input and interrupts, without a race between the two. */
#pragma once
#include "base/context.h"

/* False if a signal came first. `is_signalled`, if given, tells of those that `cx` does not. */
bool nb_wait_for_input(const nb_ctx *cx, int (*is_signalled)(void));
bool nb_input_is_ready(void);
/* Whether an interrupt was pending. It then is no longer, and is the context's error. */
bool nb_take_interrupt(nb_ctx *cx);
