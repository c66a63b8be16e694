/* Weights from a control unit, in the packets of lid-weights(5), put together into whole frames. */
#ifndef LID_PACKET_READ_H
#define LID_PACKET_READ_H

#include "formats/base/span.h"

#include <stdint.h>

enum {
    OPEN_FRAMES = 3
}; /* a side, so that packets may overtake one another */

typedef struct PartFrame {
    bool is_open;
    uint32_t sequence;
    size_t filled;
    float *weights; /* NaN where none has come */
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

/* The packet is untrusted. A bad one changes nothing but the count. */
void receiver_take(Receiver *receiver, Span packet_bytes, double time_s);

#endif
