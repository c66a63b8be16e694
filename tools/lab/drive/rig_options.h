/* The option tables that every command which drives a rig shares. */
#ifndef LID_RIG_OPTIONS_H
#define LID_RIG_OPTIONS_H

#include "control/lid_adb.h"
#include "formats/base/options.h"
#include "simulation/rig_settings.h"

/* lid_adb_settings, as the options give them. */
typedef struct AdbOptions {
    Pair margin; /* m and degrees */
    Pair fade_s; /* down and up */
    double lead_s, planned_share, sign_lx, most_bend_deg;
    const char *oncoming_limits, *preceding_limits; /* "FROM:LX[:CD],...", or NULL */
    const char *low_mode, *high_mode; /* NULL for "low" and "high", where the lamp has them */
} AdbOptions;

AdbOptions adb_options_defaults(void); /* liblid's */

Option mount_option(Pair *mount); /* which also sets the default */

/* --camera-*. */
void add_camera_options(OptionSet *set, CameraSettings *camera);

/* --adb-*. */
void add_adb_options(OptionSet *set, AdbOptions *controller);

/* Those with --adb, --low and --high. */
void add_controller_options(OptionSet *set, bool *is_on, AdbOptions *controller);

/* Fails for limits that cannot be read, or do not rise from 0 m. */
bool adb_options_settings(const AdbOptions *options, lid_adb_settings *settings, lid_error *error);

/* Fails for an option of the camera or the controller that would have no effect. */
bool rig_options_check_use(const OptionSet *set, bool uses_camera, bool uses_adb, lid_error *error);

#endif
