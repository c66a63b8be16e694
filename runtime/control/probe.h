/* The transpose of the combiner: what each single source contributes to a direction or an area. */
#ifndef LID_PROBE_H
#define LID_PROBE_H

#include "core/format.h"
#include "core/half.h"
#include "core/nodes.h"

/* Sets cd[k] to source k's intensity in one direction, at full current. */
void lid_cookies_at(const lid_lamp *lamp, Angles at, float *cd);

/* The same from the lamp's parts, if it has any. */
void lid_sharpest_cookies_at(const lid_lamp *lamp, Angles at, float *cd);

/* Sets sums[k] to the sum over the grid of cookie k times `plane`. False when out of memory. */
bool lid_cookies_correlate(const lid_lamp *lamp, const float *plane, float *sums);

static inline float lid_cookie_texel(const lid_cookies *cookies, size_t index)
{
    return cookies->format == LID_TEXEL_HALF
               ? lid_half_to_float(((const uint16_t *)cookies->texels)[index])
               : ((const float *)cookies->texels)[index];
}

/* Each source's taps lie in different cache lines, and cache misses take half of the time. GCC
 * removes a call to a function that only prefetches, so this must be inlined. */
ALWAYS_INLINE void lid_prefetch_rows(const lid_cookies *cookies, const lid_patch *patch, int bottom,
                                     int top)
{
    size_t texel_size = lid_texel_size(cookies->format);
    size_t row_size = lid_patch_stride(patch->width) * texel_size;
    const char *texels = (const char *)cookies->texels + patch->first_texel * texel_size;
    __builtin_prefetch(texels + (size_t)CLAMP(bottom - patch->y, 0, patch->height - 1) * row_size);
    __builtin_prefetch(texels + (size_t)CLAMP(top - patch->y, 1, patch->height) * row_size - 1);
}

#endif
