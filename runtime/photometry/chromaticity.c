#include "photometry/chromaticity.h"

#include "base/list.h"
#include "base/maths.h"

typedef struct Uv {
    double u, v;
} Uv;

/* Krystek's rational fit (1985), within 0.0001 in u and v. colour.glsl has it too. */
static Uv planckian_uv(double t)
{
    return (Uv){(0.860117757 + 1.54118254e-4 * t + 1.28641212e-7 * t * t) /
                    (1 + 8.42420235e-4 * t + 7.08145163e-7 * t * t),
                (0.317398726 + 4.22806245e-5 * t + 4.20481691e-8 * t * t) /
                    (1 - 2.89741816e-5 * t + 1.61456053e-7 * t * t)};
}

lid_xy planckian_xy(double temperature_k)
{
    Uv uv = planckian_uv(temperature_k);
    double divisor = 2 * uv.u - 8 * uv.v + 4;
    return (lid_xy){3 * uv.u / divisor, 2 * uv.v / divisor};
}

static double distance_from_planckian(Uv uv, double temperature_k)
{
    Uv black_body = planckian_uv(temperature_k);
    return hypot(uv.u - black_body.u, uv.v - black_body.v);
}

double cct_k_of(lid_xy xy)
{
    const double most_duv = 0.05;
    double divisor = 12 * xy.y - 2 * xy.x + 3;
    Uv uv = {4 * xy.x / divisor, 6 * xy.y / divisor};
    /* Bisection on the slope of the distance. An end that never moves was not near enough. */
    const double first_k = LOWEST_CCT_K - 1;
    const double last_k = HIGHEST_CCT_K + 1;
    double low_k = first_k;
    double high_k = last_k;
    while (high_k - low_k > 0.01) {
        double middle_k = (low_k + high_k) / 2;
        if (distance_from_planckian(uv, middle_k + 0.005) <
            distance_from_planckian(uv, middle_k - 0.005)) {
            low_k = middle_k;
        } else {
            high_k = middle_k;
        }
    }
    bool is_near =
        low_k > first_k && high_k < last_k && distance_from_planckian(uv, low_k) <= most_duv;
    return is_near ? (low_k + high_k) / 2 : NAN;
}

/* The corners are where the regulations' boundary lines meet. White has 0.310 <= x <= 0.500,
 * y <= 0.150 + 0.640 x, y <= 0.440, and either y >= 0.050 + 0.750 x or y >= `red_y`. */
#define WHITE_CORNERS(red_y)                                                                       \
    {{0.310, 0.150 + 0.640 * 0.310},                                                               \
     {(0.440 - 0.150) / 0.640, 0.440},                                                             \
     {0.500, 0.440},                                                                               \
     {0.500, red_y},                                                                               \
     {((red_y) - 0.050) / 0.750, red_y},                                                           \
     {0.310, 0.050 + 0.750 * 0.310}},                                                              \
        6

/* Amber has y <= x - 0.120, y >= 0.390 and y >= 0.790 - 0.670 x. Its fourth side is the spectral
 * locus, which x + y = 1 stands for. */
#define AMBER_CORNERS                                                                              \
    {{0.910 / 1.670, 0.910 / 1.670 - 0.120},                                                       \
     {0.560, 0.440},                                                                               \
     {0.610, 0.390},                                                                               \
     {0.4 / 0.670, 0.390}},                                                                        \
        4

const ColourRegion *colour_region(size_t index)
{
    static const ColourRegion regions[] = {
        {"un-white", "UN white", WHITE_CORNERS(0.382)},
        {"us-white", "US white", WHITE_CORNERS(0.380), .is_judged_on_axis = true},
        {"un-amber", "UN amber", AMBER_CORNERS},
        {"us-amber", "US amber", AMBER_CORNERS, .is_judged_on_axis = true},
    };
    return index < COUNT_OF(regions) ? &regions[index] : NULL;
}

static double distance_from_side(lid_xy point, lid_xy from, lid_xy to)
{
    lid_xy along = {to.x - from.x, to.y - from.y};
    double share = ((point.x - from.x) * along.x + (point.y - from.y) * along.y) /
                   (square(along.x) + square(along.y));
    share = CLAMP(share, 0, 1);
    return hypot(point.x - mix(from.x, to.x, share), point.y - mix(from.y, to.y, share));
}

/* White is not convex, so this counts the sides that a ray toward greater x crosses. */
double colour_region_margin(const ColourRegion *region, lid_xy xy)
{
    /* A colour on the boundary is legal, though sums of floats may put it this far outside. */
    const double rounding = 2e-7;
    bool is_inside = false;
    double nearest = INFINITY;
    for (size_t i = 0; i < region->corner_count; i++) {
        lid_xy from = region->corners[i];
        lid_xy to = region->corners[(i + 1) % region->corner_count];
        nearest = fmin(nearest, distance_from_side(xy, from, to));
        if ((from.y > xy.y) != (to.y > xy.y) &&
            xy.x < mix(from.x, to.x, (xy.y - from.y) / (to.y - from.y))) {
            is_inside = !is_inside;
        }
    }
    if (nearest <= rounding) {
        return 0;
    }
    return is_inside ? nearest : -nearest;
}
