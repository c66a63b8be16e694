/* The problem: store a source in as few texels as possible, so that it is quick to add up, while
 * every node stays within the tolerance. Most of a source is smooth and faint, and only a little of
 * it is sharp.
 *
 * The cookie is built like a Laplacian pyramid (Burt and Adelson 1983), except that each level is
 * stored only where it is needed. pyramid.c gives each level a target. Then, from the coarsest
 * level to the finest, we enlarge what the cookie gives so far, mark the nodes that miss the target
 * by too much, cover the marks with rectangles (cover.c), and store the rounded difference in each
 * rectangle as a patch. The finest level's target is the source itself, so the tolerance is kept
 * whatever the coarser levels did. If half floats are too imprecise for that, the source is fitted
 * again with one level. */
#include "tools/lab/pack/cookies/cookie_fit.h"

#include "base/half.h"
#include "base/maths.h"
#include "photometry/cookie_expand.h"
#include "photometry/footprint.h"

#include "tools/lab/pack/cookies/cover.h"
#include "tools/lab/pack/cookies/hot_spot.h"
#include "tools/lab/pack/cookies/noise_floor.h"

enum {
    /* Smaller sources get a single level; a choice that affects only size and speed. */
    LEAST_PYRAMID_NODES = 1024
};

/* How each pyramid level uses the tolerance. The figures were tuned for the least size and
 * combining time on the synthetic matrix and pixel lamps. Any values up to 1 are safe, since level
 * 0 corrects the remaining error. */
typedef struct LevelRule {
    /* The error, as a share of the tolerance, above which the level gets a patch. Level 0 leaves a
     * small margin for rounding in the combiners; coarse levels leave most of it for noise. */
    float allowed_miss;
    /* The quantisation step of the texels, as a share of the tolerance. Quantised texels compress
     * better. */
    float rounding_step;
    /* The share of the source's noise that the level tolerates. Downsampling has averaged out the
     * rest. */
    float noise_left;
} LevelRule;

static const LevelRule level_rules[LID_MAX_LEVELS] = {
    {0.98f, 0.5f, 1},     {0.8f, 0.25f, 1},    {0.45f, 0.2f, 1},     {0.3f, 0.15f, 0.8f},
    {0.25f, 0.15f, 0.5f}, {0.15f, 0.1f, 0.3f}, {0.15f, 0.1f, 0.15f}, {0.15f, 0.1f, 0},
};

typedef struct Fit {
    const FitSettings *settings;
    Fitter *fitter;
    Cookie *cookie;
    float relative;
    float share_cd; /* the settings' share_of_beam_cd */
    float noise_cd; /* the larger error that is allowed for noise; at least share_cd */
    NodeBox region; /* of the grid, at level 0 */
    bool kept_tolerance;

    uint32_t level;
    float absolute_cd; /* the tolerance at this level */
    PyramidLevel wanted;
    lid_plane reached; /* what the cookie gives so far at this level */
} Fit;

lid_tolerance default_tolerance(void)
{
    return (lid_tolerance){.relative = 0.01, .absolute_cd = 0.1};
}

lid_tolerance beam_tolerance(lid_tolerance of_cookie)
{
    const double cookies_in_beam = 20; /* makes the default 1 % + 2 cd */
    return (lid_tolerance){of_cookie.relative, cookies_in_beam * of_cookie.absolute_cd};
}

lid_texel_format texel_format_for(lid_tolerance tolerance)
{
    bool half_will_do = tolerance.relative >= 0.001 && tolerance.absolute_cd >= 0.00999;
    return half_will_do ? LID_TEXEL_HALF : LID_TEXEL_FLOAT;
}

static float power_of_two_below(float value)
{
    return lid_bits_float(lid_float_bits(value) & 0x7F800000U);
}

/* Rounding must not make the cookie negative, or a dark source would subtract from the light of
 * others. */
static uint16_t encode_half(float missing_cd, float reached_cd, float step_cd, float scale_cd)
{
    if (step_cd > 0) {
        missing_cd = step_cd * rintf(missing_cd / step_cd) + 0.0f;
        missing_cd += reached_cd + missing_cd < 0 ? step_cd : 0;
    }
    uint16_t half = lid_float_to_half(missing_cd / scale_cd);
    if (half > 0x8000 && reached_cd + lid_half_to_float(half) * scale_cd < 0) {
        half--;
    }
    return half;
}

