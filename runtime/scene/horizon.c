#include "scene/horizon.h"

#include "base/maths.h"

#include <string.h>

/* The rise where no ground hides anything: so low that no point is below it. */
#define OPEN_RISE (-1e4f)

enum {
    QUARTER_TURN = HORIZON_BEARINGS / 4
};

static float distance_of(vec3s offset_m)
{
    return fabsf(offset_m.x) + fabsf(offset_m.y) + 1e-9f;
}

/* From 0 straight behind, by way of the right, to HORIZON_BEARINGS straight behind again. */
static float bearing_of(vec3s offset_m)
{
    float left = offset_m.y / distance_of(offset_m);
    return QUARTER_TURN * (2 + (offset_m.x >= 0 ? left : copysignf(2, left) - left));
}

static vec3s direction_of(int bearing)
{
    float quarters = (float)bearing / QUARTER_TURN - 2;
    float forward = 1 - fabsf(quarters);
    return vector(forward, copysignf(1 - fabsf(forward), quarters), 0);
}

/* A float's exponent and the first four bits of its mantissa are a cheap logarithm. */
static int row_of(float distance_m)
{
    const int two_metres = 128 << 4;
    uint32_t bits = 0;
    memcpy(&bits, &distance_m, sizeof bits);
    return MAX((int)(bits >> 19) - two_metres, 0);
}

void horizon_fill_open(Horizon *horizon)
{
    for (int row = 0; row < HORIZON_ROWS; row++) {
        for (int bearing = 0; bearing < HORIZON_BEARINGS; bearing++) {
            horizon->rises[row][bearing] = OPEN_RISE;
        }
    }
}

/* Above 0 if `second` lies to the left of `first`, seen from above. */
static float turn_between(vec3s first, vec3s second)
{
    return first.x * second.y - first.y * second.x;
}

/* The two ends are offsets from the viewpoint, and the edge runs from left to right. */
static void add_edge(Horizon *horizon, vec3s left_m, vec3s right_m)
{
    float low = bearing_of(right_m);
    float high = bearing_of(left_m);
    bool passes_behind = high < low - 2 * QUARTER_TURN;
    int last = (int)(passes_behind ? high + HORIZON_BEARINGS : high);
    for (int i = (int)ceilf(low); i <= last; i++) {
        int bearing = i % HORIZON_BEARINGS;
        vec3s direction = direction_of(bearing);
        float left_side = turn_between(direction, left_m);
        float right_side = turn_between(direction, right_m);
        float share = left_side == right_side ? 0 : left_side / (left_side - right_side);
        vec3s crossing_m = glms_vec3_lerp(left_m, right_m, CLAMP(share, 0, 1));
        float distance_m = distance_of(crossing_m);
        int row = row_of(distance_m) + 1; /* the first that lies wholly behind the edge */
        if (row < HORIZON_ROWS) {
            float *rise = &horizon->rises[row][bearing];
            *rise = MAX(*rise, crossing_m.z / distance_m);
        }
    }
}

/* A triangle that faces away falls off along each bearing, so it rises highest at its near edges.
 * Its corners run anticlockwise, which takes those edges from left to right. */
static void add_triangle(Horizon *horizon, const vec3s corners_m[3])
{
    if (horizon->is_open) {
        horizon->is_open = false;
        horizon_fill_open(horizon);
    }
    for (int i = 0; i < 3; i++) {
        if (turn_between(corners_m[i], corners_m[(i + 1) % 3]) < 0) {
            add_edge(horizon, corners_m[i], corners_m[(i + 1) % 3]);
        }
    }
}

static bool is_outside(vec3s inward, const vec3s corners_m[3])
{
    return glms_vec3_dot(inward, corners_m[0]) < 0 && glms_vec3_dot(inward, corners_m[1]) < 0 &&
           glms_vec3_dot(inward, corners_m[2]) < 0;
}

static void add_instance(Horizon *horizon, const Instance *instance, Wedge wedge)
{
    const Mesh *mesh = instance->mesh;
    vec3s place_m = pose_local_point(&instance->pose, horizon->place_m);
    if (mesh_is_level(mesh) && place_m.z >= mesh->bounds.high_m.z) {
        return;
    }
    for (size_t i = 0; i < mesh->indices.count; i += 3) {
        if (!mesh_faces_away(mesh, i, place_m)) {
            continue;
        }
        vec3s corners_m[3];
        for (size_t k = 0; k < 3; k++) {
            vec3s offset_m = glms_vec3_sub(mesh_corner(mesh, i + k)->position_m, place_m);
            corners_m[k] = pose_direction(&instance->pose, offset_m);
        }
        if (!is_outside(wedge.inward[0], corners_m) && !is_outside(wedge.inward[1], corners_m)) {
            add_triangle(horizon, corners_m);
        }
    }
}

void horizon_find(Horizon *horizon, const Scene *scene, Viewpoint viewpoint)
{
    horizon->place_m = viewpoint.place_m;
    horizon->is_open = true;
    for (size_t i = 0; i < scene->instances.count; i++) {
        const Instance *instance = &scene->instances.items[i];
        if (instance->part == PART_GROUND &&
            instance_distance_m(instance, viewpoint.place_m) < viewpoint.reach_m &&
            instance_may_be_in_wedge(instance, viewpoint.place_m, viewpoint.wedge) &&
            (!viewpoint.watcher ||
             lens_may_see_shadow(viewpoint.watcher, instance, viewpoint.place_m))) {
            add_instance(horizon, instance, viewpoint.wedge);
        }
    }
    for (int row = 1; !horizon->is_open && row < HORIZON_ROWS; row++) {
        for (int bearing = 0; bearing < HORIZON_BEARINGS; bearing++) {
            horizon->rises[row][bearing] =
                MAX(horizon->rises[row][bearing], horizon->rises[row - 1][bearing]);
        }
    }
}
