/* Sorts a lamp's patches into bundles: up to eight that lie nearly on top of one another, and are
 * drawn as one rectangle. A pixel lamp's patches overlap some sixteen times, so this saves most of
 * the triangles, fragments and blending. */
#ifndef LID_BUNDLES_H
#define LID_BUNDLES_H

#include "core/format.h"
#include "core/list.h"

enum {
    BUNDLE_SIZE = 8
}; /* as in bundle.vert */

/* Like a lid_patch, but each node has BUNDLE_SIZE texels side by side, and rows are not padded.
 * Unused places have a scale of 0. */
typedef struct Bundle {
    uint32_t sources[BUNDLE_SIZE];
    float scales_cd[BUNDLE_SIZE];
    uint16_t x, y, width, height;
    uint32_t first_node;
} Bundle;

/* Both lists are ordered by level. A level's items end where the next level's start. */
typedef struct Bundling {
    LIST_OF(Bundle) bundles;
    LIST_OF(lid_patch) singles; /* the patches that are cheaper on their own */
    size_t first_bundle[LID_MAX_LEVELS + 1];
    size_t first_single[LID_MAX_LEVELS + 1];
    LIST_OF(uint8_t) texel_bytes; /* of the bundles, in the cookies' format */
} Bundling;

/* The bundles get at most `most_nodes` in all. False when memory runs out. Call bundling_free
 * either way. */
bool bundling_create(Bundling *bundling, const lid_cookies *cookies, size_t most_nodes);
void bundling_free(Bundling *bundling);

#endif
