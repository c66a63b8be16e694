/* Drives the scenarios of FMVSS 108's track test for an adaptive driving beam. */
#ifndef LID_TRACK_TEST_H
#define LID_TRACK_TEST_H

#include "tools/lab/ratings/fixtures.h"
#include "tools/lab/ratings/track_rule.h"

typedef enum TrackRuns {
    TRACK_RUNS_ALL,
    TRACK_RUNS_MIDDLE
} TrackRuns;

typedef struct TrackPlan {
    Fixtures fixtures;
    TrackRuns runs;
    int only_scenario; /* from 1; 0 for all */
} TrackPlan;

/* The highest reading that counts in one interval of distance, and where it was taken. */
typedef struct TrackWorst {
    bool is_measured;
    double lx, distance_m;
    Approach approach;
    double lane_width_m;
    Photometer photometer;
} TrackWorst;

/* Over all the runs of one scenario. */
typedef struct TrackResult {
    size_t run_count, ignored_count;
    TrackWorst worst[TRACK_INTERVALS];
    /* The highest readings by the whole metre, of those that count and of those that are ignored.
     */
    double counted_lx[TRACK_FARTHEST_M + 1], ignored_lx[TRACK_FARTHEST_M + 1];
    double kept_flux_sum; /* over the runs, of each run's mean */
} TrackResult;

/* Each rig takes runs on a thread of its own; they must be alike. */
bool track_test_drive(const TrackPlan *plan, Rig *rigs, Workers workers,
                      TrackResult results[TRACK_SCENARIOS], lid_error *error);

#endif
