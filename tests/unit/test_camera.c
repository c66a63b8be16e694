/* What the camera reports of vehicles and signs, in closed form. */
#include "base/random.h"
#include "simulation/camera.h"
#include "tests/unit/support.h"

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

Test(camera, a_vehicle_beside_the_field_or_beyond_the_range_is_not_seen)
{
    for (int side = -1; side <= 1; side += 2) {
        RigSettings settings = rig_settings_defaults();
        WorldState state = facing_a_truck(0);
        state.vehicles[0].pose.origin_m.y = 10 * side;
        Sightings seen;
        for (int is_seen = 0; is_seen < 2; is_seen++) {
            double slack = is_seen ? 0.01 : -0.01;
            settings.camera = (CameraSettings){{2 * degrees(atan(8.6 / 32)) + slack, 180}, 1000};
            camera_report(&settings, (StateSource){}, &state, &seen);
            cr_expect_eq(seen.count, (size_t)is_seen);
            settings.camera = (CameraSettings){{180, 180}, hypot(20, 8.6) + slack};
            camera_report(&settings, (StateSource){}, &state, &seen);
            cr_expect_eq(seen.count, (size_t)is_seen);
        }
    }
}

/* The truck comes nearer at 10 m/s, and drifts to the left at 2 m/s and upward at 1 m/s. */
static void drifting_truck([[maybe_unused]] const void *context, double time_s, WorldState *state)
{
    *state = facing_a_truck(0);
    state->time_s = time_s;
    state->vehicles[0].pose.origin_m = (Vec3d){100 - 10 * time_s, 2 * time_s, time_s};
}

/* From 2 s on, it is wholly to our left and above the lamps. */
static Window box_of_drifting_truck(double time_s)
{
    double near_m = 100 - 10 * time_s;
    double inner_m = 2 * time_s - 1.4;
    double outer_m = 2 * time_s + 1.4;
    double floor_m = time_s - MOUNT_HEIGHT_M;
    return (Window){-degrees(atan(outer_m / near_m)), -degrees(atan(inner_m / (near_m + 12))),
                    degrees(atan(floor_m / hypot(near_m + 12, outer_m))),
                    degrees(atan((floor_m + 3.6) / hypot(near_m, inner_m)))};
}

static Sightings drifting_truck_seen(CameraSettings camera, double time_s)
{
    RigSettings settings = rig_settings_defaults();
    camera.fov_deg = settings.camera.fov_deg;
    camera.range_m = settings.camera.range_m;
    settings.camera = camera;
    WorldState now;
    drifting_truck(NULL, time_s, &now);
    Sightings seen;
    camera_report(&settings, (StateSource){drifting_truck}, &now, &seen);
    cr_assert_eq(seen.count, 1);
    return seen;
}

static void expect_box(lid_object object, Window box, Angles error)
{
    EXPECT_NEAR(object.left_deg, box.left_deg + error.h_deg, 1e-4);
    EXPECT_NEAR(object.right_deg, box.right_deg + error.h_deg, 1e-4);
    EXPECT_NEAR(object.bottom_deg, box.bottom_deg + error.v_deg, 1e-4);
    EXPECT_NEAR(object.top_deg, box.top_deg + error.v_deg, 1e-4);
}

Test(camera, the_rates_are_those_of_the_boxs_middle_and_of_the_range)
{
    lid_object truck = drifting_truck_seen((CameraSettings){}, 4).objects[0];
    expect_box(truck, box_of_drifting_truck(4), (Angles){});
    Window before = box_of_drifting_truck(3.99);
    Window after = box_of_drifting_truck(4.01);
    double across_deg = after.left_deg + after.right_deg - before.left_deg - before.right_deg;
    double up_deg = after.bottom_deg + after.top_deg - before.bottom_deg - before.top_deg;
    EXPECT_NEAR(truck.h_rate_deg_s, across_deg / 2 / 0.02, 0.006);
    EXPECT_NEAR(truck.v_rate_deg_s, up_deg / 2 / 0.02, 0.006);
    Vec3d nearest_m = {60, 6.6, 4 - MOUNT_HEIGHT_M};
    EXPECT_NEAR(truck.range_m, vec3d_length(nearest_m), 1e-4);
    EXPECT_NEAR(truck.range_rate_m_s, vec3d_dot(vec3d_unit(nearest_m), (Vec3d){-10, 2, 1}), 0.003);
    cr_expect(truck.kind == LID_OBJECT_TRUCK && truck.is_oncoming);
}

