#include "tests/fuzz/exercise.h"

extern const Reader tm33_xml_reader, tm33_json_reader;

static bool read_either_form(Reading *reading, Span text)
{
    return tm33_json_reader.matches(text) && !tm33_xml_reader.matches(text)
               ? tm33_json_reader.read(reading, text)
               : tm33_xml_reader.read(reading, text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    exercise_reader(read_either_form, data, size);
    return 0;
}
