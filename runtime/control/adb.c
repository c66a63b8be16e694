/* The glare-free controller.
 *
 * The problem. Given the camera's boxes round other vehicles, shine as much of the high beam as
 * possible while no driver gets more than the glare limit, and change the light smoothly enough
 * that our own driver sees no flicker.
 *
 * How. Each step has four stages:
 *
 * 1. masks.c turns each box into a mask: a window in this lamp's own angles, with a limit in
 * candela. The window has a margin, and also covers where the vehicle will soon be.
 * 2. bend.c moves the high beam into the curve.
 * 3. planner.c dims that beam until each mask is within its limit. The result is the plan.
 * 4. The weights move toward the plan at a limited rate. As the masks look ahead, a source is
 *    already dark when the vehicle gets there.
 *
 * Stages 2 and 3 are the costly ones. Masks and the bend are rounded to steps, so that they often
 * stay the same from one cycle to the next, and the last plan can be kept. An imager is also masked
 * pixel by pixel, in lid_adb_mask_frame. */
#include "base/nodes.h"
#include "control/planner.h"

#include <stdlib.h>
#include <string.h>

#define BEND_LOOK_M 45.0   /* in a curve, the beam points at the road this far ahead */
#define BEND_STEP_DEG 0.25 /* finer than any segment; it saves bending afresh at each step */
#define IMAGER_HOLD_S 1.5f /* a choice: slower changes are no longer seen as flicker */

struct lid_adb {
    lid_adb_settings settings;
    Planner planner;
    float *asked_high;      /* before it was raised to the low beam */
    float *weights;         /* of the last step */
    float *counted_lm;      /* each source's flux if it counts for kept_flux, and else 0 */
    double high_lm, low_lm; /* the counted flux of the two beams */
    Masks masks, next_masks;
    double bend_deg;
    float imager_free_s[LID_MAX_IMAGERS]; /* for how long each might have been brighter */
    bool beams_changed, has_stepped, is_fading;
    lid_adb_result result;
};

static void start_from_modes(lid_adb *adb, const lid_lamp *lamp)
{
    for (size_t i = 0; i < adb->planner.count; i++) {
        adb->asked_high[i] = 1;
    }
    adb->beams_changed = true;
    /* A mode that is not there has the number -1, whose weights are NULL. */
    lid_adb_set_beams(adb, lid_mode_weights(lamp, (size_t)lid_mode_find(lamp, "low")),
                      lid_mode_weights(lamp, (size_t)lid_mode_find(lamp, "high")));
}

lid_adb *lid_adb_create(const lid_lamp *lamp, const lid_adb_settings *settings, lid_error *error)
{
    if (settings && !lid_adb_settings_check(settings, error)) {
        return NULL;
    }
    size_t count = lid_source_count(lamp);
    lid_adb *adb = calloc(1, sizeof *adb);
    if (adb) {
        adb->asked_high = calloc(3 * count, sizeof(float));
    }
    if (!((adb && adb->asked_high) || lid_fail_memory(error)) ||
        !lid_planner_create(&adb->planner, lamp, settings && settings->masks_frames, error)) {
        lid_adb_destroy(adb);
        return NULL;
    }
    adb->settings = settings ? *settings : lid_adb_defaults();
    adb->weights = adb->asked_high + count;
    adb->counted_lm = adb->weights + count;
    start_from_modes(adb, lamp);
    return adb;
}

void lid_adb_destroy(lid_adb *adb)
{
    if (adb) {
        lid_planner_free(&adb->planner);
        free(adb->asked_high);
        free(adb);
    }
}

const Spot *lid_adb_spots(const lid_adb *adb)
{
    return adb->planner.spots;
}

/* Tells whether anything changed. NaN becomes 0. */
VECTORISED static bool copy_weights(float *restrict to, const float *from, size_t count)
{
    int changes = 0;
    for (size_t i = 0; i < count; i++) {
        float weight = from[i] > 0 ? from[i] : 0;
        weight = MIN(weight, 1.0f);
        changes |= to[i] != weight;
        to[i] = weight;
    }
    return changes != 0;
}