Test(camera, a_late_and_slow_camera_reports_its_newest_picture_with_its_error_of_aim)
{
    CameraSettings camera = {.rate_hz = 10, .delay_s = 0.25, .error_deg = {0.3, -0.2}};
    expect_box(drifting_truck_seen(camera, 4).objects[0], box_of_drifting_truck(3.7),
               camera.error_deg);
    EXPECT_NEAR(drifting_truck_seen(camera, 0.55).time_s, 0.3, 1e-9);
    EXPECT_NEAR(drifting_truck_seen(camera, 0.1).time_s, 0, 0);
}

Test(camera, noise_is_normal_with_its_deviation_and_independent_in_h_v_and_range)
{
    enum {
        DRAWS = 4000
    };
    lid_object exact = drifting_truck_seen((CameraSettings){}, 4).objects[0];
    double sums[3] = {};
    double products[3][3] = {};
    int beyond_two_deviations = 0;
    for (int seed = 0; seed < DRAWS; seed++) {
        CameraSettings camera = {.noise_deg = 0.2, .range_noise = 0.05, .seed = seed};
        lid_object seen = drifting_truck_seen(camera, 4).objects[0];
        double errors[] = {(seen.left_deg - exact.left_deg) / 0.2,
                           (seen.top_deg - exact.top_deg) / 0.2,
                           logf(seen.range_m / exact.range_m) / 0.05};
        for (size_t i = 0; i < 3; i++) {
            sums[i] += errors[i];
            beyond_two_deviations += fabs(errors[i]) > 2;
            for (size_t k = 0; k < 3; k++) {
                products[i][k] += errors[i] * errors[k];
            }
        }
    }
    for (size_t i = 0; i < 3; i++) {
        EXPECT_NEAR(sums[i] / DRAWS, 0, 0.06);
        for (size_t k = 0; k < 3; k++) {
            EXPECT_NEAR(products[i][k] / DRAWS, i == k, 0.08);
        }
    }
    EXPECT_NEAR(beyond_two_deviations / (3.0 * DRAWS), erfc(sqrt(2)), 0.007);
}

/* The generator's well-known first numbers for the seed 0. */
Test(camera, noise_comes_from_splitmix64)
{
    uint64_t generator = 0;
    cr_expect_eq(random_next_bits(&generator), 0xE220A8397B1DCDAFU);
    cr_expect_eq(random_next_bits(&generator), 0x6E789E6AA1B965F4U);
}

Test(camera, either_kind_of_noise_works_alone)
{
    lid_object exact = drifting_truck_seen((CameraSettings){}, 4).objects[0];
    lid_object turned = drifting_truck_seen((CameraSettings){.noise_deg = 1}, 4).objects[0];
    lid_object moved = drifting_truck_seen((CameraSettings){.range_noise = 0.1}, 4).objects[0];
    cr_expect(turned.left_deg != exact.left_deg && turned.range_m == exact.range_m);
    cr_expect(moved.left_deg == exact.left_deg && moved.range_m != exact.range_m);
}

static Sightings signs_seen(double travelled_m, bool is_left_hand)
{
    Drive drive = {.speed_m_s = 1, .is_left_hand = is_left_hand};
    World *world = world_create(&(WorldPlan){}, &drive, NULL);
    WorldState state;
    world_at(world, travelled_m, &state);
    RigSettings settings = rig_settings_defaults();
    Sightings seen;
    camera_report(&settings, states_of_world(world), &state, &seen);
    world_destroy(world);
    return seen;
}

/* The built-in road has a triangle every 400 m from 55 m on. Its middle is 4.95 m to the side and
 * 2.2 m up, and its corners are 0.62 m from there. */
