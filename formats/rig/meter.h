/* One lamp's candela in a few directions, for weights that change at every step. */
#ifndef LID_METER_H
#define LID_METER_H

#include "control/region.h"
#include "formats/lamp/beam.h"

typedef struct Meter {
    Lamp *lamp;
    lid_region region;    /* for the cookies */
    Distribution *tables; /* or else the measurements, each unpacked when it is first needed */
    size_t table_bytes;
    Coder coder;
} Meter;

/* A compact lamp has only cookies to read. Free the meter whatever this returns. */
bool meter_create(Meter *meter, Lamp *lamp, bool reads_lab_tables, lid_error *error);
void meter_free(Meter *meter);

bool meter_read(Meter *meter, const float *weights, const Angles *at, size_t count, double *cd,
                lid_error *error);

#endif
