/* A drive, one cycle after another. lid_lab_drive and lidview both step theirs with this.
 *
 *     Stepper stepper = stepper_start();
 *     rig_create(&stepper.rig, ...);
 *     for each cycle:
 *         stepper_step(&stepper, states_of_world(world), cycle, &error);
 *         read stepper.glare, stepper.watch.conduct, stepper.state and the rig's weights
 *     stepper_free(&stepper);
 */
#ifndef LID_STEPPER_H
#define LID_STEPPER_H

#include "simulation/judging/conduct.h"
#include "simulation/photometers.h"

typedef struct Stepper {
    Rig rig;
    /* All of these are of the last step. */
    long cycle;    /* -1 before the first */
    bool is_fresh; /* it did not follow on from the cycle before, so nothing faded */
    WorldState state;
    Glare glare;
    ConductWatch watch;
} Stepper;

static inline double cycle_time_s(long cycle)
{
    return (double)cycle * CYCLE_S;
}

Stepper stepper_start(void);
void stepper_free(Stepper *stepper); /* with its rig */

/* Puts the vehicles where they are in that cycle, runs the lamps, and reads the photometers. Cycles
 * may come in any order. */
bool stepper_step(Stepper *stepper, StateSource states, long cycle, lid_error *error);

#endif
