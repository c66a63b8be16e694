/* A low beam's cut-off, on a vertical scan: G(V) = log10 I(V) - log10 I(V + 0.1°). */
#ifndef LID_CUT_OFF_H
#define LID_CUT_OFF_H

#include "photometry/distribution.h"

#define CUT_OFF_STEP_DEG FINE_STEP_DEG /* from the definition of G */
#define CUT_OFF_SEARCH_DEG 3.0         /* a choice, well beyond the usual cut-off at 0.57° down */
#define CUT_OFF_SIDE_DEG 1.0 /* both regulations judge straightness this far to each side */
#define UN_CUT_OFF_DETECTOR_DEG 0.069 /* 30 mm at 25 m */

typedef enum CutOffDoubt {
    CUT_OFF_CERTAIN,
    CUT_OFF_HAS_RIVAL, /* the scan has a second edge, which could be meant */
    CUT_OFF_NOISY      /* so it was found on an average of neighbouring scans */
} CutOffDoubt;

typedef struct CutOff {
    /* True if the beam was measured there, and its light falls somewhere on the way up. */
    bool found;
    double v_deg;     /* the inflection of log I */
    double sharpness; /* the largest G, as a detector of the given size sees it */
    /* The V step that was measured there; G is valid only if this is at most CUT_OFF_STEP_DEG. */
    double step_deg;
    CutOffDoubt doubt;
    double rival_v_deg; /* for CUT_OFF_HAS_RIVAL */
} CutOff;

/* Looks within 3° of the horizon. `v` is where the beam has its rows, in the driver's angles. */
CutOff cut_off_find(const Distribution *beam, Axis v, double h_deg, double detector_deg);

Window cut_off_window(double h_deg, double detector_deg); /* all that cut_off_find may read */

typedef struct CutOffWarning {
    char text[240];
} CutOffWarning;

/* Why the cut-off that was sought at this H is in doubt, and what to do; empty if it is not. */
CutOffWarning cut_off_warning(CutOff cut_off, double h_deg);

bool cut_off_is_fine(CutOff cut_off); /* whether the data's steps allow a true G */

typedef struct GradientPoint {
    double v_deg, g;
} GradientPoint;

/* G at each row of the scan. Its largest value is the cut-off's sharpness, but in a noisy scan
 * only the rows at the edge count. */
typedef struct Gradient {
    CutOff cut_off;
    GradientPoint *points; /* for the caller to free */
    size_t count;
} Gradient;

bool gradient_measure(Gradient *gradient, const Distribution *beam, double h_deg,
                      double detector_deg, lid_error *error);

#endif
