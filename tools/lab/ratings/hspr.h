/* The Headlamp Safety Performance Rating of the GTB (2023). The
 * figures and the methods are those of TU Darmstadt's reference program 2.1.1, quirks included.
 * lidpack-rate(1) lists them. */
#ifndef LID_HSPR_H
#define LID_HSPR_H

#include "tools/lab/assess/reach.h"

enum {
    HSPR_MOST_CRITERIA = 9,
    HSPR_MOST_LINES = 3,
    HSPR_MOST_MARKS = HSPR_MOST_LINES * REACH_LEVELS
};

typedef enum HsprKind {
    HSPR_RANGE, /* the mean of the farthest places with 1, 3 and 5 lx, on some lines along the road
                 */
    HSPR_WIDTH, /* the mean of the outermost places with 3 lx, at some distances */
    HSPR_RAY,   /* the farthest place with 3 lx on a ray from the road below the lamps */
    HSPR_FLUX,
    HSPR_GLARE /* the weighted flux through a window 50 m ahead */
} HsprKind;

enum {
    HSPR_GLARE_ROWS = 5,
    HSPR_GLARE_COLUMNS = 8
};

/* A part of the glare window, which stands 50 m ahead, from 0.93 to 1.62 m high. */
typedef struct HsprPane {
    double left_m, right_m;
    double weight;                             /* 0 where there is no such pane */
    const double (*cells)[HSPR_GLARE_COLUMNS]; /* their own weights, from the top left */
} HsprPane;

typedef struct HsprCriterion {
    const char *key, *name;
    HsprKind kind;
    double one_point,
        two_points; /* the values that earn these points; it is linear between and beyond */
    double weight;

    /* A range has its lines' offsets to the right, a width its distances, and a ray its offset to
     * the right at 100 m. */
    double places_m[HSPR_MOST_LINES];
    size_t place_count;
    double up_m;     /* above the road; for a ray, above the lamps at 100 m */
    double turn_deg; /* of a range's lines, to the right */
    double side;     /* of a width: -1 for left, 1 for right */
    Window flux_window;
    HsprPane panes[2];
} HsprCriterion;

typedef struct HsprScheme {
    const HsprCriterion *criteria;
    size_t count;
    double sum_for_one, sum_for_five; /* the weighted sums that earn these scores */
} HsprScheme;

extern const HsprScheme hspr_low_beam, hspr_high_beam;

/* The adaptive beam is rated on an oncoming and a preceding car, each at three distances. Only the
 * nearest has a criterion for glare, whose points also count for the other two. */
enum {
    HSPR_DISTANCES = 3,
    HSPR_SITUATIONS = 2 * HSPR_DISTANCES /* the oncoming ones first */
};
extern const double hspr_distances_m[HSPR_DISTANCES];
extern const HsprScheme hspr_adaptive_beam[HSPR_SITUATIONS];

/* From the road below the lamps' midpoint. */
typedef struct RoadPlace {
    double right_m, ahead_m, up_m;
} RoadPlace;

typedef struct HsprValue {
    double value;
    RoadPlace marks[HSPR_MOST_MARKS]; /* the places that went into it */
    size_t mark_count;
    bool has_dropped_lines; /* a line never reached its level, so it and all later ones are left out
                             */
    bool is_cut_short;      /* the scan is too narrow for it */
} HsprValue;

typedef struct HsprResult {
    const HsprScheme *scheme;
    HsprValue values[HSPR_MOST_CRITERIA];
} HsprResult;

bool hspr_measure(HsprResult *result, const HsprScheme *scheme, const LampPair *pair,
                  lid_error *error);

double hspr_points(const HsprCriterion *criterion, double value);
double hspr_weighted_sum(const HsprResult *result);
double hspr_score(const HsprResult *result); /* rounded to 0.01 */

double hspr_adaptive_score(const HsprResult results[HSPR_SITUATIONS]);

typedef enum HsprSwitching {
    HSPR_MANUAL,
    HSPR_AUTOMATIC,
    HSPR_ADAPTIVE
} HsprSwitching;
#define HSPR_SWITCHING_NAMES "manual|automatic|adaptive"

/* `adaptive` counts only for HSPR_ADAPTIVE. */
double hspr_total(HsprSwitching switching, double low, double high, double adaptive);

/* Of a total, or of ten times a single score. */
const char *hspr_rank(double total);

#endif
