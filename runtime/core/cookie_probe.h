/* What each single source gives in one direction, straight from its cookie. */
#ifndef LID_COOKIE_PROBE_H
#define LID_COOKIE_PROBE_H

#include "base/half.h"
#include "base/nodes.h"
#include "core/kernels.h"

/* Adds to cd[k] what source k's cookie gives in one direction, at full current. */
void lid_cookies_add_at(const lid_cookies *cookies, const lid_grid *grid, Angles at, float *cd);

/* The largest size of a patch's texels, whatever their sign. */
float lid_patch_largest_cd(const lid_cookies *cookies, const lid_patch *patch);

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
