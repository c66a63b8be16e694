#include "formats/lamp/reading/c_gamma.h"

static bool runs_between(Axis axis, double first_deg, double last_deg)
{
    return axis_first_deg(axis) == first_deg && axis_last_deg(axis) == last_deg;
}

Symmetry symmetry_implied_by(Axis c)
{
    if (c.count == 1) {
        return SYMMETRY_ROTATIONAL;
    }
    if (runs_between(c, 0, 90)) {
        return SYMMETRY_QUADRANT;
    }
    if (runs_between(c, 0, 180)) {
        return SYMMETRY_C0_C180;
    }
    return runs_between(c, 90, 270) ? SYMMETRY_C90_C270 : SYMMETRY_NONE;
}

bool reading_add_c_gamma(Reading *reading, Span name, const Distribution *table, Symmetry symmetry,
                         size_t line)
{
    float *runs = malloc(distribution_size(table) * sizeof *runs);
    if (!runs) {
        return lid_fail_memory(reading->error);
    }
    for (size_t plane = 0; plane < table->h.count; plane++) {
        for (size_t y = 0; y < table->v.count; y++) {
            runs[plane * table->v.count + y] = table->cd[y * table->h.count + plane];
        }
    }
    PlaneSet planes = {symmetry, table->h, table->v, runs};
    bool ok = reading_add_planes(reading, name, &planes, line);
    free(runs);
    return ok;
}
