#include "tools/lidview/viewer/control.h"

bool control_create(Control *control, Headlamp *const lamps[SIDE_COUNT],
                    const RigSettings *settings, lid_error *error)
{
    *control = (Control){.glare = {NO_GLARE_READING, NO_GLARE_READING}};
    for (Side side = 0; side < SIDE_COUNT; side++) {
        control->asked[side] = calloc(headlamp_source_count(lamps[side]), sizeof(float));
        if (!control->asked[side]) {
            return lid_fail_memory(error);
        }
    }
    return rig_create(&control->rig, lamps[SIDE_LEFT]->chosen, lamps[SIDE_RIGHT]->chosen, settings,
                      error);
}

void control_free(Control *control)
{
    free(control->asked[SIDE_LEFT]);
    free(control->asked[SIDE_RIGHT]);
    rig_free(&control->rig);
    *control = (Control){0};
}

bool control_is_up_to_date(const Control *control)
{
    bool same = control->history_count > 0 && control->used_adb == control->rig.settings->adb;
    for (Side side = 0; same && side < SIDE_COUNT; side++) {
        const RigLamp *lamp = &control->rig.lamps[side];
        same =
            control->frames_versions[side] == lamp->chosen->frames_version &&
            memcmp(control->asked[side], lamp->chosen->weights, lamp->count * sizeof(float)) == 0;
    }
    return same;
}

static void add_to_history(Control *control, double time_s, double elapsed_s)
{
    if (control->history_count > 0 && time_s == control->history_time_s) {
        /* Replaces the last reading: the time is the same, and only the weights differ. */
        control->history_count--;
    } else if (elapsed_s == 0) {
        control->history_count = 0;
    }
    control->history_time_s = time_s;
    control->history[control->history_count++ % GLARE_HISTORY] = control->glare.worst;
}

bool control_step(Control *control, const WorldState *state, double elapsed_s, lid_error *error)
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        const RigLamp *lamp = &control->rig.lamps[side];
        memcpy(control->asked[side], lamp->chosen->weights, lamp->count * sizeof(float));
        control->frames_versions[side] = lamp->chosen->frames_version;
    }
    control->used_adb = control->rig.settings->adb;
    if (!rig_step(&control->rig, states_of_world(state->world), state, elapsed_s, error)) {
        return false;
    }
    control->glare = photometers_read(&control->rig, state);
    add_to_history(control, state->time_s, elapsed_s);
    return true;
}
