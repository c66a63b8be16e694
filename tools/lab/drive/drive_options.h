/* The options of every command that drives: the road, the way along it, and the traffic. */
#ifndef LID_DRIVE_OPTIONS_H
#define LID_DRIVE_OPTIONS_H

#include "simulation/rig_settings.h"
#include "tools/lab/drive/pose_stream.h"
#include "world/world.h"

/* Start it zeroed. It must not move once it is open. */
typedef struct DriveOptions {
    const char *road_path, *log_path;
    WorldPlan plan;
    RoadNetwork network;
    DriveLog log;
    PoseStream stream; /* which fills the log, with --drive - */
    /* Set by drive_options_open. */
    World *world;
    lid_lab_listener listener;
} DriveOptions;

void add_drive_options(OptionSet *set, DriveOptions *options, Drive *drive);

/* After parsing: checks the options against each other, reads their files, gives the warnings and
 * creates the world. `drive` receives what was left open: the speed, and the side of the road. */
bool drive_options_open(DriveOptions *options, Drive *drive, const OptionSet *set,
                        lid_lab_listener listener, lid_error *error);
void drive_options_close(DriveOptions *options);

bool drive_options_are_live(const DriveOptions *options); /* whether it is --drive - */

/* Call this before each cycle; see pose_stream_advance. Only a live drive can be other than ready.
 */
PoseState drive_options_advance(DriveOptions *options, long cycle, const CameraSettings *camera,
                                bool waits, lid_error *error);

/* Warns if a run up to that time goes on after our car has stopped. */
void drive_options_warn_of_end(const DriveOptions *options, double last_time_s);

/* Fails if writing to `path` would replace the road or the log. */
bool drive_options_protect_inputs(const DriveOptions *options, const char *path, lid_error *error);

#endif
