#include "control/adb.h"

#include "core/maths.h"
#include "photometry/assess/glare.h"

#include <stdlib.h>
#include <string.h>

/* The controller aims at this share of the glare limit, which leaves a margin for fading. Like the
 * other settings below, it is a design choice and comes from no regulation. */
#define PLANNED_SHARE 0.85
/* This share of the limit is never exceeded. The rest covers the cookies' tolerance. */
#define HARD_SHARE 0.96
#define FALL_TIME_S 0.08        /* a full fade out takes 4 steps at 50 Hz */
#define RISE_TIME_S 0.16        /* a full fade in takes 8 steps */
#define AIMING_SLACK_DEG 0.12   /* widens the mask on each side, for aiming error */
#define FAR_FROM_DRIVER_DEG 3.0 /* sources beyond this should not need dimming */

/* The masked area around a driver's eyes, sized to cover a car's cabin and mirrors. */
#define MASK_HALF_WIDTH_M 0.9
#define MASK_HALF_HEIGHT_M 0.3

#define BEND_LOOK_M 45.0            /* in a curve, the beam points at the road this far ahead */
#define MOST_BEND_DEG 8.0           /* the largest swivel */
#define WIDEST_BENT_SOURCE_DEG 10.0 /* wider sources are base light, and are not swivelled */

struct Adb {
    const lid_lamp *lamp;
    const Spot *spots;
    size_t count;
    lid_beam *beam;
    float *wanted, *bent; /* the weights last requested, and the same swivelled into the curve */
    double bend_deg;
    float *faded;
    float *cd, *more_cd;
};

Adb *adb_create(const lid_lamp *lamp, const Spot *spots)
{
    enum {
        ARRAYS = 5
    };
    size_t count = lid_source_count(lamp);
    Adb *adb = calloc(1, sizeof *adb);
    float *memory = calloc(ARRAYS * count, sizeof *memory);
    if (!adb || !memory) {
        free(adb);
        free(memory);
        return NULL;
    }
    *adb = (Adb){lamp,
                 spots,
                 count,
                 lid_beam_create(lamp),
                 .wanted = memory,
                 .bent = memory + count,
                 .faded = memory + 2 * count,
                 .cd = memory + 3 * count,
                 .more_cd = memory + 4 * count};
    if (!adb->beam) {
        adb_destroy(adb);
        return NULL;
    }
    return adb;
}

void adb_destroy(Adb *adb)
{
    if (adb) {
        lid_beam_destroy(adb->beam);
        free(adb->wanted);
        free(adb);
    }
}

/* Bending light: shifts the beam into a curve. Each narrow source takes the brightness that the
 * beam has at an angle slightly toward the outside of the curve. */
static void bend(Adb *adb, const float *wanted, double bend_deg)
{
    if (bend_deg == adb->bend_deg &&
        memcmp(wanted, adb->wanted, adb->count * sizeof *wanted) == 0) {
        return;
    }
    adb->bend_deg = bend_deg;
    memcpy(adb->wanted, wanted, adb->count * sizeof *wanted);
    memcpy(adb->bent, wanted, adb->count * sizeof *wanted);
    if (bend_deg == 0) {
        return;
    }
    lid_beam_combine(adb->beam, wanted);
    for (size_t i = 0; i < adb->count; i++) {
        const Spot *spot = &adb->spots[i];
        float v_deg = (float)spot->middle.v_deg;
        float own_cd = lid_beam_candela(adb->beam, (float)spot->middle.h_deg, v_deg);
        float moved_cd = lid_beam_candela(adb->beam, (float)(spot->middle.h_deg - bend_deg), v_deg);
        if (own_cd > 0 && spot->core.right_deg - spot->core.left_deg < WIDEST_BENT_SOURCE_DEG) {
            adb->bent[i] = fminf(wanted[i] * CLAMP(moved_cd / own_cd, 0.3f, 3.0f), 1);
        }
    }
}

