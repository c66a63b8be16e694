/* Road users: their kinds and sizes, and where their lamps, eyes and mirrors are.
 *
 * A vehicle's origin is on the ground below the middle of its front, with x forward, y left and
 * z up. So its body reaches from x = -length to 0. */
#ifndef LID_VEHICLE_H
#define LID_VEHICLE_H

#include "world/roads/space.h"

#include <stddef.h>

typedef enum VehicleKind {
    VEHICLE_CAR,
    VEHICLE_TRUCK,
    VEHICLE_MOTORCYCLE,
    VEHICLE_PEDESTRIAN,
    VEHICLE_KIND_COUNT
} VehicleKind;
#define VEHICLE_KIND_NAMES "car|truck|motorcycle|pedestrian"

typedef struct VehicleSize {
    double length_m, width_m, height_m; /* without mirrors; a motorcycle's with its rider */
} VehicleSize;

enum {
    MAX_VEHICLE_LAMPS = 2,
    MAX_VEHICLE_MIRRORS = 3
};

/* In the vehicle's own axes. Of a pair, the left one comes first; an inside mirror comes last. */
typedef struct VehicleLayout {
    Vec3d eyes_m;
    Vec3d headlamps_m[MAX_VEHICLE_LAMPS], tail_lamps_m[MAX_VEHICLE_LAMPS];
    size_t lamp_count; /* at each end: two, one for a motorcycle, and none for a pedestrian */
    Vec3d mirrors_m[MAX_VEHICLE_MIRRORS];
    size_t mirror_count;
} VehicleLayout;

typedef struct Vehicle {
    long number; /* stays the same from one time to the next */
    VehicleKind kind;
    VehicleSize size;
    VehicleLayout layout;
    WorldPose pose;
    bool is_oncoming; /* it shows us its front, not its back */
    double ahead_m;   /* from our lamps to its eyes, along our way; negative once it has passed */
} Vehicle;

VehicleSize vehicle_usual_size(VehicleKind kind);
VehicleKind vehicle_kind_of_size(VehicleSize size);

/* In left-hand traffic the driver sits on the right. */
VehicleLayout vehicle_layout(VehicleKind kind, VehicleSize size, bool is_left_hand);

/* In the world's coordinates. */
Vec3d vehicle_eyes(const Vehicle *vehicle);

/* Whether the line between two points of the world passes through the box round its body. */
bool vehicle_blocks(const Vehicle *vehicle, Vec3d from_m, Vec3d to_m);

#endif
