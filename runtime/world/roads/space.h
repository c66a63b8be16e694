/* Points and poses in doubles, since a road file's coordinates can reach millions of metres. */
#ifndef LID_SPACE_H
#define LID_SPACE_H

#include <math.h>

typedef struct Vec3d {
    double x, y, z;
} Vec3d;

static inline Vec3d vec3d_add(Vec3d a, Vec3d b)
{
    return (Vec3d){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline Vec3d vec3d_sub(Vec3d a, Vec3d b)
{
    return (Vec3d){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline Vec3d vec3d_scale(Vec3d a, double factor)
{
    return (Vec3d){a.x * factor, a.y * factor, a.z * factor};
}

static inline Vec3d vec3d_along(Vec3d from, Vec3d direction, double distance)
{
    return vec3d_add(from, vec3d_scale(direction, distance));
}

static inline Vec3d vec3d_mix(Vec3d from, Vec3d to, double share)
{
    return vec3d_along(from, vec3d_sub(to, from), share);
}

static inline double vec3d_dot(Vec3d a, Vec3d b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3d vec3d_cross(Vec3d a, Vec3d b)
{
    return (Vec3d){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3d_length(Vec3d a)
{
    return sqrt(vec3d_dot(a, a));
}

static inline double vec3d_distance(Vec3d a, Vec3d b)
{
    return vec3d_length(vec3d_sub(a, b));
}

static inline Vec3d vec3d_unit(Vec3d a)
{
    return vec3d_scale(a, 1 / vec3d_length(a));
}

#define WORLD_UP ((Vec3d){0, 0, 1})

/* A position and an orientation. The three axes are unit vectors. */
typedef struct WorldPose {
    Vec3d origin_m;
    Vec3d forward, left, up;
} WorldPose;

/* The rotation Rz(heading) Ry(pitch) Rx(roll) of ISO 8855. Heading runs counter-clockwise from x,
 * positive pitch is nose down, and positive roll lifts the left side. */
typedef struct Attitude {
    double heading_rad, pitch_rad, roll_rad;
} Attitude;

WorldPose world_pose_from(Vec3d origin_m, Attitude attitude);

/* These three convert from the coordinates of a pose to those around it. */
Vec3d world_pose_direction(const WorldPose *pose, Vec3d local);
Vec3d world_pose_point(const WorldPose *pose, Vec3d local_m);
WorldPose world_pose_within(const WorldPose *outer, WorldPose inner);

/* And these are their inverses. */
Vec3d world_pose_local_direction(const WorldPose *pose, Vec3d direction);
Vec3d world_pose_local_point(const WorldPose *pose, Vec3d point_m);
WorldPose world_pose_local(const WorldPose *outer, const WorldPose *pose);

/* At the same place, facing the other way. */
WorldPose world_pose_reversed(WorldPose pose);

#endif
