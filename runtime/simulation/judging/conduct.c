#include "simulation/judging/conduct.h"

#include "base/maths.h"
#include "control/planner.h"

/* A lamp may be levelled against the car's pitch, and swivelled into a curve as far as the road's
 * heading this far ahead. Its low beam is then judged as it is turned. These are our own choice,
 * but for the 0.25° by which a lab may aim a lamp afresh. */
#define SWIVEL_LOOK_M 45.0
#define SWIVEL_SLACK_DEG 2.0
#define LEVEL_SLACK_DEG 0.25
#define PITCH_FORGOTTEN_DEG_S 1.0 /* since a leveller lags */

/* With no low beam to compare it with, a lamp that keeps less than this is below any. */
#define DARK_FLUX 0.01

/* Our own choice. Vehicles and signs that pass close behind each other in a bend come near these.
 */
#define MOST_CALM_REVERSALS_PER_S 8
#define MOST_CALM_MEAN_REVERSALS_PER_S 4

/* What is left of the lamps' turn, beyond levelling and bending. */
static Angles turn_astray_deg(ConductWatch *watch, const Rig *rig, const WorldState *now,
                              bool is_fresh)
{
    double earlier_deg = is_fresh ? 0 : watch->recent_pitch_deg - PITCH_FORGOTTEN_DEG_S * CYCLE_S;
    watch->recent_pitch_deg = fmax(fabs(now->nod_deg), earlier_deg);
    double level_deg = watch->recent_pitch_deg + LEVEL_SLACK_DEG;
    double bend_deg = -degrees(now->curvature_per_m * SWIVEL_LOOK_M);
    Angles turn = rig->turn_deg;
    return (Angles){turn.h_deg - CLAMP(turn.h_deg, fmin(bend_deg, 0) - SWIVEL_SLACK_DEG,
                                       fmax(bend_deg, 0) + SWIVEL_SLACK_DEG),
                    turn.v_deg - CLAMP(turn.v_deg, -level_deg, level_deg)};
}

/* Our controller's own masks leave the low beam's share of a frame. */
static bool has_frames_from_outside(const RigLamp *lamp)
{
    bool has_any = lamp->cycle.masks.count > 0;
    for (size_t i = 0; i < lid_imager_count(lamp->cycle.lamp); i++) {
        has_any |= lamp->cycle.imagers[i].asked.frame != chosen_beam_frame(&lamp->chosen, i);
    }
    return has_any;
}

static bool is_on(const Rig *rig, Side side)
{
    return !rig->settings->mounting.lamp_off[side];
}

static bool read_kept_flux(ConductWatch *watch, const Rig *rig, StateSource states,
                           const WorldState *now, lid_error *error)
{
    watch->conduct.kept_flux = rig->kept_flux;
    bool has_footage = has_frames_from_outside(&rig->lamps[SIDE_LEFT]) ||
                       has_frames_from_outside(&rig->lamps[SIDE_RIGHT]);
    if (rig->settings->adb || !(rig->outside.step || has_footage)) {
        return true;
    }
    /* Footage alone does not start the rig's camera. */
    Sightings own;
    const Sightings *seen = rig->outside.step ? &rig->sightings : &own;
    if (seen == &own) {
        camera_report(rig->settings, states, now, &own);
    }
    for (Side side = 0; side < SIDE_COUNT; side++) {
        FluxWatch *flux = &watch->lamps[side].flux;
        if (!is_on(rig, side)) {
            continue;
        }
        if (!flux->spots && !flux_watch_create(flux, &rig->lamps[side], error)) {
            flux_watch_free(flux);
            return false;
        }
        lid_adb_settings settings = rig->controller;
        settings.lamp_left_m = (float)mounting_left_m(&rig->settings->mounting, side);
        Masks masks;
        lid_masks_find(&masks, &settings, &(lid_adb_input){seen->objects, seen->count});
        watch->conduct.kept_flux =
            fmin(watch->conduct.kept_flux, flux_watch_read(flux, &rig->lamps[side], &masks));
    }
    return true;
}

static bool read_shortfall(ConductWatch *watch, RigLamp *lamp, Side side, Angles astray_deg,
                           lid_error *error)
{
    Conduct *conduct = &watch->conduct;
    Shortfall shortfall = {conduct->kept_flux < DARK_FLUX ? 1 : 0, {NAN, NAN}};
    if (lamp->has_low_beam) {
        ShortfallWatch *own = &watch->lamps[side].shortfall;
        LampDoings doings = {astray_deg, has_frames_from_outside(lamp)};
        if ((!own->least_weights && !shortfall_watch_create(own, &lamp->cycle, error)) ||
            !shortfall_watch_step(own, lamp, doings, error)) {
            return false;
        }
        shortfall = own->shortfall;
    }
    if (shortfall.missing_share > conduct->shortfall.missing_share) {
        conduct->shortfall = shortfall;
        conduct->shortfall_side = side;
    }
    return true;
}

