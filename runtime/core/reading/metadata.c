#include "core/reading/metadata.h"

#include <stdlib.h>

enum {
    LEAST_META_SIZE = 6
}; /* a source number and two empty strings */

static bool is_valid_axis(uint32_t count, double first_deg, double step_deg, double limit_deg)
{
    const double slack_deg = 1e-6;
    return count >= 2 && count <= LID_MAX_GRID_SIDE && step_deg >= 1e-7 &&
           first_deg >= -limit_deg - slack_deg &&
           first_deg + step_deg * (count - 1) <= limit_deg + slack_deg;
}

bool lid_grid_read(lid_grid *grid, lid_cursor *cursor)
{
    grid->width = lid_cursor_u32(cursor);
    grid->height = lid_cursor_u32(cursor);
    grid->h_first_deg = lid_cursor_f64(cursor);
    grid->h_step_deg = lid_cursor_f64(cursor);
    grid->v_first_deg = lid_cursor_f64(cursor);
    grid->v_step_deg = lid_cursor_f64(cursor);
    return is_valid_axis(grid->width, grid->h_first_deg, grid->h_step_deg, 180) &&
           is_valid_axis(grid->height, grid->v_first_deg, grid->v_step_deg, 90) &&
           (uint64_t)grid->width * grid->height <= LID_MAX_GRID_NODES;
}

static bool read_tolerance(lid_tolerance *tolerance, lid_cursor *cursor)
{
    tolerance->relative = lid_cursor_f64(cursor);
    tolerance->absolute_cd = lid_cursor_f64(cursor);
    return tolerance->relative >= 0 && tolerance->relative <= 1 && tolerance->absolute_cd >= 0 &&
           tolerance->absolute_cd <= 1e9;
}

/* Rejects counts that the remaining bytes could not hold, before anything is allocated. */
static bool read_counts(lid_metadata *metadata, lid_cursor *cursor)
{
    metadata->source_count = lid_cursor_u32(cursor);
    metadata->mode_count = lid_cursor_u32(cursor);
    metadata->meta_count = lid_cursor_u32(cursor);
    if (metadata->source_count == 0 || metadata->source_count > LID_MAX_SOURCES ||
        metadata->mode_count > LID_MAX_MODES) {
        return false;
    }
    uint64_t per_source = 1 + (uint64_t)metadata->mode_count * sizeof(float);
    return metadata->source_count * per_source + (uint64_t)metadata->meta_count * LEAST_META_SIZE <=
           cursor->left;
}

static bool allocate(lid_metadata *metadata)
{
    size_t weight_count = metadata->mode_count * metadata->source_count;
    metadata->source_names = calloc(metadata->source_count, sizeof(char *));
    metadata->mode_names = calloc(metadata->mode_count + 1, sizeof(char *));
    metadata->mode_weights = calloc(weight_count + 1, sizeof(float));
    metadata->meta = calloc(metadata->meta_count + 1, sizeof(lid_meta));
    return metadata->source_names && metadata->mode_names && metadata->mode_weights &&
           metadata->meta;
}

static bool read_modes(lid_metadata *metadata, lid_cursor *cursor)
{
    for (size_t mode = 0; mode < metadata->mode_count; mode++) {
        metadata->mode_names[mode] = lid_cursor_string(cursor);
        float *weights = metadata->mode_weights + mode * metadata->source_count;
        for (size_t source = 0; source < metadata->source_count; source++) {
            weights[source] = lid_cursor_f32(cursor);
            if (!(weights[source] >= 0 && weights[source] <= 1)) {
                return false;
            }
        }
    }
    return true;
}

static bool read_meta(lid_metadata *metadata, lid_cursor *cursor)
{
    for (size_t i = 0; i < metadata->meta_count; i++) {
        uint32_t source = lid_cursor_u32(cursor);
        if (source != LID_WHOLE_LAMP && source >= metadata->source_count) {
            return false;
        }
        metadata->meta[i].source = source == LID_WHOLE_LAMP ? -1 : (ptrdiff_t)source;
        metadata->meta[i].key = lid_cursor_string(cursor);
        metadata->meta[i].value = lid_cursor_string(cursor);
    }
    return true;
}

bool lid_metadata_read(lid_metadata *metadata, const lid_container *container, lid_error *error)
{
    *metadata = (lid_metadata){0};
    if (!lid_container_unpack(container, LID_TAG_METADATA, &metadata->content, error)) {
        return false;
    }
    lid_cursor cursor = {.next = metadata->content.data, .left = metadata->content.size};
    if (!lid_grid_read(&metadata->grid, &cursor) ||
        !read_tolerance(&metadata->tolerance, &cursor)) {
        return lid_fail_damaged(error, container, "its grid is impossible or past the limits");
    }
    if (!read_counts(metadata, &cursor)) {
        return lid_fail_damaged(error, container, "it claims more sources or modes than it holds");
    }
    if (!allocate(metadata)) {
        return lid_fail_memory(error);
    }
    metadata->name = lid_cursor_string(&cursor);
    for (size_t source = 0; source < metadata->source_count; source++) {
        metadata->source_names[source] = lid_cursor_string(&cursor);
    }
    if (!read_modes(metadata, &cursor) || !read_meta(metadata, &cursor) || cursor.overrun) {
        return lid_fail_damaged(error, container, "its names, modes or metadata are malformed");
    }
    return true;
}

void lid_metadata_free(lid_metadata *metadata)
{
    free(metadata->content.data);
    free(metadata->source_names);
    free(metadata->mode_names);
    free(metadata->mode_weights);
    free(metadata->meta);
    *metadata = (lid_metadata){0};
}
