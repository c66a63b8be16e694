/* The problem: each cookie may be off by a little, but a beam adds up thousands of them, and must
 * still keep the beam's tolerance.
 *
 * So the beam's absolute tolerance is divided by the most sources that overlap at any node, and
 * each cookie is fitted to that share. For noisy scans that would mean storing all of the noise, so
 * a cookie may drop its source's noise, which should cancel in a sum. Whether it does is then
 * checked. If the errors are small enough even when they all add up (error_bound.h), we are done.
 * Otherwise real beams are compared with the measurements (beam_audit.h), and the sources are
 * fitted again, keeping the noise at the nodes that were off. If that costs too much or does not
 * help, the miss is reported. */
#include "tools/lab/pack/layer_fit.h"

#include "base/maths.h"
#include "base/nodes.h"
#include "tools/lab/pack/cookies/cookie_fit.h"
#include "tools/lab/pack/cookies/cover.h"

enum {
    /* This many texels are added up in well under a millisecond, so reducing them gains nothing. */
    FEW_TEXELS = 1 << 18,
    /* A second fit may cost the combiners MOST_GROWTH times as much as the first, or
     * AFFORDABLE_TEXELS if that is more. */
    MOST_GROWTH = 3,
    AFFORDABLE_TEXELS = 1 << 22,
    MOST_REFITS = 3
};

typedef struct LayerFit {
    LampLayer layer;
    Workers workers;
    FitSettings settings;
    size_t overlap; /* the most sources that reach any one node */

    Coder coders[MAX_WORKERS];
    Fitter fitters[MAX_WORKERS];
    Cookie *cookies; /* one a source */
} LayerFit;

static NodeBox window_of(const LayerFit *fit, size_t source)
{
    if (!layer_has_cookie(fit->layer, source)) {
        return (NodeBox){0};
    }
    return grid_nodes_in(&fit->settings.grid,
                         fit->layer.lamp->sources.items[source].footprint.window);
}

/* If the sources together have no more nodes than the beam, adding them up is cheap as it is. */
static bool gains_from_loss(const LayerFit *fit)
{
    const lid_grid *grid = &fit->settings.grid;
    uint64_t nodes = 0;
    for (size_t i = 0; i < fit->layer.lamp->sources.count; i++) {
        nodes += node_box_size(window_of(fit, i));
    }
    return nodes > MAX((uint64_t)grid->width * grid->height, (uint64_t)FEW_TEXELS);
}

/* Each window marks its four corners, and a summed-area table turns those marks into counts. */
static bool count_overlap(LayerFit *fit, lid_error *error)
{
    size_t stride = fit->settings.grid.width + 1;
    size_t height = fit->settings.grid.height;
    int32_t *counts = calloc(stride * (height + 1), sizeof *counts);
    if (!counts) {
        return lid_fail_memory(error);
    }
    for (size_t i = 0; i < fit->layer.lamp->sources.count; i++) {
        NodeBox box = window_of(fit, i);
        counts[box.bottom * stride + box.left]++;
        counts[box.bottom * stride + box.right]--;
        counts[box.top * stride + box.left]--;
        counts[box.top * stride + box.right]++;
    }
    int32_t most = 1;
    for (size_t y = 0; y < height; y++) {
        int32_t *row = counts + y * stride;
        int32_t running = 0;
        for (size_t x = 0; x < stride; x++) {
            running += row[x];
            row[x + stride] += row[x];
            most = MAX(most, running);
        }
    }
    fit->overlap = (size_t)most;
    free(counts);
    return true;
}

static bool choose_settings(LayerFit *fit, lid_tolerance tolerance, lid_error *error)
{
    FitSettings *settings = &fit->settings;
    settings->sampler = grid_sampler_create(&settings->grid, error);
    if (!settings->sampler || !count_overlap(fit, error)) {
        return false;
    }
    settings->tolerance = tolerance;
    settings->beam_tolerance = layer_beam_tolerance(fit->layer, tolerance);
    settings->share_of_beam_cd =
        fmin(tolerance.absolute_cd, settings->beam_tolerance.absolute_cd / (double)fit->overlap);
    settings->format = texel_format_for(tolerance);
    settings->lossy = gains_from_loss(fit);
    return true;
}

