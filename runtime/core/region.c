/* The problem: add up thousands of weighted cookies for each new set of weights, without touching
 * every node of the grid for each of them.
 *
 * A cookie is a few patches on the levels of a pyramid, and enlarging a level is linear. So the
 * patches of all sources are added into one shared pyramid, and each level is enlarged into the
 * next finer one just once, from the coarsest down. The finest level is then the beam. For a box of
 * the beam, each level is computed only where the next finer one needs it. */
#include "core/region.h"

#include "core/cookie_probe.h"
#include "core/enlarge.h"

#include <stdlib.h>

enum {
    /* These two affect only speed. */
    PATCHES_AHEAD = 48,        /* the prefetch distance */
    MOST_CACHED_PATCHES = 4096 /* so few stay in the cache, and prefetching only costs time */
};

bool lid_region_create(lid_region *region, const lid_grid *grid, uint32_t level_count)
{
    *region = (lid_region){.row = calloc(2 * ((size_t)grid->width + 2), sizeof(float))};
    bool ok = region->row != NULL;
    for (uint32_t level = 0; ok && level < level_count; level++) {
        lid_plane *plane = &region->levels[level];
        *plane = (lid_plane){NULL, lid_level_side(grid->width, level),
                             lid_level_side(grid->height, level)};
        plane->cd = calloc((size_t)plane->width * plane->height + LID_PLANE_SLACK, sizeof(float));
        ok = plane->cd != NULL;
    }
    return ok;
}

void lid_region_free(lid_region *region)
{
    for (size_t level = 0; level < LID_MAX_LEVELS; level++) {
        free(region->levels[level].cd);
    }
    free(region->row);
}

void lid_region_combine_whole(lid_region *region, const lid_cookies *cookies,
                              const lid_kernels *kernels, const float *weights)
{
    uint32_t top = cookies->level_count - 1;
    lid_plane coarsest = region->levels[top];
    memset(coarsest.cd, 0, (size_t)coarsest.width * coarsest.height * sizeof(float));
    kernels->add_patches(coarsest, cookies, top, weights);
    for (uint32_t level = top; level-- > 0;) {
        kernels->enlarge(region->levels[level], region->levels[level + 1], region->row);
        kernels->add_patches(region->levels[level], cookies, level, weights);
    }
}

VECTORISED static void add_values(float *restrict sums, const float *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        sums[i] += values[i];
    }
}

/* GCC would export a VECTORISED function that is not static. */
void lid_add_values(float *sums, const float *values, size_t count)
{
    add_values(sums, values, count);
}

/* The nodes of the next coarser level that a box is interpolated from. */
static NodeBox coarser_box(NodeBox box, lid_plane coarse)
{
    return (NodeBox){(MAX(box.left, 1) - 1) / 2, (MAX(box.bottom, 1) - 1) / 2,
                     MIN(box.right / 2 + 1, coarse.width), MIN(box.top / 2 + 1, coarse.height)};
}

/* Columns go in fours, so up to three nodes beside the box are written too. */
static lid_block block_within(lid_plane plane, const lid_patch *patch, NodeBox box)
{
    size_t left = (MAX(box.left, patch->x) - patch->x) & ~3U;
    size_t right = lid_patch_stride(MIN(box.right - patch->x, patch->width));
    size_t bottom = MAX(box.bottom, patch->y) - patch->y;
    lid_block block = lid_whole_patch(plane, patch);
    block.cd += bottom * block.cd_stride + left;
    block.first_texel += bottom * block.texel_stride + left;
    block.width = right - left;
    block.height = MIN(box.top - patch->y, patch->height) - bottom;
    return block;
}

static inline bool touches(const lid_patch *patch, NodeBox box)
{
    return box.right > patch->x && box.left < (uint32_t)patch->x + patch->width &&
           box.top > patch->y && box.bottom < (uint32_t)patch->y + patch->height;
}

