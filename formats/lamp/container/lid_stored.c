#include "formats/lamp/container/lid_stored.h"

#include "core/crc32.h"
#include "core/maths.h"
#include "formats/lamp/container/lid_write.h"
#include "formats/lamp/export_job.h"
#include "photometry/cookies/cookie_fit.h"

static void add_stored_frame(Buffer *out, const char *content, size_t size)
{
    buffer_add_text(out, LID_STORED_FRAME_START);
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

static bool add_frames(Buffer *out, const lid_container *container, const char *tag,
                       lid_error *error)
{
    lid_bytes packed = {0};
    bool ok = lid_container_load(container, tag, &packed, error);
    for (lid_cursor frames = {packed.data, packed.size}; ok && frames.left > 0;) {
        size_t size = 0;
        lid_unpacking result = lid_unpacked_size(frames, &size);
        char *content = result == LID_UNPACKED ? malloc(size + 1) : NULL;
        if (result == LID_UNPACKED) {
            result = content ? lid_unpack_next(&frames, content, size) : LID_UNPACK_OUT_OF_MEMORY;
        }
        ok = lid_check_unpacking(result, container, "a section does not unpack", error);
        if (ok) {
            add_stored_frame(out, content, size);
        }
        free(content);
    }
    free(packed.data);
    return ok;
}

/* These are runs of zstd frames. */
#define PLAYED_TAGS                                                                                \
    LID_TAG_METADATA " " LID_TAG_PATCHES " " LID_TAG_TEXELS " " LID_TAG_IMAGERS " " LID_TAG_COLOURS

/* The cookies of colour over angle are a container within the container. `excess` is that one,
 * stored already, and is not looked at where there is none. */
static bool store_sections(Buffer *out, const lid_container *container, const Buffer *excess,
                           lid_error *error)
{
    Buffer table = {0};
    Buffer sections = {0};
    bool ok = true;
    for (const lid_section *section = container->sections;
         ok && section < container->sections + container->section_count; section++) {
        size_t start = sections.count;
        if (excess && strcmp(section->tag, LID_TAG_COLOUR_EXCESS) == 0) {
            buffer_add(&sections, excess->items, excess->count);
        } else if (span_is_one_of(span_of(section->tag), PLAYED_TAGS)) {
            ok = add_frames(&sections, container, section->tag, error);
        } else {
            continue;
        }
        lid_add_section_entry(&table, section->tag, section->flags,
                              &(Span){buffer_text(&sections) + start, sections.count - start}, 1);
    }
    buffer_add(out, LID_MAGIC, LID_MAGIC_SIZE);
    BUFFER_ADD_AS(out, uint32_t, LID_FORMAT_VERSION);
    BUFFER_ADD_AS(out, uint32_t, table.count / LID_SECTION_ENTRY_SIZE);
    buffer_add(out, buffer_text(&table), table.count);
    BUFFER_ADD_AS(out, uint32_t, lid_crc32(0, out->items, out->count));
    buffer_add(out, buffer_text(&sections), sections.count);
    ok = ok && buffer_check(&table, error) && buffer_check(&sections, error) &&
         buffer_check(out, error);
    buffer_free(&table);
    buffer_free(&sections);
    return ok;
}

static bool store(Buffer *out, const lid_container *container, lid_error *error)
{
    lid_bytes packed = {0};
    lid_container inner;
    Buffer excess = {0};
    bool ok =
        !lid_container_find(container, LID_TAG_COLOUR_EXCESS) ||
        (lid_container_load(container, LID_TAG_COLOUR_EXCESS, &packed, error) &&
         lid_container_open_memory(&inner, packed.data, packed.size, container->path, error) &&
         store_sections(&excess, &inner, NULL, error));
    ok = ok && store_sections(out, container, &excess, error);
    free(packed.data);
    buffer_free(&excess);
    return ok;
}

bool lid_write_stored(Lamp *lamp, Buffer *out, lid_error *error)
{
    if (lamp->container) {
        return store(out, lamp->container, error);
    }
    PackOptions options = {default_tolerance(), .compact = true, .workers = lamp->workers};
    Buffer packed = {0};
    lid_container container;
    bool ok =
        lid_write_memory(lamp, &options, &packed, error) &&
        lid_container_open_memory(&container, packed.items, packed.count, lamp->path, error) &&
        store(out, &container, error);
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
