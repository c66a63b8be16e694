/* The container's sections IMGR and IOFF, to and from a lamp. See "Imagers" in lid(5). */
#ifndef LID_IMAGER_SECTIONS_H
#define LID_IMAGER_SECTIONS_H

#include "formats/lamp/lamp.h"

/* Both give a section as it is stored, and leave it empty if the lamp has no imager. */
bool imagers_write(const Lamp *lamp, lid_tolerance tolerance, Buffer *section, lid_error *error);
bool imagers_write_off_scans(const Lamp *lamp, Buffer *section, lid_error *error);

/* For a lamp whose sources have been read from its container. */
bool imagers_read(Lamp *lamp, lid_error *error);

#endif
