#include "world/roads/space.h"

WorldPose world_pose_from(Vec3d origin_m, Attitude attitude)
{
    double cos_h = cos(attitude.heading_rad);
    double sin_h = sin(attitude.heading_rad);
    double cos_p = cos(attitude.pitch_rad);
    double sin_p = sin(attitude.pitch_rad);
    Vec3d forward = {cos_h * cos_p, sin_h * cos_p, -sin_p};
    Vec3d level_left = {-sin_h, cos_h, 0};
    Vec3d left = vec3d_along(vec3d_scale(level_left, cos(attitude.roll_rad)),
                             vec3d_cross(forward, level_left), sin(attitude.roll_rad));
    return (WorldPose){origin_m, forward, left, vec3d_cross(forward, left)};
}

Vec3d world_pose_direction(const WorldPose *pose, Vec3d local)
{
    Vec3d ahead = vec3d_scale(pose->forward, local.x);
    return vec3d_along(vec3d_along(ahead, pose->left, local.y), pose->up, local.z);
}

Vec3d world_pose_point(const WorldPose *pose, Vec3d local_m)
{
    return vec3d_add(pose->origin_m, world_pose_direction(pose, local_m));
}

WorldPose world_pose_within(const WorldPose *outer, WorldPose inner)
{
    return (WorldPose){
        world_pose_point(outer, inner.origin_m), world_pose_direction(outer, inner.forward),
        world_pose_direction(outer, inner.left), world_pose_direction(outer, inner.up)};
}

Vec3d world_pose_local_direction(const WorldPose *pose, Vec3d direction)
{
    return (Vec3d){vec3d_dot(direction, pose->forward), vec3d_dot(direction, pose->left),
                   vec3d_dot(direction, pose->up)};
}

Vec3d world_pose_local_point(const WorldPose *pose, Vec3d point_m)
{
    return world_pose_local_direction(pose, vec3d_sub(point_m, pose->origin_m));
}

WorldPose world_pose_local(const WorldPose *outer, const WorldPose *pose)
{
    return (WorldPose){world_pose_local_point(outer, pose->origin_m),
                       world_pose_local_direction(outer, pose->forward),
                       world_pose_local_direction(outer, pose->left),
                       world_pose_local_direction(outer, pose->up)};
}

WorldPose world_pose_reversed(WorldPose pose)
{
    return (WorldPose){pose.origin_m, vec3d_scale(pose.forward, -1), vec3d_scale(pose.left, -1),
                       pose.up};
}
