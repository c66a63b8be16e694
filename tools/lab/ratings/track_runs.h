/* The numbered runs of the track test. A run keeps its number whichever of the others are driven,
 * so a report's number can be given to --track-run. */
#ifndef LID_TRACK_RUNS_H
#define LID_TRACK_RUNS_H

#include "tools/lab/ratings/fixtures.h"
#include "tools/lab/ratings/track_rule.h"

enum {
    TRACK_RUN_COUNT = 216
};

typedef struct TrackRun {
    int number; /* from 1 */
    const TrackScenario *scenario;
    Approach approach;
    double lane_width_m;
    bool is_middle;       /* of each of the scenario's ranges */
    size_t reading_count; /* at each photometer, one every TRACK_READING_S */
} TrackRun;

TrackRun track_run_numbered(int number);

/* The same runs in another order, from 0: those of one scenario and radius come together. */
TrackRun track_run_by_radius(size_t place);

int track_run_scenario_number(const TrackRun *run); /* from 1 */
const Photometers *track_run_photometers(const TrackRun *run, const Fixtures *fixtures);

/* Where the fixture stands: "left" for the lane to our left, or "ours". */
const char *track_lane_name(const TrackScenario *scenario);

typedef struct TrackRunWords {
    char text[120];
} TrackRunWords;

/* Such as "oncoming car in the lane to our left, left curve of 230 m, 68 km/h". */
TrackRunWords track_run_words(const TrackRun *run);

#endif
