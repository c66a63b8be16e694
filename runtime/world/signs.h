/* The retroreflective signs near our car. */
#ifndef LID_WORLD_SIGNS_H
#define LID_WORLD_SIGNS_H

#include "base/road.h"
#include "world/world.h"

/* The built-in road repeats its roadside in laps of COURSE_M, with one warning triangle in each. */
#define COURSE_M 400.0
#define COURSE_SIGN_AHEAD_M 55.0
#define COURSE_SIGN_LEFT_M (RIGHT_EDGE_M - 3.2) /* in right-hand traffic */
#define COURSE_SIGN_MIDDLE_M 2.2
#define COURSE_SIGN_RADIUS_M 0.62

typedef struct Sign {
    long number;    /* from 0; it stays the same from one time to the next */
    WorldPose axes; /* at the middle of the lower edge; `forward` points out of the face */
    double width_m, height_m;
    double distance_m; /* from our car */
} Sign;

/* Finds those ahead of us and within `reach_m` that face us, nearest first, and gives their count.
 */
size_t signs_ahead(const WorldState *state, double reach_m, Sign *signs, size_t most);

#endif
