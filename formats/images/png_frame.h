/* An imager's frames as PNG files. Their values are taken as they are, with no display's gamma. */
#ifndef LID_PNG_FRAME_H
#define LID_PNG_FRAME_H

#include "core/lid_imager.h"
#include "formats/base/buffer.h"

/* Gives LID_FRAME_U16 with no gaps. A colour counts by its luma, and what is transparent is black.
 * The caller frees frame->values, whatever this returns. */
bool png_read_frame(lid_frame *frame, const char *path, lid_error *error);

/* As 16-bit grey. */
bool png_write_frame(const lid_frame *frame, const char *path, lid_error *error);

#endif
