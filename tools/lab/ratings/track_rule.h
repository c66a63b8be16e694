/* How the track test of FMVSS 108 (S14.9.3.12) judges a photometer's readings. */
#ifndef LID_TRACK_RULE_H
#define LID_TRACK_RULE_H

#include <stddef.h>

#define TRACK_READING_S 0.01 /* the rule asks for 100 Hz or more */

enum {
    TRACK_SCENARIOS = 8,
    TRACK_INTERVALS = 4,
    TRACK_FARTHEST_M = 220
};

typedef struct TrackRange {
    double least, most;
} TrackRange;

typedef struct TrackScenario {
    const char *name;
    bool is_oncoming;
    double turn; /* 1 to the left, -1 to the right, 0 for the straight */
    TrackRange radius_m, speed_km_h;
    double farthest_m; /* the nearest is always 15 m */
} TrackScenario;

extern const TrackScenario track_scenarios[TRACK_SCENARIOS];
extern const TrackRange track_lane_width_m;
extern const double track_interval_starts_m[TRACK_INTERVALS + 1]; /* and the last one's end */

/* The interval that a distance lies in, or -1 where this scenario is not measured. */
int track_interval_at(const TrackScenario *scenario, double distance_m);
double track_interval_end_m(const TrackScenario *scenario, int interval);
double track_limit_lx(const TrackScenario *scenario, int interval);

typedef struct TrackReading {
    double distance_m, lx;
    bool is_ignored; /* by the allowance for short spikes */
} TrackReading;

/* Applies the low-pass filter to one photometer's readings of one run, and marks those that the
 * rule ignores. */
void track_process(const TrackScenario *scenario, TrackReading *readings, size_t count);

/* To 0.1 lx, with a tie going to the even digit (ASTM E29). */
double track_rounded_lx(double lx);
bool track_is_over(double lx, double limit_lx);

#endif
