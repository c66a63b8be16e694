/* The drive's stepper, with the beams that the user has chosen and the glare that the panel plots.
 */
#ifndef LID_CONTROL_H
#define LID_CONTROL_H

#include "simulation/judging/stepper.h"
#include "tools/lab/drive/control_options.h"
#include "tools/lidview/viewer/headlamp.h"

enum {
    GLARE_HISTORY = 300
};

typedef struct Control {
    Stepper stepper;
    LabBeam *beams[SIDE_COUNT]; /* the headlamps' own */
    float *asked[SIDE_COUNT];   /* what the user had chosen at the last step */
    bool used_adb;
    GlareReading history[GLARE_HISTORY]; /* a ring buffer of the worst readings */
    size_t history_count;
    long history_cycle; /* of its newest reading */
                        /* For the overlay; see control_read_bench. */
    Sightings sightings;
    GlareReadings readings;
} Control;

/* Free the control even if this fails. */
bool control_create(Control *control, Headlamp *const lamps[SIDE_COUNT],
                    const ControlOptions *options, lid_error *error);
void control_free(Control *control);

bool control_step(Control *control, const World *world, long cycle, lid_error *error);

/* After a step: what the camera reports, even with no controller, and every photometer's lux. */
void control_read_bench(Control *control);

/* Whether the last step had the weights and frames that are still chosen, and the same controller.
 */
bool control_is_up_to_date(const Control *control);

static inline const LampCycle *control_lamp(const Control *control, Side side)
{
    return &control->stepper.rig.lamps[side].cycle;
}

#endif