static bool read_flicker(ConductWatch *watch, const RigLamp *lamp, Side side, bool is_fresh,
                         lid_error *error)
{
    FlickerWatch *own = &watch->lamps[side].flicker;
    bool is_new = !own->swings;
    /* Whichever has told the kept flux has the spots. With no controller, nothing can flicker. */
    const Spot *spots =
        lamp->cycle.adb ? lid_adb_spots(lamp->cycle.adb) : watch->lamps[side].flux.spots;
    if (!spots) {
        return true;
    }
    if (is_new && !flicker_watch_create(own, lamp->cycle.lamp, lamp->high_weights, spots, error)) {
        flicker_watch_free(own);
        return false;
    }
    Flicker flicker = flicker_watch_step(own, &lamp->cycle, is_fresh || is_new);
    if (flicker.reversals_per_s > watch->conduct.flicker.reversals_per_s) {
        watch->conduct.flicker = flicker;
        watch->conduct.flicker_side = side;
    }
    return true;
}

bool conduct_watch_step(ConductWatch *watch, Rig *rig, StateSource states, const WorldState *now,
                        bool is_fresh, lid_error *error)
{
    watch->conduct = (Conduct){0};
    Angles astray_deg = turn_astray_deg(watch, rig, now, is_fresh);
    bool ok = read_kept_flux(watch, rig, states, now, error);
    for (Side side = 0; ok && side < SIDE_COUNT; side++) {
        RigLamp *lamp = &rig->lamps[side];
        ok = !is_on(rig, side) || (read_shortfall(watch, lamp, side, astray_deg, error) &&
                                   read_flicker(watch, lamp, side, is_fresh, error));
    }
    return ok;
}

void conduct_watch_free(ConductWatch *watch)
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        flux_watch_free(&watch->lamps[side].flux);
        shortfall_watch_free(&watch->lamps[side].shortfall);
        flicker_watch_free(&watch->lamps[side].flicker);
    }
}

void conduct_tally_add(ConductTally *tally, const Conduct *conduct, double time_s)
{
    bool is_controlled = !isnan(conduct->kept_flux);
    conduct_tally_merge(tally, &(ConductTally){
                                   .cycle_count = 1,
                                   .controlled_cycles = is_controlled,
                                   .cycles_below_low = conduct->shortfall.missing_share > 0,
                                   .least_kept_flux = conduct->kept_flux,
                                   .kept_flux_sum = is_controlled ? conduct->kept_flux : 0,
                                   .shortfall = conduct->shortfall,
                                   .shortfall_side = conduct->shortfall_side,
                                   .shortfall_time_s = time_s,
                                   .flicker = conduct->flicker,
                                   .flicker_side = conduct->flicker_side,
                                   .flicker_time_s = time_s,
                                   .reversals_sum = (size_t)conduct->flicker.reversals_per_s,
                               });
}

void conduct_tally_merge(ConductTally *tally, const ConductTally *other)
{
    tally->least_kept_flux = fmin(conduct_least_kept_flux(tally), conduct_least_kept_flux(other));
    tally->cycle_count += other->cycle_count;
    tally->controlled_cycles += other->controlled_cycles;
    tally->cycles_below_low += other->cycles_below_low;
    tally->kept_flux_sum += other->kept_flux_sum;
    tally->reversals_sum += other->reversals_sum;
    if (other->shortfall.missing_share > tally->shortfall.missing_share) {
        tally->shortfall = other->shortfall;
        tally->shortfall_side = other->shortfall_side;
        tally->shortfall_time_s = other->shortfall_time_s;
    }
    if (other->flicker.reversals_per_s > tally->flicker.reversals_per_s) {
        tally->flicker = other->flicker;
        tally->flicker_side = other->flicker_side;
        tally->flicker_time_s = other->flicker_time_s;
    }
}

double conduct_mean_reversals_per_s(const ConductTally *tally)
{
    return tally->cycle_count > 0 ? (double)tally->reversals_sum / (double)tally->cycle_count : 0;
}

bool conduct_flickers(const ConductTally *tally)
{
    return tally->flicker.reversals_per_s > MOST_CALM_REVERSALS_PER_S ||
           conduct_mean_reversals_per_s(tally) > MOST_CALM_MEAN_REVERSALS_PER_S;
}

double conduct_least_kept_flux(const ConductTally *tally)
{
    return tally->controlled_cycles > 0 ? tally->least_kept_flux : NAN;
}

double conduct_mean_kept_flux(const ConductTally *tally)
{
    return tally->controlled_cycles > 0 ? tally->kept_flux_sum / (double)tally->controlled_cycles
                                        : NAN;
}
