/* The filter, the rounding and the allowance of FMVSS 108, S14.9.3.12. */
#include "base/maths.h"
#include "tests/unit/support.h"
#include "tools/lab/ratings/track_rule.h"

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
