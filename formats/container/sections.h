/* Collects the sections of a container, and writes them with its header and section table. */
#ifndef LID_SECTIONS_H
#define LID_SECTIONS_H

#include "core/reading/format.h"
#include "formats/lamp/lamp.h"

typedef struct Section {
    char tag[LID_TAG_SIZE + 1];
    uint32_t flags;
    Buffer bytes;
} Section;

/* Start one zeroed. */
typedef struct Sections {
    Section items[LID_MAX_SECTIONS];
    size_t count;
    const Lamp *measured; /* if set, its sources' packed bytes follow as MEAS, with no copy */
} Sections;

/* Returns the new section's buffer, for the caller to fill. An optional section that stays empty is
 * left out of the file. */
Buffer *sections_add(Sections *sections, const char *tag, uint32_t flags);

/* Writes the container to `path`, or adds it to `bytes` where that is NULL. */
bool sections_write(const Sections *sections, const char *path, Buffer *bytes, lid_error *error);
void sections_free(Sections *sections);

#endif
