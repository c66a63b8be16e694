#include "core/colours.h"

#include <stdlib.h>

static bool read_records(lid_colours *colours, lid_bytes table, size_t source_count)
{
    lid_cursor cursor = {.next = table.data, .left = table.size};
    for (size_t i = 0; i < source_count; i++) {
        uint8_t kind = lid_cursor_u8(&cursor);
        lid_xy xy;
        xy.x = lid_cursor_f64(&cursor);
        xy.y = lid_cursor_f64(&cursor);
        if (kind > LID_COLOUR_OVER_ANGLE ||
            (kind != LID_COLOUR_UNKNOWN && !lid_xy_is_possible(xy))) {
            return false;
        }
        if (kind != LID_COLOUR_UNKNOWN) {
            colours->of_source[i] = (lid_colour){(lid_colour_kind)kind, xy};
        }
        colours->over_angle_count += kind == LID_COLOUR_OVER_ANGLE;
    }
    return table.size == source_count * LID_COLOUR_RECORD_SIZE;
}

bool lid_colours_read(lid_colours *colours, const lid_container *container, size_t source_count,
                      lid_error *error)
{
    *colours = (lid_colours){0};
    if (!lid_container_find(container, LID_TAG_COLOURS)) {
        return true;
    }
    lid_bytes table = {0};
    colours->of_source = calloc(source_count, sizeof *colours->of_source);
    bool ok = (colours->of_source || lid_fail_memory(error)) &&
              lid_container_unpack(container, LID_TAG_COLOURS, &table, error) &&
              (read_records(colours, table, source_count) ||
               lid_fail_damaged(error, container, "its colours are malformed"));
    free(table.data);
    return ok;
}

void lid_colours_free(lid_colours *colours)
{
    free(colours->of_source);
    *colours = (lid_colours){0};
}
