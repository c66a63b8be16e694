#include "colours.h"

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

bool lid_colours_read_table(lid_colours *colours, const lid_container *container,
                            size_t source_count, lid_error *error)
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

static bool is_same_grid(const lid_grid *a, const lid_grid *b)
{
    return a->width == b->width && a->height == b->height && a->h_first_deg == b->h_first_deg &&
           a->h_step_deg == b->h_step_deg && a->v_first_deg == b->v_first_deg &&
           a->v_step_deg == b->v_step_deg;
}

/* The inner container may have only cookies, so the nesting ends there. */
static bool open_excess(lid_colours *colours, lid_bytes stored, const lid_container *outer,
                        const lid_grid *grid, lid_error *error)
{
    lid_container inner;
    if (!lid_container_open_memory(&inner, stored.data, stored.size, outer->path, NULL) ||
        lid_container_find(&inner, LID_TAG_COLOURS) ||
        lid_container_find(&inner, LID_TAG_IMAGERS)) {
        return lid_fail_damaged(error, outer, "its colour cookies are malformed");
    }
    lid_error cause;
    colours->excess = lid_open_memory(stored.data, stored.size, &cause);
    if (!colours->excess && cause.status == LID_ERROR_MEMORY) {
        return lid_fail_memory(error);
    }
    bool fits = colours->excess && is_same_grid(lid_lamp_grid(colours->excess), grid) &&
                lid_source_count(colours->excess) == 2 * colours->over_angle_count;
    return fits || lid_fail_damaged(error, outer, "its colour cookies do not fit the lamp");
}

bool lid_colours_read(lid_colours *colours, const lid_container *container,
                      const lid_metadata *metadata, lid_error *error)
{
    bool ok = lid_colours_read_table(colours, container, metadata->source_count, error);
    if (!ok || colours->over_angle_count == 0) {
        return ok;
    }
    lid_bytes stored = {0};
    ok = lid_container_load(container, LID_TAG_COLOUR_EXCESS, &stored, error) &&
         open_excess(colours, stored, container, &metadata->grid, error);
    free(stored.data);
    return ok;
}

void lid_colours_free(lid_colours *colours)
{
    free(colours->of_source);
    lid_close(colours->excess);
    *colours = (lid_colours){0};
}
