/* A rule set's places on a picture, marked by their verdicts. */
#ifndef LID_PLOT_TESTS_H
#define LID_PLOT_TESTS_H

#include "tools/lab/assess/check.h"
#include "tools/plot/drawing/canvas.h"

Colour verdict_colour(Verdict verdict, bool on_dark);

/* Gives the place of some angles in the picture. */
typedef void (*PlaceAngles)(const void *context, Angles at, double *x, double *y);

typedef struct TestMarks {
    const RuleSet *rules;
    const CheckResult *check;
    PlaceAngles place;
    const void *context;
    Box box; /* nothing is drawn outside it */
    bool names_only_failures;
} TestMarks;

void test_marks_draw(cairo_t *cr, const TestMarks *tests);

/* What test_marks_draw would cover, for the caller to free. It draws nothing. */
Boxes test_marks_room(cairo_t *cr, const TestMarks *tests);

/* One line at height `y`, on white: each verdict's mark, and how many tests have it. */
void test_marks_key(cairo_t *cr, const TestMarks *tests, double y);

bool test_is_in_view(const TestMarks *tests, size_t number); /* the place that it is named at */

/* The angles that show all tests and failures, or only the points and sums, with a margin. */
Window tests_window(const RuleSet *rules, const CheckResult *check, bool only_points);

#endif
