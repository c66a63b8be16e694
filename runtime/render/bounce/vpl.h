/* Virtual point lights (VPLs): small diffuse emitters that stand for the lit surfaces. Rays of
 * equal flux are cast from each lamp, and a reflective shadow map (a G-buffer drawn from the
 * lamp) gives the surface that each ray hits. */
#ifndef LID_VPL_H
#define LID_VPL_H

#include "render/pipeline/gbuffer_copy.h"
#include "render/pipeline/pass.h"

/* Laid out as three RGBA texels, which gather.frag reads. */
typedef struct Vpl {
    vec3s place_m;
    float area_m2;
    vec3s normal;
    float normal_padding;
    vec3s flux_lm;
    float flux_padding;
} Vpl;

static_assert(sizeof(Vpl) == 12 * sizeof(float), "gather.frag reads a VPL as three RGBA texels");

typedef LIST_OF(Vpl) VplList;

/* A ray from a light, and the texel of a map that shows what it hits. */
typedef struct LightRay {
    vec3s direction, colour;
    double flux_lm, cd;
    size_t map;
    int x, y;
} LightRay;

/* Rays whose maps are on their way from the GPU. It holds all that it needs, so the scene may
 * change in the meantime. A zeroed one is idle. */
typedef struct VplSearch {
    bool is_under_way;
    LIST_OF(LightRay) rays;
    LIST_OF(GBufferCopy) maps;
    double fog_per_m;
} VplSearch;

/* Casts about `count` rays, and drops what was under way. The maps are drawn into `map`, with
 * `map_side` texels a side. Returns false when out of memory. */
bool vpl_search_start(VplSearch *search, Pipeline *pipeline, View *map, const Shot *shot,
                      size_t count, int map_side);
bool vpl_search_has_arrived(const VplSearch *search);

/* Replaces `vpls`, and leaves the search idle. A ray that hits nothing gives no VPL. Waits unless
 * the maps have arrived. Returns false when out of memory. */
bool vpl_search_finish(VplSearch *search, VplList *vpls);
void vpl_search_cancel(VplSearch *search);

/* Adds VPLs for the luminous surfaces: at most `max_side` squared for each triangle. */
bool vpls_add_luminous(VplList *vpls, const Scene *scene, int max_side);

/* The illuminance at a point for each lumen of the VPL, ignoring shadows. The VPL is treated as
 * a disc. A true point would cause bright spots close to it. */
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
