/* The kernels for x86-64 processors with AVX2, FMA and F16C. */
#include "core/enlarge.h"

/* On Windows, GCC does not align the stack for AVX (its bug 54412). */
#if defined(__x86_64__) && !defined(_WIN32)

#include <immintrin.h>
#include <stdbool.h>

#define AVX2 __attribute__((target("avx2,fma,f16c")))

enum {
    PREFETCH_TEXELS = 1024 /* the prefetch distance; affects only speed */
};

AVX2 ALWAYS_INLINE void add_eight(float *cd, const uint16_t *texels, __m256 factor)
{
    __m256 values = _mm256_cvtph_ps(_mm_loadu_si128((const __m128i *)texels));
    _mm256_storeu_ps(cd, _mm256_fmadd_ps(values, factor, _mm256_loadu_ps(cd)));
}

AVX2 ALWAYS_INLINE void add_four(float *cd, const uint16_t *texels, __m256 factor)
{
    __m128 values = _mm_cvtph_ps(_mm_loadl_epi64((const __m128i *)texels));
    _mm_storeu_ps(cd, _mm_fmadd_ps(values, _mm256_castps256_ps128(factor), _mm_loadu_ps(cd)));
}

/* A sum `streams` if it goes on through the texels that follow, which are then worth fetching. */
AVX2 ALWAYS_INLINE void add_rows(lid_block block, const uint16_t *texels, size_t width,
                                 __m256 factor, bool streams)
{
    float *cd = block.cd;
    texels += block.first_texel;
    for (size_t rows = block.height; rows > 0; rows--) {
        if (streams) {
            __builtin_prefetch(texels + PREFETCH_TEXELS);
        }
        size_t x = 0;
        for (; x + 8 <= width; x += 8) {
            add_eight(cd + x, texels + x, factor);
        }
        if (x < width) {
            add_four(cd + x, texels + x, factor);
        }
        cd += block.cd_stride;
        texels += block.texel_stride;
    }
}

/* A pixel lamp has tens of thousands of narrow patches, so narrow rows get unrolled code. */
AVX2 ALWAYS_INLINE void add_halves(lid_block block, const uint16_t *texels, __m256 factor)
{
    switch (block.width) {
    case 8:
        add_rows(block, texels, 8, factor, true);
        break;
    case 12:
        add_rows(block, texels, 12, factor, true);
        break;
    case 16:
        add_rows(block, texels, 16, factor, true);
        break;
    default:
        add_rows(block, texels, block.width, factor, true);
    }
}

AVX2 static void add_block(const lid_block *block, const lid_cookies *cookies, float factor)
{
    if (cookies->format == LID_TEXEL_HALF) {
        add_rows(*block, cookies->texels, block->width, _mm256_set1_ps(factor), false);
    } else {
        lid_kernels_portable()->add_block(block, cookies, factor);
    }
}

AVX2 static void add_patches(lid_plane plane, const lid_cookies *cookies, uint32_t level,
                             const float *weights)
{
    if (cookies->format != LID_TEXEL_HALF) {
        /* Float32 texels are limited by memory bandwidth, so AVX2 would gain nothing. */
        lid_kernels_portable()->add_patches(plane, cookies, level, weights);
        return;
    }
    const uint16_t *texels = cookies->texels;
    const lid_patch *end = cookies->patches + cookies->patch_count;
    for (const lid_patch *patch = cookies->patches; patch < end; patch++) {
        if (patch->level == level && weights[patch->source] > 0) {
            __m256 factor = _mm256_set1_ps(weights[patch->source] * patch->scale_cd);
            add_halves(lid_whole_patch(plane, patch), texels, factor);
        }
    }
}

AVX2 static void add_exactly(lid_exact_plane plane, const lid_patch *patch,
                             const lid_cookies *cookies, double factor)
{
    if (cookies->format != LID_TEXEL_HALF) {
        lid_kernels_portable()->add_exactly(plane, patch, cookies, factor);
        return;
    }
    const uint16_t *texels = (const uint16_t *)cookies->texels + patch->first_texel;
    double *cd = plane.cd + patch->y * plane.width + patch->x;
    size_t stride = lid_patch_stride(patch->width);
    __m256d factors = _mm256_set1_pd(factor);
    for (size_t rows = patch->height; rows > 0; rows--) {
        __builtin_prefetch(texels + PREFETCH_TEXELS);
        for (size_t x = 0; x < stride; x += 4) {
            __m256d values =
                _mm256_cvtps_pd(_mm_cvtph_ps(_mm_loadl_epi64((const __m128i *)(texels + x))));
            _mm256_storeu_pd(cd + x, _mm256_fmadd_pd(values, factors, _mm256_loadu_pd(cd + x)));
        }
        cd += plane.width;
        texels += stride;
    }
}

AVX2 static void enlarge(lid_plane fine, lid_plane coarse, float *scratch)
{
    lid_enlarge(fine, coarse, scratch);
}

const lid_kernels *lid_kernels_avx2(void)
{
    static const lid_kernels kernels = {add_block, add_patches, add_exactly, enlarge};
    /* Every processor with both of these has F16C too. */
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? &kernels : NULL;
}

#else

const lid_kernels *lid_kernels_avx2(void)
{
    return NULL;
}

#endif
