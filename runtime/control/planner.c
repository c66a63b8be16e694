/* The planner: how brightly each source may shine, given the masks round other drivers and signs.
 *
 * The problem. Light adds up, so the beam is I(d) = sum of w[i] * I[i](d) over the sources. We want
 * the weights w, each between the low beam's and the bent high beam's, that keep the most flux
 * while I(d) stays within a mask's limit in every direction d of that mask. Switching off the
 * sources that point at a driver is not enough: every source scatters a little light everywhere,
 * and that stray light alone can pass the limit.
 *
 * That is a linear programme, with an unknown for each source and a constraint for each grid node
 * in a mask. It must be solved anew within a cycle, so we solve it greedily. The result keeps to
 * the limits, but need not be the brightest that would. The unknowns are `extra`, which is w less
 * the low beam. They start at the whole high beam, and only ever fall:
 *
 * 1. dim_sources_in: sources that point at a vehicle go off, and those that point at a sign are
 *    dimmed to its limit.
 * 2. dim_imagers: an imager's frame is blacked out in the mask, but black pixels leak. If they leak
 *    too much, the whole imager is dimmed.
 * 3. dim_stray_light: find the node that is furthest over what it is allowed. Each source's `harm`
 *    is its candela there for each of its lumens. Multiply each by 1 / (1 + (s * harm)²), with the
 *    least strictness s, found by bisection, that brings the node within. So harmless sources keep
 *    their light. Repeat until no node is over; as a last resort, scale all sources alike.
 *
 * The low beam is never dimmed, so where it passes a limit by itself, so does the plan. A lamp
 * whose high beam adds only a source or two has nothing to shape a gap with. It works as a
 * high-beam assist: all of `extra` goes off as soon as a vehicle would get too much. */
#include "control/planner.h"

#include "control/window_rows.h"
#include "core/lamp.h"
#include "core/region.h"

#include <stdlib.h>

enum {
    ARRAY_COUNT = 8,
    SOURCES_PER_BLOCK = 16,
    LANES = 16, /* a sum is split into this many, so that it vectorises */
    /* Most masks take one or two. A wide one that dips into the low beam takes one for each source
     * beneath it, and if the rounds ran out there, the whole beam would blink. */
    MOST_ROUNDS = 32,
    BISECTIONS = 14, /* these narrow the strictness from 50 octaves to 0.2 % */
    MOST_ASSIST_SOURCES = 2
};

/* Where the low beam alone comes near the limit or passes it, the other sources may still add this
 * share. With no such allowance, the faintest stray light would switch the whole high beam off. */
#define LEAST_ALLOWED_SHARE 0.1f

/* Of what a mask may get, the imagers take at most this much, and leave the rest to the others. */
#define IMAGERS_SHARE 0.7

/* A round aims this far below the allowance, so that it also settles the nodes round the worst. */
#define OVERSHOOT 0.98

/* An imager lights a whole field, so it gets a spot that no test of direction matches. It is then
 * never swivelled, switched off for pointing at a mask, or left out of the kept flux. */
static bool add_imager(Planner *planner, const lid_imager *imager)
{
    MaskedImager *masked = &planner->imagers[planner->imager_count++];
    bool ok = lid_masked_imager_create(masked, imager, planner->masks_frames);
    planner->spots[imager->source] = (Spot){.core = {-180, 180, -90, 90},
                                            .skirt = WINDOW_OF_NOTHING,
                                            .middle = {NAN, NAN},
                                            .flux_lm = planner->spots[imager->source].flux_lm};
    return ok;
}

