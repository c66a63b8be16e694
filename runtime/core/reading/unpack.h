/* The zstd frames of a container. A build with LID_WITHOUT_ZSTD needs no library, and reads only
 * stored frames: valid zstd frames whose blocks are all raw (RFC 8878). */
#ifndef LID_UNPACK_H
#define LID_UNPACK_H

#include "base/cursor.h"

/* A stored frame is this magic and descriptor, its content's size in 8 bytes, and then blocks. Each
 * has a header of 3 bytes: its size times 8, plus 1 for the last. */
#define LID_STORED_START "\x28\xB5\x2F\xFD\xE0"
enum {
    LID_STORED_BLOCK_SIZE = 1 << 17
};

typedef enum lid_unpacking {
    LID_UNPACKED,
    LID_UNPACK_DAMAGED,
    LID_UNPACK_OUT_OF_MEMORY,
    LID_UNPACK_NEEDS_ZSTD
} lid_unpacking;

/* The size that the first frame declares. It is damaged if there is none, or if that is more than
 * these bytes could hold. */
lid_unpacking lid_unpacked_size(lid_cursor packed, size_t *size);

/* Takes one frame, whose content must be exactly `size` bytes. */
lid_unpacking lid_unpack_next(lid_cursor *packed, void *content, size_t size);

#endif
