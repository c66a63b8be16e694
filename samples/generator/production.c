#include "lamps.h"

/* The low beam as it comes off the line. `peak_cd` is a factor on its flux, `h_deg` and `v_deg`
 * are its errors of aim, and haze on its lens scatters light round the hot spot. */
static double production_sample(const Emitter *emitter, double h_deg, double v_deg)
{
    double own_h_deg = h_deg - emitter->h_deg;
    double own_v_deg = v_deg - emitter->v_deg;
    return low_beam(emitter, own_h_deg, own_v_deg) +
           emitter->stray_cd * bell(own_h_deg, 9) * bell(own_v_deg + 1, 4);
}

void measure_production_run(Lab *lab, double count)
{
    Scan *scan = &(Scan){.dark_noise_cd = 0.015, .decimals = 1};
    add_angles(&scan->h, -25, 0.25, 201);
    add_angles(&scan->v, -6, 0.1, 121);
    for (int i = 1; i <= (int)count; i++) {
        Emitter sample = {.shape = production_sample};
        sample.peak_cd = 0.9 + 0.06 * noise(lab);
        sample.h_deg = 0.2 * noise(lab);
        sample.v_deg = 0.12 * noise(lab);
        sample.stray_cd = 170 * exp(0.5 * noise(lab));
        char name[32];
        snprintf(name, sizeof name, "synthetic_%02d", i);
        write_scan(lab, name, &sample, scan);
    }
}
