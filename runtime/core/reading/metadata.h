/* The META section: the grid, the names, the modes and the free text of a lamp. */
#ifndef LID_METADATA_H
#define LID_METADATA_H

#include "core/reading/container.h"

typedef struct lid_metadata {
    lid_bytes content; /* holds every string below */
    lid_grid grid;
    lid_tolerance tolerance;
    const char *name;
    size_t source_count;
    const char **source_names;
    size_t mode_count;
    const char **mode_names;
    float *mode_weights; /* source_count for each mode */
    size_t meta_count;
    lid_meta *meta;
} lid_metadata;

/* Call lid_metadata_free afterwards, whatever this returns. */
bool lid_metadata_read(lid_metadata *metadata, const lid_container *container, lid_error *error);
void lid_metadata_free(lid_metadata *metadata);

/* False for a grid that is impossible, or past the limits. */
bool lid_grid_read(lid_grid *grid, lid_cursor *cursor);

#endif
