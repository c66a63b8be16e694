/* A lamp's beam, from its measurements where it has them. Dark sources are never unpacked. */
#ifndef LID_LAMP_SUM_H
#define LID_LAMP_SUM_H

#include "formats/lamp/lamp.h"

/* The beam as one table. Sources on the same nodes keep them. Otherwise the table is upright, with
 * a node on every measured angle as long as that stays of a sensible size. */
bool lamp_beam(const Lamp *lamp, const float *weights, Distribution *beam, lid_error *error);

/* The beam at some directions, summed straight from the sources that reach them. */
bool lamp_probe(const Lamp *lamp, const float *weights, const Angles *directions, size_t count,
                double *cd, lid_error *error);

#endif
