/* A lamp's beam, from its measurements where it has them. Dark sources are never unpacked. */
#ifndef LID_LAMP_SUM_H
#define LID_LAMP_SUM_H

#include "formats/lamp/lamp.h"

/* The beam as one table. Sources on the same nodes keep them. Otherwise the table is upright, with
 * a node on every measured angle as long as that stays of a sensible size. `is_exact` may be NULL;
 * it tells whether the table is the very sum between its nodes too. */
bool lamp_sum(const Lamp *lamp, const float *weights, Distribution *beam, bool *is_exact,
              lid_error *error);

/* The beam from the cookies alone. A lamp's parts each keep their own angles, as sources do above.
 * Free `beam` whatever this returns. */
bool lamp_sum_cookies(const lid_lamp *cookies, const float *weights, Distribution *beam,
                      lid_error *error);

typedef struct Directions {
    const double *h_deg, *v_deg;
    size_t count;
} Directions;

/* The beam at some directions, summed straight from the measurements that reach them. */
bool lamp_probe(const Lamp *lamp, const float *weights, Directions at, double *cd,
                lid_error *error);

#endif
