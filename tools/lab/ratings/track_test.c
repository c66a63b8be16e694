#include "tools/lab/ratings/track_test.h"

#include "base/maths.h"

enum {
    READINGS_PER_CYCLE = 2
};

typedef struct TrackJob {
    const TrackPlan *plan;
    Rig *rigs;
    ConductWatch *watches; /* one for each rig */
    TrackResult *results;  /* one for each run */
} TrackJob;

long track_run_cycle_count(const TrackRun *run)
{
    return (long)((run->reading_count + READINGS_PER_CYCLE - 1) / READINGS_PER_CYCLE);
}

bool track_trial_begin(TrackTrial *trial, const TrackRun *run, const Fixtures *fixtures,
                       lid_error *error)
{
    *trial = (TrackTrial){*run, *track_run_photometers(run, fixtures)};
    trial->readings = calloc(run->reading_count * trial->photometers.count, sizeof(TrackReading));
    return trial->readings || lid_fail_memory(error);
}

void track_trial_free(TrackTrial *trial)
{
    free(trial->readings);
    *trial = (TrackTrial){0};
}

/* Gives the distance to the first photometer. */
static double take_reading(TrackTrial *trial, Rig *rig)
{
    const TrackRun *run = &trial->run;
    size_t photometer_count = trial->photometers.count;
    Vec3d places_m[MOST_PHOTOMETERS] = {0};
    for (size_t k = 0; k < photometer_count; k++) {
        places_m[k] = approach_photometer(&run->approach, trial->photometers.items[k]);
    }
    StateSource states = approach_states(&run->approach);
    WorldState state;
    states.at(states.context, TRACK_READING_S * (double)trial->taken_count, &state);
    Vec3d lamps_m = mounted_pose(&rig->settings->mounting, &state, SIDE_COUNT).origin_m;
    /* A few readings before the first that counts are enough for the filter to settle. */
    bool is_read = vec3d_distance(lamps_m, places_m[0]) < run->scenario->farthest_m + 5;
    double lx[MOST_PHOTOMETERS] = {0};
    if (is_read) {
        rig_lux(rig, &state, places_m, photometer_count, lx);
    }
    for (size_t k = 0; k < photometer_count; k++) {
        trial->readings[k * run->reading_count + trial->taken_count] =
            (TrackReading){vec3d_distance(lamps_m, places_m[k]), lx[k]};
    }
    trial->taken_count++;
    return vec3d_distance(lamps_m, places_m[0]);
}

void track_trial_read(TrackTrial *trial, Rig *rig, const Conduct *conduct)
{
    double time_s = TRACK_READING_S * (double)trial->taken_count;
    bool counts = false;
    for (int i = 0; i < READINGS_PER_CYCLE && trial->taken_count < trial->run.reading_count; i++) {
        counts |= track_interval_at(trial->run.scenario, take_reading(trial, rig)) >= 0;
        trial->kept_flux_sum += isnan(conduct->kept_flux) ? 0 : conduct->kept_flux;
    }
    if (counts) {
        conduct_tally_add(&trial->conduct, conduct, time_s);
    }
}

bool track_result_passes(const TrackResult *result)
{
    bool passes = result->conduct.cycles_below_low == 0;
    for (int i = 0; i < TRACK_INTERVALS; i++) {
        const TrackWorst *worst = &result->worst[i];
        passes &= !worst->is_measured ||
                  !track_is_over(worst->lx, track_limit_lx(worst->run.scenario, i));
    }
    return passes;
}

static void keep_worse(TrackWorst *worst, const TrackWorst *other)
{
    if (other->is_measured && (!worst->is_measured || other->lx > worst->lx)) {
        *worst = *other;
    }
}

static void note_reading(TrackResult *result, const TrackRun *run, Photometer photometer,
                         TrackReading reading)
{
    int interval = track_interval_at(run->scenario, reading.distance_m);
    if (interval < 0) {
        return;
    }
    double *by_metre = reading.is_ignored ? result->ignored_lx : result->counted_lx;
    by_metre[(size_t)reading.distance_m] = fmax(by_metre[(size_t)reading.distance_m], reading.lx);
    result->ignored_count += reading.is_ignored;
    keep_worse(&result->worst[interval], &(TrackWorst){!reading.is_ignored, reading.lx,
                                                       reading.distance_m, *run, photometer});
}