static float half_scale_cd(const Fit *fit, NodeBox box)
{
    const float largest_texel = 16384;
    /* Patches compress best if most have the same scale. The scale follows the tolerance, so that
     * faint stray light does not need subnormal half floats, which a GPU may flush to zero. */
    float largest_cd = largest_texel * fminf(64 * fit->share_cd, 1);
    for (size_t y = box.bottom; y < box.top; y++) {
        for (size_t i = y * fit->reached.width + box.left; i < y * fit->reached.width + box.right;
             i++) {
            float missing_cd = fabsf(fit->wanted.target.cd[i] - fit->reached.cd[i]);
            largest_cd = MAX(largest_cd, missing_cd);
        }
    }
    return power_of_two_below(largest_cd / largest_texel);
}

/* The marks of the nodes where noise must be kept, for one row of this level; or NULL. */
static const uint8_t *strict_row(const Fit *fit, size_t y)
{
    const FitSettings *settings = fit->settings;
    if (!settings->strict || fit->level > 0) {
        return NULL;
    }
    return settings->strict + (fit->region.bottom + y) * settings->grid.width + fit->region.left;
}

static void encode_half_row(Fit *fit, NodeBox box, size_t y, float scale_cd, uint8_t *texels)
{
    const LevelRule *rule = &level_rules[fit->level];
    const uint8_t *strict = strict_row(fit, y);
    float step_share = fit->settings->lossy ? rule->rounding_step : 0;
    for (size_t x = box.left; x < box.right; x++, texels += sizeof(uint16_t)) {
        size_t i = y * fit->reached.width + x;
        float target_cd = fit->wanted.target.cd[i];
        float *reached_cd = &fit->reached.cd[i];
        float absolute_cd = strict && strict[x] ? fit->share_cd : fit->absolute_cd;
        float tolerance_cd = fit->relative * fit->wanted.least.cd[i] + absolute_cd;
        float step_cd = power_of_two_below(step_share * tolerance_cd);
        uint16_t half = encode_half(target_cd - *reached_cd, *reached_cd, step_cd, scale_cd);
        memcpy(texels, &half, sizeof half);
        *reached_cd += lid_half_to_float(half) * scale_cd;
        if (fit->level == 0 && fabsf(target_cd - *reached_cd) > rule->allowed_miss * tolerance_cd) {
            fit->kept_tolerance = false;
        }
    }
}

static void encode_float_row(Fit *fit, size_t first, size_t count, uint8_t *texels)
{
    for (size_t i = first; i < first + count; i++, texels += sizeof(float)) {
        float missing_cd = fit->wanted.target.cd[i] - fit->reached.cd[i];
        memcpy(texels, &missing_cd, sizeof missing_cd);
        fit->reached.cd[i] += missing_cd;
    }
}

static bool add_patch(Fit *fit, NodeBox box)
{
    bool is_half = fit->settings->format == LID_TEXEL_HALF;
    lid_patch patch = {
        .level = fit->level,
        .x = (uint16_t)((fit->region.left >> fit->level) + box.left),
        .y = (uint16_t)((fit->region.bottom >> fit->level) + box.bottom),
        .width = (uint16_t)(box.right - box.left),
        .height = (uint16_t)(box.top - box.bottom),
        .scale_cd = is_half ? half_scale_cd(fit, box) : 1,
    };
    size_t row_size = lid_patch_stride(patch.width) * lid_texel_size(fit->settings->format);
    Cookie *cookie = fit->cookie;
    if (!LIST_PUSH(cookie->patches, patch) ||
        !LIST_RESERVE(cookie->texel_bytes, row_size * patch.height)) {
        return false;
    }
    for (size_t y = box.bottom; y < box.top; y++) {
        uint8_t *texels = cookie->texel_bytes.items + cookie->texel_bytes.count;
        cookie->texel_bytes.count += row_size;
        memset(texels, 0, row_size);
        if (is_half) {
            encode_half_row(fit, box, y, patch.scale_cd, texels);
        } else {
            encode_float_row(fit, y * fit->reached.width + box.left, patch.width, texels);
        }
    }
    return true;
}

