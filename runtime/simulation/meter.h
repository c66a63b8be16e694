/* One lamp's candela in a few directions, for weights that change at every step. */
#ifndef LID_METER_H
#define LID_METER_H

#include "base/error.h"
#include "control/lamp_cycle.h"
#include "core/beam.h"

typedef struct Meter {
    lid_beam *beam;
    uint64_t frame_serials[LID_MAX_IMAGERS]; /* of the frames that the beam shows */
    float *weights;                          /* that it reads */
    size_t most_calm_changes;                /* of weights in one cycle */
    size_t unsettled_cycles; /* until it dares to move the beam's base; at 0, that has `weights` */
} Meter;

/* Free the meter whatever this returns. */
bool meter_create(Meter *meter, const lid_lamp *lamp, lid_error *error);
void meter_free(Meter *meter);

/* Takes the weights of a cycle that has just run. From a fresh one on, the readings do not depend
 * on what came before it, not even by their rounding. */
void meter_follow(Meter *meter, const LampCycle *cycle, bool is_fresh);

/* For those weights, and the frames that the cycle shows. The sources are added up once, within a
 * window that holds all the directions. */
void meter_read(Meter *meter, const LampCycle *cycle, const Angles *at, size_t count, double *cd);

#endif
