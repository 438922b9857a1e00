/* What the fuzzing harnesses share. Each is a libFuzzer target, or is linked with replay.c. */
#pragma once
#include "derived/terms.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A context with little memory, which is interrupted whenever it has used its share of time. */
nb_ctx *start_context(void);
void end_context(nb_ctx *cx);

/* Aborts, so that the input is kept. */
_Noreturn void report_finding(const char *what, const char *detail);
/* The error must have a message and a place in its source, and must not be the kernel's refusal. */
void examine_error(const nb_error *error);
