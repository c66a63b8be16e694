/* Where light was measured, and at what step. A table that has been turned, added up, resampled or
 * padded has values in places that no goniometer saw, so it carries the scans that it came from. */
#ifndef LID_SCAN_H
#define LID_SCAN_H

#include "photometry/angles.h"
#include "photometry/axis.h"

/* Regulations scan a cut-off in steps of at most this. */
#define FINE_STEP_DEG 0.1

typedef struct Scan {
    Geometry geometry;
    Orientation orientation;
    Window window;                 /* in its own angles, as are the rest */
    double h_step_deg, v_step_deg; /* the finest */

    /* A lab often scans finely only round the horizon. Between these two angles V has steps of
     * FINE_STEP_DEG or less; they are equal if it has none. */
    double fine_bottom_deg, fine_top_deg;
    double coarse_v_step_deg; /* the finest of V's other steps, or 0 if there are none */
} Scan;

typedef LIST_OF(Scan) ScanList;

Scan scan_of_axes(Geometry geometry, Orientation orientation, Axis h, Axis v);
bool scan_is_valid(const Scan *scan); /* for one that was read from a file */

/* Scans with the same axes and steps become one, which spans both. False when memory runs out. */
bool scans_add(ScanList *scans, Scan scan);
bool scans_add_all(ScanList *scans, const ScanList *more);

/* Both take the driver's angles. Scans with the same axes count as covering their whole bounding
 * box, since a lab scans a small source only as far as it shines. The second function returns the
 * finest step at that place, or 0 where no scan reaches. */
bool scans_cover(const ScanList *scans, Angles at);
double scans_v_step_deg(const ScanList *scans, Angles at);

/* Whether scans_cover is sure to hold all over the window. */
bool scans_cover_window(const ScanList *scans, Window window);

/* Call these when the table is turned or transposed, to keep its scans true. The orientation may
 * include a mirror. */
void scans_turn(ScanList *scans, Orientation turn);
void scans_transpose(ScanList *scans);

#endif
