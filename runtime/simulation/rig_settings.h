/* What can be set on a rig and its camera. */
#ifndef LID_RIG_SETTINGS_H
#define LID_RIG_SETTINGS_H

#include "photometry/angles.h"
#include "world/mounting.h"

typedef struct CameraSettings {
    Angles fov_deg; /* across and upward, each from edge to edge */
    double range_m;
    double rate_hz; /* 0 for new sightings in every cycle */
    double delay_s;
    Angles error_deg;   /* H and V, added to all that it reports */
    double noise_deg;   /* the standard deviation of a box's H and V */
    double range_noise; /* and of its range, as a share of that */
    int seed;
} CameraSettings;

typedef struct RigSettings {
    Mounting mounting;
    CameraSettings camera;
    bool adb;           /* whether our controller runs */
    bool ignores_signs; /* the scene has none */
} RigSettings;

/* An ideal camera, and the controller switched off. */
static inline RigSettings rig_settings_defaults(void)
{
    return (RigSettings){.mounting = MOUNTING_DEFAULTS,
                         .camera = {.fov_deg = {180, 180}, .range_m = 2000, .seed = 1}};
}

#endif
