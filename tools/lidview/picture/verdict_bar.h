/* The bar below the wall: the verdict, and the failed tests with their readings, worst first. */
#ifndef LID_VERDICT_BAR_H
#define LID_VERDICT_BAR_H

#include "formats/lamp/beam.h"
#include "tools/plot/plot_tests.h"
#include "world/mounting.h"

typedef struct JudgedLamp {
    Side side;
    const LabBeam *chosen;
} JudgedLamp;

double verdict_bar_height(const TestMarks *tests); /* if its box is the whole picture */

/* Fills what the tests' box leaves of the picture. */
void verdict_bar_draw(cairo_t *cr, const TestMarks *tests, JudgedLamp lamp, Box picture);

#endif
