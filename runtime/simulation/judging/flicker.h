/* Flicker: how often the light in one direction reverses, from falling to rising or back.
 *
 * A reversal counts once the light has come back from its last turning point by FLICKER_SWING of
 * what the high beam gives there. So a fade makes none, nor does rounding, and a gap that passes
 * over a direction makes one. A square wave of f hertz makes 2 f in a second. */
#ifndef LID_FLICKER_H
#define LID_FLICKER_H

#include "simulation/judging/probes.h"

#define FLICKER_SWING 0.1f /* our own choice */

/* The direction that reverses most. */
typedef struct Flicker {
    int reversals_per_s; /* within the last second */
    Angles at;           /* in its lamp's own angles */
} Flicker;

/* The light in one direction, over time. */
typedef struct Swing {
    float least_cd; /* that counts as a swing */
    /* Since the last turning point: the most that it has risen to, and the least fallen to. */
    float top_cd, bottom_cd;
    bool is_rising, is_falling; /* neither before its first swing */
    uint64_t reversals;         /* a bit for each cycle of the last second, the newest lowest */
} Swing;

Swing swing_start(float cd, float least_cd);

/* Once in each cycle. Gives the number of reversals within the last second. */
int swing_follow(Swing *swing, float cd);

/* Of one lamp. */
typedef struct FlickerWatch {
    Probes probes;
    Swing *swings; /* for each direction */
} FlickerWatch;

/* `high` has the high beam's weights. Free the watch whatever this returns. */
bool flicker_watch_create(FlickerWatch *watch, const lid_lamp *lamp, const float *high,
                          const Spot *spots, lid_error *error);
void flicker_watch_free(FlickerWatch *watch);

/* After each cycle. The first must be fresh, which forgets what came before. */
Flicker flicker_watch_step(FlickerWatch *watch, const LampCycle *cycle, bool is_fresh);

#endif
