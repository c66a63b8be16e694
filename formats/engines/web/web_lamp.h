/* A lamp's cookies in a form that a browser unpacks by itself, which it cannot do with zstd.
 * lid-lamp.js is the reader. Both are exported together, so the form is no public format. */
#ifndef LID_WEB_LAMP_H
#define LID_WEB_LAMP_H

#include "formats/base/options.h"
#include "formats/lamp/beam.h"

/* `start` is the beam that the lamp first shows, and its lamp's cookies must be open. `mount` is
 * the lamps' height and spacing in metres. */
bool web_lamp_write(LabBeam *start, Pair mount, Buffer *out, lid_error *error);

#endif