bool track_trial_judge(const TrackTrial *trial, TrackResult *result, lid_error *error)
{
    const TrackRun *run = &trial->run;
    size_t count = trial->taken_count;
    TrackReading *filtered = calloc(run->reading_count, sizeof *filtered);
    if (!filtered) {
        return lid_fail_memory(error);
    }
    *result = (TrackResult){.run_count = 1,
                            .kept_flux_sum = trial->kept_flux_sum / (double)count,
                            .conduct = trial->conduct,
                            .shortfall_run = run->number,
                            .flicker_run = run->number};
    for (size_t k = 0; k < trial->photometers.count; k++) {
        memcpy(filtered, trial->readings + k * run->reading_count, count * sizeof *filtered);
        track_process(run->scenario, filtered, count);
        for (size_t i = 0; i < count; i++) {
            note_reading(result, run, trial->photometers.items[k], filtered[i]);
        }
    }
    free(filtered);
    return true;
}

static bool drive(TrackTrial *trial, Rig *rig, ConductWatch *watch, lid_error *error)
{
    StateSource states = approach_states(&trial->run.approach);
    for (long cycle = 0; cycle < track_run_cycle_count(&trial->run); cycle++) {
        WorldState state;
        states.at(states.context, CYCLE_S * (double)cycle, &state);
        if (!rig_step(rig, states, &state, cycle > 0 ? CYCLE_S : 0, error) ||
            !conduct_watch_step(watch, rig, states, &state, cycle == 0, error)) {
            return false;
        }
        track_trial_read(trial, rig, &watch->conduct);
    }
    return true;
}

static bool is_planned(const TrackPlan *plan, const TrackRun *run)
{
    return (plan->only_scenario == 0 || track_run_scenario_number(run) == plan->only_scenario) &&
           (plan->runs == TRACK_RUNS_ALL || run->is_middle);
}

static bool drive_if_planned(void *context, size_t index, int worker, lid_error *error)
{
    TrackJob *track = context;
    /* Bending our own beam to another radius changes every source, which is slow. The user's
     * controller gets the runs as they are numbered. */
    TrackRun run = track->rigs[worker].outside.step ? track_run_numbered((int)index + 1)
                                                    : track_run_by_radius(index);
    if (!is_planned(track->plan, &run)) {
        return true;
    }
    TrackTrial trial;
    bool ok = track_trial_begin(&trial, &run, &track->plan->fixtures, error) &&
              drive(&trial, &track->rigs[worker], &track->watches[worker], error) &&
              track_trial_judge(&trial, &track->results[run.number - 1], error);
    track_trial_free(&trial);
    return ok;
}

static void merge(TrackResult *all, const TrackResult *run)
{
    all->run_count += run->run_count;
    all->ignored_count += run->ignored_count;
    all->kept_flux_sum += run->kept_flux_sum;
    if (run->conduct.shortfall.missing_share > all->conduct.shortfall.missing_share) {
        all->shortfall_run = run->shortfall_run;
    }
    if (run->conduct.flicker.reversals_per_s > all->conduct.flicker.reversals_per_s) {
        all->flicker_run = run->flicker_run;
    }
    conduct_tally_merge(&all->conduct, &run->conduct);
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
    TrackJob track = {plan, rigs, calloc((size_t)workers.count, sizeof(ConductWatch)),
                      calloc(TRACK_RUN_COUNT, sizeof(TrackResult))};
    bool ok = ((track.watches && track.results) || lid_fail_memory(error)) &&
              parallel_for(workers, "driving", TRACK_RUN_COUNT, drive_if_planned, &track, error);
    for (int number = 1; ok && number <= TRACK_RUN_COUNT; number++) {
        TrackRun run = track_run_numbered(number);
        merge(&results[track_run_scenario_number(&run) - 1], &track.results[number - 1]);
    }
    for (int i = 0; track.watches && i < workers.count; i++) {
        conduct_watch_free(&track.watches[i]);
    }
    free(track.watches);
    free(track.results);
    return ok;
}
