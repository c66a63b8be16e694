/* Between the world's coordinates and the scene's, which are our car's axes. */
#ifndef LID_CAR_AXES_H
#define LID_CAR_AXES_H

#include "photometry/angles.h"
#include "scene/vector.h"
#include "world/world.h"

static inline vec3s in_car_axes(const WorldState *state, Vec3d world_m)
{
    Vec3d local_m = world_pose_local_point(&state->car, world_m);
    return vector(local_m.x, local_m.y, local_m.z);
}

static inline Vec3d in_doubles(vec3s value)
{
    return (Vec3d){value.x, value.y, value.z};
}

static inline Vec3d in_world(const WorldState *state, vec3s local_m)
{
    return world_pose_point(&state->car, in_doubles(local_m));
}

static inline WorldPose pose_in_world(const WorldState *state, const Pose *pose)
{
    return world_pose_within(&state->car,
                             (WorldPose){in_doubles(pose->origin_m), in_doubles(pose->forward),
                                         in_doubles(pose->left), in_doubles(pose->up)});
}

/* The type A angles of a point of the scene, as a lamp sees it. */
static inline Angles angles_from(const Pose *lamp, vec3s point_m)
{
    vec3s offset_m = pose_local_point(lamp, point_m);
    return angles_of(GEOMETRY_A, (Direction){-offset_m.y, offset_m.z, offset_m.x});
}

#endif
