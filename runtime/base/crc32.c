#include "base/crc32.h"

#include <string.h>

enum {
    SLICES = 8
};

/* table[k][b] is the CRC of byte b followed by k zero bytes. */
static void build_table(uint32_t table[SLICES][256])
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte;
        for (int bit = 0; bit < 8; bit++) {
            crc = (crc >> 1) ^ (0xEDB88320U * (crc & 1));
        }
        table[0][byte] = crc;
    }
    for (int slice = 1; slice < SLICES; slice++) {
        for (int byte = 0; byte < 256; byte++) {
            uint32_t shorter = table[slice - 1][byte];
            table[slice][byte] = (shorter >> 8) ^ table[0][shorter & 0xFF];
        }
    }
}

uint32_t lid_crc32(uint32_t crc, const void *bytes, size_t size)
{
    /* Building the table takes only microseconds, and avoids global state. */
    uint32_t table[SLICES][256];
    build_table(table);

    const uint8_t *next = bytes;
    crc = ~crc;
    for (; size >= SLICES; size -= SLICES, next += SLICES) {
        uint64_t word;
        memcpy(&word, next, sizeof word);
        word ^= crc;
        crc = 0;
        for (int slice = 0; slice < SLICES; slice++) {
            crc ^= table[SLICES - 1 - slice][(word >> (8 * slice)) & 0xFF];
        }
    }
    for (; size > 0; size--, next++) {
        crc = (crc >> 8) ^ table[0][(crc ^ *next) & 0xFF];
    }
    return ~crc;
}
