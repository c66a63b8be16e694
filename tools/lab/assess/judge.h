/* Reads every test of a rule set, with the beam in one position. */
#ifndef LID_JUDGE_H
#define LID_JUDGE_H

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

/* Fills in the tests and the verdict, from the cut-offs, the aim and the shift of `check`. */
void judge_all(Judge judge, CheckResult *check);

#endif
