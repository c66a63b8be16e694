/* A low beam's cut-off, on a vertical scan: G(V) = log10 I(V) - log10 I(V + 0.1°). */
#ifndef LID_CUT_OFF_H
#define LID_CUT_OFF_H

#include "photometry/distribution.h"

#define CUT_OFF_STEP_DEG 0.1 /* from the definition of G */

typedef struct CutOff {
    bool found;       /* the scan is there, and the light falls somewhere along it */
    double v_deg;     /* the inflection of log I */
    double sharpness; /* the largest G, as a detector of the given size sees it */
    /* The data's V step there; G is valid only if this is at most CUT_OFF_STEP_DEG. */
    double step_deg;
} CutOff;

/* Looks within 3° of the horizon. `v` is where the beam has its rows, in the driver's angles. */
CutOff cut_off_find(const Distribution *beam, Axis v, double h_deg, double detector_deg);

#endif
