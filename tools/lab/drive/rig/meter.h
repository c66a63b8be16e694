/* One lamp's candela in a few directions, for weights that change at every step. */
#ifndef LID_METER_H
#define LID_METER_H

#include "core/beam.h"
#include "formats/lamp/beam.h"
#include "tools/lab/drive/rig/rig_frame.h"

typedef struct Meter {
    const lid_lamp *cookies;
    lid_beam *beam;
    uint64_t frame_serials[LID_MAX_IMAGERS]; /* of the frames that the beam shows */
} Meter;

/* Free the meter whatever this returns. */
bool meter_create(Meter *meter, Lamp *lamp, lid_error *error);
void meter_free(Meter *meter);

/* Readings are quickest for weights near these. */
void meter_set_base(Meter *meter, const float *weights);

/* One pass over the sources gives the part of the beam that holds all the directions. */
void meter_read(Meter *meter, const float *weights, const RigImager *imagers, const Angles *at,
                size_t count, double *cd);

#endif
