/* The pieces of a road's reference line, as seen from above. */
#ifndef LID_PLAN_CURVE_H
#define LID_PLAN_CURVE_H

#include "world/roads/profile.h"

typedef enum PlanCurveKind {
    PLAN_ARC, /* a line too, with a curvature of 0 */
    PLAN_SPIRAL,
    PLAN_CUBIC /* poly3 and paramPoly3 */
} PlanCurveKind;

/* A point on a spiral or cubic, from which the points after it are integrated. */
typedef struct CurveKnot {
    double along_m, parameter, u_m, v_m;
} CurveKnot;

/* A piece of the reference line. */
typedef struct PlanCurve {
    double s_m, x_m, y_m, heading_rad, length_m;
    PlanCurveKind kind;
    double curvature_per_m, end_curvature_per_m; /* positive to the left; an arc has the first */
    Cubic u, v;                                  /* forwards and leftwards, in a parameter from 0 */
    double end_parameter;     /* or 0, where the curve ends when it is length_m long */
    LIST_OF(CurveKnot) knots; /* set by network_finish */
    double stretch;           /* likewise: metres of a cubic's true length for each metre of s */
} PlanCurve;

/* Sets the knots and the stretch. False if memory runs out. */
bool plan_curve_finish(PlanCurve *curve);

typedef struct PlanPoint {
    double x_m, y_m, heading_rad, curvature_per_m;
} PlanPoint;

PlanPoint plan_curve_at(const PlanCurve *curve, double s_m);

#endif
