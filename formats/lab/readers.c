#include "formats/lab/readers.h"

#include "formats/base/text.h"

typedef struct Reader {
    bool is_binary;
    bool (*matches)(Span content); /* NULL takes any text */
    bool (*read)(Reading *reading, Span content);
} Reader;

/* Binary formats come first. */
static const Reader readers[] = {
    {.is_binary = true, .matches = container_matches, .read = container_read},
    {.is_binary = true, .matches = hdf5_matches, .read = hdf5_read},
    {.matches = ies_matches, .read = ies_read},
    {.matches = ldt_matches, .read = ldt_read},
    {.read = csv_read},
};

bool read_lab_bytes(Reading *reading, Buffer *bytes)
{
    const Reader *reader = readers;
    for (Span raw = {bytes->items, bytes->count}; reader->is_binary; reader++) {
        if (reader->matches(raw)) {
            return reader->read(reading, raw);
        }
    }
    if (!text_decode(bytes, reading->path, reading->error)) {
        reading->holds_no_table = true;
        return false;
    }
    Span text = {bytes->items, bytes->count};
    while (reader->matches && !reader->matches(text)) {
        reader++;
    }
    return reader->read(reading, text);
}