void lid_region_add(lid_region *region, const lid_cookies *cookies, const float *weights,
                    float factor, const lid_region_boxes *boxes)
{
    const lid_kernels *kernels = lid_kernels_best();
    const lid_patch *end = cookies->patches + (boxes->count > 0 ? cookies->patch_count : 0);
    bool prefetches = cookies->patch_count > MOST_CACHED_PATCHES;
    for (const lid_patch *patch = cookies->patches; patch < end; patch++) {
        if (prefetches && end - patch > PATCHES_AHEAD && patch[PATCHES_AHEAD].level > 0) {
            const lid_patch *later = patch + PATCHES_AHEAD;
            lid_prefetch_rows(cookies, later, (int)boxes->of[later->level].bottom,
                              (int)boxes->of[later->level].top);
        }
        float weight = weights ? weights[patch->source] : 1;
        NodeBox box = boxes->of[patch->level];
        if (weight > 0 && touches(patch, box)) {
            lid_block block = block_within(region->levels[patch->level], patch, box);
            kernels->add_block(&block, cookies, factor * weight * patch->scale_cd);
        }
    }
}

/* Adds the upsampled coarse level to the fine one; see core/enlarge.h. */
VECTORISED static void add_coarser(lid_plane fine, NodeBox box, lid_plane coarse,
                                   NodeBox coarse_box, float *restrict scratch)
{
    size_t width = coarse_box.right - coarse_box.left;
    size_t count = box.right - box.left;
    size_t skipped = box.left - 2 * (size_t)coarse_box.left;
    /* Two widened rows are kept: a coarse row with an even number in the first half of the scratch
     * space, and one with an odd number in the second. */
    size_t widened_end = coarse_box.bottom;
    for (size_t y = box.bottom; y < box.top; y++) {
        size_t near = y / 2;
        size_t far = y % 2 ? MIN(near + 1, coarse.height - 1) : MAX(near, 1) - 1;
        for (; widened_end <= MAX(near, far); widened_end++) {
            lid_widen_row(scratch + widened_end % 2 * 2 * width,
                          coarse.cd + widened_end * coarse.width + coarse_box.left, width);
        }
        const float *near_cd = scratch + near % 2 * 2 * width + skipped;
        const float *far_cd = scratch + far % 2 * 2 * width + skipped;
        float *restrict sums = fine.cd + y * fine.width + box.left;
        for (size_t x = 0; x < count; x++) {
            sums[x] += near_cd[x] + 0.25f * (far_cd[x] - near_cd[x]);
        }
    }
}

lid_region_boxes lid_region_boxes_for(const lid_region *region, uint32_t level_count, NodeBox box)
{
    lid_region_boxes boxes = {node_box_is_empty(box) ? 0 : level_count, {box}};
    for (uint32_t level = 1; level < boxes.count; level++) {
        boxes.of[level] = coarser_box(boxes.of[level - 1], region->levels[level]);
    }
    return boxes;
}

void lid_region_enlarge(lid_region *region, const lid_region_boxes *boxes)
{
    for (uint32_t level = boxes->count; level-- > 1;) {
        add_coarser(region->levels[level - 1], boxes->of[level - 1], region->levels[level],
                    boxes->of[level], region->row);
    }
}

void lid_region_combine(lid_region *region, const lid_cookies *cookies, const float *weights,
                        NodeBox box)
{
    lid_region_boxes boxes = lid_region_boxes_for(region, cookies->level_count, box);
    for (uint32_t level = 0; level < boxes.count; level++) {
        lid_plane plane = region->levels[level];
        box = boxes.of[level];
        for (size_t y = box.bottom; y < box.top; y++) {
            memset(plane.cd + y * plane.width + box.left, 0,
                   (box.right - box.left) * sizeof(float));
        }
    }
    lid_region_add(region, cookies, weights, 1, &boxes);
    lid_region_enlarge(region, &boxes);
}

/* Floats above 0 are in the order of their bits, and a maximum of integers vectorises.
 */
VECTORISED static float largest_of(const float *cd, size_t count)
{
    int32_t largest = 0;
    for (size_t i = 0; i < count; i++) {
        int32_t bits = (int32_t)lid_float_bits(cd[i]);
        largest = MAX(largest, bits);
    }
    return lid_bits_float((uint32_t)largest);
}

float lid_largest(const float *cd, size_t count)
{
    return largest_of(cd, count);
}
