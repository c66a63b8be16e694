#include "world/approach.h"

#include <math.h>

/* From the vehicle's near face. The nearest distance that any rule measures at is 15 m. */
#define STOP_M 12.0

static double way_m(const Approach *approach)
{
    return fmax(approach->start_m - STOP_M, 0);
}

double approach_end_s(const Approach *approach)
{
    return approach->speed_m_s > 0 ? way_m(approach) / approach->speed_m_s : INFINITY;
}

double approach_travelled_m(const Approach *approach, double time_s)
{
    return fmin(approach->speed_m_s * time_s, way_m(approach));
}

WorldPose approach_lane_pose(const Approach *approach, double travelled_m)
{
    double curvature = approach->curvature_per_m;
    double turn_rad = curvature * travelled_m;
    Vec3d origin_m = curvature == 0
                         ? (Vec3d){travelled_m, 0, 0}
                         : (Vec3d){sin(turn_rad) / curvature, (1 - cos(turn_rad)) / curvature, 0};
    return world_pose_from(origin_m, (Attitude){.heading_rad = turn_rad});
}

Vehicle approach_vehicle(const Approach *approach, double travelled_m)
{
    VehicleSize size = vehicle_usual_size(approach->kind);
    WorldPose beside = approach_lane_pose(approach, approach->start_m);
    Vec3d front_m = {approach->is_oncoming ? 0 : size.length_m, approach->left_m, 0};
    WorldPose pose = world_pose_within(&beside, world_pose_from(front_m, (Attitude){0}));
    return (Vehicle){.kind = approach->kind,
                     .size = size,
                     .layout = vehicle_layout(approach->kind, size, false),
                     .pose = approach->is_oncoming ? world_pose_reversed(pose) : pose,
                     .is_oncoming = approach->is_oncoming,
                     .ahead_m = approach->start_m - travelled_m};
}

Vec3d approach_photometer(const Approach *approach, Photometer photometer)
{
    WorldPose beside = approach_lane_pose(approach, approach->start_m);
    double left_m = approach->left_m + (approach->is_oncoming ? -1 : 1) * photometer.left_m;
    return world_pose_point(&beside, (Vec3d){0, left_m, photometer.up_m});
}
