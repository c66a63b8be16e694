/* How far and how wide a pair of lamps lights a straight road, and how much it dazzles. All lux
 * here fall on an upright plane that faces the car, as they would on an obstacle or an eye. */
#ifndef LID_REACH_H
#define LID_REACH_H

#include "base/road.h"
#include "photometry/distribution.h"

/* Where a search along the road ends: a choice, meant to lie beyond any headlamp's reach. */
#define REACH_FARTHEST_M 1500.0

typedef struct LampPair {
    const Distribution *left, *right;
    double height_m, spacing_m;
} LampPair;

double pair_facing_lx(const LampPair *pair, double ahead_m, double left_m, double up_m);

/* Whether both lamps were measured toward that place. */
bool pair_covers(const LampPair *pair, double ahead_m, double left_m, double up_m);

typedef enum ReachLine {
    REACH_LEFT_EDGE,
    REACH_LANE,
    REACH_RIGHT_EDGE,
    REACH_LINE_COUNT
} ReachLine;
enum {
    REACH_LEVELS = 3,
    WIDTH_DISTANCES = 3,
    GLARE_DISTANCES = 4
};

extern const double reach_levels_lx[REACH_LEVELS];
extern const double width_distances_m[WIDTH_DISTANCES];
extern const double glare_distances_m[GLARE_DISTANCES];

typedef struct Reach {
    double distance_m[REACH_LEVELS][REACH_LINE_COUNT]; /* the farthest place with that level */
    double width_m[REACH_LEVELS][WIDTH_DISTANCES];     /* between the outermost such places */
    double glare_lx[GLARE_DISTANCES];                  /* at an oncoming driver's eyes */
    double worst_glare_lx, worst_glare_m;              /* from 15 m to 220 m */
    /* These figures may be larger, since they end where the scan does, or lie outside it. */
    bool is_distance_cut_short[REACH_LEVELS];
    bool is_width_cut_short[REACH_LEVELS][WIDTH_DISTANCES];
    bool is_glare_cut_short;
} Reach;

Reach reach_measure(const LampPair *pair);
bool reach_is_cut_short(const Reach *reach); /* in any figure */

#endif
