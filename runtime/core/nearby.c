#include "core/nearby.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Weights are compared in blocks of this many, since most blocks have no change. */
    SOURCES_PER_BLOCK = 32
};

bool lid_nearby_create(lid_nearby *nearby, const lid_grid *grid, const lid_cookies *cookies,
                       size_t count)
{
    *nearby = (lid_nearby){.cookies = cookies,
                           .source_count = count,
                           .base_cd = calloc(grid_node_count(grid), sizeof(float)),
                           .base_weights = calloc(count, sizeof(float)),
                           .first_patches = calloc(count + 1, sizeof(uint32_t)),
                           .changed = calloc(cookies->patch_count / 2 + 1, sizeof(lid_patch)),
                           .most_changed = cookies->patch_count / 2};
    if (!nearby->base_cd || !nearby->base_weights || !nearby->first_patches || !nearby->changed) {
        return false;
    }
    for (size_t i = 0; i < cookies->patch_count; i++) {
        nearby->first_patches[cookies->patches[i].source + 1]++;
    }
    for (size_t source = 0; source < count; source++) {
        nearby->first_patches[source + 1] += nearby->first_patches[source];
    }
    return true;
}

void lid_nearby_free(lid_nearby *nearby)
{
    free(nearby->base_cd);
    free(nearby->base_weights);
    free(nearby->first_patches);
    free(nearby->changed);
}

void lid_nearby_set_base(lid_nearby *nearby, lid_region *region, const float *weights)
{
    size_t size = nearby->source_count * sizeof *weights;
    if (memcmp(nearby->base_weights, weights, size) != 0) {
        memcpy(nearby->base_weights, weights, size);
        lid_region_combine_whole(region, nearby->cookies, lid_kernels_best(), weights);
        lid_plane sum = region->levels[0];
        memcpy(nearby->base_cd, sum.cd, (size_t)sum.width * sum.height * sizeof *sum.cd);
    }
}

/* Adds the source's patches to `changes`, scaled by the change. False if there is no room. */
static bool add_change(lid_nearby *nearby, lid_cookies *changes, size_t source, float change)
{
    const lid_patch *patches = nearby->cookies->patches;
    for (size_t i = nearby->first_patches[source]; i < nearby->first_patches[source + 1]; i++) {
        if (changes->patch_count == nearby->most_changed) {
            return false;
        }
        nearby->changed[changes->patch_count] = patches[i];
        nearby->changed[changes->patch_count++].scale_cd *= change;
    }
    return true;
}

/* False if so much differs that it is quicker to add up the sources themselves. */
static bool find_changes(lid_nearby *nearby, const float *weights, lid_cookies *changes)
{
    size_t count = nearby->source_count;
    const float *base = nearby->base_weights;
    *changes = *nearby->cookies;
    changes->patches = nearby->changed;
    changes->patch_count = 0;
    for (size_t first = 0; first < count; first += SOURCES_PER_BLOCK) {
        size_t end = MIN(first + SOURCES_PER_BLOCK, count);
        if (memcmp(weights + first, base + first, (end - first) * sizeof *base) == 0) {
            continue;
        }
        for (size_t i = first; i < end; i++) {
            if (weights[i] != base[i] && !add_change(nearby, changes, i, weights[i] - base[i])) {
                return false;
            }
        }
    }
    return true;
}

const float *lid_nearby_combine(lid_nearby *nearby, lid_region *region, const float *weights,
                                NodeBox box)
{
    lid_plane plane = region->levels[0];
    lid_cookies changes;
    if (node_box_is_empty(box) || !find_changes(nearby, weights, &changes)) {
        lid_region_combine(region, nearby->cookies, weights, box);
        return plane.cd;
    }
    if (changes.patch_count == 0) {
        return nearby->base_cd;
    }
    lid_region_combine(region, &changes, NULL, box);
    for (size_t y = box.bottom; y < box.top; y++) {
        size_t first = y * plane.width + box.left;
        lid_add_values(plane.cd + first, nearby->base_cd + first, box.right - box.left);
    }
    return plane.cd;
}