void lid_adb_set_beams(lid_adb *adb, const float *low, const float *high)
{
    adb->beams_changed |= low && copy_weights(adb->planner.low, low, adb->planner.count);
    adb->beams_changed |= high && copy_weights(adb->asked_high, high, adb->planner.count);
}

VECTORISED static void leave_out(float *restrict counted_lm, const Planner *planner, Window window)
{
    float left_deg = (float)window.left_deg;
    float right_deg = (float)window.right_deg;
    for (size_t i = 0; i < planner->count; i++) {
        float h_deg = planner->middle_h_deg[i];
        int is_near = (h_deg > left_deg) & (h_deg < right_deg);
        counted_lm[i] = is_near ? 0 : counted_lm[i];
    }
}

static void choose_counted_sources(lid_adb *adb)
{
    const Planner *planner = &adb->planner;
    memcpy(adb->counted_lm, planner->flux_lm, planner->count * sizeof(float));
    for (const Mask *mask = adb->masks.items; mask < adb->masks.items + adb->masks.count; mask++) {
        if (!mask->is_sign) {
            leave_out(adb->counted_lm, planner,
                      window_widened(mask->window, FAR_FROM_VEHICLE_DEG, 0));
        }
    }
    adb->high_lm = lid_dot(planner->high, adb->counted_lm, planner->count);
    if (planner->is_assist || adb->high_lm <= 0) {
        memcpy(adb->counted_lm, planner->flux_lm, planner->count * sizeof(float));
        adb->high_lm = lid_dot(planner->high, adb->counted_lm, planner->count);
    }
    adb->low_lm = lid_dot(planner->low, adb->counted_lm, planner->count);
}

static float share_of_high_beam(const lid_adb *adb, double flux_lm)
{
    return adb->high_lm > 0 ? (float)(flux_lm / adb->high_lm) : 1;
}

static double bend_for_deg(const lid_adb *adb, float curvature_per_m)
{
    double most_deg = adb->settings.most_bend_deg;
    double bend_deg = isfinite(curvature_per_m) ? -degrees(curvature_per_m * BEND_LOOK_M / 2) : 0;
    return CLAMP(BEND_STEP_DEG * round(bend_deg / BEND_STEP_DEG), -most_deg, most_deg);
}

/* Does only what the changes since the last step call for. */
static void plan(lid_adb *adb, double bend_deg)
{
    Planner *planner = &adb->planner;
    if (adb->beams_changed) {
        for (size_t i = 0; i < planner->count; i++) {
            planner->high[i] = MAX(adb->asked_high[i], planner->low[i]);
        }
        lid_planner_take_beams(planner);
    }
    bool bend_changed = adb->beams_changed || bend_deg != adb->bend_deg;
    if (bend_changed) {
        lid_planner_bend(planner, bend_deg);
    }
    if (bend_changed || !lid_masks_equal(&adb->masks, &adb->next_masks)) {
        adb->masks = adb->next_masks;
        lid_planner_spare(planner, &adb->masks, adb->settings.planned_share);
        choose_counted_sources(adb);
        adb->result.planned_flux = share_of_high_beam(
            adb, adb->low_lm + lid_dot(planner->extra, adb->counted_lm, planner->count));
        adb->result.bent_flux =
            share_of_high_beam(adb, lid_dot(planner->bent, adb->counted_lm, planner->count));
        adb->is_fading = true;
    }
    adb->bend_deg = bend_deg;
    adb->beams_changed = false;
}

/* Moves each weight toward the plan, and tells whether any has further to go. */
VECTORISED static bool fade(float *restrict weights, const Planner *planner, float most_fall,
                            float most_rise)
{
    int is_short = 0;
    for (size_t i = 0; i < planner->count; i++) {
        float wanted = MIN(planner->low[i] + planner->extra[i], 1.0f);
        float weight = MAX(wanted, weights[i] - most_fall);
        weight = MIN(weight, weights[i] + most_rise);
        weights[i] = MAX(weight, planner->low[i]);
        is_short |= weights[i] != wanted;
    }
    return is_short != 0;
}

static bool has_vehicle_in(const Masks *masks, Window window)
{
    bool is_found = false;
    for (size_t i = 0; i < masks->count; i++) {
        is_found |= !masks->items[i].is_sign && windows_overlap(masks->items[i].window, window);
    }
    return is_found;
}

