/* OpenEXR pictures of 32-bit floats. */
#ifndef LID_EXR_WRITE_H
#define LID_EXR_WRITE_H

#include "formats/base/buffer.h"

typedef struct ExrChannel {
    const char *name;
    size_t offset; /* within a pixel, in floats */
} ExrChannel;

typedef struct ExrPicture {
    int width, height;
    const float *pixels; /* with the lowest row first */
    size_t pixel_floats;
    const ExrChannel *channels;
    size_t channel_count;
    const char *comment; /* says what the numbers are */
    const char *history; /* the attribute lid.history */
} ExrPicture;

bool exr_encode(const ExrPicture *picture, Buffer *out, lid_error *error);

#endif
