/* What happens to the weights in each 1/50 s, on their way to the sources: the feed, the dimming
 * curve and the glare-free controller; and what they then do to the nearest other driver. */
#ifndef LID_CONTROL_H
#define LID_CONTROL_H

#include "control/adb.h"
#include "tools/lidview/feed.h"
#include "tools/lidview/headlamp.h"

#define STRAY_LIGHT_WARNING                                                                        \
    "stray light keeps this lamp from meeting the glare limit with a bright beam: %.0f %% is left"

typedef struct GlareReading {
    float distance_m; /* NaN with nobody ahead */
    float lx;
    bool is_oncoming;
} GlareReading;

enum {
    GLARE_HISTORY = 300
};

typedef struct Control {
    Headlamp *lamps[SIDE_COUNT];
    float *commands[SIDE_COUNT]; /* as a control unit would send them */
    float *weights[SIDE_COUNT];  /* the resulting fractions of full flux */
    float *asked[SIDE_COUNT];    /* what the user had chosen at the last step */
    bool used_adb;
    float *memory;
    Adb *adb[SIDE_COUNT];
    double kept_share;
    GlareReading glare;
    GlareReading history[GLARE_HISTORY]; /* a ring buffer */
    size_t history_count;
    double history_time_s; /* of its newest reading */
} Control;

/* The scene places our lamps on the car, and the state places the car among the others. */
typedef struct Surroundings {
    const Scene *scene;
    const WorldState *state;
} Surroundings;

/* Free the control even if this fails. */
bool control_create(Control *control, Headlamp *left, Headlamp *right, lid_error *error);
void control_free(Control *control);

/* `elapsed_s` is the time since the previous step, or 0 after a jump or a pause. `feed` may be
 * NULL. */
bool control_step(Control *control, const ControlSettings *settings, Surroundings around,
                  Feed *feed, double elapsed_s, lid_error *error);

/* Whether the last step ran the controller on the weights that are still chosen. */
bool control_is_up_to_date(const Control *control);

/* The type A angles of a point, as a lamp sees it. */
Angles angles_from(const Pose *lamp, vec3s point_m);

#endif
