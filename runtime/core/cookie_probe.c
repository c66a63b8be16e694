#include "core/cookie_probe.h"

enum {
    TAPS = 4,
    PATCHES_AHEAD = 48 /* the prefetch distance; affects only speed */
};

/* Filter taps: the nodes along one axis of a level that contribute to a direction, and their
 * weights. */
typedef struct Taps {
    int first, end; /* the nodes from `first` up to but not including `end` */
    float shares[TAPS];
} Taps;

static Taps finest_taps(double offset_deg, double step_deg, uint32_t count)
{
    double node = CLAMP(offset_deg / step_deg, 0, count - 1.0);
    int first = MIN((int)node, (int)count - 2);
    return (Taps){first, first + 2, {(float)(1 - (node - first)), (float)(node - first)}};
}

/* A fine node is 3/4 of the coarse one that it lies in, and 1/4 of the next nearest. */
static Taps coarser_taps(Taps fine, uint32_t coarse_count)
{
    Taps coarse = {MAX(fine.first - 1, 0) / 2, MIN(fine.end / 2 + 1, (int)coarse_count), {0}};
    for (int i = 0; i < TAPS; i++) {
        int node = fine.first + i;
        int next = CLAMP(node / 2 + (node % 2 ? 1 : -1), 0, (int)coarse_count - 1);
        if (fine.shares[i] != 0) {
            coarse.shares[node / 2 - coarse.first] += 0.75f * fine.shares[i];
            coarse.shares[next - coarse.first] += 0.25f * fine.shares[i];
        }
    }
    return coarse;
}

static float patch_at(const lid_cookies *cookies, const lid_patch *patch, const Taps *x,
                      const Taps *y)
{
    int left = MAX(x->first, patch->x);
    int right = MIN(x->end, patch->x + patch->width);
    int top = MIN(y->end, patch->y + patch->height);
    float sum = 0;
    for (int row = MAX(y->first, patch->y); row < top; row++) {
        size_t start =
            patch->first_texel + (size_t)(row - patch->y) * lid_patch_stride(patch->width);
        float row_sum = 0;
        for (int column = left; column < right; column++) {
            row_sum += x->shares[column - x->first] *
                       lid_cookie_texel(cookies, start + (size_t)(column - patch->x));
        }
        sum += y->shares[row - y->first] * row_sum;
    }
    return sum * patch->scale_cd;
}

static bool touches(const lid_patch *patch, const Taps *x, const Taps *y)
{
    return x->end > patch->x && x->first < patch->x + patch->width && y->end > patch->y &&
           y->first < patch->y + patch->height;
}

/* Fast path for a half-float patch that contains all the taps, as a pixel's stray light does. It
 * needs no bounds checks, so a row's taps fit one vector. */
static float patch_holding_taps_at(const lid_cookies *cookies, const lid_patch *patch,
                                   const Taps *x, const Taps *y)
{
    size_t stride = lid_patch_stride(patch->width);
    const uint16_t *texels = (const uint16_t *)cookies->texels + patch->first_texel +
                             (size_t)(y->first - patch->y) * stride + (x->first - patch->x);
    float columns[TAPS] = {0};
    for (int row = 0; row < y->end - y->first; row++, texels += stride) {
#pragma GCC unroll 1
        for (int i = 0; i < TAPS; i++) {
            columns[i] += y->shares[row] * lid_half_to_float(texels[i]);
        }
    }
    return patch->scale_cd * ((x->shares[0] * columns[0] + x->shares[1] * columns[1]) +
                              (x->shares[2] * columns[2] + x->shares[3] * columns[3]));
}

static bool holds_taps(const lid_patch *patch, const Taps *x, const Taps *y)
{
    return x->first >= patch->x &&
           x->first + TAPS <= patch->x + (int)lid_patch_stride(patch->width) &&
           y->first >= patch->y && y->end <= patch->y + patch->height;
}

/* Without their signs, floats and halves are in the order of their bits, and a maximum of integers
 * vectorises. */
float lid_patch_largest_cd(const lid_cookies *cookies, const lid_patch *patch)
{
    size_t count = (size_t)lid_patch_stride(patch->width) * patch->height;
    if (cookies->format == LID_TEXEL_HALF) {
        const int16_t *halves = (const int16_t *)cookies->texels + patch->first_texel;
        int16_t largest = 0;
        for (size_t i = 0; i < count; i++) {
            int16_t size = (int16_t)(halves[i] & INT16_MAX);
            largest = MAX(largest, size);
        }
        return lid_half_to_float((uint16_t)largest) * patch->scale_cd;
    }
    float largest = 0;
    for (size_t i = 0; i < count; i++) {
        largest = MAX(largest, fabsf(lid_cookie_texel(cookies, patch->first_texel + i)));
    }
    return largest * patch->scale_cd;
}

void lid_cookies_add_at(const lid_cookies *cookies, const lid_grid *grid, Angles at, float *cd)
{
    if (!window_holds(grid_window(grid), at)) {
        return;
    }
    Taps x[LID_MAX_LEVELS] = {
        finest_taps(at.h_deg - grid->h_first_deg, grid->h_step_deg, grid->width)};
    Taps y[LID_MAX_LEVELS] = {
        finest_taps(at.v_deg - grid->v_first_deg, grid->v_step_deg, grid->height)};
    for (uint32_t level = 1; level < cookies->level_count; level++) {
        x[level] = coarser_taps(x[level - 1], lid_level_side(grid->width, level));
        y[level] = coarser_taps(y[level - 1], lid_level_side(grid->height, level));
    }
    for (size_t i = 0; i < cookies->patch_count; i++) {
        const lid_patch *patch = &cookies->patches[i];
        const lid_patch *later =
            &cookies->patches[MIN(i + PATCHES_AHEAD, cookies->patch_count - 1)];
        if (touches(later, &x[later->level], &y[later->level])) {
            lid_prefetch_rows(cookies, later, y[later->level].first, y[later->level].end);
        }
        const Taps *across = &x[patch->level];
        const Taps *up = &y[patch->level];
        if (touches(patch, across, up)) {
            cd[patch->source] += cookies->format == LID_TEXEL_HALF && holds_taps(patch, across, up)
                                     ? patch_holding_taps_at(cookies, patch, across, up)
                                     : patch_at(cookies, patch, across, up);
        }
    }
}
