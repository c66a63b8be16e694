#include "formats/base/buffer.h"

#include "base/list.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <zstd.h>

void *buffer_extend(Buffer *buffer, size_t size)
{
    if (buffer->failed || !LIST_RESERVE(*buffer, size + 1) || !buffer->items) {
        buffer->failed = true;
        return NULL;
    }
    char *start = buffer->items + buffer->count;
    buffer_truncate(buffer, buffer->count + size);
    return start;
}

void buffer_truncate(Buffer *buffer, size_t size)
{
    if (buffer->items) {
        buffer->count = size;
        buffer->items[size] = '\0';
    }
}

void buffer_add(Buffer *buffer, const void *bytes, size_t size)
{
    void *to = buffer_extend(buffer, size);
    if (to && size > 0) {
        memcpy(to, bytes, size);
    }
}

void buffer_add_text(Buffer *buffer, const char *text)
{
    buffer_add(buffer, text, strlen(text));
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *to = buffer_extend(buffer, length > 0 ? (size_t)length : 0);
    if (to && length > 0) {
        va_start(arguments, format);
        vsnprintf(to, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
}

void buffer_add_string(Buffer *buffer, const char *text)
{
    buffer_add(buffer, text, strlen(text) + 1);
}

void buffer_add_compressed(Buffer *buffer, const void *bytes, size_t size, int level)
{
    size_t start = buffer->count;
    size_t bound = ZSTD_compressBound(size);
    void *to = buffer_extend(buffer, bound);
    if (to) {
        size_t written = ZSTD_compress(to, bound, bytes, size, level);
        buffer->failed = ZSTD_isError(written);
        buffer_truncate(buffer, buffer->failed ? start : start + written);
    }
}

const char *buffer_text(const Buffer *buffer)
{
    return buffer->items ? buffer->items : "";
}

void buffer_free(Buffer *buffer)
{
    free(buffer->items);
    *buffer = (Buffer){0};
}
