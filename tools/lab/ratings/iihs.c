#include "tools/lab/ratings/iihs.h"

#include "base/maths.h"

#define SENSOR_HEIGHT_M 0.25
#define GLARE_HEIGHT_M 1.1
#define STEP_M 0.1
#define FARTHEST_M 1000.0 /* on the straight; a curve ends at a quarter turn */

const IihsApproach iihs_approaches[IIHS_APPROACHES] = {
    {"straight", "Straight", 0, IIHS_FARTHEST_GLARE_M}, {"left_250", "Left curve, 250 m", 250, 120},
    {"right_250", "Right curve, 250 m", -250, 120},     {"left_150", "Left curve, 150 m", 150, 120},
    {"right_150", "Right curve, 150 m", -150, 120},
};

GroundPlace iihs_place(const IihsApproach *approach, double along_m, double left_m)
{
    double radius_m = approach->radius_m;
    if (radius_m == 0) {
        return (GroundPlace){along_m, left_m};
    }
    double turn_rad = along_m / radius_m;
    return (GroundPlace){(radius_m - left_m) * sin(turn_rad),
                         radius_m - (radius_m - left_m) * cos(turn_rad)};
}

double iihs_edge_left_m(const IihsApproach *approach, size_t edge)
{
    double lanes_to_left = approach->radius_m == 0 ? 1.5 : 0.5;
    return (edge == 0 ? lanes_to_left : -0.5) * IIHS_LANE_WIDTH_M;
}

static double unbroken_distance_m(const IihsApproach *approach, size_t edge, const LampPair *pair,
                                  bool *is_cut_short)
{
    bool is_straight = approach->radius_m == 0;
    double nearest_m = is_straight && edge == 0 ? 15 : 10;
    double farthest_m = is_straight ? FARTHEST_M : fabs(approach->radius_m) * PI / 2;
    double lit_m = 0;
    for (long step = lround(nearest_m / STEP_M); step <= lround(farthest_m / STEP_M); step++) {
        double along_m = (double)step * STEP_M;
        GroundPlace place = iihs_place(approach, along_m, iihs_edge_left_m(approach, edge));
        if (pair_facing_lx(pair, place.ahead_m, place.left_m, SENSOR_HEIGHT_M) < IIHS_VISIBLE_LX) {
            *is_cut_short |= !pair_covers(pair, place.ahead_m, place.left_m, SENSOR_HEIGHT_M);
            break;
        }
        lit_m = along_m;
    }
    return lit_m;
}

IihsVisibility iihs_visibility(const IihsApproach *approach, const LampPair *pair)
{
    IihsVisibility visibility = {0};
    for (size_t edge = 0; edge < IIHS_EDGES; edge++) {
        visibility.edge_m[edge] =
            unbroken_distance_m(approach, edge, pair, &visibility.is_cut_short);
    }
    return visibility;
}

double iihs_demerits(const IihsApproach *approach, const IihsVisibility *visibility)
{
    double left_m = visibility->edge_m[0];
    double right_m = visibility->edge_m[1];
    if (approach->radius_m == 0) {
        return fmax(27 - 0.45 * left_m, 0) + fmax(30 - 0.3 * right_m, 0);
    }
    double most = fabs(approach->radius_m) > 200 ? 10.5 : 9;
    return fmax(most - 0.15 * fmin(left_m, right_m), 0);
}

void iihs_glare(IihsGlare *glare, const IihsApproach *approach, const LampPair *pair)
{
    const int steps_per_metre = (int)lround(1 / STEP_M);
    *glare = (IihsGlare){0};
    for (int step = IIHS_NEAREST_GLARE_M * steps_per_metre;
         step <= approach->farthest_glare_m * steps_per_metre; step++) {
        double along_m = step * STEP_M;
        GroundPlace place = iihs_place(approach, along_m, IIHS_LANE_WIDTH_M);
        double lx = pair_facing_lx(pair, place.ahead_m, place.left_m, GLARE_HEIGHT_M);
        glare->is_cut_short |= !pair_covers(pair, place.ahead_m, place.left_m, GLARE_HEIGHT_M);
        if (step % steps_per_metre == 0) {
            glare->lx[step / steps_per_metre] = lx;
        }
        if (step <= IIHS_CLOSE_GLARE_M * steps_per_metre) {
            glare->worst_close_lx = fmax(glare->worst_close_lx, lx);
        } else if (lx > glare->worst_far_lx) {
            glare->worst_far_lx = lx;
            glare->worst_far_m = along_m;
        }
    }
}
