#include "tests/library/heap.h"

#include <stdatomic.h>

/* The names that the linker's --wrap gives the C library's functions, and their stand-ins. */
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");
void *counted_malloc(size_t size) __asm__("__wrap_malloc");
void *counted_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *counted_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void counted_free(void *block) __asm__("__wrap_free");

static atomic_long allocation_count;
static atomic_long blocks_in_use;
static long failing_number; /* counted from 1, so 0 is none */

void heap_fail_after(size_t successes)
{
    failing_number = allocation_count + (long)successes + 1;
}

bool heap_stop_failing(void)
{
    bool has_failed = failing_number > 0 && allocation_count >= failing_number;
    failing_number = 0;
    return has_failed;
}

long heap_allocation_count(void)
{
    return allocation_count;
}

long heap_blocks_in_use(void)
{
    return blocks_in_use;
}

static bool may_allocate(void)
{
    return ++allocation_count != failing_number;
}

static void *count_new(void *block)
{
    blocks_in_use += block != NULL;
    return block;
}

void *counted_malloc(size_t size)
{
    return may_allocate() ? count_new(real_malloc(size)) : NULL;
}

void *counted_calloc(size_t count, size_t size)
{
    return may_allocate() ? count_new(real_calloc(count, size)) : NULL;
}

void *counted_realloc(void *block, size_t size)
{
    if (!block) {
        return counted_malloc(size);
    }
    return may_allocate() ? real_realloc(block, size) : NULL;
}

void counted_free(void *block)
{
    blocks_in_use -= block != NULL;
    real_free(block);
}
