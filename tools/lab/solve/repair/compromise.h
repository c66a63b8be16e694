/* The least change that meets as much of the demands as can be met together. */
#ifndef LID_COMPROMISE_H
#define LID_COMPROMISE_H

#include "tools/lab/solve/repair/demands.h"

/* What a test is held to. */
typedef enum Promise {
    PROMISE_MARGIN,
    PROMISE_LIMIT,
    PROMISE_NOTHING
} Promise;

/* Writes the change, and a promise for each of MAX_TESTS. If it `strives`, a test that is promised
 * nothing comes as near as the others allow, unless that gains very little. False when memory runs
 * out. */
bool compromise_find(LeastChange *problem, Demands *demands, bool strives, Promise *promises,
                     double *change);

#endif
