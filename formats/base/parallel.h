/* Numbered tasks on all cores. */
#ifndef LID_PARALLEL_H
#define LID_PARALLEL_H

#include "base/error.h"

enum {
    MAX_WORKERS = 64
};

typedef struct Workers {
    int count; /* 0: one a core */
    /* Optional, and only ever called on the caller's thread. It ends with done == total. */
    void (*progress)(void *context, const char *stage, size_t done, size_t total);
    void *context;
} Workers;

/* `worker` is below MAX_WORKERS, and no two tasks run with the same one at once. */
typedef bool (*Task)(void *context, size_t index, int worker, lid_error *error);

/* If several tasks fail, the error is that of the lowest index, so it does not depend on the number
 * of threads. */
bool parallel_for(Workers workers, const char *stage, size_t count, Task task, void *context,
                  lid_error *error);

#endif
