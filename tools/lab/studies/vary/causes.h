/* Which sources, or which angle of the aim, make a test fail. */
#ifndef LID_CAUSES_H
#define LID_CAUSES_H

#include "tools/lab/studies/vary/variation.h"

/* Fills in the causes of each of the variation's tests. */
bool causes_find(Variation *variation, const TrialBench *bench, lid_error *error);

#endif
