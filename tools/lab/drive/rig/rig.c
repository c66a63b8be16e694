#include "tools/lab/drive/rig/rig.h"

#include "base/maths.h"
#include "formats/lamp/beam_frames.h"
#include "simulation/glare.h"

/* Below this share of the flux, a lamp is not doing its job. A design choice, from no regulation.
 */
#define LEAST_PLANNED_FLUX 0.8

/* A sign that is farther than this is too narrow to cost a fifth of the flux. */
#define DIMMED_SIGN_M 100.0

enum {
    PLACES_AT_ONCE = 128,
    MOST_WHOLE_BEAMS = 2 /* a low and a high beam; more sources are taken for segments */
};

bool lamp_find_low_mode(const Lamp *lamp, const AdbOptions *controller, const Mode **low,
                        lid_error *error)
{
    const char *name = controller->low_mode;
    *low = lamp_find_mode(lamp, name ? name : "low");
    return *low || !name ||
           lid_fail(error, lamp->path, 0, "there is no mode \"%.60s\" for --low", name);
}

/* The low beam's commands are rounded as they would be if that mode were chosen. */
static bool take_low_beam(RigLamp *lamp, const RigSettings *settings, lid_error *error)
{
    const Mode *low = NULL;
    bool ok = lamp_find_low_mode(lamp->chosen->lamp, &settings->controller, &low, error);
    if (low) {
        memcpy(lamp->least_commands, low->weights, lamp->count * sizeof(float));
        lid_dimming_to_flux((Dimming){1, lamp->chosen->dimming.bits}, lamp->least_commands,
                            lamp->count);
        memcpy(lamp->low_weights, low->weights, lamp->count * sizeof(float));
        lid_dimming_to_flux(lamp->chosen->dimming, lamp->low_weights, lamp->count);
    }
    return ok;
}

static bool create_lamp(RigLamp *lamp, const LabBeam *beam, const RigSettings *settings,
                        lid_error *error)
{
    size_t count = beam->lamp->sources.count;
    *lamp = (RigLamp){beam, count, calloc(4 * count, sizeof(float))};
    if (!lamp->commands) {
        return lid_fail_memory(error);
    }
    lamp->weights = lamp->commands + count;
    lamp->least_commands = lamp->weights + count;
    lamp->low_weights = lamp->least_commands + count;
    return take_low_beam(lamp, settings, error) && meter_create(&lamp->meter, beam->lamp, error);
}

bool rig_create(Rig *rig, const LabBeam *left, const LabBeam *right, const RigSettings *settings,
                lid_error *error)
{
    *rig = (Rig){.settings = settings, .kept_flux = NAN, .planned_flux = NAN};
    lid_adb_settings checked;
    return adb_options_settings(&settings->controller, &checked, error) &&
           create_lamp(&rig->lamps[SIDE_LEFT], left, settings, error) &&
           create_lamp(&rig->lamps[SIDE_RIGHT], right, settings, error);
}

void rig_free(Rig *rig)
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        free(rig->lamps[side].commands);
        lid_adb_destroy(rig->lamps[side].adb);

        meter_free(&rig->lamps[side].meter);
        for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
            masked_frame_free(&rig->lamps[side].masked[i]);
        }
    }
    *rig = (Rig){0};
}

bool beam_set_high(LabBeam *beam, const AdbOptions *controller, lid_error *error)
{
    const char *usual = lamp_find_mode(beam->lamp, "high") ? "high" : MODE_ALL;
    return beam_set_mode(beam, controller->high_mode ? controller->high_mode : usual, error);
}

static void obey(RigLamp *lamp, const float *commands)
{
    memcpy(lamp->weights, commands, lamp->count * sizeof(float));
    lid_dimming_to_flux(lamp->chosen->dimming, lamp->weights, lamp->count);
}

static bool create_controller(RigLamp *lamp, Side side, const RigSettings *settings,
                              lid_error *error)
{
    lid_adb_settings own;
    if (!adb_options_settings(&settings->controller, &own, error)) {
        return false;
    }
    own.lamp_left_m = (float)mounting_left_m(&settings->mounting, side);
    own.masks_frames = 1;
    lamp->adb = lid_adb_create(lamp->meter.cookies, &own, error);
    if (lamp->adb) {
        lid_adb_set_beams(lamp->adb, lamp->low_weights, NULL);
    }
    return lamp->adb != NULL;
}

