#include "tools/lab/pack/lid_stored.h"

#include "base/maths.h"
#include "formats/container/sections.h"
#include "formats/lamp/export_job.h"
#include "tools/lab/pack/cookies/cookie_fit.h"
#include "tools/lab/pack/lid_write.h"

#include <assert.h>

static void add_stored(Buffer *out, const char *content, size_t size)
{
    buffer_add_text(out, LID_STORED_START);
    BUFFER_ADD_AS(out, uint64_t, size);
    size_t done = 0;
    do {
        size_t block_size = MIN(size - done, (size_t)LID_STORED_BLOCK_SIZE);
        uint32_t header = (uint32_t)(block_size << 3 | (done + block_size == size));
        buffer_add(out, &header, 3);
        buffer_add(out, content + done, block_size);
        done += block_size;
    } while (done < size);
}

static bool add_unpacked(Buffer *out, const lid_container *container, const char *tag,
                         lid_error *error)
{
    lid_bytes packed = {0};
    bool ok = lid_container_load(container, tag, &packed, error);
    for (lid_cursor rest = {packed.data, packed.size}; ok && rest.left > 0;) {
        size_t size = 0;
        lid_unpacking result = lid_unpacked_size(rest, &size);
        char *content = result == LID_UNPACKED ? malloc(size + 1) : NULL;
        if (result == LID_UNPACKED) {
            result = content ? lid_unpack_next(&rest, content, size) : LID_UNPACK_OUT_OF_MEMORY;
        }
        ok = lid_check_unpacking(result, container, "a section does not unpack", error);
        if (ok) {
            assert(content);
            add_stored(out, content, size);
        }
        free(content);
    }
    free(packed.data);
    return ok;
}

/* The sections that a simulator needs. Some are packed with zstd, and must be unpacked. */
#define PACKED_TAGS "META PTCH TEXL LAYR PTC0 TEX0 PTC1 TEX1 PTC2 TEX2 PTC3 TEX3 IMGR COLR SCAN"
#define INNER_CONTAINERS "CXZC WIDE FINE"

typedef bool (*StoreSection)(Buffer *out, const lid_container *container, const char *tag,
                             lid_error *error);

static bool store_listed(Sections *sections, const lid_container *container, const char *tags,
                         StoreSection store, lid_error *error)
{
    bool ok = true;
    for (const lid_section *section = container->sections;
         ok && section < container->sections + container->section_count; section++) {
        if (span_is_one_of(span_of(section->tag), tags)) {
            ok = store(sections_add(sections, section->tag, section->flags), container,
                       section->tag, error);
        }
    }
    return ok;
}

static bool add_inner_container(Buffer *out, const lid_container *container, const char *tag,
                                lid_error *error)
{
    lid_bytes packed = {0};
    lid_container inner;
    Sections sections = {0};
    bool ok = lid_container_load(container, tag, &packed, error) &&
              lid_container_open_memory(&inner, packed.data, packed.size, container->path, error) &&
              store_listed(&sections, &inner, PACKED_TAGS, add_unpacked, error) &&
              sections_write(&sections, NULL, out, error);
    sections_free(&sections);
    free(packed.data);
    return ok;
}

/* The lamp's names and modes may have changed since it was read from the container. */
static void renew_metadata(Sections *sections, const Lamp *lamp)
{
    for (Section *each = sections->items; each < sections->items + sections->count; each++) {
        if (strcmp(each->tag, LID_TAG_METADATA) == 0) {
            Buffer content = {0};
            metadata_write(&content, lamp, &lamp->grid, lamp->tolerance);
            buffer_truncate(&each->bytes, 0);
            add_stored(&each->bytes, buffer_text(&content), content.count);
            each->bytes.failed |= content.failed;
            buffer_free(&content);
        }
    }
}

static bool store(Buffer *out, const Lamp *lamp, const lid_container *container, lid_error *error)
{
    Sections sections = {0};
    bool ok = store_listed(&sections, container, PACKED_TAGS, add_unpacked, error) &&
              store_listed(&sections, container, INNER_CONTAINERS, add_inner_container, error);
    if (container == lamp->container) {
        renew_metadata(&sections, lamp);
    }
    ok = ok && sections_write(&sections, NULL, out, error);
    sections_free(&sections);
    return ok;
}

bool lid_write_stored(Lamp *lamp, Buffer *out, lid_error *error)
{
    if (lamp->container) {
        return store(out, lamp, lamp->container, error);
    }
    PackOptions options = {default_tolerance(), .compact = true, .workers = lamp->workers};
    Buffer packed = {0};
    lid_container container;
    bool ok =
        lid_write_memory(lamp, &options, &packed, error) &&
        lid_container_open_memory(&container, packed.items, packed.count, lamp->path, error) &&
        store(out, lamp, &container, error);
    buffer_free(&packed);
    return ok;
}

static bool write_stored(Export *job, Buffer *out, lid_error *error)
{
    return lid_write_stored(job->lamp, out, error);
}

const Writer stored_lid_writer = {"lid",
                                  .takes_whole_lamp = true,
                                  .holds_colour = true,
                                  .holds_imagers = true,
                                  .photometries = "",
                                  .write = write_stored};
