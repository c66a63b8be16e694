#include "scene/vector.h"

#include "base/maths.h"

Pose pose_looking(vec3s origin_m, double h_deg, double v_deg)
{
    double h = radians(h_deg);
    double v = radians(v_deg);
    return (Pose){
        .origin_m = origin_m,
        .forward = vector(cos(v) * cos(h), -cos(v) * sin(h), sin(v)),
        .left = vector(sin(h), cos(h), 0),
        .up = vector(-sin(v) * cos(h), sin(v) * sin(h), cos(v)),
    };
}

Pose pose_within(const Pose *outer, Pose inner)
{
    return (Pose){pose_point(outer, inner.origin_m), pose_direction(outer, inner.forward),
                  pose_direction(outer, inner.left), pose_direction(outer, inner.up)};
}

vec3s pose_local_point(const Pose *pose, vec3s world_m)
{
    vec3s offset_m = glms_vec3_sub(world_m, pose->origin_m);
    return vector(glms_vec3_dot(offset_m, pose->forward), glms_vec3_dot(offset_m, pose->left),
                  glms_vec3_dot(offset_m, pose->up));
}
