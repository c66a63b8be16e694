#include "tools/lab/pack/lid_verify.h"

#include "base/maths.h"
#include "formats/lamp/lamp_colour.h"
#include "photometry/cookie_expand.h"
#include "photometry/imager/imager.h"
#include "photometry/resample.h"
#include "tools/lab/pack/cookies/cookie_fit.h"
#include "tools/lab/pack/lid_write.h"
#include "tools/lab/pack/lost_detail.h"

#include <float.h>

typedef struct Verifier {
    LampLayer layer;
    const lid_lamp *cookies; /* of that layer */
    lid_tolerance tolerance;
    Coder coders[MAX_WORKERS];
    WorstNode worst[MAX_WORKERS];
} Verifier;

static void keep_worse(WorstNode *worst, WorstNode node)
{
    if (node.share > worst->share || (node.share == worst->share && node.source < worst->source)) {
        *worst = node;
    }
}

static WorstNode compare(const Distribution *measured, const Distribution *cookie,
                         lid_tolerance tolerance)
{
    WorstNode worst = {0};
    size_t width = measured->h.count;
    /* Interpolating the measurements onto the grid rounds the last bits. */
    tolerance.relative = fmax(tolerance.relative, 4 * FLT_EPSILON);
    for (size_t i = 0; i < distribution_size(measured); i++) {
        double allowed_cd = tolerance_at_cd(tolerance, measured->cd[i]) + FLT_MIN;
        double miss_cd = fabs((double)cookie->cd[i] - measured->cd[i]);
        if (miss_cd > worst.share * allowed_cd) {
            worst = (WorstNode){
                .share = miss_cd / allowed_cd,
                .at = {measured->h.deg[i % width], measured->v.deg[i / width]},
                .measured_cd = measured->cd[i],
                .cookie_cd = cookie->cd[i],
            };
        }
    }
    return worst;
}

/* Outside the part of the grid compared here, both are zero. */
static bool verify_source(void *context, size_t source, int worker, lid_error *error)
{
    Verifier *verifier = context;
    const Lamp *lamp = verifier->layer.lamp;
    if (!layer_has_cookie(verifier->layer, source)) {
        return true;
    }
    Distribution table;
    Distribution cookie = {0};
    Distribution on_grid = {0};
    bool ok = lamp_read_source(lamp, source, &verifier->coders[worker], &table, error) &&
              cookie_expand(&cookie, verifier->cookies, source,
                            grid_nodes_in(layer_grid(verifier->layer), distribution_window(&table)),
                            error) &&
              distribution_create_on(&on_grid, cookie.h, cookie.v, error) &&
              distribution_add(&on_grid, &table, 1, error);
    if (ok) {
        WorstNode node = compare(&on_grid, &cookie, verifier->tolerance);
        node.source = source;
        keep_worse(&verifier->worst[worker], node);
    }
    distribution_free(&on_grid);
    distribution_free(&cookie);
    distribution_free(&table);
    return ok;
}

static bool verify_scan(const Lamp *lamp, const lid_imager *stored, bool is_on, WorstNode *worst,
                        lid_error *error)
{
    const Imager *imager = lamp->sources.items[stored->source].imager;
    Distribution measured = {0};
    bool ok = distribution_create_on_grid(&measured, &stored->grid, error) &&
              distribution_add(&measured, is_on ? &imager->on : &imager->off, 1, error);
    if (ok) {
        Distribution table = {.cd = (float *)(is_on ? stored->on_cd : stored->off_cd)};
        WorstNode node = compare(&measured, &table, lamp->tolerance);
        node.source = stored->source;
        keep_worse(worst, node);
    }
    distribution_free(&measured);
    return ok;
}

/* Cookies are compared only on their grid, so light outside it would be lost unnoticed. */
static bool holds_its_sources(const Lamp *lamp, const Layering *layering)
{
    for (size_t i = 0; i < lamp->sources.count; i++) {
        const LampSource *source = &lamp->sources.items[i];
        size_t layer = layering->of_source[i];
        if (!source->imager &&
            (layer == LID_NO_LAYER ||
             !window_holds_all(grid_window(&layering->grids[layer]), source->footprint.window))) {
            return false;
        }
    }
    return true;
}

/* Compares each source of a lamp, or of its excess of colour, with its cookie. */
static bool verify_sources(const Lamp *lamp, const lid_lamp *cookies, lid_tolerance tolerance,
                           Workers workers, WorstNode *worst, lid_error *error)
{
    Layering layering;
    bool ok = layering_of_cookies(&layering, cookies, error);
    for (size_t i = 0; ok && i < layering.count; i++) {
        Verifier verifier = {{lamp, &layering, i}, lid_layer_at(cookies, i), tolerance};
        ok = parallel_for(workers, "verifying", lamp->sources.count, verify_source, &verifier,
                          error);
        for (size_t k = 0; k < MAX_WORKERS; k++) {
            keep_worse(worst, verifier.worst[k]);
        }
        coders_free(verifier.coders, MAX_WORKERS);
    }
    layering_free(&layering);
    return ok;
}

static bool verify_imagers(const Lamp *lamp, WorstNode *worst, lid_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < lid_imager_count(lamp->cookies); i++) {
        const lid_imager *stored = lid_imager_at(lamp->cookies, i);
        ok = verify_scan(lamp, stored, true, worst, error) &&
             verify_scan(lamp, stored, false, worst, error);
    }
    return ok;
}

static bool verify_colours(const Lamp *lamp, WorstNode *worst, lid_error *error)
{
    const lid_lamp *cookies = lid_lamp_colour_excess(lamp->cookies);
    if (!cookies) {
        return true;
    }
    Lamp excess;
    bool ok = excess_lamp_create(&excess, lamp, error) &&
              verify_sources(&excess, cookies, excess_tolerance(lamp->tolerance), lamp->workers,
                             worst, error);
    lamp_free(&excess);
    return ok;
}

static bool verify_beams(const Lamp *lamp, const Layering *layering, BeamMiss *worst,
                         lid_error *error)
{
    for (LampLayer layer = {lamp, layering, 0}; layer.number < layering->count; layer.number++) {
        BeamAudit audit = {layer, lid_lamp_cookies(lid_layer_at(lamp->cookies, layer.number)),
                           layer_beam_tolerance(layer, lamp->tolerance)};
        BeamMiss miss;
        if (!beam_audit(&audit, lamp->workers, &miss, error)) {
            return false;
        }
        *worst = layer.number == 0 || miss.share > worst->share ? miss : *worst;
    }
    return true;
}

bool lid_verify(Lamp *lamp, Verification *result, lid_error *error)
{
    *result = (Verification){0};
    if (!lid_container_check(lamp->container, error) ||
        !lamp_open_cookies(lamp, lamp->workers, error)) {
        return false;
    }
    if (lamp->is_compact) {
        return true;
    }
    Layering layering;
    bool ok = layering_of_cookies(&layering, lamp->cookies, error) &&
              (layering.count == 1 || holds_its_sources(lamp, &layering) ||
               lid_fail_damaged(error, lamp->container, "a layer's grid cuts a source off")) &&
              verify_sources(lamp, lamp->cookies, lamp->tolerance, lamp->workers, &result->cookie,
                             error) &&
              verify_imagers(lamp, &result->cookie, error) &&
              verify_colours(lamp, &result->colour, error) &&
              verify_beams(lamp, &layering, &result->beam, error) &&
              lamp_warn_of_lost_detail(lamp, &layering, lamp->tolerance, error);
    layering_free(&layering);
    return ok;
}
