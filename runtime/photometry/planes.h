/* Type C photometry: half-planes round a vertical axis, of which a file may store only some. */
#ifndef LID_PLANES_H
#define LID_PLANES_H

#include "photometry/distribution.h"

/* In the order of EULUMDAT's Isym. */
typedef enum Symmetry {
    SYMMETRY_NONE,
    SYMMETRY_ROTATIONAL, /* one plane stands for all */
    SYMMETRY_C0_C180,    /* C equals 360 - C */
    SYMMETRY_C90_C270,   /* C equals 180 - C */
    SYMMETRY_QUADRANT,   /* both mirrors */
} Symmetry;

typedef struct PlaneSet {
    Symmetry symmetry;
    Axis c;          /* the stored planes, rising; here one is enough */
    Axis gamma;      /* from the nadir */
    const float *cd; /* a run of gamma.count values for each plane */
} PlaneSet;

/* Whether the interval from a plane to the next (or from the last to the first) was not measured.
 * Such a gap stays dark. */
bool planes_leave_gap_after(const PlaneSet *planes, size_t plane);

/* The full circle as a level type A table: H = -C, V = gamma - 90. */
bool planes_expand(const PlaneSet *planes, Distribution *table, lid_error *error);

#endif
