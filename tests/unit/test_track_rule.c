/* The scenarios, the filter, the rounding and the allowance of FMVSS 108, S14.9.3.12. */
#include "base/maths.h"
#include "tests/unit/support.h"
#include "tools/lab/ratings/fixtures.h"
#include "tools/lab/ratings/track_rule.h"
#include "tools/lab/ratings/track_runs.h"

enum {
    READING_COUNT = 60,
    SPIKE_START = 20
};

/* At 100 m, where an oncoming driver may get 0.6 lx. */
static void process_spike(TrackReading *readings, size_t length, double lx)
{
    for (size_t i = 0; i < READING_COUNT; i++) {
        readings[i] = (TrackReading){100, i >= SPIKE_START && i < SPIKE_START + length ? lx : 0};
    }
    track_process(&track_scenarios[0], readings, READING_COUNT);
}

Test(track_rule, a_step_rises_with_the_time_constant_of_35_hz)
{
    TrackReading readings[READING_COUNT];
    process_spike(readings, 30, 1);
    cr_assert_float_eq(readings[SPIKE_START + 1].lx, 1 - exp(-2 * PI * 35 * 0.02), 1e-12);
}

Test(track_rule, a_spike_of_a_tenth_of_a_second_is_ignored_and_a_longer_one_counts)
{
    TrackReading readings[READING_COUNT];
    process_spike(readings, 11, 1); /* ten steps of 0.01 s */
    cr_assert(readings[SPIKE_START].is_ignored && readings[SPIKE_START + 10].is_ignored);
    cr_assert_not(readings[SPIKE_START - 1].is_ignored || readings[SPIKE_START + 11].is_ignored);
    process_spike(readings, 12, 1);
    cr_assert_not(readings[SPIKE_START].is_ignored);
}

Test(track_rule, readings_are_rounded_to_a_tenth_with_ties_to_even)
{
    cr_assert_not(track_is_over(0.649, 0.6));
    cr_assert(track_is_over(0.651, 0.6));
    cr_assert_eq(track_rounded_lx(0.25), 0.2);
    cr_assert_eq(track_rounded_lx(0.75), 0.8);
}

Test(track_rule, an_interval_holds_its_near_end)
{
    const TrackScenario *straight = &track_scenarios[0];
    cr_assert_eq(track_interval_at(straight, 14.99), -1);
    cr_assert_eq(track_interval_at(straight, 29.99), 0);
    cr_assert_eq(track_interval_at(straight, 30), 1);
    cr_assert_eq(track_interval_at(straight, 220), 3);
    cr_assert_eq(track_interval_at(straight, 220.01), -1);
    cr_assert_eq(track_interval_at(&track_scenarios[1], 60), -1);
}

Test(track_rule, the_scenarios_are_those_of_table_xxii)
{
    /* Radii, which are negative to the right; speeds; and the last whole metre that counts. */
    const double rows[TRACK_SCENARIOS][5] = {
        {0, 0, 96.6, 112.7, 220},    {85, 115, 40.2, 48.3, 59},    {210, 250, 64.4, 72.4, 150},
        {335, 400, 80.5, 88.5, 220}, {-210, -250, 64.4, 72.4, 50}, {-335, -400, 80.5, 88.5, 70},
        {0, 0, 96.6, 112.7, 100},    {210, 250, 64.4, 72.4, 100},
    };
    for (size_t i = 0; i < TRACK_SCENARIOS; i++) {
        const TrackScenario *scenario = &track_scenarios[i];
        EXPECT_NEAR(scenario->turn * scenario->radius_m.least, rows[i][0], 0);
        EXPECT_NEAR(scenario->turn * scenario->radius_m.most, rows[i][1], 0);
        EXPECT_NEAR(scenario->speed_km_h.least, rows[i][2], 0);
        EXPECT_NEAR(scenario->speed_km_h.most, rows[i][3], 0);
        cr_expect_geq(track_interval_at(scenario, rows[i][4]), 0);
        cr_expect_eq(track_interval_at(scenario, rows[i][4] + 1), -1);
        cr_expect_eq(scenario->is_oncoming, i < 6);
    }
    EXPECT_NEAR(track_lane_width_m.least, 3.05, 0);
    EXPECT_NEAR(track_lane_width_m.most, 3.66, 0);
}

