/* An upper bound on a beam's error, for any weights from 0 to 1. At each node it sums the cookies'
 * errors beyond the relative tolerance. It uses integers, so that the result does not depend on the
 * order of the sources or the number of threads. Start it zeroed. */
#ifndef LID_ERROR_BOUND_H
#define LID_ERROR_BOUND_H

#include "base/nodes.h"

typedef struct ErrorBound {
    int32_t *sums; /* one a node of the grid, or NULL while there are none */
    size_t node_count;
    size_t quiet_count; /* cookies within their share of the tolerance, which `sums` leaves out */
} ErrorBound;

/* Whether a row of a cookie is anywhere off by more than the relative tolerance. Only such rows add
 * to the bound, and most are not. */
bool error_is_past_relative(const float *source_cd, const float *cookie_cd, size_t count,
                            lid_tolerance of_beam);

/* Both planes cover `region` of the grid, and `counts_row` has a flag for each of its rows. False
 * when memory runs out. */
bool error_bound_add(ErrorBound *bound, const lid_grid *grid, NodeBox region,
                     const float *source_cd, const float *cookie_cd, const bool *counts_row,
                     lid_tolerance of_beam);

/* Adds `other` to `bound`, and frees it. */
void error_bound_merge(ErrorBound *bound, ErrorBound *other);

/* The largest sum, as a share of the beam's tolerance in candela. */
double error_bound_worst_share(const ErrorBound *bound);
void error_bound_free(ErrorBound *bound);

#endif
