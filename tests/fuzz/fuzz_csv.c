#include "tests/fuzz/exercise.h"

extern const Reader csv_reader;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    exercise_reader(csv_reader.read, data, size);
    return 0;
}
