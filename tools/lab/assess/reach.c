#include "tools/lab/assess/reach.h"

#include "base/maths.h"
#include "simulation/glare.h"

/* The width and the step of the search: choices, meant to suit any headlamp. */
#define WIDEST_M 150.0
#define SEARCH_STEP_M 0.25

const double reach_levels_lx[REACH_LEVELS] = {1, 3, 5};
const double width_distances_m[WIDTH_DISTANCES] = {30, 40, 50};
const double glare_distances_m[GLARE_DISTANCES] = {25, 50, 100, 200};

/* E = I cos e / r², where cos e = ahead / r. */
static double lamp_facing_lx(const Distribution *beam, Direction offset_m)
{
    double r_m = sqrt(square(offset_m.right) + square(offset_m.up) + square(offset_m.forward));
    return distribution_cd_toward(beam, offset_m) * fmax(offset_m.forward, 0) / (r_m * r_m * r_m);
}

/* `side` is 1 for the left lamp, and -1 for the right. */
static Direction offset_from_lamp(const LampPair *pair, double side, double ahead_m, double left_m,
                                  double up_m)
{
    return (Direction){side * pair->spacing_m / 2 - left_m, up_m - pair->height_m, ahead_m};
}

double pair_facing_lx(const LampPair *pair, double ahead_m, double left_m, double up_m)
{
    return lamp_facing_lx(pair->left, offset_from_lamp(pair, 1, ahead_m, left_m, up_m)) +
           lamp_facing_lx(pair->right, offset_from_lamp(pair, -1, ahead_m, left_m, up_m));
}

bool pair_covers(const LampPair *pair, double ahead_m, double left_m, double up_m)
{
    return distribution_covers(pair->left, angles_of(GEOMETRY_A, offset_from_lamp(pair, 1, ahead_m,
                                                                                  left_m, up_m))) &&
           distribution_covers(
               pair->right,
               angles_of(GEOMETRY_A, offset_from_lamp(pair, -1, ahead_m, left_m, up_m)));
}

typedef struct Place {
    double ahead_m, left_m;
} Place;

static bool is_lit(const LampPair *pair, Place from, Place to, double share, double level_lx)
{
    return pair_facing_lx(pair, mix(from.ahead_m, to.ahead_m, share),
                          mix(from.left_m, to.left_m, share), REACH_HEIGHT_M) >= level_lx;
}

/* The distance in metres from `from`, toward `to`, to the first point with that illuminance; NaN if
 * there is none. */
static double first_lit_m(const LampPair *pair, Place from, Place to, double level_lx)
{
    double length_m = hypot(to.ahead_m - from.ahead_m, to.left_m - from.left_m);
    int steps = (int)(length_m / SEARCH_STEP_M);
    for (int i = 0; i < steps; i++) {
        double lit = (double)i / steps;
        if (!is_lit(pair, from, to, lit, level_lx)) {
            continue;
        }
        double dark = fmax(lit - 1.0 / steps, 0);
        for (int round = 0; round < 12; round++) {
            double middle = (lit + dark) / 2;
            if (is_lit(pair, from, to, middle, level_lx)) {
                lit = middle;
            } else {
                dark = middle;
            }
        }
        return lit * length_m;
    }
    return NAN;
}

static double distance_m(const LampPair *pair, double left_m, double level_lx)
{
    return fmax(REACH_FARTHEST_M - first_lit_m(pair, (Place){REACH_FARTHEST_M, left_m},
                                               (Place){0, left_m}, level_lx),
                0);
}

/* A line that has no such light may have it where it was not measured, unless that is very near. */
static bool is_distance_cut_short(const LampPair *pair, double left_m, double distance_m)
{
    const double very_near_m = 20;
    double beyond_m = distance_m > 0 ? distance_m + SEARCH_STEP_M : very_near_m;
    return !pair_covers(pair, beyond_m, left_m, REACH_HEIGHT_M);
}

static double width_m(const LampPair *pair, double ahead_m, double level_lx, bool *is_cut_short)
{
    Place left = {ahead_m, WIDEST_M};
    Place right = {ahead_m, -WIDEST_M};
    double left_end_m = WIDEST_M - first_lit_m(pair, left, right, level_lx);
    double right_end_m = first_lit_m(pair, right, left, level_lx) - WIDEST_M;
    if (isnan(left_end_m) || isnan(right_end_m)) {
        *is_cut_short = !pair_covers(pair, ahead_m, 0, REACH_HEIGHT_M);
        return 0;
    }
    *is_cut_short = !pair_covers(pair, ahead_m, left_end_m + SEARCH_STEP_M, REACH_HEIGHT_M) ||
                    !pair_covers(pair, ahead_m, right_end_m - SEARCH_STEP_M, REACH_HEIGHT_M);
    return fmax(left_end_m - right_end_m, 0);
}

static double glare_lx(const LampPair *pair, double ahead_m)
{
    return pair_facing_lx(pair, ahead_m, LANE_WIDTH_M - EYE_OFFSET_M, EYE_HEIGHT_M);
}

Reach reach_measure(const LampPair *pair)
{
    static const double lines_m[REACH_LINE_COUNT] = {LEFT_EDGE_M, 0, RIGHT_EDGE_M};
    Reach reach = {.worst_glare_m = GLARE_NEAREST_M};
    for (size_t level = 0; level < REACH_LEVELS; level++) {
        for (size_t i = 0; i < REACH_LINE_COUNT; i++) {
            reach.distance_m[level][i] = distance_m(pair, lines_m[i], reach_levels_lx[level]);
            reach.is_distance_cut_short[level] |=
                is_distance_cut_short(pair, lines_m[i], reach.distance_m[level][i]);
        }
        for (size_t i = 0; i < WIDTH_DISTANCES; i++) {
            reach.width_m[level][i] = width_m(pair, width_distances_m[i], reach_levels_lx[level],
                                              &reach.is_width_cut_short[level][i]);
        }
    }
    for (size_t i = 0; i < GLARE_DISTANCES; i++) {
        reach.glare_lx[i] = glare_lx(pair, glare_distances_m[i]);
    }
    for (int ahead_m = (int)GLARE_NEAREST_M; ahead_m <= GLARE_FARTHEST_M; ahead_m++) {
        double lx = glare_lx(pair, ahead_m);
        reach.worst_glare_m = lx > reach.worst_glare_lx ? ahead_m : reach.worst_glare_m;
        reach.worst_glare_lx = fmax(lx, reach.worst_glare_lx);
        reach.is_glare_cut_short |=
            !pair_covers(pair, ahead_m, LANE_WIDTH_M - EYE_OFFSET_M, EYE_HEIGHT_M);
    }
    return reach;
}

bool reach_is_cut_short(const Reach *reach)
{
    bool is_cut_short = reach->is_glare_cut_short;
    for (size_t level = 0; level < REACH_LEVELS; level++) {
        is_cut_short |= reach->is_distance_cut_short[level];
        for (size_t i = 0; i < WIDTH_DISTANCES; i++) {
            is_cut_short |= reach->is_width_cut_short[level][i];
        }
    }
    return is_cut_short;
}
