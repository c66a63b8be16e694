#include "formats/rig/meter.h"

#include "core/maths.h"
#include "formats/lamp/container/lid_write.h"

/* Measurements beyond this are unpacked anew for each reading, which is slow but stays right. */
#define MOST_TABLE_BYTES ((size_t)1 << 30)

bool meter_create(Meter *meter, Lamp *lamp, bool reads_lab_tables, lid_error *error)
{
    *meter = (Meter){.lamp = lamp};
    if (reads_lab_tables && !lamp->is_compact) {
        meter->tables = calloc(lamp->sources.count, sizeof *meter->tables);
        return meter->tables || lid_fail_memory(error);
    }
    return lamp_open_cookies(lamp, lamp->workers, error) &&
           (lid_region_create(&meter->region, lid_lamp_grid(lamp->cookies),
                              lid_lamp_cookies(lamp->cookies)->level_count) ||
            lid_fail_memory(error));
}

void meter_free(Meter *meter)
{
    for (size_t i = 0; meter->tables && i < meter->lamp->sources.count; i++) {
        distribution_free(&meter->tables[i]);
    }
    free(meter->tables);
    lid_region_free(&meter->region);
    coder_free(&meter->coder);
    *meter = (Meter){0};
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

static bool read_tables(Meter *meter, const float *weights, const Angles *at, size_t count,
                        double *cd, lid_error *error)
{
    Window wanted = window_widened(window_round(at, count, (Window){-180, 180, -90, 90}),
                                   JUMP_WIDTH_DEG, JUMP_WIDTH_DEG);
    for (size_t source = 0; source < meter->lamp->sources.count; source++) {
        Distribution *table = &meter->tables[source];
        if (weights[source] <= 0 ||
            !windows_overlap(meter->lamp->sources.items[source].footprint.window, wanted)) {
            continue;
        }
        bool is_new = !table->cd;
        if (is_new && !lamp_read_source(meter->lamp, source, &meter->coder, table, error)) {
            return false;
        }
        for (size_t i = 0; i < count; i++) {
            cd[i] += weights[source] * distribution_cd(table, at[i]);
        }
        if (is_new && meter->table_bytes > MOST_TABLE_BYTES) {
            distribution_free(table);
        } else if (is_new) {
            meter->table_bytes += distribution_size(table) * sizeof(float);
        }
    }
    return true;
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

/* One pass over the sources gives the part of the beam that holds all the directions. */
static void read_cookies(Meter *meter, const float *weights, const Angles *at, size_t count,
                         double *cd)
{
    const lid_grid *grid = lid_lamp_grid(meter->lamp->cookies);
    Window whole = grid_window(grid);
    Window wanted = window_round(at, count, whole);
    if (wanted.left_deg > wanted.right_deg) {
        return;
    }
    NodeBox box = grid_nodes_in(grid, window_widened(wanted, grid->h_step_deg, grid->v_step_deg));
    lid_region_combine(&meter->region, lid_lamp_cookies(meter->lamp->cookies), weights, box);
    for (size_t i = 0; i < count; i++) {
        cd[i] =
            window_holds(whole, at[i]) ? interpolate(grid, meter->region.levels[0].cd, at[i]) : 0;
    }
}

bool meter_read(Meter *meter, const float *weights, const Angles *at, size_t count, double *cd,
                lid_error *error)
{
    memset(cd, 0, count * sizeof *cd);
    if (meter->tables) {
        return read_tables(meter, weights, at, count, cd, error);
    }
    read_cookies(meter, weights, at, count, cd);
    return true;
}
