/* Workbooks and GLDF. Almost any change to a zip archive breaks a checksum, and so tests only the
 * unpacking. Therefore an input may also be "name\1content\1name\1content...", which is zipped
 * here. */
#include "base/crc32.h"
#include "formats/base/archive.h"
#include "tests/fuzz/exercise.h"

extern const Reader gldf_reader, xlsx_reader;

/* The fields that a member's header and its entry in the directory share. */
static void add_description(Buffer *to, Span name, Span content)
{
    BUFFER_ADD_AS(to, uint16_t, 10); /* the version needed */
    BUFFER_ADD_AS(to, uint64_t, 0);  /* no flags, no compression, no time */
    BUFFER_ADD_AS(to, uint32_t, lid_crc32(0, content.start, content.size));
    BUFFER_ADD_AS(to, uint32_t, content.size);
    BUFFER_ADD_AS(to, uint32_t, content.size);
    BUFFER_ADD_AS(to, uint16_t, name.size);
    BUFFER_ADD_AS(to, uint16_t, 0); /* no extra field */
}

static void zip_members(Buffer *zip, Span members)
{
    static const char no_comment_or_attributes[10] = {0};
    Buffer directory = {0};
    size_t count = 0;
    for (; members.size > 0; count++) {
        Span name = span_take_until(&members, '\1');
        Span content = span_take_until(&members, '\1');
        buffer_add(&directory, "PK\1\2\0\0", 6);
        add_description(&directory, name, content);
        buffer_add(&directory, no_comment_or_attributes, sizeof no_comment_or_attributes);
        BUFFER_ADD_AS(&directory, uint32_t, zip->count);
        buffer_add(&directory, name.start, name.size);
        buffer_add_text(zip, "PK\3\4");
        add_description(zip, name, content);
        buffer_add(zip, name.start, name.size);
        buffer_add(zip, content.start, content.size);
    }
    size_t start = zip->count;
    buffer_add(zip, directory.items, directory.count);
    buffer_add(zip, "PK\5\6\0\0\0\0", 8);
    BUFFER_ADD_AS(zip, uint16_t, count);
    BUFFER_ADD_AS(zip, uint16_t, count);
    BUFFER_ADD_AS(zip, uint32_t, directory.count);
    BUFFER_ADD_AS(zip, uint32_t, start);
    BUFFER_ADD_AS(zip, uint16_t, 0);
    buffer_free(&directory);
}

static bool read_archive(Reading *reading, Span bytes)
{
    Buffer zip = {0};
    if (!archive_matches(bytes)) {
        zip_members(&zip, bytes);
        bytes = (Span){zip.items, zip.count};
    }
    bool ok = (gldf_reader.matches(bytes) ? gldf_reader : xlsx_reader).read(reading, bytes);
    buffer_free(&zip);
    return ok;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    exercise_binary_reader(read_archive, data, size);
    return 0;
}
