/* A low beam's cut-off, on a vertical scan: G(V) = log10 I(V) - log10 I(V + 0.1°). */
#ifndef LID_CUT_OFF_H
#define LID_CUT_OFF_H

#include "photometry/distribution.h"

#define CUT_OFF_STEP_DEG FINE_STEP_DEG /* from the definition of G */
#define CUT_OFF_SEARCH_DEG 3.0         /* a choice, well beyond the usual cut-off at 0.57° down */

typedef struct CutOff {
    /* True if the beam was measured there, and its light falls somewhere on the way up. */
    bool found;
    double v_deg;     /* the inflection of log I */
    double sharpness; /* the largest G, as a detector of the given size sees it */
    /* The V step that was measured there; G is valid only if this is at most CUT_OFF_STEP_DEG. */
    double step_deg;
} CutOff;

/* Looks within 3° of the horizon. `v` is where the beam has its rows, in the driver's angles. */
CutOff cut_off_find(const Distribution *beam, Axis v, double h_deg, double detector_deg);

bool cut_off_is_fine(CutOff cut_off); /* whether the data's steps allow a true G */

typedef struct GradientPoint {
    double v_deg, g;
} GradientPoint;

/* G at each row of the scan. Its largest value is the cut-off's sharpness. */
typedef struct Gradient {
    CutOff cut_off;
    GradientPoint *points; /* for the caller to free */
    size_t count;
} Gradient;

bool gradient_measure(Gradient *gradient, const Distribution *beam, double h_deg,
                      double detector_deg, lid_error *error);

#endif
