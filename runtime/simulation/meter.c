#include "simulation/meter.h"

#include "base/nodes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Moving the base costs each changed source's whole cookie, and then a reading is almost free. That
 * pays while few sources change. When many do, as while the beam bends, each reading adds up all
 * sources within its own small window, at a cost for each patch. This figure affects only speed. */
enum {
    TEXELS_PER_PATCH_READ = 40 /* that take as long to move */
};

static size_t most_calm_changes(const lid_lamp *lamp)
{
    size_t patch_count = 0;
    size_t texel_count = 1;
    for (size_t layer = 0; layer < lid_layer_count(lamp); layer++) {
        const lid_cookies *cookies = lid_lamp_cookies(lid_layer_at(lamp, layer));
        patch_count += cookies->patch_count;
        for (size_t i = 0; i < cookies->patch_count; i++) {
            texel_count += (size_t)cookies->patches[i].width * cookies->patches[i].height;
        }
    }
    return lid_source_count(lamp) * patch_count * TEXELS_PER_PATCH_READ / texel_count;
}

bool meter_create(Meter *meter, const lid_lamp *lamp, lid_error *error)
{
    *meter = (Meter){lid_beam_create_as(lamp, (lid_beam_options){.keeps_base = true}),
                     .weights = calloc(lid_source_count(lamp), sizeof(float)),
                     .most_calm_changes = most_calm_changes(lamp)};
    return (meter->beam && meter->weights) || lid_fail_memory(error);
}

void meter_free(Meter *meter)
{
    lid_beam_destroy(meter->beam);
    free(meter->weights);
    *meter = (Meter){0};
}

/* Gives the number of weights that have changed. */
VECTORISED static uint32_t take_weights(float *restrict kept, const float *weights, size_t count)
{
    uint32_t changes = 0;
    for (size_t i = 0; i < count; i++) {
        changes += kept[i] != weights[i];
        kept[i] = weights[i];
    }
    return changes;
}

void meter_follow(Meter *meter, const LampCycle *cycle, bool is_fresh)
{
    size_t changes = take_weights(meter->weights, cycle->weights, cycle->count);
    if (changes == 0 && meter->unsettled_cycles == 0) {
        return;
    }
    if (is_fresh) {
        meter->unsettled_cycles = 0;
    } else if (changes > meter->most_calm_changes) {
        /* Waiting this long costs as much as catching up does. */
        meter->unsettled_cycles = cycle->count / (meter->most_calm_changes + 1);
    } else if (meter->unsettled_cycles > 0) {
        meter->unsettled_cycles--;
    }
    if (meter->unsettled_cycles == 0) {
        lid_beam_set_base(meter->beam, meter->weights);
    }
}

/* The window that holds the directions within `lit`, a little wider since they become floats. */
static Window window_holding(const Angles *at, size_t count, Window lit)
{
    const double rounding_deg = 1e-4;
    lit = window_widened(lit, rounding_deg, rounding_deg);
    Window window = WINDOW_OF_NOTHING;
    for (size_t i = 0; i < count; i++) {
        if (window_holds(lit, at[i])) {
            window = window_union(window, window_at(at[i]));
        }
    }
    return window_widened(window, rounding_deg, rounding_deg);
}

void meter_read(Meter *meter, const LampCycle *cycle, const Angles *at, size_t count, double *cd)
{
    lid_cycle_show_frames(cycle, meter->beam, meter->frame_serials);
    Window lit = grid_window(lid_lamp_grid(cycle->lamp));
    Window needed = window_holding(at, count, lit);
    if (meter->unsettled_cycles > 0) {
        lid_beam_combine_within(meter->beam, meter->weights, needed);
    } else {
        lid_beam_show_base(meter->beam, NULL, needed);
    }
    for (size_t i = 0; i < count; i++) {
        cd[i] = lid_beam_candela(meter->beam, (float)at[i].h_deg, (float)at[i].v_deg);
    }
}