VECTORISED static void mark_misses(uint8_t *restrict marks, const Fit *fit, size_t y)
{
    float share = fit->settings->lossy ? level_rules[fit->level].allowed_miss : 0;
    float relative = share * fit->relative;
    float absolute_cd = share * fit->absolute_cd;
    size_t width = fit->reached.width;
    const float *target = fit->wanted.target.cd + y * width;
    const float *least = fit->wanted.least.cd + y * width;
    const float *reached = fit->reached.cd + y * width;
    uint8_t bit = (uint8_t)(1U << (y % COVER_BAND_ROWS));
    for (size_t x = 0; x < width; x++) {
        bool misses = fabsf(target[x] - reached[x]) > relative * least[x] + absolute_cd;
        marks[x] |= misses ? bit : 0;
    }
    const uint8_t *strict = strict_row(fit, y);
    for (size_t x = 0; strict && x < width; x++) {
        bool misses = fabsf(target[x] - reached[x]) > relative * least[x] + share * fit->share_cd;
        marks[x] |= misses && strict[x] ? bit : 0;
    }
}

/* Whether this is the finest level, and may drop noise. Its errors then go into the bound. */
static bool needs_bound(const Fit *fit)
{
    return fit->level == 0 && fit->absolute_cd > fit->share_cd;
}

/* This is done while the row is still in the cache. A row with a patch always counts, since the
 * patch changes it afterwards. */
static void judge_row_for_bound(const Fit *fit, size_t y)
{
    size_t width = fit->reached.width;
    fit->fitter->counts_row.items[y] =
        error_is_past_relative(fit->wanted.target.cd + y * width, fit->reached.cd + y * width,
                               width, fit->settings->beam_tolerance);
}

static bool patch_level(Fit *fit)
{
    uint8_t marks[LID_MAX_GRID_SIDE];
    Cover cover = {0};
    bool ok = LIST_RESERVE(fit->fitter->counts_row, fit->reached.height);
    for (uint32_t bottom = 0; ok && bottom < fit->reached.height; bottom += COVER_BAND_ROWS) {
        memset(marks, 0, fit->reached.width);
        for (uint32_t y = bottom; y < MIN(bottom + COVER_BAND_ROWS, fit->reached.height); y++) {
            mark_misses(marks, fit, y);
            if (needs_bound(fit)) {
                judge_row_for_bound(fit, y);
            }
        }
        ok = cover_add_band(&cover, marks, fit->reached.width, bottom);
    }
    for (size_t i = 0; ok && i < cover.boxes.count; i++) {
        NodeBox box = cover.boxes.items[i];
        ok = add_patch(fit, box);
        for (size_t y = box.bottom; needs_bound(fit) && y < box.top; y++) {
            fit->fitter->counts_row.items[y] = true;
        }
    }
    free(cover.boxes.items);
    return ok;
}

/* Fits from the coarsest level to the finest, exactly as the combiners will rebuild it, so that
 * each level corrects the rounding errors of the coarser ones. Odd and even levels alternate
 * between two buffers. */
static bool patch_levels(Fit *fit, const Pyramid *pyramid, uint32_t level_count)
{
    lid_plane finest = pyramid->levels[0].target;
    lid_plane second = pyramid->levels[1].target;
    size_t even_size = (size_t)finest.width * finest.height;
    size_t odd_size = (size_t)second.width * second.height;
    bool ok =
        LIST_RESERVE(fit->fitter->reached, even_size + odd_size + lid_enlarge_scratch(finest));
    float *memory = fit->fitter->reached.items;
    for (uint32_t level = level_count; ok && level-- > 0;) {
        lid_plane coarser = fit->reached;
        fit->level = level;
        /* The coarsest level holds the mean of a dark area. An error there is systematic, the same
         * in every source, so it would add up. That level therefore gets no allowance for noise. */
        float noise_left = level + 1 < level_count ? level_rules[level].noise_left : 0;
        fit->absolute_cd = fmaxf(fit->share_cd, noise_left * fit->noise_cd);
        fit->wanted = pyramid->levels[level];
        fit->reached = fit->wanted.target;
        fit->reached.cd = level % 2 ? memory + even_size : memory;
        if (level + 1 < level_count) {
            lid_kernels_best()->enlarge(fit->reached, coarser, memory + even_size + odd_size);
        } else {
            size_t nodes = (size_t)fit->reached.width * fit->reached.height;
            memset(fit->reached.cd, 0, nodes * sizeof(float));
        }
        ok = patch_level(fit);
    }
    return ok;
}

static bool fit_samples(Fit *fit, lid_plane samples, uint32_t level_count)
{
    const lid_grid *grid = &fit->settings->grid;
    NodeBox region = fit->region;
    PyramidShape shape = {
        .level_count = level_count,
        .inner_sides = {.left = region.left > 0,
                        .right = grid->width > region.right,
                        .bottom = region.bottom > 0,
                        .top = grid->height > region.top},
        .tolerance = {fit->relative, fit->noise_cd},
    };
    if (level_count > 1) {
        shape.hot_spot = hot_spot_find(samples, fit->noise_cd);
    }
    Pyramid pyramid;
    return pyramid_build(&pyramid, samples, &shape, &fit->fitter->pyramid) &&
           patch_levels(fit, &pyramid, level_count);
}

