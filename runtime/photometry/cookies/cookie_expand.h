/* Cookies back into tables. */
#ifndef LID_COOKIE_EXPAND_H
#define LID_COOKIE_EXPAND_H

#include "core/half.h"
#include "photometry/distribution.h"
#include "photometry/grid.h"

static inline float cookie_texel(const lid_cookies *cookies, size_t index)
{
    return cookies->format == LID_TEXEL_HALF
               ? lid_half_to_float(((const uint16_t *)cookies->texels)[index])
               : ((const float *)cookies->texels)[index];
}

/* One source's cookie, on just the part of the grid that it reaches, joined with `at_least`.
 * The cost follows that part, so a pixel lamp's sources come out one by one in linear time. */
bool cookie_expand(Distribution *table, const lid_lamp *lamp, size_t source, NodeBox at_least,
                   lid_error *error);

/* The same without its faintest patches, so that a pixel's veil does not make it as large as the
 * whole grid. */
bool cookie_expand_hot_spot(Distribution *table, const lid_lamp *lamp, size_t source,
                            lid_error *error);

/* The weighted sum of the cookies, on the whole grid. */
bool cookies_sum(Distribution *beam, const lid_lamp *lamp, const float *weights, lid_error *error);

#endif
