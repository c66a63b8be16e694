#include "scene/builders/repeat.h"

#include "core/maths.h"

bool repeat_next(Repeat *repeat, const Road *road)
{
    double start_m = repeat->first_m - road->travelled_m;
    repeat->number = repeat->started ? repeat->number + 1
                                     : (long)ceil((-REPEAT_BEHIND_M - start_m) / repeat->period_m);
    repeat->started = true;
    repeat->ahead_m = start_m + (double)repeat->number * repeat->period_m;
    /* A curved road is a circle. Stop before the row runs into its own start behind us. */
    bool closes_circle = (repeat->ahead_m + REPEAT_BEHIND_M) * fabs(road->curvature_per_m) > 2 * PI;
    return repeat->ahead_m <= repeat->reach_m && !closes_circle;
}
