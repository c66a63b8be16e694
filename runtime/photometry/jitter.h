/* Recovers a goniometer's nominal grid from the slightly scattered angles that its encoders
 * read. */
#ifndef LID_JITTER_H
#define LID_JITTER_H

#include "base/error.h"
#include "photometry/angles.h"
#include "photometry/axis.h"

enum {
    MOST_NODES_PER_READING = 16 /* anything sparser is scattered points, and no grid */
};

/* On entry, the axes hold every angle that occurs in `directions`. If those form tight clusters,
 * and merging each cluster keeps the directions on distinct nodes, the axes are shortened in place.
 * `moved_deg` is then the largest distance of an angle from its node, and otherwise 0. */
bool grid_remove_jitter(Axis *h, Axis *v, const Angles *directions, size_t count, double *moved_deg,
                        lid_error *error);

#endif
