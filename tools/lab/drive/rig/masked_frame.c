#include "tools/lab/drive/rig/masked_frame.h"

#include <string.h>

bool masked_frame_update(MaskedFrame *masked, const lid_adb *adb, const lid_lamp *lamp,
                         size_t imager, const lid_frame *asked)
{
    const lid_imager *chip = lid_imager_at(lamp, imager);
    lid_frame frame = {NULL, asked ? asked->format : LID_FRAME_U8, chip->columns, chip->rows};
    size_t size = (size_t)frame.columns * frame.rows * frame.format;
    Buffer next = masked->next_values;
    buffer_truncate(&next, 0);
    bool ok =
        buffer_extend(&next, size) && lid_adb_mask_frame(adb, imager, asked, next.items) == LID_OK;
    masked->next_values = next;
    if (ok &&
        (masked->values.count != size || memcmp(masked->values.items, next.items, size) != 0)) {
        masked->next_values = masked->values;
        masked->values = next;
        frame.values = next.items;
        masked->frame = frame;
        masked->version++;
    }
    return ok;
}

void masked_frame_free(MaskedFrame *masked)
{
    buffer_free(&masked->values);
    buffer_free(&masked->next_values);
}
