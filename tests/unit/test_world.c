/* Vehicles, made-up traffic and replayed tracks on the built-in road, in closed form. */
#include "tests/unit/support.h"
#include "world/roads/road.h"
#include "world/world.h"

static World *world;
static Track tracks[40];
static DriveLog drive_log = {.tracks.items = tracks, .has_heading = true};

static void free_all(void)
{
    world_destroy(world);
    for (size_t i = 0; i < drive_log.tracks.count; i++) {
        free(tracks[i].points.items);
    }
}

TestSuite(world, .fini = free_all);

static WorldState state_of(Drive drive, double time_s)
{
    world_destroy(world);
    WorldPlan plan = {.log = drive_log.tracks.count > 0 ? &drive_log : NULL};
    MUST((world = world_create(&plan, &drive, &error)) != NULL);
    WorldState state;
    world_at(world, time_s, &state);
    return state;
}

Test(world, a_vehicles_kind_follows_from_its_size)
{
    for (VehicleKind kind = 0; kind < VEHICLE_KIND_COUNT; kind++) {
        cr_expect_eq(vehicle_kind_of_size(vehicle_usual_size(kind)), kind);
    }
    cr_expect_eq(vehicle_kind_of_size((VehicleSize){1.2, 1.2, 2}), VEHICLE_PEDESTRIAN);
    cr_expect_eq(vehicle_kind_of_size((VehicleSize){1.3, 1.2, 2}), VEHICLE_MOTORCYCLE);
    cr_expect_eq(vehicle_kind_of_size((VehicleSize){6.4, 1.3, 2.7}), VEHICLE_CAR);
    cr_expect_eq(vehicle_kind_of_size((VehicleSize){6.6, 2, 2.7}), VEHICLE_TRUCK);
    cr_expect_eq(vehicle_kind_of_size((VehicleSize){6.4, 2, 2.9}), VEHICLE_TRUCK);
}

static void expect_mirror_images(const Vec3d *pair_m)
{
    cr_expect_gt(pair_m[0].y, 0);
    EXPECT_POINT(pair_m[1], pair_m[0].x, -pair_m[0].y, pair_m[0].z);
}

Test(world, vehicles_are_symmetric_with_tail_lamps_at_the_back_and_eyes_at_the_fixtures_heights)
{
    const double eye_heights_m[] = {1.1, 2.2, 1.3};
    for (VehicleKind kind = VEHICLE_CAR; kind <= VEHICLE_MOTORCYCLE; kind++) {
        VehicleSize size = vehicle_usual_size(kind);
        VehicleLayout layout = vehicle_layout(kind, size, false);
        EXPECT_NEAR(layout.eyes_m.z, eye_heights_m[kind], 0);
        EXPECT_NEAR(layout.tail_lamps_m[0].x, -size.length_m, 0);
        cr_assert_eq(layout.mirror_count, kind == VEHICLE_CAR ? 3 : 2);
        cr_assert_eq(layout.lamp_count, kind == VEHICLE_MOTORCYCLE ? 1 : 2);
        expect_mirror_images(layout.mirrors_m);
        cr_expect_gt(layout.mirrors_m[0].x, layout.eyes_m.x);
        if (layout.lamp_count == 2) {
            expect_mirror_images(layout.headlamps_m);
            expect_mirror_images(layout.tail_lamps_m);
        }
    }
}

Test(world, a_layout_stretches_with_its_vehicle_but_for_a_trucks_cab)
{
    VehicleLayout car = vehicle_layout(VEHICLE_CAR, (VehicleSize){8.6, 5.4, 6}, true);
    EXPECT_POINT(car.eyes_m, 2 * -2.1, 3 * -0.35, 4 * 1.1);
    EXPECT_POINT(car.mirrors_m[2], 2 * -1.6, 0, 4 * 1.2);
    VehicleLayout truck = vehicle_layout(VEHICLE_TRUCK, (VehicleSize){18, 2.5, 3.6}, false);
    EXPECT_POINT(truck.eyes_m, -1, 0.65, 2.2);
    EXPECT_NEAR(truck.tail_lamps_m[0].x, -18, 0);
}

/* They close at 45 m/s. The first starts 250 m ahead, and one is there from 480 m to 12 m behind.
 */
Test(world, oncoming_cars_come_at_even_gaps_in_the_other_lane)
{
    for (int step = 0; step < 300; step++) {
        double time_s = 0.1 * step + 0.01;
        double gap_m = step % 2 ? 170 : 500;
        Drive drive = {20, 25, .traffic = step % 2 ? TRAFFIC_MIXED : TRAFFIC_ONCOMING,
                       .is_left_hand = step % 3 == 0};
        WorldState state = state_of(drive, time_s);
        size_t count = drive.traffic == TRAFFIC_MIXED;
        for (long number = 0; number < 20; number++) {
            double ahead_m = 250 + gap_m * (double)number - 45 * time_s;
            if (ahead_m >= -12 && ahead_m <= 480) {
                const Vehicle *car = &state.vehicles[count++];
                cr_assert(count <= state.vehicle_count && car->number == number &&
                          car->is_oncoming);
                EXPECT_POINT(vehicle_eyes(car), 20 * time_s + ahead_m,
                             drive.is_left_hand ? -3.15 : 3.15, 1.1);
            }
        }
        cr_assert_eq(state.vehicle_count, count);
    }
}

