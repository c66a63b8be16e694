#include "core/reading/imagers_read.h"

#include "base/half.h"
#include "imager/imager.h"

#include <stdlib.h>

enum {
    LENS_FLOATS = 2 * LID_LENS_NODES
};

#define MALFORMED "an imager is malformed"

static bool is_valid_axis(uint32_t count, double first_deg, double step_deg, double limit_deg)
{
    return count >= 2 && count <= LID_MAX_GRID_SIDE && first_deg >= -limit_deg && step_deg > 1e-9 &&
           first_deg + step_deg * (count - 1) <= limit_deg;
}

static bool read_grid(lid_grid *grid, lid_cursor *cursor)
{
    _Static_assert(sizeof *grid == 40, "a grid is stored as it lies in memory");
    lid_cursor_copy(cursor, grid, sizeof *grid);
    return is_valid_axis(grid->width, grid->h_first_deg, grid->h_step_deg, 181) &&
           is_valid_axis(grid->height, grid->v_first_deg, grid->v_step_deg, 91);
}

static bool is_within(float value, float least, float most)
{
    return value >= least && value <= most;
}

static bool read_numbers(lid_imager *imager, lid_cursor *cursor)
{
    /* The seven fields before the grid, which lie in memory as they do in the file. */
    lid_cursor_copy(cursor, imager, offsetof(lid_imager, corner_blur_deg) + sizeof(float));
    return imager->columns >= 1 && imager->columns <= LID_MAX_FRAME_SIDE && imager->rows >= 1 &&
           imager->rows <= LID_MAX_FRAME_SIDE &&
           imager->columns * imager->rows <= LID_MAX_FRAME_PIXELS &&
           is_within(imager->gamma, 0.1f, 10) && is_within(imager->veil, 0, 1) &&
           is_within(imager->centre_blur_deg, 0, 10) && is_within(imager->corner_blur_deg, 0, 10) &&
           read_grid(&imager->grid, cursor) && read_grid(&imager->lens_grid, cursor);
}

/* Each float is stored as its bits less those of the float two before it, and split into planes of
 * first bytes, second bytes and so on. The lens tables come first, and only they may be
 * negative. */
static bool join_floats(float *values, const uint8_t *planes, size_t count)
{
    uint32_t bits[2] = {0, 0};
    for (size_t i = 0; i < count; i++) {
        bits[i % 2] += planes[i] | (uint32_t)planes[count + i] << 8 |
                       (uint32_t)planes[2 * count + i] << 16 |
                       (uint32_t)planes[3 * count + i] << 24;
        values[i] = lid_bits_float(bits[i % 2]);
        if (!is_within(values[i], i < (size_t)2 * LENS_FLOATS ? -2e9f : 0, 2e9f)) {
            return false;
        }
    }
    return true;
}

static bool read_tables(lid_imager *imager, lid_cursor *cursor, const lid_container *container,
                        lid_error *error)
{
    size_t nodes = (size_t)imager->grid.width * imager->grid.height;
    size_t count = 2 * (LENS_FLOATS + nodes);
    const uint8_t *planes = lid_cursor_take(cursor, count * sizeof(float));
    if (!planes) {
        return lid_fail_damaged(error, container, MALFORMED);
    }
    float *values = malloc(count * sizeof *values);
    if (!values) {
        return lid_fail_memory(error);
    }
    imager->to_angles = (const lid_angles *)values;
    imager->to_pixel = (const lid_pixel *)(values + LENS_FLOATS);
    imager->on_cd = values + (size_t)2 * LENS_FLOATS;
    imager->off_cd = imager->on_cd + nodes;
    return join_floats(values, planes, count) || lid_fail_damaged(error, container, MALFORMED);
}

bool lid_imagers_read(lid_imagers *imagers, const lid_container *container, size_t source_count,
                      lid_error *error)
{
    *imagers = (lid_imagers){0};
    if (!lid_container_find(container, LID_TAG_IMAGERS)) {
        return true;
    }
    lid_bytes content = {0};
    bool ok = lid_container_unpack(container, LID_TAG_IMAGERS, &content, error);
    lid_cursor cursor = {.next = content.data, .left = content.size};
    uint32_t first_free_source = 0;
    while (ok && cursor.left > 0 && imagers->count < LID_MAX_IMAGERS) {
        lid_imager *imager = &imagers->items[imagers->count++];
        bool is_valid = read_numbers(imager, &cursor) && imager->source >= first_free_source &&
                        imager->source < source_count;
        ok = is_valid ? read_tables(imager, &cursor, container, error)
                      : lid_fail_damaged(error, container, MALFORMED);
        first_free_source = imager->source + 1;
    }
    free(content.data);
    return ok && (cursor.left == 0 || lid_fail_damaged(error, container, MALFORMED));
}

void lid_imagers_free(lid_imagers *imagers)
{
    for (size_t i = 0; i < imagers->count; i++) {
        free((void *)imagers->items[i].to_angles);
    }
    imagers->count = 0;
}