static bool fit_source(void *context, size_t source, int worker, lid_error *error)
{
    LayerFit *fit = context;
    if (!layer_has_cookie(fit->layer, source)) {
        return true;
    }
    Distribution table;
    bool ok =
        lamp_read_source(fit->layer.lamp, source, &fit->coders[worker], &table, error) &&
        cookie_fit(&fit->cookies[source], &table, &fit->settings, &fit->fitters[worker], error);
    distribution_free(&table);
    return ok;
}

static bool check_limits(size_t patch_count, size_t texel_count, lid_error *error)
{
    if (patch_count > LID_MAX_PATCHES) {
        return lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                           "the cookies need more than %d patches; raise --tolerance",
                           LID_MAX_PATCHES);
    }
    return texel_count <= LID_MAX_TEXELS ||
           lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                       "the cookies need more than %d texels; raise --tolerance", LID_MAX_TEXELS);
}

static void append_cookie(FittedLayer *fitted, const Cookie *cookie, size_t source)
{
    lid_cookies *all = &fitted->cookies;
    if (cookie->texel_bytes.count > 0) {
        memcpy((char *)all->texels + fitted->texel_count * lid_texel_size(all->format),
               cookie->texel_bytes.items, cookie->texel_bytes.count);
    }
    for (size_t i = 0; i < cookie->patches.count; i++) {
        lid_patch patch = cookie->patches.items[i];
        patch.source = (uint32_t)source;
        patch.first_texel = (uint32_t)fitted->texel_count;
        ((lid_patch *)all->patches)[all->patch_count++] = patch;
        all->level_count = MAX(all->level_count, patch.level + 1);
        fitted->texel_count += (size_t)lid_patch_stride(patch.width) * patch.height;
    }
}

static bool join_cookies(const LayerFit *fit, FittedLayer *fitted, lid_error *error)
{
    size_t source_count = fit->layer.lamp->sources.count;
    size_t patch_count = 0;
    size_t texel_bytes = 0;
    for (size_t i = 0; i < source_count; i++) {
        patch_count += fit->cookies[i].patches.count;
        texel_bytes += fit->cookies[i].texel_bytes.count;
    }
    lid_texel_format format = fit->settings.format;
    if (!check_limits(patch_count, texel_bytes / lid_texel_size(format), error)) {
        return false;
    }
    fitted->cookies = (lid_cookies){.texels = malloc(texel_bytes + 1),
                                    .format = format,
                                    .level_count = 1,
                                    .patches = calloc(patch_count + 1, sizeof(lid_patch))};
    if (!fitted->cookies.texels || !fitted->cookies.patches) {
        return lid_fail_memory(error);
    }
    for (size_t i = 0; i < source_count; i++) {
        append_cookie(fitted, &fit->cookies[i], i);
    }
    return true;
}

static bool fit_all(LayerFit *fit, FittedLayer *fitted, lid_error *error)
{
    size_t count = fit->layer.lamp->sources.count;
    fit->cookies = calloc(count, sizeof *fit->cookies);
    bool ok = (fit->cookies || lid_fail_memory(error)) &&
              parallel_for(fit->workers, "fitting", count, fit_source, fit, error) &&
              join_cookies(fit, fitted, error);
    for (size_t i = 0; fit->cookies && i < count; i++) {
        cookie_free(&fit->cookies[i]);
    }
    free(fit->cookies);
    return ok;
}

static bool holds_for_any_weights(LayerFit *fit)
{
    ErrorBound *all = &fit->fitters[0].bound;
    for (size_t i = 1; i < MAX_WORKERS; i++) {
        error_bound_merge(all, &fit->fitters[i].bound);
    }
    double quiet_cd = (double)MIN(all->quiet_count, fit->overlap) * fit->settings.share_of_beam_cd;
    double allowed_cd = fit->settings.beam_tolerance.absolute_cd;
    double noisy_share = error_bound_worst_share(all);
    return noisy_share == 0 || quiet_cd + noisy_share * allowed_cd <= allowed_cd;
}

