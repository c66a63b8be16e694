#include "formats/lamp/reading/colour_corrections.h"

#include "base/maths.h"
#include "photometry/resample.h"

/* Blurred light mixes as X, Y and Z do. With a weight of I / y at each node, those are the weight
 * times x, y and 1 - x - y, so the mixture's x and y are weighted means. */
static bool blur_weighted(const Correcting *job, const Distribution *table, ColourMap *map,
                          const Correcting *moving)
{
    /* Keeps the products within a table's limit, and gives a dark node a colour too. */
    const double scale = 1e-3;
    const double least_cd = 1e-9;
    Distribution weight;
    bool ok = distribution_copy(&weight, table, job->error) &&
              (!job->dark || distribution_add(&weight, job->dark, -1, job->error));
    for (size_t i = 0; ok && i < distribution_size(&weight); i++) {
        weight.cd[i] = (float)(scale * fmax(weight.cd[i], least_cd) / map->y.cd[i]);
        map->x.cd[i] *= weight.cd[i];
        map->y.cd[i] *= weight.cd[i];
    }
    ok = ok && correct_source(moving, &weight) && correct_source(moving, &map->x) &&
         correct_source(moving, &map->y);
    for (size_t i = 0; ok && i < distribution_size(&weight); i++) {
        /* Resampling may add nodes that no light reaches. Any colour serves for those. */
        bool is_lit = weight.cd[i] > 0;
        map->y.cd[i] = is_lit ? CLAMP(map->y.cd[i] / weight.cd[i], 0.004f, 1) : 1.0f / 3;
        map->x.cd[i] = is_lit ? MIN(map->x.cd[i] / weight.cd[i], 1 - map->y.cd[i]) : 1.0f / 3;
    }
    distribution_free(&weight);
    return ok;
}

bool correct_colour_map(const Correcting *job, const Distribution *table, ColourMap *map)
{
    Corrections moves = *job->corrections;
    moves.scale = moves.voltage_factor = moves.volts.first = 0;
    Correcting moving = *job;
    moving.corrections = &moves;
    moving.dark = NULL;
    if (moves.smooth_deg > 0) {
        return blur_weighted(job, table, map, &moving);
    }
    return correct_source(&moving, &map->x) && correct_source(&moving, &map->y);
}
