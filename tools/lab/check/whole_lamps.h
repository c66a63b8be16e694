/* A folder's files are taken as the sources of one lamp, but may be samples of a whole lamp. */
#ifndef LID_WHOLE_LAMPS_H
#define LID_WHOLE_LAMPS_H

#include "tools/lab/check/findings.h"

/* The middle of a beam: H ±20° in steps of 1°, and V ±5° in steps of 0.5°. */
enum {
    SPREAD_COLUMNS = 41,
    SPREAD_ROWS = 21,
    SPREAD_DIRECTIONS = SPREAD_COLUMNS * SPREAD_ROWS
};

/* Each direction's share of the light in all of them. */
typedef struct BeamSpread {
    double shares[SPREAD_DIRECTIONS];
} BeamSpread;

bool beam_measure_spread(LabBeam *beam, BeamSpread *spread, lid_error *error);

/* How many of them are like their mean. One that is all zeros is like nothing. */
size_t count_alike_spreads(const BeamSpread *spreads, size_t count);

/* Writes a warning if the beam is by default the sum of sources that look like whole lamps, and
 * otherwise leaves `doubt` as it is. */
bool doubt_of_whole_lamps(LabBeam *beam, Sentence *doubt, lid_error *error);

#endif
