/* Between the world's coordinates and the scene's, which are our car's axes. */
#ifndef LID_CAR_AXES_H
#define LID_CAR_AXES_H

#include "scene/vector.h"
#include "world/world.h"

static inline vec3s in_car_axes(const WorldState *state, Vec3d world_m)
{
    Vec3d local_m = world_pose_local_point(&state->car, world_m);
    return vector(local_m.x, local_m.y, local_m.z);
}

static inline Vec3d in_world(const WorldState *state, vec3s local_m)
{
    return world_pose_point(&state->car, (Vec3d){local_m.x, local_m.y, local_m.z});
}

/* Whether the ground lies between two points of the scene. */
static inline bool ground_hides(const WorldState *state, vec3s from_m, vec3s to_m)
{
    return world_hides(state->world, in_world(state, from_m), in_world(state, to_m));
}

#endif
