#include "simulation/meter.h"

#include "base/nodes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Moving the base costs each changed source's whole cookie, and then a reading is almost free. That
 * pays while few sources change. When many do, as while the beam bends, each reading adds up all
 * sources within its own small window. These figures affect only speed. */
enum {
    SOURCES_PER_CALM_CHANGE = 8,
    SETTLING_CYCLES = 4
};

bool meter_create(Meter *meter, const lid_lamp *lamp, lid_error *error)
{
    *meter = (Meter){lid_beam_create_as(lamp, (lid_beam_options){.keeps_base = true}),
                     .weights = calloc(lid_source_count(lamp), sizeof(float))};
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
    bool is_calm = changes * SOURCES_PER_CALM_CHANGE <= cycle->count;
    meter->unsettled_cycles = is_fresh  ? 0
                              : is_calm ? MAX(meter->unsettled_cycles - 1, 0)
                                        : SETTLING_CYCLES;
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
    lid_beam_combine_within(meter->beam, meter->unsettled_cycles > 0 ? meter->weights : NULL,
                            window_holding(at, count, lit));
    for (size_t i = 0; i < count; i++) {
        cd[i] = lid_beam_candela(meter->beam, (float)at[i].h_deg, (float)at[i].v_deg);
    }
}
