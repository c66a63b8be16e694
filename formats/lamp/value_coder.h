/* The lossless transform that makes a source's values compress. See "Values" in lid(5).
 *
 * A lab prints few decimals, so its values can be scaled to small whole numbers. Each block of a
 * row is predicted from the rows before it, and what is left is sorted into groups by size, so that
 * zstd can give each group a Huffman code of its own. */
#ifndef LID_VALUE_CODER_H
#define LID_VALUE_CODER_H

#include "base/cursor.h"
#include "formats/base/buffer.h"
#include "photometry/distribution.h"

enum {
    VALUE_GROUPS = 16,
    MAX_VALUE_STREAMS = 1 + 4 * VALUE_GROUPS
};

/* Where in the buffer each run of like bytes ends. */
typedef struct ValueStreams {
    size_t ends[MAX_VALUE_STREAMS];
    size_t count;
} ValueStreams;

void values_encode(Buffer *out, ValueStreams *streams, const Distribution *table);

/* Fills table->cd from all that is left in the cursor. False if that is malformed. */
bool values_decode(Distribution *table, lid_cursor *in);

#endif
