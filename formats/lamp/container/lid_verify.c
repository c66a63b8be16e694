#include "formats/lamp/container/lid_verify.h"

#include "core/maths.h"
#include "formats/lamp/container/lamp_parts.h"
#include "formats/lamp/container/lid_write.h"
#include "formats/lamp/lamp_colour.h"
#include "photometry/cookies/cookie_expand.h"
#include "photometry/cookies/cookie_fit.h"
#include "photometry/imager/imager.h"
#include "photometry/resample.h"

#include <float.h>

typedef struct Verifier {
    const Lamp *lamp;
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
    const Lamp *lamp = verifier->lamp;
    if (!source_has_cookie(&lamp->sources.items[source])) {
        return true;
    }
    Distribution table;
    Distribution cookie = {0};
    Distribution on_grid = {0};
    bool ok = lamp_read_source(lamp, source, &verifier->coders[worker], &table, error) &&
              cookie_expand(&cookie, lamp->cookies, source,
                            grid_nodes_in(&lamp->grid, distribution_window(&table)), error) &&
              distribution_create_on(&on_grid, cookie.h, cookie.v, error) &&
              distribution_add(&on_grid, &table, 1, error);
    if (ok) {
        WorstNode node = compare(&on_grid, &cookie, lamp->tolerance);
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

static bool verify_sources(const Lamp *lamp, Workers workers, WorstNode *worst, lid_error *error)
{
    Verifier verifier = {.lamp = lamp};
    size_t count = lamp->is_compact ? 0 : lamp->sources.count;
    bool ok = parallel_for(workers, "verifying", count, verify_source, &verifier, error);
    for (size_t i = 0; i < MAX_WORKERS; i++) {
        keep_worse(worst, verifier.worst[i]);
    }
    for (size_t i = 0; ok && count > 0 && i < lid_imager_count(lamp->cookies); i++) {
        const lid_imager *stored = lid_imager_at(lamp->cookies, i);
        ok = verify_scan(lamp, stored, true, worst, error) &&
             verify_scan(lamp, stored, false, worst, error);
    }
    coders_free(verifier.coders, MAX_WORKERS);
    return ok;
}

bool lid_verify(Lamp *lamp, Workers workers, WorstNode *worst, lid_error *error)
{
    *worst = (WorstNode){0};
    LampParts parts = {0};
    bool ok = lid_container_check(lamp->container, error) &&
              lamp_open_cookies(lamp, workers, error) &&
              verify_sources(lamp, workers, worst, error) &&
              (lamp->is_compact || lamp_parts_of_file(&parts, lamp, error));
    for (size_t i = 0; ok && i < parts.count; i++) {
        ok = verify_sources(&parts.lamps[i], workers, worst, error);
    }
    lamp_parts_free(&parts);
    return ok;
}

bool lid_verify_colours(const Lamp *lamp, Workers workers, WorstNode *worst, lid_error *error)
{
    *worst = (WorstNode){0};
    const lid_lamp *cookies = lid_lamp_colour_excess(lamp->cookies);
    if (!cookies) {
        return true;
    }
    Lamp excess;
    bool ok = excess_lamp_create(&excess, lamp, error);
    excess.cookies = (lid_lamp *)cookies;
    excess.grid = lamp->grid;
    excess.tolerance = excess_tolerance(lamp->tolerance);
    ok = ok && verify_sources(&excess, workers, worst, error);
    excess_lamp_free(&excess);
    return ok;
}

static bool verify_beams(const Lamp *lamp, Workers workers, BeamMiss *worst, lid_error *error)
{
    BeamAudit audit = {.lamp = lamp,
                       .grid = &lamp->grid,
                       .cookies = lid_lamp_cookies(lamp->cookies),
                       .tolerance = beam_tolerance(lamp->tolerance)};
    return beam_audit(&audit, workers, worst, error);
}

bool lid_verify_beams(const Lamp *lamp, Workers workers, BeamMiss *worst, lid_error *error)
{
    *worst = (BeamMiss){0};
    if (lamp->is_compact) {
        return true;
    }
    LampParts parts = {0};
    bool ok = verify_beams(lamp, workers, worst, error) && lamp_parts_of_file(&parts, lamp, error);
    for (size_t i = 0; ok && i < parts.count; i++) {
        BeamMiss miss;
        ok = verify_beams(&parts.lamps[i], workers, &miss, error);
        *worst = miss.share > worst->share ? miss : *worst;
    }
    lamp_parts_free(&parts);
    return ok;
}
