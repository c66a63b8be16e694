#include "world/vehicle.h"

#include "base/list.h"
#include "base/road.h"

#include <math.h>

/* A typical vehicle of each kind. The heights of eyes and of a car's mirrors are those that are
 * quoted for the test fixtures of FMVSS 108, and are unconfirmed. All else is chosen by eye. */
typedef struct Pattern {
    VehicleSize size;
    VehicleLayout layout;
} Pattern;

static const Pattern patterns[VEHICLE_KIND_COUNT] = {
    [VEHICLE_CAR] = {{4.3, 1.8, 1.5},
                     {.eyes_m = {-2.1, EYE_OFFSET_M, EYE_HEIGHT_M},
                      .headlamps_m = {{0, 0.66, MOUNT_HEIGHT_M}, {0, -0.66, MOUNT_HEIGHT_M}},
                      .tail_lamps_m = {{-4.3, 0.66, 0.86}, {-4.3, -0.66, 0.86}},
                      .lamp_count = 2,
                      .mirrors_m = {{-1.5, 0.9, 0.9}, {-1.5, -0.9, 0.9}, {-1.6, 0, 1.2}},
                      .mirror_count = 3}},
    [VEHICLE_TRUCK] = {{12, 2.5, 3.6},
                       {.eyes_m = {-1, 0.65, 2.2},
                        .headlamps_m = {{0, 0.95, 0.85}, {0, -0.95, 0.85}},
                        .tail_lamps_m = {{-12, 1, 0.95}, {-12, -1, 0.95}},
                        .lamp_count = 2,
                        .mirrors_m = {{-0.4, 1.4, 2.2}, {-0.4, -1.4, 2.2}},
                        .mirror_count = 2}},
    [VEHICLE_MOTORCYCLE] = {{2.2, 0.8, 1.5},
                            {.eyes_m = {-1.05, 0, 1.3},
                             .headlamps_m = {{-0.35, 0, 0.85}},
                             .tail_lamps_m = {{-2.2, 0, 0.8}},
                             .lamp_count = 1,
                             .mirrors_m = {{-0.65, 0.35, 1.15}, {-0.65, -0.35, 1.15}},
                             .mirror_count = 2}},
    [VEHICLE_PEDESTRIAN] = {{0.4, 0.55, 1.75}, {.eyes_m = {-0.1, 0, 1.63}}},
};

VehicleSize vehicle_usual_size(VehicleKind kind)
{
    return patterns[kind].size;
}

/* The limits are our own choice. They count a bicycle as a motorcycle, a van as a car, and a bus
 * as a truck. */
VehicleKind vehicle_kind_of_size(VehicleSize size)
{
    if (size.width_m < 1.25) {
        return size.length_m < 1.25 ? VEHICLE_PEDESTRIAN : VEHICLE_MOTORCYCLE;
    }
    return size.length_m > 6.5 || size.height_m > 2.8 ? VEHICLE_TRUCK : VEHICLE_CAR;
}

static Vec3d stretched(Vec3d point_m, Vec3d factors)
{
    return (Vec3d){point_m.x * factors.x, point_m.y * factors.y, point_m.z * factors.z};
}

VehicleLayout vehicle_layout(VehicleKind kind, VehicleSize size, bool is_left_hand)
{
    VehicleSize usual = patterns[kind].size;
    VehicleLayout layout = patterns[kind].layout;
    Vec3d whole = {size.length_m / usual.length_m, size.width_m / usual.width_m,
                   size.height_m / usual.height_m};
    /* A longer truck has a longer load, and the same cab. */
    Vec3d front = {kind == VEHICLE_TRUCK ? fmin(whole.x, 1) : whole.x, whole.y, whole.z};
    layout.eyes_m = stretched(layout.eyes_m, front);
    layout.eyes_m.y *= is_left_hand ? -1 : 1;
    for (size_t i = 0; i < layout.lamp_count; i++) {
        layout.headlamps_m[i] = stretched(layout.headlamps_m[i], front);
        layout.tail_lamps_m[i] = stretched(layout.tail_lamps_m[i], whole);
    }
    for (size_t i = 0; i < layout.mirror_count; i++) {
        layout.mirrors_m[i] = stretched(layout.mirrors_m[i], front);
    }
    return layout;
}

Vec3d vehicle_eyes(const Vehicle *vehicle)
{
    return world_pose_point(&vehicle->pose, vehicle->layout.eyes_m);
}

/* Clips the line to the box's extent along each axis in turn, and sees whether any is left. */
bool vehicle_blocks(const Vehicle *vehicle, Vec3d from_m, Vec3d to_m)
{
    Vec3d start_m = world_pose_local_point(&vehicle->pose, from_m);
    Vec3d end_m = world_pose_local_point(&vehicle->pose, to_m);
    VehicleSize size = vehicle->size;
    const struct {
        double start_m, end_m, low_m, high_m;
    } axes[] = {{start_m.x, end_m.x, -size.length_m, 0},
                {start_m.y, end_m.y, -size.width_m / 2, size.width_m / 2},
                {start_m.z, end_m.z, 0, size.height_m}};
    double enters = 0;
    double leaves = 1;
    for (size_t i = 0; i < COUNT_OF(axes); i++) {
        double run_m = axes[i].end_m - axes[i].start_m;
        double to_low_m = axes[i].low_m - axes[i].start_m;
        double to_high_m = axes[i].high_m - axes[i].start_m;
        if (run_m != 0) {
            enters = fmax(enters, fmin(to_low_m / run_m, to_high_m / run_m));
            leaves = fmin(leaves, fmax(to_low_m / run_m, to_high_m / run_m));
        } else if (to_low_m > 0 || to_high_m < 0) {
            return false;
        }
    }
    return enters < leaves;
}
