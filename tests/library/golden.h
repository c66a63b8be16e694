/* The golden files. What they hold is in tests/programs/golden_lamps.py. */
#ifndef LID_TEST_GOLDEN_H
#define LID_TEST_GOLDEN_H

#include "core/lid.h"

#include <criterion/criterion.h>

#define EXACT_PATH "tests/golden/v1-exact.lid"
#define COLOUR_PATH "tests/golden/v1-colour.lid"
#define COMPACT_PATH "tests/golden/v1-compact.lid"
#define PARTS_PATH "tests/golden/v1-parts.lid"
#define LAYERS_PATH "tests/golden/v1-layers.lid"

typedef struct FileBytes {
    unsigned char bytes[1 << 16];
    size_t size;
} FileBytes;

/* Both stop the test if they fail. */
lid_lamp *golden_open(const char *path);
void golden_read(FileBytes *file, const char *path);

#endif
