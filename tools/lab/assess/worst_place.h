/* Finds the worst reading at a point, along a line or in a zone, with the beam in one position. */
#ifndef LID_WORST_PLACE_H
#define LID_WORST_PLACE_H

#include "tools/lab/assess/check.h"

/* Relative slack of about one float32 digit, so that a reading equal to its limit passes. */
#define MARGIN_ROUNDING 1e-7

enum {
    MOST_WEAK_SPOTS = 8
};

/* A place where a line or a zone was worst, in some position of the beam. */
typedef struct WeakSpot {
    Angles in_rules, in_scan;
} WeakSpot;

/* The latest of each test. */
typedef struct WeakSpots {
    WeakSpot of_test[MAX_TESTS][MOST_WEAK_SPOTS];
    size_t count; /* of positions so far; the newest spots overwrite the oldest */
} WeakSpots;

/* Which places are read within the point tolerance. */
typedef enum ToleranceUse {
    TOLERANCE_IF_FAILING, /* as a lab does, to reach a verdict */
    TOLERANCE_EVERYWHERE  /* for the margin that the rules allow */
} ToleranceUse;

typedef struct Judge {
    const Distribution *beam;
    const RuleSet *rules;
    Axis h, v; /* the grid lines, on which the bilinear beam has its extremes */
    Window window;
    Peak peak;
    const LazyTable *lazy; /* or NULL */
    ToleranceUse tolerance_use;
    /* If set, lines and zones are read only at their corners and at these spots. That is quick, and
     * the true result can only be worse. */
    const WeakSpots *only_at;
    Angles moved; /* set by judge_all */
} Judge;

/* Places are in the rules' angles. The reading is NaN where the scan does not reach. */
double judge_reading_at(const Judge *judge, Angles at);
Window judge_box_in_scan(const Judge *judge, const Angles *points, size_t count);

/* Keeps a reading if it is the test's worst so far. `nominal` is the one without any tolerance. */
void test_result_take(TestResult *result, double value, double nominal, Angles at);

/* Each gives its worst reading to the result, whose limits must be set. */
void search_point(const Judge *judge, TestResult *result, Angles at);
void search_line(const Judge *judge, TestResult *result, Angles from, Angles to);
void search_zone(const Judge *judge, TestResult *result, const Angles *corners, size_t count);

bool polygon_holds(const Angles *corners, size_t count, Angles at);

#endif
