#include "tools/lidview/viewer/control.h"

bool control_create(Control *control, Headlamp *const lamps[SIDE_COUNT],
                    const ControlOptions *options, lid_error *error)
{
    *control = (Control){stepper_start()};
    for (Side side = 0; side < SIDE_COUNT; side++) {
        control->beams[side] = headlamp_beam(lamps[side], side);
        control->asked[side] = calloc(headlamp_source_count(lamps[side]), sizeof(float));
        if (!control->asked[side]) {
            return lid_fail_memory(error);
        }
    }
    return rig_create_for_beams(&control->stepper.rig, control->beams, &options->rig,
                                &options->controller, error);
}

void control_free(Control *control)
{
    free(control->asked[SIDE_LEFT]);
    free(control->asked[SIDE_RIGHT]);
    stepper_free(&control->stepper);
    *control = (Control){0};
}

bool control_is_up_to_date(const Control *control)
{
    const Rig *rig = &control->stepper.rig;
    bool same = control->history_count > 0 && control->used_adb == rig->settings->adb;
    for (Side side = 0; same && side < SIDE_COUNT; side++) {
        const RigLamp *lamp = &rig->lamps[side];
        const LabBeam *beam = control->beams[side];
        same = lamp->chosen.frames_version == beam->frames_version &&
               memcmp(control->asked[side], beam->weights, lamp->cycle.count * sizeof(float)) == 0;
    }
    return same;
}

void control_read_bench(Control *control)
{
    Rig *rig = &control->stepper.rig;
    const WorldState *state = &control->stepper.state;
    camera_report(rig->settings, states_of_world(state->world), state, &control->sightings);
    photometers_read_each(rig, state, &control->readings);
}

static void add_to_history(Control *control)
{
    const Stepper *stepper = &control->stepper;
    if (control->history_count > 0 && stepper->cycle == control->history_cycle) {
        /* Replaces the last reading: the time is the same, and only the weights differ. */
        control->history_count--;
    } else if (stepper->is_fresh) {
        control->history_count = 0;
    }
    control->history_cycle = stepper->cycle;
    control->history[control->history_count++ % GLARE_HISTORY] = stepper->glare.worst;
}

bool control_step(Control *control, const World *world, long cycle, lid_error *error)
{
    Rig *rig = &control->stepper.rig;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        RigLamp *lamp = &rig->lamps[side];
        lamp->chosen = beam_as_chosen(control->beams[side]);
        memcpy(control->asked[side], lamp->chosen.commands, lamp->cycle.count * sizeof(float));
    }
    control->used_adb = rig->settings->adb;
    if (!stepper_step(&control->stepper, states_of_world(world), cycle, error)) {
        return false;
    }
    add_to_history(control);
    return true;
}
