/* Reassembles complete frames of weights from a control unit's packets. See lid-weights(5). */
#ifndef LID_PACKET_READ_H
#define LID_PACKET_READ_H

#include "formats/base/span.h"

#include <stdint.h>

enum {
    OPEN_FRAMES = 3
}; /* incomplete frames for each lamp, as packets may arrive out of order */

typedef struct PartFrame {
    bool is_open;
    uint32_t sequence;
    size_t filled;
    float *weights; /* NaN where none has arrived */
} PartFrame;

typedef struct Channel {
    size_t source_count;
    PartFrame parts[OPEN_FRAMES];
    float *weights; /* of the newest whole frame */
    bool has_frame;
    uint32_t sequence;
    double frame_time_s;
} Channel;

typedef struct PacketCounts {
    size_t frames;    /* whole ones; a frame for both sides counts once */
    size_t bad, late; /* packets */
    size_t missing;   /* frames that never became whole */
} PacketCounts;

typedef struct Receiver {
    Channel channels[2]; /* left and right */
    PacketCounts counts;
} Receiver;

/* Free it whatever this returns. */
bool receiver_create(Receiver *receiver, size_t left_sources, size_t right_sources);
void receiver_free(Receiver *receiver);

/* The packet is untrusted. An invalid one only increments `bad`. */
void receiver_take(Receiver *receiver, Span packet_bytes, double time_s);

#endif
