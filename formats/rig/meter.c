#include "formats/rig/meter.h"

#include "core/maths.h"
#include "formats/lamp/container/lid_write.h"

bool meter_create(Meter *meter, Lamp *lamp, lid_error *error)
{
    *meter = (Meter){0};
    if (!lamp_open_cookies(lamp, lamp->workers, error)) {
        return false;
    }
    meter->cookies = lamp->cookies;
    meter->part_count = MAX(lid_part_count(lamp->cookies), 1);
    bool ok = true;
    for (size_t i = 0; ok && i < meter->part_count; i++) {
        const lid_lamp *part =
            meter->part_count > 1 ? lid_part_at(lamp->cookies, i) : lamp->cookies;
        ok = lid_nearby_create(&meter->parts[i], part);
    }
    return ok || lid_fail_memory(error);
}

void meter_free(Meter *meter)
{
    for (size_t i = 0; i < meter->part_count; i++) {
        lid_nearby_free(&meter->parts[i]);
    }
    *meter = (Meter){0};
}

void meter_set_base(Meter *meter, const float *weights)
{
    for (size_t i = 0; i < meter->part_count; i++) {
        lid_nearby_set_base(&meter->parts[i], weights);
    }
}

static Window window_round(const Angles *at, size_t count, Window within)
{
    Window window = {INFINITY, -INFINITY, INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        if (window_holds(within, at[i])) {
            window =
                window_union(window, (Window){at[i].h_deg, at[i].h_deg, at[i].v_deg, at[i].v_deg});
        }
    }
    return window;
}

/* Bilinear, as lid_beam_candela is. */
static double interpolate(const lid_grid *grid, const float *nodes_cd, Angles at)
{
    double x = CLAMP((at.h_deg - grid->h_first_deg) / grid->h_step_deg, 0, grid->width - 1.0);
    double y = CLAMP((at.v_deg - grid->v_first_deg) / grid->v_step_deg, 0, grid->height - 1.0);
    size_t column = MIN((size_t)x, grid->width - 2);
    size_t row = MIN((size_t)y, grid->height - 2);
    const float *lower = nodes_cd + row * grid->width + column;
    const float *upper = lower + grid->width;
    double across = x - (double)column;
    return fmax(
        mix(mix(lower[0], lower[1], across), mix(upper[0], upper[1], across), y - (double)row), 0);
}

static void add_cookies(lid_nearby *part, const float *weights, const Angles *at, size_t count,
                        double *cd)
{
    const lid_grid *grid = lid_lamp_grid(part->lamp);
    Window whole = grid_window(grid);
    Window wanted = window_round(at, count, whole);
    if (wanted.left_deg > wanted.right_deg) {
        return;
    }
    NodeBox box = grid_nodes_in(grid, window_widened(wanted, grid->h_step_deg, grid->v_step_deg));
    const float *nodes_cd = lid_nearby_combine(part, weights, box);
    for (size_t i = 0; i < count; i++) {
        cd[i] += window_holds(whole, at[i]) ? interpolate(grid, nodes_cd, at[i]) : 0;
    }
}

static double imager_cd(Meter *meter, size_t number, RigFrame shown, Angles at)
{
    const lid_imager *imager = lid_imager_at(meter->cookies, number);
    lid_angles angles = {(float)at.h_deg, (float)at.v_deg};
    if (!shown.frame) {
        return lid_imager_ray_at(imager, angles).on_cd;
    }
    if (meter->frames[number].serial != shown.serial) {
        meter->frames[number].serial = shown.serial;
        meter->frames[number].mean = lid_frame_mean(imager, shown.frame);
    }
    return lid_imager_candela(imager, shown.frame, meter->frames[number].mean, angles);
}

void meter_read(Meter *meter, const float *weights, const RigImager *imagers, const Angles *at,
                size_t count, double *cd)
{
    memset(cd, 0, count * sizeof *cd);
    for (size_t i = 0; i < meter->part_count; i++) {
        add_cookies(&meter->parts[i], weights, at, count, cd);
    }
    for (size_t k = 0; k < lid_imager_count(meter->cookies); k++) {
        float weight = weights[lid_imager_at(meter->cookies, k)->source];
        for (size_t i = 0; weight > 0 && i < count; i++) {
            cd[i] += weight * imager_cd(meter, k, imagers[k].shown, at[i]);
        }
    }
}
