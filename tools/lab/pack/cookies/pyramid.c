/* The problem: choose values for each coarse level of a cookie, so that enlarging them comes close
 * to the source and the finer levels have little left to correct.
 *
 * Each level starts as the mean of 2 x 2 nodes of the finer one, with any small hot spot erased
 * first (hot_spot.h). Plain means come out too blurred once they are enlarged again, so they are
 * sharpened. They are then kept from going below zero, or far above the darkest node nearby. Each
 * level also keeps the source's least value under each node, since the relative tolerance is
 * tightest there. */
#include "tools/lab/pack/cookies/pyramid.h"

#include "base/maths.h"
#include "tools/lab/pack/cookies/hot_spot.h"

#include <stdlib.h>

/* Where a coarse node is too bright, a finer patch must subtract the excess, and half floats have
 * only 11 bits of precision (1 in 2048). So a node is capped at this many tolerances of the darkest
 * place that it affects. */
#define CEILING_IN_TOLERANCES 400.0f

static size_t plane_size(lid_plane plane)
{
    return (size_t)plane.width * plane.height;
}

static const float *clamped_row(lid_plane plane, ptrdiff_t y)
{
    return plane.cd + (size_t)CLAMP(y, 0, (ptrdiff_t)plane.height - 1) * plane.width;
}

VECTORISED static void halve_means(lid_plane coarse, lid_plane fine)
{
    for (ptrdiff_t y = 0; y < coarse.height; y++) {
        const float *lower = clamped_row(fine, 2 * y);
        const float *upper = clamped_row(fine, 2 * y + 1);
        float *restrict row = coarse.cd + y * coarse.width;
        for (size_t x = 0; x < fine.width / 2; x++) {
            row[x] =
                0.25f * ((lower[2 * x] + upper[2 * x]) + (lower[2 * x + 1] + upper[2 * x + 1]));
        }
        if (fine.width % 2) {
            row[coarse.width - 1] = 0.5f * (lower[fine.width - 1] + upper[fine.width - 1]);
        }
    }
}

VECTORISED static void halve_least(lid_plane coarse, lid_plane fine)
{
    for (ptrdiff_t y = 0; y < coarse.height; y++) {
        const float *lower = clamped_row(fine, 2 * y);
        const float *upper = clamped_row(fine, 2 * y + 1);
        float *restrict row = coarse.cd + y * coarse.width;
        for (size_t x = 0; x < fine.width / 2; x++) {
            float left = MIN(lower[2 * x], upper[2 * x]);
            float right = MIN(lower[2 * x + 1], upper[2 * x + 1]);
            row[x] = MIN(left, right);
        }
        if (fine.width % 2) {
            row[coarse.width - 1] = MIN(lower[fine.width - 1], upper[fine.width - 1]);
        }
    }
}

/* A row with the rows below and above it. */
typedef struct RowTriple {
    const float *below, *here, *above;
} RowTriple;

typedef struct TargetRule {
    float sharpening;
    float ceiling_ratio, ceiling_cd;
} TargetRule;

static RowTriple rows_around(lid_plane plane, ptrdiff_t y)
{
    return (RowTriple){clamped_row(plane, y - 1), clamped_row(plane, y), clamped_row(plane, y + 1)};
}

static inline float least_in_column(RowTriple least, size_t x)
{
    float lower = MIN(least.below[x], least.here[x]);
    return MIN(lower, least.above[x]);
}

static inline float target_cd(RowTriple means, RowTriple least, TargetRule rule, size_t left,
                              size_t x, size_t right)
{
    float around = (means.here[left] + means.here[right]) + (means.below[x] + means.above[x]);
    float sharpened = means.here[x] - rule.sharpening * (around - 4 * means.here[x]);
    float on_left = least_in_column(least, left);
    float in_middle = least_in_column(least, x);
    float on_right = least_in_column(least, right);
    float darkest = MIN(on_left, in_middle);
    darkest = MIN(darkest, on_right);
    float ceiling = rule.ceiling_ratio * darkest + rule.ceiling_cd;
    float floored = MAX(sharpened, 0.0f);
    return MIN(floored, ceiling);
}

/* Averaging over 2^L nodes and upsampling again is a blur with a variance of (4^L - 1) / 3 nodes.
 * Sharpening by that much beforehand makes the round trip exact for any parabola. */
VECTORISED static void fill_targets(PyramidLevel *level, lid_plane means, TargetRule rule)
{
    size_t last = means.width - 1;
    for (ptrdiff_t y = 0; y < means.height; y++) {
        RowTriple mean_rows = rows_around(means, y);
        RowTriple least_rows = rows_around(level->least, y);
        float *restrict row = level->target.cd + y * means.width;
#ifndef __clang__
#pragma GCC ivdep
#endif
        for (size_t x = 1; x < last; x++) {
            row[x] = target_cd(mean_rows, least_rows, rule, x - 1, x, x + 1);
        }
        row[0] = target_cd(mean_rows, least_rows, rule, 0, 0, MIN(1, last));
        row[last] = target_cd(mean_rows, least_rows, rule, last - MIN(1, last), last, last);
    }
}

/* Sets the border to zero, which then stays zero through all upsampling. */
static void darken_inner_sides(lid_plane plane, InnerSides sides)
{
    for (size_t y = 0; y < plane.height; y++) {
        float *row = plane.cd + y * plane.width;
        bool whole_row = (sides.bottom && y == 0) || (sides.top && y + 1 == plane.height);
        for (size_t x = 0; whole_row && x < plane.width; x++) {
            row[x] = 0;
        }
        row[0] = sides.left ? 0 : row[0];
        row[plane.width - 1] = sides.right ? 0 : row[plane.width - 1];
    }
}

static lid_plane take_plane(float **memory, lid_plane source, uint32_t level)
{
    lid_plane plane = {*memory, lid_level_side(source.width, level),
                       lid_level_side(source.height, level)};
    *memory += plane_size(plane);
    return plane;
}

static NodeBox halved_box(NodeBox box)
{
    return (NodeBox){box.left / 2, box.bottom / 2, (box.right + 1) / 2, (box.top + 1) / 2};
}

bool pyramid_build(Pyramid *pyramid, lid_plane source, const PyramidShape *shape, FloatList *memory)
{
    uint32_t level_count = shape->level_count;
    *pyramid = (Pyramid){.levels[0] = {source, source}};
    size_t nodes = 1;
    for (uint32_t i = 1; i < level_count; i++) {
        nodes += (size_t)lid_level_side(source.width, i) * lid_level_side(source.height, i);
    }
    if (!LIST_RESERVE(*memory, 3 * nodes)) {
        return false;
    }
    float *unused = memory->items;
    lid_plane finer_means = source;
    for (uint32_t i = 1; i < level_count; i++) {
        PyramidLevel *level = &pyramid->levels[i];
        lid_plane means = take_plane(&unused, source, i);
        level->least = take_plane(&unused, source, i);
        level->target = take_plane(&unused, source, i);
        halve_means(means, finer_means);
        halve_least(level->least, pyramid->levels[i - 1].least);
        if (i == 1) {
            hot_spot_erase(means, halved_box(shape->hot_spot));
        }
        TargetRule rule = {
            .sharpening = (1 - 1.0f / (float)(1U << (2 * i))) / 6,
            .ceiling_ratio = CEILING_IN_TOLERANCES * (float)shape->tolerance.relative,
            .ceiling_cd = CEILING_IN_TOLERANCES * (float)shape->tolerance.absolute_cd,
        };
        fill_targets(level, means, rule);
        darken_inner_sides(level->target, shape->inner_sides);
        finer_means = means;
    }
    return true;
}
