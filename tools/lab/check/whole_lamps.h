/* A folder's files are taken as the sources of one lamp, but may be samples of a whole lamp. */
#ifndef LID_WHOLE_LAMPS_H
#define LID_WHOLE_LAMPS_H

#include "tools/lab/check/findings.h"

/* Writes a warning if the beam is by default the sum of sources that look like whole lamps, and
 * otherwise leaves `doubt` as it is. */
bool doubt_of_whole_lamps(LabBeam *beam, Sentence *doubt, lid_error *error);

#endif
