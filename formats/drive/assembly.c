#include "formats/drive/assembly.h"

#include <stdlib.h>
#include <string.h>

/* After this long without a complete frame, any sequence number is accepted, so that a sender can
 * restart. It is a choice: 50 frames at the usual rate. */
#define RESTART_AFTER_S 1.0

bool assembly_create(Assembly *assembly, size_t item_count, size_t largest_item_size)
{
    *assembly = (Assembly){item_count, .items = calloc(item_count, largest_item_size)};
    bool ok = assembly->items != NULL;
    for (PartFrame *frame = assembly->parts; frame < assembly->parts + OPEN_FRAMES; frame++) {
        frame->items = calloc(item_count, largest_item_size);
        frame->has_arrived = calloc(item_count, 1);
        ok = ok && frame->items && frame->has_arrived;
    }
    return ok;
}

void assembly_free(Assembly *assembly)
{
    free(assembly->items);
    for (size_t i = 0; i < OPEN_FRAMES; i++) {
        free(assembly->parts[i].items);
        free(assembly->parts[i].has_arrived);
    }
}

bool assembly_accepts(const Assembly *assembly, const FramePart *part)
{
    for (const PartFrame *frame = assembly->parts; frame < assembly->parts + OPEN_FRAMES; frame++) {
        if (frame->is_open && frame->sequence == part->sequence) {
            return frame->item_size == part->item_size;
        }
    }
    return true;
}

/* How many frames `sequence` is ahead of `other`, allowing for wrap-around. */
static int32_t frames_after(uint32_t sequence, uint32_t other)
{
    return (int32_t)(sequence - other);
}

/* The frame that the part belongs to, or else a free one, or else the oldest. */
static PartFrame *open_frame(Assembly *assembly, const FramePart *part)
{
    PartFrame *spare = assembly->parts;
    for (PartFrame *frame = assembly->parts; frame < assembly->parts + OPEN_FRAMES; frame++) {
        if (frame->is_open && frame->sequence == part->sequence) {
            return frame;
        }
        if (spare->is_open &&
            (!frame->is_open || frames_after(frame->sequence, spare->sequence) < 0)) {
            spare = frame;
        }
    }
    *spare =
        (PartFrame){true, part->sequence, part->item_size, 0, spare->items, spare->has_arrived};
    memset(spare->has_arrived, 0, assembly->item_count);
    return spare;
}

static void fill(PartFrame *frame, const FramePart *part)
{
    uint8_t *has_arrived = frame->has_arrived + part->first;
    size_t repeated = 0;
    for (size_t i = 0; i < part->count; i++) {
        repeated += has_arrived[i];
    }
    frame->filled += part->count - repeated;
    memset(has_arrived, 1, part->count);
    memcpy(frame->items + part->first * part->item_size, part->items,
           part->count * part->item_size);
}

PacketCounts assembly_take(Assembly *assembly, const FramePart *part, double time_s)
{
    bool restarts = assembly->whole_count == 0 || time_s - assembly->time_s > RESTART_AFTER_S;
    int32_t advance = restarts ? 1 : frames_after(part->sequence, assembly->sequence);
    if (advance <= 0) {
        return (PacketCounts){.late = 1};
    }
    PartFrame *frame = open_frame(assembly, part);
    fill(frame, part);
    if (frame->filled < assembly->item_count) {
        return (PacketCounts){0};
    }
    uint8_t *older = assembly->items;
    assembly->items = frame->items;
    frame->items = older;
    assembly->whole_count++;
    assembly->item_size = part->item_size;
    assembly->sequence = part->sequence;
    assembly->time_s = time_s;
    for (frame = assembly->parts; frame < assembly->parts + OPEN_FRAMES; frame++) {
        frame->is_open &= !restarts && frames_after(frame->sequence, part->sequence) > 0;
    }
    return (PacketCounts){.frames = 1, .missing = (size_t)advance - 1};
}
