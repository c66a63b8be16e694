#include "formats/drive/packet_read.h"

#include "core/cursor.h"
#include "core/maths.h"

#include <stdlib.h>

/* After this long without a complete frame, any sequence number is accepted, so that a sender can
 * restart. It is a choice: 50 frames at the usual rate. */
#define RESTART_AFTER_S 1.0

enum {
    PACKET_VERSION = 1,
    BOTH_SIDES = 3,
    AS_BYTES = 1,
    AS_FLOATS = 4
};

typedef struct Packet {
    uint8_t sides, weight_size;
    uint32_t sequence, offset, count;
    const uint8_t *weights;
} Packet;

bool receiver_create(Receiver *receiver, size_t left_sources, size_t right_sources)
{
    *receiver = (Receiver){{{left_sources}, {right_sources}}};
    for (Channel *channel = receiver->channels; channel < receiver->channels + 2; channel++) {
        channel->weights = calloc((1 + OPEN_FRAMES) * channel->source_count, sizeof(float));
        if (!channel->weights) {
            return false;
        }
        for (size_t i = 0; i < OPEN_FRAMES; i++) {
            channel->parts[i].weights = channel->weights + (1 + i) * channel->source_count;
        }
    }
    return true;
}

void receiver_free(Receiver *receiver)
{
    free(receiver->channels[0].weights);
    free(receiver->channels[1].weights);
}

static float weight_at(const Packet *packet, size_t index)
{
    float weight = (float)packet->weights[index] / 255;
    if (packet->weight_size == AS_FLOATS) {
        memcpy(&weight, packet->weights + index * sizeof weight, sizeof weight);
    }
    return weight;
}

static bool parse(Packet *packet, Span bytes, const Receiver *receiver)
{
    lid_cursor cursor = {.next = (const uint8_t *)bytes.start, .left = bytes.size};
    const uint8_t *magic = lid_cursor_take(&cursor, 4);
    uint8_t version = lid_cursor_u8(&cursor);
    packet->sides = lid_cursor_u8(&cursor);
    packet->weight_size = lid_cursor_u8(&cursor);
    lid_cursor_u8(&cursor);
    packet->sequence = lid_cursor_u32(&cursor);
    packet->offset = lid_cursor_u32(&cursor);
    packet->count = lid_cursor_u32(&cursor);
    packet->weights = cursor.next;
    bool ok = !cursor.overrun && magic && memcmp(magic, "LIDW", 4) == 0 &&
              version == PACKET_VERSION && packet->sides >= 1 && packet->sides <= BOTH_SIDES &&
              packet->count > 0 &&
              (packet->weight_size == AS_BYTES || packet->weight_size == AS_FLOATS) &&
              cursor.left == (uint64_t)packet->count * packet->weight_size;
    for (int side = 0; ok && side < 2; side++) {
        ok = !(packet->sides >> side & 1) ||
             (uint64_t)packet->offset + packet->count <= receiver->channels[side].source_count;
    }
    for (size_t i = 0; ok && i < packet->count; i++) {
        ok = weight_at(packet, i) >= 0 && weight_at(packet, i) <= 1;
    }
    return ok;
}

/* How many frames `sequence` is ahead of `other`, allowing for wrap-around. */
static int32_t frames_after(uint32_t sequence, uint32_t other)
{
    return (int32_t)(sequence - other);
}

/* The frame that the packet belongs to, or else a free one, or else the oldest. */
static PartFrame *open_frame(Channel *channel, uint32_t sequence)
{
    PartFrame *spare = channel->parts;
    for (PartFrame *part = channel->parts; part < channel->parts + OPEN_FRAMES; part++) {
        if (part->is_open && part->sequence == sequence) {
            return part;
        }
        if (spare->is_open &&
            (!part->is_open || frames_after(part->sequence, spare->sequence) < 0)) {
            spare = part;
        }
    }
    *spare = (PartFrame){true, sequence, 0, spare->weights};
    for (size_t i = 0; i < channel->source_count; i++) {
        spare->weights[i] = NAN;
    }
    return spare;
}

static PacketCounts take(Channel *channel, const Packet *packet, double time_s)
{
    bool restarts = !channel->has_frame || time_s - channel->frame_time_s > RESTART_AFTER_S;
    int32_t advance = restarts ? 1 : frames_after(packet->sequence, channel->sequence);
    if (advance <= 0) {
        return (PacketCounts){.late = 1};
    }
    PartFrame *part = open_frame(channel, packet->sequence);
    for (size_t i = 0; i < packet->count; i++) {
        part->filled += isnan(part->weights[packet->offset + i]) ? 1 : 0;
        part->weights[packet->offset + i] = weight_at(packet, i);
    }
    if (part->filled < channel->source_count) {
        return (PacketCounts){0};
    }
    memcpy(channel->weights, part->weights, channel->source_count * sizeof(float));
    channel->has_frame = true;
    channel->sequence = packet->sequence;
    channel->frame_time_s = time_s;
    for (part = channel->parts; part < channel->parts + OPEN_FRAMES; part++) {
        part->is_open &= !restarts && frames_after(part->sequence, packet->sequence) > 0;
    }
    return (PacketCounts){.frames = 1, .missing = (size_t)advance - 1};
}

void receiver_take(Receiver *receiver, Span packet_bytes, double time_s)
{
    Packet packet;
    if (!parse(&packet, packet_bytes, receiver)) {
        receiver->counts.bad++;
        return;
    }
    PacketCounts sides[2] = {{0}};
    for (int side = 0; side < 2; side++) {
        if (packet.sides >> side & 1) {
            sides[side] = take(&receiver->channels[side], &packet, time_s);
        }
    }
    receiver->counts.frames += MAX(sides[0].frames, sides[1].frames);
    receiver->counts.late += MAX(sides[0].late, sides[1].late);
    receiver->counts.missing += MAX(sides[0].missing, sides[1].missing);
}
