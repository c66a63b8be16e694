/* --track-run: one run of the track test as a drive, for lid_lab_drive and lidview. */
#ifndef LID_TRACK_OPTIONS_H
#define LID_TRACK_OPTIONS_H

#include "tools/lab/ratings/track_runs.h"

/* Start it zeroed. It must not move once it is taken. */
typedef struct TrackOptions {
    int number; /* 0 for none */
    TextList photometers;
    /* Set by track_options_take. */
    TrackRun run;
    Fixtures fixtures;
    TestTrack track;
} TrackOptions;

Option photometer_option(TextList *photometers);

/* Adds the options under the help's previous heading. */
void add_track_options(OptionSet *set, TrackOptions *options);

/* After parsing, and before the world is made: gives it the run's curve, speed and fixture. Does
 * nothing with no --track-run. */
bool track_options_take(TrackOptions *options, const OptionSet *set, WorldPlan *plan, Drive *drive,
                        lid_error *error);

#endif