static uint64_t combining_cost(const FittedLayer *fitted)
{
    return fitted->texel_count + (uint64_t)COVER_PATCH_COST * fitted->cookies.patch_count;
}

/* What it would cost at least to give every source a texel at each marked node. A run of marks
 * needs a patch, which the runs of a few rows can share. */
static uint64_t cost_of_marks(const LayerFit *fit, const uint8_t *marks)
{
    size_t nodes = (size_t)fit->settings.grid.width * fit->settings.grid.height;
    uint64_t cost = 0;
    for (size_t i = 0; i < nodes; i++) {
        bool starts_run = marks[i] && (i == 0 || !marks[i - 1]);
        cost += marks[i] + (starts_run ? COVER_PATCH_COST / COVER_BAND_ROWS : 0U);
    }
    return MIN(cost, nodes) * fit->overlap;
}

void lamp_warn_of_noise(Lamp *lamp, const FittedLayer *fitted)
{
    BeamMiss miss = fitted->miss;
    lid_tolerance tolerance = fitted->beam_tolerance;
    if (miss.share <= 1) {
        return;
    }
    lamp_warn(lamp, NULL, 0,
              "the sources' noise adds up to more than %g %% + %g cd: at H %g°, V %g° the beam "
              "\"%s\" is %.4g cd from the cookies, and %.4g cd as measured. Scan with less noise, "
              "or keep it all with pack --tolerance 0",
              100 * tolerance.relative, tolerance.absolute_cd, miss.at.h_deg, miss.at.v_deg,
              miss.beam_name, miss.cookie_cd, miss.measured_cd);
}

/* Errors that were taken for noise should cancel in a beam. Where they do not, as on a faint ghost
 * that all the sources share, this fits again with no allowance for noise at those nodes. */
static bool refit_where_errors_add_up(LayerFit *fit, FittedLayer *fitted, lid_error *error)
{
    uint64_t most_cost = MAX(MOST_GROWTH * combining_cost(fitted), (uint64_t)AFFORDABLE_TEXELS);
    BeamAudit audit = {
        .layer = fit->layer,
        .cookies = &fitted->cookies,
        .tolerance = fit->settings.beam_tolerance,
        .with_random_weights = true,
        .doubtful = calloc(fit->settings.grid.width, fit->settings.grid.height),
    };
    fit->settings.strict = audit.doubtful;
    BeamMiss miss = {0};
    bool ok = (audit.doubtful || lid_fail_memory(error)) &&
              beam_audit(&audit, fit->workers, &miss, error);
    for (int i = 0; ok && miss.share > 1 && i < MOST_REFITS; i++) {
        if (cost_of_marks(fit, audit.doubtful) > most_cost) {
            break;
        }
        fitted_layer_free(fitted);
        ok = fit_all(fit, fitted, error) && beam_audit(&audit, fit->workers, &miss, error);
    }
    fitted->miss = miss;
    fitted->beam_tolerance = audit.tolerance;
    free(audit.doubtful);
    return ok;
}

bool layer_fit(LampLayer layer, lid_tolerance tolerance, Workers workers, FittedLayer *fitted,
               lid_error *error)
{
    *fitted = (FittedLayer){0};
    LayerFit fit = {.layer = layer, .workers = workers, .settings.grid = *layer_grid(layer)};
    bool ok = choose_settings(&fit, tolerance, error) && fit_all(&fit, fitted, error) &&
              (holds_for_any_weights(&fit) || refit_where_errors_add_up(&fit, fitted, error));
    coders_free(fit.coders, MAX_WORKERS);
    for (size_t i = 0; i < MAX_WORKERS; i++) {
        fitter_free(&fit.fitters[i]);
    }
    grid_sampler_destroy(fit.settings.sampler);
    return ok;
}

void fitted_layer_free(FittedLayer *fitted)
{
    free((void *)fitted->cookies.texels);
    free((void *)fitted->cookies.patches);
    *fitted = (FittedLayer){0};
}
