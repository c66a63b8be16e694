#include "world/vehicle.h"

#include "base/road.h"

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
