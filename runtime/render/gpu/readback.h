/* Pixels on their way from the GPU. A plain glReadPixels waits until the card has drawn all that is
 * queued. Here the card copies into a pixel buffer object when it gets that far, and a fence tells
 * when it has. */
#ifndef LID_READBACK_H
#define LID_READBACK_H

#include "render/gpu/gl.h"

typedef enum PixelKind {
    PIXEL_FLOAT,
    PIXEL_FOUR_FLOATS,
    PIXEL_FOUR_WORDS,
    PIXEL_DEPTH /* one float */
} PixelKind;

/* A zeroed one is idle. */
typedef struct Readback {
    GLuint buffer;
    GLsync fence;
    size_t size;
} Readback;

/* Starts to copy the pixels. A copy that was still under way is abandoned. */
void readback_start(Readback *readback, const Target *target, PixelBox box, PixelKind kind);
bool readback_is_under_way(const Readback *readback);

/* Never waits. False for an idle one. */
bool readback_has_arrived(const Readback *readback);

/* Copies `size` bytes out, bottom row first, and leaves it idle. Waits unless it has arrived. */
void readback_finish(Readback *readback, void *pixels);
void readback_cancel(Readback *readback);

#endif
