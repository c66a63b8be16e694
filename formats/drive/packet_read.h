/* Reads a control unit's packets, of weights and of imagers' frames. See lid-weights(5). */
#ifndef LID_PACKET_READ_H
#define LID_PACKET_READ_H

#include "base/list.h"
#include "formats/base/span.h"
#include "formats/drive/assembly.h"

typedef struct ImagerChannel {
    uint32_t columns, rows;
    Assembly pixels; /* of one or two bytes */
} ImagerChannel;

typedef struct LampChannels {
    Assembly weights; /* floats */
    LIST_OF(ImagerChannel) imagers;
} LampChannels;

typedef struct Receiver {
    LampChannels lamps[2]; /* left and right */
    float *packet_weights;
    PacketCounts counts;
} Receiver;

/* Free it whatever these return. A side's imagers are numbered in the order of adding. */
bool receiver_create(Receiver *receiver, size_t left_sources, size_t right_sources);
bool receiver_add_imager(Receiver *receiver, size_t side, uint32_t columns, uint32_t rows);
void receiver_free(Receiver *receiver);

/* The packet is untrusted. An invalid one only increments `bad`. */
void receiver_take(Receiver *receiver, Span packet_bytes, double time_s);

#endif