/* One lamp's half of the glare limit, in candela. Outside the regulation's range of distances, the
 * nearest limit applies. */
static double limit_cd(Sighting sighting, bool is_oncoming)
{
    double distance_m = fmax(sighting.distance_m, GLARE_NEAREST_M);
    double farthest_m = is_oncoming ? GLARE_FARTHEST_M : GLARE_FARTHEST_PRECEDING_M - 1;
    /* The regulation measures distance from midway between the lamps. Adding 1 m picks the stricter
     * band near a boundary, whichever lamp is nearer. */
    double lx = glare_limit_lx(fmin(distance_m + 1, farthest_m), is_oncoming);
    return lx * square(distance_m) / 2;
}

static Window mask_around(Sighting sighting)
{
    double across_deg = degrees(atan2(MASK_HALF_WIDTH_M, sighting.distance_m)) + AIMING_SLACK_DEG;
    double up_deg = degrees(atan2(MASK_HALF_HEIGHT_M, sighting.distance_m)) + AIMING_SLACK_DEG;
    Angles eyes = sighting.eyes;
    return (Window){eyes.h_deg - across_deg, eyes.h_deg + across_deg, eyes.v_deg - up_deg,
                    eyes.v_deg + up_deg};
}

static Window mask_of(const Driver *driver)
{
    return window_union(mask_around(driver->now), mask_around(driver->soon));
}

/* Switches off the sources that point into the mask and could exceed the limit on their own. */
static void switch_off_in_mask(const Adb *adb, Window mask, double most_cd, float *weights)
{
    for (size_t i = 0; i < adb->count; i++) {
        const Window *core = &adb->spots[i].core;
        if (core->left_deg < mask.right_deg && core->right_deg > mask.left_deg &&
            core->bottom_deg < mask.top_deg && core->top_deg > mask.bottom_deg &&
            adb->spots[i].peak_cd > most_cd) {
            weights[i] = 0;
        }
    }
}

/* Sources that dazzle most for the flux they give are dimmed first. */
static inline float kept_share(float cd_per_lm, float strictness)
{
    float harm = strictness * cd_per_lm;
    return 1 / (1 + harm * harm);
}

/* Uses several partial sums, so that the loop vectorises. With stray light, every source
 * contributes. */
VECTORISED static double glare_cd(const Adb *adb, const float *weights, float strictness)
{
    enum {
        LANES = 16
    };
    const float *cd_per_lm = adb->more_cd;
    float lanes[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= adb->count; i += LANES) {
        for (size_t k = 0; k < LANES; k++) {
            lanes[k] += adb->cd[i + k] * weights[i + k] * kept_share(cd_per_lm[i + k], strictness);
        }
    }
    double total_cd = 0;
    for (; i < adb->count; i++) {
        total_cd += adb->cd[i] * weights[i] * kept_share(cd_per_lm[i], strictness);
    }
    for (size_t k = 0; k < LANES; k++) {
        total_cd += lanes[k];
    }
    return total_cd;
}

/* Dims just enough to bring the sum of weight * adb->cd down to `most_cd`. This handles stray
 * light, and the soft edges of the sources next to the mask. */
static void dim_to(Adb *adb, double most_cd, float *weights)
{
    float *cd_per_lm = adb->more_cd;
    for (size_t i = 0; i < adb->count; i++) {
        adb->cd[i] = MAX(adb->cd[i], 0);
        cd_per_lm[i] = adb->cd[i] / (adb->spots[i].flux_lm + 1e-12f);
    }
    if (glare_cd(adb, weights, 0) <= most_cd) {
        return;
    }
    /* Bisect on log2 of the strictness. 18 rounds narrow this range of 50 to 0.0002. */
    float lenient = -30;
    float strict = 20;
    for (int round = 0; round < 18; round++) {
        float middle = (lenient + strict) / 2;
        if (glare_cd(adb, weights, exp2f(middle)) > most_cd) {
            lenient = middle;
        } else {
            strict = middle;
        }
    }
    float strictness = exp2f(strict);
    for (size_t i = 0; i < adb->count; i++) {
        weights[i] *= kept_share(cd_per_lm[i], strictness);
    }
}

