#include "control/probe.h"

#include "core/kernels.h"
#include "core/maths.h"

#include <stdlib.h>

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

static void add_cookies_at(const lid_lamp *lamp, Angles at, float *cd)
{
    const lid_grid *grid = lid_lamp_grid(lamp);
    const lid_cookies *cookies = lid_lamp_cookies(lamp);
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

void lid_cookies_at(const lid_lamp *lamp, Angles at, float *cd)
{
    memset(cd, 0, lid_source_count(lamp) * sizeof *cd);
    add_cookies_at(lamp, at, cd);
}

void lid_sharpest_cookies_at(const lid_lamp *lamp, Angles at, float *cd)
{
    lid_cookies_at(lid_part_count(lamp) > 0 ? lid_part_at(lamp, 0) : lamp, at, cd);
    for (size_t part = 1; part < lid_part_count(lamp); part++) {
        add_cookies_at(lid_part_at(lamp, part), at, cd);
    }
}

/* The transpose of upsampling: each fine node adds its value to the coarse nodes that it was
 * interpolated from. */
VECTORISED static void gather_level(lid_plane coarse, lid_plane fine, float *restrict row)
{
    for (ptrdiff_t y = 0; y < coarse.height; y++) {
        memset(row, 0, ((size_t)fine.width + 3) * sizeof *row);
        for (ptrdiff_t from = MAX(2 * y - 1, 0); from < MIN(2 * y + 3, (ptrdiff_t)fine.height);
             from++) {
            ptrdiff_t next = CLAMP(from / 2 + (from % 2 ? 1 : -1), 0, (ptrdiff_t)coarse.height - 1);
            float share = (from / 2 == y ? 0.75f : 0) + (next == y ? 0.25f : 0);
            for (size_t x = 0; x < fine.width; x++) {
                row[x + 1] += share * fine.cd[(size_t)from * fine.width + x];
            }
        }
        row[0] = row[1];
        row[2 * coarse.width + 1] = row[2 * (size_t)coarse.width];
        float *restrict to = coarse.cd + y * coarse.width;
        for (size_t x = 0; x < coarse.width; x++) {
            to[x] =
                0.75f * (row[2 * x + 1] + row[2 * x + 2]) + 0.25f * (row[2 * x] + row[2 * x + 3]);
        }
    }
}

/* Sums each column first, so that the vectorised loop needs no horizontal sum. */
VECTORISED static float correlate_patch(const lid_cookies *cookies, const lid_patch *patch,
                                        lid_plane plane, float *restrict columns)
{
    memset(columns, 0, patch->width * sizeof *columns);
    for (size_t row = 0; row < patch->height; row++) {
        size_t first = patch->first_texel + row * lid_patch_stride(patch->width);
        const float *cd = plane.cd + (patch->y + row) * plane.width + patch->x;
        for (size_t x = 0; x < patch->width; x++) {
            columns[x] += cd[x] * lid_cookie_texel(cookies, first + x);
        }
    }
    float sum = 0;
    for (size_t x = 0; x < patch->width; x++) {
        sum += columns[x];
    }
    return sum * patch->scale_cd;
}

bool lid_cookies_correlate(const lid_lamp *lamp, const float *plane, float *sums)
{
    const lid_grid *grid = lid_lamp_grid(lamp);
    const lid_cookies *cookies = lid_lamp_cookies(lamp);
    size_t row_size = (size_t)grid->width + 3;
    float *memory = malloc(row_size * (grid->height + 1 + LID_MAX_LEVELS) * sizeof *memory);
    if (!memory) {
        return false;
    }
    lid_plane levels[LID_MAX_LEVELS] = {{(float *)plane, grid->width, grid->height}};
    float *unused = memory + row_size;
    for (uint32_t level = 1; level < LID_MAX_LEVELS; level++) {
        levels[level] = (lid_plane){unused, lid_level_side(grid->width, level),
                                    lid_level_side(grid->height, level)};
        unused += (size_t)levels[level].width * levels[level].height;
        gather_level(levels[level], levels[level - 1], memory);
    }
    memset(sums, 0, lid_source_count(lamp) * sizeof *sums);
    for (const lid_patch *patch = cookies->patches; patch < cookies->patches + cookies->patch_count;
         patch++) {
        sums[patch->source] += correlate_patch(cookies, patch, levels[patch->level], memory);
    }
    free(memory);
    return true;
}
