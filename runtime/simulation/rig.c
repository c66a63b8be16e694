#include "simulation/rig.h"

#include "base/maths.h"
#include "simulation/glare.h"

#include <stdlib.h>
#include <string.h>

/* Below this share of the flux, a lamp is not doing its job. A design choice, from no regulation.
 */
#define LEAST_PLANNED_FLUX 0.8

/* A sign that is farther than this is too narrow to cost a fifth of the flux. */
#define DIMMED_SIGN_M 100.0

enum {
    PLACES_AT_ONCE = 128,
    MOST_WHOLE_BEAMS = 2 /* a low and a high beam; more sources are taken for segments */
};

void chosen_beam_show_frames(const ChosenBeam *chosen, lid_beam *beam)
{
    for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
        /* A beam refuses the imagers that its lamp does not have. */
        (void)lid_beam_set_frame(beam, i, chosen_beam_frame(chosen, i));
    }
}

const lid_beam *rig_lamp_low_beam(RigLamp *lamp)
{
    if (!lamp->low_beam_is_combined || lamp->low_frames_version != lamp->chosen.frames_version) {
        chosen_beam_show_frames(&lamp->chosen, lamp->low_beam);
        lid_beam_combine(lamp->low_beam, lamp->cycle.low_weights);
        lamp->low_beam_is_combined = true;
        lamp->low_frames_version = lamp->chosen.frames_version;
    }
    return lamp->low_beam;
}

/* The two beams that a controller is measured against. */
static bool add_reference_beams(RigLamp *lamp, const RigLampSetup *setup, lid_error *error)
{
    size_t count = lamp->cycle.count;
    lamp->low_beam = lid_beam_create(setup->lamp);
    lamp->high_weights = calloc(count, sizeof(float));
    if (!lamp->low_beam || !lamp->high_weights) {
        return lid_fail_memory(error);
    }
    memcpy(lamp->high_weights, setup->high_commands ? setup->high_commands : setup->chosen.commands,
           count * sizeof(float));
    lid_dimming_to_flux(setup->dimming, lamp->high_weights, count);
    for (size_t i = 0; i < count; i++) {
        lamp->high_weights[i] = MAX(lamp->high_weights[i], lamp->cycle.low_weights[i]);
    }
    return true;
}

bool rig_create(Rig *rig, const RigLampSetup lamps[SIDE_COUNT], const RigSettings *settings,
                const lid_adb_settings *controller, lid_error *error)
{
    *rig = (Rig){settings, *controller, .kept_flux = NAN, .planned_flux = NAN};
    for (Side side = 0; side < SIDE_COUNT; side++) {
        const RigLampSetup *setup = &lamps[side];
        RigLamp *lamp = &rig->lamps[side];
        lamp->chosen = setup->chosen;
        lamp->has_low_beam = setup->low_commands != NULL;
        if (!lid_cycle_create(&lamp->cycle, setup->lamp, setup->dimming, setup->low_commands,
                              error) ||
            !meter_create(&lamp->meter, setup->lamp, error) ||
            !add_reference_beams(lamp, setup, error)) {
            return false;
        }
    }
    return true;
}

void rig_free(Rig *rig)
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        lid_cycle_free(&rig->lamps[side].cycle);
        meter_free(&rig->lamps[side].meter);
        lid_beam_destroy(rig->lamps[side].low_beam);
        free(rig->lamps[side].high_weights);
    }
    *rig = (Rig){0};
}

/* Our own controller then leaves them dark too, since it only scales what it is asked for. */
static void darken_dead_sources(RigLamp *lamp)
{
    float *commands = lamp->cycle.commands;
    for (size_t i = 0; lamp->chosen.is_dead && i < lamp->cycle.count; i++) {
        commands[i] = lamp->chosen.is_dead[i] ? 0 : commands[i];
    }
}

static bool ask_outside(Rig *rig, StateSource states, const WorldState *now, lid_error *error)
{
    ControllerAnswer answer = {};
    for (Side side = 0; side < SIDE_COUNT; side++) {
        LampCycle *cycle = &rig->lamps[side].cycle;
        memcpy(cycle->commands, rig->lamps[side].chosen.commands, cycle->count * sizeof(float));
        cycle->masks.count = 0;
        answer.commands[side] = cycle->commands;
        answer.masks[side] = &cycle->masks;
    }
    if (rig->outside.step) {
        ControllerInput input = {now->time_s, now->curvature_per_m, &rig->sightings,
                                 car_motion(states, now)};
        if (!rig->outside.step(rig->outside.context, &input, &answer, error)) {
            return false;
        }
    }
    rig->turn_deg = answer.turn_deg;
    return true;
}

static bool ask_for_frames(Rig *rig, Side side, double time_s, lid_error *error)
{
    RigLamp *lamp = &rig->lamps[side];
    for (size_t i = 0; i < lid_imager_count(lamp->cycle.lamp); i++) {
        FrameVersion wanted = {chosen_beam_frame(&lamp->chosen, i), lamp->chosen.frames_version};
        FrameRequest request = {time_s, side, i};
        if (rig->supply.get && !rig->supply.get(rig->supply.context, &request, &wanted, error)) {
            return false;
        }
        lid_cycle_ask_frame(&lamp->cycle, i, wanted);
    }
    return true;
}

