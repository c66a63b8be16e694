/* What the camera reports of one vehicle, and what the controller makes of it, in closed form. */
#include "base/maths.h"
#include "control/masks.h"
#include "simulation/camera.h"

#include <criterion/criterion.h>

/* A truck, whose mirrors are 1.4 m from its middle and whose body ends at 1.25 m. It stands 20 m
 * ahead and faces us. */
static WorldState facing_a_truck(double up_m)
{
    VehicleSize size = {12, 2.5, 3.6};
    WorldState state = {.car = world_pose_from((Vec3d){}, (Attitude){}), .vehicle_count = 1};
    state.vehicles[0] = (Vehicle){
        .kind = VEHICLE_TRUCK,
        .size = size,
        .layout = vehicle_layout(VEHICLE_TRUCK, size, false),
        .pose = world_pose_from((Vec3d){20, 0, up_m}, (Attitude){PI}),
        .is_oncoming = true,
    };
    return state;
}

static Sightings seen_with(Angles fov_deg, double up_m)
{
    RigSettings settings = rig_settings_defaults();
    settings.camera.fov_deg = fov_deg;
    WorldState state = facing_a_truck(up_m);
    Sightings sightings;
    camera_report(&settings, (StateSource){}, &state, &sightings);
    return sightings;
}

Test(camera, a_box_takes_in_the_mirrors)
{
    Sightings seen = seen_with((Angles){180, 180}, 0);
    cr_assert_eq(seen.count, 1);
    cr_assert_float_eq(seen.objects[0].left_deg, -degrees(atan(1.4 / 20)), 1e-4);
    cr_assert_float_eq(seen.objects[0].right_deg, degrees(atan(1.4 / 20)), 1e-4);
    cr_assert_float_eq(seen.objects[0].range_m, 20, 1e-4);
}

Test(camera, a_vehicle_above_or_below_the_vertical_field_is_not_seen)
{
    /* The far end is the nearest to the horizon: of the floor above it, and of the roof below. */
    double far_m = hypot(32, 1.4);
    const double offsets_m[] = {10, -10};
    const double edges_m[] = {10 - MOUNT_HEIGHT_M, 10 + MOUNT_HEIGHT_M - 3.6};
    for (size_t i = 0; i < 2; i++) {
        double field_deg = 2 * degrees(atan(edges_m[i] / far_m));
        cr_assert_eq(seen_with((Angles){180, field_deg + 0.1}, offsets_m[i]).count, 1);
        cr_assert_eq(seen_with((Angles){180, field_deg - 0.1}, offsets_m[i]).count, 0);
    }
}

static Window mask_of_moving(float h_rate_deg_s, float v_rate_deg_s)
{
    lid_adb_settings settings = lid_adb_defaults();
    settings.lead_s = 0.2F;
    lid_object car = {LID_OBJECT_CAR, 1, -1, 1, -1, 1, 50, h_rate_deg_s, v_rate_deg_s};
    Masks masks;
    lid_masks_find(&masks, &settings, &(lid_adb_input){&car, 1});
    cr_assert_eq(masks.count, 1);
    return masks.items[0].window;
}

/* 10° a second for 0.2 s is 2°. A mask's edges are rounded outward. */
Test(lead, a_mask_reaches_out_only_on_the_side_that_its_vehicle_moves_to)
{
    const double rounding_deg = 0.26;
    Window still = mask_of_moving(0, 0);
    Window rising = mask_of_moving(0, 10);
    cr_assert_float_eq(rising.top_deg, still.top_deg + 2, rounding_deg);
    cr_assert_eq(rising.bottom_deg, still.bottom_deg);
    Window sinking = mask_of_moving(0, -10);
    cr_assert_float_eq(sinking.bottom_deg, still.bottom_deg - 2, rounding_deg);
    cr_assert_eq(sinking.top_deg, still.top_deg);
    Window to_the_right = mask_of_moving(10, 0);
    cr_assert_float_eq(to_the_right.right_deg, still.right_deg + 2, rounding_deg);
    cr_assert_eq(to_the_right.left_deg, still.left_deg);
}
