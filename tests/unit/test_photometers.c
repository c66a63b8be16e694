/* A rig's lux at other drivers and along the road, and other lamps' glare, in closed form. */
#include "simulation/dazzle.h"
#include "simulation/photometers.h"
#include "tests/unit/support.h"

/* Linear, so that a table holds it exactly. */
static double sloping_cd(Angles at)
{
    return 20000 + 300 * at.h_deg + 500 * at.v_deg;
}

static double sloping_lx(Vec3d place_m)
{
    double lx = 0;
    for (int side = -1; side <= 1; side += 2) {
        Vec3d way_m = vec3d_sub(place_m, (Vec3d){0, 0.7 * side, 0.65});
        Angles at = {degrees(atan2(-way_m.y, way_m.x)), degrees(asin(vec3d_unit(way_m).z))};
        lx += sloping_cd(at) / vec3d_dot(way_m, way_m);
    }
    return lx;
}

static const float full = 1;
static const float quarter = 0.25F;
static lid_lamp *lamp;
static World *world;
static RigSettings settings;
static Rig rig;
static WorldState state;

static void set_up(void)
{
    lamp = lamp_of_shapes((BeamShape[]){sloping_cd}, 1, (Window){-40, 40, -10, 10}, 1);
    world = world_create(&(WorldPlan){}, &DRIVE_DEFAULTS, NULL);
    world_at(world, 0, &state);
    settings = rig_settings_defaults();
    RigLampSetup setup = {lamp, {.exponent = 1}, &quarter, {&full}};
    lid_adb_settings controller = lid_adb_defaults();
    MUST(rig_create(&rig, (RigLampSetup[]){setup, setup}, &settings, &controller, &error));
    MUST(rig_step(&rig, (StateSource){}, &state, 0, &error));
}

static void tear_down(void)
{
    rig_free(&rig);
    world_destroy(world);
    lid_close(lamp);
}

TestSuite(photometers, .init = set_up, .fini = tear_down);

static void add_vehicle(VehicleKind kind, Vec3d front_m, bool is_oncoming)
{
    VehicleSize size = vehicle_usual_size(kind);
    state.vehicles[state.vehicle_count] = (Vehicle){
        .number = (long)state.vehicle_count,
        .kind = kind,
        .size = size,
        .layout = vehicle_layout(kind, size, false),
        .pose = world_pose_from(front_m, (Attitude){is_oncoming ? PI : 0}),
        .is_oncoming = is_oncoming,
        .ahead_m = front_m.x,
    };
    state.vehicle_count++;
}

static void expect_reading(GlareReading reading, Vec3d place_m, double limit_lx)
{
    EXPECT_POINT(reading.place_m, place_m.x, place_m.y, place_m.z);
    EXPECT_NEAR(reading.distance_m, vec3d_distance(place_m, (Vec3d){0, 0, 0.65}), 1e-9);
    EXPECT_NEAR(reading.lx, sloping_lx(place_m), 1e-5 * reading.lx);
    EXPECT_NEAR(reading.limit_lx, limit_lx, 0);
}

Test(photometers, the_nearest_driver_need_not_be_the_worst_off_and_nobody_else_counts)
{
    add_vehicle(VEHICLE_CAR, (Vec3d){60, 3.5, 0}, true);
    add_vehicle(VEHICLE_CAR, (Vec3d){40, 0, 0}, false);
    add_vehicle(VEHICLE_CAR, (Vec3d){200, 3.5, 0}, true);
    add_vehicle(VEHICLE_PEDESTRIAN, (Vec3d){20, 0, 0}, true);
    add_vehicle(VEHICLE_CAR, (Vec3d){-20, 3.5, 0}, true);
    Glare glare = photometers_read(&rig, &state);
    expect_reading(glare.nearest, (Vec3d){37.9, 0.35, 1.1}, 18.9);
    expect_reading(glare.worst, (Vec3d){62.1, 3.15, 1.1}, 0.6);
    cr_expect(glare.nearest.vehicle == 1 && glare.worst.vehicle == 0);
}

Test(photometers, a_driver_who_goes_our_way_is_also_dazzled_by_each_mirror)
{
    add_vehicle(VEHICLE_TRUCK, (Vec3d){70, 0, 0}, false);
    GlareReading worst = photometers_read(&rig, &state).worst;
    expect_reading(worst, (Vec3d){69.6, -1.4, 2.2}, 4);
    cr_expect_str_eq(photometer_place_name(worst.place), "right mirror");
}

Test(photometers, a_driver_whom_the_ground_hides_is_the_nearest_only_when_alone)
{
    add_vehicle(VEHICLE_CAR, (Vec3d){40, 3.5, -2}, true);
    GlareReading alone = photometers_read(&rig, &state).nearest;
    cr_expect(alone.vehicle == 0 && alone.lx == 0);
    add_vehicle(VEHICLE_CAR, (Vec3d){130, 3.5, 0}, true);
    expect_reading(photometers_read(&rig, &state).nearest, (Vec3d){132.1, 3.15, 1.1}, 0.3);
}

