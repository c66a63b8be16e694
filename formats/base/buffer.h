/* A growable byte buffer. It remembers a failed allocation, so a writer checks only once, at the
 * end. */
#ifndef LID_BUFFER_H
#define LID_BUFFER_H

#include "base/error.h"

typedef struct Buffer {
    char *items; /* followed by a NUL, once anything has been added */
    size_t count, capacity;
    bool failed;
} Buffer;

/* Appends `size` bytes for the caller to fill, or gives NULL. */
void *buffer_extend(Buffer *buffer, size_t size);
void buffer_truncate(Buffer *buffer, size_t size);
void buffer_add(Buffer *buffer, const void *bytes, size_t size);
void buffer_add_text(Buffer *buffer, const char *text);
void buffer_printf(Buffer *buffer, const char *format, ...) LID_PRINTF(2);

/* A binary field, little-endian: BUFFER_ADD_AS(out, uint32_t, count). */
#define BUFFER_ADD_AS(buffer, type, value) buffer_add(buffer, &(type){(type)(value)}, sizeof(type))
void buffer_add_string(Buffer *buffer, const char *text); /* with its NUL */

/* Appends the bytes, packed with zstd. */
void buffer_add_compressed(Buffer *buffer, const void *bytes, size_t size, int level);

const char *buffer_text(const Buffer *buffer); /* never NULL */
void buffer_free(Buffer *buffer);

#define buffer_check(buffer, error) (!(buffer)->failed || lid_fail_memory(error))

#endif
