/* The sections of a container that is being written, and its framing. */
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

/* Gives the new section's bytes to fill. One that is optional, and stays empty, is left out. */
Buffer *sections_add(Sections *sections, const char *tag, uint32_t flags);

/* Writes the container to `path`, or adds it to `bytes` where that is NULL. */
bool sections_write(const Sections *sections, const char *path, Buffer *bytes, lid_error *error);
void sections_free(Sections *sections);

#endif