/* Commands are rounded down, so as not to dazzle, but never to below the low beam. */
static void command_weights(RigLamp *lamp)
{
    float *restrict commands = lamp->commands;
    const float *least = lamp->least_commands;
    size_t count = lamp->count;
    memcpy(commands, lamp->weights, count * sizeof(float));
    lid_dimming_to_commands(lamp->chosen->dimming, commands, count);
    for (size_t i = 0; i < count; i++) {
        commands[i] = MAX(commands[i], least[i]);
    }
}

static bool run_controller(Rig *rig, Side side, const lid_adb_input *input, lid_error *error)
{
    RigLamp *lamp = &rig->lamps[side];
    if (!lamp->adb && !create_controller(lamp, side, rig->settings, error)) {
        return false;
    }
    obey(lamp, lamp->commands);
    lid_adb_set_beams(lamp->adb, NULL, lamp->weights);
    meter_set_base(&lamp->meter, lamp->weights);
    lid_adb_result result = lid_adb_step(lamp->adb, input, lamp->weights);
    command_weights(lamp);
    rig->kept_flux = fmin(rig->kept_flux, result.kept_flux);
    double planned_flux = result.planned_flux / result.bent_flux;
    if (!(planned_flux >= rig->planned_flux)) {
        rig->planned_flux = planned_flux;
        rig->is_assist = result.is_assist;
        rig->worse_side = side;
    }
    return true;
}

static bool ask_for_frames(Rig *rig, Side side, double time_s, lid_error *error)
{
    RigLamp *lamp = &rig->lamps[side];
    const lid_lamp *cookies = lamp->meter.cookies;
    for (size_t i = 0; i < lid_imager_count(cookies); i++) {
        lid_frame *chosen = &lamp->imagers[i].chosen;
        *chosen = frame_values(&lamp->chosen->frames[i], lid_imager_at(cookies, i));
        FrameVersion wanted = {chosen->values ? chosen : NULL, lamp->chosen->frames_version};
        FrameRequest request = {time_s, side, lamp->chosen->lamp, i};
        if (rig->supply.get && !rig->supply.get(rig->supply.context, &request, &wanted, error)) {
            return false;
        }
        rig_frame_set(&lamp->imagers[i].asked, wanted);
    }
    return true;
}

static bool show_frames(RigLamp *lamp, bool masks_them, lid_error *error)
{
    const lid_lamp *cookies = lamp->meter.cookies;
    for (size_t i = 0; i < lid_imager_count(cookies); i++) {
        RigImager *imager = &lamp->imagers[i];
        MaskedFrame *masked = &lamp->masked[i];
        if (masks_them &&
            !masked_frame_update(masked, lamp->adb, cookies, i, imager->asked.frame)) {
            return lid_fail_memory(error);
        }
        rig_frame_set(&imager->shown,
                      masks_them ? (FrameVersion){&masked->frame, masked->version}
                                 : (FrameVersion){imager->asked.frame, imager->asked.serial});
    }
    return true;
}

bool rig_step(Rig *rig, StateSource states, const WorldState *now, double elapsed_s,
              lid_error *error)
{
    const RigSettings *settings = rig->settings;
    rig->frame.count = 0;
    if (settings->adb || rig->outside.step) {
        camera_report(settings, states, now, &rig->frame);
    }
    float *commands[SIDE_COUNT];
    for (Side side = 0; side < SIDE_COUNT; side++) {
        RigLamp *lamp = &rig->lamps[side];
        commands[side] = memcpy(lamp->commands, lamp->chosen->weights, lamp->count * sizeof(float));
    }
    ControllerInput seen = {now->time_s, now->curvature_per_m, &rig->frame};
    if (rig->outside.step && !rig->outside.step(rig->outside.context, &seen, commands, error)) {
        return false;
    }
    /* A controller that has just been switched on has nothing to fade from. */
    lid_adb_input input = {rig->frame.objects, rig->frame.count, (float)now->curvature_per_m,
                           isnan(rig->kept_flux) ? 0 : (float)elapsed_s};
    rig->kept_flux = rig->planned_flux = NAN;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        if (!ask_for_frames(rig, side, now->time_s, error) ||
            (settings->adb && !run_controller(rig, side, &input, error)) ||
            !show_frames(&rig->lamps[side], settings->adb, error)) {
            return false;
        }
        RigLamp *lamp = &rig->lamps[side];
        obey(lamp, commands[side]);
        if (!settings->adb && elapsed_s == 0) {
            meter_set_base(&lamp->meter, lamp->weights);
        }
    }
    return true;
}