bool lid_planner_create(Planner *planner, const lid_lamp *lamp, bool masks_frames, lid_error *error)
{
    size_t count = lid_source_count(lamp);
    const lid_beam_options no_imagers = {.skips_imagers = true};
    const lid_beam_options with_base = {.keeps_base = true, .skips_imagers = true};
    *planner = (Planner){lamp,
                         count,
                         lid_spots_find(lamp, error),
                         calloc(ARRAY_COUNT * count, sizeof(float)),
                         .block_skirts = calloc(count / SOURCES_PER_BLOCK + 1, sizeof(Window)),
                         .low_beam = lid_beam_create_as(lamp, no_imagers),
                         .high_beam = lid_beam_create_as(lamp, no_imagers),
                         .added = lid_beam_create_as(lamp, with_base),
                         .masks_frames = masks_frames};
    if (!planner->added || !planner->spots || !planner->flux_lm || !planner->low_beam ||
        !planner->high_beam || !planner->block_skirts ||
        !lid_recent_probes_create(&planner->probes, lamp)) {
        return lid_fail_memory(error);
    }
    for (size_t i = 0; i < lid_imager_count(lamp); i++) {
        if (!add_imager(planner, lid_imager_at(lamp, i))) {
            return lid_fail_memory(error);
        }
    }
    float **arrays[ARRAY_COUNT - 1] = {&planner->low,         &planner->high, &planner->bent,
                                       &planner->extra,       &planner->cd,   &planner->harm,
                                       &planner->middle_h_deg};
    for (size_t i = 0; i < ARRAY_COUNT - 1; i++) {
        *arrays[i] = planner->flux_lm + (i + 1) * count;
    }
    for (size_t i = 0; i < count; i++) {
        const Spot *spot = &planner->spots[i];
        planner->flux_lm[i] = spot->flux_lm;
        planner->middle_h_deg[i] = (float)spot->middle.h_deg;
        Window *block = &planner->block_skirts[i / SOURCES_PER_BLOCK];
        *block = i % SOURCES_PER_BLOCK == 0 ? spot->skirt : window_union(*block, spot->skirt);
    }
    return true;
}

void lid_planner_free(Planner *planner)
{
    lid_beam_destroy(planner->added);
    lid_beam_destroy(planner->low_beam);
    lid_beam_destroy(planner->high_beam);
    for (size_t i = 0; i < planner->imager_count; i++) {
        free(planner->imagers[i].leak_cd);
    }
    free(planner->probes.cd);
    free(planner->block_skirts);
    free(planner->flux_lm);
    free(planner->spots);
}

bool lid_is_assist(const float *low, const float *high, size_t count)
{
    size_t added_sources = 0;
    bool has_low_beam = false;
    for (size_t i = 0; i < count; i++) {
        added_sources += high[i] > low[i];
        has_low_beam |= low[i] > 0;
    }
    return has_low_beam && added_sources <= MOST_ASSIST_SOURCES;
}

void lid_planner_take_beams(Planner *planner)
{
    planner->is_assist = lid_is_assist(planner->low, planner->high, planner->count) &&
                         !(planner->masks_frames && planner->imager_count > 0);
    lid_beam_combine(planner->low_beam, planner->low);
    lid_beam_combine(planner->high_beam, planner->high);
}

VECTORISED static double dot(const float *a, const float *b, size_t count)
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

/* GCC would export a VECTORISED function that is not static. */
double lid_dot(const float *a, const float *b, size_t count)
{
    return dot(a, b, count);
}

/* Puts a source back to its low-beam weight, if it is bright enough to matter in the mask. */
static void switch_off(Planner *planner, size_t source, const Mask *mask)
{
    const Spot *spot = &planner->spots[source];
    /* Pixels overlap, so even one that is far below the limit adds to others. */
    bool is_pixel = spot->skirt.left_deg < spot->core.left_deg;
    if (spot->peak_cd * planner->extra[source] >
        (is_pixel ? LEAST_ALLOWED_SHARE : 1) * mask->limit_cd) {
        planner->extra[source] = 0;
    }
}

static void dim_for_sign(Planner *planner, size_t source, const Mask *mask)
{
    Window window = mask->window;
    Angles middle = planner->spots[source].middle;
    float h_deg = (float)CLAMP(middle.h_deg, window.left_deg, window.right_deg);
    float v_deg = (float)CLAMP(middle.v_deg, window.bottom_deg, window.top_deg);
    double low_cd = lid_beam_candela(planner->low_beam, h_deg, v_deg);
    double added_cd = fmax(lid_beam_candela(planner->high_beam, h_deg, v_deg) - low_cd, 1e-9);
    double share = fmax(mask->limit_cd - low_cd, 0) / added_cd;
    if (share < 1) {
        double most = share * (planner->high[source] - planner->low[source]);
        planner->extra[source] = fminf(planner->extra[source], (float)most);
    }
}

static void dim_sources_in(Planner *planner, const Mask *mask)
{
    for (size_t first = 0; first < planner->count; first += SOURCES_PER_BLOCK) {
        size_t end = MIN(first + SOURCES_PER_BLOCK, planner->count);
        if (!windows_overlap(planner->block_skirts[first / SOURCES_PER_BLOCK], mask->window)) {
            continue;
        }
        for (size_t i = first; i < end; i++) {
            if (planner->extra[i] > 0 && windows_overlap(planner->spots[i].skirt, mask->window)) {
                (mask->is_sign ? dim_for_sign : switch_off)(planner, i, mask);
            }
        }
    }
}

