#include "core/reading/unpack.h"

#ifndef LID_WITHOUT_ZSTD

#include <zstd.h>
#include <zstd_errors.h>

enum {
    ZSTD_BEST_RATIO = 32768 /* a block of 128 KiB takes at least 4 bytes */
};

lid_unpacking lid_unpacked_size(lid_cursor packed, size_t *size)
{
    unsigned long long declared = ZSTD_getFrameContentSize(packed.next, packed.left);
    if (declared >= ZSTD_CONTENTSIZE_ERROR || declared / ZSTD_BEST_RATIO > packed.left ||
        declared >= SIZE_MAX) {
        return LID_UNPACK_DAMAGED;
    }
    *size = (size_t)declared;
    return LID_UNPACKED;
}

lid_unpacking lid_unpack_next(lid_cursor *packed, void *content, size_t size)
{
    size_t packed_size = ZSTD_findFrameCompressedSize(packed->next, packed->left);
    if (ZSTD_isError(packed_size)) {
        return LID_UNPACK_DAMAGED;
    }
    size_t result =
        ZSTD_decompress(content, size, lid_cursor_take(packed, packed_size), packed_size);
    if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation) {
        return LID_UNPACK_OUT_OF_MEMORY;
    }
    return result == size ? LID_UNPACKED : LID_UNPACK_DAMAGED;
}

#else

static lid_unpacking take_header(lid_cursor *packed, size_t *size)
{
    const size_t start_size = sizeof LID_STORED_START - 1;
    const uint8_t *start = lid_cursor_take(packed, start_size);
    if (!start || memcmp(start, LID_STORED_START, start_size - 1) != 0) {
        return LID_UNPACK_DAMAGED;
    }
    if (memcmp(start, LID_STORED_START, start_size) != 0) {
        return LID_UNPACK_NEEDS_ZSTD;
    }
    uint64_t declared = lid_cursor_u64(packed);
    *size = (size_t)declared;
    return packed->overrun || declared > packed->left ? LID_UNPACK_DAMAGED : LID_UNPACKED;
}

lid_unpacking lid_unpacked_size(lid_cursor packed, size_t *size)
{
    return take_header(&packed, size);
}

lid_unpacking lid_unpack_next(lid_cursor *packed, void *content, size_t size)
{
    size_t declared = 0;
    lid_unpacking result = take_header(packed, &declared);
    if (result != LID_UNPACKED || declared != size) {
        return result == LID_UNPACKED ? LID_UNPACK_DAMAGED : result;
    }
    size_t done = 0;
    for (uint32_t header = 0; !(header & 1);) {
        lid_cursor_copy(packed, &header, 3);
        size_t block_size = header >> 3;
        bool is_raw = (header & 6) == 0;
        if (!is_raw || packed->overrun || block_size > size - done) {
            return is_raw ? LID_UNPACK_DAMAGED : LID_UNPACK_NEEDS_ZSTD;
        }
        lid_cursor_copy(packed, (uint8_t *)content + done, block_size);
        done += block_size;
    }
    return done == size && !packed->overrun ? LID_UNPACKED : LID_UNPACK_DAMAGED;
}

#endif
