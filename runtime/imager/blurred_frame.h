/* A frame that is kept blurred, for many look-ups. */
#ifndef LID_BLURRED_FRAME_H
#define LID_BLURRED_FRAME_H

#include "imager/imager.h"

typedef struct lid_blurred_frame lid_blurred_frame;

/* Starts as a white frame. NULL when memory runs out. The imager must outlive it. */
lid_blurred_frame *lid_blurred_frame_create(const lid_imager *imager);
void lid_blurred_frame_destroy(lid_blurred_frame *blurred);

/* The frame has the imager's size, or is NULL for white. Tells whether it differs from the last. */
bool lid_blurred_frame_set(lid_blurred_frame *blurred, const lid_frame *frame);

/* Whether all that is within reach of a pixel inside the frame is known to be of one shade. */
bool lid_blurred_frame_is_plain(const lid_blurred_frame *blurred, lid_pixel pixel);

/* How far the light is from the `off` scan (0) to the `on` scan (1), at a pixel inside the frame or
 * outside it. */
float lid_blurred_frame_share(const lid_blurred_frame *blurred, lid_pixel pixel);

/* For a GPU: the frame's flux before the blur, and its mean. */
lid_frame lid_blurred_frame_flux(const lid_blurred_frame *blurred);
float lid_blurred_frame_mean(const lid_blurred_frame *blurred);

/* The blurred flux on the top edge of a row, at every `step`th pixel's left corner and at the
 * frame's right edge. `step` must divide the columns, and `row` may be the one after the last. */
void lid_blurred_frame_sample_row(const lid_blurred_frame *blurred, int row, int step, float *flux);

#endif
