/* The grid that a goniometer aimed for, from the angles that its encoders read. */
#ifndef LID_JITTER_H
#define LID_JITTER_H

#include "core/error.h"
#include "photometry/angles.h"
#include "photometry/axis.h"

enum {
    MOST_NODES_A_READING = 16 /* anything sparser is scattered points, and no grid */
};

/* The axes come with every angle that the directions have. Where angles stand in tight bunches, and
 * merging each bunch leaves the directions on nodes of their own, the axes are shortened in place.
 * `moved_deg` is then the farthest that an angle is from its node, and otherwise 0. */
bool grid_remove_jitter(Axis *h, Axis *v, const Angles *directions, size_t count, double *moved_deg,
                        lid_error *error);

#endif
