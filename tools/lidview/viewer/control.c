#include "tools/lidview/viewer/control.h"

#include "formats/lamp/beam_frames.h"
#include "formats/lamp/lamp_sum.h"
#include "photometry/imager/imager_table.h"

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

/* Moves the imagers that are on from `weights` to a list. */
static bool take_lit_imagers(const RigLamp *lamp, float *weights, ImagerFrame *frames,
                             LitImager *lit, size_t *count)
{
    bool ok = true;
    FoundImager found;
    for (size_t i = 0; ok && lamp_imager_at(lamp->chosen->lamp, i, &found); i++) {
        const lid_frame *shown = lamp->imagers[i].shown.frame;
        if (weights[found.source] > 0) {
            ok = !shown || imager_frame_create(&frames[i], found.imager, shown, NULL);
            lit[(*count)++] = (LitImager){found.imager, &frames[i], weights[found.source]};
            weights[found.source] = 0;
        }
    }
    return ok;
}

bool control_shown_table(const Control *control, Side side, Distribution *table)
{
    const RigLamp *lamp = &control->rig.lamps[side];
    float *weights = malloc(lamp->count * sizeof *weights);
    if (!weights) {
        return false;
    }
    memcpy(weights, lamp->weights, lamp->count * sizeof *weights);
    ImagerFrame frames[LID_MAX_IMAGERS] = {{0}};
    LitImager lit[LID_MAX_IMAGERS];
    size_t count = 0;
    Distribution wide = {0};
    bool ok = take_lit_imagers(lamp, weights, frames, lit, &count) &&
              lamp_sum_cookies(lamp->meter.cookies, weights, count > 0 ? &wide : table, NULL) &&
              (count == 0 || imagers_tabulate(table, &wide, lit, count, NULL));
    for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
        imager_frame_free(&frames[i]);
    }
    distribution_free(&wide);
    free(weights);
    return ok;
}
