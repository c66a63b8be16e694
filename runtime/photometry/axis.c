#include "photometry/axis.h"

#include "base/maths.h"
#include "photometry/angles.h"

void axis_fill_evenly(Axis axis, double first_deg, double step_deg)
{
    for (size_t i = 0; i < axis.count; i++) {
        /* The rounding turns 0.30000000000000004 back into the 0.3 that a lab wrote. */
        axis.deg[i] = round((first_deg + step_deg * (double)i) * 1e10) / 1e10 + 0.0;
    }
}

/* Most axes have even steps, so a guess by proportion is tried before the search. */
static size_t count_below(Axis axis, double angle_deg)
{
    if (axis.count > 1 && angle_deg > axis_first_deg(axis) && angle_deg <= axis_last_deg(axis)) {
        double share =
            (angle_deg - axis_first_deg(axis)) / (axis_last_deg(axis) - axis_first_deg(axis));
        size_t guess = MIN((size_t)(share * (double)(axis.count - 1)) + 1, axis.count - 1);
        if (axis.deg[guess - 1] < angle_deg && angle_deg <= axis.deg[guess]) {
            return guess;
        }
    }
    size_t low = 0;
    size_t high = axis.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (axis.deg[middle] < angle_deg) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

bool axis_locate(Axis axis, double angle_deg, AxisPlace *place)
{
    if (!(angle_deg >= axis_first_deg(axis) - SAME_ANGLE_DEG &&
          angle_deg <= axis_last_deg(axis) + SAME_ANGLE_DEG)) {
        return false;
    }
    size_t above = count_below(axis, angle_deg + SAME_ANGLE_DEG);
    place->first = CLAMP(above, 1, axis.count - 1) - 1;
    double from_deg = axis.deg[place->first];
    double to_deg = axis.deg[place->first + 1];
    if (angle_deg <= from_deg + SAME_ANGLE_DEG) {
        place->share = 0;
    } else if (angle_deg >= to_deg - SAME_ANGLE_DEG) {
        place->share = 1;
    } else {
        place->share = (angle_deg - from_deg) / (to_deg - from_deg);
    }
    return true;
}

size_t axis_nearest(Axis axis, double angle_deg)
{
    size_t above = CLAMP(count_below(axis, angle_deg), 1, axis.count - 1);
    return above - (angle_deg - axis.deg[above - 1] <= axis.deg[above] - angle_deg);
}

bool axis_equal(Axis a, Axis b)
{
    if (a.count != b.count) {
        return false;
    }
    for (size_t i = 0; i < a.count; i++) {
        if (fabs(a.deg[i] - b.deg[i]) > SAME_ANGLE_DEG) {
            return false;
        }
    }
    return true;
}

double axis_least_step_deg(Axis axis)
{
    double least_deg = axis_last_deg(axis) - axis_first_deg(axis);
    for (size_t i = 1; i < axis.count; i++) {
        double step_deg = axis.deg[i] - axis.deg[i - 1];
        if (step_deg > 1.5 * JUMP_WIDTH_DEG) {
            least_deg = fmin(least_deg, step_deg);
        }
    }
    return least_deg;
}

Axis axis_between(Axis axis, double low_deg, double high_deg, size_t *offset)
{
    *offset = count_below(axis, low_deg - SAME_ANGLE_DEG);
    size_t end = count_below(axis, high_deg + SAME_ANGLE_DEG);
    return (Axis){axis.deg + *offset, end > *offset ? end - *offset : 0};
}

bool angle_list_add(AngleList *list, Axis axis)
{
    bool ok = LIST_RESERVE(*list, axis.count);
    for (size_t i = 0; ok && i < axis.count; i++) {
        list->items[list->count++] = axis.deg[i];
    }
    return ok;
}

Axis angle_list_to_axis(AngleList *list)
{
    if (list->count > 1) {
        qsort(list->items, list->count, sizeof *list->items, compare_doubles);
    }
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (kept == 0 || list->items[i] > list->items[kept - 1] + SAME_ANGLE_DEG) {
            list->items[kept++] = list->items[i];
        }
    }
    list->count = kept;
    return (Axis){list->items, kept};
}

double axis_step_at_deg(Axis axis, double angle_deg)
{
    AxisPlace place = {0};
    axis_locate(axis, angle_deg, &place);
    return axis.deg[place.first + 1] - axis.deg[place.first];
}

/* The integral of a node's hat function over the cell toward a neighbour, in radians. Along a
 * latitude the solid angle brings in a cosine: the integral of (b - x) / (b - a) cos x from a to b
 * is (cos a - cos b) / (b - a) - sin a. */
static double half_hat_integral(double node_deg, double neighbour_deg, bool is_latitude)
{
    double a = radians(node_deg);
    double b = radians(neighbour_deg);
    if (!is_latitude || a == b) {
        return fabs(b - a) / 2;
    }
    return fabs(2 * sin((a + b) / 2) * sin((b - a) / 2) / (b - a) - sin(a));
}

double axis_node_weight(Axis axis, size_t node, bool is_latitude)
{
    double before_deg = axis.deg[node > 0 ? node - 1 : node];
    double after_deg = axis.deg[node + 1 < axis.count ? node + 1 : node];
    return half_hat_integral(axis.deg[node], before_deg, is_latitude) +
           half_hat_integral(axis.deg[node], after_deg, is_latitude);
}
