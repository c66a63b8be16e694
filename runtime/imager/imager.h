/* The imager's formula, for one direction at a time. */
#ifndef LID_CORE_IMAGER_H
#define LID_CORE_IMAGER_H

#include "lid_imager.h"

#include <stdbool.h>

enum {
    LID_MAX_FRAME_SIDE = 8192,
    LID_MAX_FRAME_PIXELS = 1 << 24,
    LID_MAX_BLUR_PIXELS = 64,
    LID_BLUR_REACH = 4, /* in sigmas; what lies beyond is 0.003 % on each side */
    LID_MAX_BLUR_TAPS = 2 * LID_BLUR_REACH * LID_MAX_BLUR_PIXELS + 2,
    LID_LENS_NODES = LID_LENS_SIDE * LID_LENS_SIDE
};

/* All that an imager does in one direction, whatever its frame. */
typedef struct lid_imager_ray {
    float on_cd, off_cd;
    lid_pixel pixel; /* which may lie outside the frame */
} lid_imager_ray;

lid_imager_ray lid_imager_ray_at(const lid_imager *imager, lid_angles angles);

static inline bool lid_imager_holds(const lid_imager *imager, lid_pixel pixel)
{
    return pixel.x >= 0 && pixel.x <= (float)imager->columns && pixel.y >= 0 &&
           pixel.y <= (float)imager->rows;
}

/* How far the light is from the `off` scan (0) to the `on` scan (1). */
static inline float lid_imager_share(const lid_imager *imager, float local, float mean)
{
    return (1 - imager->veil) * local + imager->veil * mean;
}

static inline float lid_imager_ray_cd(lid_imager_ray ray, float share)
{
    return (1 - share) * ray.off_cd + share * ray.on_cd;
}

static inline const void *lid_frame_row(const lid_frame *frame, size_t row)
{
    size_t row_bytes = frame->row_bytes ? frame->row_bytes : (size_t)frame->columns * frame->format;
    return (const char *)frame->values + row * row_bytes;
}

static inline bool lid_frame_is_valid(const lid_frame *frame)
{
    size_t size = frame->format;
    return (size == LID_FRAME_U8 || size == LID_FRAME_U16 || size == LID_FRAME_FLOAT) &&
           frame->values && frame->row_bytes % size == 0 &&
           (frame->row_bytes == 0 || frame->row_bytes >= frame->columns * size);
}

static inline bool lid_frame_fits(const lid_frame *frame, const lid_imager *imager)
{
    return lid_frame_is_valid(frame) && frame->columns == imager->columns &&
           frame->rows == imager->rows;
}

/* The frame must have the imager's size. */
float lid_frame_mean(const lid_imager *imager, const lid_frame *frame);

/* The blurred flux at a pixel that the frame holds. `gamma` is the imager's, or 1 for a frame whose
 * values are flux already. */
float lid_frame_local(const lid_imager *imager, const lid_frame *frame, float gamma,
                      lid_pixel pixel);

/* The whole formula at weight 1. `mean` is the frame's mean flux, as lid_frame_mean gives it. */
float lid_imager_candela(const lid_imager *imager, const lid_frame *frame, float mean,
                         lid_angles angles);

/* A value from 0 to 1, to the power gamma. */
float lid_flux_of_value(float value, float gamma);

/* Gives `count` values of a row, from `column` on, as flux. */
void lid_frame_read(const lid_frame *frame, float gamma, size_t row, size_t column, size_t count,
                    float *flux);

/* The pixels along one side of a frame that a Gaussian takes in, and the share of each. */
typedef struct lid_blur_taps {
    uint32_t first, count;
    float weights[LID_MAX_BLUR_TAPS];
} lid_blur_taps;

void lid_blur_taps_at(lid_blur_taps *taps, float centre, float sigma, uint32_t side);

/* The share of a Gaussian that lies within `offset` of its centre on one side, with its sign. */
float lid_gaussian_share(float offset, float sigma);

#endif
