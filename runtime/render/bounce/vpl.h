/* Reflective shadow maps: the lit scene as small diffuse vpls, found by rays that each carry an
 * equal share of the lamps' flux. */
#ifndef LID_VPL_H
#define LID_VPL_H

#include "render/pipeline/pass.h"

/* Three texels, as gather.frag reads them. */
typedef struct Vpl {
    vec3s place_m;
    float area_m2;
    vec3s normal;
    float normal_padding;
    vec3s flux_lm;
    float flux_padding;
} Vpl;

_Static_assert(sizeof(Vpl) == 12 * sizeof(float), "gather.frag reads a VPL as three RGBA texels");

typedef LIST_OF(Vpl) VplList;

/* About `count` of them, from maps of `map_side` texels. Rays that meet nothing give none. False
 * when out of memory. */
bool vpls_find(VplList *vpls, Pipeline *pipeline, View *map, const Frame *frame, size_t count,
               int map_side);

/* Adds each luminous triangle as at most `max_side` squared vpls. */
bool vpls_add_luminous(VplList *vpls, const Scene *scene, int max_side);

/* The share of a vpl's flux that a square metre gets, with nothing in the way. Taking it for a
 * disc, not a point, is what keeps blotches away. */
static inline float vpl_share_per_m2(const Vpl *vpl, vec3s point_m, vec3s normal)
{
    vec3s offset_m = glms_vec3_sub(vpl->place_m, point_m);
    float squared = glms_vec3_dot(offset_m, offset_m) + 1e-6f;
    float toward = glms_vec3_dot(normal, offset_m);
    float back = -glms_vec3_dot(vpl->normal, offset_m);
    return toward > 0 && back > 0 ? toward * back / (squared * (GLM_PIf * squared + vpl->area_m2))
                                  : 0;
}

#endif
