/* The weights that come closest to a wanted beam. */
#ifndef LID_SOLVE_H
#define LID_SOLVE_H

#include "photometry/distribution.h"

typedef struct Solution {
    double error_share; /* the RMS of the residual, relative to the target's RMS */
    double worst_cd;    /* the largest miss: positive where there is too much light */
    Angles worst_at;
    int steps;
} Solution;

/* A dark table with a node on every node of the lamp's layers. */
bool solve_create_target(Distribution *target, const lid_lamp *lamp, lid_error *error);

/* `target` is on those nodes. Imagers stay off, and so do the sources of `is_off`, which may be
 * NULL. Each of the weights comes out from 0 to 1. */
bool solve_weights(const lid_lamp *lamp, const Distribution *target, const bool *is_off,
                   float *weights, Solution *solution, lid_error *error);

#endif
