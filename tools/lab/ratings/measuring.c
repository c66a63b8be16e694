#include "tools/lab/ratings/measuring.h"

#include <stdio.h>

/* The middle of the HSPR's glare window for an oncoming car, which is that of UN R123's line 1. */
#define ONCOMING_LEFT_M 3.0

static Sentence describe_controller(const BenchOptions *options)
{
    const char *command = program_label(&options->program);
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text,
             "The controller is %s%.200s%s, and its camera's delay is %g ms.", command ? "\"" : "",
             command ? command : "the built-in one", command ? "\"" : "",
             1000 * options->rig.camera.delay_s);
    return sentence;
}

static bool measure_situation(Rating *rating, Bench *bench, size_t number, lid_error *error)
{
    bool is_oncoming = number < HSPR_DISTANCES;
    Approach standing = {VEHICLE_CAR, is_oncoming, .left_m = is_oncoming ? ONCOMING_LEFT_M : 0,
                         .start_m = hspr_distances_m[number % HSPR_DISTANCES]};
    Distribution beams[SIDE_COUNT] = {0};
    LampPair pair = {&beams[SIDE_LEFT], &beams[SIDE_RIGHT], rating->mount.first,
                     rating->mount.second};
    bool ok = bench_settle(bench, &standing, beams, error) &&
              hspr_measure(&rating->adaptive[number], &hspr_adaptive_beam[number], &pair, error);
    distribution_free(&beams[SIDE_LEFT]);
    distribution_free(&beams[SIDE_RIGHT]);
    return ok;
}

static bool measure_adaptive_beam(Rating *rating, const BenchOptions *options, lid_error *error)
{
    LabBeam *const *high = rating->beams[RATED_HIGH].owned;
    Bench bench = {0};
    bool ok = bench_create(&bench, options, high[0], high[1] ? high[1] : high[0], false, error);
    rating->has_adaptive_beam = true;
    for (size_t i = 0; ok && rating->has_adaptive_beam && i < HSPR_SITUATIONS; i++) {
        ok = measure_situation(rating, &bench, i, error);
        rating->has_adaptive_beam = program_is_given(&options->program) || !bench.rigs[0].is_assist;
    }
    bench_free(&bench);
    rating->controller = describe_controller(options);
    return ok;
}

bool rating_measure_hspr(Rating *rating, const BenchOptions *options, lid_error *error)
{
    RatedBeam *low = &rating->beams[RATED_LOW];
    RatedBeam *high = &rating->beams[RATED_HIGH];
    return (!low->pair.left || hspr_measure(&low->hspr, &hspr_low_beam, &low->pair, error)) &&
           (!high->pair.left || hspr_measure(&high->hspr, &hspr_high_beam, &high->pair, error)) &&
           (!low->pair.left || !high->pair.left || measure_adaptive_beam(rating, options, error));
}

bool rating_drive_track(Rating *rating, const TrackPlan *plan, const BenchOptions *options,
                        LabBeam *const high[2], lid_error *error)
{
    Bench bench = {0};
    bool ok = bench_create(&bench, options, high[0], high[1] ? high[1] : high[0], true, error) &&
              track_test_drive(plan, bench.rigs, bench.workers, rating->track, error);
    bench_free(&bench);
    rating->controller = describe_controller(options);
    rating->is_partial = plan->runs != TRACK_RUNS_ALL || plan->only_scenario != 0;
    return ok;
}
