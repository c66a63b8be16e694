/* A copy of the G-buffer on the CPU. */
#ifndef LID_GBUFFER_COPY_H
#define LID_GBUFFER_COPY_H

#include "render/pipeline/view.h"

typedef struct SurfacePoint {
    bool is_sky;
    Finish finish;
    vec3s position_m, normal, albedo;
    float wetness, water;
} SurfacePoint;

typedef struct GBufferCopy {
    Lens lens;
    int left, top, width, height; /* the part that was read */
    uint32_t (*texels)[4];
    float *depths;
} GBufferCopy;

/* Returns false when out of memory. Call gbuffer_copy_free in either case. */
bool gbuffer_copy_read(GBufferCopy *image, const View *view);
void gbuffer_copy_free(GBufferCopy *image);

/* Pixels count from the top left. */
SurfacePoint gbuffer_copy_at(const GBufferCopy *image, int x, int y);
SurfacePoint gbuffer_read_pixel(const View *view, int x, int y);

#endif
