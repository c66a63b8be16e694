/* Decodes cookies back into tables of candela. */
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

/* Decodes one source's cookie, on the part of the grid that it covers, extended to include
 * `at_least`. The cost is proportional to that part, so decoding all sources of a pixel lamp takes
 * linear time. */
bool cookie_expand(Distribution *table, const lid_lamp *lamp, size_t source, NodeBox at_least,
                   lid_error *error);

/* The same without the faintest patches, so that a pixel's stray light does not make the table as
 * large as the whole grid. */
bool cookie_expand_hot_spot(Distribution *table, const lid_lamp *lamp, size_t source,
                            lid_error *error);

/* The weighted sum of the cookies, on the whole grid. */
bool cookies_sum(Distribution *beam, const lid_lamp *lamp, const float *weights, lid_error *error);

#endif
