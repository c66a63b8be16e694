/* Resamples a distribution onto another table's nodes. */
#ifndef LID_RESAMPLE_H
#define LID_RESAMPLE_H

#include "photometry/distribution.h"

/* Adds weight * source, sampled at each of the target's nodes. */
bool distribution_add(Distribution *target, const Distribution *source, float weight,
                      lid_error *error);

/* Its transpose, for two upright tables: each of the target's values goes back to the nodes of the
 * source that it would be interpolated from. */
bool distribution_add_transposed(Distribution *source, const Distribution *target,
                                 lid_error *error);

/* The same beam as an unturned table of type A, resampled if it is not one. */
bool distribution_upright_copy(Distribution *upright, const Distribution *table, lid_error *error);

#endif
