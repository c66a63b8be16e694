/* The bridge from the world's coordinates, in doubles, to the car's axes that a scene uses. */
#ifndef LID_SITE_H
#define LID_SITE_H

#include "scene/scene.h"
#include "world/world.h"

/* The scene that is being filled, and the moment that it shows. */
typedef struct Site {
    Scene *scene;
    const WorldState *state;
} Site;

static inline vec3s vector_of(Vec3d value)
{
    return vector(value.x, value.y, value.z);
}

static inline Pose pose_of(WorldPose pose)
{
    return (Pose){vector_of(pose.origin_m), vector_of(pose.forward), vector_of(pose.left),
                  vector_of(pose.up)};
}

static inline Pose pose_at(double x_m, double y_m, double z_m)
{
    return (Pose){vector(x_m, y_m, z_m), vector(1, 0, 0), vector(0, 1, 0), vector(0, 0, 1)};
}

static inline WorldPose world_pose_at(Vec3d origin_m)
{
    return (WorldPose){origin_m, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
}

/* With the same place and heading, but neither pitched nor rolled. */
static inline WorldPose world_pose_upright(WorldPose pose)
{
    return world_pose_from(pose.origin_m,
                           (Attitude){.heading_rad = atan2(pose.forward.y, pose.forward.x)});
}

static inline Pose site_pose(const Site *site, WorldPose pose)
{
    return pose_of(world_pose_local(&site->state->car, &pose));
}

/* 1 in right-hand traffic and -1 in left-hand traffic, to mirror what is laid out for the first. */
static inline double site_hand(const Site *site)
{
    return site->state->is_left_hand ? -1 : 1;
}

#endif