static bool run_controller(Rig *rig, Side side, const lid_adb_input *input, lid_error *error)
{
    LampCycle *cycle = &rig->lamps[side].cycle;
    double left_m = mounting_left_m(&rig->settings->mounting, side);
    if (!cycle->adb && !lid_cycle_add_controller(cycle, rig->controller, left_m, error)) {
        return false;
    }
    lid_adb_result result = lid_cycle_run_controller(cycle, input);
    rig->kept_flux = fmin(rig->kept_flux, result.kept_flux);
    double planned_flux = result.planned_flux / result.bent_flux;
    if (!(planned_flux >= rig->planned_flux)) {
        rig->planned_flux = planned_flux;
        rig->is_assist = result.is_assist;
        rig->worse_side = side;
    }
    return true;
}

bool rig_step(Rig *rig, StateSource states, const WorldState *now, double elapsed_s,
              lid_error *error)
{
    const RigSettings *settings = rig->settings;
    rig->sightings.count = 0;
    if (settings->adb || rig->outside.step) {
        camera_report(settings, states, now, &rig->sightings);
    }
    if (!ask_outside(rig, states, now, error)) {
        return false;
    }
    /* A controller that has just been switched on has nothing to fade from. */
    lid_adb_input input = {rig->sightings.objects, rig->sightings.count,
                           (float)now->curvature_per_m,
                           isnan(rig->kept_flux) ? 0 : (float)elapsed_s};
    rig->kept_flux = rig->planned_flux = NAN;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        RigLamp *lamp = &rig->lamps[side];
        if (!ask_for_frames(rig, side, now->time_s, error)) {
            return false;
        }
        darken_dead_sources(lamp);
        if (!settings->adb) {
            lid_cycle_run_as_asked(&lamp->cycle);
        } else if (!run_controller(rig, side, &input, error)) {
            return false;
        }
        meter_follow(&lamp->meter, &lamp->cycle, elapsed_s == 0);
    }
    return true;
}

/* Signs, and a vehicle that is about to pass us, cost flux in any lamp. */
static bool costs_flux_anyway(const Rig *rig)
{
    bool has_other_cause = false;
    for (size_t i = 0; i < rig->sightings.count; i++) {
        const lid_object *object = &rig->sightings.objects[i];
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
    const RigLamp *lamp = &rig->lamps[rig->worse_side];
    bool has_low_beam = lamp->has_low_beam;
    bool has_segments =
        lamp->cycle.count > MOST_WHOLE_BEAMS || lid_imager_count(lamp->cycle.lamp) > 0;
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

static double lux_from(const WorldPose *lamp, double cd, const WorldState *state, Vec3d place_m)
{
    return cd > 0 && !state_hides(state, lamp->origin_m, place_m)
               ? cd / square(vec3d_distance(lamp->origin_m, place_m))
               : 0;
}

static void add_lux(Rig *rig, Side side, const WorldState *state, const Vec3d *places_m,
                    size_t count, double *lx)
{
    Mounting turned = mounting_turned(rig->settings->mounting, rig->turn_deg);
    WorldPose pose = mounted_pose(&turned, state, side);
    Angles at[PLACES_AT_ONCE];
    double cd[PLACES_AT_ONCE];
    for (size_t i = 0; i < count; i++) {
        at[i] = angles_seen_from(&pose, places_m[i]);
    }
    RigLamp *lamp = &rig->lamps[side];
    meter_read(&lamp->meter, &lamp->cycle, at, count, cd);
    for (size_t i = 0; i < count; i++) {
        lx[i] += lux_from(&pose, cd[i], state, places_m[i]);
    }
}

void rig_lux(Rig *rig, const WorldState *state, const Vec3d *places_m, size_t count, double *lx)
{
    memset(lx, 0, count * sizeof *lx);
    for (size_t first = 0; first < count; first += PLACES_AT_ONCE) {
        for (Side side = 0; side < SIDE_COUNT; side++) {
            if (!rig->settings->mounting.lamp_off[side]) {
                add_lux(rig, side, state, places_m + first, MIN(count - first, PLACES_AT_ONCE),
                        lx + first);
            }
        }
    }
}

double rig_low_beam_lux(Rig *rig, const WorldState *state, Vec3d place_m)
{
    double lx = 0;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        if (!rig->settings->mounting.lamp_off[side]) {
            WorldPose pose = mounted_pose(&rig->settings->mounting, state, side);
            Angles at = angles_seen_from(&pose, place_m);
            double cd = lid_beam_candela(rig_lamp_low_beam(&rig->lamps[side]), (float)at.h_deg,
                                         (float)at.v_deg);
            lx += lux_from(&pose, cd, state, place_m);
        }
    }
    return lx;
}
