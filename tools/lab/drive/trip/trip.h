/* What a whole drive came to: the glare against its limits, the reach, and the controller's
 * conduct. trip_words.h tells of it. */
#ifndef LID_TRIP_H
#define LID_TRIP_H

#include "base/list.h"
#include "simulation/judging/stepper.h"

/* What the verdict goes by. */
typedef enum TripJudge {
    JUDGE_LIMITS,
    JUDGE_EXCESS /* the low beam is the measure: of too much light, and of too little */
} TripJudge;

#define TRIP_JUDGE_NAMES "limits|excess"

/* The track test's verdict on a whole run, which takes the place of the judge's. That rule rounds,
 * ignores short spikes, and reads between the cycles too. */
typedef enum TripRuling {
    RULING_NONE,
    RULING_PASS,
    RULING_FAIL
} TripRuling;

typedef struct TripPlace {
    double time_s, travelled_m;
} TripPlace;

typedef struct TripGlare {
    TripPlace place;
    GlareReading reading;
} TripGlare;

typedef struct TripReach {
    TripPlace place;
    double reach_m; /* NaN where the road ends before the light does */
} TripReach;

/* The worst of a run of cycles. */
typedef struct TripSample {
    TripPlace place; /* of the first of them */
    TripGlare worst, excess;
    ConductTally conduct;
} TripSample;

typedef struct Trip {
    TripJudge judge;
    TripRuling ruling;
    bool darkness_fails; /* by JUDGE_EXCESS, and on the test track */
    TripPlace last;
    TripSample whole;
    size_t cycles_over_limit, cycles_in_excess;
    double least_reach_m; /* NaN if none is known */
    /* Both steps double whenever their list is full, so that a long drive needs no more memory than
     * a short one, even where its length is not known. */
    size_t cycles_per_sample, cycles_per_reach;
    LIST_OF(TripSample) samples;
    LIST_OF(TripReach) reach;
} Trip;

Trip trip_begin(TripJudge judge, bool is_track_run);
void trip_free(Trip *trip);

/* A copy on the heap: release it with trip_free and then free. NULL when memory runs out. */
Trip *trip_copy(const Trip *trip, lid_error *error);

/* After each cycle. False when memory runs out. */
bool trip_add(Trip *trip, Stepper *stepper);

/* The cycles that fail by their glare, and by their darkness. */
size_t trip_glaring_cycles(const Trip *trip);
size_t trip_dark_cycles(const Trip *trip);

bool trip_passes(const Trip *trip);
double trip_mean_reach_m(const Trip *trip); /* NaN if none is known */

/* Whether any driver came to a distance that has a limit. */
static inline bool trip_has_met_anyone(const Trip *trip)
{
    return !isnan(trip->whole.worst.reading.limit_lx);
}

#endif
