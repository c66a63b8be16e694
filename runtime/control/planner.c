#include "control/planner.h"

#include "control/probe.h"

#include <stdlib.h>

enum {
    ARRAY_COUNT = 7,
    LANES = 16,      /* sums go in this many parts, so that they vectorise */
    MOST_ROUNDS = 6, /* a mask's two sides, its bottom and its veil take four */
    BISECTIONS = 14, /* of 50 octaves, which leaves 0.2 % */
    MOST_ASSIST_SOURCES = 2
};

/* Where the low beam alone comes near the limit or passes it, the other sources may still add this
 * share. With no such allowance, the faintest stray light would switch the whole high beam off. */
#define LEAST_ALLOWED_SHARE 0.1

/* A round aims this far below the allowance, so that it also settles the nodes round the worst. */
#define OVERSHOOT 0.98

bool lid_planner_create(Planner *planner, const lid_lamp *lamp, lid_error *error)
{
    size_t count = lid_source_count(lamp);
    *planner = (Planner){lamp,
                         count,
                         lid_spots_find(lamp, error),
                         calloc(ARRAY_COUNT * count, sizeof(float)),
                         .low_beam = lid_beam_create(lamp),
                         .high_beam = lid_beam_create(lamp)};
    if (!lid_region_create(&planner->region, lid_lamp_grid(lamp),
                           lid_lamp_cookies(lamp)->level_count) ||
        !planner->spots || !planner->flux_lm || !planner->low_beam || !planner->high_beam) {
        return lid_fail_memory(error);
    }
    float **arrays[ARRAY_COUNT - 1] = {&planner->low,   &planner->high, &planner->bent,
                                       &planner->extra, &planner->cd,   &planner->harm};
    for (size_t i = 0; i < ARRAY_COUNT - 1; i++) {
        *arrays[i] = planner->flux_lm + (i + 1) * count;
    }
    for (size_t i = 0; i < count; i++) {
        planner->flux_lm[i] = planner->spots[i].flux_lm;
    }
    return true;
}

void lid_planner_free(Planner *planner)
{
    lid_region_free(&planner->region);
    lid_beam_destroy(planner->low_beam);
    lid_beam_destroy(planner->high_beam);
    free(planner->flux_lm);
    free(planner->spots);
}

void lid_planner_take_beams(Planner *planner)
{
    size_t added_sources = 0;
    bool has_low_beam = false;
    for (size_t i = 0; i < planner->count; i++) {
        added_sources += planner->high[i] > planner->low[i];
        has_low_beam |= planner->low[i] > 0;
    }
    planner->is_assist = has_low_beam && added_sources <= MOST_ASSIST_SOURCES;
    lid_beam_combine(planner->low_beam, planner->low);
    lid_beam_combine(planner->high_beam, planner->high);
}

VECTORISED double lid_dot(const float *a, const float *b, size_t count)
{
    float lanes[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        for (size_t k = 0; k < LANES; k++) {
            lanes[k] += a[i + k] * b[i + k];
        }
    }
    double sum = 0;
    for (; i < count; i++) {
        sum += a[i] * b[i];
    }
    for (size_t k = 0; k < LANES; k++) {
        sum += lanes[k];
    }
    return sum;
}

/* Takes back the sources that point into the mask, and are bright enough to matter there. */
static void switch_off_in(Planner *planner, const Mask *mask)
{
    for (size_t i = 0; i < planner->count; i++) {
        const Spot *spot = &planner->spots[i];
        if (planner->extra[i] > 0 && windows_overlap(spot->skirt, mask->window)) {
            /* Pixels overlap, so even one that is far below the limit adds to others. */
            bool is_pixel = spot->skirt.left_deg < spot->core.left_deg;
            double most_cd = (is_pixel ? LEAST_ALLOWED_SHARE : 1) * mask->limit_cd;
            planner->extra[i] = spot->peak_cd * planner->extra[i] > most_cd ? 0 : planner->extra[i];
        }
    }
}

/* A sign is dimmed by the sources that point at it, and no others. */
static void dim_sign(Planner *planner, const Mask *mask)
{
    Window window = mask->window;
    for (size_t i = 0; i < planner->count; i++) {
        const Spot *spot = &planner->spots[i];
        if (planner->extra[i] > 0 && windows_overlap(spot->skirt, window)) {
            float h_deg = (float)CLAMP(spot->middle.h_deg, window.left_deg, window.right_deg);
            float v_deg = (float)CLAMP(spot->middle.v_deg, window.bottom_deg, window.top_deg);
            double low_cd = lid_beam_candela(planner->low_beam, h_deg, v_deg);
            double added_cd =
                fmax(lid_beam_candela(planner->high_beam, h_deg, v_deg) - low_cd, 1e-9);
            double share = fmax(mask->limit_cd - low_cd, 0) / added_cd;
            double most = share * (planner->high[i] - planner->low[i]);
            planner->extra[i] =
                share < 1 ? fminf(planner->extra[i], (float)most) : planner->extra[i];
        }
    }
}

