/* Drives the scenarios of FMVSS 108's track test for an adaptive driving beam. */
#ifndef LID_TRACK_TEST_H
#define LID_TRACK_TEST_H

#include "formats/base/parallel.h"
#include "simulation/judging/conduct.h"
#include "tools/lab/ratings/track_runs.h"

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
    TrackRun run;
    Photometer photometer;
} TrackWorst;

/* Over all the runs of one scenario. */
typedef struct TrackResult {
    size_t run_count, ignored_count;
    TrackWorst worst[TRACK_INTERVALS];
    /* The highest reading in each whole metre of distance: one array for the readings that count,
     * and one for those that the rule ignores. */
    double counted_lx[TRACK_FARTHEST_M + 1], ignored_lx[TRACK_FARTHEST_M + 1];
    /* The sum, over the runs, of the mean share of the flux that each run kept. */
    double kept_flux_sum;
    ConductTally conduct; /* within the distances that count; its times are those of their runs */
    int shortfall_run, flicker_run; /* the numbers of the runs that the conduct's worst are from */
} TrackResult;

/* Whether every interval is within its limit, and no lamp went below its low beam. */
bool track_result_passes(const TrackResult *result);

/* One run as it is driven, by the rating or by --track-run. Step a rig through the run's cycles,
 * and call track_trial_read after each. */
typedef struct TrackTrial {
    TrackRun run;
    Photometers photometers;
    TrackReading *readings; /* unfiltered: a row of run.reading_count for each photometer */
    size_t taken_count;     /* of each row */
    double kept_flux_sum;   /* over those readings */
    ConductTally conduct;
} TrackTrial;

long track_run_cycle_count(const TrackRun *run);

/* Free the trial whatever this returns. */
bool track_trial_begin(TrackTrial *trial, const TrackRun *run, const Fixtures *fixtures,
                       lid_error *error);
void track_trial_read(TrackTrial *trial, Rig *rig, const Conduct *conduct);
/* Goes by the readings so far, of which there must be some. */
bool track_trial_judge(const TrackTrial *trial, TrackResult *result, lid_error *error);
void track_trial_free(TrackTrial *trial);

/* Each rig takes runs on a thread of its own; they must be alike. */
bool track_test_drive(const TrackPlan *plan, Rig *rigs, Workers workers,
                      TrackResult results[TRACK_SCENARIOS], lid_error *error);

#endif
