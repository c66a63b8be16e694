#include "tools/lab/ratings/track_test.h"

#include "base/maths.h"

enum {
    LEVELS = 3, /* the two ends of a range, and its middle */
    RUNS_PER_FIXTURE = LEVELS * LEVELS,
    RUNS_PER_SCENARIO = RUNS_PER_FIXTURE * FIXTURE_KINDS,
    RUN_COUNT = TRACK_SCENARIOS * RUNS_PER_SCENARIO,
    MIDDLE_RUN = 4,
    READINGS_PER_CYCLE = 2
};

/* A run starts this long before the first distance that counts, so that the controller has seen the
 * fixture. It ends when the fixture's near face is this near. */
#define RUN_IN_S 1.5
#define LAST_M 13.0

typedef struct Run {
    const TrackScenario *scenario;
    Approach approach;
    double lane_width_m;
    const Photometers *photometers;
} Run;

typedef struct TrackJob {
    const TrackPlan *plan;
    Rig *rigs;
    TrackResult *results; /* one for each run */
} TrackJob;

static double at_level(TrackRange range, size_t level)
{
    return mix(range.least, range.most, (double)level / (LEVELS - 1));
}

/* Radius, speed and lane width form a Latin square: every pair of their levels is driven once, in 9
 * runs where all triples would take 27. MIDDLE_RUN has the middle of all three. */
static Run run_numbered(const TrackPlan *plan, size_t number)
{
    const TrackScenario *scenario = &track_scenarios[number / RUNS_PER_SCENARIO];
    VehicleKind kind = (VehicleKind)(number % RUNS_PER_SCENARIO / RUNS_PER_FIXTURE);
    size_t radius_level = number % RUNS_PER_FIXTURE / LEVELS;
    size_t speed_level = number % LEVELS;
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
    return (Run){scenario, approach, lane_width_m,
                 scenario->is_oncoming ? &plan->fixtures.fronts[kind]
                                       : &plan->fixtures.rears[kind]};
}

static double share_of_flux(const Rig *rig)
{
    return isnan(rig->kept_flux) ? 0 : rig->kept_flux;
}

/* `readings` has a row of `count` for each photometer. */
static bool drive(const Run *run, Rig *rig, TrackReading *readings, size_t count,
                  TrackResult *result, lid_error *error)
{
    StateSource states = approach_states(&run->approach);
    size_t photometer_count = run->photometers->count;
    Vec3d places_m[MOST_PHOTOMETERS];
    for (size_t k = 0; k < photometer_count; k++) {
        places_m[k] = approach_photometer(&run->approach, run->photometers->items[k]);
    }
    for (size_t i = 0; i < count; i++) {
        WorldState state;
        states.at(states.context, TRACK_READING_S * (double)i, &state);
        if (i % READINGS_PER_CYCLE == 0 &&
            !rig_step(rig, states, &state, i > 0 ? CYCLE_S : 0, error)) {
            return false;
        }
        result->kept_flux_sum += share_of_flux(rig) / (double)count;
        Vec3d lamps_m = mounted_pose(&rig->settings->mounting, &state, SIDE_COUNT).origin_m;
        /* A few readings before the first that counts are enough for the filter to settle. */
        bool is_read = vec3d_distance(lamps_m, places_m[0]) < run->scenario->farthest_m + 5;
        double lx[MOST_PHOTOMETERS] = {0};
        if (is_read) {
            rig_lux(rig, &state, places_m, photometer_count, lx);
        }
        for (size_t k = 0; k < photometer_count; k++) {
            readings[k * count + i] = (TrackReading){vec3d_distance(lamps_m, places_m[k]), lx[k]};
        }
    }
    return true;
}

static void keep_worse(TrackWorst *worst, const TrackWorst *other)
{
    if (other->is_measured && (!worst->is_measured || other->lx > worst->lx)) {
        *worst = *other;
    }
}

static void note_reading(TrackResult *result, const Run *run, Photometer photometer,
                         TrackReading reading)
{
    int interval = track_interval_at(run->scenario, reading.distance_m);
    if (interval < 0) {
        return;
    }
    double *by_metre = reading.is_ignored ? result->ignored_lx : result->counted_lx;
    by_metre[(size_t)reading.distance_m] = fmax(by_metre[(size_t)reading.distance_m], reading.lx);
    result->ignored_count += reading.is_ignored;
    keep_worse(&result->worst[interval],
               &(TrackWorst){!reading.is_ignored, reading.lx, reading.distance_m, run->approach,
                             run->lane_width_m, photometer});
}

static bool is_planned(const TrackPlan *plan, size_t number)
{
    return (plan->only_scenario == 0 ||
            number / RUNS_PER_SCENARIO + 1 == (size_t)plan->only_scenario) &&
           (plan->runs == TRACK_RUNS_ALL || number % RUNS_PER_FIXTURE == MIDDLE_RUN);
}

static bool drive_numbered(void *context, size_t number, int worker, lid_error *error)
{
    TrackJob *track = context;
    if (!is_planned(track->plan, number)) {
        return true;
    }
    Run run = run_numbered(track->plan, number);
    TrackResult *result = &track->results[number];
    size_t count =
        (size_t)((run.approach.start_m - LAST_M) / run.approach.speed_m_s / TRACK_READING_S);
    TrackReading *readings = calloc(count * run.photometers->count, sizeof *readings);
    bool ok = (readings || lid_fail_memory(error)) &&
              drive(&run, &track->rigs[worker], readings, count, result, error);
    for (size_t k = 0; ok && k < run.photometers->count; k++) {
        track_process(run.scenario, readings + k * count, count);
        for (size_t i = 0; i < count; i++) {
            note_reading(result, &run, run.photometers->items[k], readings[k * count + i]);
        }
    }
    result->run_count = 1;
    free(readings);
    return ok;
}

static void merge(TrackResult *all, const TrackResult *run)
{
    all->run_count += run->run_count;
    all->ignored_count += run->ignored_count;
    all->kept_flux_sum += run->kept_flux_sum;
    for (size_t i = 0; i < TRACK_INTERVALS; i++) {
        keep_worse(&all->worst[i], &run->worst[i]);
    }
    for (size_t metre = 0; metre <= TRACK_FARTHEST_M; metre++) {
        all->counted_lx[metre] = fmax(all->counted_lx[metre], run->counted_lx[metre]);
        all->ignored_lx[metre] = fmax(all->ignored_lx[metre], run->ignored_lx[metre]);
    }
}

bool track_test_drive(const TrackPlan *plan, Rig *rigs, Workers workers,
                      TrackResult results[TRACK_SCENARIOS], lid_error *error)
{
    TrackJob track = {plan, rigs, calloc(RUN_COUNT, sizeof(TrackResult))};
    bool ok = (track.results || lid_fail_memory(error)) &&
              parallel_for(workers, "driving", RUN_COUNT, drive_numbered, &track, error);
    for (size_t number = 0; ok && number < RUN_COUNT; number++) {
        merge(&results[number / RUNS_PER_SCENARIO], &track.results[number]);
    }
    free(track.results);
    return ok;
}