/* The node at which the added light is furthest above what it is allowed. */
typedef struct Excess {
    double ratio; /* of the added light to the allowed */
    double allowed_cd;
    Angles at;
} Excess;

static Excess worst_excess(Planner *planner, const Mask *mask, double planned_share)
{
    const lid_grid *grid = lid_lamp_grid(planner->lamp);
    /* One node further each way, as the beam within the window is interpolated from those. */
    const double nearly_one = 0.999;
    NodeBox box = grid_nodes_in(grid, window_widened(mask->window, nearly_one * grid->h_step_deg,
                                                     nearly_one * grid->v_step_deg));
    lid_region_combine(&planner->region, lid_lamp_cookies(planner->lamp), planner->extra, box);
    const float *low_cd = lid_beam_texels(planner->low_beam);
    const float *added_cd = planner->region.levels[0].cd;
    Excess worst = {0};
    for (size_t y = box.bottom; y < box.top; y++) {
        for (size_t x = box.left, node = y * grid->width + x; x < box.right; x++, node++) {
            double least_cd = LEAST_ALLOWED_SHARE * MAX(mask->limit_cd, low_cd[node]);
            double allowed_cd = MAX(planned_share * mask->limit_cd - low_cd[node], least_cd);
            if (added_cd[node] > worst.ratio * allowed_cd) {
                worst = (Excess){added_cd[node] / allowed_cd, allowed_cd, grid_angles(grid, x, y)};
            }
        }
    }
    return worst;
}

/* Sources that cause the most glare per lumen are dimmed first. */
static inline float kept_share(float harm, float strictness)
{
    return 1 / (1 + (strictness * harm) * (strictness * harm));
}

/* `cd` holds each source's part of the glare at its planned weight. */
VECTORISED static double glare_cd(const Planner *planner, float strictness)
{
    float lanes[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= planner->count; i += LANES) {
        for (size_t k = 0; k < LANES; k++) {
            lanes[k] += planner->cd[i + k] * kept_share(planner->harm[i + k], strictness);
        }
    }
    double sum_cd = 0;
    for (; i < planner->count; i++) {
        sum_cd += planner->cd[i] * kept_share(planner->harm[i], strictness);
    }
    for (size_t k = 0; k < LANES; k++) {
        sum_cd += lanes[k];
    }
    return sum_cd;
}

/* Dims as little as brings the added light in one direction down to `most_cd`. */
static void dim_toward(Planner *planner, Angles at, double most_cd)
{
    lid_cookies_at(planner->lamp, at, planner->cd);
    for (size_t i = 0; i < planner->count; i++) {
        float cd = MAX(planner->cd[i], 0);
        planner->harm[i] = cd / (planner->flux_lm[i] + 1e-12f);
        planner->cd[i] = cd * planner->extra[i];
    }
    float lenient = -30; /* log2 of the strictness */
    float strict = 20;
    for (int round = 0; round < BISECTIONS; round++) {
        float middle = (lenient + strict) / 2;
        if (glare_cd(planner, exp2f(middle)) > most_cd) {
            lenient = middle;
        } else {
            strict = middle;
        }
    }
    float strictness = exp2f(strict);
    for (size_t i = 0; i < planner->count; i++) {
        planner->extra[i] *= kept_share(planner->harm[i], strictness);
    }
}

static void scale_extra(Planner *planner, double factor)
{
    for (size_t i = 0; i < planner->count; i++) {
        planner->extra[i] *= (float)factor;
    }
}

/* Stray light, and the soft edges of the sources beside the mask. Each round mends the worst node.
 * What is left after those rounds is taken from all sources alike, so the limit always holds. */
static void dim_stray_light(Planner *planner, const Mask *mask, double planned_share)
{
    for (int round = 0;; round++) {
        Excess worst = worst_excess(planner, mask, planned_share);
        if (worst.ratio <= 1) {
            return;
        }
        if (planner->is_assist || round == MOST_ROUNDS) {
            scale_extra(planner, planner->is_assist ? 0 : 1 / worst.ratio);
            return;
        }
        dim_toward(planner, worst.at, OVERSHOOT * worst.allowed_cd);
    }
}

void lid_planner_spare(Planner *planner, const Masks *masks, double planned_share)
{
    for (size_t i = 0; i < planner->count; i++) {
        planner->extra[i] = masks->is_blind ? 0 : planner->bent[i] - planner->low[i];
    }
    const Mask *end = masks->items + masks->count;
    for (const Mask *mask = masks->items; !planner->is_assist && mask < end; mask++) {
        (mask->is_sign ? dim_sign : switch_off_in)(planner, mask);
    }
    for (const Mask *mask = masks->items; mask < end; mask++) {
        if (!mask->is_sign) {
            dim_stray_light(planner, mask, planned_share);
        }
    }
}
