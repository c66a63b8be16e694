/* All that liblid needs of the operating system, for POSIX and for Windows. Failures set errno. */
#ifndef LID_SYSTEM_H
#define LID_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The path is UTF-8, on Windows too. Gives a descriptor, or -1. */
int lid_file_open(const char *path);
void lid_file_close(int descriptor);

bool lid_file_measure(int descriptor, uint64_t *size, bool *is_regular);

/* Gives the bytes read, 0 at the end, or -1. Threads may call this at once. */
ptrdiff_t lid_file_read_at(int descriptor, void *to, size_t size, uint64_t offset);

void lid_describe_errno(int number, char *text, size_t size);

#endif
