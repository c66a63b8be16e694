/* The options of every command that drives, for what sets the weights and what is written down. */
#ifndef LID_CONTROL_OPTIONS_H
#define LID_CONTROL_OPTIONS_H

#include "tools/lab/drive/beam_rig.h"
#include "tools/lab/drive/footage_options.h"
#include "tools/lab/drive/outside/program.h"
#include "tools/lab/drive/warning.h"

typedef struct ControlOptions {
    const char *play, *listen, *send, *record, *log;
    FootageOptions footage;
    ProgramOptions program;
    RigSettings rig;
    AdbOptions controller;
} ControlOptions;

/* Sets the defaults too. */
void add_control_options(OptionSet *set, ControlOptions *options);

/* After parsing. `frames` is as for footage_options_take. In a window the user can still switch our
 * controller on. */
bool control_options_take(ControlOptions *options, TextList *frames, const OptionSet *set,
                          bool in_window, lid_lab_listener listener, lid_error *error);

/* Whether the rig gets an outside controller: something that gives weights, or takes sightings. */
static inline bool control_options_have_outside(const ControlOptions *options)
{
    return options->play || options->listen || options->send || program_is_given(&options->program);
}

/* Whether the high beam is taken if no beam is chosen. Our controller only dims, and on the test
 * track the user's own starts as it does in the rating. */
static inline bool control_options_start_high(const ControlOptions *options, bool is_track_run)
{
    return options->rig.adb || (is_track_run && program_is_given(&options->program));
}

/* Whether weights come from outside, or go there, with a column for each source. */
static inline bool control_options_use_columns(const ControlOptions *options)
{
    return options->play || options->listen || options->record ||
           program_is_given(&options->program);
}

/* --mount, --turn and --lamps, as they are given. */
typedef struct MountingOptions {
    Pair mount, turn;
    int lamps;
} MountingOptions;

void add_mounting_options(OptionSet *set, MountingOptions *options);
bool mounting_options_take(const MountingOptions *options, Mounting *mounting, lid_error *error);

/* The other vehicles' headlamps, and our driver who sees them. */
typedef struct TrafficOptions {
    const char *lamp, *mode;
    double age_years;
} TrafficOptions;

void add_traffic_options(OptionSet *set, TrafficOptions *options);

/* With neither --traffic-lamp nor --traffic-mode, the other vehicles have our left lamp: in its
 * first mode, or with our own beam if it has no modes. */
const float *usual_traffic_weights(const LabBeam *ours);

#endif