static void expect_photometers(Photometers found, const Photometer *expected, size_t count)
{
    cr_assert_eq(found.count, count);
    cr_expect_arr_eq(found.items, expected, count * sizeof *expected);
}

/* Eight scenarios, each with at most three radii. */
Test(track_rule, the_order_by_radius_has_each_run_once_and_seldom_changes_the_curve)
{
    int drives[TRACK_RUN_COUNT] = {};
    int curve_count = 0;
    double last_per_m = NAN;
    for (size_t place = 0; place < TRACK_RUN_COUNT; place++) {
        TrackRun run = track_run_by_radius(place);
        cr_expect_eq(++drives[run.number - 1], 1);
        curve_count += run.approach.curvature_per_m != last_per_m;
        last_per_m = run.approach.curvature_per_m;
    }
    cr_expect_leq(curve_count, 8 * 3);
}

Test(track_rule, the_photometers_stand_where_the_manual_says)
{
    Fixtures usual;
    MUST(fixtures_create(&usual, (TextList){}, &error));
    expect_photometers(usual.fronts[VEHICLE_CAR], &(Photometer){0.4, 1.1}, 1);
    expect_photometers(usual.fronts[VEHICLE_TRUCK], &(Photometer){0.4, 2.2}, 1);
    expect_photometers(usual.fronts[VEHICLE_MOTORCYCLE], &(Photometer){0, 1.3}, 1);
    expect_photometers(usual.rears[VEHICLE_CAR], (Photometer[]){{0.9, 0.9}, {0, 1.2}, {-0.9, 0.9}},
                       3);
    expect_photometers(usual.rears[VEHICLE_TRUCK], (Photometer[]){{1.4, 2.2}, {-1.4, 2.2}}, 2);
    expect_photometers(usual.rears[VEHICLE_MOTORCYCLE], (Photometer[]){{0.35, 1.15}, {-0.35, 1.15}},
                       2);
}

static bool takes_photometer(const char *text)
{
    Fixtures fixtures;
    return fixtures_create(&fixtures, (TextList){.items = &text, .count = 1}, NULL);
}

Test(track_rule, a_photometer_must_be_above_the_road_and_within_10_m)
{
    cr_expect(takes_photometer("car:rear:-10,10") && takes_photometer("car:front:10,0"));
    cr_expect_not(takes_photometer("car:rear:-10.1,1") || takes_photometer("car:rear:0,10.1"));
    cr_expect_not(takes_photometer("car:rear:0,-0.1"));
}

/* On a circle of 100 m, our 40 m turn the lane by 0.4 rad, and the fixture's 80 m by 0.8 rad. */
Test(track_rule, our_car_comes_round_the_curve_to_a_fixture_that_faces_either_way)
{
    for (int is_oncoming = 0; is_oncoming < 2; is_oncoming++) {
        Approach approach = {VEHICLE_CAR, is_oncoming, 0.01, 3.5, .start_m = 80, .speed_m_s = 20};
        StateSource states = approach_states(&approach);
        WorldState state;
        states.at(states.context, 2, &state);
        EXPECT_POINT(state.car.origin_m, 100 * sin(0.4), 100 - 100 * cos(0.4), 0);
        EXPECT_POINT(state.car.forward, cos(0.4), sin(0.4), 0);
        double front_m = is_oncoming ? 0 : 4.3;
        EXPECT_POINT(state.vehicles[0].pose.origin_m, 96.5 * sin(0.8) + front_m * cos(0.8),
                     100 - 96.5 * cos(0.8) + front_m * sin(0.8), 0);
        double sense = is_oncoming ? -1 : 1;
        EXPECT_POINT(state.vehicles[0].pose.forward, sense * cos(0.8), sense * sin(0.8), 0);
        double radius_m = 96.5 - sense * 0.4;
        EXPECT_POINT(approach_photometer(&approach, (Photometer){0.4, 1.1}), radius_m * sin(0.8),
                     100 - radius_m * cos(0.8), 1.1);
    }
}
