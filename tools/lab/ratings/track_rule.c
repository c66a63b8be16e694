#include "tools/lab/ratings/track_rule.h"

#include "base/maths.h"
#include "simulation/glare.h"

#define FILTER_HZ 35.0
#define LONGEST_SPIKE_S 0.1

/* Table XXII. The second scenario ends just short of 60 m. */
const TrackScenario track_scenarios[TRACK_SCENARIOS] = {
    {"Oncoming, straight", true, 0, {0, 0}, {96.6, 112.7}, 220},
    {"Oncoming, left 100 m", true, 1, {85, 115}, {40.2, 48.3}, 59.999},
    {"Oncoming, left 230 m", true, 1, {210, 250}, {64.4, 72.4}, 150},
    {"Oncoming, left 370 m", true, 1, {335, 400}, {80.5, 88.5}, 220},
    {"Oncoming, right 230 m", true, -1, {210, 250}, {64.4, 72.4}, 50},
    {"Oncoming, right 370 m", true, -1, {335, 400}, {80.5, 88.5}, 70},
    {"Same way, straight", false, 0, {0, 0}, {96.6, 112.7}, 100},
    {"Same way, left 230 m", false, 1, {210, 250}, {64.4, 72.4}, 100},
};

const TrackRange track_lane_width_m = {3.05, 3.66};
const double track_interval_starts_m[TRACK_INTERVALS + 1] = {15, 30, 60, 120, TRACK_FARTHEST_M};

int track_interval_at(const TrackScenario *scenario, double distance_m)
{
    int interval = -1;
    while (distance_m <= scenario->farthest_m && interval + 1 < TRACK_INTERVALS &&
           distance_m >= track_interval_starts_m[interval + 1]) {
        interval++;
    }
    return interval;
}

double track_interval_end_m(const TrackScenario *scenario, int interval)
{
    return fmin(track_interval_starts_m[interval + 1], round(scenario->farthest_m));
}

double track_limit_lx(const TrackScenario *scenario, int interval)
{
    return glare_limit_lx(track_interval_starts_m[interval], scenario->is_oncoming);
}

double track_rounded_lx(double lx)
{
    return nearbyint(10 * lx) / 10;
}

bool track_is_over(double lx, double limit_lx)
{
    return nearbyint(10 * lx) > nearbyint(10 * limit_lx);
}

static bool is_over_its_limit(const TrackScenario *scenario, TrackReading reading)
{
    int interval = track_interval_at(scenario, reading.distance_m);
    return interval >= 0 && track_is_over(reading.lx, track_limit_lx(scenario, interval));
}

/* The rule gives only the filter's corner. We take one of the first order. */
static void filter(TrackReading *readings, size_t count)
{
    double gain = 1 - exp(-2 * PI * FILTER_HZ * TRACK_READING_S);
    for (size_t i = 1; i < count; i++) {
        readings[i].lx = mix(readings[i - 1].lx, readings[i].lx, gain);
    }
}

void track_process(const TrackScenario *scenario, TrackReading *readings, size_t count)
{
    filter(readings, count);
    /* A spike lasts from its first reading to its last, so eleven readings span 0.1 s. */
    size_t longest_spike = 1 + (size_t)lround(LONGEST_SPIKE_S / TRACK_READING_S);
    for (size_t first = 0; first < count; first++) {
        size_t end = first;
        while (end < count && is_over_its_limit(scenario, readings[end])) {
            end++;
        }
        for (size_t i = first; end - first <= longest_spike && i < end; i++) {
            readings[i].is_ignored = true;
        }
        first = end;
    }
}
