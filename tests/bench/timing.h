/* Shared by the benchmark's programs, each of which prints one line of JSON. */
#ifndef LID_BENCH_TIMING_H
#define LID_BENCH_TIMING_H

#include "base/list.h"
#include "base/maths.h"
#include "core/lid.h"
#include "formats/base/clock.h"

#include <stdio.h>
#include <stdlib.h>

/* The median of `count` runs, after one to warm up. */
static inline double median_ms(void (*work)(void *), void *context, size_t count)
{
    double ms[501];
    count = MIN(count, COUNT_OF(ms));
    work(context);
    for (size_t i = 0; i < count; i++) {
        double start_s = clock_s();
        work(context);
        ms[i] = 1000 * (clock_s() - start_s);
    }
    qsort(ms, count, sizeof *ms, compare_doubles);
    return ms[count / 2];
}

static inline void *must(void *pointer)
{
    if (!pointer) {
        fputs("bench: out of memory, or the lamp does not open\n", stderr);
        exit(2);
    }
    return pointer;
}

/* None is zero, and each differs from the time before. */
static inline void change_weights(float *weights, size_t count)
{
    float start = weights[0] > 0.9f ? 0.1f : weights[0] + 0.013f;
    for (size_t i = 0; i < count; i++) {
        weights[i] = start + 0.001f * (float)(i % 64);
    }
}

#endif
