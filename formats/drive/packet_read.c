#include "formats/drive/packet_read.h"

#include "base/cursor.h"
#include "base/maths.h"

#include <stdlib.h>

enum {
    PACKET_VERSION = 1,
    BOTH_SIDES = 3
};

typedef struct Packet {
    bool has_pixels; /* or else weights */
    uint8_t sides, imager;
    uint16_t columns, rows;
    Piece piece;
} Packet;

bool receiver_create(Receiver *receiver, size_t left_sources, size_t right_sources)
{
    *receiver =
        (Receiver){.packet_weights = calloc(MAX(left_sources, right_sources), sizeof(float))};
    return receiver->packet_weights &&
           assembly_create(&receiver->lamps[0].weights, left_sources, sizeof(float)) &&
           assembly_create(&receiver->lamps[1].weights, right_sources, sizeof(float));
}

bool receiver_add_imager(Receiver *receiver, size_t side, uint32_t columns, uint32_t rows)
{
    LampChannels *lamp = &receiver->lamps[side];
    return LIST_PUSH(lamp->imagers, (ImagerChannel){columns, rows}) &&
           assembly_create(&lamp->imagers.items[lamp->imagers.count - 1].pixels,
                           (size_t)columns * rows, sizeof(uint16_t));
}

void receiver_free(Receiver *receiver)
{
    for (LampChannels *lamp = receiver->lamps; lamp < receiver->lamps + 2; lamp++) {
        assembly_free(&lamp->weights);
        for (size_t i = 0; i < lamp->imagers.count; i++) {
            assembly_free(&lamp->imagers.items[i].pixels);
        }
        free(lamp->imagers.items);
    }
    free(receiver->packet_weights);
}

static bool parse(Packet *packet, Span bytes)
{
    lid_cursor cursor = {.next = (const uint8_t *)bytes.start, .left = bytes.size};
    char magic[4];
    lid_cursor_copy(&cursor, magic, sizeof magic);
    *packet = (Packet){.has_pixels = memcmp(magic, "LIDF", sizeof magic) == 0};
    Piece *piece = &packet->piece;
    uint8_t version = lid_cursor_u8(&cursor);
    packet->sides = lid_cursor_u8(&cursor);
    piece->item_size = lid_cursor_u8(&cursor);
    packet->imager = lid_cursor_u8(&cursor);
    piece->sequence = lid_cursor_u32(&cursor);
    piece->first = lid_cursor_u32(&cursor);
    piece->count = lid_cursor_u32(&cursor);
    if (packet->has_pixels) {
        packet->columns = lid_cursor_u16(&cursor);
        packet->rows = lid_cursor_u16(&cursor);
    }
    piece->items = cursor.next;
    size_t wide_size = packet->has_pixels ? sizeof(uint16_t) : sizeof(float);
    return !cursor.overrun && (packet->has_pixels || memcmp(magic, "LIDW", sizeof magic) == 0) &&
           version == PACKET_VERSION && packet->sides >= 1 && packet->sides <= BOTH_SIDES &&
           piece->count > 0 && (piece->item_size == 1 || piece->item_size == wide_size) &&
           cursor.left == (uint64_t)piece->count * piece->item_size;
}

/* NULL if the lamp has no place for the packet. */
static Assembly *assembly_for(LampChannels *lamp, const Packet *packet)
{
    Assembly *assembly = &lamp->weights;
    if (packet->has_pixels) {
        if (packet->imager >= lamp->imagers.count) {
            return NULL;
        }
        ImagerChannel *imager = &lamp->imagers.items[packet->imager];
        if (imager->columns != packet->columns || imager->rows != packet->rows ||
            !assembly_accepts(&imager->pixels, &packet->piece)) {
            return NULL;
        }
        assembly = &imager->pixels;
    }
    return (uint64_t)packet->piece.first + packet->piece.count <= assembly->item_count ? assembly
                                                                                       : NULL;
}

/* Points the piece at its weights as floats. False if one is out of range. */
static bool decode_weights(Piece *piece, float *weights)
{
    const uint8_t *bytes = piece->items;
    for (size_t i = 0; i < piece->count; i++) {
        weights[i] = (float)bytes[i] / 255;
        if (piece->item_size == sizeof(float)) {
            memcpy(&weights[i], bytes + i * sizeof(float), sizeof(float));
        }
        if (!(weights[i] >= 0 && weights[i] <= 1)) {
            return false;
        }
    }
    piece->items = weights;
    piece->item_size = sizeof(float);
    return true;
}

void receiver_take(Receiver *receiver, Span packet_bytes, double time_s)
{
    Packet packet;
    Assembly *assemblies[2] = {NULL};
    bool ok = parse(&packet, packet_bytes);
    for (size_t side = 0; ok && side < 2; side++) {
        if (packet.sides >> side & 1) {
            assemblies[side] = assembly_for(&receiver->lamps[side], &packet);
            ok = assemblies[side] != NULL;
        }
    }
    if (!ok || (!packet.has_pixels && !decode_weights(&packet.piece, receiver->packet_weights))) {
        receiver->counts.bad++;
        return;
    }
    PacketCounts sides[2] = {{0}};
    for (size_t side = 0; side < 2; side++) {
        if (assemblies[side]) {
            sides[side] = assembly_take(assemblies[side], &packet.piece, time_s);
        }
    }
    receiver->counts.messages += MAX(sides[0].messages, sides[1].messages);
    receiver->counts.late += MAX(sides[0].late, sides[1].late);
    receiver->counts.missing += MAX(sides[0].missing, sides[1].missing);
}
