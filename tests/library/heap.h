/* Counts the allocations of liblid and of zstd, and makes a chosen one fail. Criterion gives each
 * test a process of its own, so tests do not share these counts. */
#ifndef LID_TEST_HEAP_H
#define LID_TEST_HEAP_H

#include <stdbool.h>
#include <stddef.h>

/* Lets this many allocations succeed, and the one after them fail. */
void heap_fail_after(size_t successes);

/* Calls that failure off, and tells whether it has happened. */
bool heap_stop_failing(void);

long heap_allocation_count(void);
long heap_blocks_in_use(void);

#endif
