#include "formats/lamp/export_rim.h"

#include "photometry/resample.h"

#include <string.h>

#define RIM_STEP_DEG 0.005

/* The rim's values are extended this far outside it, so that every cell which the rim crosses has
 * four lit corners. Extending them further would add flux. */
#define HELD_DEG (2.5 * RIM_STEP_DEG)

/* A side of the rim gets close nodes only if it strays no further than this from one row or column
 * of the table. Otherwise it would need too many. */
#define MOST_WANDER_DEG 0.6

enum {
    SIDES = 4,
    SIDE_SAMPLES = 1024,
    MOST_NODES = 1 << 22
};

/* The driver's angles of a sample of the left, right, bottom or top side. */
static Angles rim_place(const Distribution *beam, int side, int sample)
{
    Window box = distribution_own_window(beam);
    double share = (double)sample / SIDE_SAMPLES;
    Angles own = side < 2 ? (Angles){side == 0 ? box.left_deg : box.right_deg,
                                     mix(box.bottom_deg, box.top_deg, share)}
                          : (Angles){mix(box.left_deg, box.right_deg, share),
                                     side == 2 ? box.bottom_deg : box.top_deg};
    return distribution_seen_angles(beam, own);
}

static RimLoss side_loss(const Distribution *table, const Distribution *beam, int side)
{
    RimLoss worst = {0};
    for (int sample = 0; sample <= SIDE_SAMPLES; sample++) {
        Angles at = rim_place(beam, side, sample);
        RimLoss here = {at, distribution_cd(table, at), distribution_cd(beam, at)};
        worst = here.beam_cd - here.table_cd > worst.beam_cd - worst.table_cd ? here : worst;
    }
    return worst;
}

static bool add_angle(AngleList *angles, Axis within, double deg)
{
    deg = round(deg * 1e4) / 1e4 + 0.0;
    return deg <= axis_first_deg(within) || deg >= axis_last_deg(within) || LIST_PUSH(*angles, deg);
}

/* Adds close angles across the side, and one along it wherever it has wandered by a step. */
static bool add_side(AngleList angles[2], const Distribution *table, const Distribution *beam,
                     int side)
{
    const Axis axes[] = {table->h, table->v};
    int across = side >= 2;
    double path_deg[SIDE_SAMPLES + 1][2];
    double least_deg = INFINITY;
    double most_deg = -INFINITY;
    for (int i = 0; i <= SIDE_SAMPLES; i++) {
        Angles own = angles_in_axes(table->geometry, &table->orientation, rim_place(beam, side, i));
        path_deg[i][0] = own.h_deg;
        path_deg[i][1] = own.v_deg;
        least_deg = fmin(least_deg, path_deg[i][across]);
        most_deg = fmax(most_deg, path_deg[i][across]);
    }
    if (most_deg - least_deg > MOST_WANDER_DEG) {
        return true;
    }
    bool ok = true;
    long last = lround((most_deg + 2 * HELD_DEG) / RIM_STEP_DEG);
    for (long i = lround((least_deg - 2 * HELD_DEG) / RIM_STEP_DEG); ok && i <= last; i++) {
        ok = add_angle(&angles[across], axes[across], (double)i * RIM_STEP_DEG);
    }
    for (int i = 1, marked = 0; ok && i <= SIDE_SAMPLES; i++) {
        if (fabs(path_deg[i][across] - path_deg[marked][across]) >= RIM_STEP_DEG / 2) {
            double along_deg = RIM_STEP_DEG * round(path_deg[i][!across] / RIM_STEP_DEG);
            ok = add_angle(&angles[!across], axes[!across], along_deg);
            marked = i;
        }
    }
    return ok;
}

static void hold_axis(Axis held, Axis axis)
{
    memcpy(held.deg + 1, axis.deg, axis.count * sizeof *axis.deg);
    held.deg[0] = axis_first_deg(axis) - HELD_DEG;
    held.deg[axis.count + 1] = axis_last_deg(axis) + HELD_DEG;
}

static bool hold_rim(Distribution *held, const Distribution *beam, lid_error *error)
{
    if (!distribution_create(held, beam->h.count + 2, beam->v.count + 2, error)) {
        return false;
    }
    held->geometry = beam->geometry;
    held->orientation = beam->orientation;
    hold_axis(held->h, beam->h);
    hold_axis(held->v, beam->v);
    for (size_t i = 0; i < distribution_size(held); i++) {
        size_t x = CLAMP(i % held->h.count, 1, beam->h.count) - 1;
        size_t y = CLAMP(i / held->h.count, 1, beam->v.count) - 1;
        held->cd[i] = beam->cd[y * beam->h.count + x];
    }
    return true;
}

static bool resample_on(AngleList angles[2], Distribution *table, const Distribution *beam,
                        lid_error *error)
{
    Distribution held = {0};
    Distribution sharp = {0};
    bool ok = hold_rim(&held, beam, error) &&
              distribution_create_on(&sharp, angle_list_to_axis(&angles[0]),
                                     angle_list_to_axis(&angles[1]), error);
    sharp.geometry = table->geometry;
    sharp.orientation = table->orientation;
    ok = ok && distribution_add(&sharp, &held, 1, error);
    distribution_free(&held);
    distribution_free(table);
    *table = sharp;
    return ok;
}

bool rim_sharpen(Distribution *table, const Distribution *beam, RimLoss *loss, lid_error *error)
{
    const double faint_cd = 2e-4 * distribution_peak(beam).cd; /* the resampling's own tolerance */
    AngleList angles[2] = {0};
    bool ok = angle_list_add(&angles[0], table->h) && angle_list_add(&angles[1], table->v);
    for (int side = 0; ok && side < SIDES; side++) {
        RimLoss soft = side_loss(table, beam, side);
        ok = soft.beam_cd - soft.table_cd <= faint_cd || add_side(angles, table, beam, side);
    }
    size_t nodes = angles[0].count * angles[1].count;
    ok = (ok || lid_fail_memory(error)) &&
         (nodes == distribution_size(table) || nodes > MOST_NODES ||
          resample_on(angles, table, beam, error));
    free(angles[0].items);
    free(angles[1].items);
    *loss = (RimLoss){0};
    for (int side = 0; ok && side < SIDES; side++) {
        RimLoss left = side_loss(table, beam, side);
        *loss = left.beam_cd - left.table_cd > loss->beam_cd - loss->table_cd ? left : *loss;
    }
    return ok;
}
