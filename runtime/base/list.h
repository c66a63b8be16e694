/* Growing lists. A list is any struct with `items`, `count` and `capacity`, zeroed at first. */
#ifndef LID_LIST_H
#define LID_LIST_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#define LIST_OF(type)                                                                              \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Returns the list's new memory. When memory runs out it returns the old, and leaves `capacity`
 * unchanged. */
static inline void *list_grow(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    size_t grown = needed > 2 * *capacity ? needed : 2 * *capacity;
    void *moved = grown <= SIZE_MAX / item_size ? realloc(items, grown * item_size) : NULL;
    if (!moved) {
        return items;
    }
    *capacity = grown;
    return moved;
}

/* Makes room for `extra` more items. False when memory runs out; the list is then as it was. */
#define LIST_RESERVE(list, extra)                                                                  \
    ((list).count + (extra) <= (list).capacity ||                                                  \
     ((list).items =                                                                               \
          list_grow((list).items, &(list).capacity, (list).count + (extra), sizeof *(list).items), \
      (list).count + (extra) <= (list).capacity))

#define LIST_PUSH(list, ...)                                                                       \
    (LIST_RESERVE(list, 1) && ((list).items[(list).count++] = (__VA_ARGS__), true))

#endif
