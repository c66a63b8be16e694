#include "world/way.h"

#include "base/maths.h"
#include "world/built_in_road.h"

static const Roadway *built_in_road(const Way *way)
{
    return way->network->roads.items;
}

bool way_at(const Way *way, double distance_m, WorldPose *pose)
{
    if (!way->path) {
        *pose = road_cut(built_in_road(way), distance_m).axes;
        return true;
    }
    *pose = path_at(way->path, distance_m).axes;
    return path_covers(way->path, distance_m);
}

bool way_opposite_at(const Way *way, double distance_m, WorldPose *pose)
{
    if (!way->path) {
        WorldPose ours = road_cut(built_in_road(way), distance_m).axes;
        double left_m = built_in_road_opposite_m(built_in_road(way)->is_left_hand);
        *pose = world_pose_reversed(ours);
        pose->origin_m = vec3d_along(ours.origin_m, ours.left, left_m);
        return true;
    }
    PathPoint point;
    if (!path_covers(way->path, distance_m) ||
        !path_opposite_at(way->path, way->network, distance_m, &point)) {
        return false;
    }
    *pose = point.axes;
    return true;
}

bool way_has_opposite(const Way *way)
{
    bool is_found = !way->path;
    for (size_t i = 0; !is_found && i < way->path->legs.count; i++) {
        const PathLeg *leg = &way->path->legs.items[i];
        WorldPose pose;
        is_found = leg->end_m >= 0 && way_opposite_at(way, (leg->start_m + leg->end_m) / 2, &pose);
    }
    return is_found;
}

/* Measured in the plane of the car, so a banked bend counts as the lamps see it. */
double way_curvature_per_m(const Way *way, double distance_m)
{
    if (!way->path) {
        return built_in_road(way)->curves.items[0].curvature_per_m;
    }
    WorldPose behind = path_at(way->path, distance_m - CURVATURE_REACH_M).axes;
    WorldPose ahead = path_at(way->path, distance_m + CURVATURE_REACH_M).axes;
    Vec3d turned = world_pose_local_direction(&behind, ahead.forward);
    return atan2(turned.y, turned.x) / (2 * CURVATURE_REACH_M);
}

bool way_is_left_hand(const Way *way, double distance_m)
{
    return (way->path ? path_at(way->path, distance_m).place.road : built_in_road(way))
        ->is_left_hand;
}

double way_end_m(const Way *way)
{
    return way->path && way->path->loop_m == 0 ? way->path->end_m : INFINITY;
}

double way_lap_m(const Way *way)
{
    if (way->path) {
        return way->path->loop_m > 0 ? way->path->loop_m : INFINITY;
    }
    double curvature_per_m = fabs(way_curvature_per_m(way, 0));
    return curvature_per_m > 0 ? 2 * PI / curvature_per_m : INFINITY;
}
