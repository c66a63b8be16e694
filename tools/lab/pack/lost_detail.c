#include "tools/lab/pack/lost_detail.h"

#include "base/nodes.h"
#include "tools/lab/pack/cookies/cookie_fit.h"

#include <math.h>

enum {
    /* Of many sources that are finer than their grid, a sample is enough to tell. */
    MOST_TRIED_SOURCES = 16,
    MOST_TRIED_NODES = 1 << 18
};

typedef struct Loss {
    double share; /* of the tolerance */
    size_t source;
    Angles at;
    double measured_cd, on_grid_cd;
} Loss;

static bool is_finer_than_grid(LampLayer layer, size_t source)
{
    const double rounding = 1.01;
    const ScanList *scans = &layer.lamp->sources.items[source].scans;
    bool is_finer = false;
    for (size_t i = 0; layer_has_cookie(layer, source) && i < scans->count; i++) {
        is_finer |= rounding * scans->items[i].h_step_deg < layer_grid(layer)->h_step_deg ||
                    rounding * scans->items[i].v_step_deg < layer_grid(layer)->v_step_deg;
    }
    return is_finer;
}

/* The table as a cookie has it: sampled at the grid's nodes, and bilinear between them. NaN in a
 * cell that the table's edge runs through. */
static double cd_on_grid(const Distribution *table, const lid_grid *grid, Angles at)
{
    double x = CLAMP((at.h_deg - grid->h_first_deg) / grid->h_step_deg, 0, grid->width - 1.001);
    double y = CLAMP((at.v_deg - grid->v_first_deg) / grid->v_step_deg, 0, grid->height - 1.001);
    double corners_cd[4];
    for (size_t i = 0; i < COUNT_OF(corners_cd); i++) {
        Angles corner = grid_angles(grid, (size_t)x + i % 2, (size_t)y + i / 2);
        corners_cd[i] = distribution_covers(table, corner) ? distribution_cd(table, corner) : NAN;
    }
    return mix(mix(corners_cd[0], corners_cd[1], x - floor(x)),
               mix(corners_cd[2], corners_cd[3], x - floor(x)), y - floor(y));
}

static bool try_source(LampLayer layer, size_t source, lid_tolerance tolerance, Loss *worst,
                       lid_error *error)
{
    Coder coder = {0};
    Distribution table;
    bool ok = lamp_read_source(layer.lamp, source, &coder, &table, error);
    size_t stride = 1 + distribution_size(&table) / MOST_TRIED_NODES;
    for (size_t i = 0; ok && i < distribution_size(&table); i += stride) {
        Angles at = distribution_seen_angles(&table, distribution_node_angles(&table, i));
        double cd = cd_on_grid(&table, layer_grid(layer), at);
        double share = fabs(cd - table.cd[i]) / tolerance_at_cd(tolerance, table.cd[i]);
        if (share > worst->share) {
            *worst = (Loss){share, source, at, table.cd[i], cd};
        }
    }
    distribution_free(&table);
    coder_free(&coder);
    return ok;
}

static bool find_worst_loss(LampLayer layer, lid_tolerance tolerance, Loss *worst, lid_error *error)
{
    size_t finer_count = 0;
    for (size_t i = 0; i < layer.lamp->sources.count; i++) {
        finer_count += is_finer_than_grid(layer, i);
    }
    size_t stride = 1 + finer_count / MOST_TRIED_SOURCES;
    bool ok = true;
    for (size_t i = 0, seen = 0; ok && i < layer.lamp->sources.count; i++) {
        if (is_finer_than_grid(layer, i) && seen++ % stride == 0) {
            ok = try_source(layer, i, tolerance, worst, error);
        }
    }
    return ok;
}

bool lamp_warn_of_lost_detail(Lamp *lamp, const Layering *layering, lid_tolerance tolerance,
                              lid_error *error)
{
    for (LampLayer layer = {lamp, layering, 0}; layer.number < layering->count; layer.number++) {
        Loss worst = {0};
        if (!find_worst_loss(layer, beam_tolerance(tolerance), &worst, error)) {
            return false;
        }
        if (worst.share > 1) {
            lamp_warn(lamp, lamp->path, 0,
                      "%.60s loses detail in the cookies, whose grid has to be as coarse as %.2g° "
                      "x %.2g°: at H %.4g°, V %.4g° they give %.4g cd for %.4g. Simulators, "
                      "lidview, drives and compact files use the cookies",
                      lamp->sources.items[worst.source].name, layer_grid(layer)->h_step_deg,
                      layer_grid(layer)->v_step_deg, worst.at.h_deg, worst.at.v_deg,
                      worst.on_grid_cd, worst.measured_cd);
        }
    }
    return true;
}
