/* How far a changed beam is from the start, as light. */
#ifndef LID_LIKENESS_H
#define LID_LIKENESS_H

#include "tools/lab/solve/repair/cholesky.h"
#include "tools/lab/solve/repair/source_groups.h"

/* Factors the matrix Q for which changeᵀ Q change is that distance, for a change of the groups'
 * levels. The trace of Q is about 1. Free the factor whatever this returns. */
bool likeness_factor(Cholesky *factor, const SourceGroups *groups, const Distribution *start,
                     lid_error *error);

typedef struct BeamDifference {
    double moved_share; /* the flux that came or went anywhere, as a share of the start's */
    double largest_cd;  /* positive where there is more light */
    Angles largest_at;
} BeamDifference;

bool beam_difference(BeamDifference *difference, const Distribution *start,
                     const Distribution *changed, lid_error *error);

#endif
