#include "tests/fuzz/exercise.h"

extern const Reader hdf5_reader;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (hdf5_reader.matches((Span){(const char *)data, size})) {
        exercise_binary_reader(hdf5_reader.read, data, size);
    }
    return 0;
}
