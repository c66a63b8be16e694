/* The pixels in which one frame differs from another, packed small. Masks are a few rectangles, so
 * their patch takes some tens of bytes whatever picture lies under them.
 *
 * A patch is one zstd frame. It unpacks to a byte, which is the lid_frame_format, and then to any
 * number of runs: a u32 of pixels to skip, a u32 of pixels that follow, and their values. */
#ifndef LID_FRAME_PATCH_H
#define LID_FRAME_PATCH_H

#include "core/lid_imager.h"
#include "formats/base/buffer.h"

/* Adds nothing if the frames are the same. A NULL `base` is white; any other has the size and the
 * format of `frame`. */
void frame_patch_make(Buffer *patch, const lid_frame *base, const lid_frame *frame);

/* A frame that patches are drawn on. Set its size, and zero the rest, which is white. */
typedef struct PatchedFrame {
    lid_frame frame; /* it has no values while it is white */
    Buffer values, runs;
} PatchedFrame;

static inline void patched_frame_whiten(PatchedFrame *patched)
{
    patched->frame.values = NULL;
}

/* An empty patch changes nothing. The error names no file. */
bool patched_frame_apply(PatchedFrame *patched, const Buffer *patch, lid_error *error);
void patched_frame_free(PatchedFrame *patched);

#endif
