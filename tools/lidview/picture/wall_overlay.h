/* What is drawn over the wall and the sphere: a grid of degrees, and a rule set's tests. */
#ifndef LID_WALL_OVERLAY_H
#define LID_WALL_OVERLAY_H

#include "tools/lidview/picture/sight.h"
#include "tools/lidview/viewer/viewer.h"
#include "tools/plot/plot_tests.h"

typedef struct WallOverlay {
    bool is_judged;
    RuleSet rules;
    CheckResult check;
    TestMarks tests;
    Boxes taken; /* by marks and labels, which other labels keep clear of */
} WallOverlay;

/* The first judges the beam and draws the grid. The second draws the tests over all that came
 * between, and frees the overlay. */
void wall_overlay_begin(WallOverlay *overlay, cairo_t *cr, const Viewer *viewer,
                        const Sight *sight);
void wall_overlay_end(WallOverlay *overlay, cairo_t *cr, const Viewer *viewer, const Sight *sight);

#endif
