/* Upsamples a pyramid level by 2. Along each axis, a fine node takes 3/4 of the coarse node that it
 * lies in and 1/4 of the next nearest. This equals a GPU's bilinear filter. Repeated, it converges
 * to a quadratic spline (Chaikin 1974), which fits a smooth halo with very few nodes. The code is
 * inlined into each version of the kernels, where the compiler vectorises it. */
#ifndef LID_ENLARGE_H
#define LID_ENLARGE_H

#include "base/maths.h"
#include "core/kernels.h"

ALWAYS_INLINE void lid_widen_row(float *restrict wide, const float *restrict row, size_t width)
{
    wide[0] = row[0];
    for (size_t x = 0; x + 1 < width; x++) {
        float quarter = 0.25f * (row[x + 1] - row[x]);
        wide[2 * x + 1] = row[x] + quarter;
        wide[2 * x + 2] = row[x + 1] - quarter;
    }
    wide[2 * width - 1] = row[width - 1];
}

ALWAYS_INLINE void lid_mix_row(float *restrict fine, const float *near, const float *far,
                               size_t width)
{
    for (size_t x = 0; x < width; x++) {
        fine[x] = near[x] + 0.25f * (far[x] - near[x]);
    }
}

ALWAYS_INLINE void lid_enlarge(lid_plane fine, lid_plane coarse, float *scratch)
{
    size_t width = fine.width;
    float *lower = scratch;
    float *upper = scratch + width + 1;
    lid_widen_row(lower, coarse.cd, coarse.width);
    lid_mix_row(fine.cd, lower, lower, width);
    for (size_t y = 1; y < coarse.height; y++) {
        lid_widen_row(upper, coarse.cd + y * coarse.width, coarse.width);
        lid_mix_row(fine.cd + (2 * y - 1) * width, lower, upper, width);
        lid_mix_row(fine.cd + 2 * y * width, upper, lower, width);
        float *spare = lower;
        lower = upper;
        upper = spare;
    }
    if (fine.height % 2 == 0) {
        lid_mix_row(fine.cd + (fine.height - 1) * width, lower, lower, width);
    }
}

#endif
