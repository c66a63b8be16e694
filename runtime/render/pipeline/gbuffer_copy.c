#include "render/pipeline/gbuffer_copy.h"

#include "base/half.h"

#include <assert.h>

void gbuffer_copy_start_box(GBufferCopy *image, const View *view, PixelBox box)
{
    gbuffer_copy_free(image);
    *image = (GBufferCopy){view->lens, box.left, view->lens.height - box.top, box.right - box.left,
                           box.top - box.bottom};
    readback_start(&image->coming_texels, view_gbuffer(view), box, PIXEL_FOUR_WORDS);
    readback_start(&image->coming_depths, view_gbuffer(view), box, PIXEL_DEPTH);
}

void gbuffer_copy_start(GBufferCopy *image, const View *view)
{
    gbuffer_copy_start_box(image, view, (PixelBox){0, 0, view->lens.width, view->lens.height});
}

bool gbuffer_copy_has_arrived(const GBufferCopy *image)
{
    return readback_has_arrived(&image->coming_depths); /* the last to arrive */
}

bool gbuffer_copy_finish(GBufferCopy *image)
{
    image->texels = malloc(image->coming_texels.size);
    image->depths = malloc(image->coming_depths.size);
    if (!image->texels || !image->depths) {
        gbuffer_copy_free(image);
        return false;
    }
    readback_finish(&image->coming_texels, image->texels);
    readback_finish(&image->coming_depths, image->depths);
    return true;
}

void gbuffer_copy_free(GBufferCopy *image)
{
    readback_cancel(&image->coming_texels);
    readback_cancel(&image->coming_depths);
    free(image->texels);
    free(image->depths);
    *image = (GBufferCopy){0};
}

static vec3s unpack_three(uint32_t bits)
{
    return vector(bits & 1023, bits >> 10 & 1023, bits >> 20 & 1023);
}

static vec3s unpack_normal(uint32_t bits)
{
    double x = (int16_t)(bits & 65535) / 32767.0;
    double y = (int16_t)(bits >> 16) / 32767.0;
    double z = 1 - fabs(x) - fabs(y);
    return glms_vec3_normalize(z < 0 ? vector(copysign(1 - fabs(y), x), copysign(1 - fabs(x), y), z)
                                     : vector(x, y, z));
}

/* The inverse of surface_pack in surface.glsl. */
SurfacePoint gbuffer_copy_at(const GBufferCopy *image, int x, int y)
{
    assert(x >= image->left && x < image->left + image->width);
    assert(y >= image->top && y < image->top + image->height);
    size_t i = (size_t)(image->top + image->height - 1 - y) * (size_t)image->width +
               (size_t)(x - image->left);
    if (image->depths[i] >= 1) {
        return (SurfacePoint){.is_sky = true};
    }
    const uint32_t *texel = image->texels[i];
    vec3s root = glms_vec3_divs(unpack_three(texel[2]), 1023);
    return (SurfacePoint){
        .finish = (Finish)(texel[2] >> 30),
        .position_m =
            vector_along(image->lens.pose.origin_m, lens_ray(&image->lens, x + 0.5, y + 0.5),
                         lid_bits_float(texel[0])),
        .normal = unpack_normal(texel[1]),
        .albedo = glms_vec3_mul(root, root),
        .wetness = (float)(texel[3] >> 18 & 127) / 127,
        .water = (float)(texel[3] >> 25) / 127,
    };
}

SurfacePoint gbuffer_copy_finish_pixel(GBufferCopy *image)
{
    assert(image->width == 1 && image->height == 1);
    uint32_t texel[1][4] = {{0}};
    float depth = 1;
    readback_finish(&image->coming_texels, texel);
    readback_finish(&image->coming_depths, &depth);
    GBufferCopy pixel = {image->lens, image->left,     image->top,      1,
                         1,           .texels = texel, .depths = &depth};
    return gbuffer_copy_at(&pixel, pixel.left, pixel.top);
}
