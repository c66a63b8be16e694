/* The ascending angles along one side of a table. */
#ifndef LID_AXIS_H
#define LID_AXIS_H

#include "base/list.h"

/* A bilinear table cannot hold a discontinuity, such as the edge of a scan. It gets a ramp of this
 * width instead, chosen to be far below any measuring step. */
#define JUMP_WIDTH_DEG 0.001

typedef struct Axis {
    double *deg;
    size_t count; /* at least 2 */
} Axis;

/* An angle lies `share` of the way from node `first` to the next. */
typedef struct AxisPlace {
    size_t first;
    double share;
} AxisPlace;

typedef LIST_OF(double) AngleList;

static inline double axis_first_deg(Axis axis)
{
    return axis.deg[0];
}

static inline double axis_last_deg(Axis axis)
{
    return axis.deg[axis.count - 1];
}

void axis_fill_evenly(Axis axis, double first_deg, double step_deg);
bool axis_locate(Axis axis, double angle_deg, AxisPlace *place); /* false outside the axis */
size_t axis_nearest(Axis axis, double angle_deg);
bool axis_equal(Axis a, Axis b);
double axis_step_at_deg(Axis axis, double angle_deg);
double axis_least_step_deg(Axis axis); /* ignores the steps of JUMP_WIDTH_DEG */

/* The radians that a node counts for in an integral over the sphere. */
double axis_node_weight(Axis axis, size_t node, bool is_latitude);

/* The part of an axis from one angle to another, which may be empty; `offset` is its first node. */
Axis axis_between(Axis axis, double low_deg, double high_deg, size_t *offset);

bool angle_list_add(AngleList *list, Axis axis); /* false when memory runs out */

/* Sorts the list and drops repeats. The axis that it returns shares the list's memory. */
Axis angle_list_to_axis(AngleList *list);

#endif