bool rig_shown_table(const Rig *rig, Side side, Distribution *table, lid_error *error)
{
    const RigLamp *lamp = &rig->lamps[side];
    LabBeam *beam = beam_create(lamp->chosen->lamp, error);
    if (!beam) {
        return false;
    }
    beam->uses_cookies = true;
    memcpy(beam->weights, lamp->weights, lamp->count * sizeof(float));
    bool ok = true;
    FoundImager found;
    for (size_t i = 0; ok && lamp_imager_at(beam->lamp, i, &found); i++) {
        ok = beam_set_frame(beam, found, lamp->imagers[i].shown.frame, error);
    }
    ok = ok && beam_table(beam, error);
    *table = beam->table;
    beam->table = (Distribution){0};
    beam_destroy(beam);
    return ok;
}

/* Signs, and a vehicle that is about to pass us, cost flux in any lamp. */
static bool costs_flux_anyway(const Rig *rig)
{
    bool has_other_cause = false;
    for (size_t i = 0; i < rig->frame.count; i++) {
        const lid_object *object = &rig->frame.objects[i];
        has_other_cause |=
            object->kind == LID_OBJECT_SIGN
                ? object->range_m < DIMMED_SIGN_M
                : object->kind != LID_OBJECT_PEDESTRIAN && object->range_m < GLARE_NEAREST_M;
    }
    return has_other_cause;
}

const char *rig_cause_of_darkness(const Rig *rig)
{
    if (!(rig->planned_flux < LEAST_PLANNED_FLUX) || rig->is_assist) {
        return NULL;
    }
    const Lamp *lamp = rig->lamps[rig->worse_side].chosen->lamp;
    const Mode *low = NULL;
    bool has_low_beam = lamp_find_low_mode(lamp, &rig->settings->controller, &low, NULL) && low;
    bool has_segments = lamp->sources.count > MOST_WHOLE_BEAMS || lamp_imager_count(lamp) > 0;
    if (!has_low_beam && !has_segments) {
        return "the glare-free beam darkens the road, since this lamp has no segments and no mode "
               "\"low\" to keep";
    }
    if (costs_flux_anyway(rig)) {
        return NULL;
    }
    return has_low_beam
               ? "stray light keeps this lamp from meeting the glare limit with a bright beam"
               : "stray light darkens the road, and this lamp has no mode \"low\" to keep (see "
                 "--low)";
}

static void add_lux(Rig *rig, Side side, const float *weights, const WorldState *state,
                    const Vec3d *places_m, size_t count, double *lx)
{
    WorldPose pose = mounted_pose(&rig->settings->mounting, state, side);
    Angles at[PLACES_AT_ONCE];
    double cd[PLACES_AT_ONCE];
    for (size_t i = 0; i < count; i++) {
        at[i] = angles_seen_from(&pose, places_m[i]);
    }
    RigLamp *lamp = &rig->lamps[side];
    meter_read(&lamp->meter, weights, lamp->imagers, at, count, cd);
    for (size_t i = 0; i < count; i++) {
        if (cd[i] > 0 && !state_hides(state, pose.origin_m, places_m[i])) {
            lx[i] += cd[i] / square(vec3d_distance(pose.origin_m, places_m[i]));
        }
    }
}

void rig_lux(Rig *rig, const WorldState *state, const Vec3d *places_m, size_t count, double *lx)
{
    memset(lx, 0, count * sizeof *lx);
    for (size_t first = 0; first < count; first += PLACES_AT_ONCE) {
        for (Side side = 0; side < SIDE_COUNT; side++) {
            if (!rig->settings->mounting.lamp_off[side]) {
                add_lux(rig, side, rig->lamps[side].weights, state, places_m + first,
                        MIN(count - first, PLACES_AT_ONCE), lx + first);
            }
        }
    }
}

double rig_low_beam_lux(Rig *rig, const WorldState *state, Vec3d place_m)
{
    double lx = 0;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        if (!rig->settings->mounting.lamp_off[side]) {
            add_lux(rig, side, rig->lamps[side].low_weights, state, &place_m, 1, &lx);
        }
    }
    return lx;
}
