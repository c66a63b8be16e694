/* Short names for a batch's samples, no two of them alike. */
#ifndef LID_BATCH_NAMES_H
#define LID_BATCH_NAMES_H

#include "tools/lab/studies/batch/batch_result.h"

/* A sample is named for its file, less the ending. Where names meet, they take as much more of
 * their paths as tells them apart: "s1.csv", then "monday/s1.csv". */
bool batch_name_samples(BatchResult *batch, lid_error *error);

#endif
