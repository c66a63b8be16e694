#include "core/reading/container.h"

#include "base/crc32.h"
#include "base/system.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

enum {
    CRC_SIZE = 4,
    MAX_HEAD_SIZE = LID_HEADER_SIZE + LID_MAX_SECTIONS * LID_SECTION_ENTRY_SIZE + CRC_SIZE,
    CHECK_CHUNK_SIZE = 1 << 20, /* a buffer size; affects only speed and memory */
};

bool lid_container_read(const lid_container *container, uint64_t offset, void *to, size_t size,
                        lid_error *error)
{
    if (offset > container->size || size > container->size - offset) {
        return lid_fail(error, container->path, 0, "the file is cut short");
    }
    if (container->memory) {
        memcpy(to, container->memory + offset, size);
        return true;
    }
    for (size_t done = 0; done < size;) {
        ptrdiff_t got = lid_file_read_at(container->descriptor, (uint8_t *)to + done, size - done,
                                         offset + done);
        if (got == 0) {
            return lid_fail(error, container->path, 0, "the file is cut short");
        }
        if (got < 0 && errno != EINTR) {
            return lid_fail_errno(error, container->path, "read");
        }
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

static bool is_known_tag(const char *tag)
{
    static const char known[][LID_TAG_SIZE + 1] = {
        LID_TAG_METADATA,      LID_TAG_PATCHES,     LID_TAG_TEXELS,       LID_TAG_IMAGERS,
        LID_TAG_OFF_SCANS,     LID_TAG_INDEX,       LID_TAG_MEASUREMENTS, LID_TAG_COLOURS,
        LID_TAG_COLOUR_EXCESS, LID_TAG_COLOUR_MAPS, LID_TAG_LAYERS,       LID_TAG_SCANS,
        LID_TAG_WIDE_LAYER,    LID_TAG_FINE_LAYER};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        if (strcmp(tag, known[i]) == 0) {
            return true;
        }
    }
    for (size_t i = 0; i < LID_MAX_LAYERS; i++) {
        lid_cookie_tags tags = lid_layer_tags(i);
        if (strcmp(tag, tags.patches) == 0 || strcmp(tag, tags.texels) == 0) {
            return true;
        }
    }
    return false;
}

/* Sections follow one another to the end of the file, so every byte is under a checksum. */
static bool read_sections(lid_container *container, lid_cursor *table, uint64_t offset,
                          lid_error *error)
{
    for (uint32_t i = 0; i < container->section_count; i++) {
        lid_section *section = &container->sections[i];
        lid_cursor_copy(table, section->tag, LID_TAG_SIZE);
        section->flags = lid_cursor_u32(table);
        section->size = lid_cursor_u64(table);
        section->crc = lid_cursor_u32(table);
        section->offset = offset;
        if (section->size > container->size - offset) {
            return lid_fail(error, container->path, 0,
                            "the file is cut short: section %" PRIu32 " claims %" PRIu64
                            " bytes, and %" PRIu64 " are left",
                            i + 1, section->size, container->size - offset);
        }
        if ((section->flags & LID_SECTION_REQUIRED) && !is_known_tag(section->tag)) {
            return lid_fail_as(LID_ERROR_VERSION, error, container->path, 0,
                               "the file has a part that only a newer lid can read; "
                               "this is lid " LID_VERSION);
        }
        offset += section->size;
    }
    if (offset != container->size) {
        return lid_fail_damaged(error, container, "there are bytes after its last section");
    }
    return true;
}

static bool read_head(lid_container *container, lid_error *error)
{
    uint8_t head[MAX_HEAD_SIZE];
    size_t size = container->size < sizeof head ? (size_t)container->size : sizeof head;
    if (!lid_container_read(container, 0, head, size, error)) {
        return false;
    }
    if (size < LID_MAGIC_SIZE || memcmp(head, LID_MAGIC, LID_MAGIC_SIZE) != 0) {
        return lid_fail(error, container->path, 0, "not a .lid file; `lidpack pack` makes one");
    }
    lid_cursor cursor = {.next = head + LID_MAGIC_SIZE, .left = size - LID_MAGIC_SIZE};
    uint32_t version = lid_cursor_u32(&cursor);
    uint32_t count = lid_cursor_u32(&cursor);
    if (version > LID_FORMAT_VERSION) {
        return lid_fail_as(LID_ERROR_VERSION, error, container->path, 0,
                           "the file has format version %" PRIu32 ", which is newer than this lid "
                           "can read (up to version %d); please upgrade lid",
                           version, LID_FORMAT_VERSION);
    }
    if (count > LID_MAX_SECTIONS) {
        return lid_fail_damaged(error, container, "it claims too many sections");
    }
    size_t table_size = (size_t)count * LID_SECTION_ENTRY_SIZE;
    lid_cursor table = {.next = lid_cursor_take(&cursor, table_size), .left = table_size};
    uint32_t crc = lid_cursor_u32(&cursor);
    if (cursor.overrun) {
        return lid_fail(error, container->path, 0, "the file is cut short");
    }
    if (version == 0 || crc != lid_crc32(0, head, LID_HEADER_SIZE + table_size)) {
        return lid_fail_damaged(error, container, "its header fails its checksum");
    }
    container->section_count = count;
    return read_sections(container, &table, LID_HEADER_SIZE + table_size + CRC_SIZE, error);
}

static bool measure_file(lid_container *container, lid_error *error)
{
    bool is_regular = false;
    if (!lid_file_measure(container->descriptor, &container->size, &is_regular)) {
        return lid_fail_errno(error, container->path, "read");
    }
    return is_regular || lid_fail(error, container->path, 0, "not a regular file");
}

bool lid_container_open(lid_container *container, const char *path, lid_error *error)
{
    *container = (lid_container){.path = path, .descriptor = lid_file_open(path)};
    if (container->descriptor < 0) {
        return lid_fail_errno(error, path, "open");
    }
    if (!measure_file(container, error) || !read_head(container, error)) {
        lid_container_close(container);
        return false;
    }
    return true;
}

bool lid_container_open_memory(lid_container *container, const void *bytes, size_t size,
                               const char *path, lid_error *error)
{
    *container = (lid_container){.path = path, .memory = bytes, .descriptor = -1, .size = size};
    return read_head(container, error);
}

bool lid_container_open_inner(lid_container *inner, const lid_container *outer, lid_bytes stored,
                              const char *complaint, lid_error *error)
{
    bool has_only_cookies =
        lid_container_open_memory(inner, stored.data, stored.size, outer->path, NULL) &&
        !lid_container_find(inner, LID_TAG_COLOURS) && !lid_container_find(inner, LID_TAG_IMAGERS);
    return has_only_cookies || lid_fail_damaged(error, outer, complaint);
}

void lid_container_close(lid_container *container)
{
    if (container->descriptor >= 0) {
        lid_file_close(container->descriptor);
        container->descriptor = -1;
    }
}

const lid_section *lid_container_find(const lid_container *container, const char *tag)
{
    for (uint32_t i = 0; i < container->section_count; i++) {
        if (strcmp(container->sections[i].tag, tag) == 0) {
            return &container->sections[i];
        }
    }
    return NULL;
}

static bool check_crc(const lid_container *container, const lid_section *section, uint32_t crc,
                      lid_error *error)
{
    if (crc != section->crc) {
        return lid_fail(error, container->path, 0,
                        "the file is damaged: section %s fails its checksum",
                        is_known_tag(section->tag) ? section->tag : "of a later version");
    }
    return true;
}

bool lid_container_load(const lid_container *container, const char *tag, lid_bytes *stored,
                        lid_error *error)
{
    const lid_section *section = lid_container_find(container, tag);
    if (!section) {
        return lid_fail(error, container->path, 0, "the file is damaged: no section %s", tag);
    }
    if (section->size > (uint64_t)LID_MAX_TEXELS * (sizeof(float) + 1)) {
        return lid_fail_as(LID_ERROR_LIMIT, error, container->path, 0,
                           "section %s is larger than any lamp needs", tag);
    }
    size_t size = (size_t)section->size;
    uint8_t *data = malloc(size + 1);
    if (!data) {
        return lid_fail_memory(error);
    }
    if (!lid_container_read(container, section->offset, data, size, error) ||
        !check_crc(container, section, lid_crc32(0, data, size), error)) {
        free(data);
        return false;
    }
    *stored = (lid_bytes){data, size};
    return true;
}

bool lid_check_unpacking(lid_unpacking result, const lid_container *container, const char *cause,
                         lid_error *error)
{
    switch (result) {
    case LID_UNPACKED:
        return true;
    case LID_UNPACK_OUT_OF_MEMORY:
        return lid_fail_memory(error);
    case LID_UNPACK_NEEDS_ZSTD:
        return lid_fail_as(LID_ERROR_VERSION, error, container->path, 0,
                           "this liblid was built without zstd, and the file is compressed; "
                           "`lidpack export LAMP -o OUT.lid` writes one that is not");
    default:
        return lid_fail_damaged(error, container, cause);
    }
}

static bool unpack_whole(const lid_container *container, lid_bytes stored, lid_bytes *content,
                         lid_error *error)
{
    lid_cursor packed = {stored.data, stored.size};
    size_t size = 0;
    lid_unpacking result = lid_unpacked_size(packed, &size);
    if (result != LID_UNPACKED || size > LID_MAX_TABLE_BYTES) {
        return lid_check_unpacking(result == LID_UNPACKED ? LID_UNPACK_DAMAGED : result, container,
                                   "a section claims an impossible size", error);
    }
    uint8_t *data = malloc(size + 1);
    if (!data) {
        return lid_fail_memory(error);
    }
    result = lid_unpack_next(&packed, data, size);
    if (result != LID_UNPACKED || packed.left > 0) {
        free(data);
        return lid_check_unpacking(result == LID_UNPACKED ? LID_UNPACK_DAMAGED : result, container,
                                   "a section does not unpack", error);
    }
    *content = (lid_bytes){data, size};
    return true;
}

bool lid_container_unpack(const lid_container *container, const char *tag, lid_bytes *content,
                          lid_error *error)
{
    lid_bytes packed = {0};
    bool ok = lid_container_load(container, tag, &packed, error) &&
              unpack_whole(container, packed, content, error);
    free(packed.data);
    return ok;
}

static bool check_section(const lid_container *container, const lid_section *section,
                          uint8_t *chunk, lid_error *error)
{
    uint32_t crc = 0;
    for (uint64_t done = 0; done < section->size; done += CHECK_CHUNK_SIZE) {
        uint64_t left = section->size - done;
        size_t size = left < CHECK_CHUNK_SIZE ? (size_t)left : CHECK_CHUNK_SIZE;
        if (!lid_container_read(container, section->offset + done, chunk, size, error)) {
            return false;
        }
        crc = lid_crc32(crc, chunk, size);
    }
    return check_crc(container, section, crc, error);
}

bool lid_container_check(const lid_container *container, lid_error *error)
{
    uint8_t *chunk = malloc(CHECK_CHUNK_SIZE);
    bool ok = chunk || lid_fail_memory(error);
    for (uint32_t i = 0; ok && i < container->section_count; i++) {
        ok = check_section(container, &container->sections[i], chunk, error);
    }
    free(chunk);
    return ok;
}
