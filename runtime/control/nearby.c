#include "control/nearby.h"

#include <stdlib.h>
#include <string.h>

enum {
    SOURCES_A_RUN = 32 /* are compared at once, since most runs have no change */
};

bool lid_nearby_create(lid_nearby *nearby, const lid_lamp *lamp)
{
    const lid_cookies *cookies = lid_lamp_cookies(lamp);
    size_t count = lid_source_count(lamp);
    *nearby = (lid_nearby){.lamp = lamp,
                           .base = lid_beam_of_cookies(lamp),
                           .base_weights = calloc(count, sizeof(float)),
                           .first_patches = calloc(count + 1, sizeof(uint32_t)),
                           .changed = calloc(cookies->patch_count / 2 + 1, sizeof(lid_patch)),
                           .most_changed = cookies->patch_count / 2};
    if (!lid_region_create(&nearby->region, lid_lamp_grid(lamp), cookies->level_count) ||
        !nearby->base || !nearby->base_weights || !nearby->first_patches || !nearby->changed) {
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
    lid_region_free(&nearby->region);
    lid_beam_destroy(nearby->base);
    free(nearby->base_weights);
    free(nearby->first_patches);
    free(nearby->changed);
}

void lid_nearby_set_base(lid_nearby *nearby, const float *weights)
{
    size_t size = lid_source_count(nearby->lamp) * sizeof *weights;
    if (memcmp(nearby->base_weights, weights, size) != 0) {
        memcpy(nearby->base_weights, weights, size);
        lid_beam_combine(nearby->base, weights);
    }
}

/* Adds the source's patches to `changes`, scaled by the change. False if there is no room. */
static bool add_change(lid_nearby *nearby, lid_cookies *changes, size_t source, float change)
{
    const lid_patch *patches = lid_lamp_cookies(nearby->lamp)->patches;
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
    size_t count = lid_source_count(nearby->lamp);
    const float *base = nearby->base_weights;
    *changes = *lid_lamp_cookies(nearby->lamp);
    changes->patches = nearby->changed;
    changes->patch_count = 0;
    for (size_t first = 0; first < count; first += SOURCES_A_RUN) {
        size_t end = MIN(first + SOURCES_A_RUN, count);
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

VECTORISED static void add_base(lid_plane plane, const float *base_cd, NodeBox box)
{
    for (size_t y = box.bottom; y < box.top; y++) {
        float *restrict row = plane.cd + y * plane.width;
        const float *base_row = base_cd + y * plane.width;
        for (size_t x = box.left; x < box.right; x++) {
            row[x] += base_row[x];
        }
    }
}

const float *lid_nearby_combine(lid_nearby *nearby, const float *weights, NodeBox box)
{
    lid_plane plane = nearby->region.levels[0];
    lid_cookies changes;
    if (!find_changes(nearby, weights, &changes)) {
        lid_region_combine(&nearby->region, lid_lamp_cookies(nearby->lamp), weights, box);
        return plane.cd;
    }
    const float *base_cd = lid_beam_texels(nearby->base);
    if (changes.patch_count == 0) {
        return base_cd;
    }
    lid_region_combine(&nearby->region, &changes, NULL, box);
    add_base(plane, base_cd, box);
    return plane.cd;
}