/* The node at which the added light is furthest above what it is allowed. */
typedef struct Excess {
    float ratio; /* of the added light to the allowed */
    float allowed_cd;
    Angles at;
    Window over; /* holds all the nodes that are above what they are allowed */
} Excess;

/* What the other sources may add to a node that has `low_cd` from the low beam. */
static inline float allowed_cd(float low_cd, float limit_cd, float planned_share)
{
    float least_cd = LEAST_ALLOWED_SHARE * MAX(limit_cd, low_cd);
    return MAX(planned_share * limit_cd - low_cd, least_cd);
}

/* The first and the last node of a row that have more than they are allowed. */
typedef struct NodeSpan {
    int first, last; /* in the wrong order if there is none */
} NodeSpan;

VECTORISED static NodeSpan span_in_excess(const float *added_cd, const float *low_cd, int count,
                                          float limit_cd, float planned_share)
{
    int first = count;
    int last = -1;
    for (int i = 0; i < count; i++) {
        bool exceeds = added_cd[i] > allowed_cd(low_cd[i], limit_cd, planned_share);
        int as_first = exceeds ? i : count;
        int as_last = exceeds ? i : -1;
        first = MIN(first, as_first);
        last = MAX(last, as_last);
    }
    return (NodeSpan){first, last};
}

/* In what `added` shows. The ratio is 1 if no node within the bounds has more than it is allowed.
 */
static Excess find_excess(const Planner *planner, Window bounds, float limit_cd,
                          float planned_share)
{
    WindowRows rows = lid_rows_within(planner->lamp, bounds);
    Excess worst = {.ratio = 1, .over = WINDOW_OF_NOTHING};
    float added_room[MOST_ROW_NODES];
    float low_room[MOST_ROW_NODES];
    while (lid_window_rows_next(&rows)) {
        const float *added_cd = lid_window_rows_read(&rows, planner->added, added_room);
        const float *low_cd = lid_window_rows_read(&rows, planner->low_beam, low_room);
        NodeSpan span =
            span_in_excess(added_cd, low_cd, (int)rows.row.count, limit_cd, planned_share);
        if (span.first > span.last) {
            continue;
        }
        Angles first = lid_row_angles(&rows.row, (size_t)span.first);
        Angles last = lid_row_angles(&rows.row, (size_t)span.last);
        worst.over =
            window_union(worst.over, (Window){first.h_deg, last.h_deg, first.v_deg, last.v_deg});
        for (int i = span.first; i <= span.last; i++) {
            float most_cd = allowed_cd(low_cd[i], limit_cd, planned_share);
            if (added_cd[i] > worst.ratio * most_cd) {
                Angles at = lid_row_angles(&rows.row, (size_t)i);
                worst = (Excess){added_cd[i] / most_cd, most_cd, at, worst.over};
            }
        }
    }
    return worst;
}

/* The base is quick to read, and never below the plan. So the sources themselves are added up only
 * where the base is over, or if so many were dimmed that taking them off would be no quicker. */
static Excess worst_excess(Planner *planner, Window bounds, float limit_cd, float planned_share)
{
    Excess worst = {.ratio = INFINITY, .over = bounds};
    if (planner->dimmed_count <= planner->count / 2) {
        lid_beam_show_base(planner->added, planner->is_below_base ? planner->extra : NULL, bounds);
        worst = find_excess(planner, bounds, limit_cd, planned_share);
    }
    if (worst.ratio > 1 && planner->is_below_base) {
        lid_beam_combine_within(planner->added, planner->extra, worst.over);
        worst = find_excess(planner, worst.over, limit_cd, planned_share);
    }
    return worst;
}

/* Sources that cause the most glare per lumen are dimmed first. */
static inline float kept_share(float harm, float strictness)
{
    return 1 / (1 + (strictness * harm) * (strictness * harm));
}

