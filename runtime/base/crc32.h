#ifndef LID_CRC32_H
#define LID_CRC32_H

#include <stddef.h>
#include <stdint.h>

/* The CRC-32 of zlib and PNG. Start with a `crc` of 0, and pass the result on to continue. */
uint32_t lid_crc32(uint32_t crc, const void *bytes, size_t size);

#endif
