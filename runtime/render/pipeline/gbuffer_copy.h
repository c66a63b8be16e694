/* A copy of the G-buffer on the CPU. */
#ifndef LID_GBUFFER_COPY_H
#define LID_GBUFFER_COPY_H

#include "render/gpu/readback.h"
#include "render/pipeline/view.h"

typedef struct SurfacePoint {
    bool is_sky;
    Finish finish;
    vec3s position_m, normal, albedo;
    float wetness, water;
} SurfacePoint;

/* A zeroed one is empty. */
typedef struct GBufferCopy {
    Lens lens;
    int left, top, width, height; /* the part that is read */
    Readback coming_texels, coming_depths;
    uint32_t (*texels)[4];
    float *depths;
} GBufferCopy;

/* These ask the GPU for the copy, and drop the old one. The view may be drawn into again at once.
 */
void gbuffer_copy_start(GBufferCopy *image, const View *view);
void gbuffer_copy_start_box(GBufferCopy *image, const View *view, PixelBox box);
bool gbuffer_copy_has_arrived(const GBufferCopy *image);

/* Waits unless the copy has arrived. Returns false when out of memory. */
bool gbuffer_copy_finish(GBufferCopy *image);

/* The same for a copy of one pixel, which is then empty again. */
SurfacePoint gbuffer_copy_finish_pixel(GBufferCopy *image);
void gbuffer_copy_free(GBufferCopy *image);

/* Pixels count from the top left. */
SurfacePoint gbuffer_copy_at(const GBufferCopy *image, int x, int y);

#endif
