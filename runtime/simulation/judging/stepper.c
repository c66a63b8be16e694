#include "simulation/judging/stepper.h"

Stepper stepper_start(void)
{
    return (Stepper){.cycle = -1, .glare = NO_GLARE};
}

void stepper_free(Stepper *stepper)
{
    conduct_watch_free(&stepper->watch);
    rig_free(&stepper->rig);
}

bool stepper_step(Stepper *stepper, StateSource states, long cycle, lid_error *error)
{
    stepper->is_fresh = stepper->cycle < 0 || cycle != stepper->cycle + 1;
    stepper->cycle = cycle;
    states.at(states.context, cycle_time_s(cycle), &stepper->state);
    if (!rig_step(&stepper->rig, states, &stepper->state, stepper->is_fresh ? 0 : CYCLE_S, error)) {
        return false;
    }
    stepper->glare = photometers_read(&stepper->rig, &stepper->state);
    return conduct_watch_step(&stepper->watch, &stepper->rig, states, &stepper->state,
                              stepper->is_fresh, error);
}