Test(world, the_car_ahead_drifts_between_30_and_110_m_in_half_a_minute)
{
    const double aheads_m[] = {70, 30, 70, 110};
    for (int quarter = 0; quarter < 4; quarter++) {
        WorldState state = state_of((Drive){10, .traffic = TRAFFIC_PRECEDING}, 7.5 * quarter);
        cr_assert_eq(state.vehicle_count, 1);
        EXPECT_POINT(vehicle_eyes(state.vehicles), 75.0 * quarter + aheads_m[quarter], 0.35, 1.1);
    }
}

Test(world, on_a_ring_we_follow_the_circle_and_see_nobody_beyond_half_a_lap)
{
    Drive drive = {10, 0, 50, .curve = CURVE_RIGHT, .traffic = TRAFFIC_ONCOMING};
    double time_s = (250 - 50 * PI) / 10;
    cr_expect_eq(state_of(drive, time_s - 0.01).vehicle_count, 0);
    cr_expect_eq(state_of(drive, time_s + 0.01).vehicle_count, 1);
    WorldState state = state_of(drive, 5);
    EXPECT_POINT(state.car.origin_m, 50 * sin(1), 50 * cos(1) - 50, 0);
    EXPECT_NEAR(state.curvature_per_m, -0.02, 1e-12);
    WorldPose ahead;
    cr_assert(world_way_ahead(&state, 25, &ahead));
    EXPECT_POINT(ahead.forward, cos(1.5), -sin(1.5), 0);
}

Test(world, the_car_nods_at_1_2_hz_and_more_slowly_by_at_most_its_amplitude)
{
    enum {
        STEPS = 10000 /* in 100 s, which holds both waves whole */
    };
    double quick_deg = 0;
    double slow_deg = 0;
    for (int step = 0; step < STEPS; step++) {
        double time_s = step / 100.0;
        double nod_deg = drive_nod_deg(&(Drive){.pitch_deg = 2}, time_s);
        quick_deg += 2 * nod_deg * sin(2 * PI * 1.2 * time_s) / STEPS;
        slow_deg += 2 * nod_deg * sin(2 * PI * 0.37 * time_s) / STEPS;
    }
    EXPECT_NEAR(quick_deg + slow_deg, 2, 1e-9);
    cr_expect(quick_deg > slow_deg && slow_deg > 0);
}

Test(world, a_change_of_curve_or_side_lays_a_new_road_and_one_of_speed_does_not)
{
    state_of(DRIVE_DEFAULTS, 0);
    cr_expect(!world_is_moving(world) && isinf(world_end_s(world)));
    const Drive drives[] = {{.speed_m_s = 1, .radius_m = 9},
                            {.pitch_deg = 1, .is_left_hand = true},
                            {.radius_m = 9, .curve = CURVE_LEFT, TRAFFIC_MIXED, true}};
    for (size_t i = 0; i < COUNT_OF(drives); i++) {
        unsigned revision = world_revision(world);
        MUST(world_set_drive(world, &drives[i], &error));
        cr_expect(world_is_moving(world));
        cr_expect_eq(world_revision(world) != revision, i > 0);
    }
}

Test(world, the_built_in_road_has_two_lanes_two_shoulders_and_a_dashed_middle)
{
    state_of(DRIVE_DEFAULTS, 0);
    RoadCut cut = road_cut(world_network(world)->roads.items, 100);
    cr_assert_eq(cut.section->lanes.count, 5);
    for (int id = -2; id <= 2; id++) {
        const Lane *lane = section_lane(cut.section, id);
        double outer_m = abs(id) == 2 ? 3.5 + 0.55 : 3.5 * abs(id);
        EXPECT_NEAR(cut_lane_edges(&cut, lane).outer_m, 1.75 + copysign(outer_m, id), 1e-9);
        cr_assert_eq(lane->kind == LANE_SHOULDER, abs(id) == 2);
        cr_assert_eq(lane->marks.count, abs(id) < 2);
        cr_expect(abs(id) == 2 || (lane->marks.items->lines->gap_m > 0) == (id == 0));
    }
}

static Track *new_track(void)
{
    Track *track = &tracks[drive_log.tracks.count++];
    *track = (Track){"car", drive_log.next_number++, .size = vehicle_usual_size(VEHICLE_CAR)};
    return track;
}

static void add_point(Track *track, double time_s, double x_m, double y_m, double heading_deg)
{
    cr_assert(track_add(track, (TrackPoint){time_s, {x_m, y_m, 0}, {radians(heading_deg)}}));
}