Test(camera, a_sign_is_boxed_on_the_near_side_from_300_m_away)
{
    double half_m = 0.62 * sin(radians(60));
    Window box = {degrees(atan((4.95 - half_m) / 55)), degrees(atan((4.95 + half_m) / 55)),
                  degrees(atan((2.2 - 0.31 - MOUNT_HEIGHT_M) / hypot(55, 4.95 + half_m))),
                  degrees(atan((2.2 + 0.62 - MOUNT_HEIGHT_M) / hypot(55, 4.95 - half_m)))};
    Sightings second = signs_seen(400, false);
    cr_assert(second.count == 1 && second.ids[0] == -3 &&
              second.objects[0].kind == LID_OBJECT_SIGN);
    expect_box(second.objects[0], box, (Angles){});
    EXPECT_NEAR(signs_seen(0, true).objects[0].right_deg, -box.left_deg, 1e-4);
    cr_expect(signs_seen(154, false).count == 0 && signs_seen(156, false).count == 1);
    /* At 60° from its normal, 3.06 m before it, the sheeting goes dark. */
    cr_expect(signs_seen(51.8, false).count == 1 && signs_seen(52.1, false).count == 0);
}

Test(camera, a_lamp_is_mounted_to_its_side_and_follows_its_aim_and_the_cars_nod)
{
    Mounting mounting = {.height_m = 0.8, .spacing_m = 1.2, .aim_h_deg = 10, .aim_v_deg = -1};
    WorldState state = {.car = world_pose_from((Vec3d){5, 0, 0}, (Attitude){PI / 2}), .nod_deg = 3};
    WorldPose left = mounted_pose(&mounting, &state, SIDE_LEFT);
    EXPECT_POINT(left.origin_m, 4.4, 0, 0.8);
    EXPECT_POINT(left.forward, sin(radians(10)) * cos(radians(2)),
                 cos(radians(10)) * cos(radians(2)), sin(radians(2)));
}

Test(camera, a_vehicle_is_seen_while_any_corner_of_its_roof_is)
{
    World *world = world_create(&(WorldPlan){}, &DRIVE_DEFAULTS, NULL);
    RigSettings settings = rig_settings_defaults();
    settings.ignores_signs = true;
    for (int corner = 0; corner < 4; corner++) {
        /* Tilted so, only one corner rises by over 0.1 m above the middle of the roof. */
        Attitude tilt = {PI, corner % 2 ? 0.01 : -0.01, corner / 2 ? 0.04 : -0.04};
        WorldState state = facing_a_truck(0);
        state.world = world;
        WorldPose *pose = &state.vehicles[0].pose;
        *pose = world_pose_from(pose->origin_m, tilt);
        pose->origin_m.z = -0.1 - world_pose_point(pose, (Vec3d){-6, 0, 3.6}).z;
        Sightings seen;
        camera_report(&settings, (StateSource){}, &state, &seen);
        cr_expect_eq(seen.count, 1, "corner %d", corner);
    }
    world_destroy(world);
}

/* The truck or our car is sunk into the level ground. The lens is 0.65 m
 * above the lamps, so it is above the ground even where they are not. */
Test(camera, a_vehicle_is_seen_while_its_roof_is_above_the_ground)
{
    World *world = world_create(&(WorldPlan){}, &DRIVE_DEFAULTS, NULL);
    RigSettings settings = rig_settings_defaults();
    settings.ignores_signs = true;
    const struct {
        double truck_up_m, car_up_m;
        size_t count;
    } cases[] = {{-3.5, 0, 1}, {-3.7, 0, 0}, {0, -1.25, 1}, {0, -1.35, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        WorldState state = facing_a_truck(cases[i].truck_up_m);
        state.world = world;
        state.car.origin_m.z = cases[i].car_up_m;
        Sightings seen;
        camera_report(&settings, (StateSource){}, &state, &seen);
        cr_expect_eq(seen.count, cases[i].count, "case %zu", i);
    }
    world_destroy(world);
}

/* The controller takes a V beyond a pole for nonsense, and falls back to the low beam. */
Test(camera, an_error_of_aim_never_takes_a_box_past_a_pole)
{
    for (int pole_deg = -90; pole_deg <= 90; pole_deg += 180) {
        CameraSettings camera = {.error_deg = {0, 1.1 * pole_deg}};
        lid_object truck = drifting_truck_seen(camera, 4).objects[0];
        EXPECT_NEAR(truck.bottom_deg, pole_deg, 0);
        EXPECT_NEAR(truck.top_deg, pole_deg, 0);
    }
}
