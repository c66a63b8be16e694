#include "simulation/judging/shortfall.h"

#include "base/maths.h"
#include "simulation/judging/lattice.h"

#include <string.h>

/* Other sources, with cookies of their own, never match the low beam exactly. */
#define MATCHING_SHARE 0.96f

/* The lower beam's table asks for no less than 64 cd anywhere, so fainter light is not needed. For
 * a very dim lamp, the share of its peak holds. */
#define LEAST_NEEDED_CD 50.0f
#define LEAST_NEEDED_SHARE 0.01f

/* All that the lower beam's table covers, and more finely where vehicles and the cut-off are. */
static const Lattice compared[] = {
    {{-15, 15, -2.05, 0.95}, 0.25, 0.15},
    {{-45, 45, -15, 4}, 1, 0.5},
};

bool shortfall_watch_create(ShortfallWatch *watch, const LampCycle *cycle, lid_error *error)
{
    *watch = (ShortfallWatch){calloc(2 * cycle->count, sizeof(float))};
    if (!watch->least_weights) {
        return lid_fail_memory(error);
    }
    watch->compared.weights = watch->least_weights + cycle->count;
    Dimming dimming = cycle->dimming;
    float step = dimming.bits > 0 ? 1 / (float)((1 << dimming.bits) - 1) : 0;
    for (size_t i = 0; i < cycle->count; i++) {
        /* However coarse the steps, switching a source off is more than rounding. */
        watch->least_weights[i] = fmaxf(cycle->low_commands[i] - step, cycle->low_commands[i] / 2);
    }
    dimming.bits = 0;
    lid_dimming_to_flux(dimming, watch->least_weights, cycle->count);
    return true;
}

void shortfall_watch_free(ShortfallWatch *watch)
{
    free(watch->least_weights);
    free(watch->needs.items);
    free(watch->at);
    free(watch->cd);
    *watch = (ShortfallWatch){0};
}

/* `beam` has the low beam. False when memory runs out. */
static bool list_needs(ShortfallWatch *watch, const lid_beam *beam)
{
    float peak_cd = 0;
    watch->needs.count = 0;
    for (const Lattice *lattice = compared; lattice < compared + COUNT_OF(compared); lattice++) {
        for (size_t i = 0; i < lattice_count(*lattice); i++) {
            Angles at = lattice_angles(*lattice, i);
            float cd = lid_beam_candela(beam, (float)at.h_deg, (float)at.v_deg);
            peak_cd = fmaxf(peak_cd, cd);
            if (!LIST_PUSH(watch->needs, (LowBeamNeed){at, cd})) {
                return false;
            }
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < watch->needs.count; i++) {
        if (watch->needs.items[i].low_cd > fminf(LEAST_NEEDED_CD, LEAST_NEEDED_SHARE * peak_cd)) {
            watch->needs.items[kept++] = watch->needs.items[i];
        }
    }
    watch->needs.count = kept;
    return true;
}

static bool find_needs(ShortfallWatch *watch, RigLamp *lamp, lid_error *error)
{
    lid_beam *least = lid_beam_create(lamp->cycle.lamp);
    bool ok = least && list_needs(watch, rig_lamp_low_beam(lamp));
    if (ok) {
        chosen_beam_show_frames(&lamp->chosen, least);
        lid_beam_combine(least, watch->least_weights);
    }
    for (size_t i = 0; ok && i < watch->needs.count; i++) {
        LowBeamNeed *need = &watch->needs.items[i];
        need->least_cd =
            MATCHING_SHARE * lid_beam_candela(least, (float)need->at.h_deg, (float)need->at.v_deg);
    }
    lid_beam_destroy(least);
    if (ok && !watch->at) {
        watch->at = calloc(watch->needs.capacity, sizeof *watch->at);
        watch->cd = calloc(watch->needs.capacity, sizeof *watch->cd);
    }
    watch->frames_version = lamp->chosen.frames_version;
    watch->has_compared = false;
    return (ok && watch->at && watch->cd) || lid_fail_memory(error);
}

VECTORISED static bool has_dimmer_source(const float *weights, const float *least, size_t count)
{
    int found = 0;
    for (size_t i = 0; i < count; i++) {
        found |= weights[i] < MATCHING_SHARE * least[i];
    }
    return found != 0;
}

static bool may_fall_short(const ShortfallWatch *watch, const LampCycle *cycle, LampDoings doings)
{
    bool has_low_imager = false;
    for (size_t i = 0; i < lid_imager_count(cycle->lamp); i++) {
        has_low_imager |= cycle->low_weights[lid_imager_at(cycle->lamp, i)->source] > 0;
    }
    return (has_low_imager && doings.has_other_frames) || doings.astray_deg.h_deg != 0 ||
           doings.astray_deg.v_deg != 0 ||
           has_dimmer_source(cycle->weights, watch->least_weights, cycle->count);
}

/* Tells whether the beam differs from the one that was noted last. */
static bool note_beam(ComparedBeam *noted, const LampCycle *cycle, Angles astray_deg)
{
    bool differs =
        astray_deg.h_deg != noted->astray_deg.h_deg || astray_deg.v_deg != noted->astray_deg.v_deg;
    noted->astray_deg = astray_deg;
    for (size_t i = 0; i < cycle->count; i++) {
        differs |= noted->weights[i] != cycle->weights[i];
        noted->weights[i] = cycle->weights[i];
    }
    for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
        differs |= noted->frame_serials[i] != cycle->imagers[i].shown.serial;
        noted->frame_serials[i] = cycle->imagers[i].shown.serial;
    }
    return differs;
}

/* Of directions that lack about the same share, the one where the low beam is brightest is named.
 */
static Shortfall compare(ShortfallWatch *watch, RigLamp *lamp, Angles astray_deg)
{
    const LowBeamNeed *needs = watch->needs.items;
    for (size_t i = 0; i < watch->needs.count; i++) {
        watch->at[i] =
            (Angles){needs[i].at.h_deg - astray_deg.h_deg, needs[i].at.v_deg - astray_deg.v_deg};
    }
    meter_read(&lamp->meter, &lamp->cycle, watch->at, watch->needs.count, watch->cd);
    Shortfall worst = {0};
    double worst_percent = 0;
    float worst_low_cd = 0;
    for (size_t i = 0; i < watch->needs.count; i++) {
        if (watch->cd[i] >= needs[i].least_cd) {
            continue;
        }
        double missing_share = 1 - watch->cd[i] / needs[i].low_cd;
        double percent = round(100 * missing_share);
        if (percent > worst_percent ||
            (percent == worst_percent && needs[i].low_cd > worst_low_cd)) {
            worst = (Shortfall){missing_share, needs[i].at};
            worst_percent = percent;
            worst_low_cd = needs[i].low_cd;
        }
    }
    return worst;
}

bool shortfall_watch_step(ShortfallWatch *watch, RigLamp *lamp, LampDoings doings, lid_error *error)
{
    if (!may_fall_short(watch, &lamp->cycle, doings)) {
        watch->has_compared = false;
        watch->shortfall = (Shortfall){0};
        return true;
    }
    bool has_needs = watch->cd && watch->frames_version == lamp->chosen.frames_version;
    if (!has_needs && !find_needs(watch, lamp, error)) {
        return false;
    }
    if (note_beam(&watch->compared, &lamp->cycle, doings.astray_deg) || !watch->has_compared) {
        watch->shortfall = compare(watch, lamp, doings.astray_deg);
        watch->has_compared = true;
    }
    return true;
}
