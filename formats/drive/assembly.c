#include "formats/drive/assembly.h"

#include <stdlib.h>
#include <string.h>

/* After this long without a complete message, any sequence number is accepted, so that a sender can
 * restart. It is a choice: 50 messages at the usual rate. */
#define RESTART_AFTER_S 1.0

bool assembly_create(Assembly *assembly, size_t item_count, size_t largest_item_size)
{
    *assembly = (Assembly){item_count, .items = calloc(item_count, largest_item_size)};
    bool ok = assembly->items != NULL;
    for (OpenMessage *message = assembly->open; message < assembly->open + OPEN_MESSAGES;
         message++) {
        message->items = calloc(item_count, largest_item_size);
        message->has_arrived = calloc(item_count, 1);
        ok = ok && message->items && message->has_arrived;
    }
    return ok;
}

void assembly_free(Assembly *assembly)
{
    free(assembly->items);
    for (size_t i = 0; i < OPEN_MESSAGES; i++) {
        free(assembly->open[i].items);
        free(assembly->open[i].has_arrived);
    }
}

bool assembly_accepts(const Assembly *assembly, const Piece *piece)
{
    for (const OpenMessage *message = assembly->open; message < assembly->open + OPEN_MESSAGES;
         message++) {
        if (message->is_open && message->sequence == piece->sequence) {
            return message->item_size == piece->item_size;
        }
    }
    return true;
}

/* How many messages `sequence` is ahead of `other`, allowing for wrap-around. */
static int32_t messages_after(uint32_t sequence, uint32_t other)
{
    return (int32_t)(sequence - other);
}

/* The message that the piece belongs to, or else a free one, or else the oldest. */
static OpenMessage *open_message(Assembly *assembly, const Piece *piece)
{
    OpenMessage *spare = assembly->open;
    for (OpenMessage *message = assembly->open; message < assembly->open + OPEN_MESSAGES;
         message++) {
        if (message->is_open && message->sequence == piece->sequence) {
            return message;
        }
        if (spare->is_open &&
            (!message->is_open || messages_after(message->sequence, spare->sequence) < 0)) {
            spare = message;
        }
    }
    *spare =
        (OpenMessage){true, piece->sequence, piece->item_size, 0, spare->items, spare->has_arrived};
    memset(spare->has_arrived, 0, assembly->item_count);
    return spare;
}

static void fill(OpenMessage *message, const Piece *piece)
{
    uint8_t *has_arrived = message->has_arrived + piece->first;
    size_t repeated = 0;
    for (size_t i = 0; i < piece->count; i++) {
        repeated += has_arrived[i];
    }
    message->filled += piece->count - repeated;
    memset(has_arrived, 1, piece->count);
    memcpy(message->items + piece->first * piece->item_size, piece->items,
           piece->count * piece->item_size);
}

PacketCounts assembly_take(Assembly *assembly, const Piece *piece, double time_s)
{
    bool restarts = assembly->whole_count == 0 || time_s - assembly->time_s > RESTART_AFTER_S;
    int32_t advance = restarts ? 1 : messages_after(piece->sequence, assembly->sequence);
    if (advance <= 0) {
        return (PacketCounts){.late = 1};
    }
    OpenMessage *message = open_message(assembly, piece);
    fill(message, piece);
    if (message->filled < assembly->item_count) {
        return (PacketCounts){0};
    }
    uint8_t *older = assembly->items;
    assembly->items = message->items;
    message->items = older;
    assembly->whole_count++;
    assembly->item_size = piece->item_size;
    assembly->sequence = piece->sequence;
    assembly->time_s = time_s;
    for (message = assembly->open; message < assembly->open + OPEN_MESSAGES; message++) {
        message->is_open &= !restarts && messages_after(message->sequence, piece->sequence) > 0;
    }
    return (PacketCounts){.messages = 1, .missing = (size_t)advance - 1};
}
