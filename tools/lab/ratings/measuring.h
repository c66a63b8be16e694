/* Fills in the results that a rating's tables are then made from. */
#ifndef LID_MEASURING_H
#define LID_MEASURING_H

#include "tools/lab/ratings/bench.h"
#include "tools/lab/ratings/rating.h"

/* Measures the low and the high beam, as far as the rating has them. If it has both, and the lamp
 * is more than a high-beam assist, this measures the glare-free beam too. */
bool rating_measure_hspr(Rating *rating, const BenchOptions *options, lid_error *error);

/* high[1] is NULL where one lamp serves both sides. */
bool rating_drive_track(Rating *rating, const TrackPlan *plan, const BenchOptions *options,
                        LabBeam *const high[2], lid_error *error);

#endif
