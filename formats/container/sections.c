#include "formats/container/sections.h"

#include "base/crc32.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

Buffer *sections_add(Sections *sections, const char *tag, uint32_t flags)
{
    assert(sections->count < LID_MAX_SECTIONS);
    Section *section = &sections->items[sections->count++];
    memcpy(section->tag, tag, LID_TAG_SIZE);
    section->flags = flags;
    return &section->bytes;
}

static void add_entry(Buffer *table, const char *tag, uint32_t flags, const Span *pieces,
                      size_t piece_count)
{
    uint64_t size = 0;
    uint32_t crc = 0;
    for (size_t i = 0; i < piece_count; i++) {
        size += pieces[i].size;
        crc = lid_crc32(crc, pieces[i].start, pieces[i].size);
    }
    buffer_add(table, tag, LID_TAG_SIZE);
    BUFFER_ADD_AS(table, uint32_t, flags);
    BUFFER_ADD_AS(table, uint64_t, size);
    BUFFER_ADD_AS(table, uint32_t, crc);
}

/* Lists the pieces that follow the head, and gives their number. */
static size_t lay_out(const Sections *sections, Buffer *table, Span *pieces)
{
    size_t count = 0;
    for (const Section *each = sections->items; each < sections->items + sections->count; each++) {
        table->failed |= each->bytes.failed;
        if (each->bytes.count > 0 || (each->flags & LID_SECTION_REQUIRED)) {
            pieces[count] = (Span){buffer_text(&each->bytes), each->bytes.count};
            add_entry(table, each->tag, each->flags, &pieces[count++], 1);
        }
    }
    const Lamp *lamp = sections->measured;
    if (lamp) {
        for (size_t i = 0; i < lamp->sources.count; i++) {
            pieces[count + i] =
                (Span){lamp->sources.items[i].packed, lamp->sources.items[i].packed_size};
        }
        add_entry(table, LID_TAG_MEASUREMENTS, 0, &pieces[count], lamp->sources.count);
        count += lamp->sources.count;
    }
    return count;
}

static Span write_head(Buffer *head, const Buffer *table)
{
    buffer_add(head, LID_MAGIC, LID_MAGIC_SIZE);
    BUFFER_ADD_AS(head, uint32_t, LID_FORMAT_VERSION);
    BUFFER_ADD_AS(head, uint32_t, table->count / LID_SECTION_ENTRY_SIZE);
    buffer_add(head, buffer_text(table), table->count);
    BUFFER_ADD_AS(head, uint32_t, lid_crc32(0, head->items, head->count));
    return (Span){head->items, head->count};
}

bool sections_write(const Sections *sections, const char *path, Buffer *bytes, lid_error *error)
{
    size_t measured_count = sections->measured ? sections->measured->sources.count : 0;
    Span *pieces = calloc(1 + sections->count + measured_count, sizeof *pieces);
    if (!pieces) {
        return lid_fail_memory(error);
    }
    Buffer table = {0};
    Buffer head = {0};
    size_t count = 1 + lay_out(sections, &table, pieces + 1);
    pieces[0] = write_head(&head, &table);
    bool ok = buffer_check(&table, error) && buffer_check(&head, error);
    for (size_t i = 0; ok && !path && i < count; i++) {
        buffer_add(bytes, pieces[i].start, pieces[i].size);
    }
    ok = ok && (path ? file_write(path, pieces, count, error) : buffer_check(bytes, error));
    buffer_free(&table);
    buffer_free(&head);
    free(pieces);
    return ok;
}

void sections_free(Sections *sections)
{
    for (size_t i = 0; i < sections->count; i++) {
        buffer_free(&sections->items[i].bytes);
    }
    *sections = (Sections){0};
}
