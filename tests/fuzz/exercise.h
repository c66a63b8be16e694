/* What the fuzzers do with an input, and what must hold whatever it is. */
#ifndef LID_FUZZ_EXERCISE_H
#define LID_FUZZ_EXERCISE_H

#include "tools/lab/loading/readers.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts, which libFuzzer reports with the input. It is inline so that the analyser sees that. */
static inline void insist(bool holds, const char *promise, const lid_error *error)
{
    if (!holds) {
        fprintf(stderr, "broken promise: %s (%s)\n", promise, error->message);
        abort();
    }
}

/* Larger grids are valid, but would take all of the fuzzer's time. */
bool is_quick_grid(const lid_grid *grid);

/* Reads the bytes with options that follow from them. What is read must unpack again, and now and
 * then it is packed and verified too. */
void exercise_reader(bool (*read)(Reading *, Span), const uint8_t *data, size_t size);

/* The same for a format that is not text, and so is not decoded first. */
void exercise_binary_reader(bool (*read)(Reading *, Span), const uint8_t *data, size_t size);

#endif
