/* Plain loops that compilers vectorise on any processor. */
#include "core/cookie_probe.h"
#include "core/enlarge.h"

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

static void add_block(const lid_block *block, const lid_cookies *cookies, float factor)
{
    for (size_t row = 0; row < block->height; row++) {
        float *cd = block->cd + row * block->cd_stride;
        size_t first = block->first_texel + row * block->texel_stride;
        if (cookies->format == LID_TEXEL_HALF) {
            add_half_row(cd, (const uint16_t *)cookies->texels + first, block->width, factor);
        } else {
            add_float_row(cd, (const float *)cookies->texels + first, block->width, factor);
        }
    }
}

static void add_patches(lid_plane plane, const lid_cookies *cookies, uint32_t level,
                        const float *weights)
{
    for (size_t i = 0; i < cookies->patch_count; i++) {
        const lid_patch *patch = &cookies->patches[i];
        if (patch->level == level && weights[patch->source] > 0) {
            lid_block block = lid_whole_patch(plane, patch);
            add_block(&block, cookies, weights[patch->source] * patch->scale_cd);
        }
    }
}

static void add_exactly(lid_exact_plane plane, const lid_patch *patch, const lid_cookies *cookies,
                        double factor)
{
    size_t texel = patch->first_texel;
    size_t stride = lid_patch_stride(patch->width);
    for (size_t row = 0; row < patch->height; row++) {
        double *cd = plane.cd + (patch->y + row) * plane.width + patch->x;
        for (size_t x = 0; x < stride; x++) {
            cd[x] += factor * lid_cookie_texel(cookies, texel++);
        }
    }
}

static void enlarge(lid_plane fine, lid_plane coarse, float *scratch)
{
    lid_enlarge(fine, coarse, scratch);
}

const lid_kernels *lid_kernels_portable(void)
{
    static const lid_kernels kernels = {add_block, add_patches, add_exactly, enlarge};
    return &kernels;
}