Test(world, a_track_turns_the_short_way_and_holds_its_ends)
{
    Track *track = new_track();
    add_point(track, 1, 0, 0, 170);
    add_point(track, 3, 9, 9, 0);
    add_point(track, 3, 6, 8, -170);
    add_point(track, 4, 6, 13, -150);
    TrackPoint point = track_at_time(track, 2.5);
    EXPECT_POINT(point.position_m, 4.5, 6, 0);
    EXPECT_NEAR(degrees(point.attitude.heading_rad), 185, 1e-9);
    EXPECT_NEAR(point.travelled_m, 7.5, 1e-9);
    EXPECT_NEAR(track_at_distance(track, 11).time_s, 3.2, 1e-9);
    EXPECT_POINT(track_at_time(track, 0).position_m, 0, 0, 0);
    EXPECT_POINT(track_at_time(track, 9).position_m, 6, 13, 0);
}

Test(world, a_move_of_over_150_m_s_and_2_m_is_a_jump_with_no_way_between)
{
    const double moves[][3] = {{1, 149, 149}, {1, 151, 0}, {0.001, 1.9, 1.9}, {0.001, 2.1, 0}};
    for (size_t i = 0; i < COUNT_OF(moves); i++) {
        Track *track = new_track();
        add_point(track, 10, 0, 0, 0);
        add_point(track, 10 + moves[i][0], moves[i][1], 0, 0);
        EXPECT_NEAR(track_at_time(track, 20).travelled_m, moves[i][2], 1e-9);
        EXPECT_POINT(track_at_time(track, 10 + moves[i][0] / 2).position_m, moves[i][2] / 2, 0, 0);
    }
}

/* 10 m/s round a circle of 50 m to the left, from the log's 100 s to 120 s. */
static Track *circling_track(void)
{
    Track *track = new_track();
    for (int step = 0; step <= 200; step++) {
        double turn_rad = 0.02 * step;
        add_point(track, 100 + 0.1 * step, 50 * sin(turn_rad), 50 - 50 * cos(turn_rad),
                  degrees(turn_rad));
    }
    return track;
}

Test(world, a_track_with_no_headings_faces_along_its_tangent)
{
    Track *track = circling_track();
    track_face_forwards(track);
    for (size_t i = 1; i < 200; i++) {
        EXPECT_NEAR(track->points.items[i].attitude.heading_rad, 0.02 * (double)i, 1e-9);
    }
}

Test(world, a_replay_starts_with_our_track_and_has_its_curvature_and_its_way_ahead)
{
    circling_track()->front_m = (Vec3d){2, 0, 0};
    WorldState state = state_of(DRIVE_DEFAULTS, 5);
    EXPECT_POINT(state.car.origin_m, 50 * sin(1) + 2 * cos(1), 50 - 50 * cos(1) + 2 * sin(1), 0);
    EXPECT_NEAR(state.curvature_per_m, 0.02, 1e-6);
    EXPECT_NEAR(world_end_s(world), 20, 1e-9);
    WorldPose ahead;
    cr_assert(world_way_ahead(&state, 25, &ahead));
    EXPECT_POINT(ahead.forward, cos(1.5), sin(1.5), 0);
    cr_expect_not(world_way_ahead(&state, -51, &ahead) || world_way_ahead(&state, 151, &ahead));
}

Test(world, a_replay_has_the_nearest_vehicles_in_order)
{
    add_point(new_track(), 0, 0, 0, 0);
    for (int i = 1; i < 38; i++) {
        add_point(new_track(), 0, 10 * (i * 7 % 37 + 1), 0, 0);
    }
    WorldState state = state_of(DRIVE_DEFAULTS, 0);
    cr_assert_eq(state.vehicle_count, MAX_VEHICLES);
    for (int i = 0; i < MAX_VEHICLES; i++) {
        EXPECT_NEAR(state.vehicles[i].ahead_m, 10 * (i + 1) - 2.1, 1e-9);
        cr_expect_eq(state.vehicles[i].number * 7 % 37, i);
    }
}

Test(world, a_replayed_vehicle_is_there_within_1500_m_from_its_first_row_to_its_last)
{
    add_point(new_track(), 0, 0, 0, 0);
    Track *other = new_track();
    add_point(other, 1, 1499, 0, 0);
    add_point(other, 2, 1499, 0, 0);
    Track *too_far = new_track();
    add_point(too_far, 0, 1501, 0, 0);
    add_point(too_far, 3, 1501, 0, 0);
    const double times_s[] = {0.99, 1, 2, 2.01};
    for (size_t i = 0; i < COUNT_OF(times_s); i++) {
        cr_expect_eq(state_of(DRIVE_DEFAULTS, times_s[i]).vehicle_count, i == 1 || i == 2);
    }
}

Test(world, a_vehicle_is_oncoming_unless_we_are_within_60_degrees_of_straight_behind_it)
{
    add_point(new_track(), 0, 0, 0, 0);
    add_point(new_track(), 0, 900, 0, 59);
    add_point(new_track(), 0, 901, 0, -61);
    add_point(new_track(), 0, -902, 0, 89);
    add_point(new_track(), 0, -903, 0, 91);
    WorldState state = state_of(DRIVE_DEFAULTS, 0);
    for (size_t i = 0; i < 4; i++) {
        cr_expect_eq(state.vehicles[i].is_oncoming, i % 2, "vehicle %zu", i);
    }
}
