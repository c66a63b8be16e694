#include "tools/lab/ratings/track_runs.h"

#include "base/maths.h"
#include "formats/base/choice.h"

#include <assert.h>
#include <stdio.h>

enum {
    LEVELS = 3, /* the two ends of a range, and its middle */
    RUNS_PER_FIXTURE = LEVELS * LEVELS,
    RUNS_PER_SCENARIO = RUNS_PER_FIXTURE * FIXTURE_KINDS,
    MIDDLE_RUN = 4
};
static_assert(TRACK_RUN_COUNT == TRACK_SCENARIOS * RUNS_PER_SCENARIO);

/* A run starts this long before the first distance that counts, so that the controller has seen the
 * fixture. It ends when the fixture's near face is this near. */
#define RUN_IN_S 1.5
#define LAST_M 13.0

static double at_level(TrackRange range, size_t level)
{
    return mix(range.least, range.most, (double)level / (LEVELS - 1));
}

/* Radius, speed and lane width form a Latin square: every pair of their levels is driven once, in 9
 * runs where all triples would take 27. MIDDLE_RUN has the middle of all three. */
TrackRun track_run_numbered(int number)
{
    assert(number >= 1 && number <= TRACK_RUN_COUNT);
    size_t index = (size_t)number - 1;
    const TrackScenario *scenario = &track_scenarios[index / RUNS_PER_SCENARIO];
    VehicleKind kind = (VehicleKind)(index % RUNS_PER_SCENARIO / RUNS_PER_FIXTURE);
    size_t radius_level = index % RUNS_PER_FIXTURE / LEVELS;
    size_t speed_level = index % LEVELS;
    double lane_width_m = at_level(track_lane_width_m, (radius_level + speed_level + 2) % LEVELS);
    double radius_m = at_level(scenario->radius_m, radius_level);
    double speed_m_s = at_level(scenario->speed_km_h, speed_level) / 3.6;
    /* The rule's distance is a chord, and the way along the lane is its arc. */
    double farthest_m = scenario->farthest_m + lane_width_m;
    double arc_m =
        scenario->turn == 0 ? farthest_m : 2 * radius_m * asin(farthest_m / (2 * radius_m));
    Approach approach = {kind,
                         scenario->is_oncoming,
                         scenario->turn == 0 ? 0 : scenario->turn / radius_m,
                         scenario->is_oncoming ? lane_width_m : 0,
                         arc_m + RUN_IN_S * speed_m_s,
                         speed_m_s};
    return (TrackRun){number,
                      scenario,
                      approach,
                      lane_width_m,
                      .is_middle = index % RUNS_PER_FIXTURE == MIDDLE_RUN,
                      .reading_count =
                          (size_t)((approach.start_m - LAST_M) / speed_m_s / TRACK_READING_S)};
}

TrackRun track_run_by_radius(size_t place)
{
    size_t in_scenario = place % RUNS_PER_SCENARIO;
    size_t speed_level = in_scenario % LEVELS;
    size_t kind = in_scenario / LEVELS % FIXTURE_KINDS;
    size_t radius_level = in_scenario / LEVELS / FIXTURE_KINDS;
    size_t index =
        place - in_scenario + kind * RUNS_PER_FIXTURE + radius_level * LEVELS + speed_level;
    return track_run_numbered((int)index + 1);
}

int track_run_scenario_number(const TrackRun *run)
{
    return (int)(run->scenario - track_scenarios) + 1;
}

const Photometers *track_run_photometers(const TrackRun *run, const Fixtures *fixtures)
{
    const Photometers *by_kind = run->approach.is_oncoming ? fixtures->fronts : fixtures->rears;
    return &by_kind[run->approach.kind];
}

const char *track_lane_name(const TrackScenario *scenario)
{
    return scenario->is_oncoming ? "left" : "ours";
}

TrackRunWords track_run_words(const TrackRun *run)
{
    const Approach *approach = &run->approach;
    char road[40] = "straight";
    if (approach->curvature_per_m != 0) {
        snprintf(road, sizeof road, "%s curve of %.0f m",
                 approach->curvature_per_m > 0 ? "left" : "right",
                 1 / fabs(approach->curvature_per_m));
    }
    TrackRunWords words;
    snprintf(words.text, sizeof words.text, "%s %.*s in %s, %s, %.0f km/h",
             approach->is_oncoming ? "oncoming" : "preceding",
             SPAN_QUOTE(choice_name(VEHICLE_KIND_NAMES, (int)approach->kind)),
             approach->is_oncoming ? "the lane to our left" : "our lane", road,
             3.6 * approach->speed_m_s);
    return words;
}
