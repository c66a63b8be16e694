#include "tools/lab/loading/readers.h"

#include "formats/base/text.h"

extern const Reader container_reader, hdf5_reader, gldf_reader, xlsx_reader, tm33_xml_reader,
    tm33_json_reader, ies_reader, ldt_reader, csv_reader;

/* The first that matches reads the file. Binary formats come first, and CSV takes what is left. */
static const Reader *const readers[] = {
    &container_reader, &hdf5_reader, &gldf_reader, &xlsx_reader, &tm33_xml_reader,
    &tm33_json_reader, &ies_reader,  &ldt_reader,  &csv_reader,
};

bool read_lab_bytes(Reading *reading, Buffer *bytes)
{
    const Reader *const *reader = readers;
    for (Span raw = {bytes->items, bytes->count}; (*reader)->is_binary; reader++) {
        if ((*reader)->matches(raw)) {
            return (*reader)->read(reading, raw);
        }
    }
    if (!text_decode(bytes, reading->path, reading->error)) {
        reading->holds_no_table = true;
        return false;
    }
    Span text = {bytes->items, bytes->count};
    while ((*reader)->matches && !(*reader)->matches(text)) {
        reader++;
    }
    return (*reader)->read(reading, text);
}
