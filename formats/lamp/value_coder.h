/* The lossless transform that makes a source's values compress. See "Values" in lid(5). */
#ifndef LID_VALUE_CODER_H
#define LID_VALUE_CODER_H

#include "base/cursor.h"
#include "formats/base/buffer.h"
#include "photometry/distribution.h"

enum {
    VALUE_GROUPS = 16,
    MAX_VALUE_STREAMS = 1 + 4 * VALUE_GROUPS
};

/* Where each stream ends in the buffer. The bytes within a stream are statistically alike. */
typedef struct ValueStreams {
    size_t ends[MAX_VALUE_STREAMS];
    size_t count;
} ValueStreams;

void values_encode(Buffer *out, ValueStreams *streams, const Distribution *table);

/* Fills table->cd from all that is left in the cursor. False if that is malformed. */
bool values_decode(Distribution *table, lid_cursor *in);

#endif
