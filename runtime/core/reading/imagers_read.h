/* The IMGR section: each imager's numbers and tables. */
#ifndef LID_IMAGERS_READ_H
#define LID_IMAGERS_READ_H

#include "core/reading/container.h"
#include "lid_imager.h"

typedef struct lid_imagers {
    lid_imager items[LID_MAX_IMAGERS];
    size_t count;
} lid_imagers;

/* A file with no such section has none. Call lid_imagers_free afterwards, whatever this returns. */
bool lid_imagers_read(lid_imagers *imagers, const lid_container *container, size_t source_count,
                      lid_error *error);
void lid_imagers_free(lid_imagers *imagers);

#endif
