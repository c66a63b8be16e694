#include "render/pipeline/gbuffer_copy.h"

#include "core/half.h"

#include <assert.h>

static void read_part(const GBufferCopy *image, const View *view)
{
    int bottom = view->lens.height - image->top - image->height;
    glBindFramebuffer(GL_FRAMEBUFFER, view->surfaces.framebuffer);
    glReadPixels(image->left, bottom, image->width, image->height, GL_RGBA_INTEGER, GL_UNSIGNED_INT,
                 image->texels);
    glReadPixels(image->left, bottom, image->width, image->height, GL_DEPTH_COMPONENT, GL_FLOAT,
                 image->depths);
}

bool gbuffer_copy_read(GBufferCopy *image, const View *view)
{
    size_t count = (size_t)view->lens.width * (size_t)view->lens.height;
    *image = (GBufferCopy){view->lens,
                           0,
                           0,
                           view->lens.width,
                           view->lens.height,
                           calloc(count, sizeof *image->texels),
                           calloc(count, sizeof *image->depths)};
    if (!image->texels || !image->depths) {
        return false;
    }
    read_part(image, view);
    return true;
}

void gbuffer_copy_free(GBufferCopy *image)
{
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

SurfacePoint gbuffer_read_pixel(const View *view, int x, int y)
{
    uint32_t texel[1][4] = {{0}};
    float depth = 1;
    GBufferCopy pixel = {view->lens, x, y, 1, 1, texel, &depth};
    read_part(&pixel, view);
    return gbuffer_copy_at(&pixel, x, y);
}
