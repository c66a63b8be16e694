#include "core/nearby.h"

#include "core/beam.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Weights are compared in blocks of this many, since most blocks have no change. */
    SOURCES_PER_BLOCK = 64
};

/* Adding this and taking it away rounds a double to 1e-9 cd. That wipes out what is left of a
 * source that has come and gone, so that dark is exactly 0. */
#define ROUNDER_CD 0x1.8p22

bool lid_nearby_create(lid_nearby *nearby, const lid_grid *grid, const lid_cookies *cookies)
{
    const lid_patch *patches = cookies->patches;
    size_t first = cookies->patch_count > 0 ? patches[0].source : 0;
    size_t count =
        cookies->patch_count > 0 ? patches[cookies->patch_count - 1].source + 1 - first : 1;
    *nearby = (lid_nearby){cookies, first, count, calloc(count, sizeof(float)),
                           calloc(count + 1, sizeof(uint32_t))};
    bool ok = nearby->weights && nearby->first_patches;
    for (uint32_t level = 0; ok && level < cookies->level_count; level++) {
        size_t width = lid_level_side(grid->width, level);
        size_t size = width * lid_level_side(grid->height, level) + LID_PLANE_SLACK;
        nearby->levels[level] = (lid_exact_plane){calloc(size, sizeof(double)), width};
        ok = nearby->levels[level].cd != NULL;
    }
    for (size_t i = 0; ok && i < cookies->patch_count; i++) {
        nearby->first_patches[patches[i].source - first + 1]++;
    }
    for (size_t i = 0; ok && i < count; i++) {
        nearby->first_patches[i + 1] += nearby->first_patches[i];
    }
    return ok;
}

void lid_nearby_free(lid_nearby *nearby)
{
    for (size_t level = 0; level < LID_MAX_LEVELS; level++) {
        free(nearby->levels[level].cd);
    }
    free(nearby->weights);
    free(nearby->first_patches);
}

/* As in any beam, a weight below 0 counts as 0. So does NaN. */
static void move_source(lid_nearby *nearby, const lid_kernels *kernels, size_t number, float weight)
{
    weight = weight > 0 ? weight : 0;
    double change = (double)weight - nearby->weights[number];
    nearby->weights[number] = weight;
    for (size_t i = nearby->first_patches[number];
         change != 0 && i < nearby->first_patches[number + 1]; i++) {
        const lid_patch *patch = &nearby->cookies->patches[i];
        kernels->add_exactly(nearby->levels[patch->level], patch, nearby->cookies,
                             change * patch->scale_cd);
    }
}

void lid_nearby_move(lid_nearby *nearby, const float *weights)
{
    const lid_kernels *kernels = lid_kernels_best();
    weights += nearby->first_source;
    for (size_t first = 0; first < nearby->source_count; first += SOURCES_PER_BLOCK) {
        size_t end = MIN(first + SOURCES_PER_BLOCK, nearby->source_count);
        if (memcmp(weights + first, nearby->weights + first, (end - first) * sizeof(float)) == 0) {
            continue;
        }
        for (size_t i = first; i < end; i++) {
            if (weights[i] != nearby->weights[i]) {
                move_source(nearby, kernels, i, weights[i]);
            }
        }
    }
}

VECTORISED static void narrow_to_floats(lid_plane plane, const double *exact_cd, NodeBox box)
{
    for (size_t y = box.bottom; y < box.top; y++) {
        for (size_t i = y * plane.width + box.left; i < y * plane.width + box.right; i++) {
            plane.cd[i] = (float)(exact_cd[i] + ROUNDER_CD - ROUNDER_CD);
        }
    }
}

static void take_off_dimmed(const lid_nearby *nearby, const float *dimmed, lid_region *region,
                            const lid_region_boxes *boxes)
{
    lid_cookies cookie = *nearby->cookies;
    for (size_t i = 0; i < nearby->source_count; i++) {
        float weight = dimmed[nearby->first_source + i];
        if (weight < LID_HARDLY_DIMMED_SHARE * nearby->weights[i]) {
            cookie.patches = nearby->cookies->patches + nearby->first_patches[i];
            cookie.patch_count = nearby->first_patches[i + 1] - nearby->first_patches[i];
            lid_region_add(region, &cookie, NULL, weight - nearby->weights[i], boxes);
        }
    }
}

void lid_nearby_show(const lid_nearby *nearby, const float *dimmed, lid_region *region, NodeBox box)
{
    lid_region_boxes boxes = lid_region_boxes_for(region, nearby->cookies->level_count, box);
    for (uint32_t level = 0; level < boxes.count; level++) {
        narrow_to_floats(region->levels[level], nearby->levels[level].cd, boxes.of[level]);
    }
    if (dimmed) {
        take_off_dimmed(nearby, dimmed, region, &boxes);
    }
    lid_region_enlarge(region, &boxes);
}
