#include "shapes.h"

#include <stddef.h>

static double stray_light(const Emitter *emitter, double h_deg, double v_deg)
{
    double across = (h_deg - emitter->h_deg) / 4;
    double up = (v_deg - emitter->v_deg) / 4;
    double spread = 1 + across * across + up * up;
    double ghost = bell(h_deg + 1.2 * emitter->h_deg, 1.6) * bell(v_deg + emitter->v_deg, 1.6);
    return 4.5e-4 / (spread * sqrt(spread)) + 2e-4 * ghost;
}

double segment(const Emitter *emitter, double h_deg, double v_deg)
{
    double wide = soft_box(h_deg * (1 + 0.004 * v_deg) - emitter->h_deg, emitter->width_deg, 0.4);
    if (wide == 0) {
        return stray_light(emitter, h_deg, v_deg);
    }
    double tall = soft_box(v_deg - emitter->v_deg, emitter->height_deg, EDGE_BLUR_DEG);
    double fade = v_deg > 0 ? bell(v_deg, 2.6) : 0.3 + 0.7 * bell(v_deg + 0.4, 1.6);
    return wide * tall * fade + stray_light(emitter, h_deg, v_deg);
}

/* The broad foreground, under the same cut-off as the segments. */
double spread(const Emitter *emitter, double h_deg, double v_deg)
{
    double below = emitter->v_deg - v_deg;
    double tall = below > 0 ? exp(-pow(below / emitter->height_deg, 1.5)) : bell(below, 2.5);
    double lit = soft_step(CUT_OFF_DEG - v_deg, EDGE_BLUR_DEG);
    return bell(h_deg - emitter->h_deg, emitter->width_deg) * (tall * lit + 2e-3 * bell(v_deg, 9));
}

/* The step in the cut-off, which carries the low beam along the near side's verge. */
double shoulder(const Emitter *emitter, double h_deg, double v_deg)
{
    double top_deg = CUT_OFF_DEG + fmin(fmax(0.8 * h_deg, 0), 0.95);
    double offset_deg = h_deg - emitter->h_deg;
    double wide =
        offset_deg < 0 ? bell(offset_deg, 1.8) : exp(-pow(offset_deg / emitter->width_deg, 1.4));
    return wide * bell(v_deg - emitter->v_deg, emitter->height_deg) *
               soft_step(top_deg - v_deg, EDGE_BLUR_DEG) +
           stray_light(emitter, h_deg, v_deg);
}

double glow(const Emitter *emitter, double h_deg, double v_deg)
{
    return bell(h_deg - emitter->h_deg, emitter->width_deg) *
           bell(v_deg - emitter->v_deg, emitter->height_deg);
}

double low_beam(const Emitter *emitter, double h_deg, double v_deg)
{
    static const Emitter lobes[] = {
        {spread, 4500, 0, -1.8, 28, 4.2},
        {spread, 6500, 1, -1.2, 8, 1.4},
        {shoulder, 12000, 1.7, -0.5, 5, 0.9},
        {glow, 140, 0, 1.5, 16, 4},
    };
    double cd = 0;
    for (size_t i = 0; i < sizeof lobes / sizeof *lobes; i++) {
        cd += lobes[i].peak_cd * lobes[i].shape(&lobes[i], h_deg, v_deg);
    }
    (void)emitter;
    return cd;
}
