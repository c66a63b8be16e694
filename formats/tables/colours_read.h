/* colours.csv: a colour for each source, as x and y or as a colour temperature. */
#ifndef LID_COLOURS_READ_H
#define LID_COLOURS_READ_H

#include "formats/lamp/lamp.h"

#define COLOURS_FILES "colours.csv colors.csv"

bool colours_read(Lamp *lamp, const char *path, lid_error *error);

#endif
