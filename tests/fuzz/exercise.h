/* What the fuzzers do with an input, and what must hold whatever it is. */
#ifndef LID_FUZZ_EXERCISE_H
#define LID_FUZZ_EXERCISE_H

#include "formats/lab/readers.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts, which libFuzzer reports with the input. */
void insist(bool holds, const char *promise, const lid_error *error);

/* Larger grids are valid, but would take all of the fuzzer's time. */
bool is_quick_grid(const lid_grid *grid);

/* Reads the bytes with options that follow from them. What is read must unpack again, and now and
 * then it is packed and verified too. */
void exercise_reader(bool (*read)(Reading *, Span), const uint8_t *data, size_t size);

/* The same for a format that is not text, and so is not decoded first. */
void exercise_binary_reader(bool (*read)(Reading *, Span), const uint8_t *data, size_t size);

#endif
