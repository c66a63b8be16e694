#include "tools/lab/drive/rig/meter.h"

#include "base/nodes.h"
#include "tools/lab/pack/lid_write.h"

#include <math.h>

bool meter_create(Meter *meter, Lamp *lamp, lid_error *error)
{
    *meter = (Meter){0};
    if (!lamp_open_cookies(lamp, lamp->workers, error)) {
        return false;
    }
    meter->cookies = lamp->cookies;
    meter->beam = lid_beam_create_as(lamp->cookies, (lid_beam_options){.keeps_base = true});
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

/* Round those of the directions that the lamp shines toward, with room for rounding to floats. */
static Window window_round(const Angles *at, size_t count, Window lit)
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

void meter_read(Meter *meter, const float *weights, const RigImager *imagers, const Angles *at,
                size_t count, double *cd)
{
    for (size_t i = 0; i < lid_imager_count(meter->cookies); i++) {
        if (meter->frame_serials[i] != imagers[i].shown.serial) {
            meter->frame_serials[i] = imagers[i].shown.serial;
            lid_beam_set_frame(meter->beam, i, imagers[i].shown.frame);
        }
    }
    Window lit = grid_window(lid_lamp_grid(meter->cookies));
    lid_beam_combine_within(meter->beam, weights, window_round(at, count, lit));
    for (size_t i = 0; i < count; i++) {
        cd[i] = lid_beam_candela(meter->beam, (float)at[i].h_deg, (float)at[i].v_deg);
    }
}
