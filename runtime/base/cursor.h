/* Reads fields from untrusted bytes. Past the end it gives zeros and remembers the overrun, so a
 * caller checks once after a run of reads. */
#ifndef LID_CURSOR_H
#define LID_CURSOR_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct lid_cursor {
    const uint8_t *next;
    size_t left;
    bool overrun;
} lid_cursor;

/* The next `size` bytes, or NULL. */
static inline const uint8_t *lid_cursor_take(lid_cursor *cursor, size_t size)
{
    if (size > cursor->left) {
        cursor->overrun = true;
        cursor->left = 0;
        return NULL;
    }
    const uint8_t *taken = cursor->next;
    cursor->next += size;
    cursor->left -= size;
    return taken;
}

static inline void lid_cursor_copy(lid_cursor *cursor, void *to, size_t size)
{
    const uint8_t *from = lid_cursor_take(cursor, size);
    if (from) {
        memcpy(to, from, size);
    } else {
        memset(to, 0, size);
    }
}

#define LID_CURSOR_READER(name, type)                                                              \
    static inline type name(lid_cursor *cursor)                                                    \
    {                                                                                              \
        type value;                                                                                \
        lid_cursor_copy(cursor, &value, sizeof value);                                             \
        return value;                                                                              \
    }

LID_CURSOR_READER(lid_cursor_u8, uint8_t)
LID_CURSOR_READER(lid_cursor_u16, uint16_t)
LID_CURSOR_READER(lid_cursor_u32, uint32_t)
LID_CURSOR_READER(lid_cursor_u64, uint64_t)
LID_CURSOR_READER(lid_cursor_f32, float)
LID_CURSOR_READER(lid_cursor_f64, double)

/* A NUL-terminated string, which stays where it is. */
static inline const char *lid_cursor_string(lid_cursor *cursor)
{
    const uint8_t *end = memchr(cursor->next, 0, cursor->left);
    size_t size = end ? (size_t)(end - cursor->next) + 1 : SIZE_MAX;
    const uint8_t *text = lid_cursor_take(cursor, size);
    return text ? (const char *)text : "";
}

#endif
