#include "tests/library/golden.h"

#include <stdio.h>

lid_lamp *golden_open(const char *path)
{
    lid_error error;
    lid_lamp *lamp = lid_open(path, &error);
    cr_assert_not_null(lamp, "%s", error.message);
    return lamp;
}

void golden_read(FileBytes *file, const char *path)
{
    FILE *stream = fopen(path, "rb");
    cr_assert_not_null(stream, "cannot open %s", path);
    file->size = fread(file->bytes, 1, sizeof file->bytes, stream);
    cr_assert(feof(stream), "%s is too large", path);
    fclose(stream);
}