Test(photometers, the_reach_ends_where_the_lane_has_3_lx)
{
    EXPECT_NEAR(sloping_lx((Vec3d){photometers_reach_m(&rig, &state), 0, 0.25}), 3, 1e-3);
}

/* The weights are set by hand, to give about 3 lx at each distance. */
Test(photometers, the_reach_is_sought_from_8_m_to_600_m)
{
    double cd = sloping_cd((Angles){});
    const double reaches_m[] = {7.5, 8.5, 590, 610};
    double found_m[COUNT_OF(reaches_m)];
    for (size_t i = 0; i < COUNT_OF(reaches_m); i++) {
        for (Side side = 0; side < SIDE_COUNT; side++) {
            RigLamp *own = &rig.lamps[side];
            own->cycle.weights[0] = (float)(1.5 * square(reaches_m[i]) / cd);
            meter_follow(&own->meter, &own->cycle, true);
        }
        found_m[i] = photometers_reach_m(&rig, &state);
    }
    cr_expect(found_m[0] == 0 && isnan(found_m[3]));
    EXPECT_NEAR(found_m[1], 8.5, 0.4);
    EXPECT_NEAR(found_m[2], 590, 0.4);
}

Test(photometers, any_number_of_places_is_read_and_the_low_beam_by_itself)
{
    Vec3d places_m[300];
    double lx[COUNT_OF(places_m)];
    for (size_t i = 0; i < COUNT_OF(places_m); i++) {
        places_m[i] = (Vec3d){20.0 + (double)i, -2, 1};
    }
    rig_lux(&rig, &state, places_m, COUNT_OF(places_m), lx);
    for (size_t i = 0; i < COUNT_OF(places_m); i++) {
        EXPECT_NEAR(lx[i], sloping_lx(places_m[i]), 1e-5 * lx[i]);
    }
    EXPECT_NEAR(rig_low_beam_lux(&rig, &state, places_m[0]), lx[0] / 4, 1e-5 * lx[0]);
}

/* The rig is put in the state that a controller would leave. */
static bool blames_lamp(double planned_flux, lid_object_kind kind, float range_m)
{
    rig.planned_flux = planned_flux;
    rig.sightings = (Sightings){.objects = {{kind, .range_m = range_m}}, .count = 1};
    return rig_cause_of_darkness(&rig) != NULL;
}

Test(photometers, a_lamp_is_blamed_for_losing_a_fifth_unless_a_near_sign_or_car_is_the_cause)
{
    cr_expect(blames_lamp(0.79, LID_OBJECT_CAR, 16) && !blames_lamp(0.81, LID_OBJECT_CAR, 16));
    cr_expect(blames_lamp(0.5, LID_OBJECT_SIGN, 101) && !blames_lamp(0.5, LID_OBJECT_SIGN, 99));
    cr_expect(blames_lamp(0.5, LID_OBJECT_PEDESTRIAN, 14) && !blames_lamp(0.5, LID_OBJECT_CAR, 14));
}

static double sloping_beam([[maybe_unused]] void *context, Angles at)
{
    return sloping_cd(at);
}

/* Our driver's eyes are 1.8 m behind the lamps, 0.37 m to the left and 1.2 m up. */
Test(photometers, an_oncoming_cars_lamps_dazzle_our_driver_through_the_fog)
{
    add_vehicle(VEHICLE_CAR, (Vec3d){48.2, 3.5, 0}, true);
    Dazzle expected = {};
    for (int side = -1; side <= 1; side += 2) {
        Vec3d way_m = {50, 3.5 + 0.66 * side - 0.37, 1.2 - 0.65};
        double r_m = vec3d_length(way_m);
        Angles at = {-degrees(atan(way_m.y / 50)), degrees(asin(way_m.z / r_m))};
        dazzle_add(&expected, (Eye){60, 0.5, 1}, sloping_cd(at) * exp(-0.01 * r_m) / square(r_m),
                   degrees(acos(50 / r_m)));
    }
    Dazzle found = dazzle_of_traffic((DriverView){&state, 60, 0.01}, (DazzlingBeam){sloping_beam});
    EXPECT_NEAR(found.veil_cd_m2, expected.veil_cd_m2, 1e-6);
    EXPECT_NEAR(found.discomfort, expected.discomfort, 1e-6);
}

Test(photometers, a_lamp_with_no_low_beam_is_told_that_it_has_no_segments_up_to_two_sources)
{
    RigLamp *worse = &rig.lamps[rig.worse_side];
    worse->has_low_beam = false;
    rig.planned_flux = 0.5;
    worse->cycle.count = 2;
    cr_expect(strstr(rig_cause_of_darkness(&rig), "no segments"));
    worse->cycle.count = 3;
    cr_expect(strstr(rig_cause_of_darkness(&rig), "stray light"));
}
