#include "control/correlate.h"

#include "core/cookie_probe.h"

#include <stdlib.h>
#include <string.h>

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

bool lid_layer_correlate(const lid_lamp *layer, const float *plane, float *sums)
{
    const lid_grid *grid = lid_lamp_grid(layer);
    const lid_cookies *cookies = lid_lamp_cookies(layer);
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
    for (const lid_patch *patch = cookies->patches; patch < cookies->patches + cookies->patch_count;
         patch++) {
        sums[patch->source] += correlate_patch(cookies, patch, levels[patch->level], memory);
    }
    free(memory);
    return true;
}
