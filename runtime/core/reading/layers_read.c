#include "core/reading/layers_read.h"

#include "core/reading/cookies.h"

#include <stdlib.h>

#define MALFORMED "its layers are malformed"

static bool read_table(lid_layers *layers, lid_bytes table, size_t source_count)
{
    lid_cursor cursor = {.next = table.data, .left = table.size};
    uint32_t count = lid_cursor_u32(&cursor);
    bool ok = count >= 2 && count <= LID_MAX_LAYERS;
    for (size_t i = 0; ok && i < count; i++) {
        ok = lid_grid_read(&layers->grids[i], &cursor);
    }
    ok = ok && cursor.left == source_count;
    lid_cursor_copy(&cursor, layers->of_source, source_count);
    for (size_t i = 0; ok && i < source_count; i++) {
        ok = layers->of_source[i] < count || layers->of_source[i] == LID_NO_LAYER;
    }
    layers->count = ok ? count : 0;
    return ok;
}

static bool read_listed_layers(lid_layers *layers, const lid_container *container,
                               size_t source_count, lid_error *error)
{
    lid_bytes table = {0};
    bool ok =
        lid_container_unpack(container, LID_TAG_LAYERS, &table, error) &&
        (read_table(layers, table, source_count) || lid_fail_damaged(error, container, MALFORMED));
    free(table.data);
    for (size_t i = 0; ok && i < layers->count; i++) {
        ok = lid_cookies_read(&layers->cookies[i], container, lid_layer_tags(i), &layers->grids[i],
                              source_count, error);
    }
    return ok;
}

/* lid 1.1 stored two layers as containers of their own, where only a layer's sources have names. */
static bool read_nested_layer(lid_layers *layers, const lid_container *outer, const char *tag,
                              size_t source_count, lid_error *error)
{
    size_t layer = layers->count++;
    lid_bytes stored = {0};
    lid_container inner;
    lid_metadata own = {0};
    bool ok = lid_container_load(outer, tag, &stored, error) &&
              lid_container_open_inner(&inner, outer, stored, MALFORMED, error) &&
              lid_metadata_read(&own, &inner, error) &&
              (own.source_count == source_count || lid_fail_damaged(error, outer, MALFORMED)) &&
              lid_cookies_read(&layers->cookies[layer], &inner, lid_plain_tags(), &own.grid,
                               source_count, error);
    layers->grids[layer] = own.grid;
    for (size_t i = 0; ok && i < source_count; i++) {
        if (own.source_names[i][0] != '\0') {
            layers->of_source[i] = (uint8_t)layer;
        }
    }
    lid_metadata_free(&own);
    free(stored.data);
    return ok;
}

bool lid_layers_read(lid_layers *layers, const lid_container *container,
                     const lid_metadata *metadata, lid_error *error)
{
    size_t source_count = metadata->source_count;
    *layers = (lid_layers){.of_source = calloc(source_count, 1)};
    if (!layers->of_source) {
        return lid_fail_memory(error);
    }
    if (lid_container_find(container, LID_TAG_LAYERS)) {
        return read_listed_layers(layers, container, source_count, error);
    }
    if (lid_container_find(container, LID_TAG_WIDE_LAYER) ||
        lid_container_find(container, LID_TAG_FINE_LAYER)) {
        memset(layers->of_source, LID_NO_LAYER, source_count);
        return read_nested_layer(layers, container, LID_TAG_WIDE_LAYER, source_count, error) &&
               read_nested_layer(layers, container, LID_TAG_FINE_LAYER, source_count, error);
    }
    layers->count = 1;
    layers->grids[0] = metadata->grid;
    return lid_cookies_read(&layers->cookies[0], container, lid_plain_tags(), &metadata->grid,
                            source_count, error);
}

void lid_layers_free(lid_layers *layers)
{
    for (size_t i = 0; i < layers->count; i++) {
        lid_cookies_free(&layers->cookies[i]);
    }
    free(layers->of_source);
    *layers = (lid_layers){0};
}
