/* Puts numbered messages together from pieces that come in any order, or not at all. A message is
 * an array of items: a lamp's weights, or an imager's pixels. See lid-weights(5). */
#ifndef LID_ASSEMBLY_H
#define LID_ASSEMBLY_H

#include <stddef.h>
#include <stdint.h>

enum {
    OPEN_MESSAGES = 3 /* incomplete messages at a time, as packets may arrive out of order */
};

typedef struct PacketCounts {
    size_t messages;  /* whole ones; a message for both sides counts once */
    size_t bad, late; /* packets */
    size_t missing;   /* messages that never became whole */
} PacketCounts;

typedef struct OpenMessage {
    bool is_open;
    uint32_t sequence;
    size_t item_size, filled;
    uint8_t *items;
    uint8_t *has_arrived; /* 0 or 1 for each item */
} OpenMessage;

typedef struct Assembly {
    size_t item_count;
    OpenMessage open[OPEN_MESSAGES];
    size_t
        whole_count; /* how many messages have become whole; the fields below are of the newest */
    uint8_t *items;
    size_t item_size;
    uint32_t sequence;
    double time_s;
} Assembly;

/* A run of items, which must lie inside the message. */
typedef struct Piece {
    uint32_t sequence;
    size_t first, count, item_size;
    const void *items;
} Piece;

/* Free it whatever this returns. */
bool assembly_create(Assembly *assembly, size_t item_count, size_t largest_item_size);
void assembly_free(Assembly *assembly);

/* False if earlier pieces of the same message had items of another size. */
bool assembly_accepts(const Assembly *assembly, const Piece *piece);

/* Returns what the piece adds to the counts. */
PacketCounts assembly_take(Assembly *assembly, const Piece *piece, double time_s);

#endif
