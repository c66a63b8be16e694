/* An imager's frame with our controller's masks in it. */
#ifndef LID_MASKED_FRAME_H
#define LID_MASKED_FRAME_H

#include "control/lid_adb.h"
#include "formats/base/buffer.h"
#include "tools/lab/drive/rig/rig_frame.h"

/* Start one zeroed. */
typedef struct MaskedFrame {
    lid_frame frame;
    uint64_t version;
    Buffer values, next_values;
} MaskedFrame;

/* After the controller's step. The version changes only if the values do. False when memory runs
 * out. */
bool masked_frame_update(MaskedFrame *masked, const lid_adb *adb, const lid_lamp *lamp,
                         size_t imager, const lid_frame *asked);
void masked_frame_free(MaskedFrame *masked);

#endif
