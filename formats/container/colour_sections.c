#include "formats/container/colour_sections.h"

enum {
    TABLE_LEVEL = 3
};

bool colours_write_table(const Lamp *lamp, Buffer *section, lid_error *error)
{
    if (!lamp_has_colour(lamp)) {
        return true;
    }
    Buffer table = {0};
    for (size_t i = 0; i < lamp->sources.count; i++) {
        lid_colour colour = lamp->sources.items[i].colour;
        BUFFER_ADD_AS(&table, uint8_t, colour.kind);
        BUFFER_ADD_AS(&table, double, colour.xy.x);
        BUFFER_ADD_AS(&table, double, colour.xy.y);
    }
    buffer_add_compressed(section, table.items, table.count, TABLE_LEVEL);
    bool ok = buffer_check(&table, error) && buffer_check(section, error);
    buffer_free(&table);
    return ok;
}

bool colours_write_maps(const Lamp *lamp, Buffer *section, lid_error *error)
{
    for (size_t i = 0; i < lamp->sources.count; i++) {
        const Buffer *packed = &lamp->sources.items[i].packed_colours;
        if (packed->count > 0) {
            buffer_add(section, packed->items, packed->count);
        }
    }
    return buffer_check(section, error);
}

static bool share_out_maps(Lamp *lamp, lid_bytes stored, lid_error *error)
{
    lid_cursor cursor = {.next = stored.data, .left = stored.size};
    for (size_t i = 0; i < lamp->sources.count && !cursor.overrun; i++) {
        LampSource *source = &lamp->sources.items[i];
        if (source->colour.kind != LID_COLOUR_OVER_ANGLE) {
            continue;
        }
        const uint8_t *start = cursor.next;
        lid_cursor_take(&cursor, lid_cursor_u32(&cursor)); /* x */
        lid_cursor_take(&cursor, lid_cursor_u32(&cursor)); /* y */
        buffer_add(&source->packed_colours, start, (size_t)(cursor.next - start));
        if (!buffer_check(&source->packed_colours, error)) {
            return false;
        }
    }
    return (!cursor.overrun && cursor.left == 0) ||
           lid_fail_damaged(error, lamp->container, "its colours do not fit its sources");
}

bool colours_read_sections(Lamp *lamp, lid_error *error)
{
    lid_colours colours;
    bool ok = lid_colours_read(&colours, lamp->container, lamp->sources.count, error);
    for (size_t i = 0; ok && colours.of_source && i < lamp->sources.count; i++) {
        lamp->sources.items[i].colour = colours.of_source[i];
    }
    if (ok && colours.over_angle_count > 0 && !lamp->is_compact) {
        lid_bytes stored = {0};
        ok = lid_container_load(lamp->container, LID_TAG_COLOUR_MAPS, &stored, error) &&
             share_out_maps(lamp, stored, error);
        free(stored.data);
    }
    lid_colours_free(&colours);
    return ok;
}
