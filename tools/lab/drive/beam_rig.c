#include "tools/lab/drive/beam_rig.h"

#include "formats/lamp/beam_frames.h"
#include "tools/lab/pack/lid_write.h"

bool lamp_find_low_mode(const Lamp *lamp, const AdbOptions *controller, const Mode **low,
                        lid_error *error)
{
    const char *name = controller->low_mode;
    *low = lamp_find_mode(lamp, name ? name : "low");
    return *low || !name ||
           lid_fail(error, lamp->path, 0, "there is no mode \"%.60s\" for --low", name);
}

bool beam_set_high(LabBeam *beam, const AdbOptions *controller, lid_error *error)
{
    const char *usual = lamp_find_mode(beam->lamp, "high") ? "high" : MODE_ALL;
    return beam_set_mode(beam, controller->high_mode ? controller->high_mode : usual, error);
}

ChosenBeam beam_as_chosen(const LabBeam *beam)
{
    ChosenBeam chosen = {beam->weights, .frames_version = beam->frames_version,
                         .is_dead = beam->changes.is_off};
    const lid_lamp *cookies = beam->lamp->cookies;
    for (size_t i = 0; i < lid_imager_count(cookies); i++) {
        chosen.frames[i] = frame_values(&beam->frames[i], lid_imager_at(cookies, i));
    }
    return chosen;
}

/* The caller frees `*commands`, which stays NULL for a lamp with no low beam. */
static bool find_low_commands(const LabBeam *beam, const AdbOptions *controller, float **commands,
                              lid_error *error)
{
    const Mode *low = NULL;
    if (!lamp_find_low_mode(beam->lamp, controller, &low, error)) {
        return false;
    }
    size_t count = beam->lamp->sources.count;
    *commands = low ? calloc(count, sizeof **commands) : NULL;
    for (size_t i = 0; *commands && i < count; i++) {
        (*commands)[i] = beam_low_weight(beam, low, i);
    }
    return !low || *commands || lid_fail_memory(error);
}

static bool adds_to_low_beam(const LabBeam *beam, const float *low_commands)
{
    bool adds = false;
    for (size_t i = 0; i < beam->lamp->sources.count; i++) {
        adds |= beam->weights[i] > (low_commands ? low_commands[i] : 0);
    }
    return adds;
}

/* The beam that kept flux is a share of. A chosen beam is that, as it is for our controller, unless
 * it is just the lamp's default or no more than the low beam. The caller destroys it. */
static LabBeam *find_high_beam(const LabBeam *chosen, const float *low_commands,
                               const AdbOptions *controller, lid_error *error)
{
    LabBeam *high = beam_copy(chosen, error);
    bool is_chosen = !chosen->is_default && adds_to_low_beam(chosen, low_commands);
    if (high && !is_chosen && !beam_set_high(high, controller, error)) {
        beam_destroy(high);
        return NULL;
    }
    return high;
}

bool rig_create_for_beams(Rig *rig, LabBeam *const beams[SIDE_COUNT], const RigSettings *settings,
                          const AdbOptions *controller, lid_error *error)
{
    lid_adb_settings controller_settings;
    if (!adb_options_settings(controller, &controller_settings, error)) {
        return false;
    }
    RigLampSetup setups[SIDE_COUNT];
    float *low[SIDE_COUNT] = {0};
    LabBeam *high[SIDE_COUNT] = {0};
    bool ok = true;
    for (Side side = 0; ok && side < SIDE_COUNT; side++) {
        Lamp *lamp = beams[side]->lamp;
        ok = find_low_commands(beams[side], controller, &low[side], error) &&
             (high[side] = find_high_beam(beams[side], low[side], controller, error)) &&
             lamp_open_cookies(lamp, lamp->workers, error);
        if (ok) {
            setups[side] = (RigLampSetup){lamp->cookies, beams[side]->dimming, low[side],
                                          beam_as_chosen(beams[side]), high[side]->weights};
        }
    }
    ok = ok && rig_create(rig, setups, settings, &controller_settings, error);
    for (Side side = 0; side < SIDE_COUNT; side++) {
        free(low[side]);
        beam_destroy(high[side]);
    }
    return ok;
}

bool shown_table(Lamp *lamp, const LampCycle *cycle, Distribution *table, lid_error *error)
{
    LabBeam *beam = beam_create(lamp, error);
    if (!beam) {
        return false;
    }
    beam->uses_cookies = true;
    memcpy(beam->weights, cycle->weights, cycle->count * sizeof(float));
    bool ok = true;
    FoundImager found;
    for (size_t i = 0; ok && lamp_imager_at(beam->lamp, i, &found); i++) {
        ok = beam_set_frame(beam, found, cycle->imagers[i].shown.frame, error);
    }
    ok = ok && beam_table(beam, error);
    *table = beam->table;
    beam->table = (Distribution){0};
    beam_destroy(beam);
    return ok;
}
