#include "formats/container/lid_read.h"

#include "base/nodes.h"
#include "core/open.h"
#include "core/reading/metadata.h"
#include "formats/base/text.h"
#include "formats/container/colour_sections.h"
#include "formats/container/imager_sections.h"
#include "formats/container/scan_section.h"

#include <assert.h>

enum {
    INDEX_ENTRY_SIZE = 36,
    FEW_SOURCES = 2000 /* are not worth a second thread */
};

bool lid_file_is_container(const char *path)
{
    return file_starts_with(path, span_of(LID_MAGIC));
}

static bool copy_metadata(Lamp *lamp, const lid_metadata *metadata, lid_error *error)
{
    lamp->grid = metadata->grid;
    lamp->tolerance = metadata->tolerance;
    Window whole = grid_window(&metadata->grid);
    for (size_t i = 0; i < metadata->source_count; i++) {
        LampSource *source = &lamp->sources.items[i];
        source->name = text_clean_copy(span_of(metadata->source_names[i]));
        source->footprint.window = whole;
        if (!source->name) {
            return lid_fail_memory(error);
        }
    }
    for (size_t i = 0; i < metadata->mode_count; i++) {
        float *weights = lamp_add_mode(lamp, span_of(metadata->mode_names[i]), error);
        if (!weights) {
            return false;
        }
        memcpy(weights, metadata->mode_weights + i * metadata->source_count,
               metadata->source_count * sizeof *weights);
    }
    for (size_t i = 0; i < metadata->meta_count; i++) {
        const lid_meta *meta = &metadata->meta[i];
        lamp_add_note(lamp, meta->source, span_of(meta->key), span_of(meta->value));
    }
    return lamp_set_name(lamp, span_of(metadata->name), error);
}

static bool place_sources(Lamp *lamp, lid_bytes index, const lid_section *measurements)
{
    lid_cursor cursor = {.next = index.data, .left = index.size};
    uint64_t used = 0;
    bool ok = index.size == lamp->sources.count * INDEX_ENTRY_SIZE;
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        LampSource *source = &lamp->sources.items[i];
        Window *window = &source->footprint.window;
        source->packed_size = lid_cursor_u32(&cursor);
        source->packed_offset = measurements->offset + used;
        used += source->packed_size;
        lid_cursor_copy(&cursor, window, sizeof *window);
        ok = window->left_deg >= -181 && window->right_deg <= 181 && window->bottom_deg >= -91 &&
             window->top_deg <= 91 && window->left_deg < window->right_deg &&
             window->bottom_deg < window->top_deg;
    }
    return ok && used == measurements->size;
}

static bool read_index(Lamp *lamp, lid_error *error)
{
    const lid_section *measurements = lid_container_find(lamp->container, LID_TAG_MEASUREMENTS);
    if (!measurements) {
        lamp->is_compact = true;
        lamp->cookies = lid_open_container(lamp->container, error);
        return lamp->cookies != NULL;
    }
    lid_bytes index = {0};
    bool ok = lid_container_unpack(lamp->container, LID_TAG_INDEX, &index, error) &&
              (place_sources(lamp, index, measurements) ||
               lid_fail_damaged(error, lamp->container, "its index does not fit its sources"));
    free(index.data);
    return ok;
}

static bool create_sources(Lamp *lamp, size_t count, lid_error *error)
{
    assert(!lamp->sources.items);
    lamp->sources.items = calloc(count, sizeof *lamp->sources.items);
    if (!lamp->sources.items) {
        return lid_fail_memory(error);
    }
    lamp->sources.count = lamp->sources.capacity = count;
    return true;
}

/* These fill in different fields of each source, so they can be read at the same time. */
typedef enum SourcePart {
    PART_NAMES_AND_INDEX,
    PART_SCANS,
    PART_COUNT
} SourcePart;

typedef struct PartReader {
    Lamp *lamp;
    lid_metadata metadata;
} PartReader;

static bool read_part(void *context, size_t part, int worker, lid_error *error)
{
    (void)worker;
    PartReader *reader = context;
    if (part == PART_SCANS) {
        return scans_read(reader->lamp, error);
    }
    return copy_metadata(reader->lamp, &reader->metadata, error) && read_index(reader->lamp, error);
}

static bool read_tables(Lamp *lamp, lid_error *error)
{
    PartReader reader = {lamp};
    bool ok = lid_metadata_read(&reader.metadata, lamp->container, error) &&
              create_sources(lamp, reader.metadata.source_count, error);
    Workers workers = {lamp->sources.count > FEW_SOURCES ? lamp->workers.count : 1};
    ok = ok && parallel_for(workers, "", PART_COUNT, read_part, &reader, error) &&
         imagers_read(lamp, error) && colours_read_sections(lamp, error);
    lid_metadata_free(&reader.metadata);
    return ok;
}

static bool prepare(Lamp *lamp, const char *path, lid_error *error)
{
    lamp->path = lamp->path ? lamp->path : strdup(path);
    lamp->container = lamp->path ? malloc(sizeof *lamp->container) : NULL;
    return lamp->container || lid_fail_memory(error);
}

bool lid_read(Lamp *lamp, const char *path, lid_error *error)
{
    lamp_add_input(lamp, path);
    return prepare(lamp, path, error) && lid_container_open(lamp->container, lamp->path, error) &&
           read_tables(lamp, error);
}

bool lid_read_memory(Lamp *lamp, Span bytes, const char *path, lid_error *error)
{
    return prepare(lamp, path, error) &&
           lid_container_open_memory(lamp->container, bytes.start, bytes.size, lamp->path, error) &&
           read_tables(lamp, error);
}

static bool load_source(Lamp *lamp, size_t index, Coder *coder, lid_error *error)
{
    LampSource *source = &lamp->sources.items[index];
    Distribution table;
    if (!lamp_read_source(lamp, index, coder, &table, error)) {
        return false;
    }
    source->footprint = footprint_of(&table);
    bool has_scans =
        source->scans.count > 0 || distribution_list_scans(&table, &source->scans, error);
    distribution_free(&table);
    source->packed = has_scans ? malloc(source->packed_size) : NULL;
    if (!source->packed) {
        return lid_fail_memory(error);
    }
    memcpy(source->packed, coder->packed.items, source->packed_size);
    return true;
}

bool lid_read_measurements(Lamp *lamp, lid_error *error)
{
    Coder coder = {0};
    bool ok = !lamp->is_compact || lid_fail(error, lamp->path, 0, NO_MEASUREMENTS);
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        ok = lamp->sources.items[i].packed || load_source(lamp, i, &coder, error);
    }
    coder_free(&coder);
    return ok;
}
