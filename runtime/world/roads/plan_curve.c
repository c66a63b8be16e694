#include "world/roads/plan_curve.h"

#include "base/maths.h"

/* With knots this close, five-point quadrature is right to well under a micrometre. */
#define SPIRAL_KNOT_TURN_RAD 0.25
#define CUBIC_KNOT_SPACING_M 10.0
#define LENGTH_TOLERANCE_M 1e-9

enum {
    MIN_CUBIC_STEPS = 16,
    MAX_STEPS = 256,
    MAX_NEWTON_STEPS = 40
};

/* Gauss-Legendre quadrature on 0..1 (Abramowitz and Stegun, table 25.4). */
static const struct {
    double share, weight;
} gauss[] = {{0.046910077030668004, 0.11846344252809454},
             {0.23076534494715845, 0.23931433524968324},
             {0.5, 0.28444444444444444},
             {0.76923465505284155, 0.23931433524968324},
             {0.95308992296933200, 0.11846344252809454}};

/* In the curve's own axes: u forwards at its start, and v to the left. */
typedef struct LocalPoint {
    double u_m, v_m, turn_rad, curvature_per_m;
} LocalPoint;

static LocalPoint arc_at(double curvature_per_m, double along_m)
{
    double turn = curvature_per_m * along_m;
    if (fabs(turn) < 1e-12) {
        return (LocalPoint){along_m, 0, turn, curvature_per_m};
    }
    /* 2 sin^2(a / 2) is 1 - cos(a), without its loss of digits in wide bends. */
    return (LocalPoint){sin(turn) / curvature_per_m, 2 * square(sin(turn / 2)) / curvature_per_m,
                        turn, curvature_per_m};
}

static double spiral_curvature(const PlanCurve *curve, double along_m)
{
    double share = curve->length_m > 0 ? along_m / curve->length_m : 0;
    return mix(curve->curvature_per_m, curve->end_curvature_per_m, share);
}

static double spiral_turn(const PlanCurve *curve, double along_m)
{
    return along_m * spiral_curvature(curve, along_m / 2);
}

static CurveKnot spiral_from(const PlanCurve *curve, CurveKnot from, double along_m)
{
    CurveKnot to = {along_m, along_m, from.u_m, from.v_m};
    double step_m = along_m - from.along_m;
    for (size_t i = 0; i < COUNT_OF(gauss); i++) {
        double turn = spiral_turn(curve, from.along_m + gauss[i].share * step_m);
        to.u_m += gauss[i].weight * step_m * cos(turn);
        to.v_m += gauss[i].weight * step_m * sin(turn);
    }
    return to;
}

static LocalPoint spiral_at(const PlanCurve *curve, double along_m)
{
    CurveKnot knot = curve->knots.items[INDEX_AT(curve->knots, along_m, along_m)];
    knot = spiral_from(curve, knot, along_m);
    return (LocalPoint){knot.u_m, knot.v_m, spiral_turn(curve, along_m),
                        spiral_curvature(curve, along_m)};
}

static double cubic_speed(const PlanCurve *curve, double parameter)
{
    return sqrt(square(cubic_slope(&curve->u, parameter)) +
                square(cubic_slope(&curve->v, parameter)));
}

static double cubic_length_to(const PlanCurve *curve, const CurveKnot *from, double parameter)
{
    double step = parameter - from->parameter;
    double length_m = from->along_m;
    for (size_t i = 0; i < COUNT_OF(gauss); i++) {
        length_m +=
            gauss[i].weight * step * cubic_speed(curve, from->parameter + gauss[i].share * step);
    }
    return length_m;
}

/* The parameter is not proportional to the length. Newton's method finds it, and falls back on
 * bisection where the curve stands still. */
static double cubic_parameter_at(const PlanCurve *curve, double length_m)
{
    size_t index = INDEX_AT(curve->knots, along_m, length_m);
    const CurveKnot *from = &curve->knots.items[MIN(index, curve->knots.count - 2)];
    double low = from[0].parameter;
    double high = from[1].parameter;
    double between_m = from[1].along_m - from[0].along_m;
    double parameter = between_m > 0 ? mix(low, high, (length_m - from->along_m) / between_m) : low;
    for (int i = 0; i < MAX_NEWTON_STEPS; i++) {
        double excess_m = cubic_length_to(curve, from, parameter) - length_m;
        if (fabs(excess_m) < LENGTH_TOLERANCE_M) {
            break;
        }
        *(excess_m > 0 ? &high : &low) = parameter;
        double next = parameter - excess_m / cubic_speed(curve, parameter);
        parameter = next > low && next < high ? next : (low + high) / 2;
    }
    return parameter;
}

