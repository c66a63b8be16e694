#include "simulation/meter.h"

#include "base/nodes.h"

#include <math.h>

bool meter_create(Meter *meter, const lid_lamp *lamp, lid_error *error)
{
    *meter = (Meter){lid_beam_create_as(lamp, (lid_beam_options){.keeps_base = true})};
    return meter->beam || lid_fail_memory(error);
}

void meter_free(Meter *meter)
{
    lid_beam_destroy(meter->beam);
    *meter = (Meter){0};
}

void meter_set_base(Meter *meter, const float *weights)
{
    lid_beam_set_base(meter->beam, weights);
}

/* The window that holds the directions within `lit`, a little wider since they become floats. */
static Window window_holding(const Angles *at, size_t count, Window lit)
{
    const double rounding_deg = 1e-4;
    lit = window_widened(lit, rounding_deg, rounding_deg);
    Window window = {INFINITY, -INFINITY, INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        if (window_holds(lit, at[i])) {
            window =
                window_union(window, (Window){at[i].h_deg, at[i].h_deg, at[i].v_deg, at[i].v_deg});
        }
    }
    return window_widened(window, rounding_deg, rounding_deg);
}

void meter_read(Meter *meter, const LampCycle *cycle, const float *weights, const Angles *at,
                size_t count, double *cd)
{
    lid_cycle_show_frames(cycle, meter->beam, meter->frame_serials);
    Window lit = grid_window(lid_lamp_grid(cycle->lamp));
    lid_beam_combine_within(meter->beam, weights, window_holding(at, count, lit));
    for (size_t i = 0; i < count; i++) {
        cd[i] = lid_beam_candela(meter->beam, (float)at[i].h_deg, (float)at[i].v_deg);
    }
}
