/* Writes a timeline row by row, as the weights change. */
#ifndef LID_RECORDING_H
#define LID_RECORDING_H

#include "formats/drive/timeline.h"

/* While both lamps get the same weights, the file has one set of columns. When they first differ,
 * the file is rewritten with two sets. A pipe cannot be rewritten, so for a pipe set
 * `has_both_sides` from the start. */
typedef struct Recording {
    GrowingFile file;
    Timeline timeline; /* the caller sets its lamps; it keeps the rows that may be written again */
    bool has_both_sides;
} Recording;

/* Adds a row, unless it is the same as the last. */
bool recording_add(Recording *recording, double time_s, const float *left, const float *right,
                   lid_error *error);
void recording_close(Recording *recording);

#endif
