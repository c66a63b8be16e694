/* Plain loops that compilers vectorise on any processor. */
#include "enlarge.h"
#include "half.h"

static void add_half_row(float *restrict cd, const uint16_t *restrict texels, size_t count,
                         float factor)
{
    for (size_t x = 0; x < count; x++) {
        cd[x] += factor * lid_half_to_float(texels[x]);
    }
}

static void add_float_row(float *restrict cd, const float *restrict texels, size_t count,
                          float factor)
{
    for (size_t x = 0; x < count; x++) {
        cd[x] += factor * texels[x];
    }
}

static void add_patch(lid_plane plane, const lid_cookies *cookies, const lid_patch *patch,
                      float factor)
{
    size_t stride = lid_patch_stride(patch->width);
    for (size_t row = 0; row < patch->height; row++) {
        float *cd = plane.cd + (patch->y + row) * plane.width + patch->x;
        size_t first = patch->first_texel + row * stride;
        if (cookies->format == LID_TEXEL_HALF) {
            add_half_row(cd, (const uint16_t *)cookies->texels + first, stride, factor);
        } else {
            add_float_row(cd, (const float *)cookies->texels + first, stride, factor);
        }
    }
}

static void add_patches(lid_plane plane, const lid_cookies *cookies, uint32_t level,
                        const float *weights)
{
    for (size_t i = 0; i < cookies->patch_count; i++) {
        const lid_patch *patch = &cookies->patches[i];
        if (patch->level == level && weights[patch->source] > 0) {
            add_patch(plane, cookies, patch, weights[patch->source] * patch->scale_cd);
        }
    }
}

static void enlarge(lid_plane fine, lid_plane coarse, float *scratch)
{
    lid_enlarge(fine, coarse, scratch);
}

const lid_kernels *lid_kernels_portable(void)
{
    static const lid_kernels kernels = {add_patches, enlarge};
    return &kernels;
}