static LocalPoint cubic_at(const PlanCurve *curve, double along_m)
{
    double p = cubic_parameter_at(curve, along_m * curve->stretch);
    double du = cubic_slope(&curve->u, p);
    double dv = cubic_slope(&curve->v, p);
    double ddu = cubic_second_derivative(&curve->u, p);
    double ddv = cubic_second_derivative(&curve->v, p);
    double speed = cubic_speed(curve, p);
    LocalPoint point = {cubic_value(&curve->u, p), cubic_value(&curve->v, p)};
    if (speed > 1e-12) {
        point.turn_rad = atan2(dv, du);
        point.curvature_per_m = (du * ddv - dv * ddu) / (speed * speed * speed);
    } else {
        /* The curve stands still here. It leaves along its second derivative, or arrives against
         * it. */
        point.turn_rad = p > 0 ? atan2(-ddv, -ddu) : atan2(ddv, ddu);
    }
    return point;
}

static LocalPoint local_point_at(const PlanCurve *curve, double along_m)
{
    if (curve->kind == PLAN_ARC) {
        return arc_at(curve->curvature_per_m, along_m);
    }
    double within_m = CLAMP(along_m, 0, curve->length_m);
    LocalPoint point =
        curve->kind == PLAN_SPIRAL ? spiral_at(curve, within_m) : cubic_at(curve, within_m);
    if (along_m != within_m) {
        point.u_m += (along_m - within_m) * cos(point.turn_rad);
        point.v_m += (along_m - within_m) * sin(point.turn_rad);
        point.curvature_per_m = 0;
    }
    return point;
}

PlanPoint plan_curve_at(const PlanCurve *curve, double s_m)
{
    LocalPoint local = local_point_at(curve, s_m - curve->s_m);
    double cos_h = cos(curve->heading_rad);
    double sin_h = sin(curve->heading_rad);
    return (PlanPoint){curve->x_m + local.u_m * cos_h - local.v_m * sin_h,
                       curve->y_m + local.u_m * sin_h + local.v_m * cos_h,
                       curve->heading_rad + local.turn_rad, local.curvature_per_m};
}

static size_t step_count_of(const PlanCurve *curve)
{
    if (curve->kind == PLAN_CUBIC) {
        return (size_t)CLAMP(curve->length_m / CUBIC_KNOT_SPACING_M, MIN_CUBIC_STEPS, MAX_STEPS);
    }
    double sharpest = fmax(fabs(curve->curvature_per_m), fabs(curve->end_curvature_per_m));
    return (size_t)CLAMP(ceil(sharpest * curve->length_m / SPIRAL_KNOT_TURN_RAD), 2, MAX_STEPS);
}

bool plan_curve_finish(PlanCurve *curve)
{
    curve->stretch = 1;
    curve->knots.count = 0;
    if (curve->kind == PLAN_ARC) {
        return true;
    }
    size_t steps = step_count_of(curve);
    if (!LIST_RESERVE(curve->knots, steps + 1)) {
        return false;
    }
    /* A poly3's parameter is u, which cannot outgrow the curve's length. */
    bool has_own_end = curve->kind == PLAN_CUBIC && curve->end_parameter > 0;
    double end = has_own_end ? curve->end_parameter : curve->length_m;
    CurveKnot *knots = curve->knots.items;
    knots[0] = (CurveKnot){0};
    for (size_t i = 1; i <= steps; i++) {
        double parameter = end * (double)i / (double)steps;
        knots[i] = curve->kind == PLAN_SPIRAL
                       ? spiral_from(curve, knots[i - 1], parameter)
                       : (CurveKnot){cubic_length_to(curve, &knots[i - 1], parameter), parameter};
    }
    curve->knots.count = steps + 1;
    if (has_own_end && curve->length_m > 0) {
        curve->stretch = knots[steps].along_m / curve->length_m;
    }
    return true;
}
