/* What changed from one beam to another, on any grids. */
#ifndef LID_BEAM_DIFF_H
#define LID_BEAM_DIFF_H

#include "photometry/distribution.h"

enum {
    MOST_DIFFERENCES = 5
};

typedef struct Difference {
    Angles at;
    double first_cd, second_cd;
} Difference;

typedef struct BeamDiff {
    double flux_lm[2];
    Peak peak[2];
    Angles shift; /* moving the first beam by this fits it best to the second */
    Difference largest[MOST_DIFFERENCES]; /* in candela, and at least 2° apart */
    size_t largest_count;
    Difference worst; /* the largest difference relative to the tolerance */
    double worst_share;
} BeamDiff;

/* Looks at every node of both. */
BeamDiff compare_beams(const Distribution *first, const Distribution *second,
                       lid_tolerance tolerance);

#endif
