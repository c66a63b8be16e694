/* Positions are metres in ISO 8855 axes: x forward, y left, z up. */
#ifndef LID_VECTOR_H
#define LID_VECTOR_H

#include <cglm/struct/vec3.h>

static inline vec3s vector(double x, double y, double z)
{
    return (vec3s){{(float)x, (float)y, (float)z}};
}

static inline vec3s vector_along(vec3s from, vec3s direction, double distance)
{
    return glms_vec3_add(from, glms_vec3_scale(direction, (float)distance));
}

/* A position and an orientation. The three axes are unit vectors. */
typedef struct Pose {
    vec3s origin_m;
    vec3s forward, left, up;
} Pose;

/* Turned to the right by `h_deg`, then raised by `v_deg`, as a goniometer counts them. */
Pose pose_looking(vec3s origin_m, double h_deg, double v_deg);
/* These three convert from the coordinates of a pose to those of the world. */
Pose pose_within(const Pose *outer, Pose inner);

static inline vec3s pose_direction(const Pose *pose, vec3s local)
{
    vec3s ahead = glms_vec3_scale(pose->forward, local.x);
    return vector_along(vector_along(ahead, pose->left, local.y), pose->up, local.z);
}

static inline vec3s pose_point(const Pose *pose, vec3s local_m)
{
    return glms_vec3_add(pose->origin_m, pose_direction(pose, local_m));
}

/* The inverse of pose_point. */
vec3s pose_local_point(const Pose *pose, vec3s world_m);

#endif