static void plan_for(Adb *adb, const Driver *driver, float *weights)
{
    double most_cd = PLANNED_SHARE * fmin(limit_cd(driver->now, driver->is_oncoming),
                                          limit_cd(driver->soon, driver->is_oncoming));
    switch_off_in_mask(adb, mask_of(driver), most_cd, weights);
    cookies_at(adb->lamp, driver->now.eyes, adb->cd);
    cookies_at(adb->lamp, driver->soon.eyes, adb->more_cd);
    for (size_t i = 0; i < adb->count; i++) {
        adb->cd[i] = MAX(adb->cd[i], adb->more_cd[i]);
    }
    dim_to(adb, most_cd, weights);
}

static void fade(const Adb *adb, double elapsed_s, float *weights)
{
    float fall = elapsed_s > 0 ? (float)(elapsed_s / FALL_TIME_S) : 1;
    float rise = elapsed_s > 0 ? (float)(elapsed_s / RISE_TIME_S) : 1;
    for (size_t i = 0; i < adb->count; i++) {
        weights[i] = CLAMP(weights[i], adb->faded[i] - fall, adb->faded[i] + rise);
    }
}

/* Applies the hard limit after fading, so that a source that is still fading out cannot dazzle. */
static void enforce_hard_limit(Adb *adb, const Driver *driver, float *weights)
{
    cookies_at(adb->lamp, driver->now.eyes, adb->cd);
    dim_to(adb, HARD_SHARE * limit_cd(driver->now, driver->is_oncoming), weights);
}

/* The share of the flux that is kept by sources far from every driver; by all sources, if none is
 * far. Uses adb->cd as scratch space. */
static double share_kept_elsewhere(Adb *adb, const Situation *situation, const float *weights)
{
    memset(adb->cd, 0, adb->count * sizeof *adb->cd);
    for (size_t k = 0; k < situation->driver_count; k++) {
        Window mask = mask_of(&situation->drivers[k]);
        for (size_t i = 0; i < adb->count; i++) {
            double h_deg = adb->spots[i].middle.h_deg;
            adb->cd[i] += h_deg > mask.left_deg - FAR_FROM_DRIVER_DEG &&
                                  h_deg < mask.right_deg + FAR_FROM_DRIVER_DEG
                              ? 1.0f
                              : 0.0f;
        }
    }
    double wanted_lm[2] = {0};
    double kept_lm[2] = {0};
    for (size_t i = 0; i < adb->count; i++) {
        wanted_lm[adb->cd[i] > 0] += adb->bent[i] * adb->spots[i].flux_lm;
        kept_lm[adb->cd[i] > 0] += weights[i] * adb->spots[i].flux_lm;
    }
    int judged = wanted_lm[0] > 0 ? 0 : 1;
    return wanted_lm[judged] > 0 ? kept_lm[judged] / wanted_lm[judged] : 1;
}

double adb_step(Adb *adb, const Situation *situation, float *weights)
{
    double bend_deg = -degrees(situation->curvature_per_m * BEND_LOOK_M / 2);
    bend(adb, weights, CLAMP(bend_deg, -MOST_BEND_DEG, MOST_BEND_DEG));
    memcpy(weights, adb->bent, adb->count * sizeof *weights);
    for (size_t i = 0; i < situation->driver_count; i++) {
        plan_for(adb, &situation->drivers[i], weights);
    }
    double kept = share_kept_elsewhere(adb, situation, weights);
    fade(adb, situation->elapsed_s, weights);
    for (size_t i = 0; i < situation->driver_count; i++) {
        enforce_hard_limit(adb, &situation->drivers[i], weights);
    }
    memcpy(adb->faded, weights, adb->count * sizeof *weights);
    return kept;
}
