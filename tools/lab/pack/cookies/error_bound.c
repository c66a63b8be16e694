#include "tools/lab/pack/cookies/error_bound.h"

#include "base/maths.h"

#include <stdlib.h>

enum {
    UNITS_IN_TOLERANCE = 1 << 24,
    MOST_UNITS = 2 * UNITS_IN_TOLERANCE /* sums saturate here, well before they could overflow */
};

/* The rest of the relative tolerance is for rounding in the combiners. */
#define RELATIVE_SHARE 0.98

VECTORISED static void add_row(int32_t *restrict sums, const float *source_cd,
                               const float *cookie_cd, size_t count, lid_tolerance of_beam)
{
    float relative = (float)(RELATIVE_SHARE * of_beam.relative);
    float units_in_cd = (float)(UNITS_IN_TOLERANCE / of_beam.absolute_cd);
    for (size_t x = 0; x < count; x++) {
        float excess_cd = fabsf(cookie_cd[x] - source_cd[x]) - relative * source_cd[x];
        float units = MAX(excess_cd * units_in_cd, 0.0f);
        units = MIN(units, (float)MOST_UNITS);
        int32_t sum = sums[x] + (int32_t)units + 1;
        sums[x] = MIN(sum, MOST_UNITS);
    }
}

VECTORISED static bool has_excess(const float *source_cd, const float *cookie_cd, size_t count,
                                  float relative)
{
    int32_t found = 0;
    for (size_t x = 0; x < count; x++) {
        found |= fabsf(cookie_cd[x] - source_cd[x]) > relative * source_cd[x] ? -1 : 0;
    }
    return found != 0;
}

bool error_is_past_relative(const float *source_cd, const float *cookie_cd, size_t count,
                            lid_tolerance of_beam)
{
    return has_excess(source_cd, cookie_cd, count, (float)(RELATIVE_SHARE * of_beam.relative));
}

bool error_bound_add(ErrorBound *bound, const lid_grid *grid, NodeBox region,
                     const float *source_cd, const float *cookie_cd, const bool *counts_row,
                     lid_tolerance of_beam)
{
    if (!bound->sums) {
        bound->sums = calloc((size_t)grid->width * grid->height, sizeof *bound->sums);
        if (!bound->sums) {
            return false;
        }
        bound->node_count = (size_t)grid->width * grid->height;
    }
    size_t width = region.right - region.left;
    for (size_t y = region.bottom; y < region.top; y++, source_cd += width, cookie_cd += width) {
        if (counts_row[y - region.bottom]) {
            add_row(bound->sums + y * grid->width + region.left, source_cd, cookie_cd, width,
                    of_beam);
        }
    }
    return true;
}

void error_bound_merge(ErrorBound *bound, ErrorBound *other)
{
    if (!bound->sums) {
        ErrorBound without_sums = *bound;
        *bound = *other;
        *other = without_sums;
    }
    for (size_t i = 0; other->sums && i < other->node_count; i++) {
        bound->sums[i] = MIN(bound->sums[i] + other->sums[i], MOST_UNITS);
    }
    bound->quiet_count += other->quiet_count;
    error_bound_free(other);
}

double error_bound_worst_share(const ErrorBound *bound)
{
    int32_t most = 0;
    for (size_t i = 0; i < bound->node_count; i++) {
        most = MAX(most, bound->sums[i]);
    }
    return (double)most / UNITS_IN_TOLERANCE;
}

void error_bound_free(ErrorBound *bound)
{
    free(bound->sums);
    *bound = (ErrorBound){0};
}