/* An imager's weight dims its whole field, and what a mask allows it can go up and down as the
 * vehicle crosses the low beam's edge. So while a vehicle is in that field, the imager grows
 * brighter only once it has been free to for a while. */
static void fade_with_imagers_held(lid_adb *adb, float elapsed_s, float most_fall, float most_rise)
{
    const Planner *planner = &adb->planner;
    float before[LID_MAX_IMAGERS];
    for (size_t i = 0; i < planner->imager_count; i++) {
        before[i] = adb->weights[planner->imagers[i].imager->source];
    }
    adb->is_fading = fade(adb->weights, planner, most_fall, most_rise);
    for (size_t i = 0; i < planner->imager_count; i++) {
        const lid_imager *imager = planner->imagers[i].imager;
        float *weight = &adb->weights[imager->source];
        adb->imager_free_s[i] = *weight > before[i] ? adb->imager_free_s[i] + elapsed_s : 0;
        if (adb->imager_free_s[i] > 0 && adb->imager_free_s[i] < IMAGER_HOLD_S && most_rise < 1 &&
            has_vehicle_in(&adb->masks, grid_window(&imager->lens_grid))) {
            *weight = MAX(before[i], planner->low[imager->source]);
            adb->is_fading = true;
        }
    }
}

lid_adb_result lid_adb_step(lid_adb *adb, const lid_adb_input *input, float *weights)
{
    const lid_adb_settings *settings = &adb->settings;
    lid_masks_find(&adb->next_masks, settings, input);
    bool fades = adb->has_stepped && input->elapsed_s > 0;
    /* Fading must never be what dazzles, so a vehicle that comes as a surprise is spared at once.
     */
    bool fades_down =
        fades && settings->fall_s > 0 && !lid_masks_surprise(&adb->next_masks, &adb->masks);
    float most_fall = fades_down ? input->elapsed_s / settings->fall_s : 1;
    float most_rise = fades && settings->rise_s > 0 ? input->elapsed_s / settings->rise_s : 1;
    plan(adb, bend_for_deg(adb, input->curvature_per_m));
    if (adb->is_fading) {
        fade_with_imagers_held(adb, input->elapsed_s, most_fall, most_rise);
        adb->result.kept_flux =
            share_of_high_beam(adb, lid_dot(adb->weights, adb->counted_lm, adb->planner.count));
    }
    adb->result.is_assist = adb->planner.is_assist;
    adb->has_stepped = true;
    memcpy(weights, adb->weights, adb->planner.count * sizeof *weights);
    return adb->result;
}

/* A vehicle gets only the low beam's share. A sign gets what its limit leaves. */
static double share_in_mask(const lid_adb *adb, const lid_imager *imager, const Mask *mask)
{
    double weight = adb->weights[imager->source];
    double low_share = weight > 0 ? adb->planner.low[imager->source] / weight : 1;
    if (!mask->is_sign) {
        return low_share;
    }
    double sign_cd = weight * lid_table_most_cd(&imager->grid, imager->on_cd, mask->window);
    return sign_cd > mask->limit_cd ? fmax(mask->limit_cd / sign_cd, low_share) : 1;
}

lid_status lid_adb_mask_frame(const lid_adb *adb, size_t number, const lid_frame *asked,
                              void *values)
{
    const lid_imager *imager = lid_imager_at(adb->planner.lamp, number);
    lid_frame_format format = asked ? asked->format : LID_FRAME_U8;
    bool is_known = format == LID_FRAME_U8 || format == LID_FRAME_U16 || format == LID_FRAME_FLOAT;
    if (!imager || !is_known ||
        (asked && (asked->columns != imager->columns || asked->rows != imager->rows))) {
        return LID_ERROR_INPUT;
    }
    lid_imager_copy_frame(imager, asked, values);
    for (const Mask *mask = adb->masks.items; mask < adb->masks.items + adb->masks.count; mask++) {
        double share = share_in_mask(adb, imager, mask);
        if (share < 1) {
            lid_imager_dim_window(imager, values, format, mask->window, share);
        }
    }
    return LID_OK;
}
