/* Unpacks a container's packed bytes, which are zstd frames in the sense of RFC 8878. A build with
 * LID_WITHOUT_ZSTD needs no library, and reads only "stored" ones: those that are valid zstd, but
 * whose blocks are all uncompressed. */
#ifndef LID_UNPACK_H
#define LID_UNPACK_H

#include "base/cursor.h"

/* Stored bytes start with this magic number and descriptor, and the content's size in 8 bytes.
 * Blocks follow, each with a header of 3 bytes: its size times 8, plus 1 for the last. */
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

/* The size of the content that comes next, as its header declares it. The bytes count as damaged if
 * they declare none, or more than they could hold. */
lid_unpacking lid_unpacked_size(lid_cursor packed, size_t *size);

/* Unpacks the content that comes next, which must be exactly `size` bytes, and moves past it. */
lid_unpacking lid_unpack_next(lid_cursor *packed, void *content, size_t size);

#endif
