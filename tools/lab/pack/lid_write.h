/* The container's writer. The same lamp gives the same bytes on any number of threads. */
#ifndef LID_LID_WRITE_H
#define LID_LID_WRITE_H

#include "formats/base/parallel.h"
#include "formats/lamp/lamp.h"

typedef struct PackOptions {
    lid_tolerance tolerance;
    bool compact; /* leave the measurements out */
    Workers workers;
} PackOptions;

/* The lamp's sources must be in memory. Both may add a warning to the lamp: see layer_fit. */
bool lid_write(Lamp *lamp, const PackOptions *options, const char *path, lid_error *error);
bool lid_write_memory(Lamp *lamp, const PackOptions *options, Buffer *bytes, lid_error *error);

/* The content of the section META. */
void metadata_write(Buffer *out, const Lamp *lamp, const lid_grid *grid, lid_tolerance tolerance);

/* Sets lamp->cookies: from its container, or else by fitting them now. */
bool lamp_open_cookies(Lamp *lamp, Workers workers, lid_error *error);

#endif
