/* The rig that sets our lamps' weights in each 1/50 s, and the glare that the panel plots. */
#ifndef LID_CONTROL_H
#define LID_CONTROL_H

#include "tools/lab/drive/rig/photometers.h"
#include "tools/lidview/viewer/headlamp.h"

enum {
    GLARE_HISTORY = 300
};

typedef struct Control {
    Rig rig;
    float *asked[SIDE_COUNT];             /* what the user had chosen at the last step */
    uint64_t frames_versions[SIDE_COUNT]; /* likewise */
    bool used_adb;
    Glare glare;
    GlareReading history[GLARE_HISTORY]; /* a ring buffer of the worst readings */
    size_t history_count;
    double history_time_s; /* of its newest reading */
} Control;

/* Free the control even if this fails. */
bool control_create(Control *control, Headlamp *const lamps[SIDE_COUNT],
                    const RigSettings *settings, lid_error *error);
void control_free(Control *control);

/* `elapsed_s` is the time since the previous step, or 0 after a jump or a pause. */
bool control_step(Control *control, const WorldState *state, double elapsed_s, lid_error *error);

/* Whether the last step had the weights and frames that are still chosen, and the same controller.
 */
bool control_is_up_to_date(const Control *control);

static inline const float *control_weights(const Control *control, Side side)
{
    return control->rig.lamps[side].weights;
}

#endif
