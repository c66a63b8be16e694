/* One source as it was measured, packed with zstd. See "Measurements" in lid(5). */
#ifndef LID_MEASUREMENT_H
#define LID_MEASUREMENT_H

#include "formats/base/buffer.h"
#include "formats/base/span.h"
#include "photometry/distribution.h"

#include <zstd.h>

/* Memory that one thread reuses from source to source. Start it zeroed. */
typedef struct Coder {
    ZSTD_CCtx *compressor;
    ZSTD_DCtx *decompressor;
    Buffer content;
    Buffer packed;
} Coder;

void coder_free(Coder *coder);
void coders_free(Coder *coders, size_t count);

/* Leaves the result in coder->packed. */
bool measurement_pack(Coder *coder, const Distribution *table, lid_error *error);

/* The packed bytes are untrusted; `path` is for messages. */
bool measurement_unpack(Coder *coder, Span packed, Distribution *table, const char *path,
                        lid_error *error);

/* Whether the angles rise, and fit the sphere in the table's geometry. */
bool measurement_check_angles(const Distribution *table, const char *path, size_t line,
                              lid_error *error);

#endif