static bool fit_source(Fit *fit, const Distribution *source, NodeBox window, uint32_t level_count,
                       lid_error *error)
{
    NodeBox region = pyramid_region(window, &fit->settings->grid, level_count);
    fit->region = region;
    fit->kept_tolerance = true;
    fit->cookie->patches.count = 0;
    fit->cookie->texel_bytes.count = 0;
    Distribution on_grid;
    if (!grid_sample(fit->settings->sampler, source, region, &fit->fitter->samples, &on_grid,
                     error)) {
        return false;
    }
    lid_plane samples = {on_grid.cd, (uint32_t)on_grid.h.count, (uint32_t)on_grid.v.count};
    return fit_samples(fit, samples, level_count) || lid_fail_memory(error);
}

/* Whether so many sources overlap that the faint stray light of each adds up to a significant
 * amount. */
static bool has_many_overlaps(const FitSettings *settings)
{
    return settings->share_of_beam_cd < settings->tolerance.absolute_cd / 8;
}

static uint32_t level_count_for(NodeBox window, const FitSettings *settings)
{
    /* Stray light needs only a few nodes each way, and with many sources its size matters more. */
    bool many_overlaps = has_many_overlaps(settings);
    uint32_t most_levels = many_overlaps ? LID_MAX_LEVELS : 6;
    uint32_t least_top_side = many_overlaps ? 3 : 6;
    uint32_t least_nodes = many_overlaps ? LEAST_PYRAMID_NODES / 4 : LEAST_PYRAMID_NODES;
    if (!settings->lossy || settings->format != LID_TEXEL_HALF ||
        node_box_size(window) < least_nodes) {
        return 1;
    }
    uint32_t side = MIN(window.right - window.left, window.top - window.bottom);
    uint32_t count = 1;
    while (count < most_levels && side >> count >= least_top_side) {
        count++;
    }
    return count;
}

/* Noise may be dropped only within the cookie's own tolerance. */
static float allowance_for_noise_cd(const Distribution *source, const FitSettings *settings)
{
    lid_tolerance tolerance = settings->tolerance;
    if (settings->share_of_beam_cd >= tolerance.absolute_cd) {
        return (float)tolerance.absolute_cd;
    }
    double noise_cd = noise_floor_cd(source, tolerance);
    return (float)CLAMP(noise_cd, settings->share_of_beam_cd, tolerance.absolute_cd);
}

bool cookie_fit(Cookie *cookie, const Distribution *source, const FitSettings *settings,
                Fitter *fitter, lid_error *error)
{
    *cookie = (Cookie){0};
    NodeBox window = grid_nodes_in(&settings->grid, distribution_window(source));
    if (node_box_is_empty(window)) {
        return true;
    }
    Fit fit = {
        .settings = settings,
        .cookie = cookie,
        .relative = (float)settings->tolerance.relative,
        .fitter = fitter,
        .share_cd = (float)settings->share_of_beam_cd,
        .noise_cd = allowance_for_noise_cd(source, settings),
    };
    uint32_t level_count = level_count_for(window, settings);
    bool ok = fit_source(&fit, source, window, level_count, error);
    /* Fall back to a single level. It has no positive and negative terms that cancel, so it cannot
     * lose precision. */
    if (ok && !fit.kept_tolerance) {
        ok = fit_source(&fit, source, window, 1, error);
    }
    if (!ok || !needs_bound(&fit)) {
        fitter->bound.quiet_count++;
        return ok;
    }
    return error_bound_add(&fitter->bound, &settings->grid, fit.region, fit.wanted.target.cd,
                           fit.reached.cd, fitter->counts_row.items, settings->beam_tolerance) ||
           lid_fail_memory(error);
}

void cookie_free(Cookie *cookie)
{
    free(cookie->patches.items);
    free(cookie->texel_bytes.items);
    *cookie = (Cookie){0};
}

void fitter_free(Fitter *fitter)
{
    free(fitter->samples.items);
    free(fitter->pyramid.items);
    free(fitter->reached.items);
    free(fitter->counts_row.items);
    error_bound_free(&fitter->bound);
    *fitter = (Fitter){0};
}