/* `cd` holds each source's share of the glare at its planned weight. */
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
    const float *probed_cd = lid_recent_probes_at(&planner->probes, at);
    for (size_t i = 0; i < planner->count; i++) {
        float cd = MAX(probed_cd[i], 0);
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
    uint32_t dimmed_count = 0;
    for (size_t i = 0; i < planner->count; i++) {
        float share = kept_share(planner->harm[i], strictness);
        planner->extra[i] *= share;
        dimmed_count += (share < LID_HARDLY_DIMMED_SHARE) & (planner->extra[i] > 0);
    }
    planner->dimmed_count += dimmed_count;
}

static void scale_extra(Planner *planner, double factor)
{
    for (size_t i = 0; i < planner->count; i++) {
        planner->extra[i] *= (float)factor;
    }
}

/* Stray light, and the soft edges of the sources beside the mask. Each round mends the worst node.
 * What is left after those rounds is taken from all sources alike, so the limit always holds.
 *
 * Weights only fall, so a node that is within its allowance stays so, and each round looks only at
 * those that were still over. */
static void dim_stray_light(Planner *planner, const Mask *mask, float planned_share)
{
    float limit_cd = (float)mask->limit_cd;
    Window bounds = lid_window_rows(planner->lamp, mask->window).row.bounds;
    Excess worst = worst_excess(planner, bounds, limit_cd, planned_share);
    for (int round = 0; worst.ratio > 1; round++) {
        planner->is_below_base = true;
        if (planner->is_assist || round == MOST_ROUNDS) {
            scale_extra(planner, planner->is_assist ? 0 : 1 / worst.ratio);
            return;
        }
        dim_toward(planner, worst.at, OVERSHOOT * worst.allowed_cd);
        worst = worst_excess(planner, worst.over, limit_cd, planned_share);
    }
}

static double most_low_cd(const Planner *planner, Window window)
{
    float most_cd = 0;
    float room[MOST_ROW_NODES];
    for (WindowRows rows = lid_window_rows(planner->lamp, window); lid_window_rows_next(&rows);) {
        const float *cd = lid_window_rows_read(&rows, planner->low_beam, room);
        most_cd = fmaxf(most_cd, lid_largest(cd, rows.row.count));
    }
    return most_cd;
}

/* Dims the imagers until what leaks into the mask is within their share of its limit. Gives all
 * that they then put there. */
static double dim_imagers(Planner *planner, const Mask *mask, float planned_share)
{
    double low_cd = 0;
    double added_cd = 0;
    for (size_t i = 0; i < planner->imager_count; i++) {
        const lid_imager *imager = planner->imagers[i].imager;
        low_cd += planner->low[imager->source] > 0
                      ? planner->low[imager->source] *
                            lid_table_most_cd(&imager->grid, imager->on_cd, mask->window)
                      : 0;
        added_cd += planner->extra[imager->source] *
                    lid_table_most_cd(&imager->grid, planner->imagers[i].leak_cd, mask->window);
    }
    if (added_cd == 0) {
        return low_cd;
    }
    float all_low_cd = (float)(low_cd + most_low_cd(planner, mask->window));
    double most_cd = IMAGERS_SHARE * allowed_cd(all_low_cd, (float)mask->limit_cd, planned_share);
    double factor = added_cd <= most_cd ? 1 : planner->is_assist ? 0 : most_cd / added_cd;
    for (size_t i = 0; i < planner->imager_count; i++) {
        planner->extra[planner->imagers[i].imager->source] *= (float)factor;
    }
    return low_cd + factor * added_cd;
}

static bool has_vehicle(const Masks *masks)
{
    bool is_found = false;
    for (size_t i = 0; i < masks->count; i++) {
        is_found |= !masks->items[i].is_sign;
    }
    return is_found;
}

void lid_planner_spare(Planner *planner, const Masks *masks, float planned_share)
{
    const float *most = masks->is_blind ? planner->low : planner->bent;
    for (size_t i = 0; i < planner->count; i++) {
        planner->extra[i] = most[i] - planner->low[i];
    }
    const Mask *end = masks->items + masks->count;
    for (const Mask *mask = masks->items; !planner->is_assist && mask < end; mask++) {
        dim_sources_in(planner, mask);
    }
    if (has_vehicle(masks)) {
        lid_beam_set_base(planner->added, planner->extra);
        planner->is_below_base = false;
        planner->dimmed_count = 0;
    }
    for (const Mask *mask = masks->items; mask < end; mask++) {
        if (!mask->is_sign) {
            double imagers_cd = dim_imagers(planner, mask, planned_share);
            dim_stray_light(planner, mask, planned_share - (float)(imagers_cd / mask->limit_cd));
        }
    }
}
