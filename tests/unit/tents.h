/* A synthetic pair of unlike lamps. Each is a tent in H times a tent in V, which a table holds
 * exactly, so the lux anywhere have a closed form that depends on every coordinate. */
#ifndef LID_TEST_TENTS_H
#define LID_TEST_TENTS_H

#include "tools/lab/assess/reach.h"

#define TENTS_HEIGHT_M 0.7
#define TENTS_SPACING_M 1.2

typedef struct Tents {
    Distribution left, right;
    LampPair pair;
} Tents;

/* The tables hold only what lies in the window, whose edges are whole degrees. */
void tents_create(Tents *tents, Window window);
void tents_free(Tents *tents);

double tent_cd(Side side, Angles at);

/* On an upright plane that faces the car. Angles are first rounded to `grid_deg`, unless it is 0.
 */
double tents_lx(double ahead_m, double right_m, double up_m, double grid_deg);

#endif
